import { Ints, ints, withRoom } from "../arrays";
import { Grid, Longs, PLACES } from "./grid";
import { Moves } from "./moves";

/** Walks, depth first, the subsets of a range of moves whose losses add up to at most a limit. A move may repeat up to its steps. */
export class SubsetWalk {
  /** The size of the subset at hand, and its moves from 1 on. */
  depth: i32 = 0;
  move: Ints = ints(0);
  /** By depth: the loss, and by depth·PLACES + dimension the position, which each move shifts by its use. */
  loss: Longs = new StaticArray<i64>(0);
  position: Longs = new StaticArray<i64>(0);
  private repeats: Ints = ints(0);
  private first: i32 = 0;
  private end: i32 = 0;
  private sign: i64 = 1;

  constructor(
    private moves: Moves,
    private grid: Grid,
  ) {}

  /** Starts at the empty subset. With a sign of −1 the position starts at the rows' room, and the moves use it up. */
  begin(first: i32, end: i32, sign: i64): void {
    let deepest = 2;
    for (let move = first; move < end; move++) deepest += this.moves.steps[move];
    this.move = withRoom(this.move, deepest);
    this.repeats = withRoom(this.repeats, deepest);
    this.loss = withRoom(this.loss, deepest);
    this.position = withRoom(this.position, deepest * PLACES);
    this.first = first;
    this.end = end;
    this.sign = sign;
    this.depth = 0;
    this.loss[0] = 0;
    for (let d = 0; d < this.grid.dimensions; d++) this.position[d] = sign < 0 ? this.grid.room[d] : 0;
  }

  /** False after the last subset. Moves are in order of loss, so the first that is too dear ends its level. */
  @inline next(limit: i64): bool {
    const losses = this.grid.loss;
    let depth = this.depth;
    let move =
      depth === 0 ? this.first : this.move[depth] + i32(this.repeats[depth] === this.moves.steps[this.move[depth]]);
    while (move >= this.end || this.loss[depth] + losses[move] > limit) {
      if (depth === 0) return false;
      move = this.move[depth--] + 1;
    }
    const position = this.position;
    const use = this.grid.use;
    for (let d = 0; d < this.grid.dimensions; d++)
      position[(depth + 1) * PLACES + d] = position[depth * PLACES + d] + this.sign * use[move * PLACES + d];
    this.loss[depth + 1] = this.loss[depth] + losses[move];
    this.repeats[depth + 1] = depth > 0 && this.move[depth] === move ? this.repeats[depth] + 1 : 1;
    this.move[depth + 1] = move;
    this.depth = depth + 1;
    return true;
  }
}
