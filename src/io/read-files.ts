// Files in memory, read as the command reads one file, or a folder of several.

import { at, InputError } from "../model/errors.js";
import { diagnosticOf } from "../options/diagnostics.js";
import { merged } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import type { Scenario } from "../solve/compare.js";
import { readScenarioTable } from "../tables/infer/scenarios.js";
import { isTableFile } from "../tables/infer/table-set.js";
import { scenariosOf } from "../tables/problem/rules.js";
import { type Reading, readingOf } from "../tables/reading.js";
import { decodeFile } from "../text/decode.js";
import { type Files, filesBeside, filesIn, type TableFile } from "../text/files.js";
import { isStated, modelsIn, pick, statedIn } from "./parse-model.js";

async function textOf(files: Files, name: string): Promise<string> {
  const content = await files.load(name);
  return typeof content === "string" ? content : decodeFile(name, content, {});
}

/** The problem file among several, and its tables. Files that were picked by hand have lost their folders. */
export async function statedAmong(files: readonly TableFile[]) {
  const [all, { name = "" } = {}] = [filesIn(files), files.find((own) => /\.json$/i.test(own.name))];
  const stated = name === "" ? undefined : statedIn(name, await textOf(all, name));
  const beside = filesBeside(name, all);
  const locate = async (path: string) => (await beside.locate(path)) ?? all.locate(path.replace(/^.*[\\/]/, ""));
  return stated && { ...stated, files: { ...beside, locate } };
}

/** `readSheets` for every format, and for a problem file with its tables. Only guessed tables are shown in the reading. */
export async function readFiles(files: readonly TableFile[], options: ReadOptions = {}): Promise<Reading> {
  const notes: string[] = [];
  const bare = { tables: [], notes, warnings: [], questions: [], diagnostics: [] };
  const pickedReading = async (...request: Parameters<typeof readingOf>) => {
    const reading = await readingOf(...request);
    return reading.model ? { ...reading, model: pick([reading.model], undefined, options) } : reading;
  };
  try {
    const stated = files.length > 1 && (await statedAmong(files));
    if (stated) return await pickedReading(stated.files, options, stated);
    const stranger = files.find(({ name }) => !isTableFile(name));
    if (files.length > 1 && stranger)
      throw new InputError(`${stranger.name}: of several files, each must be a table in .csv, .tsv, .txt or .xlsx`);
    if (files.length !== 1) return await pickedReading(filesIn(files, true), options);
    const [{ name }] = files;
    const found = await modelsIn(name, await filesIn(files).load(name), {
      ...options,
      onNote: (note) => notes.push(note),
    });
    if (Array.isArray(found)) return { ...bare, model: pick(found, name, options) };
    const reading = await (isStated(found)
      ? pickedReading(filesIn(files), options, found)
      : pickedReading(filesIn([{ name, content: found }]), options));
    return { ...reading, notes: [...notes, ...reading.notes] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...bare, fault: error.message, diagnostics: [diagnosticOf(error)] };
  }
}

/** For each scenario of a problem file, or row of the files' table "scenarios": its name, and the options with its changes. */
export async function parseScenarios(
  files: readonly TableFile[],
  options: ReadOptions = {},
): Promise<(Scenario & ReadOptions)[]> {
  const stated = await statedAmong(files);
  const scenarios = stated
    ? at(stated.files.place, () => scenariosOf(stated.problem))
    : await readScenarioTable(filesIn(files), undefined, options);
  return scenarios.map((own) => ({ ...merged(options, own, "scenario"), name: own.name }));
}
