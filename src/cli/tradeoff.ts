import { Command } from "commander";
import { type Result, type Solution, solve } from "../index.js";
import { readModel } from "../io/node/read.js";
import { formatCount, formatGap, formatSeconds } from "../io/text/display.js";
import { PRUNE_CAUSES } from "../search/ledger.js";
import { BAND, breakEvenBits, costsBySize, type SizeCosts } from "../study/break-even.js";
import { bestCell, cellsFor, flagsOf, isProven, type MeasuredCell, measuredCell } from "../study/tradeoff.js";
import { amount, type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { formatTable, interruptibly, print, printJson, showLive } from "./terminal.js";

function cellTable(cells: readonly MeasuredCell[]): string {
  const used = PRUNE_CAUSES.filter((cause) => cells.some(({ variants }) => variants?.pruned[cause]));
  const rows = cells.map((cell) => [
    flagsOf(cell.setting),
    isProven(cell) ? cell.status : `gap ${formatGap(cell.gap)}`,
    formatSeconds(cell.seconds),
    formatCount(cell.subgraphs.visited),
    formatCount(cell.subgraphs.representative),
    ...[cell.variants?.enumerated, ...used.map((cause) => cell.variants?.pruned[cause])].map((count) =>
      count === undefined ? "" : formatCount(count),
    ),
  ]);
  return formatTable([["setting", "result", "time", "subgraphs", "bounded", "enumerated", ...used], ...rows], 2);
}

function sizeTable(costs: readonly SizeCosts[]): string {
  const rows = costs.map(({ bits, samples, boundSeconds, prunedShare, enumerationSeconds, capped }) => [
    `2^${bits} to 2^${bits + BAND}`,
    String(samples),
    formatSeconds(boundSeconds),
    `${Math.round(100 * prunedShare)}%`,
    `${capped ? "> " : ""}${formatSeconds(enumerationSeconds)}`,
  ]);
  const bits = breakEvenBits(costs);
  const verdict =
    bits === null
      ? "none; enumerating was cheaper at the largest size met"
      : `from 2^${bits} variants on, one bound is cheaper than enumerating`;
  return `${formatTable([["variants", "samples", "one bound", "pruned by it", "enumeration"], ...rows])}\nBreak-even: ${verdict}`;
}

/** A short solve is repeated, as one timing of it is mostly noise. */
async function fastestRun(solveOnce: () => Promise<Result>): Promise<Result> {
  let fastest = await solveOnce();
  for (let runs = 1; runs < 5 && runs * fastest.seconds < 0.2 && isProven(fastest); runs++) {
    const again = await solveOnce();
    if (again.seconds < fastest.seconds) fastest = again;
  }
  return fastest;
}

async function run(path: string | undefined, flags: InputFlags & { timeLimit: number; json?: boolean }): Promise<void> {
  const model = await readModel(path, readOptionsOf(flags));
  const { timeLimit } = flags;
  await interruptibly(async (signal) => {
    const cells: MeasuredCell[] = [];
    let solution: Solution | null = null;
    // Unmeasured runs first, so that no cell pays for compiling the code.
    for (const threshold of [0, "auto"] as const)
      await solve(model, { threshold, timeLimit: Math.min(timeLimit, 0.5), signal });
    for (const cell of cellsFor(model)) {
      showLive(flagsOf(cell.setting));
      const result = await fastestRun(() => solve(model, { ...cell.setting, timeLimit, signal }));
      if (signal.aborted) break;
      cells.push(measuredCell(cell, result));
      if (bestCell(cells) === cells.at(-1)) solution = result.solution;
    }
    const sizes = signal.aborted ? [] : await costsBySize(model, solution, Math.min(timeLimit, 2) / 2);
    showLive("");
    const best = bestCell(cells);
    const named = ({ setting, ...cell }: MeasuredCell) => ({ flags: flagsOf(setting), ...cell });
    if (flags.json)
      return printJson({
        cells: cells.map(named),
        best: best ? named(best) : null,
        sizes,
        breakEvenBits: breakEvenBits(sizes),
      });
    if (!best) return;
    print(
      [
        cellTable(cells),
        ...(sizes.length > 0 ? [sizeTable(sizes)] : []),
        `Best setting: ${flagsOf(best.setting)}`,
      ].join("\n\n"),
    );
  });
}

export const tradeoffCommand = withInputFlags(
  new Command("tradeoff")
    .description("time bounding against enumeration on one thread, and name the best setting")
    .argument(...MODEL_ARGUMENT)
    .option("--time-limit <seconds>", "for each cell of the table", amount, 3)
    .option("--json", "print the study as JSON"),
).action(run);
