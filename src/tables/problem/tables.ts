// The tables of a problem, each with its new columns and without the rows that its filter leaves out.

import { at, InputError } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { indices } from "../../model/vectors.js";
import type { Frame } from "../../sheets/frame.js";
import { keyOf, looseKeyOf } from "../../sheets/headers.js";
import { fieldsOf } from "./fields.js";
import { holds, type Value } from "./formula/compile.js";
import { Cursor, type Field, type RowIndex, RowSet, rowsBy } from "./row-set.js";
import type { FormulaSpec, Problem, TableSpec } from "./schema.js";
import { type FormulaTables, RowScope } from "./scope.js";

/** Of all the sums and the new columns of one problem together. */
const MOST_STEPS = 1e8;
/** New columns and filters may rest on each other so deep. */
const MOST_DEPTH = 40;

/** What is said of the other table's rows and cells holds for their pairs too. */
function withCrossed(spec: TableSpec, other: TableSpec): TableSpec {
  const wheres = [spec.where, other.where].filter((own) => own !== undefined);
  const where =
    wheres.length < 2
      ? wheres[0]
      : wheres.map((own) => `(${typeof own === "string" ? own : Number(own)})`).join(" and ");
  return { ...spec, where, columns: { ...other.columns, ...spec.columns } };
}

export class Tables implements FormulaTables {
  /** The headers and the tables' names that a formula may have without backticks. One that is a number needs them. */
  readonly names: ReadonlySet<string>;
  readonly specs: Problem["tables"];
  readonly sums: RowIndex[] = [];
  readonly lookups = new Map<string, RowIndex>();
  private readonly sets = new Map<string, RowSet>();
  private readonly filtered = new Map<string, RowSet | undefined>();
  private steps = 0;
  private depth = 0;

  /** `isStated`: the problem is the user's own, so that messages name its fields. `parameter` gives the value of a rule that a formula names. */
  constructor(
    specs: Problem["tables"],
    frames: ReadonlyMap<string, Frame>,
    readonly isStated: boolean,
    readonly parameter: (name: string) => Value | undefined,
  ) {
    this.specs = Object.fromEntries(
      Object.entries(specs).map(([name, spec]) => [
        name,
        spec.cross === undefined ? spec : withCrossed(spec, specs[spec.cross]),
      ]),
    );
    for (const [name, frame] of frames) {
      if (this.has(name)) throw new InputError(`tables.${name}: another table has this name, but for its letter case`);
      this.sets.set(keyOf(name), this.withNewColumns(name, frame));
    }
    const names = [...this.sets].flatMap(([key, { fields }]) => [key, ...fields.keys()]);
    this.names = new Set(names.filter((name) => /\p{L}/u.test(name)));
    for (const name of frames.keys()) this.get(name);
  }

  get all(): RowSet[] {
    return [...this.sets.values()];
  }

  /** Runs `action`, and names the problem's field in its errors. */
  at<T>(field: string, action: () => T): T {
    return this.isStated ? at(field, action) : action();
  }

  has(name: string): boolean {
    return this.sets.has(keyOf(name));
  }

  /** With the rows that its filter leaves out. */
  whole(name: string): RowSet {
    const set = this.sets.get(keyOf(name));
    if (set) return set;
    const names = Object.keys(this.specs);
    throw new InputError(
      `there is no table "${name}"${didYouMean(name, names) || `; the tables are ${listSome(names)}`}`,
    );
  }

  get(name: string): RowSet {
    const whole = this.whole(name);
    const known = this.filtered.get(whole.name);
    if (known) return known;
    if (this.filtered.has(whole.name)) throw new InputError(`the rows of the table ${whole.name} depend on themselves`);
    this.filtered.set(whole.name, undefined);
    const skipping = [...new Set(whole.fields.values())].filter((field) => field.isSkipped);
    const present = whole.only(
      skipping.length > 0 ? whole.rows.filter((row) => !skipping.some((field) => field.isSkipped?.(row))) : whole.rows,
    );
    const set = this.deeper(() => this.where(present, this.specs[whole.name].where, `tables.${whole.name}.where`));
    this.filtered.set(whole.name, set);
    return set;
  }

  where(set: RowSet, condition: FormulaSpec | undefined, place: string): RowSet {
    if (condition === undefined) return set;
    const scope = new RowScope(this, new Cursor(set));
    const isKept = scope.condition(place, condition);
    return set.only(set.rows.filter((row) => isKept(scope.at(row))));
  }

  /** A matrix is known by its row and its column. */
  keyOf(name: string): Field[] {
    const set = this.whole(name);
    const usual = set.frame.frameColumns.slice(0, set.frame.isMatrix ? 2 : 1).map(({ header }) => header);
    return this.at(`tables.${set.name}.key`, () =>
      [this.specs[set.name].key ?? usual].flat().map((header) => set.field(header)),
    );
  }

  /** By key, with the ids joined by line breaks. */
  indexOf(name: string): RowIndex {
    const [set, key] = [this.get(name), this.keyOf(name)];
    const keyAt = (row: number) => key.map((field) => looseKeyOf(field.text(row))).join("\n");
    const index = this.lookups.get(set.name) ?? {
      set,
      rows: rowsBy(set.rows, keyAt),
      asked: new Set<string>(),
      isExhaustive: true,
    };
    this.lookups.set(set.name, index);
    return index;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS)
      throw new InputError(
        `the formulas look at more than ${MOST_STEPS} rows in all; let each sum match its rows by an equality, or filter the tables`,
      );
  }

  private deeper<T>(action: () => T): T {
    if (++this.depth > MOST_DEPTH)
      throw new InputError(`new columns and filters rest on each other more than ${MOST_DEPTH} deep`);
    const result = action();
    this.depth--;
    return result;
  }

  private withNewColumns(name: string, frame: Frame): RowSet {
    const fields = fieldsOf(frame, this.specs[name], this.isStated);
    const set = new RowSet(name, frame, fields, indices(frame.size));
    for (const [header, { formula, ...cells }] of Object.entries(this.specs[set.name].columns ?? {})) {
      const place = `tables.${set.name}.columns.${header}`;
      if (formula === undefined && !fields.has(keyOf(header))) at(place, () => set.field(header));
      if (formula === undefined) continue;
      if (fields.has(keyOf(header)))
        throw new InputError(`${place}: the table already has this column; give the new one another name`);
      const [stray] = Object.keys(cells);
      if (stray)
        throw new InputError(
          `${place}.${stray}: it is for cells, and a formula makes this column; state it for the columns that the formula uses`,
        );
      fields.set(keyOf(header), this.computed(set, header, formula, place));
    }
    return set;
  }

  /** It is compiled when it is first named, since it may name other new columns. Each number is computed once. */
  private computed(set: RowSet, header: string, formula: FormulaSpec, place: string): Field {
    const [scope, numbers] = [new RowScope(this, new Cursor(set)), new Map<number, number>()];
    let [value, isCompiling] = [undefined as Value | undefined, false];
    const compiled = () => {
      if (!value && isCompiling) throw new InputError(`the column "${header}" depends on itself`);
      isCompiling = true;
      value ??= this.deeper(() => scope.compile(place, formula));
      return value;
    };
    const valueAt = (row: number) => {
      scope.at(row);
      this.spend(1);
      return compiled();
    };
    return {
      header,
      use: { isUsed: false },
      get isNumber() {
        return compiled().isNumber;
      },
      number: (row) => numbers.get(row) ?? Number(numbers.set(row, valueAt(row).number()).get(row)),
      text: (row) => valueAt(row).text(),
      isEmpty: (row) => valueAt(row).isEmpty?.() ?? false,
      holds: (row) => holds(valueAt(row)),
    };
  }
}
