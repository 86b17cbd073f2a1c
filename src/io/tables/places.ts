import type { Position } from "../../model/kinds/facility-location/model.js";
import { looksNumeric } from "../numbers.js";
import type { ReadOptions } from "../source.js";
import { candidatesFor, keyOf, type Role, Table } from "./roles.js";
import type { Sheet, SheetRow } from "./sheet.js";

/** The sites or the customers. */
export interface Places {
  readonly role: "site" | "customer";
  readonly names: string[];
  readonly indexOf: ReadonlyMap<string, number>;
  /** x and y, or longitude and latitude. */
  readonly positions?: Position[];
  readonly onGlobe: boolean;
}

const UNLIMITED = /^(|unlimited|inf|infinity|∞)$/i;

export function tableOf(sheet: Sheet, roles: readonly Role[], options: ReadOptions): Table {
  const matches = ({ cells }: SheetRow) => new Set(roles.flatMap((role) => candidatesFor(role, cells, options))).size;
  // A title may hold a role's word too, so the header is the row with the most of them.
  const rows = sheet.rows
    .slice(0, 20)
    .filter(({ cells }) => cells.filter(Boolean).length > 1 && !cells.some(looksNumeric));
  const header = rows.reduce((best, row) => (matches(row) > matches(best) ? row : best), rows[0]);
  return new Table(sheet, header ?? sheet.fail("there is no header with two columns or more"), options);
}

/** Of several columns that name the rows, the one whose names the cost table uses; else the first. */
function nameColumn(table: Table, role: Places["role"], mentioned: ReadonlySet<string>): number {
  const usual = table.candidates(role);
  if (table.options.columns?.[role] !== undefined) return table.require(role);
  const mentions = (column: number) =>
    table.body.filter(({ cells }) => mentioned.has(keyOf(cells[column] ?? ""))).length;
  const isText = (column: number) =>
    !table.used.has(column) && !table.body.some(({ cells }) => looksNumeric(cells[column] ?? ""));
  const columns = usual.length > 0 ? usual : [...table.header.cells.keys()].filter(isText);
  if (columns.length === 0) return table.require(role);
  const best = columns.reduce((chosen, column) => (mentions(column) > mentions(chosen) ? column : chosen));
  return Number(table.find(role, [best]));
}

function readNames(table: Table, role: Places["role"], mentioned: ReadonlySet<string>) {
  const column = nameColumn(table, role, mentioned);
  const indexOf = new Map<string, number>();
  const names = table.body.map((row, index) => {
    const name = row.cells[column] ?? "";
    const earlier = indexOf.get(keyOf(name));
    if (name === "") table.sheet.fail(`the ${role} has no name`, row);
    if (/^(grand )?total:?$|^sum$/i.test(name) && !mentioned.has(keyOf(name)))
      table.sheet.fail(`"${name}" looks like a sum, not a ${role}; remove the row`, row);
    if (earlier !== undefined)
      table.sheet.fail(`duplicate ${role} "${name}", also in row ${table.body[earlier].number}`, row);
    indexOf.set(keyOf(name), index);
    return name;
  });
  return { role, names, indexOf };
}

/** The columns of the coordinates. Unless costs are to come from them, gaps only cost the map. */
function positionColumns(table: Table): { columns: number[]; onGlobe: boolean } {
  for (const roles of [
    ["longitude", "latitude"],
    ["x", "y"],
  ] as const) {
    const columns = roles.map((role) => table.candidates(role)[0]);
    const isFilled = table.body.every(({ cells }) => columns.every((column) => looksNumeric(cells[column] ?? "")));
    if (columns.includes(undefined as never) || !(isFilled || table.options.rate !== undefined)) continue;
    return { columns: roles.map((role) => table.require(role)), onGlobe: roles[0] === "longitude" };
  }
  return { columns: [], onGlobe: false };
}

/** The places, and a reader of the amounts in `amountColumns`. */
function readPlaces(
  table: Table,
  role: Places["role"],
  mentioned: ReadonlySet<string>,
  findAmounts: () => (number | undefined)[],
) {
  const { sheet, body } = table;
  const { columns, onGlobe } = positionColumns(table);
  const identity = table.candidates(role).length > 0 ? readNames(table, role, mentioned) : undefined;
  const amountColumns = findAmounts();
  const number = sheet.numbersIn(body, [...amountColumns.map((column) => column ?? -1), ...columns]);
  const positions = body.map((row): Position => {
    const [x, y] = columns.map((column) => number(row, column, `the ${table.used.get(column)}`));
    if (onGlobe && (Math.abs(x) > 360 || Math.abs(y) > 90))
      sheet.fail(`latitude ${y} and longitude ${x} are not on Earth`, row);
    return [x, y];
  });
  const places: Places = {
    ...(identity ?? readNames(table, role, mentioned)),
    onGlobe,
    ...(columns.length > 0 && { positions }),
  };
  const amount = (row: SheetRow, column: number, what: string) => {
    const value = number(row, column, what);
    return value >= 0 ? value : sheet.fail(`${what} is negative: ${value}`, row);
  };
  table.noteColumns();
  return { places, amountColumns, number, amount };
}

/** A missing column has a default, unless a column of numbers with an unknown header might be it. */
function optionalColumn(table: Table, role: Role): number | undefined {
  const given = table.options.columns?.[role];
  if (given === "none" || (role === "capacity" && table.options.capacity !== undefined)) return undefined;
  const known = [...table.candidates("capacity"), ...table.candidates("fixed-cost")];
  const isUnknownNumber = (cell: string, column: number) =>
    looksNumeric(cell) && !table.used.has(column) && !known.includes(column);
  const mayBeThere =
    given !== undefined || table.candidates(role).length > 0 || table.body[0].cells.some(isUnknownNumber);
  if (mayBeThere) return table.require(role, ` or --column ${role}=none`);
  table.sheet.note(`no column for ${role}, so there is none`);
  return undefined;
}

export function readSites(sheet: Sheet, mentioned: ReadonlySet<string>, options: ReadOptions) {
  const table = tableOf(sheet, ["site", "capacity", "fixed-cost"], options);
  const findAmounts = () => [optionalColumn(table, "capacity"), optionalColumn(table, "fixed-cost")];
  const { places, amountColumns, number, amount } = readPlaces(table, "site", mentioned, findAmounts);
  const [limit, cost] = amountColumns;
  const capacity = table.body.map((row) => {
    if (limit !== undefined && !row.cells[limit]) sheet.note(`row ${row.number}: an empty capacity is unlimited`);
    return limit === undefined || UNLIMITED.test(row.cells[limit] ?? "") ? null : amount(row, limit, "the capacity");
  });
  return {
    places,
    capacity,
    fixedCost: table.body.map((row) => (cost === undefined ? 0 : number(row, cost, "the fixed cost"))),
  };
}

export function readCustomers(sheet: Sheet, mentioned: ReadonlySet<string>, options: ReadOptions) {
  const table = tableOf(sheet, ["customer", "demand"], options);
  const { places, amountColumns, amount } = readPlaces(table, "customer", mentioned, () => [table.require("demand")]);
  return { places, demand: table.body.map((row) => amount(row, Number(amountColumns[0]), "the demand")) };
}
