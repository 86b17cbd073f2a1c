// Tells the tables that list things from those that relate two kinds of places. A table is a listing if one of its keys tells its rows apart,
// and a relation if two keys cross. A matrix is a relation between its first column and its header.

import { roughNumber } from "../../../sheets/amounts.js";
import { headingOf, keyOf, looseKeyOf, wordsOf } from "../../../sheets/headers.js";
import { Sheet } from "../../../sheets/sheet.js";
import { asName } from "../../problem/formula/parse.js";
import { type Column, cellsOf, isAmount, type Labelled } from "../column.js";
import { countsPeople } from "../ranking.js";
import { COST_OF_LANE, CUSTOMER_DATA, isUsualFor, POSITION, type Role, SITE_DATA, subjectOf } from "../roles.js";
import type { Table } from "../table.js";
import {
  combinationsOf,
  isId,
  type Key,
  keysOf,
  nounsIn,
  nounsOf,
  PLACE_HEADER,
  placeKeysOf,
  refersTo,
  type Side,
  shareIn,
  shareNoun,
  sideOf,
} from "./keys.js";
import { matrixIn, melted, withLongForms, withSubject } from "./wide.js";

/** A table about one kind of thing. */
export interface Listing {
  readonly table: Table;
  /** The key of the things first, and then their other names. */
  readonly names: readonly Key[];
  /** The side that the user or a column of types has given it. */
  readonly side?: Side | "both";
  /** It has other places too, or may have. */
  readonly isLent?: boolean;
}

/** A table of lanes. In a matrix, the first end is the rows. */
export interface Relation {
  readonly table: Table;
  readonly ends: readonly [Key, Key];
  /** The headers say "from" and "to". */
  readonly isDirected: boolean;
  readonly isGiven: boolean;
  readonly matrix?: readonly Labelled[];
}

/** A table, and the part that the user has given it. */
export interface Given {
  readonly table: Table;
  readonly part?: Side | "both" | "costs";
}

/** So many rows show whether two columns cross. */
const ENOUGH_ROWS = 5000;

/** A bare "cost" may be a lane's, so it does not count. */
export const hasSiteData = (table: Table) =>
  table
    .columnsFor("capacity", "fixed-cost")
    .some((own) => isAmount(own) && (own.heading.words !== "cost" || table.given("fixed-cost") !== undefined));
export const hasDemand = (table: Table) => table.columnsFor("demand").some(isAmount);
export const isRecordId = (key: Key) =>
  key.nouns.some((noun) => /^(order|shipment|transaction|invoice|delivery|trip|record|row)$/.test(noun));

/** One table of all places, with a column that says which are the customers. */
function splitByType(given: Given, all: readonly Given[]): Given[] {
  const { table, part } = given;
  const isType = (column: Column) =>
    /^((node|location|place|facility|site) )?(type|role|kind|tier|echelon|category)$/.test(column.heading.words);
  const isCustomer = (cell = "") => /demand|sink/i.test(cell) || sideOf(nounsIn(cell)) === "customer";
  const isSite = (cell: string) => /supply|candidate|source|trans/i.test(cell) || sideOf(nounsIn(cell)) === "site";
  const [type] =
    part || table.rows.length > 100_000
      ? []
      : table.columns
          .filter(isType)
          .filter(
            (own) =>
              [...new Set(cellsOf(own))].length < 20 && cellsOf(own).some(isCustomer) && cellsOf(own).some(isSite),
          );
  if (!type || keysOf(table).some(({ column }) => column?.heading.words === "to")) return [given];
  const rowsOf = (side: Side) =>
    table.rows.filter(({ cells }) => isCustomer(cells[type.index]) === (side === "customer"));
  // Otherwise the types only describe: a warehouse with a demand is a customer, and a store without one a site.
  const hasOwnDemand = ({ index }: Column) => rowsOf("site").some(({ cells }) => roughNumber(cells[index]) > 0);
  const served = new Set(rowsOf("customer").flatMap(({ cells }) => cells.map(looseKeyOf)));
  const namesOthers = ({ table: other }: Given) =>
    other !== table &&
    hasDemand(other) &&
    !placeKeysOf(other).some(({ values }) => [...values.keys()].every((name) => served.has(name)));
  if (table.columnsFor("demand").some(hasOwnDemand) || all.some(namesOthers)) return [given];
  return (["site", "customer"] as const).map((side) => {
    const rows = rowsOf(side);
    const isBlank = ({ index }: Column) =>
      rows.every(({ cells }) => /^(|0+(\.0*)?|-|nan|n\/a)$/i.test(cells[index] ?? ""));
    const theirs = table.columnsFor(...(side === "site" ? CUSTOMER_DATA : SITE_DATA));
    const columns = table.columns.filter(
      (own) => !(isBlank(own) && (theirs.includes(own) || rows.every(({ cells }) => !cells[own.index]))),
    );
    table.use("type", type);
    table.sheet.note(`"${type.header}" tells the customers from the sites`);
    return { table: table.select({ rows, columns }), part: side };
  });
}

/** Names for places that share one but lie apart, as Portland in two states does. No other table may use such a name. */
function namesakesApart(table: Table, all: readonly Given[]): string[] | undefined {
  const [key, ...more] = keysOf(table);
  const positions = table.columnsFor(...POSITION);
  const isUsed = ({ table: other }: Given) => other !== table && keysOf(other).some((own) => refersTo(own, key));
  if (keysOf(table).some(({ isDistinct, kind }) => isDistinct || kind) || all.some(isUsed)) return undefined;
  const names = cellsOf(key.column as Column);
  const places = table.rows.map(({ cells }) => positions.map(({ index }) => cells[index]).join());
  if (names.length !== places.length || new Set(places).size < places.length || 2 * key.values.size < names.length)
    return undefined;
  const region = more.find((own) => combinationsOf([key, own]) === names.length)?.column;
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const name of names.map(looseKeyOf)) (seen.has(name) ? shared : seen).add(name);
  table.sheet.note(
    `places with one name and different coordinates are told apart by ${region ? `"${region.header}"` : "their rows"}`,
  );
  return table.rows.map(({ number, cells }, k) =>
    shared.has(looseKeyOf(names[k])) ? `${names[k]} (${region ? cells[region.index] : `row ${number}`})` : names[k],
  );
}

/** Points that have only coordinates are named by their rows. */
function withNames(given: Given, _: number, all: readonly Given[]): Given {
  const { table } = given;
  if (!table.has(...POSITION)) return given;
  const texts = keysOf(table).length > 0 ? namesakesApart(table, all) : table.rows.map(({ number }) => `row ${number}`);
  if (!texts) return given;
  const rows = table.rows.map(({ number }, k) => ({ number, cells: [texts[k]] }));
  const known = keysOf(table)[0]?.column;
  const formula = () => (known ? `concat(${asName(known.header)}, ' (row ', row, ')')` : "concat('row ', row)");
  if (known) table.use("name", known);
  const names = { header: "name", bareHeader: "name", heading: headingOf("name"), index: 0, rows, formula };
  return {
    ...given,
    table: table.withColumns([{ ...names, sheet: new Sheet({ ...table.sheet.data, rows }, {}) }, ...table.columns]),
  };
}

/** Columns that hold products without saying so get that heading: those of a catalogue, and those that share its values. */
function withProductsKnown(tables: readonly Table[]): Table[] {
  const isProductNoun = (nouns: readonly string[]) =>
    nouns.length === 1 && /^(product|sku|item|material|commodity|article)$/.test(nouns[0]);
  const isCatalogue = (table: Table) =>
    isProductNoun(nounsIn(table.sheet.data.name)) &&
    placeKeysOf(table).every(({ nouns }) => !sideOf(nouns)) &&
    keysOf(table)[0]?.isDistinct;
  const named = tables.flatMap((table) =>
    keysOf(table).filter(
      (key, k) => key.kind === "product" || isProductNoun(key.nouns) || (k === 0 && isCatalogue(table)),
    ),
  );
  return tables.map((table) => {
    const isProduct = (key: Key) =>
      named.includes(key) ||
      (!key.isNumbered &&
        !sideOf(key.nouns) &&
        !isCatalogue(table) &&
        !table.columnsFor("from", "to").includes(key.column as Column) &&
        named.some((other) => shareIn(key, other) === 1));
    const found = table.has("product") ? undefined : placeKeysOf(table).find(isProduct)?.column;
    return found
      ? table.withColumns(table.columns.map((own) => (own === found ? { ...own, heading: headingOf("product") } : own)))
      : table;
  });
}

/** The two keys of a long table of lanes: by their headers, or because both refer to other tables and they cross. */
function endsOf(
  table: Table,
  others: readonly Key[],
  isGiven: boolean,
): Pick<Relation, "ends" | "isDirected"> | undefined {
  const keys = placeKeysOf(table);
  const fit = (key: Key) =>
    Math.max(0, ...others.filter((other) => refersTo(key, other)).map((other) => shareIn(key, other)));
  const byFit = (own: readonly Key[]) =>
    own
      .map((key) => ({ key, fit: fit(key) }))
      .sort((left, right) => right.fit - left.fit)
      .map(({ key }) => key);
  const headed = (role: "from" | "to", words: RegExp) => {
    const columns =
      table.given(role) === undefined
        ? table.columns.filter(({ heading }) => words.test(heading.words))
        : table.columnsFor(role);
    return byFit(
      keysOf(table).filter(({ column, kind }) => columns.includes(column as Column) && (!kind || table.given(role))),
    )[0];
  };
  const [from, to] = [
    headed("from", /^(from|origin|source|src|start|von)\b/),
    headed("to", /^(to|dest|destination|dst|target|sink|end|nach)\b/),
  ];
  const isOfPlaces = (hasDemand(table) || hasSiteData(table)) && !isGiven;
  const isLane = (pair: readonly Key[]) =>
    !isOfPlaces || !pair.some(({ isDistinct }) => isDistinct) || table.has("cost", "distance", "use");
  if (from && to && from !== to && isLane([from, to])) return { ends: [from, to], isDirected: true };
  const named = byFit(
    keys.filter(
      (key) =>
        !(isRecordId(key) && (key.isDistinct || fit(key) < 1)) &&
        (isGiven || fit(key) > 0 || sideOf(key.nouns) || key === from || key === to),
    ),
  ).slice(0, 5);
  const amounts = table.columns.filter((own) => isAmount(own) && !keysOf(table).some(({ column }) => column === own));
  const ofPlaces = table
    .columnsFor(...CUSTOMER_DATA, ...POSITION, "capacity", "fixed-cost")
    .filter(({ heading }) => heading.words !== "cost");
  const hasValue = amounts.length === 0 ? table.columns.length === 2 : amounts.some((own) => !ofPlaces.includes(own));
  const saysLanes =
    isGiven || COST_OF_LANE.test(wordsOf(table.sheet.data.name)) || table.has("cost", "distance", "use");
  const isList =
    (isOfPlaces || table.has(...POSITION)) &&
    keys.some((key) => key.isDistinct && !isRecordId(key) && key.column?.header);
  const crosses = ([left, right]: readonly Key[]) => {
    const [both, ...each] = [[left, right], [left], [right]].map((own) => combinationsOf(own, ENOUGH_ROWS));
    const isSquare = table.rows.length > ENOUGH_ROWS && left.values.size * right.values.size >= table.rows.length;
    if (!left.isDistinct && !right.isDistinct && (both > Math.max(...each) || isSquare))
      return isGiven || (!isList && (!isOfPlaces || saysLanes));
    // Few lanes need not cross. Then nothing else may explain the table.
    const sides = [left, right].map(({ nouns }) => sideOf(nouns));
    const areTwoKinds =
      (sides[0] !== sides[1] && sides.includes("site") && !sides.includes(undefined)) || each[0] !== each[1];
    return (
      !isOfPlaces &&
      !table.has(...POSITION) &&
      saysLanes &&
      (isGiven || (areTwoKinds && fit(left) > 0 && fit(right) > 0))
    );
  };
  const pairs = named.flatMap((left, k) => named.slice(k + 1).map((right) => [left, right]));
  const pair =
    hasValue || isGiven
      ? pairs.filter((own) => [from, to].every((key) => !key || own.includes(key))).find(crosses)
      : undefined;
  const [first, second] = pair?.sort((left, right) => keys.indexOf(left) - keys.indexOf(right)) ?? [];
  if (!pair) return undefined;
  return { ends: second === from || first === to ? [second, first] : [first, second], isDirected: Boolean(from || to) };
}

/** The key that the lanes use; else one that tells the rows apart under a usual header. */
export function listingOf({ table, part }: Given, ends: readonly Key[] = []): Listing[] {
  const keys = placeKeysOf(table);
  const linked = (key: Key) =>
    Math.max(
      0,
      ...ends
        .filter((end) => refersTo(key, end) || refersTo(end, key))
        .map((end) => Math.max(shareIn(key, end), shareIn(end, key))),
    );
  const hasLinkedText = keys.some((key) => !key.isNumbered && linked(key) > 0);
  const role = part === "site" || part === "customer" ? part : hasDemand(table) ? "customer" : "site";
  const scoreOf = (key: Key) => {
    const column = key.column as Column;
    const isUsual =
      isUsualFor("site", column.heading) ||
      isUsualFor("customer", column.heading) ||
      PLACE_HEADER.test(column.heading.words);
    const isNamed = isUsual || (isId(key) && !/zip/.test(column.heading.words)) || isUsualFor("name", column.heading);
    const isTold = (["site", "customer"] as const).some(
      (own) =>
        keyOf(table.sheet.givenHere(own) ?? table.sheet.options.columns?.[own] ?? "none") === keyOf(column.header) &&
        (own === role || !table.has(...SITE_DATA, ...CUSTOMER_DATA)),
    );
    const filled = key.isDistinct && key.values.size < 0.8 * table.rows.length ? 0 : 1;
    return (
      100 * Number(isTold) +
      10 *
        (key.isNumbered && hasLinkedText && !ends.some(({ nouns }) => shareNoun(nouns, nounsOf(key)))
          ? 0
          : linked(key)) +
      filled *
        (Number(key.isDistinct && !isRecordId(key)) * (isNamed ? 5 : 1) +
          2 * Number(isUsual) +
          Number(isUsualFor(role, column.heading)) / 2) +
      Math.min(0.1, key.values.size / 1e7)
    );
  };
  const [key] = keys
    .map((own) => ({ own, score: scoreOf(own) }))
    .sort((left, right) => right.score - left.score)
    .map(({ own }) => own);
  if (!key) return [];
  const names = [key, ...keys.filter((own) => own !== key && own.values.size >= key.values.size && !isRecordId(own))];
  return [{ table, names, ...(part !== "costs" && { side: part }) }];
}

/** The first row of each of the key's places, with those of the columns that never differ within a place. */
export function factsAbout(table: Table, key: Key, columns: readonly Column[]): Table {
  const names = key.column as Column;
  const [first, steady] = [new Map<string, number>(), new Set(columns)];
  for (const [k, { cells }] of names.rows.entries()) {
    const name = looseKeyOf(cells[names.index] ?? "");
    const earlier = first.get(name) ?? k;
    first.set(name, earlier);
    for (const own of steady)
      if (own.rows[k].cells[own.index] && own.rows[k].cells[own.index] !== own.rows[earlier].cells[own.index])
        steady.delete(own);
  }
  return table.select({ rows: [...first.values()].map((k) => table.rows[k]), columns: [names, ...steady] });
}

/** Demands and fixed costs that are repeated on each lane, or stand beside a matrix, where no list has them. */
function listingsWithin(relation: Relation, listed: readonly Listing[]): Listing[] {
  const { table, ends, matrix } = relation;
  const isListed = (end: Key) => listed.some(({ names }) => names.some((own) => refersTo(end, own)));
  const isNew = (role: Role) => matrix || !listed.some((own) => own.table.has(role));
  const isLanes = (own: Column, end: Key) =>
    matrix
      ? matrix.some(({ column }) => column === own)
      : own.heading.words === "cost" ||
        (isUsualFor("lane-capacity", own.heading) && (isListed(end) || end === ends[1]));
  const sides = matrix
    ? [[...SITE_DATA, ...CUSTOMER_DATA, ...POSITION]]
    : [["capacity", "fixed-cost"] as const, CUSTOMER_DATA];
  return sides.flatMap((roles) => {
    const isOfCustomers = roles === CUSTOMER_DATA;
    const order = matrix
      ? [ends[0]]
      : isOfCustomers !== (sideOf(ends[0].nouns) === "customer")
        ? ends.toReversed()
        : ends;
    for (const end of order) {
      const columns = [
        ...new Set([
          ...table.columnsFor(...roles.filter(isNew)),
          ...(matrix ? table.columns.filter(countsPeople) : []),
        ]),
      ]
        .filter((own) => isAmount(own) || matrix)
        .filter((own) => !isLanes(own, end) && own !== end.column);
      const facts = columns.length > 0 ? factsAbout(table, end, columns) : undefined;
      if (facts && facts.columns.length > 1)
        return listingOf(
          { table: matrix ? table.select({ columns: [end.column as Column, ...columns] }) : facts },
          ends,
        );
    }
    return [];
  });
}

/** Every table as a listing or a relation. One of products or sizes alone is neither. */
export function survey(found: readonly Given[]): { listings: Listing[]; relations: Relation[]; tables: Table[] } {
  const split = found.flatMap((given) => splitByType(given, found)).map(withNames);
  const known = withProductsKnown(split.map(({ table }) => table));
  const keysBeside = (own: Table, all: readonly Table[]) =>
    all.flatMap((other) => (other === own ? [] : placeKeysOf(other)));
  const relations: Relation[] = [];
  const matrixAt = (k: number, more: readonly Key[]) =>
    matrixIn(known[k], [...keysBeside(known[k], known), ...more], split[k].part === "costs");
  // Some places are named only across matrices.
  const first = known.map((_, k) => matrixAt(k, []));
  const acrossAll = first.flatMap((own) => own?.across ?? []);
  const long = split.flatMap(({ part }, k) => {
    const isGiven = part === "costs";
    const matrix = first[k] ?? (acrossAll.length > 0 ? matrixAt(k, acrossAll) : undefined);
    if (!matrix) return { part, table: isGiven ? known[k] : withSubject(known[k]) };
    const { table, across, labelled } = matrix;
    const rowKeys = keysOf(table).filter((key) => !labelled.some(({ column }) => column === key.column));
    if (rowKeys.some(({ kind, values }) => kind && (values.size > 1 || rowKeys.length === 1))) {
      const stem =
        (rowKeys.every(({ kind }) => kind) && subjectOf(table.sheet.data.name)) ||
        (/dist/i.test(table.sheet.data.name) ? "distance" : "cost");
      return {
        part,
        table: melted(
          table,
          across.nouns[0] ?? "place",
          labelled.map((own) => ({ ...own, stem })),
        ),
      };
    }
    const names = [...keysBeside(known[k], known), across];
    const down = rowKeys.find((key) => names.some((other) => shareIn(key, other) > 0.5)) ?? rowKeys[0];
    relations.push({
      table,
      ends: [down, across],
      isDirected: /from|origin/i.test(down.column?.header ?? ""),
      isGiven,
      matrix: labelled,
    });
    return [];
  });
  const tables = withLongForms(long.map(({ table }) => table));
  const margins = relations.flatMap(({ ends }) => ends);
  const lists = tables.flatMap((table, k) => {
    const { part } = long[k];
    const ends =
      part && part !== "costs"
        ? undefined
        : endsOf(table, [...keysBeside(table, tables), ...margins], part === "costs");
    if (ends) relations.push({ table, ...ends, isGiven: part === "costs" });
    else if (part === "costs")
      table
        .take("costs")
        .sheet.fail(
          "no two columns name the places of a lane; pass --column from=HEADER and to=HEADER",
          table.layout.header,
        );
    return ends ? [] : { table, part };
  });
  const listings = lists.flatMap((given) =>
    listingOf(
      given,
      relations.flatMap(({ ends }) => ends),
    ),
  );
  for (const relation of relations) listings.push(...listingsWithin(relation, listings));
  return { listings, relations, tables: [...relations, ...lists].map(({ table }) => table) };
}

/** What the table and its key call the things. */
export const nounsOfListing = ({ names }: Listing) => names.slice(0, 1).flatMap(nounsOf);
