import { parse } from "#csv-parse";
import { InputError, messageOf } from "../../model/errors.js";
import { linesOf } from "../text/decode.js";
import { RowPacker, type SheetRow } from "./rows.js";
import type { SheetData } from "./sheet.js";

const SEPARATORS = [";", "\t", ",", "|"];

/** Without quotes, a line is just its cells; splitting it is several times faster than parsing. */
function plainRowsOf(text: string, delimiter: string): SheetRow[] {
  const rows = new RowPacker();
  for (const [line, number] of linesOf(text)) {
    const cells = line.split(delimiter).map((cell) => cell.trim());
    if (cells.some(Boolean)) rows.add(cells, number);
  }
  return rows.finish();
}

function rowsOf(text: string, delimiter: string): SheetRow[] {
  if (!text.includes('"')) return plainRowsOf(text, delimiter);
  const rows = new RowPacker();
  parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ltrim: delimiter !== "\t",
    on_record(record: string[], { lines }) {
      const cells = record.map((cell) =>
        cell
          .trim()
          .replace(/^"(.*)"$/, "$1")
          .trim(),
      );
      if (cells.some(Boolean)) rows.add(cells, lines);
      return null;
    },
  });
  return rows.finish();
}

/** The separator that gives the most lines the same number of cells. Decimal commas lose by the header. */
function separatorOf(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const lines = text
    .slice(0, 2 ** 20)
    .replace(/"[^"]*"/g, "")
    .split("\n", 100);
  const agreeing = (separator: string) => {
    const widths = lines.map((line) => line.split(separator).length).filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  };
  return declared ?? SEPARATORS.reduce((best, separator) => (agreeing(separator) > agreeing(best) ? separator : best));
}

export function parseCsv(file: string, text: string): SheetData {
  const separator = separatorOf(text);
  try {
    return { file, name: file.replace(/^.*[\\/]/, "").replace(/\..*/, ""), rows: rowsOf(text, separator), separator };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}
