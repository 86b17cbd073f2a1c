import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../model/errors.js";
import { MAX_MAGNITUDE } from "../../model/limits.js";
import { NumberReader } from "../numbers.js";
import type { ReadOptions } from "../source.js";

export interface SheetRow {
  readonly cells: readonly string[];
  /** Its line in the file. */
  readonly number: number;
}

const SEPARATORS = [";", "\t", ",", "|"];

function rowsOf(text: string, delimiter: string): SheetRow[] {
  const rows: SheetRow[] = [];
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
      if (cells.some(Boolean)) rows.push({ cells, number: lines });
      return null;
    },
  });
  return rows;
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

/** One CSV file: its rows that are not empty, with trimmed cells. */
export class Sheet {
  readonly rows: readonly SheetRow[];
  private readonly separator: string;

  constructor(
    readonly file: string,
    text: string,
    private readonly options: ReadOptions,
  ) {
    this.separator = separatorOf(text);
    try {
      this.rows = rowsOf(text, this.separator);
    } catch (error) {
      this.fail(messageOf(error));
    }
  }

  fail(message: string, row?: SheetRow): never {
    throw new InputError(`${this.file}: ${row ? `row ${row.number}: ` : ""}${message}`);
  }

  note(message: string): void {
    this.options.onNote?.(`${this.file}: ${message}`);
  }

  /** The first row that passes as a header; what stands above it is a title. */
  findHeader(isHeader: (cells: readonly string[]) => boolean): SheetRow | undefined {
    return this.rows.slice(0, 20).find(({ cells }) => isHeader(cells));
  }

  /** The rows under the header. A cell beyond its last name means that a row's cells have shifted. */
  body(header: SheetRow): SheetRow[] {
    const body = this.rows.slice(this.rows.indexOf(header) + 1);
    const width = header.cells.findLastIndex(Boolean) + 1;
    const shifted = body.find(({ cells }) => cells.findLastIndex(Boolean) >= width);
    if (shifted)
      this.fail(
        `it has more cells than the header's ${width}; is a "${this.separator}" inside a cell not quoted?`,
        shifted,
      );
    if (body.length === 0) this.fail("there are no rows under the header");
    return body;
  }

  /** A reader for the numbers in these columns, which must all be written the same way. */
  numbersIn(
    body: readonly SheetRow[],
    columns: readonly number[],
  ): (row: SheetRow, column: number, what: string) => number {
    const words = function* () {
      for (const { cells } of body) for (const column of columns) yield cells[column] ?? "";
    };
    const numbers = new NumberReader(words(), this.options, this.separator);
    return (row, column, what) => {
      try {
        const value = numbers.read(row.cells[column] ?? "", what);
        if (Math.abs(value) < MAX_MAGNITUDE) return value;
        throw new Error(`${value} is too large for ${what}`);
      } catch (error) {
        this.fail(messageOf(error), row);
      }
    };
  }
}
