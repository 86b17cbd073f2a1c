import { Ints, ints, larger, withRoom } from "../arrays";
import { Node } from "../rows/node";
import { entryAt } from "../rows/vectors";
import { Moves } from "./moves";

/** The rows that are hashed, and the places that a vector of them takes. */
export const MOST_DIMENSIONS = 8;
export const PLACES = 8;
/** A cell is 2^CELL_BITS units wide, and this share of the gap. */
export const CELL_BITS: i64 = 20;
const CELL_SHARE: f64 = 0.3;

/** Odd numbers without a pattern, one for each dimension. */
export const MULTIPLIERS: StaticArray<u32> = [
  0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1, 0xd3a2646d, 0x7feb352d, 0x4c957f2d,
];

export type Longs = StaticArray<i64>;

/**
 * The dearest rows, each scaled by its multiplier so that slack is loss, in whole units. Uses are rounded down and the
 * room up, and `leeway` covers what that adds to the slack. So whole-number arithmetic loses no variant.
 */
export class Grid {
  dimensions: i32 = 0;
  unitsPerScore: f64 = 0;
  leeway: i64 = 0;
  /** What the start leaves of each row, and by move·PLACES + dimension, what a step uses. */
  room: Longs = new StaticArray<i64>(PLACES);
  use: Longs = new StaticArray<i64>(0);
  loss: Longs = new StaticArray<i64>(0);
  private rows: Ints = ints(MOST_DIMENSIONS);

  constructor(
    private node: Node,
    private moves: Moves,
  ) {}

  /** For the moves as planned. False if the numbers are too far apart for whole units. */
  lay(gap: f64): bool {
    const certificate = this.node.certificate;
    const moves = this.moves;
    this.chooseRows();
    this.unitsPerScore = f64(1 << CELL_BITS) / (CELL_SHARE * gap);
    this.use = withRoom(this.use, moves.usable * PLACES);
    this.loss = withRoom(this.loss, moves.usable);
    const rounding = certificate.margin * this.unitsPerScore + 1;
    let largest = rounding;
    let allSteps = 0.0;
    for (let move = 0; move < moves.usable; move++) {
      this.loss[move] = i64(moves.loss[move] * this.unitsPerScore);
      allSteps += moves.steps[move];
      for (let d = 0; d < this.dimensions; d++) {
        const use = Math.floor(this.scaleOf(d) * moves.entry(move, this.rows[d]));
        largest += abs(use) * moves.steps[move];
        this.use[move * PLACES + d] = i64(use);
      }
    }
    for (let d = 0; d < this.dimensions; d++) {
      const room = this.scaleOf(d) * (certificate.side[this.rows[d]] - entryAt(moves.start, this.rows[d]));
      largest = larger(largest, abs(room));
      this.room[d] = i64(Math.ceil(room + rounding));
    }
    const leeway = this.dimensions * (allSteps + 2 * rounding + 2);
    this.leeway = i64(leeway);
    return largest < 1e18 && leeway < f64(1 << CELL_BITS);
  }

  @inline private scaleOf(d: i32): f64 {
    return -this.node.certificate.weights[this.rows[d]] * this.unitsPerScore;
  }

  /** Rows are scaled alike, so the multiplier alone tells how dear one is. */
  private chooseRows(): void {
    const weights = this.node.certificate.weights;
    this.dimensions = 0;
    for (let row = 0; row < this.node.tableau.rows; row++) {
      const multiplier = abs(weights[row]);
      if (
        multiplier === 0 ||
        (this.dimensions === MOST_DIMENSIONS && multiplier <= abs(weights[this.rows[MOST_DIMENSIONS - 1]]))
      )
        continue;
      let place = this.dimensions < MOST_DIMENSIONS ? this.dimensions++ : MOST_DIMENSIONS - 1;
      for (; place > 0 && abs(weights[this.rows[place - 1]]) < multiplier; place--)
        this.rows[place] = this.rows[place - 1];
      this.rows[place] = row;
    }
  }
}
