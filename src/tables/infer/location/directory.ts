// The tables of all the sites and customers, and how each end of a table of lanes names their rows.

import { didYouMean } from "../../../model/validation/suggestions.js";
import { memoised, withoutNoise } from "../../../model/vectors.js";
import { keyOf, looseKeyOf, NameIndex, saysTotal } from "../../../sheets/headers.js";
import type { LanesSpec } from "../../problem/schema.js";
import { type Column, cellsOf, type Source, textOf } from "../column.js";
import type { InferContext } from "../links/evidence.js";
import { type Key, keysOf, placeKeysOf, shareIn } from "../links/keys.js";
import type { End } from "../links/pair-tables.js";
import { namesOf, nounsOfSet, type PlaceSet } from "../links/sets.js";
import { hasSiteData } from "../links/shapes.js";
import type { Structure } from "../links/structure.js";
import type { Table } from "../table.js";
import type { View, Views } from "../views.js";
import { findCustomerColumns } from "./customers.js";
import type { LaneTable } from "./lane-table.js";
import { columnOf, columnWith, findPositions, type PlaceTable, placeTableOf } from "./place-table.js";
import { findSiteColumns } from "./sites.js";

/** The places of one table. */
export class PlaceList {
  /** The further columns by which other tables name them. */
  readonly aliases = new Set<string>();
  /** Their tier's column, if the table has one. */
  tier?: Column;

  constructor(
    readonly set: PlaceSet,
    readonly listed: PlaceTable,
    readonly view: View,
    readonly positions: ReturnType<typeof findPositions>,
  ) {}

  /** The last row of each place, by one of the listings' keys. */
  readonly rowsBy = memoised((key: Key) => {
    const index = new NameIndex<number>();
    for (const [row, name] of (this.listed.cells.get(key) ?? cellsOf(this.listed.key)).entries())
      index.set(keyOf(name), row);
    return index;
  });

  /** The column that has the key's names, unless that is the one of the ids. */
  columnFor(key: Key): Column | undefined {
    const { table, cells, id, name } = this.listed;
    const column = cells.has(key) ? columnWith(table, cells.get(key) ?? []) : undefined;
    return column === (id ?? name) ? undefined : column;
  }

  /** Lets the places be found by this key too. */
  learn(key: Key): void {
    const column = this.columnFor(key);
    if (column && column !== this.listed.name) this.aliases.add(this.view.text(column));
  }

  tierAt(row: number): string {
    return keyOf(this.tier ? textOf(this.tier, row) : this.view.name);
  }

  get tiers(): string[] {
    return [...new Set(this.listed.table.rows.map((_, row) => this.tierAt(row)))];
  }

  get spec() {
    const { view, listed, aliases } = this;
    return {
      table: view.name,
      id: view.text(listed.id ?? listed.name),
      name: listed.id && view.text(listed.name),
      aliases: aliases.size > 0 ? [...aliases] : undefined,
      ...Object.fromEntries(this.positions.map(([role, source]) => [role, view.amount(source)])),
    };
  }
}

/** Tonnes beside kilograms, or a month beside a year. */
function askIfUnitsDiffer(
  sites: Table,
  role: "capacity" | "minimum-throughput",
  limit: Source | undefined,
  demand: Source,
): void {
  if (!limit || sites.given(role) !== undefined || demand.formula) return;
  const [own, theirs] = [limit.columns[0], demand.columns[0]];
  const ratio = (unit: "kilograms" | "days") => Number(own.heading[unit]) / Number(theirs.heading[unit]) || 1;
  const factor = withoutNoise(Number((ratio("kilograms") / ratio("days")).toPrecision(10)));
  if (factor === 1) return;
  const remedies = [
    sites.remedy(role, `${own.header} * ${factor}`, `convert the ${role}`),
    sites.remedy(role, own.header, "take it as it is"),
  ];
  sites.ask("which-unit", `"${own.header}" and "${theirs.header}" are in different units`, remedies, true);
}

function labelsOf(tiers: readonly PlaceSet[]): string[] {
  const nouns = tiers.map((set, k) => nounsOfSet(set)[0] ?? (k === 0 ? "source" : `tier ${k + 1}`));
  return nouns.map((noun, k) =>
    nouns.indexOf(noun) === nouns.lastIndexOf(noun)
      ? noun
      : tiers[k].listings[0].table.sheet.data.name || `${noun} ${k + 1}`,
  );
}

const listsOnly = (table: Table, kind: Key["kind"]) =>
  keysOf(table)[0]?.kind === kind &&
  keysOf(table)[0].isDistinct &&
  placeKeysOf(table).every(({ isDistinct }) => isDistinct);

/** The table that has the products' names beside their ids. */
function findCatalogue({ customers, tables }: Structure, views: Views) {
  const products = customers.listings.flatMap(({ table }) => keysOf(table)).find(({ kind }) => kind === "product");
  const table = tables.find(
    (own) =>
      listsOnly(own, "product") &&
      own.has("name") &&
      products &&
      keysOf(own).some((key) => shareIn(products, key) === 1),
  );
  if (!table) return undefined;
  const view = views.add("products", table.take("products"));
  const [id, name] = [
    table.use("product", keysOf(table)[0].column as Column),
    table.use("name", table.columnsFor("name")[0]),
  ].map(({ columns }) => columns[0]);
  table.noteColumns();
  return { spec: { table: view.name, id: view.text(id), name: view.text(name) }, names: [id, name].flatMap(cellsOf) };
}

export function findDirectory(structure: Structure, { options, views }: InferContext) {
  const { tiers, legs, tables } = structure;
  const ends = legs.flat().flatMap(({ relation }) => relation.ends);
  const isName = (cell: string) => ends.some(({ values }) => values.has(looseKeyOf(cell)));
  const sizes = tables.find((table) => listsOnly(table, "size") && hasSiteData(table));
  const hasUses = options.problem === "assignment" || legs.flat().some(({ relation }) => relation.table.has("use"));
  const listOf = (set: PlaceSet, name: string, listed: PlaceTable) =>
    new PlaceList(set, listed, views.add(name, listed.table), findPositions(listed.table));
  const labels = tiers.length > 1 ? labelsOf(tiers) : [tiers[0] === structure.customers ? "places" : "sites"];
  const sites = tiers.map((set, k) => {
    const listed = placeTableOf(set, "site", k === tiers.length - 1 ? sizes : undefined, isName);
    listed.table.hasPeers = tiers.length > 1;
    return listOf(set, labels[k], listed);
  });
  const own = sites.find(({ set }) => set === structure.customers);
  own?.listed.table.sheet.take("customers");
  const customers =
    own ?? listOf(structure.customers, "customers", placeTableOf(structure.customers, "customer", undefined, isName));
  const isWeighed =
    options.objective === "most-covered" ||
    (options.service ?? options.capacity) !== undefined ||
    sites.some(({ listed }) => listed.table.has("capacity"));
  const demand = findCustomerColumns(customers.view, customers.listed, isWeighed, hasUses);
  const siteColumns = sites.map((list) => {
    const columns = findSiteColumns(list.view, list.listed.key);
    askIfUnitsDiffer(list.listed.table, "capacity", columns.capacity, demand.amount);
    askIfUnitsDiffer(list.listed.table, "minimum-throughput", columns.minimum, demand.amount);
    list.tier = columns.tier;
    return columns;
  });
  for (const { listed } of new Set([...sites, customers])) listed.table.noteColumns();
  const catalogue = demand.product && findCatalogue(structure, views);
  const products = new Set(demand.product ? cellsOf(demand.product).map(keyOf) : []);
  return {
    sites,
    siteColumns,
    customers,
    demand,
    catalogue: catalogue?.spec,
    hasUses,
    /** The sites' tiers have names. */
    hasLabels: sites.some(({ tier }) => tier) || (tiers.length > 1 && customers.listed.table.given("tier") !== "none"),
    products: {
      count: products.size,
      has: (name: string) => products.has(keyOf(name)) || catalogue?.names.map(keyOf).includes(keyOf(name)) === true,
    },
  };
}

export type Directory = ReturnType<typeof findDirectory>;

/** The lists whose places an end may name, each with its key for them. Only a start names the customers' own places as sites. */
export function targetsOf({ targets }: End, isStart: boolean, { sites, customers }: Directory) {
  return targets.flatMap(({ set, key }) => {
    const isServed = !isStart && set === customers.set;
    const list = isServed ? customers : sites.find((own) => own.set === set);
    return list ? { list, key, isServed } : [];
  });
}

/** How the two ends of a table of lanes find their places. */
export function endsOf(
  { pairTable, view }: LaneTable,
  directory: Directory,
): Pick<LanesSpec, "fromKey" | "toKey" | "skipUnknown" | "between"> {
  const { sites, customers } = directory;
  const [starts, ends] = [targetsOf(pairTable.from, true, directory), targetsOf(pairTable.to, false, directory)];
  const [fromKey, toKey] = [starts, ends].map((targets) => {
    const [{ list, key }] = targets;
    if (targets.length === 1 && !pairTable.isAllPairs) return list.view.text(list.columnFor(key));
    for (const own of targets) own.list.learn(own.key);
    return undefined;
  });
  const isLeftOut = (name: string, { key }: End) =>
    saysTotal(name) && !(key.column ? cellsOf(columnOf(view.table, key)) : view.matrix?.labels)?.includes(name);
  const strangers = [pairTable.from, pairTable.to].flatMap((end, k) => {
    const keys = (pairTable.isAllPairs ? [customers, ...sites] : end.targets).flatMap(({ set }) => namesOf(set));
    const names = [...end.key.values.values()].filter(
      (name) => ![starts, ends][k].some(({ list, key }) => list.rowsBy(key).knows(name)) && !isLeftOut(name, end),
    );
    return names.map((name) => ({ name, isListed: keys.some(({ values }) => values.has(looseKeyOf(name))) }));
  });
  const [unknown, skipUnknown] = [
    strangers.find(({ isListed }) => !isListed),
    strangers.some(({ isListed }) => isListed),
  ];
  const { sheet, rows, layout } = pairTable.relation.table;
  if (
    unknown &&
    (skipUnknown || pairTable.isAllPairs) &&
    (!pairTable.relation.matrix || pairTable.isAllPairs || rows.some(({ cells }) => cells.includes(unknown.name)))
  )
    sheet.fail(
      `unknown place "${unknown.name}"${didYouMean(
        unknown.name,
        [...starts, ...ends].flatMap(({ key }) => [...key.values.values()]),
      )}`,
      rows.find(({ cells }) => cells.includes(unknown.name)) ?? layout.header,
    );
  const tiersOf = (targets: typeof starts) => [
    ...new Set(targets.map(({ list, isServed }) => (isServed ? "customers" : list.view.name))),
  ];
  return { between: [tiersOf(starts), tiersOf(ends)], fromKey, toKey, skipUnknown: skipUnknown || undefined };
}
