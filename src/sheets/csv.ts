import { type Options, parse } from "#csv-parse";
import { InputError, messageOf } from "../model/errors.js";
import { RowPacker, type SheetRow, type Spans } from "./rows.js";
import type { SheetData } from "./sheet.js";

const SEPARATORS = [";", "\t", ",", "|"];

const LINE_FEED = 10;

const isBlank = (code: number) => code === 32 || ((code < 32 || code > 127) && /\s/.test(String.fromCharCode(code)));

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Without quotes, the trimmed cells are pieces of the text. Finding their places is many times faster than parsing. */
function plainSpansOf(text: string, delimiter: string): Spans {
  const [lines, separator] = [occurrences(text, "\n") + 1, delimiter.charCodeAt(0)];
  const edges = new Uint32Array(2 * (lines + occurrences(text, delimiter)));
  const [rowStart, numbers] = [new Uint32Array(lines + 1), new Uint32Array(lines)];
  let [rows, cells, number, start, isFilled] = [0, 0, 0, 0, false];
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : LINE_FEED;
    if (code !== separator && code !== LINE_FEED) continue;
    let end = at;
    while (start < end && isBlank(text.charCodeAt(start))) start++;
    while (start < end && isBlank(text.charCodeAt(end - 1))) end--;
    edges[2 * cells] = start;
    edges[2 * cells++ + 1] = end;
    isFilled ||= start < end;
    start = at + 1;
    if (code === separator) continue;
    numbers[rows] = ++number;
    if (isFilled) rowStart[++rows] = cells;
    cells = rowStart[rows];
    isFilled = false;
  }
  return { text, edges, rowStart, numbers: numbers.subarray(0, rows) };
}

function rowsOf(text: string, delimiter: string): SheetRow[] {
  const rows = new RowPacker();
  if (!text.includes('"')) {
    rows.addSpans(plainSpansOf(text, delimiter));
    return rows.finish();
  }
  let lastLine = 0;
  const settings: Options = {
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
      lastLine = lines;
      return null;
    },
  };
  try {
    parse(text, settings);
  } catch (error) {
    if (Object(error).code !== "CSV_QUOTE_NOT_CLOSED") throw error;
    const line = text.split("\n").findIndex((own, k) => k >= lastLine && own.includes('"')) + 1;
    throw new InputError(`line ${line}: a quote is opened here and never closed`);
  }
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
