import { stat } from "node:fs/promises";
import { at, InputError } from "../model/errors.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import { displayName, notingAs, readText } from "./decode.js";
import { readCfl } from "./formats/cfl.js";
import { type Layout, readFacilityText } from "./formats/facility-text.js";
import { parseJson } from "./formats/json.js";
import { isKpWithSolution, isMknap2, readKp, readMdmkp, readMknap, readMknap2 } from "./formats/knapsack-text.js";
import { readLp } from "./formats/lp-reader.js";
import { hasLpObjective } from "./formats/lp-tokens.js";
import { readMps } from "./formats/mps-reader.js";
import { quoted } from "./numbers.js";
import { withSiteRules } from "./site-rules.js";
import type { Reader, ReadOptions } from "./source.js";
import { Words } from "./words.js";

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

export const FORMATS = [...Object.keys(READERS), "csv"];

/** Files of bare numbers differ in the lengths of their first lines. */
const readNumbers: Reader = (text, options) => {
  const words = new Words(text, options);
  const [first, second] = [words.lineLength(0), words.lineLength(1)];
  if (first === 1 && second === 3) return readMknap(words);
  if (first === 1 && second === 2) return readMdmkp(words);
  if (first === 2) return [isKpWithSolution(words) ? readKp(words) : readFacilityText(words, options)];
  const start = quoted(text.trim().split("\n", 1)[0]);
  throw new InputError(
    `line 1: not a model in a known format: it starts with ${start}; pass --format, or a folder for CSV tables`,
  );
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
      format === "csv"
        ? "CSV tables are read from a folder"
        : `unknown format "${format}"; the formats are ${FORMATS.join(", ")}`,
    );
  }
  if (!/\S/.test(text)) throw new InputError("it is empty");
  const models = (format ? READERS[format] : detect(text))(text, options);
  if (models.length === 0) throw new InputError("it holds no problem");
  return models.map((model) => withSiteRules(validateModel(model), options));
}

/** All the problems in a file, in a folder of CSV tables, or on standard input for "-". */
export async function readModels(path: string, options: ReadOptions = {}): Promise<Model[]> {
  if (path !== "-" && (await stat(path).catch(() => undefined))?.isDirectory()) {
    if ((options.format ?? "csv") !== "csv")
      throw new InputError(`${path}: a folder holds CSV tables, not ${options.format}`);
    const { readTables } = await import("./tables/folder.js");
    const model = await readTables(path, options);
    return [at(path, () => withSiteRules(validateModel(model), options))];
  }
  const text = await readText(path, options);
  return at(displayName(path), () => parseModels(text, notingAs(displayName(path), options)));
}

/** The one problem there, or the one that `index` picks. */
export async function readModel(path: string, options: ReadOptions = {}): Promise<Model> {
  const models = await readModels(path, options);
  const { index = models.length === 1 ? 1 : undefined } = options;
  const model = index === undefined ? undefined : models[index - 1];
  if (model) return model;
  const advice =
    index === undefined ? "pass --index, or --all to solve" : `there is no problem ${index}; --index counts`;
  throw new InputError(
    `${displayName(path)}: it holds ${models.length} problem${models.length > 1 ? "s" : ""}; ${advice} 1 to ${models.length}`,
  );
}
