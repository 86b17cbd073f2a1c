import { Ints, ints, withRoom } from "../arrays";

/** The node of a state that differs from the greedy solution in nothing. */
export const ORIGIN = -1;

/** A tree of decisions: each node toggles one piece of its parent's solution. Parents come before children. */
export class Backpointers {
  size: i32 = 0;
  parent: Ints = ints(4096);
  piece: Ints = ints(4096);
  private renumbered: Ints = ints(0);

  @inline extend(parent: i32, piece: i32): i32 {
    this.parent[this.size] = parent;
    this.piece[this.size] = piece;
    return this.size++;
  }

  hasRoom(nodes: i32): bool {
    return this.size + nodes <= this.parent.length;
  }

  /** Drops the nodes that none of the first `count` leaves descends from, renumbers those, and makes room. */
  collect(leaves: Ints, count: i32, room: i32): void {
    const size = this.size;
    this.renumbered = withRoom(this.renumbered, size);
    const renumbered = this.renumbered.fill(0, 0, size);
    for (let k = 0; k < count; k++) {
      for (let node = leaves[k]; node !== ORIGIN && !renumbered[node]; node = this.parent[node]) renumbered[node] = 1;
    }
    this.size = 0;
    for (let node = 0; node < size; node++) {
      const parent = this.parent[node];
      if (renumbered[node])
        renumbered[node] = this.extend(parent === ORIGIN ? ORIGIN : renumbered[parent], this.piece[node]);
    }
    for (let k = 0; k < count; k++) if (leaves[k] !== ORIGIN) leaves[k] = renumbered[leaves[k]];
    this.parent = withRoom(this.parent, 2 * (this.size + room));
    this.piece = withRoom(this.piece, 2 * (this.size + room));
  }
}
