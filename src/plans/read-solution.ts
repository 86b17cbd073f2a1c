import { exportNames, looseLpName, looseMpsName, lpName, mpsName } from "../formats/export-names.js";
import { parseJson } from "../formats/json.js";
import { at, InputError } from "../model/errors.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { type StoredSolution, validateSolution } from "../model/solutions/solution.js";
import type { NamedOptions, ReadOptions } from "../options/read-options.js";
import { CellReader } from "../sheets/cell-reader.js";
import { parseCsv } from "../sheets/csv.js";
import { Sheet } from "../sheets/sheet.js";
import { decodeFile, isZip } from "../text/decode.js";
import { unpacked } from "../text/gzip.js";
import { quoted } from "../text/numbers.js";
import { type Entry, OBJECTIVE, solEntries } from "./solution-text.js";

const CSV_HEADER = /^(?=.*(?:^|[",;\t|] *)variable *(?:[",;\t|]|$))(?=.*\bvalue\b)/im;

/** A result as `solve --json` prints it, its solution alone, or a list of values. */
function fromJson(data: unknown, model: Model): StoredSolution {
  const names = kindOf(model).variableNames(model);
  const result = (Array.isArray(data) ? { values: data } : (data ?? {})) as { solution?: unknown; objective?: unknown };
  if (result.solution === null) throw new InputError("this result has no solution");
  const solution = validateSolution(result.solution ?? result, names.length);
  const stranger = solution.names?.findIndex((name, j) => name !== names[j]) ?? -1;
  if (stranger >= 0) throw new InputError(`names[${stranger}]: the model has ${quoted(names[stranger] ?? "")} there`);
  return { solution, ...(typeof result.objective === "number" && { objective: result.objective }) };
}

function csvEntries(sheet: Sheet): Entry[] {
  const header =
    sheet.top.find(({ cells }) => cells.some((cell) => /^variable$/i.test(cell))) ?? sheet.fail("no header");
  const [column, valueColumn] = ["variable", "value"].map((name) =>
    header.cells.findIndex((cell) => cell.toLowerCase() === name),
  );
  const body = sheet.checked(sheet.rowsUnder(header), header.cells);
  const reader = new CellReader(sheet, body, [valueColumn]);
  return body.map((row) => ({
    name: (row.cells[column] ?? "").replace(/^'/, ""),
    value: reader.read(row, valueColumn, "the value"),
    place: `row ${row.number}`,
  }));
}

/** Names may be the model's own, or those of its MPS or LP export. */
function spellingsOf(linear: LinearModel): Map<string, number>[] {
  const exported = [looseLpName, lpName, looseMpsName, mpsName].map((fit) => exportNames(linear, fit).variables);
  return [...exported, kindOf(linear).variableNames(linear)].map((names) => new Map(names.map((name, j) => [name, j])));
}

/** A variable that is not listed is 0. */
function fromEntries(
  entries: readonly Entry[],
  model: Model,
  linear: LinearModel,
  lookUps: readonly Map<string, number>[],
): StoredSolution {
  const matches = (columnOf: Map<string, number>) => entries.filter(({ name }) => columnOf.has(name)).length;
  const columnOf = lookUps.reduce((best, other) => (matches(other) >= matches(best) ? other : best));
  const values = linear.objective.map(() => 0);
  const seen = new Set<number>();
  let objective: number | undefined;
  if (entries.length === 0) throw new InputError("it holds no solution");
  for (const { name, value, place } of entries) {
    const j = columnOf.get(name) ?? lookUps.find((other) => other.has(name))?.get(name);
    if (j === undefined && name.toLowerCase() === OBJECTIVE) objective = value;
    else if (j === undefined) throw new InputError(`${place}: the model has no variable ${quoted(name)}`);
    else if (seen.size === seen.add(j).size) throw new InputError(`${place}: ${quoted(name)} is listed twice`);
    else values[j] = value;
  }
  return { solution: kindOf(model).fromColumns(model, values), objective };
}

/** A plan from the text or bytes of a file that this or another solver has written. */
export async function parseSolution(
  content: string | Uint8Array,
  model: Model,
  { name = "the solution", ...options }: NamedOptions = {},
): Promise<StoredSolution> {
  const bytes = await unpacked(name, content);
  const read = (own: Model) => solutionIn(name, bytes, own, options);
  // A plan may call the places by their ids.
  return namingsByIds(model).reduce(
    (earlier, own) => earlier.catch((error) => read(own).catch(() => Promise.reject(error))),
    read(model),
  );
}

function namingsByIds(model: Model): Model[] {
  if (!("ids" in model && model.ids)) return [];
  const { sites = model.names?.sites, customers = model.names?.customers } = model.ids;
  return [{ sites, customers }, { sites }, { customers }].map((ids) => ({
    ...model,
    names: { ...model.names, ...ids },
  }));
}

async function solutionIn(
  name: string,
  bytes: Uint8Array,
  model: Model,
  options: ReadOptions,
): Promise<StoredSolution> {
  if (isZip(bytes)) return (await import("./read-workbook.js")).readPlanWorkbook(name, bytes, model);
  const text = decodeFile(name, bytes, options);
  if (/^\s*[{[]/.test(text)) return at(name, () => fromJson(parseJson(text), model));
  const linear = kindOf(model).toLinear(model, false);
  const lookUps = spellingsOf(linear);
  const isKnown = (variable: string) => lookUps.some((columnOf) => columnOf.has(variable));
  const entries = CSV_HEADER.test(text)
    ? csvEntries(new Sheet(parseCsv(name, text), options))
    : at(name, () => solEntries(text, kindOf(linear).variableNames(linear), isKnown, options));
  return at(name, () => fromEntries(entries, model, linear, lookUps));
}
