// One file for a whole piece of work, and changes to the files themselves.

import { statedAmong } from "../io/read-files.js";
import { at } from "../model/errors.js";
import { distinct } from "../model/naming.js";
import { listOf } from "../model/vectors.js";
import { withFlags } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import { tabOf } from "../sheets/sheet.js";
import { SheetCache } from "../sheets/sheet-cache.js";
import { packed, unpackedFiles } from "../tables/problem/embedded.js";
import { optionsIn, rulesOf, scenariosIn } from "../tables/problem/rules.js";
import { type ModelProblem, type Problem, type TableSpec, validateProblem } from "../tables/problem/schema.js";
import { formatProblem } from "../tables/problem/write.js";
import { filesIn, type TableFile } from "../text/files.js";
import { edited, tableIds } from "./edits.js";
import type { KeptScenario, Work } from "./work.js";

type Stored = Problem | ModelProblem;

const bytesOf = async ({ content }: TableFile) =>
  typeof content === "string" || ArrayBuffer.isView(content) ? content : new Uint8Array(await content.arrayBuffer());

/** A problem file that holds its data. The command solves it as it is. */
export async function savedWork(
  problem: Stored,
  files: readonly TableFile[],
  scenarios: readonly KeptScenario[],
): Promise<string> {
  const data = Object.fromEntries(
    await Promise.all(files.map(async (file) => [file.name, packed(await bytesOf(file))])),
  );
  const hasNumbers = scenarios.some(({ name }) => /^\d+$/.test(name));
  const kept = scenarios.map(({ name, rules }, k) => [
    name,
    { standsAlone: true, position: hasNumbers ? k + 1 : undefined, ...rulesOf(rules) },
  ]);
  const rest = JSON.parse(
    JSON.stringify({ ...problem, scenarios: kept.length > 0 ? Object.fromEntries(kept) : undefined }),
  );
  return formatProblem({ ...rest, data });
}

export interface Opened {
  readonly place: string;
  readonly files: readonly TableFile[];
  /** The files that it needs. */
  readonly named: readonly string[];
  readonly work: Omit<Work, "files" | "edits">;
  /** Undefined where the stored problem has them. */
  readonly scenarios?: readonly KeptScenario[];
}

/** Work that was saved in the middle of its questions goes back to them. */
function resumed(stored: Stored): Pick<Opened, "work" | "scenarios"> {
  if (stored.kind === "model" || !stored.answers || !stored.questions?.length) return { work: { stored, answers: {} } };
  const [answers, rules] = [withFlags({}, stored.answers), optionsIn("rules", stored.rules)];
  return {
    work: { answers, rules: Object.keys(rules).length > 0 ? rules : undefined },
    scenarios: stored.scenarios && scenariosIn(stored).map(([name, own]) => ({ name, rules: optionsIn(name, own) })),
  };
}

/** The problem file among some files, and its tables: those inside it, and the others. Undefined if there is none. */
export async function openedWork(files: readonly TableFile[]): Promise<Opened | undefined> {
  const found = await statedAmong(files);
  if (!found) return undefined;
  const { questions } = found.problem as Stored;
  const { data, ...problem } = at(found.files.place, () => validateProblem({ ...found.problem, questions: undefined }));
  const all = [
    ...at(found.files.place, () => unpackedFiles(data)),
    ...files.filter(({ name }) => name !== found.files.place),
  ];
  // Files that are picked by hand have lost their folders.
  const nameOf = (path: string) => (all.some(({ name }) => name === path) ? path : path.replace(/^.*[\\/]/, ""));
  const stored = withFileNames(
    { ...problem, questions: Array.isArray(questions) ? questions.map(String) : undefined },
    nameOf,
  );
  const named = stored.kind === "model" ? [stored.model] : Object.values(stored.tables).map(({ file }) => file);
  return {
    ...{ place: found.files.place, ...resumed(stored), named: [...new Set(named)] },
    files: [...new Map(all.map((file) => [file.name, file])).values()],
  };
}

function withFileNames(problem: Stored, nameOf: (file: string) => string): Stored {
  if (problem.kind === "model") return { ...problem, model: nameOf(problem.model) };
  const renamed = (spec: TableSpec) => ({
    ...spec,
    file: nameOf(spec.file),
    ...(!/\.xls\w?$/i.test(nameOf(spec.file)) && nameOf(spec.file) !== spec.file && { sheet: undefined }),
  });
  return {
    ...problem,
    tables: Object.fromEntries(Object.entries(problem.tables).map(([name, spec]) => [name, renamed(spec)])),
  };
}

/** A problem without the tables of a file, and without the parts that they had. */
function withoutFile(problem: Problem, file: string): Problem {
  const gone = [...tableIds(problem)].filter(([name]) => problem.tables[name].file === file);
  const rest = edited(
    problem,
    gone.map(([, table]) => ({ type: "part", table, part: "none" })),
    () => [],
  );
  return { ...rest, tables: Object.fromEntries(Object.entries(rest.tables).filter(([, spec]) => spec.file !== file)) };
}

/** `names` has the new name of each file that is replaced, and nothing for one that is removed. */
export function withOtherFiles(problem: Stored, names: ReadonlyMap<string, string | undefined>): Stored {
  const gone = [...names.keys()].filter((file) => names.get(file) === undefined);
  return withFileNames(
    problem.kind === "model" ? problem : { ...gone.reduce(withoutFile, problem), answers: undefined },
    (file) => names.get(file) ?? file,
  );
}

/** The text of a CSV file with one cell changed. Each row keeps its number. */
export async function withCell(
  { files, stored, answers }: Work,
  id: number,
  [number, column]: readonly [number, number],
  text: string,
): Promise<string> {
  const [file] = files.filter((own) => own.id === id);
  const specs = stored && stored.kind !== "model" ? Object.values(stored.tables) : [];
  const encoding = specs.find((spec) => spec.file === file.name)?.encoding ?? answers.encoding;
  const { sheets } = await new SheetCache(filesIn([file])).parse(file.name, { encoding });
  const [{ rows, separator = "," }] = sheets;
  const quoted = (cell: string) =>
    cell.includes(separator) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  let written = 0;
  return rows
    .map((row) => {
      const cells =
        row.number === number
          ? listOf(Math.max(row.cells.length, column + 1), (k) => (k === column ? text : (row.cells[k] ?? "")))
          : row.cells;
      const line = cells.map(quoted).join(separator);
      const blanks = Math.max(0, row.number - written - line.split("\n").length);
      written = row.number;
      return `${"\n".repeat(blanks)}${line}\n`;
    })
    .join("");
}

/** A stored problem with a table for each sheet that it does not name, so that the user can give that a part. */
export async function withSpareTables(
  stored: Problem,
  files: Work["files"],
  cache: SheetCache,
  { decimal, encoding }: ReadOptions,
): Promise<Problem> {
  const tables = Object.fromEntries(
    Object.entries(stored.tables).map(([name, spec]) => [name, { decimal, encoding, ...spec }]),
  );
  for (const { name: file } of files.filter(({ name }) =>
    Object.values(stored.tables).every((spec) => spec.file !== name),
  ))
    for (const data of (await cache.parse(file, { decimal, encoding })).sheets.filter(({ rows }) => rows.length > 1))
      tables[distinct([...Object.keys(tables), data.name]).at(-1) as string] = {
        file,
        sheet: tabOf(data),
        decimal,
        encoding,
      };
  return { ...stored, tables };
}
