import { withoutNoise } from "../model/vectors.js";
import type { Compared } from "../solve/compare.js";
import type { Result } from "../solve/result.js";
import type { SweepStep } from "../solve/sweep.js";
import { costParts, describeChange, type Table, tableOf } from "./tables.js";

const stateOf = ({ status, gap }: Result) =>
  status === "feasible" && gap !== null ? `within ${Number((100 * gap).toPrecision(2))}%` : status;

export function sweepTable(label: string, steps: readonly SweepStep[]): Table {
  let last: number | null = null;
  const rows = steps.map(({ value, changes, result }) => {
    const { objective, reason } = result;
    const difference = objective === null || last === null ? null : objective - last;
    last = objective ?? last;
    return [value, stateOf(result), objective, difference, reason ?? changes.map(describeChange)];
  });
  return { title: "Steps", headers: [label, "status", "objective", "difference", "changes"], rows };
}

const aimOf = ({ breakdown }: Result) => breakdown?.service?.objective ?? "cost";

/** By how much each is better than the first scenario; null where either has no plan, or they count different things. */
export const gainsOf = (rows: readonly Compared[]) =>
  rows.map(({ result }, k) => {
    const [{ result: first }] = rows;
    if (
      k === 0 ||
      result.objective === null ||
      first.objective === null ||
      aimOf(result) !== aimOf(first) ||
      result.sense !== first.sense
    )
      return null;
    return Number(((result.sense === "max" ? 1 : -1) * (result.objective - first.objective)).toPrecision(10)) + 0;
  });

export function comparisonTable(rows: readonly Compared[]): Table {
  const gains = gainsOf(rows);
  const parts = rows.map(({ result: { breakdown } }) => new Map(breakdown ? costParts(breakdown) : []));
  const costs = ["fixed", "handling", "transport", "unmet demand"];
  const demandDiffers = new Set(rows.flatMap(({ result }) => result.breakdown?.demand ?? [])).size > 1;
  const base = rows.find(({ result }) => result.solution);
  const cells = rows.map((row, k) => {
    const { objective, reason, breakdown } = row.result;
    const { sites, chosen, distances, service } = breakdown ?? {};
    return [
      row.name,
      stateOf(row.result),
      objective,
      gains[k],
      demandDiffers ? (breakdown?.demand ?? null) : null,
      ...costs.map((part) => parts[k].get(part) ?? null),
      (sites ?? chosen)?.length ?? null,
      service?.within === undefined
        ? null
        : Math.floor(withoutNoise((1000 * service.reached) / (service.demand || 1))) / 10,
      distances?.average ?? null,
      distances?.longest ?? null,
      reason ?? (row === base ? [] : row.changes.map(describeChange)),
    ];
  });
  const [isMax, hasSites] = [rows[0]?.result.sense === "max", base?.result.breakdown?.sites];
  const headers = [
    "scenario",
    "status",
    "objective",
    isMax ? "gain" : rows.length > 0 && aimOf(rows[0].result) !== "cost" ? "lower by" : "saving",
    "demand",
    ...costs.map((part) => (part === "unmet demand" ? "unmet cost" : part)),
    hasSites ? "sites" : "chosen",
    "% reached",
    "average distance",
    "longest",
    `changes from ${base?.name ?? "the first"}`,
  ];
  return tableOf("Scenarios", headers, cells);
}

/** A row for each site or project that any scenario has, and a column for each scenario. */
export function choicesTable(rows: readonly Compared[]): Table {
  const amounts = rows.map(
    ({ result: { breakdown } }) =>
      new Map(
        breakdown?.sites?.map(({ name, load }) => [name, load]) ??
          breakdown?.chosen?.map(({ name, contribution }) => [name, contribution]),
      ),
  );
  const names = [...new Set(amounts.flatMap((own) => [...own.keys()]))];
  const hasSites = rows.some(({ result }) => result.breakdown?.sites);
  return {
    title: hasSites ? "Load of each open site" : "What each choice contributes",
    headers: [hasSites ? "site" : "chosen", ...rows.map(({ name }) => name)],
    rows: names.map((name) => [name, ...amounts.map((own) => own.get(name) ?? null)]),
  };
}
