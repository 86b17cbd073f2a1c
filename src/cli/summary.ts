import {
  FATE_LABELS,
  fatesOf,
  formatCount,
  formatGap,
  formatNumber,
  formatSeconds,
  formatShare,
} from "../io/magnitude.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import { listSome } from "../model/naming.js";
import type { Solution } from "../model/solution.js";
import type { Limit, Progress, Result, Variants } from "../solve/result.js";
import { formatTable } from "./terminal.js";

const MOST_NAMES = 60;

const LIMITS: Record<Limit, string> = {
  time: "stopped at the time limit",
  gap: "stopped at the gap asked for",
  subgraphs: "stopped at the subgraph limit",
  memory: "stopped at the memory limit",
  interrupt: "interrupted",
  numerics: "some variants could not be decided in floating point",
};

export function progressLine({ objective, bound, gap, subgraphs, seconds }: Progress): string {
  const brief = (value: number | null) => formatNumber(value && Number(value.toPrecision(8)));
  return `best ${brief(objective)}  bound ${brief(bound)}  gap ${formatGap(gap)}  ${formatCount(subgraphs.visited)} subgraphs  ${seconds.toFixed(1)} s`;
}

function solutionLine(model: Model, { values, levels, flows }: Solution): [string, string] {
  const names = kindOf(model).variableNames(model);
  const describe = (value: number, j: number) => {
    if (levels && levels[j] !== 1) return `${names[j]} at level ${formatNumber(Number(levels[j].toPrecision(6)))}`;
    return value === 1 && model.kind !== "linear" ? names[j] : `${names[j]} = ${formatNumber(value)}`;
  };
  const chosen = values.flatMap((value, j) => (value === 0 ? [] : describe(value, j)));
  return [
    flows ? "Open sites" : "Not zero",
    `${chosen.length} of ${values.length}${chosen.length > 0 ? ": " : ""}${listSome(chosen, MOST_NAMES)}`,
  ];
}

function variantLines(variants: Variants | null): [string, string][] {
  if (!variants) return [["Variants", "not counted: an integer variable has no finite range"]];
  const rows = fatesOf(variants).map(([fate, count]) => [
    FATE_LABELS[fate],
    formatCount(count),
    formatShare(count, variants.total),
  ]);
  const lines = rows.length > 0 ? formatTable(rows).split("\n") : [];
  return [["Variants", formatCount(variants.total)], ...lines.map((line): [string, string] => ["", `  ${line}`])];
}

export function summaryOf(model: Model, result: Result): string {
  const { status, limit, reason, solution, subgraphs } = result;
  const lines: [string, string][] = [
    ["Model", result.recognised ? `${result.kind}, recognised in the linear model` : result.kind],
    ["Status", `${status}${limit ? ` (${LIMITS[limit]})` : ""}${reason ? `: ${reason}` : ""}`],
  ];
  if (solution) lines.push([solution.flows ? "Cost" : "Objective", formatNumber(result.objective)]);
  if (limit) lines.push(["Bound", `${formatNumber(result.bound)} (gap ${formatGap(result.gap)})`]);
  if (solution) lines.push(solutionLine(model, solution));
  lines.push(...variantLines(result.variants));
  lines.push([
    "Subgraphs",
    `${formatCount(subgraphs.visited)} visited, ${formatCount(subgraphs.representative)} of them bounded`,
  ]);
  lines.push(["Time", formatSeconds(result.seconds)]);
  return lines.map(([label, text]) => label.padEnd(12) + text).join("\n");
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
