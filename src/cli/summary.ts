import type { Model } from "../model/kinds/index.js";
import { listSome } from "../model/naming.js";
import { planTables } from "../plans/plan-tables.js";
import {
  alternativesNote,
  credit,
  distanceNote,
  explanationNote,
  headline,
  LEDGER_NOTE,
  LIMITS,
  verdict,
  warningsOf,
} from "../plans/sentences.js";
import { type Cell, formatsOf, isNumeric, type Table } from "../plans/tables.js";
import type { Progress, Result, Variants } from "../solve/result.js";
import {
  CAUSE_LABELS,
  causesOf,
  formatCount,
  formatDigits,
  formatGap,
  formatNumber,
  formatSeconds,
  formatShare,
} from "../text/display.js";
import { formatTable } from "./terminal.js";

const MOST_ROWS = 20;
/** A list of names in a cell is cut after about this many characters. */
const LIST_WIDTH = 44;

export function progressLine({ objective, bound, gap, subgraphs, seconds }: Progress): string {
  const brief = (value: number | null) => formatNumber(value && Number(value.toPrecision(8)));
  return `best ${brief(objective)}  bound ${brief(bound)}  gap ${formatGap(gap)}  ${formatCount(subgraphs.visited)} subgraphs  ${seconds.toFixed(1)} s`;
}

function cellText(cell: Cell, width: number, format: (value: number) => string): string {
  if (cell === null || typeof cell === "string") return cell ?? "";
  if (typeof cell === "number") return format(cell);
  let [shown, length] = [0, 0];
  while (shown < cell.length && (shown === 0 || length + cell[shown].length <= width))
    length += cell[shown++].length + 2;
  return listSome(cell, shown);
}

export function tableText(table: Table, mostRows = MOST_ROWS): string {
  const { headers, rows } = table;
  const width = headers.length > 5 ? LIST_WIDTH : 2 * LIST_WIDTH;
  const formats = formatsOf({ ...table, rows: rows.slice(0, mostRows) });
  const shown = rows.slice(0, mostRows).map((row) => row.map((cell, k) => cellText(cell, width, formats[k])));
  const text = formatTable([headers, ...shown], (column) => !isNumeric(table, column));
  return rows.length > mostRows
    ? `${text}\nand ${formatCount(rows.length - mostRows)} more; --report and --output list them all`
    : text;
}

function variantLines(variants: Variants | null): [string, string][] {
  if (!variants) return [["Variants", "not counted: an integer variable has no finite range"]];
  const rows = causesOf(variants).map(([cause, count]) => [
    CAUSE_LABELS[cause],
    formatCount(count),
    formatShare(count, variants.total),
  ]);
  const lines = rows.length > 0 ? formatTable(rows).split("\n") : [];
  return [
    ["Variants", formatCount(variants.total)],

    ...lines.map((line): [string, string] => ["", `  ${line}`]),
  ];
}

function searchText(result: Result): string {
  const { status, limit, solution, subgraphs } = result;
  const lines: [string, string][] = [
    ["Model", result.recognised ? `${result.kind}, recognised in the linear model` : result.kind],
    ["Status", `${status}${limit ? ` (${LIMITS[limit]})` : ""}`],
  ];
  if (solution)
    lines.push([
      (solution.flows ?? solution.shipments) &&
      (result.breakdown?.service?.objective ?? "cost") === "cost" &&
      result.sense === "min"
        ? "Cost"
        : "Objective",
      formatDigits(result.objective),
    ]);
  if (limit) lines.push(["Bound", `${formatDigits(result.bound)} (gap ${formatGap(result.gap)})`]);
  lines.push(...variantLines(result.variants));
  lines.push([
    "Subgraphs",
    `${formatCount(subgraphs.visited)} visited, ${formatCount(subgraphs.representative)} of them bounded`,
  ]);
  if (result.highs) lines.push(["HiGHS", `called; nodes of its own search: ${formatCount(result.highs.nodes)}`]);
  lines.push(["Credit", credit(result)]);
  lines.push(["Time", formatSeconds(result.seconds)]);
  const note = result.variants ? [LEDGER_NOTE.replace(" The w-bound", "\nThe w-bound")] : [];
  return [...note, ...lines.map(([label, text]) => label.padEnd(12) + text)].join("\n");
}

/** The plan first, and then how the search went. */
export function summaryOf(model: Model, result: Result): string {
  const tables = planTables(model, result).map((table) =>
    tableText(table, table.headers[0] === "rank" ? Infinity : MOST_ROWS),
  );
  return [
    [...warningsOf(result), `${headline(result)} ${verdict(result)}`, ...[distanceNote(result) ?? []].flat()].join(
      "\n",
    ),
    ...tables,
    alternativesNote(result),
    explanationNote(result),
    searchText(result),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function resultsTable(results: readonly Result[]): string {
  const rows = results.map(({ status, objective, bound, gap, subgraphs, seconds }, k) => [
    String(k + 1),
    status,
    formatNumber(objective),
    formatNumber(bound),
    formatGap(gap),
    formatCount(subgraphs.visited),
    formatSeconds(seconds),
  ]);
  return formatTable([["index", "status", "objective", "bound", "gap", "subgraphs", "time"], ...rows], 2);
}
