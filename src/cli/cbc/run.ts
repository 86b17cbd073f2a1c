// `dmethod-cbc`: what PuLP and Pyomo ask of CBC.

import { type Progress, type Result, type SolveOptions, solve } from "../../index.js";
import { writeAtomically } from "../../io/node/files.js";
import { readBytes } from "../../io/node/input.js";
import { readModel } from "../../io/node/read.js";
import { verdict } from "../../io/plan/sentences.js";
import { decodeFile } from "../../io/text/decode.js";
import { InputError } from "../../model/errors.js";
import { recognise } from "../../model/formulation/problem.js";
import { kindOf } from "../../model/kinds/index.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { allCores } from "../arguments.js";
import { checkTargets } from "../outputs.js";
import { progressLine } from "../summary.js";
import { interruptibly, print } from "../terminal.js";
import { type Job, jobOf } from "./arguments.js";
import { closingLines, sizeLine, solutionFile } from "./output.js";

/** Pyomo takes the first number for CBC's version, and decides by it on warm starts and on the objective's sign. */
const GREETING = "dmethod-cbc, with the command line of CBC 2.10.8";
const USAGE = `Usage: dmethod-cbc MODEL [max] [sec S] [ratio G] [allow A] [threads N] [mips FILE] solve [solution FILE]
From PuLP:  problem.solve(pulp.COIN_CMD(path="dmethod-cbc"))
From Pyomo: SolverFactory("cbc", executable="dmethod-cbc").solve(model)`;
/** Seconds between lines of progress. */
const PACE = 3;

const note = (text: string) => print(`Note: ${text}`);

async function modelOf({ model: file, sense, isRelaxed }: Job): Promise<LinearModel> {
  const model = await readModel(file, { onNote: note });
  if (model.kind !== "linear")
    throw new InputError(`${file}: expected a model in MPS or LP; use dmethod solve for this one`);
  return { ...model, sense: sense ?? model.sense, ...(isRelaxed && { integer: undefined }) };
}

/** Lines of a number, a name and a value. What is not listed is 0. */
async function startIn(file: string, model: LinearModel): Promise<number[]> {
  const columnOf = new Map(
    kindOf(model)
      .variableNames(model)
      .map((name, j) => [name, j]),
  );
  const values = model.objective.map(() => 0);
  for (const [, name, value] of decodeFile(file, await readBytes(file), {}).matchAll(
    /^[ \t*]*\d+[ \t]+(\S+)[ \t]+(\S+)/gm,
  )) {
    const j = columnOf.get(name);
    if (j !== undefined) values[j] = value === "True" ? 1 : Number(value) || 0;
  }
  return values;
}

const kindLine = (kind: string) =>
  kind === "linear"
    ? "No kind was recognised, so this is solved as a general model. HiGHS may then be faster."
    : `Recognised as ${kind}.`;

async function search(model: LinearModel, job: Job, interrupt: AbortSignal): Promise<Result> {
  const { timeLimit, gap, absoluteGap = 0, subgraphLimit, threads = allCores() } = job;
  const controller = new AbortController();
  interrupt.addEventListener("abort", () => controller.abort());
  const isClose = ({ objective, bound }: Progress) =>
    absoluteGap > 0 && objective !== null && bound !== null && Math.abs(objective - bound) <= absoluteGap;
  let lines = 0;
  const onProgress = (progress: Progress) => {
    if (isClose(progress)) controller.abort();
    if (progress.seconds < PACE * (lines + 1)) return;
    // A long solve says early what it is.
    if (lines === 0) print(kindLine(recognise(model).found?.model.kind ?? "linear"));
    lines = Math.floor(progress.seconds / PACE);
    print(progressLine(progress));
  };
  const notes = new Set<string>();
  const options: SolveOptions = {
    timeLimit,
    gap,
    subgraphLimit,
    threads,
    onProgress,
    onNote: (text) => notes.size < notes.add(text).size && note(text),
    signal: controller.signal,
  };
  const start = job.start === undefined ? undefined : await startIn(job.start, model);
  if (start) print("Starting from the warm start.");
  const result = await solve(model, { ...options, start }).catch((error) => {
    if (!(error instanceof InputError && error.message.startsWith("start:"))) throw error;
    note(`the warm start is not used: ${error.message.slice("start: ".length)}`);
    return solve(model, options);
  });
  if (lines === 0) print(kindLine(result.kind));
  return result.limit === "interrupt" && isClose(result) ? { ...result, limit: "gap" } : result;
}

export async function runAsCbc(words: readonly string[]): Promise<void> {
  print(GREETING);
  if (words.length === 0 || /^(--?h(elp)?|\?|--version)$/.test(words[0])) return print(USAGE);
  const job = jobOf(words);
  if (job.model === undefined) {
    if (job.isRelaxed === undefined && job.solution === undefined) return;
    throw new InputError("name a model, in MPS or LP");
  }
  if (job.ignored.length > 0) note(`these only tune CBC, and are ignored: ${job.ignored.join("; ")}`);
  await checkTargets([job.solution], job.model);
  const model = await modelOf(job);
  print(sizeLine(model));
  await interruptibly(async (signal) => {
    const result = await search(model, job, signal);
    print([verdict(result), ...closingLines(result)].join("\n"));
    if (job.solution === undefined) return;
    if (result.solution) note("there are no dual values or reduced costs; the solution has nan for them");
    await writeAtomically(job.solution, solutionFile(model, result, job.listing));
  });
  // The status is in the file, which the tools read only after a clean exit.
  if (job.solution !== undefined) process.exitCode = 0;
}
