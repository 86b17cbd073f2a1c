// A sheet may hold several tables: one below the other, side by side, or around a matrix as in a textbook.

import { indices } from "../../model/vectors.js";
import { holdsNumber } from "../../sheets/amounts.js";
import { headingOf, isSumName, keyOf, saysTotal } from "../../sheets/headers.js";
import { addressOf, RowPacker, rangeOf, type SheetRow } from "../../sheets/rows.js";
import type { Sheet } from "../../sheets/sheet.js";
import { roleCount } from "./layout.js";
import { rangeAround } from "./origin.js";
import { namesPeriod } from "./ranking.js";
import { AMOUNTS, isUsualFor, PLACE_DATA, ROLES, type Role, subjectOf } from "./roles.js";

const SIDE = /^(at (least|most)|min(imum)?|max(imum)?|limit|budget|available)$/i;

const filled = ({ cells }: SheetRow) => cells.filter(Boolean);
const startOf = ({ cells }: SheetRow) => cells.findIndex(Boolean);
const hasNumbers = ({ cells }: SheetRow) => cells.some(holdsNumber);
const says = (roles: readonly Role[], cell = "") =>
  /\p{L}/u.test(cell) && roles.some((role) => isUsualFor(role, headingOf(cell)));

/** A table starts after an empty row, with a header that is not the last one again, perhaps under a title. */
function stacked(sheet: Sheet, rows: readonly SheetRow[]): (readonly SheetRow[])[] {
  const starts = [0];
  const startsTable = (k: number) => {
    const hasTitle = filled(rows[k]).length === 1;
    const [header, first] = rows.slice(k + Number(hasTitle), k + 3);
    if (!first || filled(header).length < 2) return false;
    const hasNoCorner = startOf(header) > startOf(first);
    if (hasNumbers(header) ? !(hasTitle && hasNoCorner) : !hasNumbers(first)) return false;
    const above = rows.slice(starts.at(-1), Math.min(k, Number(starts.at(-1)) + 20));
    const isRepeat = !hasTitle && above.some((row) => String(row.cells) === String(header.cells));
    const endsTable = above.filter((row) => filled(row).length > 1).length > 1 && above.some(hasNumbers);
    return endsTable && !isRepeat && (hasTitle || hasNoCorner || roleCount(header, ROLES, sheet) > 0);
  };
  for (let k = 2; k < rows.length; k++) if (rows[k].number > rows[k - 1].number + 1 && startsTable(k)) starts.push(k);
  return starts.length === 1 ? [rows] : starts.map((start, n) => rows.slice(start, starts[n + 1]));
}

/** The rows with only these columns filled, so that each cell keeps its address. */
function window(rows: readonly SheetRow[], left: number, right: number): SheetRow[] {
  const packer = new RowPacker(true);
  for (const { cells, number } of rows) {
    const own = cells.slice(0, right).fill("", 0, left);
    if (own.some(Boolean)) packer.add(own, number);
  }
  return packer.finish();
}

/** An empty column parts two tables, unless it only spaces out one. */
function sideBySide(rows: readonly SheetRow[]): (readonly SheetRow[])[] {
  const gapsIn = (own: readonly SheetRow[]) => {
    const isUsed: boolean[] = [];
    for (const { cells } of own) for (const [k, cell] of cells.entries()) isUsed[k] ||= cell !== "";
    return indices(isUsed.length).filter((k) => isUsed[k] && !isUsed[k - 1] && isUsed.indexOf(true) < k);
  };
  if (gapsIn(rows.slice(0, 20)).length === 0) return [rows];
  const gaps = gapsIn(rows);
  const standsAlone = (start: number, n: number) => {
    const sides = [window(rows, gaps[n - 1] ?? 0, start), window(rows, start, gaps[n + 1] ?? Infinity)];
    const [left, right] = sides.map((own) => own.filter((row) => filled(row).length > 1));
    if (left.length < 2 || right.length < 2 || !right.some(hasNumbers)) return false;
    const [ours, theirs] = [filled(left[0]), filled(right[0])];
    const hasNames = !holdsNumber(right[1].cells[start]) || says(["site", "customer", "product", "from"], theirs[0]);
    const isOtherLength =
      left.length !== right.length && right.slice(1).every((row, k) => row.number === right[k].number + 1);
    const repeats = theirs.some((cell) => ours.some((own) => keyOf(own) === keyOf(cell)));
    const hasDemand = (headers: string[]) => headers.some((cell) => says(["demand"], cell));
    const isOfOthers =
      says(["site", "customer", "from"], theirs[0]) &&
      (hasDemand(ours) !== hasDemand(theirs) || says(["from"], theirs[0]));
    return hasNames && (isOtherLength || repeats || isOfOthers || right[0].cells[start] === "");
  };
  const cuts = [0, ...gaps.slice(0, 30).filter(standsAlone)];
  return cuts.length === 1 ? [rows] : cuts.map((start, n) => window(rows, start, cuts[n + 1] ?? Infinity));
}

/** A table whose columns are these rows. The first row holds the names. */
function transposed(
  sheet: Sheet,
  rows: readonly SheetRow[],
  headers: readonly string[],
  columns: readonly number[],
): Sheet {
  const merge = sheet.data.merges?.find(
    ({ top, left }) => rows.some(({ number }, k) => k > 0 && number === top) && left >= columns[0],
  );
  const turned = sheet.withRows(
    [
      { number: rows[0].number, cells: headers },
      ...columns.map((column) => ({
        number: rows[rows.length - 1].number,
        cells: rows.map((row) => sheet.shown(row, column)),
        addressOf: (k: number) => addressOf(column, rows[k].number),
      })),
    ],
    {
      merges: [],
      origin: sheet.data.origin && {
        ...sheet.data.origin,
        shape: {
          range: rangeAround(sheet, rows[0], sheet.rows),
          transposed: true,
          ...(columns[0] === startOf(rows[1]) && { headerRows: [] }),
        },
      },
    },
  );
  if (merge) turned.warn(`cells ${rangeOf(merge)} are merged; each counts as their whole value, not as a share of it`);
  return turned;
}

/** Rows that hold what columns usually do: a whole table on its side, or the demands or capacities under a matrix. */
function withRowsTurned(sheet: Sheet): Sheet[] {
  const { rows } = sheet;
  const subject = rows.length === 2 ? subjectOf(sheet.data.name) : undefined;
  if (
    subject &&
    filled(rows[1]).every(holdsNumber) &&
    startOf(rows[0]) === startOf(rows[1]) &&
    !rows[0].cells.some((cell) => says(ROLES, cell))
  )
    return [
      transposed(
        sheet,
        rows,
        ["name", subject],
        [...rows[0].cells.keys()].filter((k) => rows[0].cells[k]),
      ),
    ];
  const first = startOf(rows[rows.length - 1]);
  const header = sheet.top.find(
    (row) => row.cells.slice(first + 1).filter(Boolean).length > 1 || (startOf(row) > first && filled(row).length > 1),
  );
  const body = header && rows.length < 10_000 ? rows.slice(rows.indexOf(header) + 1) : [];
  if (!header || body.length === 0) return [sheet];
  const across = [...header.cells.keys()].filter((k) => k > first && header.cells[k]);
  const labelOf = (row: SheetRow) => row.cells[first] ?? "";
  const hasAcross = (roles: readonly Role[]) => across.slice(0, 200).some((k) => says(roles, header.cells[k]));
  const sample = body.slice(0, 30).map(labelOf);
  const amounts = sample.filter((label) => says([...AMOUNTS, "value"], label));
  const roles = sample.filter((label) => amounts.includes(label) || says(["x", "y"], label) || namesPeriod(label));
  const holdsLimits = across.some((k) => SIDE.test(header.cells[k]));
  const isOnItsSide =
    !hasAcross([...AMOUNTS.filter((role) => role !== "capacity"), "value"]) &&
    !holdsLimits &&
    !says(["project"], labelOf(header)) &&
    amounts.length > 0 &&
    body.length <= 30 &&
    3 * roles.length > 2 * sample.length;
  const corner = says(ROLES, labelOf(header)) ? labelOf(header) : "name";
  if (isOnItsSide) return [transposed(sheet, [header, ...body], [corner, ...sample], across)];
  const isMargin = (row: SheetRow) => says(PLACE_DATA, labelOf(row)) && hasNumbers(row);
  const margin = body.slice(-3).filter(isMargin);
  if (margin.length === 0 || margin[0] === body[0] || hasAcross(["value"]) || says(["project"], labelOf(header)))
    return [sheet];
  const named = across.filter(
    (k) => !says(PLACE_DATA, header.cells[k]) && !isSumName(header.cells[k]) && sheet.shown(margin[0], k),
  );
  if (2 * named.filter((k) => !says(ROLES, header.cells[k]) || /^[XY]$/.test(header.cells[k])).length <= named.length)
    return [sheet];
  return [
    sheet.withRows(rows.slice(0, rows.indexOf(margin[0])), {}),
    transposed(sheet, [header, ...margin], ["name", ...margin.map(labelOf)], named),
  ];
}

/** An Excel table knows its totals row, whatever that is called. A planner may have put the limits or the demands there instead. */
function withoutTotalsRows(sheet: Sheet): Sheet {
  const leftOut: SheetRow[] = [];
  if (!sheet.data.totals?.length) return sheet;
  const rows = sheet.rows.flatMap((row) => {
    const cells = [...row.cells];
    for (const { top, bottom, left, right } of sheet.data.totals ?? []) {
      const label = row.cells[left] ?? "";
      const isData = !saysTotal(label) && (SIDE.test(label) || says(PLACE_DATA, label));
      if (row.number >= top && row.number <= bottom && !isData && leftOut.push(row)) cells.fill("", left, right + 1);
    }
    return leftOut.at(-1) !== row ? row : cells.some(Boolean) ? { number: row.number, cells } : [];
  });
  const rest = sheet.withRows(rows, {});
  for (const row of leftOut) rest.note("the totals row of an Excel table, left out", row);
  return rest;
}

/** Each table of the sheet as a sheet. Where there are several, each is called by its first cell, as in `data@G1`. */
export function tablesIn(whole: Sheet): Sheet[] {
  const sheet = withoutTotalsRows(whole);
  if (sheet.rows.length === 0) return [];
  const blocks = stacked(sheet, sheet.rows)
    .flatMap(sideBySide)
    .flatMap((rows) => (rows === sheet.rows ? [rows] : stacked(sheet, rows)));
  if (blocks.length === 1) return withRowsTurned(sheet);
  return blocks.flatMap((rows) => {
    const [title, more] = filled(rows[0]);
    const file = `${sheet.file}@${addressOf(startOf(rows[0]), rows[0].number)}`;
    return withRowsTurned(sheet.withRows(rows, { file, name: more ? sheet.data.name : title }));
  });
}
