// The parts of the dense simplex, put together as one node of enumeration. The tableau knows only its free columns. This class narrows them
// by their reduced profits, and translates the node back into a box and a point over all the columns of the program.

import { Doubles, doubles, withRoom } from "../arrays";
import { Certificate } from "./certificate";
import { DualSimplex } from "./dual-simplex";
import { Program, WIDE } from "./program";
import { Subproblem } from "./subproblem";
import { Tableau } from "./tableau";

/** The node that the tableau is at, as a box of variants: how it narrows, and what it is in the program's terms. */
@exposed
export class Node {
  @exposed program: Program;
  @exposed subproblem: Subproblem;
  @exposed tableau: Tableau;
  @exposed simplex: DualSimplex;
  @exposed certificate: Certificate;
  /** After `describe`, by the program's column: the box and the LP's point. By its row: the last bound's multipliers. */
  @exposed lower: Doubles = doubles(0);
  @exposed upper: Doubles = doubles(0);
  @exposed point: Doubles = doubles(0);
  @exposed multipliers: Doubles = doubles(0);

  constructor() {
    const program = new Program();
    const subproblem = new Subproblem(program);
    const tableau = new Tableau(subproblem);
    const simplex = new DualSimplex(tableau);
    this.program = program;
    this.subproblem = subproblem;
    this.tableau = tableau;
    this.simplex = simplex;
    this.certificate = simplex.certificate;
  }

  /** Starts at the subproblem that was selected, with room for children down to this depth. */
  @exposed start(depth: i32): void {
    const program = this.program;
    this.subproblem.build();
    this.tableau.reset(depth);
    this.simplex.reset();
    this.tableau.work += 12 * (program.rowStart[program.rows] + program.columns);
  }

  /** Keeps a basic variable above or below its fractional value. */
  @inline restrict(row: i32, goesUp: bool): void {
    const tableau = this.tableau;
    const variable = tableau.basic(row);
    const floor = Math.floor(tableau.value(row));
    tableau.setBasic(row, variable, goesUp ? floor + 1 : tableau.lower(row), goesUp ? tableau.upper(row) : floor);
    if (goesUp && variable < this.subproblem.variables && this.subproblem.gated[variable] >= 0)
      tableau.wake(this.subproblem.gated[variable]);
    this.simplex.renewPatience();
  }

  /** After `certificate.bound`: narrows each nonbasic integer to the steps that lose less than the surplus over the cutoff. */
  fixByLoss(surplus: f64): void {
    const tableau = this.tableau;
    const subproblem = this.subproblem;
    for (let k = tableau.count - 1; k >= 0; k--) {
      const column = tableau.column(k);
      const variable = tableau.variable(column);
      const reach = tableau.reach(column);
      const slope = this.certificate.reduced[k];
      if (variable >= subproblem.variables || !(-slope * reach > surplus) || !subproblem.isInteger[variable]) continue;
      const gated = subproblem.gated[variable];
      // Opening a gate may lose less with its level turned down.
      if (gated >= 0 && reach > 0 && -slope - this.certificate.reducedProfit(gated) <= surplus) continue;
      const steps = Math.floor(surplus / abs(slope));
      if (steps > 0) {
        if (steps < abs(reach) && steps < (abs(reach) < Infinity ? 1e15 : WIDE))
          tableau.label(column, variable, tableau.rest(column), copysign(steps, reach));
        continue;
      }
      tableau.drop(k);
      if (gated >= 0 && reach < 0) tableau.wake(gated);
    }
  }

  /** The variable of `row` has been capped, from `upper`. Caps its twins of that range too. The rest is mirrored in the upper child. */
  capTwins(row: i32, upper: f64): void {
    const tableau = this.tableau;
    const lower = tableau.lower(row);
    const cap = tableau.upper(row);
    const twinClass = this.twinClassOf(tableau.basic(row));
    for (let i = 0; i < tableau.rows; i++) {
      if (
        i !== row &&
        this.twinClassOf(tableau.basic(i)) === twinClass &&
        tableau.lower(i) === lower &&
        tableau.upper(i) === upper
      )
        tableau.setBasic(i, tableau.basic(i), lower, cap);
    }
    for (let k = tableau.count - 1; k >= 0; k--) {
      const column = tableau.column(k);
      const rest = tableau.rest(column);
      const far = rest + tableau.reach(column);
      if (
        this.twinClassOf(tableau.variable(column)) !== twinClass ||
        min(rest, far) !== lower ||
        max(rest, far) !== upper
      )
        continue;
      if (rest === upper) tableau.advance(column, upper - cap);
      else tableau.label(column, tableau.variable(column), rest, cap - rest);
      if (cap === lower) tableau.drop(k);
    }
  }

  @inline twinClassOf(variable: i32): i32 {
    return variable < this.subproblem.variables ? this.program.twinClass[this.subproblem.columnOf[variable]] : -1;
  }

  @exposed describe(): void {
    const program = this.program;
    const subproblem = this.subproblem;
    const tableau = this.tableau;
    this.lower = withRoom(this.lower, program.columns);
    this.upper = withRoom(this.upper, program.columns);
    this.point = withRoom(this.point, program.columns);
    this.multipliers = withRoom(this.multipliers, program.rows).fill(0);
    for (let j = 0; j < program.columns; j++) this.lower[j] = this.upper[j] = this.point[j] = program.lower[j];
    for (let variable = 0; variable < subproblem.variables; variable++) {
      const value = subproblem.isDormant[variable] ? 0 : tableau.fixedValue[variable];
      this.setVariable(variable, value, value, value);
    }
    for (let k = 0; k < tableau.count; k++) {
      const column = tableau.column(k);
      const rest = tableau.rest(column);
      this.setVariable(
        tableau.variable(column),
        min(rest, rest + tableau.reach(column)),
        max(rest, rest + tableau.reach(column)),
        rest,
      );
    }
    for (let i = 0; i < tableau.rows; i++) {
      this.setVariable(tableau.basic(i), tableau.lower(i), tableau.upper(i), tableau.value(i));
      if (i !== subproblem.countRow)
        this.multipliers[subproblem.rowOf[i]] = -this.certificate.weights[i] * subproblem.rowScale[i];
    }
    for (let j = 0; j < program.columns; j++)
      if (program.gate[j] >= 0) this.point[j] = this.point[program.gate[j]] - this.point[j];
    tableau.work += 20 * program.columns;
  }

  @inline private setVariable(variable: i32, lower: f64, upper: f64, value: f64): void {
    if (variable >= this.subproblem.variables) return;
    const j = this.subproblem.columnOf[variable];
    this.lower[j] = lower;
    this.upper[j] = upper;
    this.point[j] = value;
  }
}
