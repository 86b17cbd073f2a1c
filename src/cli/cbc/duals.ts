// The dual values that CBC reports: those of the LP, with the integer variables fixed at the plan's values.

import { Kernel } from "../../kernel/kernel.js";
import { createLpSolver } from "../../lp/dense-lp.js";
import { type Deadline, solveBy } from "../../lp/solver.js";
import { Objective } from "../../model/formulation/objective.js";
import { buildProgram, lowerOf, type Row, upperOf } from "../../model/formulation/program.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { columnsOf } from "../../model/kinds/linear-view.js";
import { indices, type Vector, withoutNoise } from "../../model/vectors.js";

/** In both senses, each is the change of the objective for one more unit: of a row's side, or of a variable. */
export interface Duals {
  readonly multipliers: Vector;
  readonly reducedCosts: Vector;
}

/** The row on the free variables. Its sides give way where the plan passes them by rounding. */
function restricted(row: Row, values: Vector, placeOf: Vector): Row {
  const [variables, coefficients] = [[] as number[], [] as number[]];
  let [fixed, free] = [0, 0];
  for (const [k, j] of row.variables.entries()) {
    const term = row.coefficients[k] * values[j];
    if (placeOf[j] < 0 || row.coefficients[k] === 0) fixed += term;
    else {
      free += term;
      coefficients[variables.push(placeOf[j]) - 1] = row.coefficients[k];
    }
  }
  return {
    variables,
    coefficients,
    lower: Math.min(lowerOf(row) - fixed, free),
    upper: Math.max(upperOf(row) - fixed, free),
  };
}

/** Undefined if the LP is not solved by the deadline. */
export async function dualsOf(model: LinearModel, values: Vector, deadline: Deadline): Promise<Duals | undefined> {
  const { profit, lower, upper, integer } = columnsOf(model);
  const free = indices(values.length).filter((j) => !integer[j] && lower[j] < upper[j]);
  const placeOf = values.map(() => -1);
  for (const [place, j] of free.entries()) placeOf[j] = place;
  const all = model.rows.map((row) => restricted(row, values, placeOf));
  const kept = indices(all.length).filter((i) => all[i].variables.length > 0);
  const multipliers = all.map(() => 0);
  if (kept.length > 0) {
    const [ownProfit, ownLower, ownUpper] = [profit, lower, upper].map((list) => free.map((j) => list[j]));
    const lp = buildProgram(
      { profit: ownProfit, lower: ownLower, upper: ownUpper },
      kept.map((i) => all[i]),
    );
    const solver = await createLpSolver(await Kernel.create(), lp, deadline);
    const solved = await solveBy(deadline, solver, lp).finally(() => solver.dispose());
    if (solved.status !== "optimal") return undefined;
    for (const [k, i] of kept.entries()) multipliers[i] = new Objective(model.sense).sign * solved.multipliers[k];
  }
  const [reducedCosts, sizes] = [[...model.objective], model.objective.map(Math.abs)];
  for (const [i, { variables, coefficients }] of model.rows.entries())
    for (const [k, j] of multipliers[i] === 0 ? [] : variables.entries()) {
      reducedCosts[j] -= multipliers[i] * coefficients[k];
      sizes[j] += Math.abs(multipliers[i] * coefficients[k]);
    }
  return {
    multipliers: multipliers.map((multiplier) => withoutNoise(multiplier) + 0),
    reducedCosts: reducedCosts.map((cost, j) => (Math.abs(cost) <= 1e-11 * sizes[j] ? 0 : cost)),
  };
}
