import { Command, Option } from "commander";
import { writeAtomically } from "../io/node/files.js";
import { readModel } from "../io/node/read.js";
import { TIME_LIMIT } from "../study/options.js";
import type { MeasuredCell } from "../study/tradeoff.js";
import { amount, type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { checkTargets, titleOf } from "./outputs.js";
import { formatTable, interruptibly, print, printData, printJson, showLive } from "./terminal.js";

interface Flags extends InputFlags {
  readonly timeLimit: number;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly report?: string;
}

const leastGap = (cells: readonly MeasuredCell[]) =>
  cells.toSorted((left, right) => (left.gap ?? Number.MAX_VALUE) - (right.gap ?? Number.MAX_VALUE))[0];

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const model = await readModel(path, readOptionsOf(flags));
  await checkTargets([flags.report]);
  const [{ tradeoff, breakEven }, words] = [
    await import("../study/index.js"),
    await import("../study/presentation.js"),
  ];
  await interruptibly(async (signal) => {
    const options = { timeLimit: flags.timeLimit, signal, onStep: showLive };
    const study = await tradeoff(model, options);
    const even = await breakEven(model, { ...options, start: study.solution ?? undefined });
    showLive("");
    const { cells, winner, tied, depths, convergence } = study;
    const [settings, sizes] = [words.settingsTable(study), words.sizesTable(even)];
    if (flags.json)
      printJson({
        cells,
        best: tied[0] ?? leastGap(cells) ?? null,
        winner: winner?.flags ?? null,
        tied: tied.map((cell) => cell.flags),
        ...{ sizes: even.sizes, breakEvenBits: even.bits, breakEvenRange: even.range, depths, convergence },
      });
    else if (flags.csv) printData(words.formatStudyCsv(study, even));
    else if (cells.length > 0)
      print(
        [
          formatTable([[...settings.headers], ...settings.rows], 2),
          ...(sizes.rows.length > 0 ? [formatTable([[...sizes.headers], ...sizes.rows])] : []),
          words.MARGINS_NOTE,
          `${words.breakEvenVerdict(even)}\n${words.settingsVerdict(study)}`,
        ].join("\n\n"),
      );
    if (flags.report) await writeAtomically(flags.report, await words.formatStudyReport(study, even, titleOf(path)));
  });
}

export const tradeoffCommand = withInputFlags(
  new Command("tradeoff")
    .description("time bounding against enumeration on one thread, and name the best setting or those that tie")
    .argument(...MODEL_ARGUMENT)
    .option("--time-limit <seconds>", "for each solve", amount, TIME_LIMIT)
    .option("--json", "print the study as JSON")
    .addOption(new Option("--csv", "print the study as CSV").conflicts("json"))
    .option("--report <file>", "write an HTML report with plots"),
).action(run);
