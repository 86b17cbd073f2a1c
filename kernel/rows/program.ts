// max profit·x over a box and compressed sparse rows, as src/model/formulation/program.ts has it, but for the gates: a pair y ≤ x
// needs no row. Column x stands for raising x and y together, and column y for turning y down again, so y = x − t.
// While x is free, t > 0 never pays in the LP, so t is left out until x is fixed at 1.
// After the last row stands the profit, as one more.

import { Doubles, doubles, Ints, ints, larger, smaller, withRoom } from "../arrays";

/** An activity may pass a side by this share of its terms, so that rounding never rules a solution out. */
const ROUNDING: f64 = 1e-12;
const MOST_PASSES = 20;
/** The margin for rounding grows with the ranges. So one that is wider than this is cut back wherever possible, and an endless one is never closed at more. */
export const WIDE: f64 = 1e5;

export class Program {
  columns: i32 = 0;
  rows: i32 = 0;
  @exposed profit: Doubles = doubles(0);
  /** The box of the subgraph at hand. */
  @exposed lower: Doubles = doubles(0);
  @exposed upper: Doubles = doubles(0);
  @exposed isInteger: Ints = ints(0);
  /** For a column t, its x; else −1. */
  @exposed gate: Ints = ints(0);
  /** The same number for identical columns, or −1 for one without a twin. */
  @exposed twinClass: Ints = ints(0);
  @exposed rowLower: Doubles = doubles(0);
  @exposed rowUpper: Doubles = doubles(0);
  @exposed rowStart: Ints = ints(0);
  @exposed column: Ints = ints(0);
  @exposed coefficient: Doubles = doubles(0);
  /** Of the row that was measured last: the range of its activity over the box, and the size of its finite terms. */
  least: f64 = 0;
  most: f64 = 0;
  magnitude: f64 = 0;

  /** Makes room for the data, which the caller then fills in. */
  @exposed resize(columns: i32, rows: i32, entries: i32): void {
    this.columns = columns;
    this.rows = rows;
    this.profit = withRoom(this.profit, columns);
    this.lower = withRoom(this.lower, columns);
    this.upper = withRoom(this.upper, columns);
    this.isInteger = withRoom(this.isInteger, columns);
    this.gate = withRoom(this.gate, columns);
    this.twinClass = withRoom(this.twinClass, columns);
    this.rowLower = withRoom(this.rowLower, rows + 1);
    this.rowUpper = withRoom(this.rowUpper, rows + 1);
    this.rowStart = withRoom(this.rowStart, rows + 2);
    this.column = withRoom(this.column, entries + columns);
    this.coefficient = withRoom(this.coefficient, entries + columns);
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

  /**
   * Narrows the integer ranges to what the rows leave: a project goes when one that it needs has gone. Wide ranges of any
   * kind are also narrowed to what can reach the cutoff. False if a row cannot hold.
   */
  @exposed propagate(cutoff: f64): bool {
    const rows = cutoff > -Infinity ? this.addProfitRow(cutoff) : this.rows;
    for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
      hasChanged = false;
      for (let row = 0; row < rows; row++) {
        this.measure(row);
        const roomAbove = this.rowUpper[row] - this.least + ROUNDING * this.magnitude;
        const roomBelow = this.most - this.rowLower[row] + ROUNDING * this.magnitude;
        if (roomAbove < 0 || roomBelow < 0) return false;
        for (let k = this.rowStart[row]; k < this.rowStart[row + 1]; k++) {
          const j = this.column[k];
          const weight = this.coefficient[k];
          const range = this.upper[j] - this.lower[j];
          if (!(abs(weight) * range > smaller(roomAbove, roomBelow))) continue;
          if (range <= WIDE && (!this.isInteger[j] || row === this.rows)) continue;
          const rise = (weight > 0 ? roomAbove : roomBelow) / abs(weight);
          const fall = (weight > 0 ? roomBelow : roomAbove) / abs(weight);
          if (this.narrow(j, rise, fall)) hasChanged = true;
          if (this.lower[j] > this.upper[j]) return false;
        }
      }
    }
    return true;
  }

  /** To so far above its lower end and below its upper one. A continuous range stays loose, so that the row and not the bound decides the LP's vertex. */
  private narrow(j: i32, rise: f64, fall: f64): bool {
    const isWhole = this.isInteger[j] === 1;
    const range = this.upper[j] - this.lower[j];
    const upper =
      rise < range
        ? smaller(this.upper[j], this.lower[j] + (isWhole ? Math.floor(rise) : 2 * rise + 1))
        : this.upper[j];
    const lower =
      fall < range ? larger(this.lower[j], this.upper[j] - (isWhole ? Math.floor(fall) : 2 * fall + 1)) : this.lower[j];
    const widest = range === Infinity ? WIDE : isWhole ? range : range / 2;
    if (!(upper - lower < widest) || !(abs(upper) + abs(lower) < 1e15)) return false;
    this.lower[j] = lower;
    this.upper[j] = upper;
    return true;
  }

  /** Returns the number of rows with it. */
  private addProfitRow(cutoff: f64): i32 {
    let end = this.rowStart[this.rows];
    for (let j = 0; j < this.columns; j++) {
      this.column[end] = j;
      this.coefficient[end] = this.profit[j];
      end += i32(this.profit[j] !== 0);
    }
    this.rowStart[this.rows + 1] = end;
    this.rowLower[this.rows] = cutoff;
    this.rowUpper[this.rows] = Infinity;
    return this.rows + 1;
  }
}

export function finiteSize(value: f64): f64 {
  return abs(value) < Infinity ? abs(value) : 0;
}
