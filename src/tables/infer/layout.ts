import { holdsDuration, holdsNumber } from "../../sheets/amounts.js";
import { FAULT, withoutMarks } from "../../sheets/cell-marks.js";
import { headingOf, mentions, namesUnit } from "../../sheets/headers.js";
import type { Merge, SheetRow } from "../../sheets/rows.js";
import type { Sheet } from "../../sheets/sheet.js";
import { isUsualFor, ROLES, type Role } from "./roles.js";

/** Where a table lies in its sheet. */
export interface Layout {
  readonly header: SheetRow;
  /** The headers, each with its cell from a row of units in brackets. */
  readonly headers: readonly string[];
  readonly bareHeaders: readonly string[];
  readonly body: readonly SheetRow[];
  /** The row of groups above the header, and whether there is one of units below it. */
  readonly groups?: SheetRow;
  readonly hasUnits?: boolean;
}

/** How many of the cells are a header for one of the roles, by custom or by the user's word. */
export function roleCount({ cells }: SheetRow, roles: readonly Role[], sheet: Sheet): number {
  const given = roles.map((role) => sheet.givenHere(role) ?? sheet.options.columns?.[role] ?? "none");
  const isForRole = (cell: string) => {
    const heading = headingOf(cell);
    return roles.some((role, k) => isUsualFor(role, heading) || (given[k] !== "none" && mentions(given[k], cell)));
  };
  return cells.slice(0, 200).filter((cell) => /\p{L}/u.test(cell) && cell.length < 80 && isForRole(cell)).length;
}

/** Titles speak of years and carriers too. */
const HEADER_ROLES = ROLES.filter((role) => !/^(period|mode|name|divisible)$/.test(role));

/** These sheets of our own layout have the words of roles in their rows. */
const OUR_HEADERS = /^(sheet,column,meaning|rule,at least|setting,value|limit on,)/i;

const isYear = (cell: string) => /^((19|20)\d\d|\d)$/.test(cell);

/** A title may hold a role's word too, so the header is the row with the most of them. Years may be headers. */
export function findHeader(sheet: Sheet): SheetRow | undefined {
  if (OUR_HEADERS.test(String(sheet.rows[0].cells))) return sheet.rows[0];
  const widthOf = ({ cells }: SheetRow) => cells.filter(Boolean).length;
  const endOf = ({ cells }: SheetRow) => cells.findLastIndex(Boolean);
  const width = Math.max(...sheet.top.map(widthOf));
  const end = endOf(sheet.top.find((row) => widthOf(row) === width) as SheetRow);
  // The first full row is the header of a matrix whose names are numbers, with or without a corner.
  const full = sheet.top.find((row) => widthOf(row) >= width - 1 && endOf(row) >= end);
  const rows = sheet.top.flatMap((row) => {
    const numbers = row.cells.filter(holdsNumber);
    if (numbers.length > 0 && !(numbers.every(isYear) && row.number <= Number(full?.number))) return [];
    const count = roleCount(row, HEADER_ROLES, sheet);
    return (width > 1 && widthOf(row) < 2) || (count === 0 && (numbers.length > 0 || width < 2)) ? [] : { row, count };
  });
  const [best] = rows.sort(
    (left, right) => right.count - left.count || Math.min(1, left.count) * (widthOf(right.row) - widthOf(left.row)),
  );
  return best && (best.count > 0 || best.row.number < Number(full?.number)) ? best.row : full;
}

/** The row under the header holds units if it has words for them where the rows below have numbers. */
function isUnitRow(body: readonly SheetRow[]): boolean {
  const [first, ...rest] = body.slice(0, 21);
  const overNumbers = first.cells.filter((_, column) => rest.some(({ cells }) => holdsNumber(cells[column])));
  return (
    overNumbers.some(namesUnit) &&
    !first.cells.some((cell) => holdsNumber(cell) && !/^'?0+$/.test(cell)) &&
    !overNumbers.some((cell) => cell.startsWith(FAULT))
  );
}

/** Whether the rows are one header in two levels: a merged cell reaches into the lower one, or spans several of its headers. */
function isTwoLevel(sheet: Sheet, upper: SheetRow | undefined, lower: SheetRow | undefined): boolean {
  if (!upper || !lower || !sheet.data.merges?.length) return false;
  const merges = lower.cells.map((_, column) => sheet.mergeAt(upper, column));
  const isTitle =
    upper.cells.filter(Boolean).length === 1 && upper.cells.findIndex(Boolean) <= lower.cells.findIndex(Boolean);
  const isLabel = (cell: string, column: number) =>
    !holdsDuration(cell) && (!holdsNumber(cell) || (isYear(cell) && merges[column]?.left !== merges[column]?.right));
  const joins = ({ left, right, bottom }: Merge) =>
    bottom >= lower.number ||
    (bottom + 1 === lower.number && lower.cells.slice(left, right + 1).filter(Boolean).length > 1);
  return (
    !isTitle && lower.cells.every(isLabel) && merges.some((merge) => merge && upper.cells[merge.left] && joins(merge))
  );
}

/** "cost" over "year 1" is "cost year 1". A header that is clear alone, and would not be so together, stays alone. */
function joinLevels(group: string, own: string): string {
  if (group === own || group === "" || own === "") return own || group;
  const [alone, together] = [own, `${group} ${own}`].map(headingOf);
  const losesRole = HEADER_ROLES.some((role) => isUsualFor(role, alone) && !isUsualFor(role, together));
  return losesRole && together.scale === alone.scale ? own : `${group} ${own}`;
}

/** `hasLevels`: merged cells may spread the header over two rows. */
export function layoutOf(sheet: Sheet, found: SheetRow, hasLevels = true): Layout {
  const place = sheet.rows.indexOf(found);
  const upper = hasLevels
    ? [place, place - 1].find((k) => isTwoLevel(sheet, sheet.rows[k], sheet.rows[k + 1]))
    : undefined;
  const header = upper === undefined ? found : sheet.rows[upper + 1];
  const textOf = (row: SheetRow, column: number) => withoutMarks(row.cells[column] ?? "").replace(/\s+/g, " ");
  const groupOf = (row: SheetRow, column: number) => textOf(row, sheet.mergeAt(row, column)?.left ?? column);
  const bareHeaders = header.cells.map((_, column) => textOf(header, column));
  const headers = bareHeaders.map((own, column) =>
    upper === undefined ? own : joinLevels(groupOf(sheet.rows[upper], column), own),
  );
  const body = sheet.rowsUnder(header, headers);
  const groups = upper === undefined ? undefined : sheet.rows[upper];
  if (body.length === 0 || !isUnitRow(body)) return { header, headers, bareHeaders, body, groups };
  sheet.note("taken as the columns' units", body[0]);
  const units = body[0].cells.map((_, column) =>
    (body[0].cells[sheet.mergeAt(body[0], column)?.left ?? column] ?? "").replace(/^[([]|[)\]]$/g, ""),
  );
  return {
    header,
    headers: headers.map((own, column) =>
      own && units[column] && units[column] !== own ? `${own} (${units[column]})` : own,
    ),
    bareHeaders,
    body: body.slice(1),
    groups,
    hasUnits: true,
  };
}
