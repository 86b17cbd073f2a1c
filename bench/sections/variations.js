// What a rule, a list of alternatives or another bound costs, against the plain solve of the same instance.

import { formatModel, parseModel } from "../../dist/io/index.js";
import { solve } from "../../test/support/solve.js";
import { namedFamilies, spread } from "../families.js";
import { table, times } from "../markdown.js";
import { geometricMean, log, timedSolve } from "../timing.js";

export const needsData = true;

const withCount =
  (more) =>
  (model, { breakdown }) => ({
    ...model,
    count: { min: breakdown.sites.length + more, max: breakdown.sites.length + more },
  });
function withBudget(model, { breakdown }) {
  const rule = {
    variables: [...model.fixedCost.keys()],
    coefficients: model.fixedCost,
    upper: Math.floor(0.98 * breakdown.costs.fixed),
  };
  return { ...model, rules: [rule] };
}
const asMps = (edit) => (model, plain) => parseModel(formatModel(edit(model, plain), "mps"));

const RULES = {
  "two sites more": { edit: withCount(2) },
  "two sites fewer": { edit: withCount(-2) },
  "a budget of 98% of the fixed costs": { edit: withBudget },
  "two sites more, from MPS": { edit: asMps(withCount(2)) },
  "the budget, from MPS": { edit: asMps(withBudget) },
};
const ALTERNATIVES = { "ten alternatives": { options: { alternatives: 10 } } };
const PLAN = [
  ["T200x100", 9, { ...RULES, ...ALTERNATIVES }],
  ["T500x100", 3, RULES],
  ["mknapcb1", 30, ALTERNATIVES],
  ["T500x100 and T500x200", 12, { "`--bound lp`": { options: { bound: "lp" } } }],
];
const LIMIT = 20;

export async function measure({ data, thorough }) {
  const rows = [];
  for (const [family, sample, variations] of PLAN) {
    const runs = Object.keys(variations).map(() => []);
    const instances = spread(namedFamilies(data)[family], thorough ? Infinity : sample);
    await timedSolve(instances[0], await instances[0].load(), {}, 0.3);
    for (const instance of instances) {
      const model = await instance.load();
      const plain = await timedSolve(instance, model, {}, 0.05);
      for (const [k, { edit, options }] of Object.values(variations).entries()) {
        const { status, seconds } = await solve(edit ? await edit(model, plain) : model, {
          timeLimit: LIMIT,
          ...options,
        });
        runs[k].push({ name: instance.name, status, seconds, plain: plain.seconds });
      }
    }
    log(`  ${family}`);
    rows.push(...Object.keys(variations).map((variation, k) => ({ family, variation, runs: runs[k] })));
  }
  return { rows };
}

export function render({ rows }) {
  const lines = rows.map(({ family, variation, runs }) => {
    const feasible = runs.filter(({ status }) => status !== "infeasible");
    const ratios = feasible.map(({ seconds, plain }) => seconds / plain);
    const mark = feasible.every(({ status }) => status === "optimal") ? "" : "≥ ";
    const cells =
      ratios.length > 0 ? [`**${mark}${times(geometricMean(ratios))}**`, times(Math.max(...ratios))] : ["", ""];
    return [`${family}: ${variation}`, `${feasible.length} of ${runs.length}`, ...cells];
  });
  return { tables: { variations: table(["variation", "feasible", "time ÷ the plain solve's", "at most"], lines) } };
}
