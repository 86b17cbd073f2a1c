import { auditSolution, LENIENT } from "../model/check.js";
import { at, InputError } from "../model/errors.js";
import { kindOf } from "../model/kinds/index.js";
import { type Solution, validateSolution } from "../model/solution.js";
import type { Explorer } from "../search/explorer.js";
import type { SearchState } from "../search/state.js";

/** Another solver's integers are often off by this much. */
const NEARLY_WHOLE = 1e-5;

/** Makes the best solution with the start's integer variables the incumbent. There must be none yet. */
export async function applyStart(start: Solution | readonly number[], state: SearchState, explorer: Explorer) {
  const { model, box, integer, variantOf } = state.problem;
  const names = kindOf(model).variableNames(model);
  const given = "length" in start ? { values: Array.from(start) } : start;
  const solution = at("start", () => validateSolution(given, names.length));
  const columns = variantOf([...names.keys()]);
  const variant = columns.map((column, j) => {
    const value = solution.values[column];
    const whole = Math.round(value) + 0;
    if (!integer[j]) return value;
    if (Math.abs(value - whole) <= NEARLY_WHOLE && whole >= box.lower[j] && whole <= box.upper[j]) return whole;
    throw new InputError(
      `start: ${names[column]} is ${value}, not a whole number from ${box.lower[j]} to ${box.upper[j]}`,
    );
  });
  await explorer.price(variant);
  if (state.incumbent.point) return;
  const kind = kindOf(model);
  const [violation] = auditSolution(
    model,
    { ...kind.fromColumns(model, kind.toColumns(model, solution)), ...solution },
    LENIENT,
  ).violations;
  if (violation) throw new InputError(`start: not feasible: ${violation}`);
}
