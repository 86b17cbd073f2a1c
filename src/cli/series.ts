// What the commands that solve several times have in common.

import type { Command } from "commander";
import type { Engine } from "../solve/options.js";
import type { SeriesOptions } from "../solve/series.js";
import { allCores, amount, count, engineOption } from "./arguments.js";
import { progressLine } from "./summary.js";
import { interruptibly, showLive, warnOnce } from "./terminal.js";

export interface SeriesFlags {
  readonly timeLimit?: number;
  readonly gap?: number;
  readonly threads?: number;
  readonly engine?: Engine;
  readonly json?: boolean;
  readonly report?: string;
}

/** For a command that solves several times: once for each `unit`. */
export const withSeriesFlags = (command: Command, unit: string) =>
  command
    .option("--time-limit <seconds>", `for each ${unit}`, amount)
    .option("--gap <g>", `stop each ${unit} at this relative gap`, amount)
    .option("--threads <n>", `default: all cores, once a ${unit} proves long`, count)
    .addOption(engineOption())
    .option("--json", `print the ${unit}s as JSON`)
    .option("--report <file>", "write an HTML report");

/** Runs `action` with the options for its solves. The live line calls each by its place in `names`. */
export function inSeries(
  { timeLimit, gap, engine, threads = allCores() }: SeriesFlags,
  names: () => readonly string[],
  action: (options: SeriesOptions & { onStep(): void }) => Promise<void>,
): Promise<void> {
  let done = 0;
  return interruptibly((signal) =>
    action({
      ...{ timeLimit, gap, engine, threads, signal },
      onNote: warnOnce(),
      onProgress: (progress) =>
        showLive(`${names()[done]} (${done + 1} of ${names().length})  ${progressLine(progress)}`),
      onStep: () => done++,
    }),
  );
}
