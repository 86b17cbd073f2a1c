import { InputError } from "../../model/errors.js";
import { indices } from "../../model/vectors.js";
import type { Cell, Table } from "../../plans/tables.js";
import { storable } from "../../plans/write-workbook.js";
import { looseKeyOf, saysTotal } from "../../sheets/headers.js";
import { isAbsent } from "../../sheets/marks.js";
import { looksNumeric } from "../../text/numbers.js";

export type Setting = readonly [name: string, value: string];

/** By header: the cells, or how to get each. A column without either is left out. */
export function sheetOf(
  title: string,
  rows: number,
  columns: Readonly<Record<string, readonly Cell[] | ((row: number) => Cell) | undefined>>,
): Table {
  const own = Object.entries(columns).flatMap(([header, cells]) => (cells ? { header, cells } : []));
  return {
    title,
    headers: own.map(({ header }) => header),
    rows: indices(rows).map((row) => own.map(({ cells }) => (typeof cells === "function" ? cells(row) : cells[row]))),
  };
}

/** Whether these names would be read as they are, each as a thing of its own. */
export function arePlain(names: readonly string[]): boolean {
  const isPlain = (name: string) =>
    name === storable(name).trim() &&
    !(isAbsent(name) && name !== "X") &&
    !saysTotal(name) &&
    !/^(all|any|\*|all products)$/i.test(name) &&
    (!looksNumeric(name) || /^\d+$/.test(name));
  return names.every(isPlain) && new Set(names.map(looseKeyOf)).size === names.length;
}

export const [MOST_ROWS, MOST_COLUMNS] = [1_048_575, 16_384];

export const tooLarge = (title: string, rows: number, columns: number) =>
  new InputError(
    `the ${title} would take ${rows} rows and ${columns} columns, more than a sheet has; write the model as JSON`,
  );
