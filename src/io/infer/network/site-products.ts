import { didYouMean } from "../../../model/validation/suggestions.js";
import { type Column, textOf } from "../column.js";
import type { PlaceSet } from "../links/sets.js";
import { commonKey, namesOf } from "../links/sets.js";
import type { Directory } from "../location/directory.js";
import { inOnePeriod } from "../location/periods.js";
import { columnOf } from "../location/place-table.js";
import { limitIn } from "../location/places.js";
import { withoutSums } from "../sums.js";

/** By the site's place and the product. */
export interface SiteProducts {
  readonly capacity: (number | null)[][];
  readonly cost: number[][];
}

/** What each site can make or pass on, and at what cost. A site that has rows has no other products. */
export function readSiteProducts(tiers: readonly PlaceSet[], directory: Directory): SiteProducts {
  const [{ sites }, { products }] = [directory, directory.customers];
  const capacity = sites.names.map(() => Array.from({ length: products.count }, (): number | null => null));
  const cost = capacity.map((own) => own.map(() => 0));
  for (const [set, listing] of tiers.flatMap((own) => own.byProduct.map((each) => [own, each] as const))) {
    const [key] = listing.names;
    const table = withoutSums(inOnePeriod(listing.table.take("products"), [key]).table, () => false, true);
    const { sheet } = table;
    table.hasPeers = true;
    const product = table.findColumn("product") ?? sheet.fail("no column for product; pass --column product=HEADER");
    const [names] = table.use("site", columnOf(table, key)).columns;
    const target =
      commonKey([key], { ...listing, names: namesOf({ ...set, byProduct: [] }) })?.[1] ?? set.listings[0].names[0];
    const findSite = directory.finderOf(sheet, { key, targets: [{ set, key: target }] }, true);
    // A role that is given as none is so for the sites' own table.
    const find = (role: "capacity" | "unit-cost", usual: Column[]) =>
      table.given(role) === "none" && sheet.givenHere(role) === undefined && usual.length === 1
        ? table.use(role, usual[0])
        : table.find(role, usual);
    const limit = find("capacity", table.candidates("capacity"));
    const charge = find("unit-cost", [
      ...new Set([...table.candidates("unit-cost"), ...table.unused.filter(({ heading }) => heading.words === "cost")]),
    ]);
    const rowOf = sites.names.map((): Map<number | undefined, number> => new Map());
    for (const [k, row] of table.rows.entries()) {
      const [[site], own] = [findSite(textOf(names, k), row), products.find(product, k)];
      if (site < 0) sheet.fail(`unknown site "${textOf(names, k)}"${didYouMean(textOf(names, k), sites.names)}`, row);
      if (own === undefined) rowOf[site].set(own, row.number);
      for (const each of own === null ? capacity[site].keys() : own === undefined ? [] : [own]) {
        if (rowOf[site].has(each))
          sheet.fail(`duplicate product of "${sites.names[site]}", also in row ${rowOf[site].get(each)}`, row);
        rowOf[site].set(each, row.number);
        const most = Math.min(capacity[site][each] ?? Infinity, limitIn(table, limit, k, "the capacity") ?? Infinity);
        capacity[site][each] = most < Infinity ? most : null;
        if (charge && (charge.formula || textOf(charge.columns[0], k) !== ""))
          cost[site][each] += table.number(charge, k, "the cost of a unit");
      }
    }
    const lacking = rowOf.flatMap((own, site) =>
      [...capacity[site].keys()].filter((each) => own.size > 0 && !own.has(each)).map((each) => ({ site, each })),
    );
    for (const { site, each } of lacking) capacity[site][each] = 0;
    table.noteColumns();
    if (lacking.length > 0)
      sheet.note(
        `a site with rows here has no other products: ${sites.names[lacking[0].site]} has no ${products.names[lacking[0].each]}`,
      );
  }
  return { capacity, cost };
}
