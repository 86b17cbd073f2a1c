import { type Program, reach, rowMagnitudes } from "../model/program.js";

/** Beyond these, a pivot of the dense simplex costs more than a call to HiGHS. */
const MOST_ROWS = 200;
const MOST_ENTRIES = 100_000;

/** The dense simplex has no first phase, so each column needs a finite end on the side that its profit favours. */
export function suitsDenseSimplex({ profit, lower, upper, rowLower }: Program): boolean {
  const hasStart = (gain: number, j: number) =>
    (gain >= 0 && upper[j] < Infinity) || (gain <= 0 && lower[j] > -Infinity);
  const rows = rowLower.length;
  return rows <= MOST_ROWS && (rows <= 30 || rows * profit.length <= MOST_ENTRIES) && profit.every(hasStart);
}

/**
 * A program as A·x − s = 0, column by column, with a logical variable s for each row after the program's columns.
 * Rows are scaled by powers of two, which is exact.
 *
 * A pair y ≤ x needs no row. Column x stands for raising x and y together, and column y for turning y down again:
 * y = x − t. While x is free, t > 0 never pays in the LP, so t stays at 0 until x is fixed at 1.
 */
export class DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Entry (i, j) is at j·rows + i. */
  readonly entry: Float64Array;
  readonly profit: Float64Array;
  readonly rowScale: Float64Array;
  /** The range of each logical. A missing side is one that the columns cannot reach, if there is such. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** The scale of rounding errors in each scaled row, and in the objective. */
  readonly rowMagnitude: Float64Array;
  readonly profitMagnitude: number;
  /** The column t of each x, or −1. */
  readonly gated: Int32Array;

  constructor(readonly program: Program) {
    const { rowStart, column, coefficient, gate } = program;
    const rows = program.rowLower.length;
    this.rows = rows;
    this.columns = program.profit.length;
    this.entry = new Float64Array(rows * (this.columns + rows));
    this.profit = new Float64Array(this.columns + rows);
    this.profit.set(program.profit);
    this.rowScale = program.rowLower.map((_, i) => {
      const largest = coefficient
        .subarray(rowStart[i], rowStart[i + 1])
        .reduce((most, a) => Math.max(most, Math.abs(a)), 0);
      return largest > 0 ? 2 ** -Math.round(Math.log2(largest)) : 1;
    });
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        this.entry[column[k] * rows + i] = coefficient[k] * this.rowScale[i];
      this.entry[(this.columns + i) * rows + i] = -1;
    }
    this.gated = new Int32Array(this.columns).fill(-1);
    for (const [y, x] of gate.entries()) if (x >= 0) this.couple(x, y);
    const side = (given: number, i: number, direction: number) =>
      Number.isFinite(given) ? given * this.rowScale[i] : this.beyondReach(i, direction);
    this.rowLower = program.rowLower.map((given, i) => side(given, i, -1));
    this.rowUpper = program.rowUpper.map((given, i) => side(given, i, 1));
    this.rowMagnitude = rowMagnitudes(program).map((magnitude, i) => magnitude * this.rowScale[i]);
    this.profitMagnitude = program.profit.reduce((total, gain, j) => total + Math.abs(gain) * reach(program, j), 0);
  }

  dotColumn(weights: Float64Array, column: number): number {
    const { rows, entry, columns } = this;
    if (column >= columns) return -weights[column - columns];
    let total = 0;
    for (let i = 0, at = column * rows; i < rows; i++) total += weights[i] * entry[at + i];
    return total;
  }

  reducedProfit(price: Float64Array, column: number): number {
    return this.profit[column] - this.dotColumn(price, column);
  }

  private beyondReach(i: number, direction: number): number {
    const { lower, upper, rowLower, rowUpper } = this.program;
    let farthest = 0;
    for (let j = 0; j < this.columns; j++) {
      const weight = direction * this.entry[j * this.rows + i];
      if (weight !== 0) farthest += weight * (weight > 0 ? upper[j] : lower[j]);
    }
    const otherSide = direction * this.rowScale[i] * (direction > 0 ? rowLower[i] : rowUpper[i]);
    return direction * (Math.max(farthest, otherSide) + 1 + 1e-9 * Math.abs(farthest));
  }

  private couple(x: number, y: number): void {
    const { entry, profit, rows } = this;
    this.gated[x] = y;
    profit[x] += profit[y];
    profit[y] = -profit[y];
    for (let i = 0; i < rows; i++) {
      entry[x * rows + i] += entry[y * rows + i];
      entry[y * rows + i] = -entry[y * rows + i];
    }
  }
}
