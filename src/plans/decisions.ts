// The tables about a plan's decisions: what the projects use, the rules of logic in words, and each decision reversed.

import { kindOf, type Model } from "../model/kinds/index.js";
import { listSome } from "../model/naming.js";
import { type LogicRule, logicRulesOf, rowsOnChoices } from "../model/solutions/logic.js";
import type { Solution } from "../model/solutions/solution.js";
import { groupBy } from "../model/vectors.js";
import type { Result, Reversal } from "../solve/result.js";
import { formatAmount } from "../text/display.js";
import { isProven } from "./sentences.js";
import { describeChange, type Table, tableOf } from "./tables.js";

const MOST_USES = 6;

/** For each budget, a project's use of a unit. Budgets on separate projects, as those of departments, share a column. */
function useColumns(model: Model): { header: string; uses: ReadonlyMap<number, number> }[] {
  const logic = new Set(logicRulesOf(model).map(({ name }) => name));
  const columns: { header: string; uses: Map<number, number> }[] = [];
  for (const { name, variables, coefficients } of rowsOnChoices(model).rows.filter((row) => !logic.has(row.name))) {
    const entries = variables.map((j, k) => [j, coefficients[k]] as const);
    const stem = name.replace(/ in .*$/, "");
    const own = columns.find(
      ({ header, uses }) => header === stem && entries.every(([j, use]) => (uses.get(j) ?? use) === use),
    );
    if (own) for (const [j, use] of entries) own.uses.set(j, use);
    else columns.push({ header: columns.some(({ header }) => header === stem) ? name : stem, uses: new Map(entries) });
  }
  return columns.length > MOST_USES ? [] : columns;
}

/** The chosen projects and those that are left out, each with what it uses. Undefined for other models. */
export function projectTables(model: Model, { values }: Solution): Table[] | undefined {
  if (model.kind !== "binary-program" && model.kind !== "investment-program") return undefined;
  const [names, columns] = [kindOf(model).variableNames(model), useColumns(model)];
  const [leftOut, chosen] = groupBy(2, [...values.keys()], (j) => Number(values[j] !== 0));
  const amountsOf = (j: number, units: number) => [
    units * model.profit[j] + 0,
    ...columns.map(({ uses }) => units * (uses.get(j) ?? 0) + 0),
  ];
  const [headers, showsUnits] = [columns.map(({ header }) => header), chosen.some((j) => values[j] !== 1)];
  return [
    tableOf(
      "Chosen",
      ["chosen", "units", "contribution", ...headers],
      chosen.map((j) => [names[j], showsUnits ? values[j] : null, ...amountsOf(j, values[j])]),
    ),
    tableOf(
      "Left out",
      ["left out", "would contribute", ...headers],
      leftOut
        .toSorted((left, right) => model.profit[right] - model.profit[left])
        .map((j) => [names[j], ...amountsOf(j, 1)]),
    ),
  ];
}

function inWords({ type, variables }: LogicRule, names: readonly string[], isOfSites: boolean): string {
  const [first, second] = variables.map((j) => names[j]);
  if (type === "needs") return `${first} needs ${second}`;
  if (type === "always") return `${first} ${isOfSites ? "must be open" : "is mandatory"}`;
  if (type === "never") return `${first} is ruled out`;
  return `${type} of ${listSome(
    variables.map((j) => names[j]),
    6,
  )}`;
}

export function logicTable(model: Model, { values }: Solution): Table {
  const [names, isOfSites] = [kindOf(model).variableNames(model), "capacity" in model];
  const rows = logicRulesOf(model)
    .filter(({ name }) => !name.endsWith(" starts once"))
    .map((rule) => {
      const chosen = rule.variables.filter((j) => values[j] !== 0).map((j) => names[j]);
      return [inWords(rule, names, isOfSites), chosen.length > 0 ? chosen : ["none"]];
    });
  return tableOf("Rules", ["rule", isOfSites ? "open sites" : "in the plan"], rows);
}

/** The closest calls first. */
export function explanationTable({ explanation = [], objective, breakdown, sense }: Result): Table {
  const lossOf = (own: number | null) =>
    own === null ? null : Number(((sense === "max" ? -1 : 1) * (own - Number(objective))).toPrecision(10)) + 0;
  const [yes, no] = breakdown?.assignment
    ? ["use", "do without"]
    : breakdown?.sites
      ? ["open", "close"]
      : ["choose", "drop"];
  const proofOf = ({ status, bound, usedHighs }: Reversal) =>
    isProven({ status })
      ? (usedHighs ?? null) && "proven with HiGHS"
      : Number(lossOf(bound)) > 0
        ? `not proven; worse by at least ${formatAmount(Number(lossOf(bound)))}`
        : "not proven";
  const rows = explanation
    .toSorted(
      (left, right) => (lossOf(left.objective) ?? Number.MAX_VALUE) - (lossOf(right.objective) ?? Number.MAX_VALUE),
    )
    .map((own) => [
      `${own.value ? no : yes} ${own.name}`,
      own.objective,
      lossOf(own.objective),
      proofOf(own),
      own.reason
        ? `not possible: ${own.reason}`
        : own.objective === null
          ? "no plan was found in time"
          : own.changes.length > 0
            ? own.changes.map(describeChange)
            : ["nothing"],
    ]);
  return tableOf("Each decision reversed", ["what if we", "objective", "worse by", "proof", "what else changes"], rows);
}
