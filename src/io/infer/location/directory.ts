// All the sites and customers, and how each end of a table of lanes finds them.

import { didYouMean } from "../../../model/validation/suggestions.js";
import { withoutNoise } from "../../../model/vectors.js";
import type { Source } from "../column.js";
import { keyOf, looseKeyOf } from "../../cells/headers.js";
import { type Key, keysOf, placeKeysOf, shareIn } from "../links/keys.js";
import type { End } from "../links/legs.js";
import { namesOf, nounsOfSet, type PlaceSet } from "../links/sets.js";
import { hasSiteData } from "../links/shapes.js";
import type { Structure } from "../links/structure.js";
import type { SheetRow } from "../../cells/rows.js";
import type { Sheet } from "../../cells/sheet.js";
import type { Table } from "../table.js";
import { prepareCustomers } from "./customers.js";
import { placeTableOf } from "./place-table.js";
import { findPositions, type ListedPlaces, type Places } from "./places.js";
import { prepareSites, sizeFields } from "./sites.js";

/** A name as a site and as a customer, each −1 if it is none. Both are if it is listed, but no part of the model. */
export type Found = readonly [site: number, customer: number];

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
  sites.ask(`"${own.header}" and "${theirs.header}" are in different units`, [
    sites.answer(role, `${own.header} * ${factor}`, `convert the ${role}`),
    sites.answer(role, own.header, "take it as it is"),
  ]);
}

/** The sites of all tables. Where tiers share names, as with ids from 1, each name gets its tier's. */
function together(lists: readonly ListedPlaces[], labels: readonly string[]): Places {
  if (lists.length === 1) return lists[0];
  const clash = (all: readonly string[]) => new Set(all.map(keyOf)).size < all.length;
  const plain = lists.flatMap(({ names }) => names);
  const isLabelled = (own: readonly string[]) =>
    clash(plain) &&
    (own.every((name) => /^\d+$/.test(name)) || own.some((name) => plain.indexOf(name) !== plain.lastIndexOf(name)));
  const labelled = (own: readonly string[], k: number) => own.map((name) => `${labels[k]} ${name}`);
  const names = lists.flatMap(({ names: own }, k) => (isLabelled(own) ? labelled(own, k) : own));
  const ids = lists.flatMap((own) => own.ids ?? own.names);
  const placed = lists.filter(({ positions }) => positions);
  return {
    names,
    ids: lists.some((own) => own.ids)
      ? clash(ids)
        ? lists.flatMap((own, k) => labelled(own.ids ?? own.names, k))
        : ids
      : undefined,
    positions:
      placed.length > 0
        ? lists.flatMap(
            (own) =>
              (own.onGlobe === placed[0].onGlobe && own.positions) ||
              own.names.map(() => [Number.NaN, Number.NaN] as const),
          )
        : undefined,
    onGlobe: placed[0]?.onGlobe ?? false,
  };
}

function labelsOf(tiers: readonly PlaceSet[]): string[] {
  const nouns = tiers.map((set, k) => nounsOfSet(set)[0] ?? (k === 0 ? "source" : `tier ${k + 1}`));
  return nouns.map((noun, k) =>
    nouns.indexOf(noun) === nouns.lastIndexOf(noun)
      ? noun
      : tiers[k].listings[0].table.sheet.data.name || `${noun} ${k + 1}`,
  );
}

export function readDirectory(structure: Structure) {
  const { tiers, legs, tables } = structure;
  const ends = legs.flat().flatMap(({ relation }) => relation.ends);
  const isName = (cell: string) => ends.some(({ values }) => values.has(looseKeyOf(cell)));
  const isOnly = (table: Table, kind: Key["kind"]) =>
    keysOf(table)[0]?.kind === kind &&
    keysOf(table)[0].isDistinct &&
    placeKeysOf(table).every(({ isDistinct }) => isDistinct);
  const sizes = tables.find((table) => isOnly(table, "size") && hasSiteData(table));
  const siteTables = tiers.map((set, k) =>
    placeTableOf(set, "site", k === tiers.length - 1 ? sizes : undefined, isName),
  );
  for (const { table } of siteTables) table.hasPeers = tiers.length > 1;
  const own = siteTables[tiers.indexOf(structure.customers)];
  own?.table.sheet.take("customers");
  const customerTable = own ?? placeTableOf(structure.customers, "customer", undefined, isName);
  const sitePositions = siteTables.map(({ table }) => findPositions(table));
  const products = structure.customers.listings
    .flatMap(({ table }) => keysOf(table))
    .find(({ kind }) => kind === "product");
  const catalogue = tables.find(
    (table) =>
      isOnly(table, "product") &&
      table.has("name") &&
      products &&
      keysOf(table).some((key) => shareIn(products, key) === 1),
  );
  const { objective, service, capacity } = customerTable.table.sheet.options;
  const customerColumns = prepareCustomers(
    customerTable,
    sitePositions[siteTables.indexOf(own)] ?? findPositions(customerTable.table),
    objective === "most-covered" ||
      service !== undefined ||
      siteTables.some(({ table }) => table.has("capacity")) ||
      capacity !== undefined,
    legs.flat().some(({ relation }) => relation.table.has("use")),
    catalogue,
  );
  const siteColumns = siteTables.map((listed, k) => {
    const columns = prepareSites(listed, sitePositions[k]);
    askIfUnitsDiffer(listed.table, "capacity", columns.capacity, customerColumns.amount);
    askIfUnitsDiffer(listed.table, "minimum-throughput", columns.minimum, customerColumns.amount);
    return columns;
  });
  const [read, customers] = [siteColumns.map((columns) => columns.read()), customerColumns.read()];
  for (const { table } of new Set([...siteTables, customerTable])) table.noteColumns();
  if (customers.unmetCost)
    customerTable.table.sheet.note(
      "demand may go unmet at its penalty; to serve it all, pass --column unmet-cost=none",
    );
  const labels = labelsOf(tiers);
  const sites = together(
    read.map(({ places }) => places),
    labels,
  );
  const firstOf = (k: number) => read.slice(0, k).reduce((count, { places }) => count + places.names.length, 0);
  const hasLabels = tiers.length > 1 && customerTable.table.given("tier") !== "none";
  const tierOf =
    read.some((tier) => tier.tiers) || hasLabels
      ? read.flatMap((tier, k) => tier.tiers ?? tier.places.names.map(() => labels[k]))
      : undefined;
  const indexOf = (set: PlaceSet, key: Key) => read[tiers.indexOf(set)].places.indexBy(key);
  const listedElsewhere = [structure.customers, ...tiers].flatMap(namesOf);

  /** Finds places by name. A long table repeats each name often, so its exact spelling is remembered. */
  function finderOf(
    sheet: Sheet,
    { targets }: End,
    isStart: boolean,
    mayBeAny = false,
  ): (name: string, row: SheetRow) => Found {
    const ofSites = targets.flatMap(({ set, key }) =>
      tiers.includes(set) && (isStart || set !== structure.customers)
        ? { first: firstOf(tiers.indexOf(set)), index: indexOf(set, key) }
        : [],
    );
    const ofCustomers = targets.flatMap(({ set, key }) =>
      set === structure.customers && !isStart ? customers.places.indexBy(key) : [],
    );
    const known = new Map<string, Found>();
    const learn = (name: string, row: SheetRow): Found => {
      const found = ofSites.flatMap(({ first, index }) => (index.knows(name) ? first + Number(index.find(name)) : []));
      const customer = ofCustomers[0]?.find(name) ?? -1;
      if (found.length > 1)
        sheet.fail(
          `"${name}" may be ${found.map((site) => sites.names[site]).join(" or ")}; give each leg a table whose headers name its tiers`,
          row,
        );
      const keys = mayBeAny ? listedElsewhere : targets.flatMap(({ set }) => namesOf(set));
      if (found.length === 0 && customer < 0 && !keys.some(({ values }) => values.has(looseKeyOf(name)))) {
        const what = [ofCustomers.length > 0 && "customer", ofSites.length > 0 && "site"].filter(Boolean).join(" or ");
        sheet.fail(
          `unknown ${what} "${name}"${didYouMean(
            name,
            targets.flatMap(({ key }) => [...key.values.values()]),
            !isStart,
          )}`,
          row,
        );
      }
      if (found.length === 0 && customer < 0 && !mayBeAny)
        sheet.note("warning: the lanes of places that are not in the model are left out");
      return known.set(name, [found[0] ?? -1, customer]).get(name) as Found;
    };
    return (name, row) => known.get(name) ?? learn(name, row);
  }

  const siteIn = ({ targets }: End, name: string) =>
    targets.flatMap(({ set, key }) =>
      key.values.has(looseKeyOf(name))
        ? firstOf(tiers.indexOf(set)) + (indexOf(set, key).find(name) ?? Number.NaN)
        : [],
    );

  function optionsOf(hasTiers: boolean) {
    const options = read
      .flatMap((tier, k) => tier.optionsOf(hasTiers, sites, firstOf(k)))
      .map((option) => ({ ...option, tier: tierOf?.[option.place] }));
    return { fields: sizeFields(options, sites), options };
  }

  const isInThousands = siteColumns.some(({ capacity }) => Number(capacity?.columns[0]?.heading.scale) > 1);
  return {
    sites,
    tierOf,
    customers,
    finderOf,
    siteIn,
    optionsOf,
    isOneTable: own !== undefined,
    isInThousands,
    hasMinimums: siteColumns.some(({ minimum }) => minimum),
    siteTables,
  };
}

export type Directory = ReturnType<typeof readDirectory>;
