import { InputError } from "../../../model/errors.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { keyOf, NameIndex } from "../../../sheets/headers.js";
import { textual } from "../../problem/formula/compile.js";
import { Cursor, type RowSet } from "../../problem/row-set.js";
import type { RowScope } from "../../problem/scope.js";
import type { Entities } from "../entities.js";

/** So many products that nobody asks for are each named in a warning. */
const MOST_UNASKED = 20;

/** The products that customers ask for. Where they name none there is one, whatever the other tables call it. */
export class Products {
  /** As the customers' table writes them. */
  private readonly ids: string[] = [];
  private readonly unasked = new Set<string>();
  private readonly indexOf = new NameIndex<number>();

  /** `catalogue` has their ids, names and further columns. */
  constructor(
    private readonly areNamed: boolean,
    private readonly catalogue?: Entities,
  ) {}

  get count(): number {
    return Math.max(1, this.ids.length);
  }

  get names(): string[] {
    const names = this.ids.map((id) => this.catalogue?.names[this.entryOf(id) ?? -1] ?? id);
    return new Set(names).size === names.length ? names : this.ids;
  }

  /** Undefined for one that the catalogue's filter leaves out. */
  add(id: string): number | undefined {
    const { catalogue, indexOf } = this;
    if (catalogue?.finder()(id)?.length === 0) return undefined;
    if (indexOf.has(keyOf(id))) return indexOf.get(keyOf(id));
    const [product, entry] = [this.ids.push(id) - 1, this.entryOf(id) ?? -1];
    for (const name of [id, catalogue?.ids[entry], catalogue?.names[entry]])
      if (name && !indexOf.has(keyOf(name))) indexOf.set(keyOf(name), product);
    return product;
  }

  /** For a cell of another table: null for all products, and undefined for one that nobody asks for. */
  find(id: string, set: RowSet, row: number): number | null | undefined {
    const { ids } = this;
    if (!this.areNamed && ids.length === 0 && id !== "") this.add(id);
    const found = this.indexOf.find(id);
    if (found !== undefined || /^(|all|any|\*|all products)$/i.test(id)) return found ?? null;
    if (!this.areNamed)
      set.fail(
        row,
        `there are several products, "${ids[0]}" and "${id}", but the customers have no column for the product`,
      );
    if (this.catalogue?.finder()(id)?.length === 0) return undefined;
    if (this.unasked.has(id)) return undefined;
    if (this.unasked.add(id).size > MOST_UNASKED) return undefined;
    const stemOf = (name: string) => name.replace(/\w$|\d+$/, "");
    const misspelt = didYouMean(
      id,
      this.names.filter((own) => stemOf(own) !== stemOf(id)),
    );
    if (misspelt && this.entryOf(id) === undefined) set.fail(row, `unknown product "${id}"${misspelt}`);
    set.frame.sheet.warn(`no customer asks for "${id}", so its rows are not used`, undefined, "unused");
    return undefined;
  }

  /** A scope in which formulas may name the product in hand, and the columns of its row in the catalogue. */
  bind(outer: RowScope) {
    const { catalogue, ids } = this;
    const cursor = catalogue && new Cursor(catalogue.set);
    let [current, isNamed] = [0, false];
    const values = {
      get product() {
        isNamed = true;
        return textual(() => ids[current] ?? "");
      },
    };
    const moveTo = (product: number): undefined => {
      current = product;
      if (!cursor?.isUsed || !catalogue) return;
      const entry = this.entryOf(ids[product] ?? "");
      if (entry === undefined)
        throw new InputError(
          `${catalogue.set.frame.sheet.file}: it has no row for the product "${ids[product]}"${catalogue.suggest(ids[product] ?? "")}`,
        );
      cursor.row = catalogue.set.rows[entry];
    };
    return {
      scope: outer.with({ rows: { product: cursor }, values }),
      moveTo,
      isUsed: () => isNamed || cursor?.isUsed === true,
    };
  }

  private entryOf(id: string): number | undefined {
    return this.catalogue?.finder()(id)?.[0];
  }
}
