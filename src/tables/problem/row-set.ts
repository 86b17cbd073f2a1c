// A table as formulas see it: columns by name, and the rows that count. A row is known by its place in the whole frame.

import { InputError } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { listOf } from "../../model/vectors.js";
import { roughNumber } from "../../sheets/amounts.js";
import { type Frame, type FrameColumn, shownAt } from "../../sheets/frame.js";
import { keyOf, looseKeyOf } from "../../sheets/headers.js";
import type { Value } from "./formula/compile.js";

export interface Field {
  readonly header: string;
  /** None for a column that a formula makes. */
  readonly frameColumn?: FrameColumn;
  readonly isNumber: boolean;
  /** Whether some formula names it. Its copies share this. */
  readonly use: { isUsed: boolean };
  number(row: number): number;
  text(row: number): string;
  isEmpty(row: number): boolean;
  holds(row: number): boolean;
  /** Whether the problem says what its cell means. */
  hasMeaning?(row: number): boolean;
  /** Whether its cell takes the row out of the table. */
  isSkipped?(row: number): boolean;
}

const knownCells = new WeakMap<FrameColumn, Map<string, string>>();

/** Each different cell, by its key. */
function cellsIn(frameColumn: FrameColumn, size: number): Map<string, string> {
  const cells =
    knownCells.get(frameColumn) ??
    new Map([...new Set(listOf(size, (k) => shownAt(frameColumn, k)))].map((cell) => [looseKeyOf(cell), cell]));
  knownCells.set(frameColumn, cells);
  return cells;
}

export class RowSet {
  constructor(
    readonly name: string,
    readonly frame: Frame,
    readonly fields: ReadonlyMap<string, Field>,
    readonly rows: readonly number[],
  ) {}

  field(header: string): Field {
    const field = this.fields.get(keyOf(header));
    if (field) {
      field.use.isUsed = true;
      return field;
    }
    const headers = [...new Set([...this.fields.values()].map((own) => own.header))];
    throw new InputError(
      `${this.frame.sheet.file} has no column "${header}"${didYouMean(header, headers) || `; its columns are ${listSome(headers, 12)}`}`,
    );
  }

  /** Warns of a word or a number that a formula looks for and no cell has. A column of marks may well lack 0 or 1. */
  expect({ frameColumn, header }: Field, literal: string | number): void {
    if (!frameColumn || literal === "" || literal === 0 || literal === 1) return;
    const cells = cellsIn(frameColumn, this.frame.size);
    if (
      cells.has(looseKeyOf(String(literal))) ||
      (typeof literal === "number" && [...cells.values()].some((cell) => roughNumber(cell) === literal))
    )
      return;
    frameColumn.sheet.warn(
      `a formula looks for "${literal}" under "${header}", and no row has it${didYouMean(String(literal), cells.values())}`,
    );
  }

  /** As its file counts it. */
  numberOf(row: number): number {
    return this.frame.rowAt(row).number;
  }

  placeOf(row: number): string {
    return this.frame.sheet.placeOf(this.frame.rowAt(row));
  }

  fail(row: number, message: string): never {
    return this.frame.sheet.fail(message, this.frame.rowAt(row));
  }

  only(rows: readonly number[]): RowSet {
    return new RowSet(this.name, this.frame, this.fields, rows);
  }

  /** The first row of each group stands for it. A column can be read only where all rows of the group agree in it. */
  grouped(groups: readonly (readonly number[])[]): RowSet {
    const firsts = groups.map(([first]) => first);
    if (groups.every((rows) => rows.length === 1)) return this.only(firsts);
    const rowsOf = new Map(groups.map((rows) => [rows[0], rows]));
    const agreeing = (field: Field): Field => {
      const checked = new Set<number>();
      const check = (row: number) => {
        const differs = (own: number) =>
          field.text(own) !== "" && looseKeyOf(field.text(own)) !== looseKeyOf(field.text(row));
        const other = checked.has(row) ? undefined : rowsOf.get(row)?.find(differs);
        if (other !== undefined)
          this.fail(
            other,
            `"${field.header}" is "${field.text(other)}" here, but "${field.text(row)}" in row ${this.numberOf(row)}, which is about the same thing; to add the rows up, use sum`,
          );
        checked.add(row);
        return row;
      };
      const checking =
        <T>(read: (row: number) => T) =>
        (row: number) =>
          read(check(row));
      return Object.assign(Object.create(field), {
        number: checking(field.number),
        text: checking(field.text),
        isEmpty: checking(field.isEmpty),
        holds: checking(field.holds),
      });
    };
    return new RowSet(
      this.name,
      this.frame,
      new Map([...this.fields].map(([key, field]) => [key, agreeing(field)])),
      firsts,
    );
  }
}

/** Where a formula stands in a table. */
export class Cursor {
  row = 0;
  /** Some formula names it. */
  isUsed = false;

  constructor(readonly set: RowSet) {}

  column(header: string): Value {
    const field = this.set.field(header);
    this.isUsed = true;
    return {
      isNumber: field.isNumber,
      number: () => field.number(this.row),
      text: () => field.text(this.row),
      isEmpty: () => field.isEmpty(this.row),
      holds: () => field.holds(this.row),
      hasMeaning: () => field.hasMeaning?.(this.row) === true,
      expect: (literal) => this.set.expect(field, literal),
    };
  }
}

/** In the order of their first rows. */
export function rowsBy(rows: Iterable<number>, keyAt: (row: number) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const key = keyAt(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

/** The rows of a table by some of their cells, with the keys that a formula has asked for. */
export interface RowIndex {
  readonly set: RowSet;
  readonly rows: ReadonlyMap<string, readonly number[]>;
  readonly asked: Set<string>;
  /** Every row is meant to be asked for: it is summed, or it is picked by a key that the formula spells out. */
  isExhaustive: boolean;
}
