// The sites, customers, products, projects or periods that a table lists, each with its id.

import { InputError } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { isSumName, keyOf, looseKeyOf, NameIndex } from "../../sheets/headers.js";
import { Cursor, type RowSet, rowsBy } from "../problem/row-set.js";
import type { FormulaSpec, ThingsSpec } from "../problem/schema.js";
import { type Range, RowScope } from "../problem/scope.js";
import type { Tables } from "../problem/tables.js";

export interface EntityOptions {
  /** What messages call one of them. */
  readonly noun: string;
  /** Rows with one id are records of their own if they differ in this, as a site's sizes do. */
  readonly apart?: FormulaSpec;
  /** Rows that are alike in that too are refused, unless they are further records of one thing, or things of their own. */
  readonly repeats?: "records" | "things";
}

/** The things with an id: none if a filter has left it out, and undefined if their table does not have it. */
export type Finder = (id: string) => readonly number[] | undefined;

export class Entities {
  /** A row for each thing. */
  readonly set: RowSet;
  /** The rows that roles are read from, and the thing that each is about. */
  readonly records: RowSet;
  readonly entityOf: readonly number[];
  readonly ids: readonly string[];
  /** As they are written, so that several may be the same. */
  readonly names: readonly string[];
  /** For names and positions. Where the tables were guessed, the first row of each thing counts, whatever its others hold. */
  readonly firsts: RowSet;
  private readonly all: RowSet;
  private readonly finders = new Map<FormulaSpec | undefined, Finder>();

  /** `field` is their place in the problem. */
  constructor(
    readonly field: string,
    readonly spec: ThingsSpec,
    private readonly tables: Tables,
    { noun, apart, repeats }: EntityOptions,
  ) {
    const all = tables.where(
      tables.at(`${field}.table`, () => tables.get(spec.table)),
      spec.where,
      `${field}.where`,
    );
    if (all.rows.length === 0)
      throw new InputError(
        `${field}: ${tables.whole(spec.table).rows.length > 0 ? "the filter leaves no row of" : "there are no rows in"} ${all.frame.sheet.file}`,
      );
    const [scope, idAt] = [new RowScope(tables, new Cursor(all)), this.idsIn(all)];
    const keyAt = (row: number) =>
      keyOf(
        idAt(row) ||
          all.fail(
            row,
            `the ${noun} has no name${tables.isStated ? '; to leave such rows out, give its column "empty": "skip"' : ""}`,
          ),
      );
    const partOf = apart === undefined ? () => "" : scope.text(field, apart);
    const groups =
      repeats === "things"
        ? (all.rows.map((row) => keyAt(row) && [row]) as number[][])
        : [...rowsBy(all.rows, keyAt).values()];
    const alike = repeats
      ? []
      : [...rowsBy(all.rows, (row) => `${keyAt(row)}\n${keyOf(partOf(scope.at(row)))}`).values()];
    const [first, second] = (spec.distinct ? undefined : alike.find((rows) => rows.length > 1)) ?? [];
    if (second !== undefined) {
      const part = partOf(scope.at(second));
      const advice = tables.isStated ? `; filter the rows with "where", or say "distinct": true under ${field}` : "";
      all.fail(
        second,
        `duplicate ${noun} "${idAt(second)}"${part && ` for ${part}`}, also in row ${all.numberOf(first)}${advice}`,
      );
    }
    [this.all, this.set, this.firsts] = [
      all,
      all.grouped(groups),
      tables.isStated ? all.grouped(groups) : all.only(groups.map(([row]) => row)),
    ];
    this.records = spec.distinct && !repeats ? all.grouped(alike) : all;
    const thingAt = new Map(groups.flatMap((rows, entity) => rows.map((row) => [row, entity])));
    this.entityOf = this.records.rows.map((row) => Number(thingAt.get(row)));
    this.ids = this.set.rows.map(idAt);
    const total = tables.isStated ? this.ids.findIndex((id) => /tot|sum|somme|gesamt/i.test(id) && isSumName(id)) : -1;
    if (total >= 0)
      all.frame.sheet.warn(
        `"${this.ids[total]}" is read as a ${noun}; if it is a sum, leave it out with "where"`,
        all.frame.rowAt(this.set.rows[total]),
      );
    this.names = this.texts("name", spec.name, this.firsts)?.map((name, k) => name || this.ids[k]) ?? this.ids;
  }

  scope(set = this.records): RowScope {
    return new RowScope(this.tables, new Cursor(set));
  }

  /** A role's value for each record; undefined if the problem does not state it. */
  numbers(role: string, spec: FormulaSpec | undefined, range?: Range, set = this.records): number[] | undefined {
    return spec === undefined
      ? undefined
      : this.each(set, (scope) => scope.number(`${this.field}.${role}`, spec, range));
  }

  texts(role: string, spec: FormulaSpec | undefined, set = this.records): string[] | undefined {
    return spec === undefined ? undefined : this.each(set, (scope) => scope.text(`${this.field}.${role}`, spec));
  }

  conditions(role: string, spec: FormulaSpec | undefined): boolean[] | undefined {
    return spec === undefined
      ? undefined
      : this.each(this.records, (scope) => scope.condition(`${this.field}.${role}`, spec));
  }

  /** By `key`; or else by id, then by name, then by each alias. */
  finder(key?: FormulaSpec): Finder {
    const finder = this.finders.get(key) ?? this.newFinder(key);
    this.finders.set(key, finder);
    return finder;
  }

  /** For an id that it does not have. */
  suggest(id: string, always = false): string {
    const { spec, tables, field } = this;
    const isByOrder = spec.id === undefined && tables.specs[this.all.name].key === undefined;
    const source = isByOrder
      ? ` (without "id", ${field} are known by the column "${this.all.frame.frameColumns[0].header}")`
      : "";
    const nearest = didYouMean(id, new Set([...this.ids, ...this.names]), always);
    return nearest && nearest + source;
  }

  private newFinder(key: FormulaSpec | undefined): Finder {
    const { spec, tables } = this;
    const namings = (set: RowSet): (readonly string[])[] =>
      key !== undefined
        ? [this.texts("id", key, set) ?? []]
        : [
            set.rows.map(this.idsIn(set)),
            ...[spec.name ?? [], spec.aliases ?? []].flat().map((own) => this.texts("aliases", own, set) ?? []),
          ];
    const indexes = namings(this.all.only(this.firsts.rows)).map((names) => {
      const index = new NameIndex<number[]>();
      for (const [name, entities] of rowsBy(names.keys(), (k) => keyOf(names[k])))
        if (name !== "") index.set(name, entities);
      return index;
    });
    let leftOut: ReadonlySet<string> | undefined;
    return (id) => {
      const [found, whole] = [indexes.find((index) => index.knows(id))?.find(id), tables.whole(spec.table)];
      if (found || whole.rows.length === this.all.rows.length) return found;
      leftOut ??= new Set(namings(whole).flat().map(looseKeyOf));
      return id !== "" && leftOut.has(looseKeyOf(id)) ? [] : undefined;
    };
  }

  private each<T>(set: RowSet, compile: (scope: RowScope) => (moved?: undefined) => T): T[] {
    const scope = this.scope(set);
    const read = compile(scope);
    return set.rows.map((row) => read(scope.at(row)));
  }

  private idsIn(set: RowSet): (row: number) => string {
    const { spec, tables, field } = this;
    const [scope, key] = [this.scope(set), spec.id === undefined ? tables.keyOf(spec.table) : []];
    const read = spec.id === undefined ? undefined : scope.text(`${field}.id`, spec.id);
    return (row) =>
      read
        ? read(scope.at(row))
        : key
            .map((own) => own.text(row))
            .join(" ")
            .trim();
  }
}
