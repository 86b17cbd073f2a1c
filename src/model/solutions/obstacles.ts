// Why a decision cannot be taken the other way.

import { problemOf } from "../formulation/problem.js";
import { kindOf, type Model } from "../kinds/index.js";
import { hasSites, withRules } from "../rules/site-rules.js";
import { logicRulesOf } from "./logic.js";

export const whyFixed = (model: Model, value: number) =>
  hasSites(model) ? `it is forced ${value ? "open" : "closed"}` : value ? "it is mandatory" : "it is ruled out";

/** For a variable that no plan has at this value. */
export function whyNoPlan(model: Model, variable: number, value: number): string {
  const name = kindOf(model).variableNames(model)[variable];
  const own = logicRulesOf(model).find(
    ({ type, variables }) => variables[0] === variable && type === (value ? "never" : "always"),
  );
  if (own) return whyFixed(model, 1 - value);
  const forced =
    model.kind === "fixed-charge" ? model : withRules(model, { [value ? "forceOpen" : "forceClosed"]: [name] });
  const { contradiction, whyInfeasible = "no choice then keeps to all the limits and rules" } = problemOf(forced);
  return contradiction ?? whyInfeasible;
}
