/** Sets of numbers that are joined step by step. */
export class Components {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, k) => k);
  }

  /** The least member of its set. */
  of(member: number): number {
    const { parent } = this;
    let at = member;
    for (; parent[at] !== at; at = parent[at]) parent[at] = parent[parent[at]];
    return at;
  }

  join(members: readonly number[]): void {
    for (const member of members) {
      const [first, second] = [this.of(members[0]), this.of(member)];
      this.parent[Math.max(first, second)] = Math.min(first, second);
    }
  }
}
