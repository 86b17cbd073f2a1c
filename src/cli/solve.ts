import { Command, InvalidArgumentError, Option } from "commander";
import { type Model, type Result, type SolveOptions, solve } from "../index.js";
import { readModel, readModels, readSolution } from "../io/node/read.js";
import { InputError } from "../model/errors.js";
import { vouchedFor } from "../model/kinds/index.js";
import { givenIn } from "../options/option-table.js";
import { DEFAULTS } from "../solve/options.js";
import {
  allCores,
  amount,
  boundOption,
  count,
  engineOption,
  type InputFlags,
  MODEL_ARGUMENT,
  readOptionsOf,
  withInputFlags,
} from "./arguments.js";
import { examples } from "./help.js";
import { checkSolutionFormat, checkTargets, writeReport, writeSolution } from "./outputs.js";
import { progressLine, resultsTable, summaryOf } from "./summary.js";
import { EXIT, interruptibly, print, printJson, reportLoss, showLive, warn } from "./terminal.js";

type SearchFlags = Pick<
  SolveOptions,
  | "timeLimit"
  | "gap"
  | "cutoff"
  | "subgraphLimit"
  | "threads"
  | "engine"
  | "bound"
  | "threshold"
  | "iterations"
  | "warmStart"
  | "memory"
  | "alternatives"
  | "explain"
>;

interface Flags extends InputFlags, SearchFlags {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly start?: string;
  readonly output?: string[];
  readonly report?: string;
  readonly checkpoint?: string;
  readonly resume?: string;
  readonly cluster?: string;
}

/** Seconds before the live line appears. */
const QUIET = 0.3;

function threshold(text: string): number | "auto" {
  if (text === "auto") return text;
  if (/^(never|inf(inity)?)$/i.test(text)) return Infinity;
  if (/^\d/.test(text)) return amount(text);
  throw new InvalidArgumentError("Expected a number of bits, auto or never.");
}

function objectiveValue(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected a number.");
}

async function solveOne(model: Model, flags: Flags, more: SolveOptions): Promise<Result> {
  const {
    timeLimit,
    gap,
    subgraphLimit,
    bound,
    threshold,
    iterations,
    warmStart,
    memory,
    checkpoint,
    resume,
    cluster,
  } = flags;
  const options: SolveOptions = {
    ...{ timeLimit, gap, subgraphLimit, bound, threshold, iterations, warmStart, memory, checkpoint, resume },
    alternatives: flags.alternatives,
    explain: flags.explain,
    cutoff: flags.cutoff,
    engine: flags.engine,
    threads: flags.threads ?? allCores(),
    onProgress: (progress) => progress.seconds > QUIET && showLive(progressLine(progress)),
    onNote: warn,
    ...more,
  };
  try {
    if (cluster === undefined) return await solve(model, options);
    const { solveOnCluster } = await import("../cluster/index.js");
    return await solveOnCluster(model, cluster, options);
  } finally {
    showLive("");
  }
}

async function solveAll(path: string | undefined, flags: Flags): Promise<void> {
  const models = await readModels(path, readOptionsOf(flags));
  await interruptibly(async (signal) => {
    const results: Result[] = [];
    for (const model of models) if (!signal.aborted) results.push(await solveOne(model, flags, { signal }));
    if (flags.json) printJson(results.map((result, k) => ({ index: k + 1, ...result })));
    else print(resultsTable(results));
  });
}

async function readStart(file: string, model: Model, flags: Flags) {
  return (await readSolution(file, model, readOptionsOf(flags))).solution;
}

/** One file that cannot be written must not cost the others. */
function survive(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  reportLoss(error);
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  if (flags.all) return solveAll(path, flags);
  const { output = [], report } = flags;
  output.forEach(checkSolutionFormat);
  const model = await readModel(path, readOptionsOf(flags));
  const start = flags.start === undefined ? undefined : await readStart(flags.start, model, flags);
  await checkTargets([...output, report], flags.checkpoint);
  // It is as its reader has made it, and only this command holds it.
  if (/\.(mps|lp)(\.gz)?$/i.test(path ?? "") && givenIn(readOptionsOf(flags)).length === 0) vouchedFor(model);
  await interruptibly(async (signal) => {
    const { trace, ...result } = await solveOne(model, flags, { signal, start, trace: report !== undefined }).catch(
      (error) => {
        throw error instanceof InputError
          ? new InputError(error.message.replace(/^start:/, () => `${flags.start}:`))
          : error;
      },
    );
    // The result is printed first, so that a file that cannot be written does not lose it.
    if (flags.json) printJson(result);
    else print(summaryOf(model, result));
    if (result.checkpointError) process.exitCode = EXIT.badInput;
    for (const file of output) await writeSolution(file, model, result).catch(survive);
    if (report) await writeReport(report, model, { ...result, trace }, path).catch(survive);
  });
}

export const solveCommand = withInputFlags(
  new Command("solve")
    .description("solve a model to proven optimality")
    .addHelpText("before", examples("solve"))
    .argument(...MODEL_ARGUMENT)
    .optionsGroup("The answer:")
    .option("--alternatives <k>", "also find the k next best choices", count)
    .option("--explain", "for each site or project, find the best plan with that decision reversed")
    .option("--cutoff <objective>", "look only for plans that are better than this", objectiveValue)
    .option("--json", "print the result as JSON")
    .addOption(
      new Option("--all", "solve every problem of the file").conflicts([
        "index",
        "start",
        "output",
        "report",
        "checkpoint",
        "resume",
      ]),
    )
    .option(
      "-o, --output <file>",
      "write the solution as .xlsx, .csv, .json or .sol; may be repeated",
      (file, files: string[] = []) => [...files, file],
    )
    .option("--report <file>", "write an HTML report")
    .optionsGroup("Long solves:")
    .option("--time-limit <seconds>", "stop after this long", amount)
    .option("--gap <g>", "stop at this relative gap, such as 0.01", amount)
    .option("--subgraph-limit <n>", "stop after this many subgraphs", count)
    .option("--threads <n>", "default: all cores, once the solve proves long", count)
    .option("--start <file>", "begin with this solution")
    .option("--checkpoint <file>", "save the search at intervals and at every stop")
    .option("--resume <file>", "go on from a checkpoint")
    .option("--cluster <url>", "share the work with the workers of this Redis")
    .optionsGroup("The method:")
    .addOption(engineOption())
    .addOption(boundOption())
    .option("--threshold <bits>", "bound subgraphs of 2^bits variants or more; or never; default: auto", threshold)
    .option("--iterations <n>", "the cap on level iterations for a subgraph; default: about 30", count)
    .option("--no-warm-start", "do not start from the parent's multipliers")
    .option("--memory <megabytes>", "go depth first once the open subgraphs take this much", amount, DEFAULTS.memory),
).action(run);
