// A CSV file or a sheet of a workbook, as rows of text cells. It also gathers what there is to say about the sheet. Notes and warnings
// wait until the sheet turns out to be part of the model, so that a sheet which is not used raises none.

import { listSome } from "../model/naming.js";
import {
  type Diagnostic,
  type Diagnostics,
  type Place,
  PlacedError,
  type QuestionCode,
  type Remedy,
} from "../options/diagnostics.js";
import type { ReadOptions } from "../options/read-options.js";
import { FAULT, hasMarks, UNCALCULATED, withoutMarks } from "./cell-marks.js";
import { keyOf } from "./headers.js";
import { isAbsent } from "./marks.js";
import { addressIn, addressOf, cellIn, columnLetters, type Merge, rangeOf, reaches, type SheetRow } from "./rows.js";

/** A header is among the first so many rows. */
const HEADER_ROWS = 20;

/** How a table was cut from its sheet. These are fields of a problem file's `TableSpec`, which lies in a higher layer; keep the two in step. */
interface TableShape {
  readonly range?: string;
  readonly headerRows?: ("groups" | "headers" | "units")[];
  readonly transposed?: boolean;
  readonly matrix?: {
    readonly names?: string;
    readonly row?: string;
    readonly column: string;
    readonly cell: string | Record<string, string>;
    readonly keep?: string[];
    readonly half?: "upper" | "lower";
  };
  readonly where?: string | number | boolean;
}

/** A CSV file or a workbook's sheet: its rows that are not empty, with trimmed cells. */
export interface SheetData {
  /** What messages and flags call it: the path, and for a sheet `#` and its name. */
  readonly file: string;
  /** The file's or the sheet's own name, which often says what it holds. */
  readonly name: string;
  readonly rows: readonly SheetRow[];
  /** The file and the sheet that it was cut from, and how it was turned. `cross` is the table whose rows were paired with its own. */
  readonly origin?: {
    readonly file: string;
    readonly whole: SheetData;
    readonly shape?: TableShape;
    readonly cross?: Sheet;
  };
  /** Absent for a workbook. */
  readonly separator?: string;
  /** A merged cell's content stands in its first column, in each of its rows. */
  readonly merges?: readonly Merge[];
  /** The totals rows of Excel tables. */
  readonly totals?: readonly Merge[];
  readonly hidden?: { readonly sheet: boolean; readonly rows: readonly number[]; readonly columns: readonly number[] };
}

/** The name on a sheet's tab. A CSV file has none. */
export const tabOf = ({ file, separator }: SheetData) =>
  separator ? undefined : file.replace(/^.*?\.xls\w?#|^[^#]*#/i, "");

/** `isLiteral`: `convert` has written the sheet, so its cells are meant just as they stand. */
export type SheetOptions = ReadOptions & { readonly isLiteral?: boolean };

/** What a table is to the model. */
export type Part = "sites" | "customers" | "costs" | "products" | "projects" | "limits" | "rules" | "settings";

export class Sheet {
  readonly file: string;
  readonly rows: readonly SheetRow[];
  readonly parts = new Set<Part>();
  /** By column: its roles. */
  readonly uses = new Map<number, Set<string>>();
  /** What there is to say of a sheet counts only once it is used. */
  private readonly waiting: (() => void)[] = [];
  /** By column, from the top down: the merges that cover it. */
  private readonly mergesOver = new Map<number, Merge[]>();
  private readonly remarks = new Map<string, Set<string>>();

  constructor(
    readonly data: SheetData,
    readonly options: SheetOptions,
    readonly diagnostics?: Diagnostics,
  ) {
    this.file = data.file;
    this.rows = data.rows;
  }

  /** The rows in which a header may stand; what is above it is a title. */
  get top(): readonly SheetRow[] {
    return this.rows.slice(0, HEADER_ROWS);
  }

  /** The file without its folder. */
  get label(): string {
    return this.file.replace(/^[^#]*[\\/]/, "");
  }

  /** Whether a flag may call it so: by its path, its file or its sheet, with or without the ending. */
  isCalled(name: string): boolean {
    const [whole, own] = [this.label.replace(/@[A-Z]+\d+$/, ""), this.label.replace(/^.*?\.xls\w?#/i, "")];
    const file = whole.replace(/(\.xls\w?)#.*/i, "$1");
    const names = [this.file, this.label, whole, own, file, file.replace(/\.\w+(\.gz)?$/, "")];
    return [...names, own.replace(/@[A-Z]+\d+$/, "")].some((known) => keyOf(known) === keyOf(name));
  }

  /** What `--column TABLE:ROLE` gives for this sheet alone. */
  givenHere(role: string): string | undefined {
    const found = Object.entries(this.options.columns ?? {}).findLast(
      ([key]) => key.endsWith(`:${role}`) && this.isCalled(key.slice(0, -role.length - 1)),
    );
    return found?.[1];
  }

  /** Whether `--ignore TABLE:HEADER` leaves this column out. */
  ignores(header: string): boolean {
    const own =
      this.options.ignore?.filter(
        (name) => name.endsWith(`:${header}`) && this.isCalled(name.slice(0, -header.length - 1)),
      ) ?? [];
    for (const name of own) this.diagnostics?.claim(`ignore ${name}`);
    return own.length > 0;
  }

  /** What `--scale` multiplies a column by. Without a header, the whole sheet. */
  factorFor(header?: string): number {
    const isMeant = (name: string) =>
      header === undefined
        ? this.isCalled(name)
        : keyOf(name) === keyOf(header) || keyOf(name) === keyOf(`${this.label}:${header}`);
    const [name, factor = 1] = Object.entries(this.options.scale ?? {}).findLast(([own]) => isMeant(own)) ?? [];
    if (name !== undefined) this.diagnostics?.claim(`scale ${name}`);
    return factor;
  }

  /** Other rows under the same name. */
  withRows(rows: readonly SheetRow[], changes: Partial<SheetData> = { merges: [] }): Sheet {
    const sheet = new Sheet({ ...this.data, ...changes, rows }, this.options, this.diagnostics);
    sheet.waiting.push(...this.waiting);
    return sheet;
  }

  take(part: Part): void {
    if (this.parts.size === 0) this.noteHidden();
    this.parts.add(part);
    for (const say of this.waiting.splice(0)) say();
  }

  placeOf(row?: SheetRow): string {
    return row ? `${this.file}: row ${row.number}` : this.file;
  }

  fail(message: string, row?: SheetRow, column?: number): never {
    throw new PlacedError(`${this.placeOf(row)}: ${message}`, {
      ...this.place(row),
      ...(column !== undefined && { column }),
    });
  }

  note(text: string, row?: SheetRow): void {
    this.onceUsed(() => this.diagnostics?.note(this.place(row), text));
  }

  warn(text: string, row?: SheetRow, code?: Diagnostic["code"]): void {
    this.onceUsed(() => this.diagnostics?.warn(this.place(row), text, code));
  }

  ask(code: QuestionCode, text: string, remedies: readonly Remedy[], row?: SheetRow, hasEvidence?: boolean): void {
    this.diagnostics?.ask(code, this.place(row), text, remedies, hasEvidence);
  }

  /** This sheet as the answer to which table is meant. */
  remedyAs(part: "sites" | "customers" | "costs" | "projects"): Remedy {
    return { change: { [part]: this.file }, ...(this.data.hidden?.sheet && { meaning: "a hidden sheet" }) };
  }

  /** Says that the sheet is no part of the model; as a warning, if there is a reason to think that it matters. */
  passOver(concern?: string): void {
    const text = this.data.hidden?.sheet ? "hidden, and not used" : "not used";
    if (concern) this.diagnostics?.warn(this.place(), `${text}, though ${concern}`, "unused");
    else this.diagnostics?.note(this.place(), text, this.data.hidden?.sheet ? "read" : "unused");
  }

  mergeAt(row: SheetRow, column: number): Merge | undefined {
    if (!this.data.merges?.length) return undefined;
    const { number } = row;
    const merges = this.mergesIn(column);
    let [low, high] = [0, merges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (merges[middle].bottom < number) low = middle + 1;
      else high = middle;
    }
    return merges[low]?.top <= number ? merges[low] : undefined;
  }

  /** The cell by itself, unless it is an error or a formula without a value. */
  ownText(row: SheetRow, column: number): string {
    const cell = cellIn(row, column);
    if (!hasMarks(cell)) return cell;
    const address = addressIn(row, column);
    if (cell.startsWith(FAULT)) this.failAt(row, column, `cell ${address}: ${cell.slice(1)}`);
    if (cell.endsWith(UNCALCULATED))
      this.remark(
        "formulas",
        `the formula in ${address} stores 0, and may never have been calculated; if so, open the workbook in a spreadsheet and save it`,
      );
    return withoutMarks(cell);
  }

  /** The same where each column has its own meaning, so that a cell which is merged across them has none. */
  text(row: SheetRow, column: number): string {
    const merge = this.mergeAt(row, column);
    if (!merge || merge.left === column) return this.ownText(row, column);
    if (isAbsent(row.cells[merge.left])) return "";
    return this.failAt(
      row,
      column,
      `cells ${rangeOf(merge)} are merged across columns; give ${addressOf(column, row.number)} a value of its own`,
    );
  }

  /** The cell, or the merged one that covers it. */
  shown(row: SheetRow, column: number): string {
    return cellIn(row, this.mergeAt(row, column)?.left ?? column);
  }

  /** The rows under the header. Beside a table in a workbook there may be remarks. */
  rowsUnder(header: SheetRow, headers = header.cells): SheetRow[] {
    const body = this.rows.slice(this.rows.indexOf(header) + 1);
    const width = headers.findLastIndex(Boolean) + 1;
    const isAllInside = this.data.separator || width >= header.cells.length;
    return isAllInside ? body : body.filter(({ cells }) => cells.findIndex(Boolean) < width);
  }

  /** Refuses rows that make no table. In CSV, a cell beyond the header's last name means that a row's cells have shifted. */
  checked(body: readonly SheetRow[], headers: readonly string[]): readonly SheetRow[] {
    const { separator } = this.data;
    const width = headers.findLastIndex(Boolean) + 1;
    const shifted = separator && body.find((row) => reaches(row, width));
    if (shifted)
      this.fail(`it has more cells than the header's ${width}; is a "${separator}" inside a cell not quoted?`, shifted);
    return body.length > 0 ? body : this.fail("there are no rows under the header");
  }

  /** For a message that has the cell's address. */
  failAt(row: SheetRow, column: number, message: string): never {
    throw new PlacedError(`${this.file}: ${message}`, { ...this.place(row), column });
  }

  private place(row?: SheetRow): Place {
    return { table: this.file, ...(row && { row: row.number }) };
  }

  private onceUsed(say: () => void): void {
    if (this.parts.size > 0) say();
    else this.waiting.push(say);
  }

  private mergesIn(column: number): Merge[] {
    const { merges = [] } = this.data;
    if (!this.mergesOver.has(column)) {
      const own = merges.filter(({ left, right }) => left <= column && column <= right);
      this.mergesOver.set(
        column,
        own.sort((upper, lower) => upper.top - lower.top),
      );
    }
    return this.mergesOver.get(column) as Merge[];
  }

  /** The first note on a topic, for the first few topics that start alike, stands for the rest. */
  remark(topic: string, message: string, say: "note" | "warn" = "warn"): void {
    const topics = this.remarks.get(topic.slice(0, 5)) ?? new Set();
    if (topics.size < 5 && topics.size < topics.add(topic).size) this[say](message);
    this.remarks.set(topic.slice(0, 5), topics);
  }

  /** A filter hides rows that still belong to the table, so nothing is left out for being hidden. */
  private noteHidden(): void {
    const { sheet = false, rows = [], columns = [] } = this.data.hidden ?? {};
    if (sheet) this.warn("this sheet is hidden, and is read like the others");
    for (const [what, names] of [
      ["row", rows.map(String)],
      ["column", columns.map(columnLetters)],
    ] as const) {
      const subject = names.length > 1 ? `${what}s ${listSome(names, 8)} are` : `${what} ${names[0]} is`;
      if (names.length > 0) this.warn(`${subject} hidden, and read like the others; delete what should not count`);
    }
  }
}
