// Which fields the form of rules has.

import { kindOf, type Model } from "../model/kinds/index.js";
import { hasSites } from "../model/rules/site-rules.js";
import { OPTIONS } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import type { Outline } from "../tables/outline.js";
import type { ModelProblem, Problem } from "../tables/problem/schema.js";
import { countFields, fieldsIn, idOf, type RuleField } from "./rule-fields.js";

const MOST_LIMITS = 40;

/** The limits of a model by name, each with its side. */
function limitFields(model: Model, { limits }: Outline): RuleField[] {
  if (hasSites(model)) {
    const stored = model.rules?.find(({ name }) => name === "budget")?.upper ?? undefined;
    return "use" in model ? [] : [{ key: "budget", stored }];
  }
  const { rows } = kindOf(model).toLinear(model, false);
  const names = new Set(limits);
  return rows
    .flatMap(({ name = "", lower, upper }): RuleField[] => [
      ...(names.has(name) && !/ starts once$| requires .* before /.test(name)
        ? [{ key: "budget" as const, name, stored: Number(upper) }]
        : []),
      ...(model.kind !== "linear" && name !== "" && Number.isFinite(lower)
        ? [{ key: "minimum" as const, name, stored: Number(lower) }]
        : []),
    ])
    .slice(0, MOST_LIMITS);
}

export function fieldsFor(
  problem: Problem | ModelProblem,
  rules: ReadOptions,
  model?: Model,
  outline?: Outline,
): RuleField[] {
  const isOfPlaces = problem.kind === "sites" || problem.kind === "network";
  const usual = outline?.rules ?? (isOfPlaces ? ["open", "budget", "within", "service", "max-distance"] : []);
  const named = [
    ...(isOfPlaces ? ["rate"] : []),
    ...(/discountRate/i.test(JSON.stringify(problem)) ? ["discount-rate"] : []),
  ];
  const limits =
    model && outline && (outline.subject !== "sites" || hasSites(model))
      ? limitFields(model, outline)
      : usual.includes("budget")
        ? [{ key: "budget" as const }]
        : [];
  const fields = OPTIONS.filter(
    ({ flag, varies }) => varies === "sweep" && (flag === "budget" || usual.includes(flag) || named.includes(flag)),
  ).flatMap(({ key }): RuleField[] =>
    key === "open"
      ? (outline?.tiers.length ? outline.tiers : [undefined]).flatMap((tier) => countFields(tier))
      : key === "budget"
        ? limits
        : [{ key }],
  );
  const known = new Set(fields.map(idOf));
  return [...fields, ...fieldsIn(rules).filter((field) => !known.has(idOf(field)))];
}
