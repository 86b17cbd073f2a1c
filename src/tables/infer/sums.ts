// Rows and columns that add up others. They are no places, projects or amounts of their own.

import { listSome } from "../../model/naming.js";
import { sum } from "../../model/vectors.js";
import { holdsNumber, roughNumber } from "../../sheets/amounts.js";
import { isSumName, saysTotal } from "../../sheets/headers.js";
import type { SheetRow } from "../../sheets/rows.js";
import { type Column, isAmount } from "./column.js";
import { POSITION } from "./roles.js";
import type { Table } from "./table.js";
import { isClose } from "./totals.js";

const MAY_SAY_TOTAL = /tota|sum|gesamt|somme/i;
/** Longer tables are lists of lanes, whose rows repeat each other's sums by chance. */
const MOST_ROWS = 20_000;
/** A spreadsheet exports cells as it shows them, so they may add up only this nearly. */
const ROUNDED_SUM = 2e-3;

/** In how many of the columns the row is the sum of the others. */
function matches(row: SheetRow, others: readonly SheetRow[], columns: readonly Column[]): number {
  const totalOf = (index: number) => sum(others.map(({ cells }) => roughNumber(cells[index])));
  return columns.filter(({ index }) => isClose(roughNumber(row.cells[index]), totalOf(index))).length;
}

/** Rows without the word that are, in every column, the sum of the few rows above or below them. */
function unlabelledSums(rows: readonly SheetRow[], columns: readonly Column[]): SheetRow[] {
  const values = rows.map(({ cells }) => columns.map(({ index }) => roughNumber(cells[index])));
  const addsUp = (k: number, step: number) => {
    const totals = columns.map(() => 0);
    for (let count = 1; count <= 50 && values[k + count * step]; count++) {
      for (const [c, value] of values[k + count * step].entries()) totals[c] += value;
      if (count > 1 && totals.every((total, c) => isClose(values[k][c], total))) return count;
    }
    return 0;
  };
  // One such row may be chance. Sums that account for most of the table are not.
  for (const step of [-1, 1]) {
    const counts = rows.map((_, k) => addsUp(k, step));
    const found = rows.filter((_, k) => counts[k] > 0);
    if (found.length > 1 && sum(counts) + found.length >= 0.8 * rows.length) return found;
  }
  return [];
}

/** The row that is the sum of all the others, wherever it stands and whatever it is called, unless that may well be chance. */
function grandTotal(
  table: Table,
  amounts: readonly Column[],
  isName: (row: SheetRow) => boolean,
): SheetRow | undefined {
  const { rows } = table;
  const numbers = amounts.map(({ index }) => rows.map(({ cells }) => roughNumber(cells[index])));
  const totals = numbers.map(sum);
  return rows.find((row, k) => {
    const addingUp = (tolerance?: number) =>
      numbers.filter((own, c) => isClose(2 * own[k], totals[c], tolerance) && own.filter(Boolean).length > 2).length;
    const isRoundedSum = rows.length > 4 && amounts.length > 1 && addingUp(ROUNDED_SUM) === amounts.length;
    const count = isRoundedSum ? amounts.length : addingUp();
    if (count === 0 || 2 * count < amounts.length) return false;
    const isPlaced = table.columnsFor(...POSITION).some(({ index }) => holdsNumber(row.cells[index]));
    if (count === 1) return rows.length > 4 && !isPlaced && (k === rows.length - 1 || !isName(row));
    return rows.length > 3 || (count === amounts.length && !isPlaced && !isName(row));
  });
}

/** The grand total, and with it one of the last two rows if that is the mean. */
function summaryRows(table: Table, amounts: readonly Column[], isName: (row: SheetRow) => boolean): SheetRow[] {
  const { rows } = table;
  const alone = grandTotal(table, amounts, isName);
  if (alone) return [alone];
  for (const mean of rows.length > 4 ? rows.slice(-2) : []) {
    const total = grandTotal(table.select({ rows: rows.filter((row) => row !== mean) }), amounts, isName);
    const isMeanIn = ({ index }: Column) =>
      isClose(roughNumber(total?.cells[index]), (rows.length - 2) * roughNumber(mean.cells[index]), 10 * ROUNDED_SUM);
    if (total && amounts.every(isMeanIn)) return [total, mean];
  }
  return [];
}

/** Asks whether the row is a total, unless `--totals` says so. */
function isTotal({ sheet }: Table, row: SheetRow, label: string): boolean {
  const { totals } = sheet.options;
  if (totals === undefined)
    sheet.ask(
      "totals-row",
      `"${label}" is the sum of all the other rows; is it a row of totals?`,
      [
        { change: { totals: "drop" }, meaning: "leave it out" },
        { change: { totals: "keep" }, meaning: "it is a row like the others" },
      ],
      row,
      true,
    );
  const isKept = totals === "keep";
  if (isKept) sheet.warn(`"${label}" is the sum of the other rows, and is read like them`, row);
  else sheet.note("a row of sums, left out", row);
  return !isKept;
}

/** The table without its totals and subtotals. One whose label is also a name in use must show by its numbers what it is. */
export function withoutSums(table: Table, isName: (cell: string) => boolean, hasLabelledOnly = false): Table {
  const { rows, sheet } = table;
  const amounts = table.columns.filter(isAmount).slice(0, 8);
  const labelOf = ({ cells }: SheetRow) => cells.find((cell) => cell !== "" && !holdsNumber(cell));
  const start = rows[0]?.cells.findIndex(Boolean);
  const totalIn = ({ cells }: SheetRow) =>
    cells.slice(0, start + 3).find((cell) => MAY_SAY_TOTAL.test(cell) && saysTotal(cell));
  const places = [...rows.keys()].filter(
    (k) =>
      totalIn(rows[k]) ||
      ((k === rows.length - 1 || !hasLabelledOnly) && rows[k].cells.findIndex(Boolean) > start && !labelOf(rows[k])),
  );
  const isMarked = new Set(places.map((k) => rows[k]));
  const sums = places.filter((k, n) => {
    const label = totalIn(rows[k]);
    if (label !== labelOf(rows[k]) && isName(labelOf(rows[k]) ?? "") && !hasLabelledOnly) return false;
    if (label && label === labelOf(rows[k]) && isSumName(label) && !isName(label)) return true;
    const groups = [rows.slice((places[n - 1] ?? -1) + 1, k), rows.slice(k + 1, places[n + 1])];
    if (n === places.length - 1) groups.push(rows.slice(0, k).filter((row) => !isMarked.has(row)));
    const fewest = label && !isName(label) && label === labelOf(rows[k]) && amounts.length > 1 ? 1 : 2;
    const addsUp = groups.some(
      (group) => group.length >= fewest && 2 * matches(rows[k], group, amounts) >= Math.max(1, amounts.length),
    );
    if (!addsUp && label && !isName(label) && /^\W*(sub)?total\b|total\W*$/i.test(label) && label === labelOf(rows[k]))
      sheet.warn(`"${label}" is read like any other row, as it does not add up the rows beside it`, rows[k]);
    return addsUp;
  });
  const subtotals = sums.filter((k) => k < rows.length - 1 || !isSumName(totalIn(rows[k]) ?? "total"));
  const named = (own: readonly SheetRow[]) =>
    listSome(
      own.map((row) => `${labelOf(row) ?? "no name"} (row ${row.number})`),
      5,
    );
  if (subtotals.length > 0) sheet.warn(`subtotals are left out: ${named(subtotals.map((k) => rows[k]))}`);
  if (subtotals.length < sums.length) sheet.note("a row of sums, left out", rows.at(-1));
  const leftOut = new Set(sums);
  const rest = sums.length === 0 ? table : table.select({ rows: rows.filter((_, k) => !leftOut.has(k)) });
  const doubtful =
    hasLabelledOnly || amounts.length < 2 || rows.length > MOST_ROWS ? [] : unlabelledSums(rest.rows, amounts);
  if (doubtful.length > 0)
    sheet.warn(`these rows look like subtotals, and are read like the others: ${named(doubtful)}`);
  const summary =
    hasLabelledOnly || rows.length > MOST_ROWS
      ? []
      : summaryRows(rest, amounts, (row) => isName(labelOf(row) ?? row.cells[start]));
  const [total, mean] = summary;
  if (!total || !isTotal(table, total, labelOf(total) ?? total.cells[start])) return rest;
  if (mean) sheet.note("a row of means, left out", mean);
  return rest.select({ rows: rest.rows.filter((row) => !summary.includes(row)) });
}
