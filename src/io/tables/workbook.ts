import { strFromU8, unzipSync, zipSync } from "fflate";
import readExcelFile from "read-excel-file/universal";
import { InputError, messageOf } from "../../model/errors.js";
import { MAX_ENTRIES } from "../../model/validation/limits.js";
import type { ReadOptions } from "../source.js";
import { MAX_BYTES, tooLarge } from "../text/decode.js";
import { FAULT, type SheetData, type SheetRow } from "./sheet.js";

const NEEDED_PART = /\.(xml|rels)$|^mimetype$/;
const SHEET_PART = /worksheets\/[^/]+\.xml$/;
const CELL = /<((?:\w+:)?)c\b([^>]*[^/>])>(.*?)<\/\1c>/gs;
const ROW = /<(?:\w+:)?row\b([^>]*)>/g;
const ROW_NUMBER = /(<(?:\w+:)?(?:row|c)\b[^>]*?\br=["'][A-Z]*)(\d+)/g;
const SLICE_LENGTH = 8e6;
const SAVE_AS = "save it as an Excel workbook (.xlsx) or as CSV";

function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  let size = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }) => {
    if (!NEEDED_PART.test(name)) return false;
    // No part is unpacked past the size that it declares.
    size += originalSize;
    if (size > MAX_BYTES) throw tooLarge("the unpacked size");
    return true;
  };
  const parts = unzipSync(bytes, { filter });
  if (parts.mimetype) throw new InputError(`this is an OpenDocument file; ${SAVE_AS}`);
  if (parts["xl/_rels/workbook.bin.rels"]) throw new InputError(`this is a binary workbook (.xlsb); ${SAVE_AS}`);
  if (!parts["xl/workbook.xml"]) throw new InputError("this is a zip archive and no workbook; unpack it");
  return parts;
}

/** The library reads an error, or a formula without a value, as an empty cell. So those become text that says so. */
function markFaults(xml: string): string {
  if (!/\bt=["']e["']|<(\w+:)?f\b/.test(xml)) return xml;
  return xml.replace(CELL, (cell, prefix: string, attributes: string, content: string) => {
    const [element, value = ""] = /<(?:\w+:)?v\b[^>]*?(?:\/>|>([^<]*)<)/.exec(content) ?? [];
    const type = /\bt=["'](\w+)/.exec(attributes)?.[1];
    const lacksValue = /<(\w+:)?f\b/.test(content) && value === "" && !(type === "str" && element);
    if (type !== "e" && !lacksValue) return cell;
    const fault = lacksValue
      ? "its formula has no stored value; open the workbook in a spreadsheet and save it"
      : `it holds the error ${value}`;
    return `<${prefix}c${attributes.replace(/\bt=["']\w+["']/, "")} t="str"><${prefix}v>${FAULT}${fault}</${prefix}v></${prefix}c>`;
  });
}

/** The library fills the whole rectangle up to the last cell with a value. */
function checkExtent(xml: string): void {
  let [letters, rows] = ["", 0];
  for (const [, column, row] of xml.matchAll(/\br=["']([A-Z]+)(\d+)["'][^>]*(?<!\/)>/g)) {
    if (column.length > letters.length || (column.length === letters.length && column > letters)) letters = column;
    rows = Math.max(rows, Number(row));
  }
  const columns = [...letters].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0);
  if (rows * columns > MAX_ENTRIES)
    throw new InputError(`a sheet reaches cell ${letters}${rows}, past the limit of ${MAX_ENTRIES} cells`);
}

/** Where each row of a sheet starts in its XML, and its number, which a row need not state. */
function rowsIn(xml: string): { index: number; number: number }[] {
  let number = 0;
  return Array.from(xml.matchAll(ROW), ({ 1: attributes, index }) => {
    number = Number(/\br=["'](\d+)/.exec(attributes)?.[1] ?? number + 1);
    return { index, number };
  });
}

/** The sheet with only `count` rows, those after the first `skipped`, numbered from 1. */
function sliceOf(xml: string, rows: ReturnType<typeof rowsIn>, skipped: number, count: number): string {
  const end = xml.lastIndexOf("<", xml.lastIndexOf("sheetData"));
  if (rows.length === 0 || end < 0) return xml;
  const [from, to] = [skipped, skipped + count].map((last) => rows.find(({ number }) => number > last)?.index ?? end);
  const own = xml.slice(from, to).replace(ROW_NUMBER, (_, before, number) => before + (number - skipped));
  return xml.slice(0, rows[0].index) + own + xml.slice(end);
}

/** The library's stack overflows on a long sheet, so it gets the workbook in rounds, the same rows of each sheet at a time. */
function* rounds(bytes: Uint8Array, sliceLength: number): Generator<{ workbook: ArrayBuffer; skipped: number }> {
  const parts = unpack(bytes);
  const sheets = Object.keys(parts)
    .filter((name) => SHEET_PART.test(name))
    .map((name) => {
      const xml = strFromU8(parts[name]);
      checkExtent(xml);
      const rows = rowsIn(xml);
      return { name, xml, rows, last: rows.at(-1)?.number ?? 0 };
    });
  const long = sheets.filter(({ xml, last }) => xml.length > sliceLength && last > 0);
  const count = Math.min(...long.map(({ xml, last }) => Math.ceil((last * sliceLength) / xml.length)));
  for (let skipped = 0; skipped === 0 || sheets.some(({ last }) => skipped < last); skipped += count) {
    for (const { name, xml, rows } of sheets)
      parts[name] = Buffer.from(markFaults(long.length > 0 ? sliceOf(xml, rows, skipped, count) : xml));
    yield { workbook: zipSync(parts, { level: 0 }).buffer as ArrayBuffer, skipped };
  }
}

/** The sheets of an .xlsx file that hold anything. Formulas give their stored values. */
export async function parseWorkbook(
  file: string,
  bytes: Uint8Array,
  { decimal }: ReadOptions,
  sliceLength = SLICE_LENGTH,
): Promise<SheetData[]> {
  const textOf = (value: unknown) => {
    if (typeof value === "number") return decimal === "comma" ? String(value).replace(".", ",") : String(value);
    return value instanceof Date ? value.toISOString().slice(0, 10) : String(value ?? "").trim();
  };
  try {
    const rowsOf = new Map<string, SheetRow[]>();
    for (const { workbook, skipped } of rounds(bytes, sliceLength)) {
      for (const { sheet, data } of await readExcelFile(workbook)) {
        const rows = rowsOf.get(sheet) ?? [];
        rowsOf.set(sheet, rows);
        for (const [k, values] of data.entries()) {
          const cells = values.map(textOf);
          if (cells.some(Boolean)) rows.push({ cells, number: skipped + k + 1 });
        }
      }
    }
    const sheets = [...rowsOf].flatMap(([name, rows]) =>
      rows.length > 0 ? { file: `${file}#${name}`, name, rows } : [],
    );
    if (sheets.length === 0) throw new InputError("it is empty");
    // A lone sheet is mostly called Sheet1, and the file's name says more.
    return sheets.length > 1
      ? sheets
      : [{ ...sheets[0], name: `${file.replace(/^.*[\\/]/, "").replace(/\..*/, "")} ${sheets[0].name}` }];
  } catch (error) {
    throw new InputError(
      `${file}: ${error instanceof InputError ? "" : "the workbook is damaged: "}${messageOf(error)}`,
    );
  }
}
