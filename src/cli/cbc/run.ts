// `dmethod-cbc`: what PuLP and Pyomo ask of CBC.

import { FORBIDDEN } from "../../formats/linear-builder.js";
import { type Progress, type Result, type SolveOptions, solve } from "../../index.js";
import { writeAtomically } from "../../io/node/files.js";
import { readBytes } from "../../io/node/input.js";
import { readModel } from "../../io/node/read.js";
import { InputError } from "../../model/errors.js";
import { kindOf } from "../../model/kinds/index.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { recogniseKind } from "../../model/recognition/pipeline.js";
import { verdict } from "../../plans/sentences.js";
import { turnEventLoop } from "../../search/scheduler.js";
import { decodeFile } from "../../text/decode.js";
import { allCores } from "../arguments.js";
import { checkTargets } from "../outputs.js";
import { progressLine } from "../summary.js";
import { interruptibly, print } from "../terminal.js";
import { isScreen, type Job, jobOf } from "./arguments.js";
import { dualsOf } from "./duals.js";
import { basisFile, closingLines, sizeLine, solutionFile } from "./output.js";

/** Pyomo takes the first number for CBC's version, and decides by it on warm starts and on the objective's sign. */
const GREETING = "dmethod-cbc, with the command line of CBC 2.10.8";
const USAGE = `Usage: dmethod-cbc MODEL [max] [sec S] [ratio G] [allow A] [threads N] [engine auto|dmethod|highs] [mips FILE] solve [solution FILE]
From PuLP:  problem.solve(pulp.COIN_CMD(path="dmethod-cbc"))
From Pyomo: SolverFactory("cbc", executable="dmethod-cbc").solve(model)`;
/** Seconds between lines of progress. */
const PACE = 3;
/** Seconds past the time limit that the dual values may take. */
const GRACE = 0.4;

const note = (text: string) => print(`Note: ${text}`);

async function modelOf({ model: file, sense, isRelaxed }: Job): Promise<LinearModel> {
  const notes: string[] = [];
  const model = await readModel(file, { onNote: (text) => notes.push(text) && note(text) });
  if (model.kind !== "linear")
    throw new InputError(`${file}: expected a model in MPS or LP; use dmethod solve for this one`);
  if (sense !== undefined && sense !== model.sense && notes.some((text) => text.includes(FORBIDDEN)))
    throw new InputError(
      `${file}: it has a coefficient of 1e20 or more in its objective, which is too large for "${sense}"`,
    );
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
  kind === "linear" ? "No kind was recognised, so this is solved as a general model." : `Recognised as ${kind}.`;

/** Callers count from the start of the process, and Pyomo kills a solver one second past its limit. */
const secondsLeft = ({ timeLimit = Infinity }: Job) => Math.max(0, timeLimit - process.uptime());

async function search(
  model: LinearModel,
  job: Job,
  start: number[] | undefined,
  interrupt: AbortSignal,
): Promise<Result> {
  const { gap, absoluteGap = 0, subgraphLimit, engine, threads = allCores() } = job;
  const controller = new AbortController();
  interrupt.addEventListener("abort", () => controller.abort());
  const isClose = ({ objective, bound }: Progress) =>
    absoluteGap > 0 && objective !== null && bound !== null && Math.abs(objective - bound) <= absoluteGap;
  let lines = 0;
  const onProgress = (progress: Progress) => {
    if (isClose(progress)) controller.abort();
    if (progress.seconds < PACE * (lines + 1)) return;
    // A long solve says early what it is.
    if (lines === 0) print(kindLine(recogniseKind(model).found?.model.kind ?? "linear"));
    lines = Math.floor(progress.seconds / PACE);
    print(progressLine(progress));
  };
  const notes = new Set<string>();
  const options: SolveOptions = {
    gap,
    subgraphLimit,
    threads,
    engine,
    onProgress,
    onNote: (text) => notes.size < notes.add(text).size && note(text),
    signal: controller.signal,
  };
  // Checking and writing a plan take less time than reading the model did.
  const reserve = Math.max(0, process.uptime() - GRACE) / 2;
  const timeLimit = () => Math.max(0, secondsLeft(job) - reserve);
  if (start) print("Starting from the warm start.");
  const result = await solve(model, { ...options, start, timeLimit: timeLimit() }).catch((error) => {
    if (!(error instanceof InputError && error.message.startsWith("start:"))) throw error;
    note(`the warm start is not used: ${error.message.slice("start: ".length)}`);
    return solve(model, { ...options, timeLimit: timeLimit() });
  });
  if (lines === 0) print(kindLine(result.kind));
  return result.limit === "interrupt" && isClose(result) ? { ...result, limit: "gap" } : result;
}

async function writeFiles(
  model: LinearModel,
  result: Result,
  { solutions, basis, timeLimit = Infinity }: Job,
): Promise<void> {
  if (solutions.length === 0 && basis === undefined) return;
  const values = result.solution?.values;
  const deadline = { secondsLeft: () => timeLimit + GRACE - process.uptime(), breathe: turnEventLoop };
  const duals = values && deadline.secondsLeft() > 0 ? await dualsOf(model, values, deadline) : undefined;
  if (values && !duals) note("the LP for the dual values was not solved in time, so the solution has nan for them");
  const write = async (file: string, text: string) =>
    isScreen(file) ? print(text.trimEnd()) : writeAtomically(file, text);
  for (const { file, listing } of solutions) await write(file, solutionFile(model, result, duals, listing));
  if (basis !== undefined && values && duals) await write(basis, basisFile(model, values, duals));
}

export async function runAsCbc(words: readonly string[]): Promise<void> {
  print(GREETING);
  if (words.length === 0 || /^(--?h(elp)?|\?|--version)$/.test(words[0])) return print(USAGE);
  const job = jobOf(words);
  if (job.model === undefined) {
    if (job.isRelaxed === undefined && job.solutions.length === 0) return;
    throw new InputError("name a model, in MPS or LP");
  }
  if (job.ignored.length > 0) note(`these only tune CBC, and are ignored: ${job.ignored.join("; ")}`);
  const model = await modelOf(job);
  const start = job.start === undefined ? undefined : await startIn(job.start, model);
  await checkTargets(
    [...new Set(job.solutions.map(({ file }) => file)), job.basis].filter((file) => !isScreen(file ?? "")),
  );
  print(sizeLine(model));
  await interruptibly(async (signal) => {
    const result = await search(model, job, start, signal);
    print([verdict(result), ...closingLines(result)].join("\n"));
    await writeFiles(model, result, job);
  });
  // The status is in the file, which the tools read only after a clean exit.
  if (job.solutions.length > 0) process.exitCode = 0;
}
