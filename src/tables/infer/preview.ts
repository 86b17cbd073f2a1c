// A table as it was understood, with its first rows, for people to look at.

import type { Diagnostic } from "../../options/diagnostics.js";
import { FAULT } from "../../sheets/cell-marks.js";
import { headingOf } from "../../sheets/headers.js";
import type { Part } from "../../sheets/sheet.js";
import { cellsOf } from "./column.js";
import type { Table } from "./table.js";

const PREVIEW_ROWS = 10;

export interface ColumnReading {
  readonly header: string;
  /** None if it is not used. A column in a formula has a role such as "demand from". */
  readonly roles: readonly string[];
  /** What its header says that a number stands for, such as 1000. */
  readonly scale: number;
  /** Its first cells, and the one in a faulty row. */
  readonly cells: readonly string[];
}

export interface TableReading {
  /** What flags and options call it. */
  readonly name: string;
  /** None if it is not used. */
  readonly parts: readonly Part[];
  readonly headerRow: number;
  readonly rows: number;
  readonly columns: readonly ColumnReading[];
  /** Where the rows of the columns' `cells` stand in the file. */
  readonly rowNumbers: readonly number[];
  /** What the reading's fault is about, by its place among those rows and, if it is one cell, among the columns. */
  readonly faulty?: { readonly row: number; readonly column?: number };
}

export function describeTable(table: Table, failure?: Diagnostic): TableReading {
  const { sheet, layout, rows } = table;
  const ignored = layout.headers.flatMap((header, index) =>
    header && sheet.ignores(header) ? { header, bareHeader: header, heading: headingOf(""), sheet, index, rows } : [],
  );
  const columns = [...table.columns, ...ignored].sort((left, right) => left.index - right.index);
  const bad = failure?.place.table === sheet.file ? rows.findIndex(({ number }) => number === failure.place.row) : -1;
  const shown = [...rows.slice(0, PREVIEW_ROWS).keys(), ...(bad >= PREVIEW_ROWS ? [bad] : [])];
  const described = columns.map((column) => ({
    header: column.header,
    roles: [...(sheet.uses.get(column.index) ?? [])],
    scale: column.heading.scale,
    cells: cellsOf({ ...column, rows: shown.map((k) => column.rows[k]) }).map((cell) => cell.replace(FAULT, "")),
  }));
  const row = shown.indexOf(bad);
  // Where the failure knows no column, a cell that its message quotes is meant.
  const column =
    failure?.place.column !== undefined
      ? columns.findIndex(({ index }) => index === failure.place.column)
      : described.findIndex(({ cells }) => cells[row] && failure?.text.includes(`"${cells[row]}"`));
  return {
    name: sheet.file,
    parts: [...sheet.parts],
    headerRow: layout.header.number,
    rows: rows.length,
    columns: described,
    rowNumbers: shown.map((k) => rows[k].number),
    ...(row >= 0 && { faulty: { row, ...(column >= 0 && { column }) } }),
  };
}
