import { headingOf, isSumName, keyOf, namesUnit } from "./headers.js";
import { isUsualFor, type Role } from "./roles.js";
import { FAULT, holdsNumber, type Sheet, type SheetRow } from "./sheet.js";

/** Where a table lies in its sheet. */
export interface Layout {
  readonly header: SheetRow;
  /** The headers, each with its cell from a row of units in brackets. */
  readonly headers: readonly string[];
  readonly body: readonly SheetRow[];
}

/** How many of the cells are a header for one of the roles, by custom or by the user's word. */
export function roleCount({ cells }: SheetRow, roles: readonly Role[], { options }: Sheet): number {
  const isFor = (cell: string) => (role: Role) => {
    const given = options.columns?.[role];
    return given === undefined || given === "none"
      ? isUsualFor(role, headingOf(cell))
      : keyOf(given).includes(keyOf(cell));
  };
  return cells.slice(0, 200).filter((cell) => cell !== "" && cell.length < 80 && roles.some(isFor(cell))).length;
}

const isYear = (cell: string) => /^((19|20)\d\d|\d)$/.test(cell);

/** A title may hold a role's word too, so the header is the row with the most of them. Years may be headers. */
export function findHeader(sheet: Sheet, roles: readonly Role[]): SheetRow | undefined {
  const mayBeHeader = (row: SheetRow) => {
    const numbers = row.cells.filter(holdsNumber);
    return (
      row.cells.filter(Boolean).length > 1 &&
      (numbers.length === 0 || (numbers.every(isYear) && roleCount(row, roles, sheet) > 0))
    );
  };
  const rows = sheet.top.filter(mayBeHeader).map((row) => ({ row, count: roleCount(row, roles, sheet) }));
  return rows.reduce((best, own) => (own.count > best.count ? own : best), rows[0])?.row;
}

/** The row under the header holds units if it has words for them where the rows below have numbers. */
function isUnitRow([first, ...rest]: readonly SheetRow[]): boolean {
  const overNumbers = first.cells.filter((_, column) =>
    rest.slice(0, 20).some(({ cells }) => holdsNumber(cells[column])),
  );
  return (
    overNumbers.some(namesUnit) &&
    !first.cells.some((cell) => holdsNumber(cell) && !/^'?0+$/.test(cell)) &&
    !overNumbers.some((cell) => cell.startsWith(FAULT))
  );
}

export function layoutOf(sheet: Sheet, header: SheetRow): Layout {
  const body = sheet.body(header);
  const headers = header.cells.map((_, column) => sheet.text(header, column).replace(/\s+/g, " "));
  if (!isUnitRow(body)) return { header, headers, body };
  sheet.note("taken as the columns' units", body[0]);
  const units = body[0].cells.map((cell) => cell.replace(/^[([]|[)\]]$/g, ""));
  return {
    header,
    headers: headers.map((own, column) => (own && units[column] ? `${own} (${units[column]})` : own)),
    body: body.slice(1),
  };
}

/** Whether the row's first number is the sum of those above it. */
function addsUp(row: SheetRow, body: readonly SheetRow[]): boolean {
  const column = row.cells.findIndex(holdsNumber);
  const digitsOf = ({ cells }: SheetRow) => Number(cells[column]?.replace(/[^\d.-]/g, ""));
  const total = body.slice(0, -1).reduce((all, own) => all + (digitsOf(own) || 0), 0);
  return row === body.at(-1) && body.length > 2 && Math.abs(total - digitsOf(row)) <= 1e-9 * Math.abs(total);
}

/** A row that sums the others. If its label is also a name in use, or it has none, its numbers must show that. */
export function isSumRow(row: SheetRow, body: readonly SheetRow[], isName: (cell: string) => boolean): boolean {
  const label = row.cells.find((cell) => cell !== "" && !holdsNumber(cell));
  if (label === undefined) return row.cells.findIndex(Boolean) > body[0].cells.findIndex(Boolean) && addsUp(row, body);
  return /^(to|su|g|so)/i.test(label) && isSumName(label) && (!isName(label) || addsUp(row, body));
}
