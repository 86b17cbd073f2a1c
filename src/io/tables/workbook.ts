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

function prepared(bytes: Uint8Array): ArrayBuffer {
  const parts = unpack(bytes);
  for (const name of Object.keys(parts).filter((part) => SHEET_PART.test(part))) {
    const xml = strFromU8(parts[name]);
    const marked = markFaults(xml);
    checkExtent(xml);
    if (marked !== xml) parts[name] = Buffer.from(marked);
  }
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
}

/** The sheets of an .xlsx file that hold anything. Formulas give their stored values. */
export async function parseWorkbook(file: string, bytes: Uint8Array, { decimal }: ReadOptions): Promise<SheetData[]> {
  const textOf = (value: unknown) => {
    if (typeof value === "number") return decimal === "comma" ? String(value).replace(".", ",") : String(value);
    return value instanceof Date ? value.toISOString().slice(0, 10) : String(value ?? "").trim();
  };
  try {
    const sheets = (await readExcelFile(prepared(bytes))).flatMap(({ sheet, data }) => {
      const rows: SheetRow[] = [];
      for (const [k, values] of data.entries()) {
        const cells = values.map(textOf);
        if (cells.some(Boolean)) rows.push({ cells, number: k + 1 });
      }
      return rows.length > 0 ? { file: `${file}#${sheet}`, name: sheet, rows } : [];
    });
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
