/** The node of a state that differs from the greedy solution in nothing. */
export const ORIGIN = -1;

/** A tree of decisions: each node toggles one piece of its parent's solution. Parents come before children. */
export class Trail {
  size = 0;
  parent = new Int32Array(1024);
  piece = new Int32Array(1024);

  extend(parent: number, piece: number): number {
    this.parent[this.size] = parent;
    this.piece[this.size] = piece;
    return this.size++;
  }

  hasRoom(nodes: number): boolean {
    return this.size + nodes <= this.parent.length;
  }

  /** Drops the nodes that none of the first `count` leaves descends from, renumbers those, and makes room. */
  collect(leaves: Int32Array, count: number, room: number): void {
    const { parent, piece, size } = this;
    const renumbered = new Int32Array(size);
    for (let k = 0; k < count; k++) {
      for (let node = leaves[k]; node !== ORIGIN && !renumbered[node]; node = parent[node]) renumbered[node] = 1;
    }
    const live = renumbered.reduce((total, mark) => total + mark, 0);
    if (2 * (live + room) > parent.length) {
      this.parent = new Int32Array(4 * (live + room));
      this.piece = new Int32Array(this.parent.length);
    }
    this.size = 0;
    for (let node = 0; node < size; node++) {
      if (renumbered[node])
        renumbered[node] = this.extend(parent[node] === ORIGIN ? ORIGIN : renumbered[parent[node]], piece[node]);
    }
    for (let k = 0; k < count; k++) if (leaves[k] !== ORIGIN) leaves[k] = renumbered[leaves[k]];
  }
}
