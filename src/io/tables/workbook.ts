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
const EMPTY_SHEET = "<worksheet><sheetData></sheetData></worksheet>";
const SLICE_LENGTH = 16e6;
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

/** A sheet's XML as sheets of a few of its rows each. */
function slicesOf(xml: string, length: number): string[] {
  const [start, end] = [/<((?:\w+:)?)sheetData\s*>/.exec(xml), xml.search(/<\/(\w+:)?sheetData/)];
  if (!start || end < 0) return [xml];
  const [first, rowEnd] = [start.index + start[0].length, `</${start[1]}row>`];
  const slices = [];
  for (let from = first, to = first; to < end || slices.length === 0; from = to) {
    const found = xml.indexOf(rowEnd, from + length);
    to = found < 0 || found > end ? end : found + rowEnd.length;
    slices.push(xml.slice(0, first) + xml.slice(from, to) + xml.slice(end));
  }
  return slices;
}

/** The library's stack overflows on a sheet that takes it long, so it gets the workbook in rounds, a slice of each sheet at a time. */
function* rounds(bytes: Uint8Array, sliceLength: number): Generator<ArrayBuffer> {
  const parts = unpack(bytes);
  const sheets = Object.keys(parts)
    .filter((name) => SHEET_PART.test(name))
    .map((name) => {
      const xml = strFromU8(parts[name]);
      checkExtent(xml);
      return { name, slices: slicesOf(xml, sliceLength) };
    });
  for (let round = 0; round === 0 || sheets.some(({ slices }) => round < slices.length); round++) {
    for (const { name, slices } of sheets) parts[name] = Buffer.from(markFaults(slices[round] ?? EMPTY_SHEET));
    yield zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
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
    for (const workbook of rounds(bytes, sliceLength)) {
      for (const { sheet, data } of await readExcelFile(workbook)) {
        const rows = rowsOf.get(sheet) ?? [];
        rowsOf.set(sheet, rows);
        for (const [k, values] of data.entries()) {
          if (values.every((value) => value === null)) continue;
          const cells = values.map(textOf);
          // Rows need not state their numbers, and then each slice counts from 1.
          if (cells.some(Boolean)) rows.push({ cells, number: Math.max(k, rows.at(-1)?.number ?? 0) + 1 });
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
