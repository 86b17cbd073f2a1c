// One table for a set of places, from all its listings.

import { holdsNumber } from "../../../sheets/amounts.js";
import { withoutMarks } from "../../../sheets/cell-marks.js";
import { looseKeyOf } from "../../../sheets/headers.js";
import { type Column, cellsOf, isNumeric, type Source } from "../column.js";
import { type Link, rowsFor, withColumnsOf } from "../join.js";
import { isId, type Key, keysOf, nounsIn, placeKeysOf, type Side, shareIn, shareNoun, sideOf } from "../links/keys.js";
import { commonKey, nounsOfSet, type PlaceSet } from "../links/sets.js";
import { hasSiteData, type Listing } from "../links/shapes.js";
import { isUsualFor, POSITION, type Role } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import { inOnePeriod } from "./periods.js";

export interface PlaceTable {
  readonly table: Table;
  /** The column that tells the places apart. */
  readonly key: Column;
  /** By row: what each key of the listings calls the place. */
  readonly cells: ReadonlyMap<Key, readonly string[]>;
  /** What the plan calls the places, and their ids if there are any beside that. */
  readonly name: Column;
  readonly id?: Column;
  readonly isSummed: boolean;
}

/** The key's column in a table that was made from its own. */
export const columnOf = (table: Table, { column }: Key) =>
  table.columns.find(({ sheet, index }) => sheet === column?.sheet && index === column.index) as Column;

/** A table of sizes is for the sites that name one, or else every site may be built in each. */
function withSizes(table: Table, keys: readonly Key[], sizes: Table): Table {
  const size = keysOf(sizes)[0];
  const own = keys.find(
    (key) =>
      !key.isNumbered === !size.isNumbered && shareIn(key, size) === 1 && (key.kind === "size" || !key.isNumbered),
  );
  sizes.take("sites");
  if (own) {
    const rows = rowsFor(table, sizes, [[cellsOf(columnOf(table, own)), size.column as Column]], true);
    return withColumnsOf(
      table,
      sizes.columns.filter((column) => column !== size.column),
      rows,
    );
  }
  sizes.sheet.note("each site may be built in one of these sizes");
  const repeated = table.select({ rows: table.rows.flatMap((row) => sizes.rows.map(() => row)) });
  const columns = sizes.columns.map((column) =>
    column === size.column ? { ...column, heading: { ...column.heading, words: "size" } } : column,
  );
  return withColumnsOf(
    repeated,
    columns,
    table.rows.flatMap(() => sizes.rows),
  );
}

/** A column of names beside the ids: one that says so, or else the places' towns. */
function shownColumn(table: Table, set: PlaceSet, key: Key, role: Side): Column | undefined {
  const own = columnOf(table, key);
  const text = table.unused.filter((column) => column !== own && !isNumeric(column) && cellsOf(column).every(Boolean));
  const isAbout = ({ header }: Column) =>
    nounsIn(header).every(
      (noun) =>
        /^(title|nom|nombre|nome|naam|nama|full)$/.test(noun) ||
        shareNoun([noun], nounsOfSet(set)) ||
        (sideOf([noun]) === role && !/region|zone|market/.test(noun)),
    );
  const isName = ({ heading }: Column) => isUsualFor("name", heading);
  const towns = text.filter(
    (column) =>
      /^(city|town|location|place|site|customer|warehouse|facility|plant|store)$/.test(column.heading.words) &&
      isAbout(column) &&
      new Set(cellsOf(column)).size === key.values.size,
  );
  const usual =
    table.given(role) !== undefined || isName(own)
      ? []
      : [...text.filter((column) => isName(column) && isAbout(column)), ...(isId(key) || key.isNumbered ? towns : [])];
  return table.findColumn("name", usual.slice(0, 1));
}

/** `isName` says whether a word like "Total" is a name that the lanes use. */
export function placeTableOf(
  set: PlaceSet,
  role: Side,
  sizes: Table | undefined,
  isName: (cell: string) => boolean,
): PlaceTable {
  const prepared = ({ table, names }: Listing) => {
    const own = inOnePeriod(table.take(`${role}s`), names.slice(0, 1));
    return { ...own, table: withoutSums(own.table, isName) };
  };
  const [main, ...others] = set.listings;
  let { table, isSummed } = prepared(main);
  const [key] = main.names;
  const known = [key, ...keysOf(main.table).filter((own) => own !== key)];
  if (sizes && !set.listings.some((own) => hasSiteData(own.table))) table = withSizes(table, known, sizes);
  const cells = new Map(known.map((own) => [own, cellsOf(columnOf(table, own))]));
  for (const listing of others) {
    const other = prepared(listing).table;
    const [ours, theirs] =
      commonKey(
        [...cells.keys()].filter(({ kind }) => !kind),
        listing,
      ) ?? other.sheet.fail(`none of its columns has the names of ${table.sheet.file}`);
    const links: Link[] = [[cells.get(ours) ?? [], columnOf(other, theirs)]];
    for (const own of theirs.isDistinct
      ? []
      : keysOf(listing.table).filter(({ kind }) => kind === "size" || kind === "product")) {
      const twin = [...cells.keys()].find(({ kind }) => kind === own.kind);
      if (twin) links.push([cells.get(twin) ?? [], columnOf(other, own)]);
    }
    const rows = rowsFor(table, other, links, listing.isLent);
    other.use(role, links[0][1]);
    for (const own of new Set([...listing.names, ...placeKeysOf(listing.table)]))
      cells.set(own, cellsOf({ ...(own.column as Column), rows }));
    table = withColumnsOf(
      table,
      other.columns
        .filter((column) => !links.some(([, own]) => own === column))
        .map((column) => ({ ...column, isLent: listing.isLent })),
      rows,
    );
  }
  const given =
    table.given(role) === undefined
      ? undefined
      : (table.findColumn(role) ?? table.sheet.fail(`the ${role}s need names`));
  const column = given ?? table.use(role, columnOf(table, key)).columns[0];
  const shown = shownColumn(table, set, key, role);
  const id = set.listings
    .flatMap(({ names, isLent }) => (isLent ? [] : names))
    .find(
      (own) =>
        own !== key &&
        isId(own) &&
        /\b(id|code|key|no|nr)\b/.test(own.column?.heading.words ?? "") &&
        !/zip|post|pin/i.test(own.column?.header ?? "") &&
        own.values.size === key.values.size &&
        (own.nouns.length === 0 || shareNoun(own.nouns, nounsOfSet(set))),
    );
  // An id that is another place's name would lead a flag astray.
  const [keys, ids] = [cellsOf(column), id && cells.get(id)];
  const isKey = new Set(keys);
  const areClear = ids?.every((own, k) => own === keys[k] || !isKey.has(own));
  return {
    table,
    key: column,
    cells,
    isSummed,
    name: shown ?? column,
    id: shown ? column : ids && areClear ? columnWith(table, ids) : undefined,
  };
}

/** The column that has these names. */
export function columnWith(table: Table, names: readonly string[]): Column | undefined {
  const isSame = ({ rows, index }: Column) =>
    names.every((name, k) => looseKeyOf(withoutMarks(rows[k].cells[index] ?? "")) === looseKeyOf(name));
  return table.columns.find((own) => table.used.has(own) && isSame(own)) ?? table.columns.find(isSame);
}

/** The coordinates' columns, by their roles. Unless costs are to come from them, gaps only cost the map. */
export function findPositions(table: Table): [Role, Source][] {
  // Of "lat" and "lat rad", the bare one is meant.
  const isBare = ({ heading }: Column) => !heading.words.includes(" ");
  const candidates = (role: Role) => ((all) => (all.some(isBare) ? all.filter(isBare) : all))(table.candidates(role));
  const areNeeded = table.sheet.options.rate !== undefined;
  const isFilled = (role: Role) =>
    table.given(role) !== undefined ||
    candidates(role).some((column) => areNeeded || cellsOf(column).every(holdsNumber));
  for (const roles of [POSITION.slice(0, 2), POSITION.slice(2)]) {
    const sources = roles.every(isFilled)
      ? roles.flatMap((role) => table.find(role, candidates(role).slice(0, areNeeded ? undefined : 1)) ?? [])
      : [];
    if (sources.length === 2) return roles.map((role, k) => [role, sources[k]]);
  }
  return [];
}
