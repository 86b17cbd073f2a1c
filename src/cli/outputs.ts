import { realpath } from "node:fs/promises";
import { basename, extname, resolve } from "node:path";
import { isStream, writableTarget, writeAtomically } from "../io/node/files.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";
import type { Result } from "../solve/result.js";
import type { InputFlags } from "./arguments.js";
import { warn } from "./terminal.js";

const SOLUTION_FORMATS = [".json", ".sol", ".csv", ".xlsx"];

/** Refuses, before any work is done, targets that cannot be written or would overwrite the model or each other. */
export async function checkTargets(
  targets: readonly (string | undefined)[],
  model?: string,
  tables: InputFlags & { readonly scenarios?: string } = {},
): Promise<void> {
  if (targets.every((file) => file === undefined)) return;
  const inputs = [model, tables.sites, tables.customers, tables.costs, tables.projects, tables.scenarios]
    .flat()
    .flatMap((name) => (name ? [name, name.replace(/#[^#]*$/, "")] : []));
  const paths = await Promise.all(inputs.map((name) => realpath(name).catch(() => resolve(name))));
  const taken = new Map(paths.map((path) => [path, "it is the model"]));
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
  if (!result.solution) return warn(`${file}: not written, as there is no solution`);
  const { formatSolution } = await import("../io/plan/write-solution.js");
  return writeAtomically(
    file,
    await formatSolution(model, result, isDevice(file) ? "json" : extname(file).slice(1).toLowerCase()),
  );
}

export async function writeReport(file: string, model: Model, result: Result, source?: string): Promise<void> {
  const { formatReport } = await import("../io/report/page.js");
  await writeAtomically(file, await formatReport(model, result, titleOf(source)));
}

export const titleOf = (path = "-") => (path === "-" ? undefined : basename(path));
