// What the names in a problem's formulas mean. A bare name is a column of the row in hand. Other rows are reached by a name that the
// role binds, such as from or product; by a table's key; or all together in a sum.

import { InputError } from "../../model/errors.js";
import { MAX_MAGNITUDE } from "../../model/validation/limits.js";
import { PlacedError } from "../../options/diagnostics.js";
import { keyOf, looseKeyOf } from "../../sheets/headers.js";
import {
  compile,
  DivisionByZero,
  holds,
  matcherOf,
  numeric,
  type Scope,
  textual,
  type Value,
  withRounding,
} from "./formula/compile.js";
import { type Formula, parseFormula, partsOf } from "./formula/parse.js";
import { Cursor, type Field, type RowIndex, type RowSet, rowsBy } from "./row-set.js";
import type { FormulaSpec } from "./schema.js";

/** What formulas need of a problem's tables. */
export interface FormulaTables {
  readonly names: ReadonlySet<string>;
  readonly sums: RowIndex[];
  readonly isStated: boolean;
  parameter(name: string): Value | undefined;
  at<T>(field: string, action: () => T): T;
  has(name: string): boolean;
  get(name: string): RowSet;
  keyOf(name: string): Field[];
  indexOf(name: string): RowIndex;
  spend(steps: number): void;
}

/** What a role's numbers must be. An amount is not negative. A limit is an amount or unlimited, and an endless number is any or unlimited. */
export type Range = "any" | "amount" | "limit" | "whole" | "endless";

export interface Bindings {
  readonly rows?: Readonly<Record<string, Cursor | undefined>>;
  readonly values?: Readonly<Record<string, Value | undefined>>;
  /** Names the place of a fault where there is no row in hand. */
  readonly where?: () => string;
}

const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;
const conjunctsOf = (formula: Formula): Formula[] =>
  formula.type === "call" && formula.name === "and" ? formula.parts.flatMap(conjunctsOf) : [formula];

/** "the fixed cost" for `sites.fixedCost`. */
const roleIn = (place: string) =>
  `the ${place.replace(/^.*\./, "").replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}`;

/** Whether all its names are columns of the table, or else whether none is. */
const namesOnly = (formula: Formula, table: string, isWanted: boolean) =>
  partsOf(formula).every((part) => part.type !== "name" || (part.of === table) === isWanted);

/** Ids match whatever their zeros, so two that differ only in those would share their rows. */
function speltOnce(value: Value, keyOfValue: () => string): () => string {
  const spellings = new Map<string, string>();
  return () => {
    const [key, text] = [keyOfValue(), value.text()];
    const earlier =
      /^\d+$/.test(key) && !value.isNumber ? (spellings.get(key) ?? spellings.set(key, text).get(key)) : text;
    if (earlier === text) return key;
    throw new InputError(
      `the ids "${earlier}" and "${text}" differ only in their zeros; write them alike, or to tell them apart compare concat('#', …) on both sides`,
    );
  };
}

/** The two sides of an equality between a table's row and the row in hand. */
interface Match {
  theirs(): string;
  ours(moved?: undefined): string;
}

export class RowScope implements Scope {
  constructor(
    private readonly tables: FormulaTables,
    readonly current?: Cursor,
    private readonly bindings: Bindings = {},
  ) {}

  with({ rows, values, where = this.bindings.where }: Bindings): RowScope {
    const { tables, current, bindings } = this;
    // A value may be a getter, which tells its owner that a formula names it.
    const all = Object.defineProperties(
      {},
      { ...Object.getOwnPropertyDescriptors(bindings.values ?? {}), ...Object.getOwnPropertyDescriptors(values ?? {}) },
    );
    return new RowScope(tables, current, { rows: { ...bindings.rows, ...rows }, values: all, where });
  }

  /** Moves to a row of its own table. */
  at(row: number): undefined {
    if (this.current) this.current.row = row;
  }

  /** `place` is the formula's field in the problem. A text that is just a header is that column, even if it looks like a number. */
  compile(place: string, spec: FormulaSpec): Value {
    if (typeof spec !== "string") return numeric(() => Number(spec));
    return this.tables.at(place, () => {
      const isHeader = this.current?.set.fields.has(keyOf(spec));
      const formula: Formula = isHeader ? { type: "name", name: keyOf(spec) } : parseFormula(spec, this.tables.names);
      return withRounding(formula, compile(formula, this));
    });
  }

  /** These give a function for the row in hand, whose faults name that row. Its argument only lets the move to the row stand in the call. */
  number(place: string, spec: FormulaSpec, range: Range = "any"): (moved?: undefined) => number {
    const [value, mayBeUnlimited] = [this.compile(place, spec), range === "limit" || range === "endless"];
    return this.guarded(place, () => {
      const number = value.number();
      if (!(Math.abs(number) < MAX_MAGNITUDE) && !(mayBeUnlimited && number === Infinity))
        throw new InputError(`${roleIn(place)} cannot be ${number === Infinity ? "unlimited" : number}`);
      if (number < 0 && range !== "any" && range !== "endless")
        throw new InputError(`${roleIn(place)} is negative: ${number}`);
      if (range === "whole" && !Number.isInteger(number))
        throw new InputError(`${roleIn(place)} must be a whole number, and is ${number}`);
      return number + 0;
    });
  }

  text(place: string, spec: FormulaSpec): (moved?: undefined) => string {
    const value = this.compile(place, spec);
    return this.guarded(place, () => value.text());
  }

  condition(place: string, spec: FormulaSpec): (moved?: undefined) => boolean {
    const value = this.compile(place, spec);
    return this.guarded(place, () => holds(value));
  }

  resolve(formula: Parameters<Scope["resolve"]>[0]): Value {
    const { current, bindings, tables } = this;
    const { name } = formula;
    if (formula.type === "lookup") return this.lookup(formula);
    if (formula.of !== undefined) {
      const [cursor, bound] = [own(bindings.rows, formula.of), own(bindings.values, `${formula.of}.${name}`)];
      if (bound && !cursor?.set.fields.has(name)) return bound;
      if (cursor) return cursor.column(name);
      const others = Object.keys(bindings.rows ?? {}).filter((key) => bindings.rows?.[key]);
      throw new InputError(
        tables.has(formula.of)
          ? `${formula.of}.${name} is a whole column; pick a row as in ${formula.of}[key].${name}, or use sum or count`
          : `"${formula.of}" is no table${others.length > 0 ? `, and none of ${others.join(", ")}` : ""}`,
      );
    }
    const value = current?.set.fields.has(name) ? undefined : (own(bindings.values, name) ?? this.builtIn(name));
    if (value) return value;
    if (current) return current.column(name);
    const ends = Object.keys(bindings.rows ?? {}).filter((key) => bindings.rows?.[key]?.set.fields.has(name));
    throw new InputError(
      `there is no row here that "${name}" could be a column of${ends.length > 0 ? `; write ${ends.map((end) => `${end}.${name}`).join(" or ")}` : ""}`,
    );
  }

  /** Rows are matched by hashing wherever the condition has an equality, and a sum that depends on nothing else is made once. */
  aggregate(name: string, parts: readonly Formula[]): Value {
    const { tables, bindings } = this;
    const [term, filter] = name === "count" ? [undefined, ...parts] : parts;
    if (parts.length > (name === "count" ? 1 : 2))
      throw new InputError(`${name} takes ${name === "count" ? "" : "a column and "}a condition, and no more`);
    const isWhole = !term && filter?.type === "name" && !filter.of && tables.has(filter.name);
    const tableOf = (part: Formula) =>
      part.type === "name" && part.of && !own(bindings.rows, part.of) && tables.has(part.of) ? part.of : [];
    const [table] = isWhole ? [filter.name] : parts.flatMap(partsOf).flatMap(tableOf);
    if (!table)
      throw new InputError(`${name} must name the columns of a table, as in sum(orders.amount, orders.shop = shop)`);
    const cursor = new Cursor(tables.get(table));
    const inner = this.with({ rows: { [table]: cursor } });
    const [keys, wanted, rest] = [[] as (() => string)[], [] as (() => string)[], [] as Formula[]];
    for (const conjunct of filter && !isWhole ? conjunctsOf(filter) : []) {
      const match = inner.matchIn(table, conjunct);
      if (match) keys.push(match.theirs);
      if (match) wanted.push(match.ours);
      else rest.push(conjunct);
    }
    const [amount, tests] = [term && compile(term, inner), rest.map((test) => compile(test, inner))];
    const isSettled = [...rest, ...(term ? [term] : [])].every((formula) => namesOnly(formula, table, true));
    let index: RowIndex | undefined;
    const keyAt = (row: number) => {
      cursor.row = row;
      return keys.map((key) => key()).join("\n");
    };
    const folded = <T>(start: T, add: (total: T) => T) => {
      const known = new Map<string, T>();
      return () => {
        index ??=
          tables.sums[
            tables.sums.push({
              set: cursor.set,
              rows: rowsBy(cursor.set.rows, keyAt),
              asked: new Set(),
              isExhaustive: name === "sum" || name === "list",
            }) - 1
          ];
        const key = wanted.map((part) => part()).join("\n");
        if (known.has(key)) return known.get(key) as T;
        const rows = index.rows.get(key) ?? [];
        index.asked.add(key);
        tables.spend(rows.length * (1 + tests.length));
        let total = start;
        for (cursor.row of rows) if (tests.every(holds)) total = add(total);
        if (isSettled) known.set(key, total);
        return total;
      };
    };
    if (name === "list") return textual(folded("", (listed) => [listed, amount?.text()].filter(Boolean).join("; ")));
    if (name !== "sum" && name !== "count") {
      const extreme = folded(Number.NaN, (so) =>
        Number.isNaN(so)
          ? Number(amount?.number())
          : Math[name === "minof" ? "min" : "max"](so, Number(amount?.number())),
      );
      const number = () => {
        if (Number.isNaN(extreme()))
          throw new InputError(`no row of ${cursor.set.name} matches; default(…, 0) gives that case a value`);
        return extreme();
      };
      return { ...numeric(number), isEmpty: () => Number.isNaN(extreme()) };
    }
    return numeric(folded(0, (total) => total + (amount?.number() ?? 1)));
  }

  /** For a condition that has an equality with a table's columns, so that rows can be matched by hashing. */
  matchWith(table: string, spec: FormulaSpec): Match | undefined {
    const conjuncts =
      typeof spec === "string" && !this.current?.set.fields.has(keyOf(spec))
        ? conjunctsOf(parseFormula(spec, this.tables.names))
        : [];
    return conjuncts.map((own) => this.matchIn(table, own)).find(Boolean);
  }

  private matchIn(table: string, condition: Formula): Match | undefined {
    const sides = condition.type === "call" && condition.name === "=" ? condition.parts : [];
    const isOnly = (formula: Formula, isWanted: boolean) =>
      namesOnly(formula, table, isWanted) && !namesOnly(formula, table, !isWanted);
    const side = sides.findIndex((part, k) => isOnly(part, true) && isOnly(sides[1 - k], false));
    if (side < 0) return undefined;
    const [theirs, ours] = [compile(sides[side], this), compile(sides[1 - side], this)];
    const keyFor = (value: Value, other: Value) =>
      other.isNumber ? matcherOf(value, other) : speltOnce(value, matcherOf(value, other));
    return { theirs: keyFor(theirs, ours), ours: keyFor(ours, theirs) };
  }

  private builtIn(name: string): Value | undefined {
    const { current, tables } = this;
    if (name === "unlimited") return numeric(() => Infinity);
    return name === "row" && current ? numeric(() => current.set.numberOf(current.row)) : tables.parameter(name);
  }

  private lookup({ table, parts, name }: Extract<Formula, { type: "lookup" }>): Value {
    const [index, key] = [this.tables.indexOf(table), this.tables.keyOf(table)];
    const [{ set }, headers] = [index, key.map(({ header }) => header).join(" and ")];
    if (parts.length !== key.length)
      throw new InputError(
        `a row of ${set.name} is found by ${headers}, so the brackets need ${key.length} of them; see its "key"`,
      );
    const [field, values] = [set.field(name), parts.map((part) => compile(part, this))];
    index.isExhaustive &&= parts.every(({ type }) => type === "text" || type === "number");
    const rowsOf = () => {
      const wanted = values.map((value) => looseKeyOf(value.text())).join("\n");
      if (index.isExhaustive) index.asked.add(wanted);
      return index.rows.get(wanted);
    };
    const row = () => {
      const [first, second] = rowsOf() ?? [];
      if (first !== undefined && second === undefined) return first;
      const words = `${headers} "${values.map((value) => value.text()).join('" and "')}"`;
      if (first === undefined)
        throw new InputError(
          `the table ${set.name} has no row with ${words}; default(…, 0) gives a missing one a value`,
        );
      return set.fail(second, `this is a second row with ${words}, so a lookup cannot tell which is meant`);
    };
    return {
      isNumber: field.isNumber,
      number: () => field.number(row()),
      text: () => field.text(row()),
      isEmpty: () => !rowsOf() || field.isEmpty(row()),
      holds: () => field.holds(row()),
      expect: (literal) => set.expect(field, literal),
    };
  }

  private guarded<T>(field: string, read: () => T): () => T {
    const { current, bindings, tables } = this;
    const prefix = tables.isStated ? `${field}: ` : "";
    return () => {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error instanceof PlacedError) throw new PlacedError(prefix + error.message, { ...error.place, field });
        const where = current ? current.set.placeOf(current.row) : bindings.where?.();
        const cause =
          error instanceof DivisionByZero ? `the formula for ${roleIn(field)} ${error.message}` : error.message;
        const place = current && { table: current.set.frame.sheet.file, row: current.set.numberOf(current.row) };
        throw new PlacedError(`${prefix}${where ? `${where}: ` : ""}${cause}`, { ...place, field });
      }
    };
  }
}
