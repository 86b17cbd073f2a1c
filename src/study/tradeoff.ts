import { problemOf } from "../model/formulation/problem.js";
import type { Model } from "../model/kinds/index.js";
import { bitsOf, countVariants } from "../search/count.js";
import type { SolveOptions } from "../solve/options.js";
import type { Result } from "../solve/result.js";

export type Setting = Pick<SolveOptions, "threshold" | "iterations" | "warmStart" | "bound">;

export interface Cell {
  /** What this cell varies. */
  readonly study: "threshold" | "iterations" | "start" | "method";
  readonly setting: Setting;
}

export type MeasuredCell = Cell & Pick<Result, "status" | "objective" | "gap" | "seconds" | "subgraphs" | "variants">;

const THRESHOLDS = [4, 8, 16, 24, 32, 48, 64, 96];

/**
 * The threshold from "bound everywhere" to "never bound"; then the settings of the bound, each with
 * every subgraph bounded, since at a high threshold they would make no difference.
 */
export function cellsFor(model: Model): Cell[] {
  const { box, integer } = problemOf(model);
  const bits = bitsOf(countVariants(box, integer));
  const thresholds = ["auto" as const, 0, ...THRESHOLDS.filter((threshold) => threshold < bits), Infinity];
  return [
    ...thresholds.map((threshold): Cell => ({ study: "threshold", setting: { threshold } })),
    ...[2, 5, 10, 25, 100].map((iterations): Cell => ({ study: "iterations", setting: { threshold: 0, iterations } })),
    { study: "start", setting: { threshold: 0, warmStart: false } },
    { study: "method", setting: { threshold: 0, bound: "lp" } },
    { study: "method", setting: { threshold: 0, bound: "paper" } },
  ];
}

export function measuredCell(
  cell: Cell,
  { status, objective, gap, seconds, subgraphs, variants }: Result,
): MeasuredCell {
  return { ...cell, status, objective, gap, seconds, subgraphs, variants };
}

/** A setting as the command's flags. */
export function flagsOf({ threshold, iterations, warmStart, bound }: Setting): string {
  const flags = [`--threshold ${threshold === Infinity ? "never" : threshold}`];
  if (iterations) flags.push(`--iterations ${iterations}`);
  if (warmStart === false) flags.push("--no-warm-start");
  if (bound) flags.push(`--bound ${bound}`);
  return flags.join(" ");
}

export const isProven = ({ status }: Pick<Result, "status">) => status !== "feasible" && status !== "unknown";

/** The fastest cell that finished, or else the one with the least gap. */
export function bestCell(cells: readonly MeasuredCell[]): MeasuredCell | undefined {
  const gapOf = (cell: MeasuredCell) => (isProven(cell) ? -1 : (cell.gap ?? Number.MAX_VALUE));
  return cells.toSorted((left, right) => gapOf(left) - gapOf(right) || left.seconds - right.seconds)[0];
}
