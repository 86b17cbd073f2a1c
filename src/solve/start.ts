import { auditSolution, LENIENT, receivedSolution } from "../model/check.js";
import { at, InputError } from "../model/errors.js";
import { kindOf } from "../model/kinds/index.js";
import type { Solution } from "../model/solution.js";
import type { Explorer } from "../search/explorer.js";
import type { SearchState } from "../search/state.js";

/** Makes the best solution with the start's integer variables the incumbent. There must be none yet. */
export async function applyStart(start: Solution | readonly number[], state: SearchState, explorer: Explorer) {
  const { model, box, integer, columns, pointOf } = state.problem;
  const names = kindOf(model).variableNames(model);
  const given = "length" in start ? { values: Array.from(start) } : start;
  const solution = at("start", () => receivedSolution(model, given));
  const variant = columns.map((column, j) => {
    const value = solution.values[column] ?? 1;
    if (!integer[j] || (Number.isInteger(value) && value >= box.lower[j] && value <= box.upper[j])) return value;
    throw new InputError(
      `start: ${names[column]} is ${value}, not a whole number from ${box.lower[j]} to ${box.upper[j]}`,
    );
  });
  const point = pointOf?.(solution);
  if (point) state.incumbent.offer(point, LENIENT);
  await explorer.price(variant);
  if (state.incumbent.point) return;
  const kind = kindOf(model);
  const completed = { ...kind.fromColumns(model, kind.toColumns(model, solution)), ...solution };
  const { violations } = auditSolution(model, completed, LENIENT);
  // Where only the sites were given, a broken rule says more than the missing flows.
  const violation = violations.find((text) => !text.startsWith("delivery to")) ?? violations[0];
  if (violation) throw new InputError(`start: not feasible: ${violation}`);
}
