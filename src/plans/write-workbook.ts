import type { Model } from "../model/kinds/index.js";
import { type SiteModel, siteNames } from "../model/kinds/site-model.js";
import { type Breakdown, chosenIn } from "../model/solutions/breakdown.js";
import { sitePlanOf } from "../model/solutions/site-plan.js";
import type { Solution } from "../model/solutions/solution.js";
import type { Compared } from "../solve/compare.js";
import type { Result } from "../solve/result.js";
import { explanationTable, logicTable, projectTables } from "./decisions.js";
import { alternativesNote, assumptionsTable, explanationNote, headline, sharedWarnings, verdict } from "./sentences.js";
import { choicesTable, comparisonTable } from "./series-tables.js";
import {
  alternativesTable,
  type Cell,
  chosenTable,
  costsTable,
  flowsTable,
  limitsTable,
  sitesTable,
  type Table,
  tableOf,
  unreachedTable,
  unservedTable,
} from "./tables.js";

/** XML cannot hold most control characters. */
export const storable = (text: string) => text.replace(/[^\P{Cc}\n\t]|[\ufffd-\uffff]|\p{Cs}/gu, "?");

function storableCell(cell: Cell): Cell {
  return typeof cell === "string"
    ? storable(cell)
    : cell === null || typeof cell === "number"
      ? cell
      : cell.map(storable);
}

function summaryTable(result: Result, breakdown: Breakdown): Table {
  const { status, objective, bound, gap } = result;
  const costs = costsTable(breakdown).rows.map(([name, amount]) => [
    String(name).replace(/^(?!margin|profit)[^,]*/, "$& cost"),
    amount,
  ]);
  const notes = Object.entries({ alternatives: alternativesNote(result), explanation: explanationNote(result) });
  const rows = [
    ...(result.warnings ?? []).map((text) => ["warning", text]),
    ["plan", headline(result)],
    ["proof", verdict(result)],
    ...Object.entries({ status, objective, bound, gap }),
    ...costs,
    ...(breakdown.distances
      ? [
          ["average distance", breakdown.distances.average],
          ["longest distance", breakdown.distances.longest],
        ]
      : []),
  ];
  return tableOf(
    "Summary",
    ["item", "value"],
    [...rows, ...notes.flatMap(([item, note]) => (note ? [[item, note]] : []))],
  );
}

/** Closed sites too, so that a planner can try another choice with `--start`. */
function siteChoices(model: SiteModel, breakdown: Breakdown): Table {
  const sites = breakdown.sites ?? [];
  // The number of units stands under "open".
  const { headers, rows } = sitesTable({ ...breakdown, sites: sites.map(({ units: _, ...site }) => site) });
  const open = new Set(sites.map(({ site }) => site));
  const closed = siteNames(model).filter((_, site) => !open.has(site));
  return {
    title: "Choices",
    headers: ["site", "open", ...headers.slice(1)],
    rows: [
      ...rows.map(([name, ...rest], k) => [name, sites[k].units ?? 1, ...rest]),
      ...closed.map((name) => [name, 0, ...headers.slice(1).map(() => null)]),
    ],
  };
}

/** The plan as an .xlsx file, which `readSolution` reads back. */
export async function formatWorkbook(
  model: Model,
  result: Result,
  solution: Solution,
  breakdown: Breakdown,
): Promise<Uint8Array> {
  const plan = sitePlanOf({ model, solution });
  const choices = plan
    ? [siteChoices(plan.model, breakdown), flowsTable(model, result)]
    : [{ ...chosenTable(chosenIn({ model, solution }), true), title: "Choices" }];
  const others = [
    ...(plan ? [] : [sitesTable(breakdown), flowsTable(model, result)]),
    ...(projectTables(model, solution) ?? []),
    unservedTable(breakdown),
    unreachedTable(breakdown),
    limitsTable(model, breakdown),
    logicTable(model, solution),
    alternativesTable(model, result),
    explanationTable(result),
    assumptionsTable(model),
  ];
  const tables = [summaryTable(result, breakdown), ...choices, ...others.filter(({ rows }) => rows.length > 0)];
  return storableWorkbook(tables);
}

export function formatComparisonWorkbook(rows: readonly Compared[]): Promise<Uint8Array> {
  const warnings = sharedWarnings(rows).map((text) => [text]);
  return storableWorkbook([
    comparisonTable(rows),
    choicesTable(rows),
    ...(warnings.length > 0 ? [tableOf("Warnings", ["warning"], warnings)] : []),
  ]);
}

/** `isData`: the numbers are shown with all their digits. */
export async function storableWorkbook(tables: readonly Table[], isData = false): Promise<Uint8Array> {
  const { workbookOf } = await import("./excel.js");
  return workbookOf(
    tables.map((table) => ({
      ...table,
      headers: table.headers.map(storable),
      rows: table.rows.map((row) => row.map(storableCell)),
    })),
    isData,
  );
}
