import type { Box } from "../model/box.js";
import { Basis } from "./basis.js";
import { Certificates } from "./certificates.js";
import type { DenseMatrix } from "./dense-matrix.js";

/** `cutoff` and `infeasible` are proven. After `failed` the basis is unusable until it is reset. */
export type SimplexOutcome = "optimal" | "cutoff" | "infeasible" | "failed";

const SMALLEST_PIVOT = 1e-11;
/** Added to each loss in the ratio test, so that among ties the largest pivot wins. */
const TIE = 1e-13;
/** After this many flips in one ratio test, sorting the rest is cheaper than scanning it for each. */
const MOST_SCANS = 40;

/**
 * A bounded dual simplex with an explicit inverse and a bound-flipping ratio test, for programs with few rows.
 * Every reduced profit is updated from the original columns, so it matches the prices however far B⁻¹ drifts.
 */
export class DualSimplex {
  /** Bounds of the columns, then of the logicals. A nonbasic column's own bound must not be moved from outside. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly certificates: Certificates;
  /** Multiplications so far, roughly. */
  work = 0;
  private readonly rows: number;
  /** The leaving row of B⁻¹, signed so that a positive step along it lowers the bound. */
  private readonly ray: Float64Array;
  /** By nonbasic place: how fast a step away from the bound repairs the leaving row. */
  private readonly repair: Float64Array;
  /** The places with positive repair; the ratio test moves those that flip to the end. */
  private readonly candidates: Int32Array;
  private candidateCount = 0;
  private firstFlipped = 0;

  constructor(
    readonly matrix: DenseMatrix,
    private readonly tolerance = 1e-9,
  ) {
    const { rows, columns } = matrix;
    this.rows = rows;
    this.lower = new Float64Array(columns + rows);
    this.upper = new Float64Array(columns + rows);
    this.lower.set(matrix.rowLower, columns);
    this.upper.set(matrix.rowUpper, columns);
    this.certificates = new Certificates(matrix, { lower: this.lower, upper: this.upper });
    this.ray = new Float64Array(rows);
    this.repair = new Float64Array(columns);
    this.candidates = new Int32Array(columns);
  }

  newBasis(): Basis {
    return new Basis(this.rows, this.matrix.columns);
  }

  /** Sets the bounds of the first columns; the others keep the program's. */
  setBox(box: Box): void {
    const { program } = this.matrix;
    this.lower.set(program.lower);
    this.upper.set(program.upper);
    this.lower.set(box.lower);
    this.upper.set(box.upper);
    for (let y = 0; y < program.gate.length; y++) if (program.gate[y] >= 0) this.upper[y] = this.lower[program.gate[y]];
  }

  /** The basis of the logicals, with each column at the bound that its profit favours. */
  reset(basis: Basis): void {
    const { rows, columns } = this.matrix;
    for (const numbers of [basis.inverse, basis.price, basis.activity, basis.value]) numbers.fill(0);
    for (let i = 0; i < rows; i++) {
      basis.basic[i] = columns + i;
      basis.inverse[i * rows + i] = -1;
    }
    basis.count = basis.nonbasicProfit = basis.drift = 0;
    for (let j = 0; j < columns; j++) {
      const gain = this.matrix.profit[j];
      const atUpper = gain > 0 || this.lower[j] === -Infinity;
      this.account(basis, j, atUpper ? this.upper[j] : this.lower[j]);
      if (this.lower[j] < this.upper[j]) this.list(basis, basis.count++, j, atUpper ? -1 : 1, Math.abs(gain));
    }
    basis.value.set(basis.activity);
    basis.objective = basis.nonbasicProfit;
    this.work += 2 * rows * columns;
  }

  /** Frees a gated column, which rested at 0, to move up to 1. */
  release(basis: Basis, column: number): void {
    const k = basis.count++;
    this.upper[column] = 1;
    this.list(basis, k, column, 1, -this.matrix.reducedProfit(basis.price, column));
    if (basis.loss[k] > -this.tolerance) return;
    basis.objective -= basis.loss[k];
    this.flip(basis, k);
    this.updateValues(basis);
  }

  /** Lowers the upper bound of any column, wherever it stands. */
  cap(basis: Basis, column: number, upper: number): void {
    const k = basis.nonbasic.subarray(0, basis.count).indexOf(column);
    if (k >= 0 && basis.direction[k] < 0) {
      this.account(basis, column, upper - this.upper[column]);
      basis.objective -= basis.loss[k] * (this.upper[column] - upper);
      this.updateValues(basis);
    }
    this.upper[column] = upper;
    if (k >= 0 && this.lower[column] === upper) basis.drop(k);
  }

  /** Pivots until the basis is optimal or its bound is down to `cutoff`. */
  solve(basis: Basis, cutoff: number): SimplexOutcome {
    for (let pivots = 50 + 10 * this.rows + basis.count; pivots > 0; pivots--) {
      const row = this.leavingRow(basis);
      if (row < 0) return "optimal";
      const leaving = basis.basic[row];
      const direction = basis.value[row] < this.lower[leaving] ? 1 : -1;
      const violation = direction * ((direction > 0 ? this.lower[leaving] : this.upper[leaving]) - basis.value[row]);
      this.priceRow(basis, row, direction);
      const place = this.ratioTest(basis, violation);
      if (place < 0) return this.certificates.provesInfeasible(basis, this.ray, this.repair) ? "infeasible" : "failed";
      this.movePrices(basis, Math.max(0, basis.loss[place] / this.repair[place]));
      for (let c = this.firstFlipped; c < this.candidateCount; c++) this.flip(basis, this.candidates[c]);
      if (basis.objective <= cutoff && this.certificates.bound(basis, cutoff) <= cutoff) return "cutoff";
      this.exchange(basis, row, place, direction);
    }
    return "failed";
  }

  /** The program's point at this basis. */
  readPoint(basis: Basis, point: Float64Array): void {
    const { columns, program } = this.matrix;
    for (let j = 0; j < columns; j++) point[j] = this.lower[j];
    for (let k = 0; k < basis.count; k++) {
      if (basis.direction[k] < 0 && basis.nonbasic[k] < columns)
        point[basis.nonbasic[k]] = this.upper[basis.nonbasic[k]];
    }
    for (let i = 0; i < this.rows; i++) if (basis.basic[i] < columns) point[basis.basic[i]] = basis.value[i];
    for (let y = 0; y < columns; y++) if (program.gate[y] >= 0) point[y] = point[program.gate[y]] - point[y];
  }

  /** The basic variable that is farthest out of bounds, by dual steepest edge. */
  private leavingRow({ basic, value, inverse }: Basis): number {
    const { rows } = this;
    let worst = -1;
    let worstScore = 0;
    for (let row = 0; row < rows; row++) {
      const violation = Math.max(this.lower[basic[row]] - value[row], value[row] - this.upper[basic[row]]);
      if (violation <= this.tolerance) continue;
      let norm = 0;
      for (let at = row * rows; at < (row + 1) * rows; at++) norm += inverse[at] * inverse[at];
      if (violation * violation > worstScore * norm) {
        worst = row;
        worstScore = (violation * violation) / norm;
      }
    }
    return worst;
  }

  private priceRow(basis: Basis, row: number, leavingDirection: number): void {
    const { matrix, rows, ray, repair, candidates } = this;
    const { count, nonbasic, direction, inverse } = basis;
    for (let i = 0; i < rows; i++) ray[i] = leavingDirection * inverse[row * rows + i];
    let found = 0;
    for (let k = 0; k < count; k++) {
      const rate = -direction[k] * matrix.dotColumn(ray, nonbasic[k]);
      repair[k] = rate;
      candidates[found] = k;
      found += +(rate > SMALLEST_PIVOT);
    }
    this.candidateCount = found;
    this.work += rows * (count + 3 * rows) + 4 * count + 40;
  }

  /** Passes the candidates in order of loss per repair while flipping them leaves the row violated. */
  private ratioTest(basis: Basis, violation: number): number {
    const { repair, candidates } = this;
    const { loss, nonbasic } = basis;
    let rest = violation;
    let passed = 0;
    for (let count = this.candidateCount; count > 0; count--) {
      const flips = this.candidateCount - count;
      if (flips === MOST_SCANS) this.sortCandidates(basis, count);
      let best = 0;
      let ratio = Infinity;
      for (let c = flips < MOST_SCANS ? 0 : count - 1; c < count; c++) {
        const own = (loss[candidates[c]] + TIE) / repair[candidates[c]];
        if (own < ratio) {
          best = c;
          ratio = own;
        }
      }
      const place = candidates[best];
      basis.objective -= rest * (ratio - passed);
      passed = ratio;
      rest -= repair[place] * (this.upper[nonbasic[place]] - this.lower[nonbasic[place]]);
      this.firstFlipped = count;
      if (rest <= this.tolerance) return place;
      candidates[best] = candidates[count - 1];
      candidates[count - 1] = place;
    }
    return -1;
  }

  /** The least ratio comes last. */
  private sortCandidates({ loss }: Basis, count: number): void {
    const ratio = (place: number) => (loss[place] + TIE) / this.repair[place];
    this.candidates.subarray(0, count).sort((left, right) => ratio(right) - ratio(left));
  }

  private movePrices(basis: Basis, step: number): void {
    const { ray, repair } = this;
    const { price, loss, count } = basis;
    const { rowMagnitude } = this.matrix;
    let magnitude = 0;
    for (let i = 0; i < this.rows; i++) {
      price[i] += step * ray[i];
      magnitude += Math.abs(ray[i]) * rowMagnitude[i];
    }
    basis.drift += step * magnitude;
    for (let k = 0; k < count; k++) loss[k] -= step * repair[k];
  }

  private flip(basis: Basis, k: number): void {
    const column = basis.nonbasic[k];
    this.account(basis, column, basis.direction[k] * (this.upper[column] - this.lower[column]));
    basis.direction[k] = -basis.direction[k];
    basis.loss[k] = -basis.loss[k];
  }

  /** Adds `amount` of a column to the nonbasic sums. */
  private account(basis: Basis, column: number, amount: number): void {
    const { rows, entry, profit } = this.matrix;
    const { activity } = basis;
    for (let i = 0, at = column * rows; i < rows; i++) activity[i] += amount * entry[at + i];
    basis.nonbasicProfit += amount * profit[column];
  }

  private list(basis: Basis, k: number, column: number, direction: number, loss: number): void {
    basis.nonbasic[k] = column;
    basis.direction[k] = direction;
    basis.loss[k] = loss;
  }

  /** The nonbasic column at `place` enters the basis, and that of `row` leaves for the bound that it violated. */
  private exchange(basis: Basis, row: number, place: number, direction: number): void {
    const { lower, upper } = this;
    const column = basis.nonbasic[place];
    const leaving = basis.basic[row];
    this.account(basis, column, basis.direction[place] > 0 ? -lower[column] : -upper[column]);
    this.account(basis, leaving, direction > 0 ? lower[leaving] : upper[leaving]);
    if (lower[leaving] === upper[leaving]) basis.drop(place);
    else this.list(basis, place, leaving, direction, -direction * this.matrix.reducedProfit(basis.price, leaving));
    basis.basic[row] = column;
    this.updateInverse(basis, row, column);
    this.updateValues(basis);
  }

  private updateInverse({ inverse }: Basis, row: number, column: number): void {
    const { rows, ray: pivotRow } = this;
    const { entry } = this.matrix;
    const at = column * rows;
    let pivot = 0;
    for (let i = 0; i < rows; i++) pivot += inverse[row * rows + i] * entry[at + i];
    for (let i = 0; i < rows; i++) pivotRow[i] = inverse[row * rows + i] /= pivot;
    for (let r = 0; r < rows; r++) {
      if (r === row) continue;
      let factor = 0;
      for (let i = 0; i < rows; i++) factor += inverse[r * rows + i] * entry[at + i];
      if (factor !== 0) for (let i = 0; i < rows; i++) inverse[r * rows + i] -= factor * pivotRow[i];
    }
  }

  /** x_B = −B⁻¹·(nonbasic activity). */
  private updateValues({ inverse, activity, value }: Basis): void {
    const { rows } = this;
    for (let r = 0; r < rows; r++) {
      let total = 0;
      for (let i = 0; i < rows; i++) total -= inverse[r * rows + i] * activity[i];
      value[r] = total;
    }
  }
}
