// From the page's files and flags to models, and to the command that makes the same.

import { type Engine, InputError, type Model } from "dmethod";
import { formatCommand, OpenQuestions, type Reading, type ReadOptions, readFiles, withFlags } from "dmethod/io";
import type { Flag, Input, InputFile } from "../protocol.js";
import { highsWorker } from "./highs-worker.js";

/** The flags that are for the search, and not for the reader. */
const LIMITS = ["time-limit", "gap"];

const wordsOf = (flags: readonly Flag[]) =>
  flags.flatMap(([name, value]) => [`--${name}`, ...(value === undefined ? [] : [value])]);
const forReader = (flags: readonly Flag[]) => wordsOf(flags.filter(([name]) => ![...LIMITS, "engine"].includes(name)));

export const readOptionsOf = (flags: readonly Flag[]) => withFlags({}, forReader(flags));

export function limitsOf(flags: readonly Flag[]) {
  const [timeLimit, gap] = LIMITS.map((limit) => {
    const text = flags.find(([name]) => name === limit)?.[1];
    if (text !== undefined && !(/^(\d+\.?\d*|\.\d+)$/.test(text) && (limit !== "gap" || Number(text) < 1)))
      throw new InputError(
        `${limit}: Expected ${limit === "gap" ? "a share below 1, such as 0.01 for 1%" : "a number of seconds, such as 60"}.`,
      );
    return text === undefined ? undefined : Number(text);
  });
  const engine = flags.find(([name]) => name === "engine")?.[1] as Engine | undefined;
  return { timeLimit, gap, engine, highsWorker };
}

let last: { key: string; reading: Reading } | undefined;

/** The last reading is kept, as the solve and the downloads follow it. */
export async function readingOf({ files, flags }: Input): Promise<Reading> {
  const key = JSON.stringify([files.map(({ id }) => id), forReader(flags)]);
  if (last?.key === key) return last.reading;
  const reading = await readFiles(files, readOptionsOf(flags));
  last = { key, reading };
  return reading;
}

function modelIn({ model, questions, fault }: Reading): Model {
  if (!model) throw questions.length > 0 ? new OpenQuestions(questions, fault) : new InputError(fault);
  return model;
}

export const modelOf = async (input: Input) => modelIn(await readingOf(input));
export const modelWith = async (files: readonly InputFile[], options: ReadOptions) =>
  modelIn(await readFiles(files, options));

/** Several files are a folder. */
export function commandFor(command: string, { files, flags }: Input, more: readonly Flag[] = []): string {
  const path = files.length === 1 ? files[0].name.replace(/^-/, "./-") : "tables";
  return formatCommand(["dmethod", command, path, ...wordsOf([...flags, ...more])]);
}
