import type { Position } from "../../../model/formulation/distance.js";
import { memoised } from "../../../model/vectors.js";
import { holdsNumber } from "../../cells/amounts.js";
import { type Column, cellsOf, type Source, textOf } from "../column.js";
import { keyOf, NameIndex } from "../../cells/headers.js";
import type { Key, Side } from "../links/keys.js";
import { POSITION, type Role } from "../roles.js";
import type { Table } from "../table.js";
import type { PlaceTable } from "./place-table.js";

/** The sites or the customers. A site with several sizes is one place. */
export interface Places {
  readonly names: readonly string[];
  readonly ids?: readonly string[];
  /** x and y, or longitude and latitude. NaN for the sites of a table that has none. */
  readonly positions?: readonly Position[];
  readonly onGlobe: boolean;
}

/** The places of one table. */
export interface ListedPlaces extends Places {
  readonly placeOfRow: readonly number[];
  /** Finds them by one of the listings' keys. */
  indexBy(key: Key): NameIndex<number>;
}

/** The coordinates' columns. Unless costs are to come from them, gaps only cost the map. */
export function findPositions(table: Table): { sources: Source[]; onGlobe: boolean } {
  // Of "lat" and "lat rad", the bare one is meant.
  const candidates = (role: Role) => ((all) => (all.some(isBare) ? all.filter(isBare) : all))(table.candidates(role));
  const isBare = ({ heading }: Column) => !heading.words.includes(" ");
  for (const roles of [POSITION.slice(0, 2), POSITION.slice(2)]) {
    const isFilled = (role: Role) =>
      table.given(role) !== undefined ||
      candidates(role).some((column) => table.sheet.options.rate !== undefined || cellsOf(column).every(holdsNumber));
    const sources = roles.every(isFilled)
      ? roles.flatMap(
          (role) =>
            table.find(
              role,
              table.sheet.options.rate === undefined ? candidates(role).slice(0, 1) : candidates(role),
            ) ?? [],
        )
      : [];
    if (sources.length === 2) return { sources, onGlobe: roles[0] === "longitude" };
  }
  return { sources: [], onGlobe: false };
}

/** Places of one name are told apart by their ids. */
function toldApart(names: readonly string[], ids: readonly string[] | undefined): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
  return names.map((name, k) => (counts.get(keyOf(name)) === 1 ? name : `${name} [${ids?.[k] ?? k + 1}]`));
}

/** The places, and each row's. A name may come again only if `mayRepeat` says so of the two rows. */
export function readPlaces(
  { table, key, cells, names, ids }: PlaceTable,
  role: Side,
  { sources, onGlobe }: ReturnType<typeof findPositions>,
  mayRepeat = (_earlier: number, _row: number) => false,
): ListedPlaces {
  const placeOf = new Map<string, number>();
  const firstRows: number[] = [];
  const placeOfRow = table.rows.map((row, k) => {
    const name = textOf(key, k);
    const earlier = placeOf.get(keyOf(name));
    if (name === "") table.sheet.fail(`the ${role} has no name`, row);
    if (earlier === undefined) placeOf.set(keyOf(name), firstRows.push(k) - 1);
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
  const ofPlaces = (own: readonly string[]) => firstRows.map((k) => own[k]);
  return {
    names: toldApart(ofPlaces(names), ids && ofPlaces(ids)),
    ids: ids && ofPlaces(ids),
    positions: sources.length > 0 ? firstRows.map(positionOf) : undefined,
    onGlobe,
    placeOfRow,
    indexBy: memoised((own) => {
      const index = new NameIndex<number>();
      for (const [k, name] of (cells.get(own) ?? cellsOf(key)).entries()) index.set(keyOf(name), placeOfRow[k]);
      return index;
    }),
  };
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
