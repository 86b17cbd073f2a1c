// Models, solutions and scenarios by their paths.

import { statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { at, InputError } from "../../model/errors.js";
import type { Model } from "../../model/kinds/index.js";
import type { StoredSolution } from "../../model/solutions/solution.js";
import type { NamedOptions, ReadOptions } from "../../options/read-options.js";
import type { Scenario } from "../../solve/compare.js";
import type { Draft } from "../../tables/draft/draft.js";
import { decodeFile, displayName } from "../../text/decode.js";
import { fromTables, isStated, modelsIn, modelsInPieces, modelsOf, pick, statedIn } from "../parse-model.js";
import { filesAt, readBytes, readPieces } from "./input.js";

/** Whatever keeps a path from being looked at is reported when it is read. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** All the problems in a file, in a folder of tables, or on standard input for "-". Without a path, the options name the tables. */
export async function readModels(path: string | undefined, options: ReadOptions = {}): Promise<Model[]> {
  if (path === undefined && !(options.sites ?? options.customers ?? options.projects))
    throw new InputError("name a model: a file, a folder, or tables with --sites and --customers");
  if (path === undefined || (path !== "-" && isFolder(path))) return fromTables(filesAt(path), options);
  const plain = /\.mps$/i.test(path) ? modelsInPieces(path, readPieces(path), options) : [];
  return plain.length > 0 ? plain : modelsOf(path, await readBytes(path), options, filesAt);
}

/** The one problem there, or the one that `index` picks. */
export async function readModel(path: string | undefined, options: ReadOptions = {}): Promise<Model> {
  return pick(await readModels(path, options), path, options);
}

/** The same from a file's text or bytes. The options may name further tables on the disk. */
export async function parseModel(
  content: string | Uint8Array,
  { name = "the model", ...options }: NamedOptions = {},
): Promise<Model> {
  return pick(await modelsOf(name, content, options, filesAt), name, options);
}

/** A plan as this or another solver has written it. */
export async function readSolution(file: string, model: Model, options: ReadOptions = {}): Promise<StoredSolution> {
  const { parseSolution } = await import("../../plans/read-solution.js");
  return parseSolution(await readBytes(file), model, { ...options, name: displayName(file) });
}

/** The scenarios in a table, in a problem file, or in a model's own sheet "scenarios". Each has the options that its row changes. */
export async function readScenarios(
  path: string | undefined,
  options: ReadOptions & { readonly scenarios?: string } = {},
): Promise<(Scenario & ReadOptions)[]> {
  if (path !== undefined && /\.json$/i.test(path) && options.scenarios === undefined) {
    const [stated, { scenariosOf }] = [
      statedIn(path, decodeFile(path, await readBytes(path), {})),
      await import("../../tables/problem/rules.js"),
    ];
    if (stated) return at(path, () => scenariosOf(stated.problem));
  }
  const isBook = path !== undefined && /\.xls\w$/i.test(path);
  const files = isBook
    ? filesAt(path, await readBytes(path))
    : filesAt(path !== undefined && isFolder(path) ? path : undefined);
  const { readScenarioTable } = await import("../../tables/infer/scenarios.js");
  return readScenarioTable(files, options.scenarios, options);
}

/** What was understood of the tables there, as a problem. Its paths start from the folder of `output`, or else from the working one. */
export async function draftProblem(
  path: string | undefined,
  { output = "-", ...options }: ReadOptions & { readonly output?: string } = {},
): Promise<Draft> {
  if (path === "-" || (path ?? options.sites ?? options.customers ?? options.projects) === undefined)
    throw new InputError(
      "name the tables: a file, a folder, or --sites and --customers; a problem file cannot point to standard input",
    );
  const content =
    path === undefined || isFolder(path) ? undefined : await modelsIn(path, await readBytes(path), options);
  if (content && (Array.isArray(content) || isStated(content)))
    throw new InputError(
      `${path}: it is a ${Array.isArray(content) ? "finished model" : "problem file"} already; a draft is made of tables`,
    );
  const pathOf = (file: string) => relative(dirname(resolve(output)), file).replaceAll("\\", "/");
  return (await import("../../tables/draft/draft.js")).draftOf(filesAt(path, content), options, pathOf);
}
