import type { Position } from "../../../model/kinds/site-model.js";
import { holdsNumber } from "../amounts.js";
import { keyOf, looseKeyOf, NameIndex } from "../headers.js";
import { isUsualFor, type Role } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, cellsOf, isNumeric, type Source, Table, textOf } from "../table.js";

export type PlaceRole = "site" | "customer";

/** The sites or the customers, as the lanes name them. A site with several sizes is one place. */
export interface Places {
  readonly role: PlaceRole;
  readonly names: readonly string[];
  readonly indexOf: NameIndex<number>;
  /** x and y, or longitude and latitude. */
  readonly positions?: readonly Position[];
  readonly onGlobe: boolean;
}

export const PLACE_ROLES: Readonly<Record<PlaceRole, readonly Role[]>> = {
  site: ["site", "capacity", "fixed-cost", "unit-cost"],
  customer: ["customer", "demand", "unmet-cost"],
};
export const POSITION_ROLES = ["longitude", "latitude", "x", "y"] as const;

const countIn = (keys: ReadonlySet<string>, column: Column) =>
  cellsOf(column).filter((cell) => keys.has(looseKeyOf(cell))).length;

/** Of the columns that could name the rows, the one whose names the cost table uses; else the first with a usual header. */
export function nameColumn(table: Table, role: PlaceRole, mentioned: ReadonlySet<string>): Column {
  if (table.given(role) !== undefined) return table.findColumn(role) ?? table.sheet.fail(`the ${role}s need names`);
  const isUsual = ({ heading }: Column) =>
    isUsualFor(role, heading) || isUsualFor(role === "site" ? "customer" : "site", heading);
  const isKey = (column: Column) =>
    !isNumeric(column) || /\b(id|key|code|no|nr|number|zip|index|node)\b|^$/.test(column.heading.words);
  const usual = [...table.candidates(role), ...table.columns.filter(isUsual)];
  const others = table.columns.filter(isKey).sort((left, right) => Number(isNumeric(left)) - Number(isNumeric(right)));
  const isDistinct = (column: Column) => new Set(cellsOf(column)).size === column.rows.length;
  const columns = [...table.candidates(role), ...[...usual, ...others].filter(isDistinct), ...usual, ...others];
  if (columns.length === 0)
    table.sheet.fail(`no column for ${role}; pass --column ${role}=HEADER`, table.layout.header);
  // Numbers match costs by chance, so a column of them wins only if all of it is mentioned.
  const mentions = (column: Column) =>
    isNumeric(column) && countIn(mentioned, column) < column.rows.length ? 0 : countIn(mentioned, column);
  return table.use(
    role,
    columns.reduce((best, column) => (mentions(column) > mentions(best) ? column : best)),
  ).columns[0];
}

/** The columns of two tables that have the most names in common, if those are most of the first table's. */
export function commonKey(table: Table, other: Table): [own: Column, theirs: Column] | undefined {
  const mayBeKey = (column: Column, k: number) => !isNumeric(column) || k === 0;
  const pairs = table.columns.filter(mayBeKey).flatMap((own) =>
    other.columns.filter(mayBeKey).map((theirs) => {
      const keys = new Set(cellsOf(theirs).filter(Boolean).map(looseKeyOf));
      return { own, theirs, shared: 2 * keys.size > theirs.rows.length ? countIn(keys, own) : 0 };
    }),
  );
  const best = pairs.reduce((most, pair) => (pair.shared > most.shared ? pair : most), pairs[0]);
  return best && 2 * best.shared > table.rows.length ? [best.own, best.theirs] : undefined;
}

/** The first sheet's table, with the columns of the others joined on by name. */
export function joinedTable(
  [first, ...others]: readonly Sheet[],
  role: PlaceRole,
  mentioned: ReadonlySet<string>,
): Table {
  const tableOf = (sheet: Sheet) =>
    Table.of(sheet, [...PLACE_ROLES[role], ...POSITION_ROLES], (cell) => mentioned.has(looseKeyOf(cell)));
  const table = tableOf(first);
  for (const other of others.map(tableOf)) {
    const [own, theirs] =
      commonKey(table, other) ?? other.sheet.fail(`none of its columns has the names of ${first.file}`);
    table.join(other, theirs, cellsOf(own));
  }
  return table;
}

/** The coordinates' columns. Unless costs are to come from them, gaps only cost the map. */
export function findPositions(table: Table): { sources: Source[]; onGlobe: boolean } {
  for (const roles of [POSITION_ROLES.slice(0, 2), POSITION_ROLES.slice(2)]) {
    const isFilled = (role: Role) =>
      table.given(role) !== undefined ||
      table
        .candidates(role)
        .some((column) => table.sheet.options.rate !== undefined || cellsOf(column).every(holdsNumber));
    const sources = roles.every(isFilled) ? roles.flatMap((role) => table.find(role) ?? []) : [];
    if (sources.length === 2) return { sources, onGlobe: roles[0] === "longitude" };
  }
  return { sources: [], onGlobe: false };
}

/** The places, and each row's. A name may come again only if `mayRepeat` says so of the two rows. */
export function readPlaces(
  table: Table,
  role: PlaceRole,
  names: Column,
  { sources, onGlobe }: ReturnType<typeof findPositions>,
  mayRepeat = (_earlier: number, _row: number) => false,
): Places & { placeOfRow: number[] } {
  const indexOf = new NameIndex<number>();
  const firstRows: number[] = [];
  const placeOfRow = table.rows.map((row, k) => {
    const name = textOf(names, k);
    const earlier = indexOf.get(keyOf(name));
    if (name === "") table.sheet.fail(`the ${role} has no name`, row);
    if (earlier === undefined) indexOf.set(keyOf(name), firstRows.push(k) - 1);
    else if (!mayRepeat(firstRows[earlier], k))
      table.sheet.fail(`duplicate ${role} "${name}", also in row ${table.rows[firstRows[earlier]].number}`, row);
    return earlier ?? firstRows.length - 1;
  });
  const positionOf = (k: number): Position => {
    const [x, y] = sources.map((source) => table.number(source, k, "a coordinate"));
    if (onGlobe && (Math.abs(x) > 360 || Math.abs(y) > 90))
      table.sheet.fail(`latitude ${y} and longitude ${x} are not on Earth`, table.rows[k]);
    return [x, y];
  };
  const positions = sources.length > 0 ? firstRows.map(positionOf) : undefined;
  return { role, names: firstRows.map((k) => textOf(names, k)), indexOf, positions, onGlobe, placeOfRow };
}

export function amountIn(table: Table, source: Source, k: number, what: string): number {
  const value = table.number(source, k, what);
  const { sheet, rows } = source.columns[0] ?? table;
  return value >= 0 ? value : sheet.fail(`${what} is negative: ${value}`, rows[k]);
}

/** An empty cell, or a word for it, is no limit. */
export function limitIn(table: Table, source: Source | undefined, k: number, what: string): number | null {
  const isUnlimited =
    !source || (!source.formula && /^(|unlimited|inf|infinity|∞|no limit)$/i.test(textOf(source.columns[0], k)));
  return isUnlimited ? null : amountIn(table, source, k, what);
}
