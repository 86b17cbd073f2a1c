// Models from what files hold, wherever the files are.

import { readCfl } from "../formats/cfl.js";
import { type Layout, readFacilityText } from "../formats/facility-text.js";
import { parseJson } from "../formats/json.js";
import { isKpWithSolution, isMknap2, readKp, readMdmkp, readMknap, readMknap2 } from "../formats/knapsack-text.js";
import { readLp } from "../formats/lp-reader.js";
import { hasLpObjective } from "../formats/lp-tokens.js";
import { readMps, readPlainMps } from "../formats/mps-reader.js";
import { at, InputError } from "../model/errors.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import { isForService } from "../model/kinds/service.js";
import { withRules } from "../model/rules/site-rules.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { refuseOptions } from "../options/option-table.js";
import type { NamedOptions, Reader, ReadOptions } from "../options/read-options.js";
import { recordBasis } from "../plans/assumptions.js";
import type { Stated } from "../tables/reading.js";
import { decodeFile, displayName, isZip, notingAs } from "../text/decode.js";
import { type Files, filesBeside, filesIn } from "../text/files.js";
import { unpacked } from "../text/gzip.js";
import { quoted } from "../text/numbers.js";
import { Words } from "../text/words.js";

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
  // The searches for plain texts are much the faster, and spare most files those for the patterns.
  if (text.includes("[") && /^[ \t";]*\[(CFLP-PROBLEMFILE|DEPOTS)\]/im.test(text)) return readCfl;
  if (/^\s*(\{|\[\s*[[{\]])/.test(text)) return READERS.json;
  if (/^[ \t]*ROWS[ \t;]*$/im.test(text) && /^[ \t]*(NAME|COLUMNS)\b/im.test(text)) return readMps;
  if (text.includes("+++") && isMknap2(text)) return readMknap2;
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
  return withOptions((format ? READERS[format] : detect(text))(text, options), options);
}

function withOptions(models: readonly Model[], options: ReadOptions): Model[] {
  if (models.length === 0) throw new InputError("it holds no problem");
  refuseOptions(
    options,
    ({ stage }) => (stage === "hint" || stage === "parameter") && "is for reading tables, and this is a finished model",
  );
  return models.map((model) => withRules(validateModel(model), options));
}

const isTableFormat = ({ format }: ReadOptions) => format === "csv" || format === "xlsx";

/** A header of words, and under it a line with as many cells. A file that is named as a table needs only a word. */
function looksLikeTable(text: string, isNamedTable: boolean): boolean {
  const lines = text
    .slice(0, 2 ** 16)
    .replace(/^\s*\n/, "")
    .split("\n", 30);
  return [",", ";", "\t", "|"].some((separator) =>
    lines.some((line, k) => {
      const words = line.split(separator).filter((cell) => /^\W*\p{L}/u.test(cell)).length;
      const hasRows = lines[k + 1]?.includes(separator) && /\d/.test(lines[k + 1] + lines[k + 2]);
      return hasRows ? words >= (isNamedTable ? 1 : 2) : isNamedTable && words > 1 && !lines[k + 1];
    }),
  );
}

export const isStated = (found: Stated | Uint8Array | string): found is Stated =>
  typeof found === "object" && "problem" in found;

/** The one problem in a file that holds no tables. */
export async function readFinished(name: string, content: Uint8Array | string, options: ReadOptions): Promise<Model> {
  const found = await modelsIn(name, content, options);
  if (!Array.isArray(found)) throw new InputError(`${name}: it is no finished model`);
  return pick(found, name, options);
}

/** A model has no field "tables" or "model". */
export function statedIn(path: string, text: string): Stated | undefined {
  const isNamedSo = /\.dmethod\.json$/i.test(path);
  if (!isNamedSo && !(/^\s*\{/.test(text) && /"(tables|model)"\s*:/.test(text))) return undefined;
  const problem = Object(at(displayName(path), () => parseJson(text)));
  return isNamedSo || "tables" in problem || "model" in problem ? { problem, readModel: readFinished } : undefined;
}

/** Puts the file's name into the errors, the notes and the models. */
function fromFile(path: string, options: ReadOptions, read: (options: ReadOptions) => Model[]): Model[] {
  const name = displayName(path);
  return at(name, () => read(notingAs(name, options))).map((model) => recordBasis(model, [name], options));
}

const namesTables = (options: ReadOptions) => Boolean(options.sites ?? options.customers ?? options.costs);

/** The model in a plain MPS file, from its text in pieces. There is none if the file needs `modelsIn`. */
export function modelsInPieces(path: string, pieces: Iterable<string>, options: ReadOptions): Model[] {
  if ((options.format ?? "mps") !== "mps" || options.encoding || namesTables(options)) return [];
  function* detected() {
    let isMps = options.format === "mps";
    for (const piece of pieces) {
      isMps ||= detect(piece) === readMps;
      if (!isMps) return;
      yield piece;
    }
  }
  return fromFile(path, options, (own) => {
    const model = readPlainMps(detected(), own);
    return model ? withOptions([model], own) : [];
  });
}

/** The problems in a file's content; or a problem file's; or that content, unpacked and perhaps decoded, if it holds tables. Text in none of the other formats may be a table. */
export async function modelsIn(
  path: string,
  raw: Uint8Array | string,
  options: ReadOptions,
): Promise<Model[] | Stated | Uint8Array | string> {
  const content = await unpacked(path, raw);
  if (isZip(content)) return content;
  const text = decodeFile(path, content, typeof raw === "string" ? { ...options, encoding: "utf-8" } : options);
  const stated = (options.format ?? "json") === "json" && statedIn(path, text);
  if (stated) return stated;
  const isNamedTable = /\.[ct]sv(\.gz)?$/i.test(path);
  if (
    isTableFormat(options) ||
    (isNamedTable && !options.format && (isForService(options) || options.problem)) ||
    namesTables(options)
  )
    return text;
  try {
    return fromFile(path, options, (own) => parseModels(text, own));
  } catch (error) {
    const mayBeTable =
      options.format === undefined &&
      (isNamedTable || detect(text) === readNumbers) &&
      looksLikeTable(text, isNamedTable);
    if (!(error instanceof InputError && mayBeTable)) throw error;
    return text;
  }
}

export async function fromTables(files: Files, options: ReadOptions, problem?: Stated): Promise<Model[]> {
  if (options.format !== undefined && !isTableFormat(options) && !problem)
    throw new InputError(`${files.place}: it holds tables, not ${options.format}`);
  return [await (await import("../tables/reading.js")).readTables(files, options, problem)];
}

/** `beside` finds the other files that the options may name. */
export async function modelsOf(
  name: string,
  content: Uint8Array | string,
  options: ReadOptions,
  beside = (name: string, content: Uint8Array | string) => filesIn([{ name, content }]),
): Promise<Model[]> {
  const found = await modelsIn(name, content, options);
  if (Array.isArray(found)) return found;
  return isStated(found)
    ? fromTables(filesBeside(name, beside(name, content)), options, found)
    : fromTables(beside(name, found), options);
}

/** The one problem in a file's text or bytes, or the one that `index` picks. `name` is what messages call it. */
export async function parseModel(
  content: string | Uint8Array,
  { name = "the model", ...options }: NamedOptions = {},
): Promise<Model> {
  return pick(await modelsOf(name, content, options), name, options);
}

export function pick(models: readonly Model[], path: string | undefined, options: ReadOptions): Model {
  const { index = models.length === 1 ? 1 : undefined } = options;
  const model = index === undefined ? undefined : models[index - 1];
  if (model) return model;
  const advice =
    index === undefined ? "pass --index, or --all to solve" : `there is no problem ${index}; --index counts`;
  throw new InputError(
    `${displayName(path ?? "the tables")}: it holds ${models.length} problem${models.length > 1 ? "s" : ""}; ${advice} 1 to ${models.length}`,
  );
}
