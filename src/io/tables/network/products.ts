import { didYouMean } from "../../../model/validation/suggestions.js";
import { keyOf, NameIndex } from "../headers.js";
import { finderOf } from "../location/lanes.js";
import { limitIn, nameColumn, type Places } from "../location/places.js";
import type { Role } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, cellsOf, type Source, Table, textOf } from "../table.js";

/** The products that customers ask for. Without a column for them there is one, whatever the other tables call it. */
export class Products {
  readonly names: string[] = [];
  /** By row of the customers' table. */
  readonly ofRow: readonly number[];
  private readonly indexOf = new NameIndex<number>();
  private readonly isNamed: boolean;

  constructor(customers: Table, column: Column | undefined) {
    this.isNamed = column !== undefined;
    this.ofRow = customers.rows.map((row, k) =>
      column ? this.add(textOf(column, k) || column.sheet.fail("the product has no name", row)) : 0,
    );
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

/** `--column` for a role of the sites counts here only if this table has that header too. */
function findShared(table: Table, role: Role, candidates = table.candidates(role)): Source | undefined {
  const given = table.given(role);
  const isHere = given === undefined || table.columns.some(({ header }) => keyOf(header) === keyOf(given));
  return isHere ? table.find(role, candidates) : candidates.length === 1 ? table.use(role, candidates[0]) : undefined;
}

/** What each site can make or pass on, and at what cost. A site that has rows has no other products. */
export function readSiteProducts(sheets: readonly Sheet[], sites: Places, products: Products): SiteProducts {
  const capacity = sites.names.map(() => Array.from({ length: products.count }, (): number | null => null));
  const cost = capacity.map((own) => own.map(() => 0));
  for (const sheet of sheets) {
    const table = Table.of(sheet, ["site", "product", "capacity", "unit-cost"]);
    const product = table.findColumn("product") ?? sheet.fail("no column for product; pass --column product=HEADER");
    const [names, findSite] = [nameColumn(table, "site", new Set(sites.indexOf.keys())), finderOf(sheet, sites)];
    const limit = findShared(table, "capacity");
    const charge = findShared(table, "unit-cost", [
      ...new Set([...table.candidates("unit-cost"), ...table.unused.filter(({ heading }) => heading.words === "cost")]),
    ]);
    const rowOf = sites.names.map((): Map<number | undefined, number> => new Map());
    for (const [k, row] of table.rows.entries()) {
      const [site, own] = [findSite(textOf(names, k), row), products.find(product, k)];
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
