// A plan as tables, which the terminal, the report and the workbook each show in their own way.

import type { Model } from "../model/kinds/index.js";
import { type Breakdown, type Chosen, namedFlows, type OpenSite } from "../model/solutions/breakdown.js";
import { type Change, changesBetween } from "../model/solutions/changes.js";
import { logicRulesOf } from "../model/solutions/logic.js";
import { sum } from "../model/vectors.js";
import type { Result } from "../solve/result.js";
import { columnFormat, formatAmount } from "../text/display.js";

/** A list is one of names. null is an empty cell. */
export type Cell = string | number | readonly string[] | null;

export interface Table {
  readonly title: string;
  readonly headers: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** Leaves out the columns in which every cell is empty. */
export function tableOf(title: string, headers: readonly string[], rows: readonly (readonly Cell[])[]): Table {
  const isUsed = headers.map((_, k) => rows.length === 0 || rows.some((row) => row[k] !== null));
  const used = <T>(cells: readonly T[]) => cells.filter((_, k) => isUsed[k]);
  return { title, headers: used(headers), rows: rows.map(used) };
}

/** For each column, how to write its numbers. */
export const formatsOf = ({ headers, rows }: Table) =>
  headers.map((_, k) => columnFormat(rows.flatMap((row) => (typeof row[k] === "number" ? row[k] : []))));

/** By the first cell that is not empty. */
export const isNumeric = ({ rows }: Table, column: number) =>
  typeof rows.find((row) => row[column] !== null)?.[column] === "number";

const percent = (part: number, whole: number | null) =>
  whole && whole > 0 && part >= 0 ? Math.round((100 * part) / whole) : null;

export const countsCosts = ({ service }: Breakdown) => (service?.objective ?? "cost") === "cost";

/** None for a plan that has no costs to split. */
export function costParts(breakdown: Breakdown): [string, number][] {
  const { fixed = 0, transport = 0, unmet = 0, handling = 0 } = breakdown.costs ?? {};
  if (!breakdown.costs || breakdown.assignment || (!countsCosts(breakdown) && fixed + transport + unmet === 0))
    return [];
  const parts = Object.entries({ fixed, handling, transport: transport - handling, "unmet demand": unmet });
  return parts.filter(
    ([name, amount]) => amount !== 0 || (countsCosts(breakdown) && (name === "fixed" || name === "transport")),
  );
}

export function costsTable(breakdown: Breakdown): Table {
  const [parts, legs = []] = [costParts(breakdown), breakdown.costs?.legs];
  const rows = parts.flatMap((part) =>
    part[0] === "transport" && legs.length > 1
      ? legs.map(({ from, to, cost }) => [`transport, ${from} to ${to}`, cost])
      : [part],
  );
  const [total, { margin }] = [sum(parts.map(([, amount]) => amount)), breakdown];
  const profit =
    margin === undefined
      ? []
      : [
          ["margin", margin],
          ["profit", margin - total],
        ];
  return tableOf("Costs", ["cost", "amount"], parts.length > 0 ? [...rows, ["total", total], ...profit] : []);
}

const agentsTable = ({ sites = [], assignment }: Breakdown) =>
  tableOf(
    "Who does what",
    ["agent", "use", "capacity", "% used", assignment === "max" ? "value" : "cost", "tasks"],
    sites.map(({ name, load, capacity, transportCost: cost, customers }) => [
      name,
      load,
      capacity,
      percent(load, capacity),
      assignment === "max" ? 0 - cost : cost,
      customers,
    ]),
  );

/** Such a site is open or closed by chance, unless a rule counts it. */
export const isIdle = ({ fixedCost, load, customers }: OpenSite) =>
  fixedCost === 0 && load === 0 && customers.length === 0;

export function sitesTable(breakdown: Breakdown): Table {
  if (breakdown.assignment) return agentsTable(breakdown);
  const { sites = [], costs } = breakdown;
  const shows = (part: "fixed" | "transport") => countsCosts(breakdown) || costs?.[part] !== 0;
  return tableOf(
    "Open sites",
    [
      "site",
      "tier",
      "units",
      "received",
      "load",
      "minimum",
      "capacity",
      "% used",
      "fixed cost",
      "handling cost",
      "transport cost",
      "longest distance",
      sites.some(({ tier }) => tier) ? "supplies" : "customers",
    ],
    sites.map(
      ({
        name,
        tier = null,
        units = null,
        received = null,
        load,
        minimum,
        capacity,
        fixedCost,
        transportCost,
        handlingCost = null,
        longest = null,
        customers,
      }) => [
        name,
        tier,
        units,
        received,
        load,
        minimum || null,
        capacity,
        percent(load, capacity),
        shows("fixed") ? fixedCost : null,
        handlingCost,
        shows("transport") ? transportCost - (handlingCost ?? 0) : null,
        tier && !longest ? null : longest,
        customers,
      ],
    ),
  );
}

/** The largest first. */
export const unreachedTable = ({ service }: Breakdown) =>
  tableOf(
    "Not reached",
    ["not reached", "amount", "demand", "nearest open site", "distance"],
    (service?.unreached ?? [])
      .toSorted((left, right) => right.amount - left.amount)
      .map(({ name, amount, demand, nearest = null, distance = null }) => [name, amount, demand, nearest, distance]),
  );

export const unservedTable = ({ unserved = [], assignment }: Breakdown) =>
  assignment
    ? tableOf(
        "Left out",
        ["left out", "cost"],
        unserved.map(({ name, cost }) => [name, cost || null]),
      )
    : tableOf(
        "Unserved",
        ["customer", "product", "unserved", "demand", "cost"],
        unserved.map(({ name, product = null, amount, demand, cost }) => [name, product, amount, demand, cost]),
      );

/** A column of ones says nothing, so it shows only if it is asked for. */
export function chosenTable(
  chosen: readonly Chosen[] = [],
  showsValues = chosen.some(({ value }) => value !== 1),
): Table {
  const rows = chosen.map(({ name, value, level = null, contribution }) => [
    name,
    showsValues ? value : null,
    level,
    contribution,
  ]);
  return tableOf("Chosen", ["chosen", "value", "level", "contribution"], rows);
}

/** Without the rules of logic. */
export function limitsTable(model: Model, { rows }: Breakdown): Table {
  const logic = new Set(logicRulesOf(model).map(({ name }) => name));
  return tableOf(
    "Limits",
    ["limit", "use", "at least", "at most", "slack", "binding"],
    rows
      .filter(({ name }) => !logic.has(name))
      .map(({ name, use, lower, upper, slack, binding }) => [
        name,
        use,
        lower,
        upper,
        slack,
        binding ? "binding" : null,
      ]),
  );
}

export function flowsTable(model: Model, { solution, breakdown }: Result): Table {
  const flows = breakdown?.flows ?? (solution && namedFlows({ model, solution })) ?? [];
  const rows = flows.map(
    ({
      from,
      to,
      product = null,
      amount,
      cost,
      lane,
      distance = null,
      use = null,
      trucks = null,
      charge = null,
      margin = null,
    }) => [
      from,
      to,
      product,
      amount,
      trucks,
      cost === 0 && breakdown && !countsCosts(breakdown) ? null : cost,
      charge,
      margin,
      use,
      distance,
      lane === undefined || model.kind !== "network" ? null : lane + 1,
    ],
  );
  const ends = model.kind === "network" || breakdown?.costs?.legs ? ["from", "to"] : ["site", "customer"];
  const headers = [
    ...ends,
    "product",
    "amount",
    "trucks",
    "cost",
    "of which charges",
    "margin",
    "use",
    "distance",
    "lane",
  ];
  return rows.length > 0
    ? tableOf("Flows", headers, rows)
    : { title: "Flows", headers: [...ends, "amount", "cost"], rows };
}

export function describeChange({ name, from, to }: Change): string {
  if (from + to === 1 && from * to === 0) return `${to === 1 ? "+" : "−"} ${name}`;
  return `${name}: ${formatAmount(from)} → ${formatAmount(to)}`;
}

export function alternativesTable(model: Model, { alternatives = [], solution, objective, status }: Result): Table {
  const best = solution ? { model, solution } : undefined;
  return tableOf(
    status === "optimal" ? "Alternatives" : "Alternatives (not proven)",
    ["rank", "objective", "worse by", "changes from the best plan"],
    alternatives.map((own, k) => [
      k + 2,
      own.objective,
      Math.abs(own.objective - Number(objective)),
      changesBetween(best, { model, solution: own.solution }).map(describeChange),
    ]),
  );
}
