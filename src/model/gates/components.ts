/** Sets of numbers that are joined step by step. */
export class Components {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, k) => k);
  }

  /** One member, the same for all of a set. */
  of(member: number): number {
    const { parent } = this;
    let at = member;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  }

  join(members: readonly number[]): void {
    for (const member of members) this.parent[this.of(member)] = this.of(members[0]);
  }
}
