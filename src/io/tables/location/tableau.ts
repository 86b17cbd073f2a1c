import { headingOf } from "../headers.js";
import { isUsualFor, type Role } from "../roles.js";
import { holdsNumber, Sheet, type SheetRow } from "../sheet.js";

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
  const customers = named.filter((k) => !isSiteData(header.cells[k]) && demands.cells[k]);
  const part = (rows: readonly SheetRow[]) => new Sheet({ ...sheet.data, rows }, sheet.options, sheet.inquiry);
  const withColumns = (corner: string, columns: readonly number[]) =>
    part(
      [header, ...body].map((row) => ({
        ...row,
        cells: [row === header ? corner : row.cells[first], ...columns.map((k) => row.cells[k] ?? "")],
      })),
    );
  return {
    sites: withColumns(
      "site",
      named.filter((k) => !customers.includes(k)),
    ),
    customers: part([
      { ...header, cells: ["customer", labelOf(demands)] },
      ...customers.map((k) => ({ ...demands, cells: [header.cells[k], demands.cells[k]] })),
    ]),
    costs: withColumns(header.cells[first] ?? "", customers),
  };
}
