// All that the page knows, and the actions that change it.

import { batch, computed, effect, signal } from "@preact/signals";
import { withFlag } from "./flags.js";
import type { Flag, Input, InputFile, Solved } from "./protocol.js";
import { advance, ask, stop } from "./solver.js";
import type { Extras, Outcome } from "./worker/tasks.js";

export const STEPS = ["Start", "Check", "Rules", "Plan", "Take away"] as const;
export type Step = (typeof STEPS)[number];

export type Plan = Outcome<"solve"> & { readonly input: Input; readonly before?: Plan };
/** A sweep or a comparison. */
export interface Series {
  readonly name: string;
  readonly html: string;
  readonly command?: string;
  readonly workbook?: Uint8Array;
}

export const step = signal<Step>("Start");
export const input = signal<Input>({ files: [], flags: [] });
export const reading = signal<Outcome<"read"> | undefined>(undefined);
export const isReading = signal(false);
/** What the worker is doing, apart from reading. */
export const job = signal<{ readonly label: string; readonly canStop: boolean } | undefined>(undefined);
export const failure = signal<string | undefined>(undefined);
export const plan = signal<Plan | undefined>(undefined);
export const series = signal<Series | undefined>(undefined);
export const kept = signal<readonly Solved[]>([]);

export const flags = computed(() => input.value.flags);
export const canSolve = computed(() => reading.value?.outline !== undefined || isReading.value);
export const isStale = computed(() => plan.value?.input !== input.value);

export function setFlags(own: readonly Flag[]): void {
  input.value = { ...input.value, flags: own };
}

export const addFlags = (...more: Flag[]) => setFlags(more.reduce(withFlag, flags.value));

let lastRead = Promise.resolve();

/** Changes that come during a reading wait for it, and only the last is read. */
export function read(): Promise<void> {
  if (!isReading.peek()) lastRead = readLatest();
  return lastRead;
}

async function readLatest(): Promise<void> {
  isReading.value = true;
  let given: Input;
  let outcome: Outcome<"read"> | undefined;
  do {
    given = input.peek();
    // The tables stay in sight, so that the choice which failed can be taken back.
    const failed = ({ message }: Error) => ({
      tables: [],
      roles: [],
      ...reading.peek(),
      notes: [],
      warnings: [],
      questions: [],
      outline: undefined,
      fault: message,
    });
    outcome = given.files.length > 0 ? await ask("read", given).catch(failed) : undefined;
  } while (given !== input.peek());
  batch(() => {
    reading.value = outcome;
    isReading.value = false;
  });
}

effect(() => void (input.value && read()));

let running = Promise.resolve();
/** Goes up when other data takes the place of all files. What was begun before is then dropped. */
let era = 0;

/** Runs one job at a time, and shows what goes wrong. */
export function work<Value>(
  label: string,
  canStop: boolean,
  action: () => Promise<Value>,
  onDone: (value: Value) => void,
): Promise<void> {
  if (job.value) return running;
  const began = era;
  batch(() => {
    job.value = { label, canStop };
    failure.value = advance.value = undefined;
  });
  running = action()
    .then((value) => (began === era ? batch(() => onDone(value)) : undefined))
    .catch((error) => {
      if (began === era) failure.value = error.message;
    })
    .finally(() => {
      job.value = undefined;
    });
  return running;
}

export const solvedOf = ({ input, result }: Plan, name: string): Solved => ({ name, input, result });

let solving: Input | undefined;

/** The new plan is set beside the last one that had a solution, if that came from the same files. A solve of older input is stopped. */
export async function solve(extras: Extras = {}): Promise<void> {
  step.value = "Plan";
  if (job.value && solving === input.value) return;
  if (job.value) stop();
  await running;
  const [given, last] = [input.value, plan.value];
  const isAgain = last?.input === given;
  const earlier = isAgain || !last?.result.solution ? last?.before : last;
  const before = earlier?.input.files === given.files ? earlier : undefined;
  const start = (isAgain && last.result.solution) || undefined;
  solving = given;
  await work(
    extras.explain ? "Reversing each decision" : "Solving",
    true,
    () => ask("solve", given, extras, start, before && solvedOf(before, "the one before")),
    (outcome) => {
      // A search for more that was cut short must not cost the proof.
      if (isAgain && last.result.status === "optimal" && outcome.result.limit)
        failure.value = "That search was stopped before its end, so the proven plan stays as it was.";
      else plan.value = { ...outcome, input: given, before };
      series.value = undefined;
    },
  );
  solving = undefined;
}

export function undo(): void {
  const before = plan.value?.before;
  if (!before || job.value || isStale.value) return;
  batch(() => {
    [plan.value, input.value] = [before, before.input];
    series.value = failure.value = undefined;
  });
}

let lastFileId = 0;
let isExample = false;

/** A file takes the place of one with its name, and of an example. */
export function addFiles(added: readonly Omit<InputFile, "id">[], exampleFlags?: readonly Flag[]): void {
  if (added.length === 0) return;
  const old = isExample || exampleFlags ? { files: [], flags: exampleFlags ?? [] } : input.value;
  const files = new Map(
    [...old.files, ...added.map((file) => ({ ...file, id: ++lastFileId }))].map((file) => [file.name, file]),
  );
  isExample = exampleFlags !== undefined;
  batch(() => {
    if (old.files.length === 0) {
      era++;
      if (job.value) stop();
      reading.value = plan.value = series.value = undefined;
      kept.value = [];
    }
    input.value = { files: [...files.values()], flags: old.flags };
    failure.value = undefined;
    step.value = "Check";
  });
}

export const hasOwnFiles = () => !isExample && input.value.files.length > 0;

/** The choices that name the file go with it, and all of them with the last file. */
export function removeFile(gone: InputFile): void {
  const files = input.value.files.filter((file) => file !== gone);
  batch(() => {
    input.value = {
      files,
      flags: flags.value.filter(([, value]) => files.length > 0 && !value?.startsWith(gone.name)),
    };
    if (files.length === 0) step.value = "Start";
  });
}
