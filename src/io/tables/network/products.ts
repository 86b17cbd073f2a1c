import { didYouMean } from "../../../model/validation/suggestions.js";
import { type Column, cellsOf, textOf } from "../column.js";
import { keyOf, NameIndex } from "../headers.js";
import { keysOf } from "../links/keys.js";
import type { PlaceSet } from "../links/sets.js";
import { commonKey, namesOf } from "../links/sets.js";
import type { Directory } from "../location/directory.js";
import { inOnePeriod } from "../location/periods.js";
import { columnOf } from "../location/place-table.js";
import { limitIn } from "../location/places.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";

/** The products that customers ask for. Without a column for them there is one, whatever the other tables call it. */
export class Products {
  readonly names: string[] = [];
  /** By row of the customers' table. */
  readonly ofRow: readonly number[];
  private readonly indexOf = new NameIndex<number>();
  private readonly isNamed: boolean;

  /** `catalogue` has their ids and names. */
  constructor(customers: Table, column: Column | undefined, catalogue?: Table) {
    this.isNamed = column !== undefined;
    this.ofRow = customers.rows.map((row, k) =>
      column ? this.add(textOf(column, k) || column.sheet.fail("the product has no name", row)) : 0,
    );
    if (column && catalogue) this.learnNames(catalogue.take("products"));
  }

  /** The product with this name or id. */
  named(name: string | undefined): number | null {
    return this.indexOf.find(name ?? "") ?? null;
  }

  get count(): number {
    return Math.max(1, this.names.length);
  }

  /** Whether a column of another table names more than the one product that there is. */
  matterIn(column: Column): boolean {
    const hasSeveral = new Set(cellsOf(column).map(keyOf)).size > 1;
    if (hasSeveral && !this.isNamed)
      column.sheet.note(
        `warning: the customers have no column for the product, so "${column.header}" counts for nothing`,
      );
    return this.count > 1 || (hasSeveral && this.isNamed);
  }

  /** null for all products, and undefined for one that nobody asks for. */
  find(column: Column, k: number): number | null | undefined {
    const { sheet, rows } = column;
    const name = textOf(column, k);
    if (!this.isNamed && this.names.length === 0 && name !== "") this.add(name);
    const found = this.indexOf.find(name);
    if (found !== undefined || /^(|all|any|\*|all products)$/i.test(name)) return found ?? null;
    if (!this.isNamed)
      sheet.fail(
        `there are several products, "${this.names[0]}" and "${name}", but the customers have no column for the product`,
        rows[k],
      );
    const misspelt = didYouMean(
      name,
      this.names.filter((own) => own.replace(/\w$|\d+$/, "") !== name.replace(/\w$|\d+$/, "")),
    );
    if (misspelt) sheet.fail(`unknown product "${name}"${misspelt}`, rows[k]);
    sheet.note(`warning: no customer asks for "${name}", so its rows are not used`);
    return undefined;
  }

  private learnNames(catalogue: Table): void {
    const [id, name] = [
      catalogue.use("product", keysOf(catalogue)[0].column as Column),
      catalogue.use("name", catalogue.columnsFor("name")[0]),
    ].map(({ columns }) => cellsOf(columns[0]));
    for (const k of new Set(name).size === name.length ? id.keys() : []) {
      const product = this.indexOf.find(id[k]) ?? this.indexOf.find(name[k]);
      if (product === undefined) continue;
      this.names[product] = name[k] || id[k];
      for (const own of [id[k], name[k]]) if (own) this.indexOf.set(keyOf(own), product);
    }
    catalogue.noteColumns();
  }

  private add(name: string): number {
    if (!this.indexOf.has(keyOf(name))) this.indexOf.set(keyOf(name), this.names.push(name) - 1);
    return this.indexOf.get(keyOf(name)) as number;
  }
}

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
