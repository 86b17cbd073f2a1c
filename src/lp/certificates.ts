import { type Box, isBounded } from "../model/box.js";
import type { Basis } from "./basis.js";
import type { DenseMatrix } from "./dense-matrix.js";
import { dualBound, provesInfeasible, SAFETY } from "./dual-bound.js";

/** What the dual simplex's multipliers prove about its current bounds. Nothing here relies on B⁻¹ being accurate. */
export class Certificates {
  /** Over an infinite range the running sums cannot tell noise from a small slope, so all is computed afresh. */
  private readonly isOpen: boolean;

  /** `bounds` covers the columns and the logicals, and is read as it changes. */
  constructor(
    private readonly matrix: DenseMatrix,
    private readonly bounds: Box,
  ) {
    this.isOpen = !isBounded(matrix.program);
  }

  /** max Σ (profit − y·column)·value over all bounds, plus a margin for rounding. It holds for any prices y. */
  bound(basis: Basis, cutoff: number): number {
    if (this.isOpen) return this.freshBound(basis);
    const { matrix } = this;
    const { basic, price, activity, nonbasic, loss } = basis;
    const margin = SAFETY * (basis.drift + matrix.profitMagnitude);
    let bound = basis.nonbasicProfit + margin;
    for (let i = 0; i < basic.length; i++) {
      bound += this.bestTerm(basic[i], matrix.reducedProfit(price, basic[i])) - price[i] * activity[i];
    }
    for (let k = 0; k < basis.count; k++) if (loss[k] < 0) bound += this.bestStep(nonbasic[k], -loss[k]);
    // Where only the margin keeps the bound above the cutoff, as at an optimum of 0, a finer margin may do.
    return bound > cutoff && bound - 2 * margin <= cutoff ? Math.min(bound, this.freshBound(basis)) : bound;
  }

  /**
   * Farkas: every solution has ray·(A·x − s) = 0, but within the bounds that sum stays positive.
   * `repair` is by how much a unit step of each nonbasic column lowers it.
   */
  provesInfeasible(basis: Basis, ray: Float64Array, repair: Float64Array): boolean {
    const { matrix } = this;
    if (this.isOpen) return provesInfeasible(matrix.program, this.columnBox(), this.unscaled(ray));
    let most = 0;
    for (let i = 0; i < matrix.rows; i++) {
      most += this.bestTerm(basis.basic[i], -matrix.dotColumn(ray, basis.basic[i]));
      most += SAFETY * Math.abs(ray[i]) * matrix.rowMagnitude[i] - ray[i] * basis.activity[i];
    }
    for (let k = 0; k < basis.count; k++) if (repair[k] > 0) most += this.bestStep(basis.nonbasic[k], repair[k]);
    return most < 0;
  }

  private freshBound({ price }: Basis): number {
    return dualBound(this.matrix.program, this.columnBox(), this.unscaled(price)).bound;
  }

  private unscaled(prices: Float64Array): Float64Array {
    return prices.map((price, i) => price * this.matrix.rowScale[i]);
  }

  private columnBox(): Box {
    const { columns } = this.matrix;
    return { lower: this.bounds.lower.subarray(0, columns), upper: this.bounds.upper.subarray(0, columns) };
  }

  /** max slope·x over the column's range. */
  private bestTerm(column: number, slope: number): number {
    return slope * (slope > 0 ? this.bounds.upper[column] : this.bounds.lower[column]);
  }

  /** The most that a nonbasic column gains by leaving its bound. */
  private bestStep(column: number, gain: number): number {
    return gain * (this.bounds.upper[column] - this.bounds.lower[column]);
  }
}
