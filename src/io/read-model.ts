import { statSync } from "node:fs";
import { at, InputError } from "../model/errors.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import { isForService } from "../model/kinds/service.js";
import { withRules } from "../model/rules/site-rules.js";
import { didYouMean } from "../model/validation/suggestions.js";
import type { Scenario } from "../solve/compare.js";
import { readCfl } from "./formats/cfl.js";
import { type Layout, readFacilityText } from "./formats/facility-text.js";
import { parseJson } from "./formats/json.js";
import { isKpWithSolution, isMknap2, readKp, readMdmkp, readMknap, readMknap2 } from "./formats/knapsack-text.js";
import { readLp } from "./formats/lp-reader.js";
import { hasLpObjective } from "./formats/lp-tokens.js";
import { readMps } from "./formats/mps-reader.js";
import { filesAt, readBytes, unpacked } from "./node/input.js";
import type { Reader, ReadOptions } from "./source.js";
import { decodeFile, displayName, isZip, notingAs } from "./text/decode.js";
import { quoted } from "./text/numbers.js";
import { Words } from "./text/words.js";

const facilityReader =
  (layout: Layout): Reader =>
  (text, options) => [readFacilityText(new Words(text, options), options, layout)];

const READERS: Readonly<Record<string, Reader>> = {
  json: (text) => [parseJson(text) as Model],
  mps: readMps,
  lp: readLp,
  cap: facilityReader("cap"),
  holmberg: facilityReader("holmberg"),
  plc: facilityReader("plc"),
  cfl: readCfl,
  mknap: (text, options) => readMknap(new Words(text, options)),
  mknap2: readMknap2,
  mdmkp: (text, options) => readMdmkp(new Words(text, options)),
  kp: (text, options) => [readKp(new Words(text, options))],
};

export const FORMATS = [...Object.keys(READERS), "csv", "xlsx"];

/** Files of bare numbers differ in the lengths of their first lines. */
const readNumbers: Reader = (text, options) => {
  const words = new Words(text, options);
  const [first, second] = [words.lineLength(0), words.lineLength(1)];
  if (first === 1 && second === 3) return readMknap(words);
  if (first === 1 && second === 2) return readMdmkp(words);
  if (first === 2) return [isKpWithSolution(words) ? readKp(words) : readFacilityText(words, options)];
  const start = quoted(text.trim().split("\n", 1)[0]);
  throw new InputError(`line 1: not a model in a known format: it starts with ${start}; pass --format`);
};

function detect(text: string): Reader {
  if (/^[ \t";]*\[(CFLP-PROBLEMFILE|DEPOTS)\]/im.test(text)) return readCfl;
  if (/^\s*(\{|\[\s*[[{\]])/.test(text)) return READERS.json;
  if (/^[ \t]*ROWS[ \t;]*$/im.test(text) && /^[ \t]*(NAME|COLUMNS)\b/im.test(text)) return readMps;
  if (isMknap2(text)) return readMknap2;
  return hasLpObjective(text) && /[<>=:]|^[ \t]*end\b/im.test(text) ? readLp : readNumbers;
}

/** The problems in a text. */
export function parseModels(text: string, options: ReadOptions = {}): Model[] {
  const { format } = options;
  if (format !== undefined && !Object.hasOwn(READERS, format)) {
    throw new InputError(
      `unknown format "${format}"; the formats are ${FORMATS.join(", ")}${didYouMean(format, FORMATS)}`,
    );
  }
  if (!/\S/.test(text)) throw new InputError("it is empty");
  const models = (format ? READERS[format] : detect(text))(text, options);
  if (models.length === 0) throw new InputError("it holds no problem");
  return models.map((model) => withRules(validateModel(model), options));
}

const isTableFormat = ({ format }: ReadOptions) => format === "csv" || format === "xlsx";

async function fromTables(options: ReadOptions, path?: string, content?: Uint8Array | string): Promise<Model[]> {
  if (options.format !== undefined && !isTableFormat(options))
    throw new InputError(`${path ?? "--format"}: it holds tables, not ${options.format}`);
  return [await (await import("./tables/reading.js")).readTables(filesAt(path, content), options)];
}

/** A header of words, and under it a line with as many cells. A file that is named as a table needs only a word. */
function looksLikeTable(text: string, isNamedTable: boolean): boolean {
  const lines = text.slice(0, 2 ** 16).split("\n", 30);
  return [",", ";", "\t", "|"].some((separator) =>
    lines.some((line, k) => {
      const words = line.split(separator).filter((cell) => /^\W*\p{L}/u.test(cell)).length;
      const hasRows = lines[k + 1]?.includes(separator) && /\d/.test(lines[k + 1] + lines[k + 2]);
      return hasRows ? words >= (isNamedTable ? 1 : 2) : isNamedTable && words > 1 && !lines[k + 1];
    }),
  );
}

/** The problems in a file's content. Text that is in none of the other formats may be a table. */
async function modelsIn(path: string, raw: Uint8Array | string, options: ReadOptions): Promise<Model[]> {
  const content = unpacked(path, raw);
  if (isZip(content)) return fromTables(options, path, content);
  const text = decodeFile(path, content, options);
  const isNamedTable = /\.[ct]sv(\.gz)?$/i.test(path);
  if (
    isTableFormat(options) ||
    (isNamedTable && !options.format && isForService(options)) ||
    (options.sites ?? options.customers ?? options.costs)
  )
    return fromTables(options, path, text);
  try {
    return at(displayName(path), () => parseModels(text, notingAs(displayName(path), options)));
  } catch (error) {
    const mayBeTable =
      options.format === undefined &&
      (isNamedTable || detect(text) === readNumbers) &&
      looksLikeTable(text, isNamedTable);
    if (!(error instanceof InputError && mayBeTable)) throw error;
    return fromTables(options, path, text);
  }
}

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
  if (path === undefined || (path !== "-" && isFolder(path))) return fromTables(options, path);
  return modelsIn(path, await readBytes(path), options);
}

/** The one problem in a file's text or bytes, or the one that `index` picks. `name` is what messages call it. */
export async function parseModel(
  content: string | Uint8Array,
  { name = "the model", ...options }: ReadOptions & { readonly name?: string } = {},
): Promise<Model> {
  const encoding = typeof content === "string" ? "utf-8" : options.encoding;
  return pick(await modelsIn(name, content, { ...options, encoding }), name, options);
}

/** The one problem there, or the one that `index` picks. */
export async function readModel(path: string | undefined, options: ReadOptions = {}): Promise<Model> {
  return pick(await readModels(path, options), path, options);
}

function pick(models: readonly Model[], path: string | undefined, options: ReadOptions): Model {
  const { index = models.length === 1 ? 1 : undefined } = options;
  const model = index === undefined ? undefined : models[index - 1];
  if (model) return model;
  const advice =
    index === undefined ? "pass --index, or --all to solve" : `there is no problem ${index}; --index counts`;
  throw new InputError(
    `${displayName(path ?? "the tables")}: it holds ${models.length} problem${models.length > 1 ? "s" : ""}; ${advice} 1 to ${models.length}`,
  );
}

/** The scenarios in a table, or in a model's own sheet "scenarios". Each has the options that its row changes. */
export async function readScenarios(
  path: string | undefined,
  options: ReadOptions & { readonly scenarios?: string } = {},
): Promise<(Scenario & ReadOptions)[]> {
  const isBook = path !== undefined && /\.xls\w$/i.test(path);
  const files = isBook
    ? filesAt(path, await readBytes(path))
    : filesAt(path !== undefined && isFolder(path) ? path : undefined);
  const { readScenarioTable } = await import("./tables/scenarios.js");
  return readScenarioTable(files, options.scenarios, options);
}
