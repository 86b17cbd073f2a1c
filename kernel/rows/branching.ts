// Chooses the variable to split on. The first pivot's loss in either direction can be read off the tableau (Driebeek's
// penalties). What the rest of a child's solve will lose is learned for each variable, as a pseudo-cost.

import { Doubles, filled, larger, smaller } from "../arrays";
import { Node } from "./node";

/** An LP value this close to a whole number is taken for it. The rounded point is checked, so nothing rests on this. */
const WHOLE: f64 = 1e-8;
/** Each new sample moves a pseudo-cost this share of the way. */
const LEARNING: f64 = 0.1;
/** Each child is taken to fall by at least this share of the gap, so that a product of two falls tells something. */
const LEAST_FALL: f64 = 0.001;

export class Branching {
  /** By 2·column, + 1 for up: the loss beyond the penalty, for each unit that the variable is moved. */
  @exposed pseudoCost: Doubles;
  /** Of the row that was chosen. */
  goesUpFirst: bool = false;
  /** To find any solution soon: raise the variable that is nearest to its next value. */
  @exposed isDiving: bool = false;

  constructor(private node: Node) {
    this.pseudoCost = filled(2 * node.program.columns, 0);
  }

  @inline isFractional(row: i32): bool {
    const tableau = this.node.tableau;
    const value = tableau.value(row);
    return abs(value - nearest(value)) > WHOLE && value > tableau.lower(row) && value < tableau.upper(row);
  }

  /** What moving the row's variable to its next whole value loses at least. `findPenalties` comes first. */
  @inline penalty(row: i32, goesUp: bool): f64 {
    const value = this.node.tableau.value(row);
    const fraction = value - Math.floor(value);
    return goesUp
      ? (1 - fraction) / abs(this.node.simplex.fastestRise[row])
      : fraction / abs(this.node.simplex.fastestFall[row]);
  }

  findPenalties(): void {
    for (let row = 0; row < this.node.tableau.rows; row += 4) this.node.simplex.findRates(row);
  }

  /** The row to split on, or −1 if the point is whole. Both children should fall, though none falls past the cutoff. */
  choose(surplus: f64): i32 {
    const subproblem = this.node.subproblem;
    const tableau = this.node.tableau;
    const floor = tableau.tie + LEAST_FALL * (surplus < Infinity ? surplus : 0);
    let best = -1;
    let bestMerit = -1.0;
    for (let row = 0; row < tableau.rows; row++) {
      const variable = tableau.basic(row);
      if (variable >= subproblem.variables || !subproblem.isInteger[variable] || !this.isFractional(row)) continue;
      const fraction = tableau.value(row) - Math.floor(tableau.value(row));
      const j = subproblem.columnOf[variable];
      const down = smaller(this.penalty(row, false) + fraction * this.pseudoCost[2 * j], surplus);
      const up = smaller(this.penalty(row, true) + (1 - fraction) * this.pseudoCost[2 * j + 1], surplus);
      const merit = this.isDiving ? fraction : (down + floor * fraction) * (up + floor * (1 - fraction));
      if (merit <= bestMerit) continue;
      best = row;
      bestMerit = merit;
      // Never an endless range first, which might not let go.
      const isEndless = tableau.upper(row) - tableau.lower(row) === Infinity;
      this.goesUpFirst = isEndless ? tableau.upper(row) < Infinity : this.isDiving || up < down;
    }
    return best;
  }

  @inline learn(column: i32, goesUp: bool, lossPerUnit: f64): void {
    const at = 2 * column + i32(goesUp);
    if (lossPerUnit < Infinity) this.pseudoCost[at] += LEARNING * (larger(lossPerUnit, 0) - this.pseudoCost[at]);
  }
}
