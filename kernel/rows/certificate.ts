// What row multipliers y prove about a node: score ≤ y·side + max (profit − y·A)·x over its box. That holds for any y, and
// is computed from the original columns. So the tableau only suggests y, and however far it drifts, no optimum is lost.

import { Doubles, doubles, Ints, ints, larger, SAFETY, withRoom } from "../arrays";
import { Subproblem } from "./subproblem";
import { LABEL_BYTES, reachOf, restOf, Tableau, variableOf } from "./tableau";
import { entryAt, innerProduct } from "./vectors";

/** Towards an infinite bound, a slope below this share of its terms counts as 0. */
const NEGLIGIBLE: f64 = 1e-11;
/** A multiplier below this share of the largest is the tableau's noise. */
const NOISE: f64 = 1e-13;

export class Certificate {
  /** −y, and then the weight of the profit: 1 for a bound, 0 for a proof of infeasibility. */
  weights: Doubles = doubles(0);
  /** The side that each row's multiplier refers to. */
  side: Doubles = doubles(0);
  /** By column of the tableau: the reduced profit, from the last bound. */
  reduced: Doubles = doubles(0);
  /** The part of that bound which covers rounding. */
  margin: f64 = 0;
  private subproblem: Subproblem;
  private logicalColumns: Ints = ints(0);

  constructor(private tableau: Tableau) {
    this.subproblem = tableau.subproblem;
  }

  reset(): void {
    this.weights = withRoom(this.weights, this.subproblem.rows + 4).fill(0);
    this.logicalColumns = withRoom(this.logicalColumns, this.subproblem.rows + 1);
    this.side = withRoom(this.side, this.subproblem.rows);
    this.reduced = withRoom(this.reduced, this.subproblem.variables + 1);
  }

  /** At the tableau's own multipliers. */
  @exposed bound(): f64 {
    return this.boundAlong(1, 0, 0, 0);
  }

  /** At `weight` times the tableau's multipliers, moved by `step` along the row that is to leave at its `side`. */
  boundAlong(weight: f64, row: i32, side: f64, step: f64): f64 {
    const tableau = this.tableau;
    const logicals = this.subproblem.variables;
    const weights = this.weights;
    const rows = tableau.rows;
    const end = tableau.column(tableau.count);
    for (let i = 0; i < rows; i++) weights[i] = 0;
    weights[rows] = weight;
    // First the logicals are listed, without a branch for each column.
    let found = 0;
    for (let column = tableau.column(0); column < end; column += tableau.stride) {
      this.logicalColumns[found] = i32(column);
      found += i32(tableau.variable(column) >= logicals);
    }
    while (found > 0) {
      const column = usize(this.logicalColumns[--found]);
      const reach = tableau.reach(column);
      const loss = weight * tableau.loss(column) - step * side * entryAt(column, row);
      this.setMultiplier(
        tableau.variable(column) - logicals,
        -copysign(1.0, reach) * loss,
        tableau.rest(column) + (loss < 0 ? reach : 0),
      );
    }
    if (step > 0 && tableau.basic(row) >= logicals)
      this.setMultiplier(
        tableau.basic(row) - logicals,
        side * step,
        side > 0 ? tableau.upper(row) : tableau.lower(row),
      );
    const bound = this.evaluate();
    return abs(bound) < Infinity ? bound : this.evaluateWithCare();
  }

  /** profit − y·column at the multipliers of the last bound. */
  @inline reducedProfit(variable: i32): f64 {
    return innerProduct(changetype<usize>(this.weights), this.subproblem.column(variable), this.subproblem.width);
  }

  @inline private setMultiplier(row: i32, multiplier: f64, side: f64): void {
    this.weights[row] = abs(side) < Infinity ? -multiplier : 0;
    this.side[row] = side;
  }

  /** y·side, the fixed variables' part and the margin. */
  @inline private constantPart(): f64 {
    const weights = this.weights;
    const magnitude = this.subproblem.magnitude;
    const rows = this.tableau.rows;
    let total = innerProduct(changetype<usize>(weights), this.tableau.fixedSum, this.subproblem.width);
    let size = weights[rows] * magnitude[rows];
    for (let i = 0; i < rows; i++) {
      if (weights[i] === 0) continue;
      total -= weights[i] * this.side[i];
      size += abs(weights[i]) * magnitude[i];
    }
    this.margin = SAFETY * size;
    return total + this.margin;
  }

  private evaluate(): f64 {
    const tableau = this.tableau;
    const logicals = this.subproblem.variables;
    const weights = changetype<usize>(this.weights);
    const originals = this.subproblem.column(0);
    const width = tableau.width;
    const reduced = this.reduced;
    const count = tableau.count;
    let bound = this.constantPart();
    for (let k = 0, label = tableau.column(0) + width; k < count; k++, label += width + LABEL_BYTES) {
      const variable = variableOf(label);
      // A logical's term is computed too and then dropped, which is cheaper than a branch.
      const isOwn = variable < logicals;
      const slope = f64(isOwn) * innerProduct(weights, originals + usize(select(variable, 0, isOwn)) * width, width);
      reduced[k] = slope;
      bound += slope * restOf(label) + larger(slope * reachOf(label), 0);
    }
    for (let i = 0; i < tableau.rows; i++) {
      if (tableau.basic(i) >= logicals) continue;
      const slope = this.reducedProfit(tableau.basic(i));
      bound += larger(slope * tableau.upper(i), slope * tableau.lower(i));
    }
    tableau.work += (tableau.count + tableau.rows) * (tableau.rows + 6);
    return bound;
  }

  /** The same where some range is infinite, so that noise in a multiplier or a slope would make the bound so too. */
  private evaluateWithCare(): f64 {
    const tableau = this.tableau;
    const logicals = this.subproblem.variables;
    let largest = this.weights[tableau.rows] * this.subproblem.largestProfit;
    for (let i = 0; i < tableau.rows; i++) largest = larger(largest, abs(this.weights[i]));
    for (let i = 0; i < tableau.rows; i++) if (abs(this.weights[i]) <= NOISE * largest) this.weights[i] = 0;
    let bound = this.constantPart();
    for (let k = 0, column = tableau.column(0); k < tableau.count; k++, column += tableau.stride) {
      if (tableau.variable(column) >= logicals) continue;
      const rest = tableau.rest(column);
      const far = rest + tableau.reach(column);
      this.reduced[k] = this.reducedProfit(tableau.variable(column));
      bound += this.bestTerm(tableau.variable(column), this.reduced[k], min(rest, far), max(rest, far));
    }
    for (let i = 0; i < tableau.rows; i++) {
      const variable = tableau.basic(i);
      if (variable < logicals)
        bound += this.bestTerm(variable, this.reducedProfit(variable), tableau.lower(i), tableau.upper(i));
    }
    tableau.work += (tableau.count + 2 * tableau.rows) * (tableau.rows + 6);
    return bound;
  }

  private bestTerm(variable: i32, slope: f64, lower: f64, upper: f64): f64 {
    const end = slope > 0 ? upper : lower;
    if (abs(end) < Infinity) return slope * end;
    let terms = 0.0;
    for (let i = 0; i <= this.tableau.rows; i++)
      terms += abs(this.weights[i] * entryAt(this.subproblem.column(variable), i));
    return abs(slope) <= NEGLIGIBLE * terms ? 0 : Infinity;
  }
}
