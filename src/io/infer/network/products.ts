import { didYouMean } from "../../../model/validation/suggestions.js";
import { type Column, cellsOf, textOf } from "../column.js";
import { keyOf, NameIndex } from "../../cells/headers.js";
import { keysOf } from "../links/keys.js";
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
