// The study in words, as CSV, and as a page with plots.

import type { Table } from "../plans/tables.js";
import { formatTableCsv } from "../plans/write-solution.js";
import { header, pageOf, paragraph, section, tableSection } from "../reports/html.js";
import { PRUNE_CAUSES } from "../search/ledger.js";
import { formatCount, formatGap, formatSeconds } from "../text/display.js";
import { BAND, type BreakEven, soundSizes } from "./break-even.js";
import { isProven, type MeasuredCell, type Tradeoff } from "./tradeoff.js";

export const MARGINS_NOTE =
  "Each time is a mean with its margin of error for 95%. The work is counted in operations, and repeats exactly.";

const timeText = (seconds: number, margin: number | null) =>
  `${formatSeconds(seconds)}${margin === null ? "" : ` ± ${Math.ceil((100 * margin) / seconds)}%`}`;

const causesIn = (cells: readonly MeasuredCell[]) =>
  PRUNE_CAUSES.filter((cause) => cells.some(({ variants }) => variants?.pruned[cause]));

export function settingsTable({ cells }: Tradeoff): Table & { rows: string[][] } {
  const causes = causesIn(cells);
  const rows = cells.map(({ variants, subgraphs, ...cell }) => [
    cell.flags,
    isProven(cell) ? cell.status : cell.gap === null ? "stopped" : `gap ${formatGap(cell.gap)}`,
    timeText(cell.seconds, cell.margin),
    ...[Math.round(cell.work), subgraphs.visited, subgraphs.representative].map(formatCount),
    ...[variants?.enumerated, ...causes.map((cause) => variants?.pruned[cause])].map((count) =>
      count === undefined ? "" : formatCount(count),
    ),
  ]);
  return {
    title: "Settings",
    headers: ["setting", "result", "time", "work", "subgraphs", "bounded", "enumerated", ...causes],
    rows,
  };
}

export function sizesTable({ sizes }: BreakEven): Table & { rows: string[][] } {
  const rows = sizes.map((size) => [
    `2^${size.bits} to 2^${size.bits + BAND}`,
    String(size.samples),
    timeText(size.boundSeconds, size.boundMargin),
    formatCount(Math.round(size.boundWork)),
    `${Math.round(100 * size.prunedShare)}%`,
    ...[timeText(size.enumerationSeconds, size.enumerationMargin), formatCount(Math.round(size.enumerationWork))].map(
      (text) => (size.capped ? `> ${text}` : text),
    ),
  ]);
  const headers = ["variants", "samples", "one bound", "its work", "pruned by it", "enumeration", "its work"];
  return { title: "One bound against enumeration", headers, rows };
}

export function settingsVerdict({ winner, tied }: Tradeoff): string {
  if (winner) return `Best setting: ${winner.flags}. It is ahead of all others by more than the margins.`;
  if (tied.length === 0) return "No setting finished within the time limit, so none is named. Give a longer limit.";
  const flags = tied.map((cell) => cell.flags).join(", ");
  return `No single setting is best. These tie within the margins: ${flags}.`;
}

export function breakEvenVerdict({ sizes, range: [least, most] }: BreakEven): string {
  if (soundSizes(sizes).length === 0)
    return "Break-even: it cannot be placed, since the search met too few subgraphs. Try a harder model.";
  if (least === null) return "Break-even: none. Enumerating was cheaper at the largest size that was met.";
  if (most === null)
    return "Break-even: it cannot be placed, since the two tie within the margins at the largest size that was met.";
  return least === most
    ? `Break-even: from 2^${least} variants on, one bound is cheaper than enumerating.`
    : `Break-even: between 2^${least} and 2^${most} variants. The margins do not place it more closely.`;
}

/** A row for each setting, and then one for each size. `table` tells them apart, and each leaves the other's columns empty. */
export function formatStudyCsv({ cells, tied }: Tradeoff, { sizes }: Pick<BreakEven, "sizes"> = { sizes: [] }): string {
  const settings = cells.map((cell) => {
    const { flags, study, status, objective, gap, seconds, margin, work, subgraphs, variants } = cell;
    const counts = Object.entries({ enumerated: variants?.enumerated, ...variants?.pruned, open: variants?.open });
    const ledger = Object.fromEntries(counts.map(([cause, count]) => [cause, count?.toString()]));
    const named = {
      table: "settings",
      setting: flags.replace(/^--/, "").replaceAll(" --", " "),
      varies: study,
      status,
    };
    return {
      ...named,
      objective,
      gap,
      seconds,
      margin,
      tied: Number(tied.includes(cell)),
      work,
      ...subgraphs,
      ...ledger,
    };
  });
  const records: Record<string, string | number | null | undefined>[] = [
    ...settings,
    ...sizes.map((size) => ({ table: "sizes", ...size, capped: Number(size.capped) })),
  ];
  const headers = [...new Set(records.flatMap(Object.keys))];
  return formatTableCsv({
    title: "Study",
    headers,
    rows: records.map((record) => headers.map((key) => record[key] ?? null)),
  });
}

/** One HTML page that stands alone. */
export async function formatStudyReport(study: Tradeoff, breakEven?: BreakEven, title = "study"): Promise<string> {
  const { convergenceChart, depthChart, timeChart } = await import("../reports/charts.js");
  const { cells, depths, convergence, objective } = study;
  const times = cells
    .filter((cell) => cell.study === "threshold")
    .map((cell) => ({ ...cell, label: cell.flags.split(" ")[1] }));
  const causes = [...PRUNE_CAUSES, "enumerated" as const].filter((cause) => depths.some(({ shares }) => shares[cause]));
  const shares = new Map(causes.map((cause) => [cause, depths.map((own) => own.shares[cause] ?? 0)]));
  const longest = Math.max(2, ...convergence.map(({ bounds }) => bounds.length));
  const levels = [...convergence, ...(objective === null ? [] : [{ method: "the best plan", bounds: [objective] }])];
  const curves = new Map(
    levels.map(({ method, bounds }) => [
      method,
      Array.from({ length: longest }, (_, k) => bounds[Math.min(k, bounds.length - 1)]),
    ]),
  );
  const plot = (name: string, text: string, chart: string | false) =>
    section(name, chart && `${paragraph(text)}${chart}`);
  const plots = [
    plot(
      "Time against the threshold",
      "A hollow mark is a solve that was stopped.",
      times.length > 0 && timeChart(times),
    ),
    plot(
      "Variants pruned by depth",
      "Each bar is the share of the variants that reach this depth, under the default settings.",
      shares.size > 0 && depthChart(shares),
    ),
    plot(
      "The bound against iterations",
      "This is the root, with the paper's knapsack (priced) and with its LP relaxation (lp).",
      convergence.length > 0 && convergenceChart(curves),
    ),
  ];
  const sizes = breakEven ? `${tableSection(sizesTable(breakEven))}${paragraph(breakEvenVerdict(breakEven))}` : "";
  const top = header(title, "Bounding against enumeration", settingsVerdict(study), []);
  const tables = `${tableSection(settingsTable(study))}${paragraph(MARGINS_NOTE)}${sizes}`;
  return pageOf(
    title,
    `${top}<main><div class="charts">${plots.join("")}</div><div class="study">${tables}</div></main>`,
  );
}
