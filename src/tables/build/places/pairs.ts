// The pairs of places that an entry of the lanes is about: the rows of its table, or else all pairs of two tiers.

import { InputError } from "../../../model/errors.js";
import { listSome } from "../../../model/naming.js";
import { MAX_ENTRIES } from "../../../model/validation/limits.js";
import { keyOf, looseKeyOf } from "../../../sheets/headers.js";
import { oncePerCell } from "../../../sheets/rows.js";
import { textual } from "../../problem/formula/compile.js";
import { Cursor, type RowSet } from "../../problem/row-set.js";
import type { FormulaSpec, LanesSpec } from "../../problem/schema.js";
import { RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import type { Entities } from "../entities.js";
import type { Customers } from "./customers.js";
import { placesIn, type Sites } from "./sites.js";

export interface PlaceIndex {
  readonly sites: Sites;
  readonly customers: Customers;
  /** What the problem calls the two ends of a lane, and what messages call the places there. */
  readonly ends: readonly [string, string];
  readonly nouns: readonly [string, string];
}

/** Some of the places: those of `entities`, which start at `first` among all. */
interface Side {
  readonly entities: Entities;
  readonly first: number;
}

/** A place, with its row. */
interface End {
  readonly side: Side;
  readonly place: number;
  readonly row: number;
}

/** Gets a scope with the pair's row and both its ends, and gives what to do for each such pair. It is asked once for each two tables of places. */
export type PairVisitor = (scope: RowScope) => (from: number, to: number) => void;

const CUSTOMERS = "customers";

export class Pairs {
  /** None for all pairs. */
  readonly set?: RowSet;
  private readonly sides: readonly Side[];
  /** For each end, by place: whether it may be there. */
  private readonly allowed: readonly (readonly boolean[])[];

  constructor(
    readonly spec: LanesSpec,
    readonly field: string,
    private readonly placeIndex: PlaceIndex,
    private readonly context: Context,
    /** Another entry reads the same table, so rows between other tiers are its. */
    private readonly isShared = false,
  ) {
    const [{ sites, customers, ends }, { tables }] = [placeIndex, context];
    this.set = spec.table === undefined ? undefined : tables.at(`${field}.table`, () => tables.get(String(spec.table)));
    const stray = [spec.from, spec.to].findIndex((id) => (id === undefined) === (this.set !== undefined));
    if (stray >= 0)
      throw new InputError(
        `${field}.${ends[stray]}: ${this.set ? "say which column of the table names this end" : "it is for a table, and there is none"}`,
      );
    this.sides = [
      ...sites.lists,
      ...(customers.entities ? [{ entities: customers.entities, first: sites.names.length }] : []),
    ];
    this.allowed = [0, 1].map((end) => {
      const tiers = spec.between && [spec.between[end]].flat();
      const ofSites = tiers?.filter((tier) => end === 0 || keyOf(tier) !== CUSTOMERS);
      const isServed =
        end === 1 && customers.entities !== undefined && (!tiers || tiers.length > Number(ofSites?.length));
      return [
        ...(ofSites ? placesIn(sites, ofSites, `${field}.between`) : sites.names.map(() => true)),
        ...customers.names.map(() => isServed),
      ];
    });
  }

  /** At most so many. */
  get count(): number {
    return this.set?.rows.length ?? this.allowed.reduce((count, own) => count * own.filter(Boolean).length, 1);
  }

  visit(visitor: PairVisitor): void {
    const { set } = this;
    const scope = new RowScope(this.context.tables, set && new Cursor(set));
    const visit = this.moving(scope, visitor);
    if (set) this.visitRows(set, scope, visit);
    else this.visitAll(visit);
  }

  private visitAll(visit: (from: End, to: End) => void): void {
    const { field } = this;
    if (this.count > MAX_ENTRIES)
      throw new InputError(
        `${field}: all pairs are ${this.count}, past the limit of ${MAX_ENTRIES}; filter the tables, or list the pairs`,
      );
    const [starts, ends] = this.allowed.map((isAllowed) =>
      this.sides.flatMap((side) =>
        side.entities.ids.flatMap((_, k) => (isAllowed[side.first + k] ? this.endOf(side, k) : [])),
      ),
    );
    for (const from of starts) for (const to of ends) if (from.place !== to.place) visit(from, to);
  }

  private endOf(side: Side, entity: number): End {
    return { side, place: side.first + entity, row: side.entities.set.rows[entity] };
  }

  /** Moves the scope to both ends before each visit. */
  private moving(scope: RowScope, visitor: PairVisitor): (from: End, to: End) => void {
    const { sites, ends } = this.placeIndex;
    const visitFor = (first: Side, second: Side) => {
      const [cursors, places] = [[first, second].map(({ entities }) => new Cursor(entities.set)), [0, 0]];
      const where = () => cursors.map(({ set, row }) => set.placeOf(row)).join(" with ");
      const rows = Object.fromEntries(ends.map((name, end) => [name, cursors[end]]));
      const values = Object.fromEntries(
        ends.map((name, end) => [`${name}.tier`, textual(() => sites.tierOf[places[end]] ?? CUSTOMERS)]),
      );
      const visit = visitor(scope.with({ rows, values, where }));
      return (from: End, to: End) => {
        cursors[0].row = from.row;
        cursors[1].row = to.row;
        places[0] = from.place;
        places[1] = to.place;
        visit(from.place, to.place);
      };
    };
    const visits = new Map(this.sides.map((side) => [side, new Map<Side, ReturnType<typeof visitFor>>()]));
    return (from, to) => {
      const own = visits.get(from.side) as Map<Side, ReturnType<typeof visitFor>>;
      (own.get(to.side) ?? own.set(to.side, visitFor(from.side, to.side)).get(to.side))?.(from, to);
    };
  }

  /** The places that an id may mean at one end. It has none if they are filtered out or elsewhere, and undefined if no table has it. */
  private finderAt(end: number, key: FormulaSpec | undefined): (id: string) => readonly End[] | undefined {
    const isAllowed = this.allowed[end];
    const sides = this.sides.filter(({ entities, first }) => entities.ids.some((_, k) => isAllowed[first + k]));
    const finders = this.context.tables.at(`${this.field}.${end === 0 ? "from" : "to"}Key`, () =>
      sides.map(({ entities }) => entities.finder(key)),
    );
    const { isStated } = this.context.tables;
    // Site 3 is not customer 3, so a number that another tier has excuses nothing.
    const mayBeElsewhere = (id: string) =>
      this.spec.bothWays || (isStated && this.isShared) || (this.spec.skipUnknown && !(isStated && /^\d+$/.test(id)));
    return oncePerCell((id) => {
      const found = finders.map((find) => find(id));
      const isElsewhere = () => mayBeElsewhere(id) && this.sides.some(({ entities }) => entities.finder()(id));
      const ends = sides.flatMap((side, k) => found[k]?.map((entity) => this.endOf(side, entity)) ?? []);
      return found.some(Boolean) || isElsewhere() ? ends.filter(({ place }) => isAllowed[place]) : undefined;
    });
  }

  private refuseUnknown(set: RowSet, row: number, id: string, end: number): never {
    const { sites, nouns } = this.placeIndex;
    const sides = this.sides
      .filter(({ entities, first }) => entities.ids.some((_, k) => this.allowed[end][first + k]))
      .reverse();
    const what = new Set(sides.map(({ first }) => nouns[Number(first === sites.names.length)]));
    const suggestion =
      sides.map(({ entities }) => entities.suggest(id)).find(Boolean) ??
      sides[0]?.entities.suggest(id, end === 1) ??
      "";
    const { sheet, frameColumns, rowAt } = set.frame;
    const across = frameColumns.find((frameColumn) => frameColumn.labelAt?.(row) === id);
    return sheet.fail(`unknown ${[...what].join(" or ")} "${id}"${suggestion}`, (across ?? { rowAt }).rowAt(row));
  }

  private visitRows(set: RowSet, scope: RowScope, visit: (from: End, to: End) => void): void {
    const [{ spec, field }, { sites, customers, ends }] = [this, this.placeIndex];
    const [startAt, endAt] = [spec.from, spec.to].map((id, end) =>
      scope.text(`${field}.${ends[end]}`, id as FormulaSpec),
    );
    const [findStart, findEnd] = [this.finderAt(0, spec.fromKey), this.finderAt(1, spec.toKey)];
    let startTier = "";
    const leadsToSite =
      spec.toSite === undefined
        ? undefined
        : scope.with({ values: { "from.tier": textual(() => startTier) } }).condition(`${field}.toSite`, spec.toSite);
    const pairOf = (first: string, second: string) => `${looseKeyOf(first)}\n${looseKeyOf(second)}`;
    const listed = new Set(spec.bothWays ? set.rows.map((row) => pairOf(startAt(scope.at(row)), endAt())) : []);
    const [unknown, isSite] = [new Set<string>(), ({ place }: End) => place < sites.names.length];
    const nameOf = (end: End) =>
      isSite(end) ? sites.names[end.place] : customers.names[end.place - sites.names.length];
    // A site does not supply itself, and in one table of sites and customers a lane leads to a customer.
    const narrowed = (found: readonly End[], from: End, row: number) => {
      const others = found.filter(({ place }) => place !== from.place);
      const served = others.filter((end) => !isSite(end));
      if (served.length === 0 || served.length === others.length) return others;
      startTier = sites.tierOf[from.place];
      if (leadsToSite) return leadsToSite() ? others.filter(isSite) : served;
      if (
        sites.tierOf.every((tier) => tier === sites.tierOf[0]) &&
        sites.lists[0].spec.table === customers.entities?.spec.table
      )
        return served;
      if (others.every((end) => !isSite(end) || sites.tierOf[end.place] === sites.tierOf[from.place])) return served;
      return set.fail(
        row,
        `"${nameOf(served[0])}" is both a site and a customer; say which is meant with "between" or "toSite" under ${field}`,
      );
    };
    const single = (found: readonly End[], id: string, row: number) =>
      found.length < 2
        ? found[0]
        : set.fail(
            row,
            `"${id}" may be ${found.map(nameOf).join(" or ")}; ${this.context.tables.isStated ? `say which with "between" under ${field}` : "give each leg a table whose headers name its tiers"}`,
          );
    const visitRow = (row: number, start: string, end: string) => {
      const [starts, found] = [findStart(start), findEnd(end)];
      if (!starts || !found) {
        if (!spec.skipUnknown) this.refuseUnknown(set, row, starts ? end : start, starts ? 1 : 0);
        unknown.add(starts ? end : start);
        return;
      }
      const from = single(starts, start, row);
      const to = from && single(found.length > 1 ? narrowed(found, from, row) : found, end, row);
      if (!to) return;
      if (to.place !== from.place) visit(from, to);
      else if (!set.frame.isMatrix && !spec.bothWays && !spec.skipUnknown)
        set.fail(row, `the lane leads from "${nameOf(to)}" to itself`);
    };
    for (const row of set.rows) {
      const [start, end] = [startAt(scope.at(row)), endAt()];
      visitRow(row, start, end);
      if (spec.bothWays && !listed.has(pairOf(end, start))) visitRow(row, end, start);
    }
    if (unknown.size > 0)
      set.frame.sheet.warn(
        `the lanes of places that are not in the model are left out: ${listSome([...unknown], 5)}`,
        undefined,
        "unused",
      );
  }
}

/** All pairs of each tier and the next, where an entry has neither a table nor its tiers. */
export function pairsOf(
  entries: readonly { spec: LanesSpec; field: string }[],
  placeIndex: PlaceIndex,
  context: Context,
): Pairs[] {
  const { sites, customers } = placeIndex;
  const chain = [...sites.lists.map(({ name }) => name), ...(customers.entities ? ["customers"] : [])];
  return entries.flatMap(({ spec, field }) => {
    if (spec.cost !== undefined && spec.value !== undefined)
      throw new InputError(`${field}: it has both a cost and a value; state the value less the cost`);
    const isShared = entries.some(
      (other) => other.spec !== spec && other.spec.table === spec.table && other.spec.between !== undefined,
    );
    if (spec.table !== undefined || spec.between) return new Pairs(spec, field, placeIndex, context, isShared);
    if (sites.lists.some((list) => list.spec.tierBy !== undefined && new Set(sites.tierOf).size > sites.lists.length))
      throw new InputError(`${field}.between: the sites have several tiers, so say which these lanes join`);
    return chain
      .slice(1)
      .map((next, k) => new Pairs({ ...spec, between: [chain[k], next] }, field, placeIndex, context));
  });
}
