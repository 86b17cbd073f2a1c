// Reads an .xlsx file part by part, without ever holding a sheet's XML whole. Nothing in this folder needs Node.

import { at, InputError } from "../../model/errors.js";
import { MAX_BYTES, tooLarge } from "../../model/validation/limits.js";
import type { ReadOptions } from "../../options/read-options.js";
import type { Merge } from "../rows.js";
import type { SheetData } from "../sheet.js";
import { Archive, damaged, type Part } from "./archive.js";
import { unescaped } from "./escapes.js";
import { builtInFormat, type Conventions, type NumberWriter, writerFor } from "./number-format.js";
import { mergeOf, type Shared, WorksheetReader } from "./worksheet.js";
import { elementsOf, isTrue, parseXml, RichText } from "./xml.js";

const SAVE_AS = "save it as an Excel workbook (.xlsx) or as CSV";

/** The parts that the one at `path` refers to. A type is the last word of its URL, such as `worksheet`. */
function relationsOf(archive: Archive, path: string) {
  const [, folder, name] = /^(.*\/|)(.*)$/.exec(path) as string[];
  return elementsOf(archive.part(`${folder}_rels/${name}.rels`), "Relationship", ["Id", "Type", "Target"]).map(
    (attributes) => {
      const { Id: id, Type = "", Target = "" } = attributes;
      const steps: string[] = [];
      for (const step of `${/^[\\/]/.test(Target) ? "" : folder}${Target}`.split(/[\\/]/))
        if (step === "..") steps.pop();
        else if (step !== "" && step !== ".") steps.push(step);
      const target = steps.join("/");
      return {
        id,
        type: Type.replace(/^.*\//, ""),
        target,
        part: archive.part(target) ?? archive.part(target.replaceAll("%20", " ")),
      };
    },
  );
}

function mainPath(archive: Archive): string {
  if (archive.part("mimetype")) throw new InputError(`this is an OpenDocument file; ${SAVE_AS}`);
  if (archive.part("Index/Document.iwa") ?? archive.part("Index.zip"))
    throw new InputError("this is a file of Apple Numbers; export it to Excel (.xlsx) or to CSV");
  if (archive.part("xl/workbook.bin")) throw new InputError(`this is a binary workbook (.xlsb); ${SAVE_AS}`);
  const main =
    relationsOf(archive, "").find(({ type, part }) => type === "officeDocument" && part)?.target ?? "xl/workbook.xml";
  if (archive.part(main) && !/^(word|ppt)\//.test(main)) return main;
  throw new InputError("this is a zip archive and no workbook; unpack it");
}

function stringsIn(part: Part | undefined): string[] {
  const [strings, text] = [[] as string[], new RichText()];
  if (!part) return strings;
  parseXml(part, {
    open: (name) => text.open(name),
    text: (piece) => text.text(piece),
    close: (name) => (name === "si" ? strings.push(text.take()) : text.close(name)),
  });
  return strings;
}

function writersIn(styles: Part | undefined, conventions: Conventions): NumberWriter[] {
  const formats = elementsOf(styles, "numFmt", ["numFmtId", "formatCode"], "numFmts");
  const codes = new Map(formats.map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  return elementsOf(styles, "xf", ["numFmtId"], "cellXfs").map(({ numFmtId = "0" }) =>
    writerFor(codes.get(numFmtId) ?? builtInFormat(Number(numFmtId)), conventions),
  );
}

/** The rows that the sheet's Excel tables declare as their totals. */
function totalsRowsOf(archive: Archive, sheet: Part): Merge[] {
  return relationsOf(archive, sheet.name)
    .flatMap(({ type, part }) =>
      type === "table" && Number(part?.size) < 2 ** 24 ? elementsOf(part, "table", ["ref", "totalsRowCount"]) : [],
    )
    .filter(({ totalsRowCount }) => Number(totalsRowCount) > 0)
    .map(({ ref = "", totalsRowCount }) => ({
      ...mergeOf(ref),
      top: mergeOf(ref).bottom + 1 - Number(totalsRowCount),
    }));
}

function sheetsIn(file: string, archive: Archive, { decimal }: ReadOptions): SheetData[] {
  let unpacked = 0;
  const admit = (part: Part | undefined) => {
    unpacked += part?.size ?? 0;
    if (unpacked > MAX_BYTES) throw tooLarge("the unpacked size");
    return part;
  };
  const path = mainPath(archive);
  const main = admit(archive.part(path));
  const all = (name: string, ...keys: string[]) => elementsOf(main, name, keys);
  const relations = relationsOf(archive, path);
  const listed = all("sheet", "name", "id", "state").flatMap(({ name = "", id, state = "visible" }) => {
    const { type = "worksheet", part } = relations.find((own) => own.id === id) ?? {};
    // A chart or a dialog on a sheet of its own has no cells.
    if (type !== "worksheet") return [];
    if (!part) throw damaged(`the sheet "${name}" is missing`);
    return { name: unescaped(name), part: admit(part) as Part, isHidden: state !== "visible" };
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((name) =>
    admit(relations.find(({ type }) => type === name)?.part ?? archive.part(`xl/${name}.xml`)),
  );
  const conventions = { decimal, from1904: all("workbookPr", "date1904").some(({ date1904 }) => isTrue(date1904)) };
  const [{ fullCalcOnLoad, calcCompleted = "1", calcMode, calcOnSave = "1" } = {}] = all(
    "calcPr",
    "fullCalcOnLoad",
    "calcCompleted",
    "calcMode",
    "calcOnSave",
  );
  const shared: Shared = {
    strings: stringsIn(strings),
    writers: writersIn(styles, conventions),
    plain: writerFor("General", conventions),
    awaitsCalculation:
      isTrue(fullCalcOnLoad) || !isTrue(calcCompleted) || (calcMode === "manual" && !isTrue(calcOnSave)),
  };
  return listed.map(({ name, part, isHidden }) => {
    const reader = new WorksheetReader(shared);
    parseXml(part, reader);
    const rows = reader.rows();
    const hidden = { sheet: isHidden, rows: reader.hiddenRows, columns: reader.hiddenColumns(rows) };
    return { file: `${file}#${name}`, name, rows, merges: reader.merges, hidden, totals: totalsRowsOf(archive, part) };
  });
}

/** The sheets of an .xlsx file that hold anything. Formulas give their stored values. */
export function parseWorkbook(file: string, bytes: Uint8Array, options: ReadOptions): SheetData[] {
  const sheets = at(file, () => sheetsIn(file, new Archive(bytes), options)).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw new InputError(`${file}: it is empty`);
  // A lone sheet is mostly called Sheet1, and the file's name says more.
  return sheets.length > 1
    ? sheets
    : [{ ...sheets[0], name: `${file.replace(/^.*[\\/]/, "").replace(/\..*/, "")} ${sheets[0].name}` }];
}
