import type { Box } from "../model/box.js";
import type { Basis } from "./basis.js";
import type { DenseMatrix } from "./dense-matrix.js";
import { NEGLIGIBLE, SAFETY } from "./dual-bound.js";

/** What the dual simplex's multipliers prove about its current bounds. Nothing here relies on B⁻¹ being accurate. */
export class Certificates {
  /** `bounds` covers the columns and the logicals, and is read as it changes. */
  constructor(
    private readonly matrix: DenseMatrix,
    private readonly bounds: Box,
  ) {}

  /** max Σ (profit − y·column)·value over all bounds, plus a margin for rounding. It holds for any prices y. */
  bound(basis: Basis): number {
    const { matrix } = this;
    const { basic, price, activity, nonbasic, loss } = basis;
    let bound = basis.nonbasicProfit + SAFETY * (basis.drift + matrix.profitMagnitude);
    for (let i = 0; i < basic.length; i++) {
      bound += this.bestTerm(basic[i], matrix.reducedProfit(price, basic[i]), basis.value[i]) - price[i] * activity[i];
    }
    for (let k = 0; k < basis.count; k++) if (loss[k] < 0) bound += this.bestStep(nonbasic[k], -loss[k]);
    return bound;
  }

  /**
   * Farkas: every solution has ray·(A·x − s) = 0, but within the bounds that sum stays positive.
   * `repair` is by how much a unit step of each nonbasic column lowers it.
   */
  provesInfeasible(basis: Basis, ray: Float64Array, repair: Float64Array): boolean {
    const { matrix } = this;
    let most = 0;
    for (let i = 0; i < matrix.rows; i++) {
      most += this.bestTerm(basis.basic[i], -matrix.dotColumn(ray, basis.basic[i]), basis.value[i]);
      most += SAFETY * Math.abs(ray[i]) * matrix.rowMagnitude[i] - ray[i] * basis.activity[i];
    }
    for (let k = 0; k < basis.count; k++) if (repair[k] > 0) most += this.bestStep(basis.nonbasic[k], repair[k]);
    return most < 0;
  }

  /** max slope·x over the column's range. Towards an infinite end, a negligible slope leaves x where it is. */
  private bestTerm(column: number, slope: number, value: number): number {
    const end = slope > 0 ? this.bounds.upper[column] : this.bounds.lower[column];
    return slope * (Math.abs(end) < Infinity || Math.abs(slope) > NEGLIGIBLE ? end : value);
  }

  /** The most that a nonbasic column gains by leaving its bound. */
  private bestStep(column: number, gain: number): number {
    const range = this.bounds.upper[column] - this.bounds.lower[column];
    return range < Infinity || gain > NEGLIGIBLE ? gain * range : 0;
  }
}
