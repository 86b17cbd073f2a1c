// Reads the numbers of some columns of a sheet, which must all be written the same way.

import { messageOf } from "../model/errors.js";
import { AmbiguousNumber, currencyIn, fitsMark, NumberReader, quoted } from "../text/numbers.js";
import { amountIn, digitsOf, holdsDuration, holdsNumber } from "./amounts.js";
import { FAULT, withoutMarks } from "./cell-marks.js";
import type { Heading } from "./headers.js";
import { isAbsent, yesOrNo } from "./marks.js";
import { addressIn, cellIn, rangeOf, type SheetRow } from "./rows.js";
import type { Sheet } from "./sheet.js";

const MOST_LISTED = 20;

export class CellReader {
  private readonly numbers: NumberReader;
  /** The decimal marks by which all the cells can be read. */
  private fitting?: readonly string[];
  /** By column: the first currency in it. */
  private readonly currencies = new Map<number, string>();

  constructor(
    private readonly sheet: Sheet,
    private readonly body: readonly SheetRow[],
    private readonly columns: readonly number[],
  ) {
    this.numbers = new NumberReader(this.words(), sheet.options, sheet.data.separator ?? "cells");
  }

  /** `heading` is what the column's header says, and `advice` goes into the message if the cell is no number. */
  read(row: SheetRow, column: number, what: string, heading?: Heading, advice = ""): number {
    const { sheet } = this;
    const plain = sheet.data.merges?.length ? Number.NaN : this.numbers.readPlain(cellIn(row, column));
    if (!Number.isNaN(plain)) return plain;
    sheet.text(row, column);
    const cell = row.cells[column] ?? "";
    const merge = sheet.mergeAt(row, column);
    if (merge && (merge.top < row.number || this.columns.includes(merge.left + 1)) && holdsNumber(cell))
      sheet.remark(
        `merge ${column}`,
        `cells ${rangeOf(merge)} are merged; each counts as ${withoutMarks(cell)}, not as a share of it`,
      );
    this.compareCurrency(row, column, what);
    const remark = (text: string, say: "note" | "warn") =>
      sheet.remark(say + text.slice(0, 10) + what, `${what}: ${text}`, say);
    try {
      return amountIn(cell, what, this.numbers, heading, remark);
    } catch (error) {
      if (error instanceof AmbiguousNumber && sheet.diagnostics) return this.askForMark(error, row, cell);
      return sheet.fail(messageOf(error) + advice + this.otherBadCells(row, column), row, column);
    }
  }

  private *words(): Generator<string> {
    for (const row of this.body) for (const column of this.columns) yield digitsOf(cellIn(row, column));
  }

  private compareCurrency(row: SheetRow, column: number, what: string): void {
    const currency = currencyIn(row.cells[column] ?? "");
    if (currency === undefined) return;
    const first = this.currencies.get(column) ?? currency;
    this.currencies.set(column, first);
    if (currency !== first)
      this.sheet.remark(
        `currency ${column}`,
        `${what}: cell ${addressIn(row, column)} is in ${currency} and others are in ${first}; they are not converted`,
      );
  }

  /** Goes on with the likelier mark: the one that fits all cells, else the one by which three digits are a group of thousands, or in a file of semicolons the comma. */
  private askForMark({ ambiguity, outlier, readings }: AmbiguousNumber, row: SheetRow, cell: string): number {
    const { sheet, body, columns } = this;
    this.fitting ??= (["point", "comma"] as const).filter((mark) =>
      [...this.words()].every((word) => fitsMark(mark, word)),
    );
    const isComma =
      this.fitting.length === 1 ? this.fitting[0] === "comma" : sheet.data.separator === ";" || cell.includes(".");
    const marks = isComma ? (["comma", "point"] as const) : (["point", "comma"] as const);
    const columnOfOutlier = ({ cells }: SheetRow) =>
      columns.find((column) => digitsOf(cells[column] ?? "") === outlier);
    const odd = outlier === undefined ? undefined : body.find((own) => columnOfOutlier(own) !== undefined);
    sheet.ask(
      "decimal-mark",
      `${ambiguity}${odd ? ` (cell ${addressIn(odd, Number(columnOfOutlier(odd)))})` : ""}`,
      marks.map((decimal) => ({ change: { decimal }, meaning: `it is ${readings[decimal]}` })),
      row,
    );
    return readings[marks[0]];
  }

  /** The further cells that are no numbers, so that one round of corrections is enough. */
  private otherBadCells(faulty: SheetRow, faultyColumn: number): string {
    const { body } = this;
    const isFilled = (cell = "") => !isAbsent(cell) && (holdsNumber(cell) || yesOrNo(cell) === undefined);
    const isOfNumbers = (column: number) =>
      column === faultyColumn ||
      body.slice(0, 200).some(({ cells }) => holdsNumber(cells[column]) || holdsDuration(cells[column]));
    const [columns, listed] = [this.columns.filter(isOfNumbers).sort((left, right) => left - right), new Set<string>()];
    for (const row of body) {
      for (const column of columns) {
        const cell = row.cells[column];
        if (!isFilled(cell) || (row === faulty && column === faultyColumn) || this.isReadable(cell)) continue;
        if (listed.size === MOST_LISTED - 1)
          return `. These cells are no numbers either: ${[...listed].join(", ")}, and more`;
        listed.add(
          `${addressIn(row, column)} (${cell.startsWith(FAULT) ? cell.slice(1) : quoted(withoutMarks(cell))})`,
        );
      }
    }
    return listed.size > 0 ? `. These cells are no numbers either: ${[...listed].join(", ")}` : "";
  }

  private isReadable(cell: string): boolean {
    try {
      amountIn(cell, "", this.numbers, undefined, () => {});
      return true;
    } catch (error) {
      return error instanceof AmbiguousNumber;
    }
  }
}
