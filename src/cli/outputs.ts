import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import { isStream, type Target, writableTarget, writeAtomically } from "../io/node/files.js";
import { identityOf, watchReading } from "../io/node/input.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";
import type { Result } from "../solve/result.js";
import { displayName } from "../text/decode.js";
import { warn } from "./terminal.js";

const SOLUTION_FORMATS = [".json", ".sol", ".csv", ".xlsx"];

/** By identity: what the command has called each file that it has read. */
const inputs = new Map<string, string>();
watchReading((file, found) => inputs.set(identityOf(found), displayName(file)));

async function holdsCheckpoint({ path, existing }: Target): Promise<boolean> {
  const handle = existing?.isFile() ? await open(path).catch(() => undefined) : undefined;
  const start = await handle?.read({ buffer: Buffer.alloc(100) }).finally(() => handle.close());
  return /^\s*\{\s*"format":\s*"dmethod-checkpoint"/.test(String(start?.buffer));
}

/**
 * Decides where a command may write. Call it once the inputs have been read, and before the work is done. No output may land on
 * a file that was read, on another output or on a checkpoint. Only `checkpoint` may replace a checkpoint, and the solve checks whose it is.
 */
export async function checkTargets(outputs: readonly (string | undefined)[], checkpoint?: string): Promise<void> {
  const taken = new Set<string>();
  for (const [k, file] of [checkpoint, ...outputs].entries()) {
    if (file === undefined) continue;
    const target = await writableTarget(file);
    const identity = target.existing ? identityOf(target.existing) : target.path;
    const refuse = (cause: string) => new InputError(`${file}: will not be overwritten: ${cause}`);
    const input = inputs.get(identity);
    if (input !== undefined)
      throw refuse(`this command reads it${input === file ? "" : ` as ${input}`}; write to another place`);
    if (isStream(target)) continue;
    if (taken.has(identity)) throw refuse("it is named for two outputs");
    if (k > 0 && (await holdsCheckpoint(target)))
      throw refuse("it is the checkpoint of a solve; write to another place");
    taken.add(identity);
  }
}

/** A name like /dev/stdout has no ending to choose a format by, and gets JSON. */
export const isDevice = (file: string) => /^\/dev\/(std\w+|null|tty|fd\/\d+)$/.test(file);

export function checkSolutionFormat(file: string): void {
  if (isDevice(file) || SOLUTION_FORMATS.includes(extname(file).toLowerCase())) return;
  throw new InputError(`${file}: the ending must be ${SOLUTION_FORMATS.join(", ")}, which chooses the format`);
}

export async function writeSolution(file: string, model: Model, result: Result): Promise<void> {
  if (!result.solution) return warn(`${file}: not written, as there is no solution`);
  const { formatSolution } = await import("../plans/write-solution.js");
  return writeAtomically(
    file,
    await formatSolution(model, result, isDevice(file) ? "json" : extname(file).slice(1).toLowerCase()),
  );
}

export async function writeReport(file: string, model: Model, result: Result, source?: string): Promise<void> {
  const { formatReport } = await import("../reports/page.js");
  await writeAtomically(file, await formatReport(model, result, titleOf(source)));
}

export const titleOf = (path = "-") => (path === "-" ? undefined : basename(path));
