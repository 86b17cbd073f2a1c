import { holdsNumber } from "../amounts.js";
import { headingOf } from "../headers.js";
import { isUsualFor, type Role } from "../roles.js";
import { rangeOf, type SheetRow } from "../rows.js";
import { Sheet } from "../sheet.js";

const SITE_DATA: readonly Role[] = ["capacity", "fixed-cost", "unit-cost"];

/** The textbook's layout in one sheet, as three: a cost matrix, with the sites' data beside it and a row of demands under it. */
export function splitTableau(sheet: Sheet): { sites: Sheet; customers: Sheet; costs: Sheet } | undefined {
  const labelOf = ({ cells }: SheetRow) => cells.find(Boolean) ?? "";
  const demands = sheet.rows
    .slice(-3)
    .find((row) => isUsualFor("demand", headingOf(labelOf(row))) && row.cells.some(holdsNumber));
  const isSiteData = (cell: string) => SITE_DATA.some((role) => isUsualFor(role, headingOf(cell)));
  const first = demands?.cells.findIndex(Boolean) ?? -1;
  const header = sheet.top.find(
    ({ cells }) => cells.slice(first + 1).some(isSiteData) && cells.filter(Boolean).length > 1,
  );
  if (!demands || !header || header.number >= demands.number) return undefined;
  const body = sheet.rows.filter(({ number }) => number > header.number && number < demands.number);
  const named = [...header.cells.keys()].filter((k) => k > first && header.cells[k]);
  const shown = (row: SheetRow, k: number) => row.cells[sheet.mergeAt(row, k)?.left ?? k] ?? "";
  const customers = named.filter((k) => !isSiteData(header.cells[k]) && shown(demands, k));
  const merge = sheet.data.merges?.find(
    ({ top, left }) => top > header.number && top <= demands.number && left > first,
  );
  if (merge)
    sheet.note(`warning: cells ${rangeOf(merge)} are merged; each counts as their whole value, not as a share of it`);
  const part = (rows: readonly SheetRow[]) =>
    new Sheet({ ...sheet.data, rows, merges: [] }, sheet.options, sheet.inquiry);
  const withColumns = (corner: string, columns: readonly number[]) =>
    part(
      [header, ...body].map((row) => ({
        number: row.number,
        cells: [row === header ? corner : row.cells[first], ...columns.map((k) => shown(row, k))],
      })),
    );
  return {
    sites: withColumns(
      "site",
      named.filter((k) => !customers.includes(k)),
    ),
    customers: part([
      { number: header.number, cells: ["customer", labelOf(demands)] },
      ...customers.map((k) => ({ number: demands.number, cells: [header.cells[k], shown(demands, k)] })),
    ]),
    costs: withColumns(header.cells[first] ?? "", customers),
  };
}
