// Effort is counted work, weighted to be about a second on a usual machine. It is right within a factor of two or three, and
// the same in every run, so the engines can share their time by it and a solve still repeats exactly.

import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { sum } from "../model/vectors.js";

/** Of HiGHS on a model with so many coefficients, after so many callbacks and simplex iterations. The first callbacks are rounds of cuts. */
export function highsEffort(entries: number, callbacks = 0, iterations = 0): number {
  const each = 2.5e-4 * Math.max(1, Math.sqrt(entries / 1e4));
  return 0.25 + 1.5e-5 * entries + 0.01 * Math.min(callbacks, 40) + 1e-4 * callbacks + each * iterations;
}

/** Of the D-method, after so much counted work on so many representative subgraphs. */
export function searchEffort({ structure }: FormulatedModel, work: number, bounded: number): number {
  if (structure.type === "general") return 0.1 + 2e-9 * work + 2e-4 * bounded;
  return structure.type === "rows" ? 1e-9 * work + 1e-3 * bounded : 0.1 + 3.5e-9 * work + 7e-4 * bounded;
}

/** About how many coefficients the model has as a linear one, without writing it out. */
export function entriesOf({ model, structure }: FormulatedModel): number {
  if (model.kind === "linear") return sum(model.rows.map(({ variables }) => variables.length));
  if ("program" in structure) return structure.program.column.length;
  return structure.type === "network" ? 5 * structure.arcs.head.length : 4 * structure.costs.count;
}
