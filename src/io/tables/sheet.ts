import { InputError, messageOf } from "../../model/errors.js";
import { MAX_MAGNITUDE } from "../../model/validation/limits.js";
import type { ReadOptions } from "../source.js";
import { AmbiguousNumber, looksNumeric, NumberReader } from "../text/numbers.js";
import type { Inquiry } from "./questions.js";

/** In a workbook's cell, this stands before what is wrong with it. It counts only if the cell is needed. */
export const FAULT = "\ue000";
/** A header is among the first so many rows. */
const HEADER_ROWS = 20;

export interface SheetRow {
  readonly cells: readonly string[];
  /** Its line in the file, or its row in the workbook's sheet. */
  readonly number: number;
}

/** A CSV file or a workbook's sheet: its rows that are not empty, with trimmed cells. */
export interface SheetData {
  /** What messages and flags call it: the path, and for a sheet `#` and its name. */
  readonly file: string;
  /** The file's or the sheet's own name, which often says what it holds. */
  readonly name: string;
  readonly rows: readonly SheetRow[];
  /** Absent for a workbook. */
  readonly separator?: string;
}

export type CellReader = (row: SheetRow, column: number, what: string) => number;

const columnLetters = (column: number): string =>
  column < 0 ? "" : columnLetters(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));

export class Sheet {
  readonly file: string;
  readonly rows: readonly SheetRow[];

  constructor(
    readonly data: SheetData,
    readonly options: ReadOptions,
    readonly inquiry?: Inquiry,
  ) {
    this.file = data.file;
    this.rows = data.rows;
  }

  /** The rows in which a header may stand; what is above it is a title. */
  get top(): readonly SheetRow[] {
    return this.rows.slice(0, HEADER_ROWS);
  }

  /** The same sheet for a trial reading, which must leave no notes. */
  withoutNotes(): Sheet {
    return new Sheet(this.data, this.options);
  }

  placeOf(row?: SheetRow): string {
    return row ? `${this.file}: row ${row.number}` : this.file;
  }

  fail(message: string, row?: SheetRow): never {
    throw new InputError(`${this.placeOf(row)}: ${message}`);
  }

  note(message: string, row?: SheetRow): void {
    this.inquiry?.note(`${this.placeOf(row)}: ${message}`);
  }

  /** The cell, unless it is an error or a formula without a value. */
  text(row: SheetRow, column: number): string {
    const cell = row.cells[column] ?? "";
    if (cell.startsWith(FAULT)) this.fail(`cell ${columnLetters(column)}${row.number}: ${cell.slice(1)}`);
    return cell;
  }

  /** The rows under the header. In CSV, a cell beyond its last name means that a row's cells have shifted. */
  body(header: SheetRow): SheetRow[] {
    const { separator } = this.data;
    const body = this.rows.slice(this.rows.indexOf(header) + 1);
    const width = header.cells.findLastIndex(Boolean) + 1;
    const shifted = separator && body.find(({ cells }) => cells.findLastIndex(Boolean) >= width);
    if (shifted)
      this.fail(`it has more cells than the header's ${width}; is a "${separator}" inside a cell not quoted?`, shifted);
    // Beside a table in a workbook there may be remarks.
    const inside = separator ? body : body.filter(({ cells }) => cells.findIndex(Boolean) < width);
    if (inside.length === 0) this.fail("there are no rows under the header");
    return inside;
  }

  /** A reader for the numbers in these columns, which must all be written the same way. "5%" is 0.05. */
  numbersIn(body: readonly SheetRow[], columns: readonly number[]): CellReader {
    const bare = (cell: string) => (cell.endsWith("%") ? cell.slice(0, -1).trimEnd() : cell);
    const words = function* () {
      for (const { cells } of body) for (const column of columns) yield bare(cells[column] ?? "");
    };
    const numbers = new NumberReader(words(), this.options, this.data.separator ?? ",");
    return (row, column, what) => {
      const cell = this.text(row, column);
      try {
        const value = numbers.read(bare(cell), what) / (cell.endsWith("%") ? 100 : 1);
        if (Math.abs(value) < MAX_MAGNITUDE) return value;
        throw new Error(`${value} is too large for ${what}`);
      } catch (error) {
        if (!(error instanceof AmbiguousNumber && this.inquiry)) this.fail(messageOf(error), row);
        const marks = this.data.separator === ";" ? ["comma", "point"] : ["point", "comma"];
        this.inquiry.ask(
          `${this.placeOf(row)}: ${error.ambiguity}`,
          marks.map((mark) => ({ flags: ["--decimal", mark] })),
        );
        return error.readings[marks[0] as "point" | "comma"];
      }
    };
  }
}

export const holdsNumber = (cell = "") => looksNumeric(cell.replace(/ ?%$/, ""));
