// Why a decision cannot be taken the other way.

import { formulatedModelOf } from "../formulation/formulated-model.js";
import { kindOf, type Model, validateModel } from "../kinds/index.js";
import { NO_RECOGNITION } from "../recognition/scope.js";
import { hasSites } from "../rules/site-rules.js";
import { logicRulesOf } from "./logic.js";

export const whyFixed = (model: Model, value: number) =>
  hasSites(model) ? `it is forced ${value ? "open" : "closed"}` : value ? "it is mandatory" : "it is ruled out";

function withValue(model: Model, variable: number, value: number): Model {
  if (hasSites(model))
    return validateModel({
      ...model,
      open: model.capacity.map((_, site) => (site === variable ? value === 1 : (model.open?.[site] ?? null))),
    });
  const linear = kindOf(model).toLinear(model, false);
  const [lower, upper] = [
    linear.lower ?? linear.objective.map(() => 0),
    linear.upper ?? linear.objective.map(() => null),
  ];
  return { ...linear, lower: lower.with(variable, value), upper: upper.with(variable, value) };
}

/** For a variable that no plan has at this value. */
export function whyNoPlan(model: Model, variable: number, value: number): string {
  const own = logicRulesOf(model).find(
    ({ type, variables }) => variables[0] === variable && type === (value ? "never" : "always"),
  );
  if (own) return whyFixed(model, 1 - value);
  const { contradiction, whyInfeasible = "no choice then keeps to all the limits and rules" } = formulatedModelOf(
    withValue(model, variable, value),
    NO_RECOGNITION,
  );
  return contradiction ?? whyInfeasible;
}
