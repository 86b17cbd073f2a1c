import { upperOf } from "../formulation/program.js";
import { kindOf, type Model } from "../kinds/index.js";
import { columnsOf } from "../kinds/linear-view.js";
import { listSome } from "../naming.js";
import { sum, withoutNoise } from "../vectors.js";
import { logicRulesOf, rowsOnChoices } from "./logic.js";

/** Names the projects that must be chosen, where they and their prerequisites alone take more than a limit has. */
export function overspending(model: Model): string | undefined {
  if (model.kind !== "binary-program" && model.kind !== "investment-program") return undefined;
  const [names, rules] = [kindOf(model).variableNames(model), logicRulesOf(model)];
  const least = columnsOf(kindOf(model).toLinear(model, false)).lower.slice(0, names.length);
  if (least.some((units) => units < 0)) return undefined;
  for (const { type, variables } of rules) if (type === "always") least[variables[0]] ||= 1;
  const [forced, needs] = [
    new Set([...least.keys()].filter((j) => least[j] > 0)),
    rules.filter(({ type }) => type === "needs"),
  ];
  for (const j of forced) for (const { variables } of needs) if (variables[0] === j) forced.add(variables[1]);
  for (const row of rowsOnChoices(model).rows) {
    const taken = row.variables.flatMap((j, k) =>
      forced.has(j) && row.coefficients[k] > 0 ? { j, amount: row.coefficients[k] * (least[j] || 1) } : [],
    );
    const total = withoutNoise(sum(taken.map(({ amount }) => amount)));
    if (taken.length === 0 || total <= upperOf(row) || row.coefficients.some((own) => own < 0)) continue;
    const listed = listSome(
      taken.sort((left, right) => right.amount - left.amount).map(({ j }) => names[j]),
      5,
    );
    return `${listed} must be chosen, and ${taken.length > 1 ? "together they take" : "it takes"} ${total} of "${row.name}", whose limit is ${upperOf(row)}`;
  }
  return undefined;
}
