import { realpath } from "node:fs/promises";
import { basename, extname, resolve } from "node:path";
import { isStream, writableTarget, writeAtomically } from "../io/files.js";
import { formatJson } from "../io/formats/json.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";
import type { Result } from "../solve/result.js";
import { warn } from "./terminal.js";

const SOLUTION_FORMATS = [".json", ".sol", ".csv"];

/** Refuses, before any work is done, targets that cannot be written or would overwrite the model or each other. */
export async function checkTargets(targets: readonly (string | undefined)[], model?: string): Promise<void> {
  const taken = new Map(model ? [[await realpath(model).catch(() => resolve(model)), "it is the model"]] : []);
  for (const file of targets) {
    if (file === undefined) continue;
    const target = await writableTarget(file);
    if (isStream(target)) continue;
    const clash = taken.get(target.path);
    if (clash) throw new InputError(`${file}: will not be overwritten: ${clash}`);
    taken.set(target.path, "it is named for two outputs");
  }
}

/** A name like /dev/stdout has no ending to choose a format by, and gets JSON. */
export const isDevice = (file: string) => /^\/dev\/(std\w+|null|tty|fd\/\d+)$/.test(file);

export function checkSolutionFormat(file: string): void {
  if (isDevice(file) || SOLUTION_FORMATS.includes(extname(file).toLowerCase())) return;
  throw new InputError(`${file}: the ending must be ${SOLUTION_FORMATS.join(", ")}, which chooses the format`);
}

export async function writeSolution(file: string, model: Model, result: Result): Promise<void> {
  const { solution, objective } = result;
  const ending = isDevice(file) ? ".json" : extname(file).toLowerCase();
  if (!solution || objective === null) return warn(`${file}: not written, as there is no solution`);
  if (ending === ".json") return writeAtomically(file, `${formatJson(result)}\n`);
  const { formatCsv, formatSol } = await import("../io/write-solution.js");
  return writeAtomically(file, ending === ".sol" ? formatSol(model, solution, objective) : formatCsv(model, solution));
}

export async function writeReport(file: string, model: Model, result: Result, source = "-"): Promise<void> {
  const { formatReport } = await import("../io/report/page.js");
  await writeAtomically(file, formatReport(model, result, source === "-" ? undefined : basename(source)));
}
