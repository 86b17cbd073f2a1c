import { Doubles, doubles, Ints, ints, larger, smaller, withRoom } from "../arrays";

/** An activity may pass a side by this share of its terms, so that rounding never rules a solution out. */
const ROUNDING: f64 = 1e-12;
const MOST_PASSES = 20;

/**
 * max profit·x over a box and compressed sparse rows, as src/model/formulation/program.ts has it, but for the gates: a pair y ≤ x
 * needs no row. Column x stands for raising x and y together, and column y for turning y down again, so y = x − t.
 * While x is free, t > 0 never pays in the LP, so t is left out until x is fixed at 1.
 */
export class Program {
  columns: i32 = 0;
  rows: i32 = 0;
  profit: Doubles = doubles(0);
  /** The box of the subgraph at hand. */
  lower: Doubles = doubles(0);
  upper: Doubles = doubles(0);
  isInteger: Ints = ints(0);
  /** For a column t, its x; else −1. */
  gate: Ints = ints(0);
  /** The same number for identical columns, or −1 for one without a twin. */
  twinClass: Ints = ints(0);
  rowLower: Doubles = doubles(0);
  rowUpper: Doubles = doubles(0);
  rowStart: Ints = ints(0);
  column: Ints = ints(0);
  coefficient: Doubles = doubles(0);
  /** Of the row that was measured last: the range of its activity over the box, and the size of its finite terms. */
  least: f64 = 0;
  most: f64 = 0;
  magnitude: f64 = 0;

  /** Makes room for the data, which the caller then fills in. */
  resize(columns: i32, rows: i32, entries: i32): void {
    this.columns = columns;
    this.rows = rows;
    this.profit = withRoom(this.profit, columns);
    this.lower = withRoom(this.lower, columns);
    this.upper = withRoom(this.upper, columns);
    this.isInteger = withRoom(this.isInteger, columns);
    this.gate = withRoom(this.gate, columns);
    this.twinClass = withRoom(this.twinClass, columns);
    this.rowLower = withRoom(this.rowLower, rows);
    this.rowUpper = withRoom(this.rowUpper, rows);
    this.rowStart = withRoom(this.rowStart, rows + 1);
    this.column = withRoom(this.column, entries);
    this.coefficient = withRoom(this.coefficient, entries);
  }

  measure(row: i32): void {
    let least = 0.0;
    let most = 0.0;
    let magnitude = 0.0;
    for (let k = this.rowStart[row]; k < this.rowStart[row + 1]; k++) {
      const j = this.column[k];
      const atLower = this.coefficient[k] * this.lower[j];
      const atUpper = this.coefficient[k] * this.upper[j];
      least += smaller(atLower, atUpper);
      most += larger(atLower, atUpper);
      magnitude += larger(finiteSize(atLower), finiteSize(atUpper));
    }
    this.least = least;
    this.most = most;
    this.magnitude = magnitude + larger(finiteSize(this.rowLower[row]), finiteSize(this.rowUpper[row]));
  }

  /** Narrows the integer ranges to what the rows leave: a project goes when one that it needs has gone. False if a row cannot hold. */
  propagate(): bool {
    for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
      hasChanged = false;
      for (let row = 0; row < this.rows; row++) {
        this.measure(row);
        const roomAbove = this.rowUpper[row] - this.least + ROUNDING * this.magnitude;
        const roomBelow = this.most - this.rowLower[row] + ROUNDING * this.magnitude;
        if (roomAbove < 0 || roomBelow < 0) return false;
        for (let k = this.rowStart[row]; k < this.rowStart[row + 1]; k++) {
          const j = this.column[k];
          const weight = this.coefficient[k];
          if (!this.isInteger[j] || !(abs(weight) * (this.upper[j] - this.lower[j]) > smaller(roomAbove, roomBelow)))
            continue;
          const upper = smaller(
            this.upper[j],
            this.lower[j] + Math.floor((weight > 0 ? roomAbove : roomBelow) / abs(weight)),
          );
          const lower = larger(
            this.lower[j],
            this.upper[j] - Math.floor((weight > 0 ? roomBelow : roomAbove) / abs(weight)),
          );
          if (!(abs(upper) + abs(lower) < 1e15) || this.upper[j] - this.lower[j] === Infinity) continue;
          if (lower > upper) return false;
          this.lower[j] = lower;
          this.upper[j] = upper;
          hasChanged = true;
        }
      }
    }
    return true;
  }
}

export function finiteSize(value: f64): f64 {
  return abs(value) < Infinity ? abs(value) : 0;
}
