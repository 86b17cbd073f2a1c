import type { Deadline } from "../lp/solver.js";
import { at, InputError } from "../model/errors.js";
import { clamp } from "../model/formulation/box.js";
import { turn, variantAt } from "../model/formulation/formulated-model.js";
import { kindOf } from "../model/kinds/index.js";
import { hasLaneIntegers } from "../model/kinds/network/lane-integers.js";
import { auditSolution, LENIENT, receivedSolution } from "../model/solutions/check.js";
import type { SolutionInput } from "../model/validation/input.js";
import type { Vector } from "../model/vectors.js";
import type { Searcher } from "../search/searcher.js";
import type { SearchState } from "../search/state.js";

/** Makes the best solution with the start's integer variables the incumbent. There must be none yet. */
export async function applyStart(
  start: SolutionInput | ArrayLike<number>,
  state: SearchState,
  search: Searcher,
  deadline: Deadline,
) {
  const { model, box, integer, columns, pointOf, simplyOpen = [] } = state.formulated;
  const names = kindOf(model).variableNames(model);
  const given = "length" in start ? { values: Array.from(start) } : start;
  const solution = at("start", () => receivedSolution(model, given));
  const hasLanes = columns.some((column) => column >= names.length);
  if (hasLanes && model.kind === "network" && !solution.shipments && (model.singleSource || hasLaneIntegers(model)))
    throw new InputError(
      "start: this network also decides its lanes, so a start needs its shipments as well as its sites",
    );
  const values = hasLanes ? kindOf(model).toColumns(model, solution) : solution.values;
  const variant = variantAt(state.formulated, values).map((stated, j) => {
    const value = stated === 0 && simplyOpen.includes(j) ? 1 : stated;
    if (!integer[j] || (Number.isInteger(value) && value >= box.lower[j] && value <= box.upper[j])) return value;
    const [least, most] = [box.lower[j], box.upper[j]]
      .map((end) => turn(state.formulated, j, end))
      .sort((left, right) => left - right);
    throw new InputError(
      `start: ${names[columns[j]] ?? "the use of a lane"} is ${values[columns[j]]}, not a whole number from ${least} to ${most}`,
    );
  });
  const point = pointOf?.(solution);
  if (point) state.incumbent.offer(point, LENIENT);
  await search.evaluate(variant, deadline);
  if (state.incumbent.point) return;
  const kind = kindOf(model);
  const completed = { ...kind.fromColumns(model, kind.toColumns(model, solution)), ...solution };
  const { violations } = auditSolution(model, completed, LENIENT);
  // Where only the sites were given, a broken rule says more than the missing flows.
  const violation = violations.find((text) => !/^delivery |^supply from .* is 0, below/.test(text)) ?? violations[0];
  if (violation) throw new InputError(`start: not feasible: ${violation}`);
}

/** Offers the best solution with the hint's x, brought within the bounds and repaired where the search can. */
export async function applyHint(
  hint: Vector,
  { formulated }: SearchState,
  search: Searcher,
  deadline: Deadline,
): Promise<void> {
  const { box } = formulated;
  const variant = variantAt(formulated, hint).map((value, j) => clamp(value, box.lower[j], box.upper[j]));
  await search.evaluate(search.repair?.(variant) ?? variant, deadline);
}
