// Files in memory, read as the command reads one file, or a folder of several.

import { InputError } from "../model/errors.js";
import type { Scenario } from "../solve/compare.js";
import { filesIn, type TableFile } from "./files.js";
import { withScenario } from "./options.js";
import { modelsIn, pick } from "./parse-model.js";
import type { ReadOptions } from "./source.js";
import { type Reading, readingOf } from "./infer/reading.js";
import { readScenarioTable } from "./infer/scenarios.js";
import { isTableFile } from "./infer/table-set.js";

/** `readSheets` for every format. A model that is no table has a reading without tables. */
export async function readFiles(files: readonly TableFile[], options: ReadOptions = {}): Promise<Reading> {
  const notes: string[] = [];
  const bare = { tables: [], notes, warnings: [], questions: [] };
  try {
    const stranger = files.find(({ name }) => !isTableFile(name));
    if (files.length > 1 && stranger)
      throw new InputError(`${stranger.name}: of several files, each must be a table in .csv, .tsv, .txt or .xlsx`);
    if (files.length !== 1) return await readingOf(filesIn(files, true), options);
    const [{ name }] = files;
    const found = await modelsIn(name, await filesIn(files).load(name), {
      ...options,
      onNote: (note) => notes.push(note),
    });
    if (Array.isArray(found)) return { ...bare, model: pick(found, name, options) };
    const reading = await readingOf(filesIn([{ name, content: found }]), options);
    return { ...reading, notes: [...notes, ...reading.notes] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...bare, fault: error.message };
  }
}

/** For each row of the files' table "scenarios": its name, and the options with that row's changes. */
export async function parseScenarios(
  files: readonly TableFile[],
  options: ReadOptions = {},
): Promise<(Scenario & ReadOptions)[]> {
  const scenarios = await readScenarioTable(filesIn(files), undefined, options);
  return scenarios.map((own) => ({ ...withScenario(options, own), name: own.name }));
}
