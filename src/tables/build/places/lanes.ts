// Reads the lanes. An entry and those after it that add to it make one leg, whose costs are settled once all of them are read.
// For each entry the formulas are compiled once, into a function that writes the pair in hand to the columns of the lanes.

import { InputError } from "../../../model/errors.js";
import { isForService } from "../../../model/kinds/service.js";
import { listSome } from "../../../model/naming.js";
import { indices, sum } from "../../../model/vectors.js";
import { keyOf } from "../../../sheets/headers.js";
import { numeric } from "../../problem/formula/compile.js";
import type { RowSet } from "../../problem/row-set.js";
import type { LanesSpec } from "../../problem/schema.js";
import type { Range, RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import { measureOf, noDistances, rateFor } from "./distances.js";
import { type LaneRole, LaneSet } from "./lane-set.js";
import type { Pairs, PlaceIndex } from "./pairs.js";

/** The roles that are just a number of the lane, each with how a second entry adds to it. */
const PLAIN: readonly (readonly [LaneRole & keyof LanesSpec, Range, (earlier: number, added: number) => number])[] = [
  ["use", "limit", (earlier, added) => (earlier || 0) + added],
  ["capacity", "limit", Math.min],
  ["charge", "amount", (earlier, added) => earlier + added],
  ["minimum", "amount", Math.max],
  ["truckload", "limit", Math.min],
  ["truckCost", "amount", (earlier, added) => earlier + added],
];

/** The lanes from `start` on, up to the next leg's. */
export interface Leg {
  readonly start: number;
  readonly parts: readonly Pairs[];
  /** Its lanes stand in the order of a table's rows. */
  readonly isListed: boolean;
}

export interface Lanes {
  readonly set: LaneSet;
  readonly legs: readonly Leg[];
  /** Some leg has neither costs nor distances. */
  readonly hasBareLeg: boolean;
}

const hasPrice = ({ spec }: Pairs) => (spec.cost ?? spec.value ?? spec.rate) !== undefined;

class LegReader {
  private readonly start: number;
  private readonly measure: ReturnType<typeof measureOf>;
  private readonly listsDistances: boolean;
  private readonly countsCosts: boolean;
  /** For lanes without a price. */
  private rate: number | undefined;
  private readonly modes = new Map<string, number>();

  constructor(
    private readonly lanes: LaneSet,
    private readonly parts: readonly Pairs[],
    private readonly placeIndex: PlaceIndex,
    private readonly context: Context,
  ) {
    this.start = lanes.size;
    this.measure = measureOf(placeIndex);
    this.listsDistances = parts.some(({ spec }) => spec.distance !== undefined);
    this.countsCosts = !isForService(context.options);
  }

  get isBare(): boolean {
    return this.countsCosts && this.rate === undefined && !this.parts.some(hasPrice);
  }

  read(): void {
    const { parts, lanes, context, listsDistances } = this;
    const [first] = parts;
    const needsRate = listsDistances || !first.set || context.options.rate !== undefined;
    if (this.countsCosts && !parts.some(hasPrice) && needsRate) {
      if (!listsDistances && !this.measure)
        noDistances(
          context.tables.isStated ? `${first.field} has no cost` : "there is no cost table; pass --costs",
          context,
        );
      this.rate = rateFor(first, listsDistances, this.placeIndex, context);
    }
    for (const part of parts) {
      let isShared = false;
      if (part.spec.adds)
        part.visit(() => (from, to) => {
          isShared ||= lanes.lastBetween(from, to) >= this.start;
        });
      const makesLanes =
        hasPrice(part) || (!parts.some(hasPrice) && (part.spec.distance ?? part.spec.use) !== undefined);
      if (isShared || (part.spec.adds && !(makesLanes && part.set))) this.addTo(part);
      else lanes.adding(part.set?.rows.length ?? 0, () => this.list(part));
    }
    if (first.spec.toItself) this.linkNamesakes();
    this.settle();
    if (this.isBare) first.set?.frame.sheet.warn("no column for cost, so the lanes cost nothing");
  }

  private nameOf(place: number): string {
    const { sites, customers } = this.placeIndex;
    return sites.names[place] ?? customers.names[place - sites.names.length];
  }

  /** Gives what writes the pair in hand to a lane, once for each product if a formula names that. `lanesFor` makes the lane, or finds those to add to. */
  private writerOf(
    part: Pairs,
    outer: RowScope,
    lanesFor: (from: number, to: number, product: number, mode: number) => number | number[],
  ) {
    const [{ lanes, measure, context, countsCosts }, { spec, field, set }] = [this, part];
    const { sites, customers } = this.placeIndex;
    let [start, end, isNew] = [0, 0, false];
    const straight = () => (measure ? () => measure(start, end) : noDistances(`${field} names the distance`, context));
    const onMap = {
      get distance() {
        return numeric(straight());
      },
    };
    const listed =
      spec.distance === undefined
        ? undefined
        : outer.with({ values: onMap }).number(`${field}.distance`, spec.distance, "limit");
    const isElsewhere = this.listsDistances && !listed;
    const values = {
      get distance() {
        if (isElsewhere) throw new InputError('another entry lists the distance, so use "rate" for a cost by distance');
        return numeric(listed ?? straight());
      },
    };
    const { scope, moveTo, isUsed } = customers.products.bind(outer.with({ values }));
    const numberOf = (role: "cost" | "value" | "rate") =>
      spec[role] !== undefined && (countsCosts || role !== "rate")
        ? scope.number(`${field}.${role}`, spec[role], "endless")
        : undefined;
    const textOf = (role: "product" | "mode") =>
      spec[role] === undefined ? undefined : scope.text(`${field}.${role}`, spec[role]);
    const [cost, value, productOf, modeOf] = [numberOf("cost"), numberOf("value"), textOf("product"), textOf("mode")];
    const rate = numberOf("rate") ?? (this.rate === undefined ? undefined : () => (isNew ? Number(this.rate) : 0));
    const isKept = spec.where === undefined ? undefined : scope.condition(`${field}.where`, spec.where);
    const plain = PLAIN.flatMap(([role, range, join]) =>
      spec[role] === undefined
        ? []
        : { role, join, list: lanes.column(role), read: scope.number(`${field}.${role}`, spec[role], range) },
    );
    const shared = plain.find(({ role }) => {
      const probe = customers.products.bind(outer.with({ values }));
      probe.scope.compile(field, spec[role] ?? 0);
      return !probe.isUsed();
    });
    const [costs, rates, distances] = [
      lanes.column("cost"),
      rate && lanes.column("rate"),
      listed && lanes.column("distance"),
    ];
    const each = isUsed() && customers.products.count > 1 ? indices(customers.products.count) : [-1];
    const shareOf = (product: number) => {
      const customer = end - sites.names.length;
      if (customer >= 0)
        return 1 / ((customers.demand[customer][product] ?? customers.wholeDemand[customer]) || Infinity);
      const cause = `a total cost is for a customer's whole demand, and a lane leads to a site${context.tables.isStated ? "" : "; pass --unit-costs"}`;
      if (set) set.fail(Number(scope.current?.row), cause);
      throw new InputError(`${field}: ${cause}`);
    };
    const write = (lane: number, product: number) => {
      const share = spec.totalCosts ? shareOf(product) : 1;
      const price = (cost?.() ?? 0) - (value ? (value() < Infinity ? value() : -Infinity) : 0);
      costs[lane] += price === Infinity ? price : countsCosts ? price * share : 0;
      if (rates && rate) rates[lane] += rate() * share;
      if (distances && listed) distances[lane] = listed();
      for (const { join, list, read } of plain) list[lane] = join(list[lane], read());
    };
    const writeFor = (product: number) => {
      moveTo(Math.max(0, product));
      if (isKept?.() === false) return;
      const mode = modeOf ? keyOf(modeOf()) : "";
      const found = lanesFor(
        start,
        end,
        product,
        mode === "" ? 0 : (this.modes.get(mode) ?? Number(this.modes.set(mode, this.modes.size + 1).size)),
      );
      isNew = typeof found === "number";
      if (typeof found === "number") write(found, product);
      else for (const lane of found) write(lane, lanes.at("product", lane));
    };
    return (from: number, to: number) => {
      start = from;
      end = to;
      const named = productOf
        ? customers.products.find(productOf(), set ?? (customers.entities?.set as RowSet), scope.current?.row ?? 0)
        : null;
      if (named === null && each.length > 1 && shared)
        throw new InputError(
          `${field}.${shared.role}: it is for all products together, but another formula names the product, which gives each its own lane; state a cost by product under "siteProducts", or let this formula name the product too`,
        );
      if (named === null) for (let k = 0; k < each.length; k++) writeFor(each[k]);
      else if (named !== undefined) writeFor(named);
    };
  }

  private list(part: Pairs): void {
    const { lanes } = this;
    const [rows, first] = [part.set && lanes.column("row"), lanes.size];
    part.visit((scope) =>
      this.writerOf(part, scope, (from, to, product, mode) => {
        for (let other = lanes.lastBetween(from, to); other >= 0; other = lanes.parallelTo(other))
          if (lanes.at("product", other) === product && lanes.at("mode", other) === mode)
            this.refuseDuplicate(part, Number(scope.current?.row), other, other >= first);
        const lane = lanes.add(from, to);
        if (rows) rows[lane] = Number(scope.current?.row);
        if (product >= 0) lanes.column("product")[lane] = product;
        if (mode > 0) lanes.column("mode")[lane] = mode;
        return lane;
      }),
    );
    if (lanes.size === first && this.context.tables.isStated)
      throw new InputError(
        `${part.field}: it gives no lane; see that its filter leaves some, and that its ends are not the wrong way round`,
      );
  }

  /** Rows for one lane that differ in a weight are the bands of a tariff. */
  private refuseDuplicate({ set, field }: Pairs, row: number, other: number, isOwn: boolean): never {
    const { lanes } = this;
    const text = `duplicate lane from "${this.nameOf(lanes.from[other])}" to "${this.nameOf(lanes.to[other])}", also in ${isOwn && set ? `row ${set.numberOf(lanes.at("row", other))}` : "another table"}`;
    if (!set) throw new InputError(`${field}: ${text}`);
    const band = set.frame.frameColumns.find(({ heading }) =>
      /\b(weight|wght|band|bracket|break|slab|qty|quantity)\b/.test(heading.words),
    );
    const advice = band
      ? `; charges by weight band, as under "${band.header}", are not modelled: keep one row for each lane, with the cost of a unit in its usual band`
      : this.context.tables.isStated
        ? `; filter the rows with "where", or tell them apart by "mode" or "product" under ${field}`
        : "";
    return set.fail(row, text + advice);
  }

  /** A lane for which a table of costs between its tiers has no row is no lane. */
  private addTo(part: Pairs): void {
    const { lanes, start } = this;
    const rowOf = new Int32Array(lanes.size - start).fill(-1);
    let spare = 0;
    part.visit((scope) =>
      this.writerOf(part, scope, (from, to, product, mode) => {
        const found: number[] = [];
        for (let lane = lanes.lastBetween(from, to); lane >= start; lane = lanes.parallelTo(lane)) {
          if (product >= 0 && lanes.at("product", lane) < 0)
            throw new InputError(
              `${part.field}: it adds by product to lanes that are for all products; let the first entry name the product too`,
            );
          if ((product >= 0 && lanes.at("product", lane) !== product) || (mode > 0 && lanes.at("mode", lane) !== mode))
            continue;
          if (rowOf[lane - start] >= 0)
            part.set?.fail(
              Number(scope.current?.row),
              `duplicate lane from "${this.nameOf(from)}" to "${this.nameOf(to)}", also in row ${part.set.numberOf(rowOf[lane - start])}`,
            );
          rowOf[lane - start] = scope.current?.row ?? 0;
          found.push(lane);
        }
        spare += Number(found.length === 0);
        return found;
      }),
    );
    const { diagnostics, place, tables } = this.context;
    const warn = ({ set }: Pairs, text: string) =>
      diagnostics.warn({ table: set?.frame.sheet.file ?? place }, text, "unused");
    if (!part.set) return;
    if (!hasPrice(part)) {
      if (spare > 0 && tables.isStated && part.spec.distance === undefined)
        warn(part, `${spare} of its rows are for no lane, and are not used`);
      return;
    }
    const { tierOf } = this.placeIndex.sites;
    const [all, tiersOf] = [
      indices(rowOf.length, start),
      (lane: number) => `${tierOf[lanes.from[lane]]}\n${tierOf[lanes.to[lane]]}`,
    ];
    const covered = new Set(all.filter((lane) => rowOf[lane - start] >= 0).map(tiersOf));
    const lost = all.filter(
      (lane) => rowOf[lane - start] < 0 && lanes.at("cost", lane) < Infinity && covered.has(tiersOf(lane)),
    );
    for (const lane of lost) lanes.column("cost")[lane] = Infinity;
    for (const [own, count] of [
      [this.parts[0], lost.length],
      [part, spare],
    ] as const)
      if (count > 0)
        warn(
          own,
          `${count} of its lanes are left out, as another part of the cost lacks them; give them a 0 there if they are meant`,
        );
  }

  /** A place reaches itself for nothing, which tables of distances seldom say. Several without any lane are no candidates. */
  private linkNamesakes(): void {
    const { lanes, start, context } = this;
    const { sites, customers } = this.placeIndex;
    const [starts, find] = [new Set(lanes.from.slice(start)), customers.entities?.finder()];
    const homes = sites.lists.flatMap(({ entities, first }) =>
      entities.ids.flatMap(
        (id, k) =>
          find?.(id)
            ?.slice(0, 1)
            .map((customer) => [first + k, sites.names.length + customer]) ?? [],
      ),
    );
    const idle = homes.filter(([site]) => !starts.has(site));
    if (idle.length > 1)
      context.diagnostics.warn(
        { table: context.place },
        `no lane starts at ${listSome(
          idle.map(([site]) => sites.names[site]),
          3,
        )}, so they serve nobody, not even themselves`,
      );
    for (const [site, customer] of idle.length > 1 ? homes.filter(([own]) => starts.has(own)) : homes) {
      const lane =
        lanes.lastBetween(site, customer) < 0 ? lanes.add(site, customer) : lanes.lastBetween(site, customer);
      if (lanes.at("cost", lane) === Infinity) lanes.column("cost")[lane] = 0;
      if (this.listsDistances && !(lanes.at("distance", lane) < Infinity)) lanes.column("distance")[lane] = 0;
    }
  }

  /** Adds the cost by distance, and closes the lanes that are too long. For service a lane's cost is its length. */
  private settle(): void {
    const { lanes, start, context, listsDistances, countsCosts, parts } = this;
    const { maxDistance, objective } = context.options;
    const hasRate = this.rate !== undefined || (countsCosts && parts.some(({ spec }) => spec.rate !== undefined));
    if (countsCosts && !hasRate && maxDistance === undefined) return;
    // Lanes that only say who reaches whom have no length.
    const isReach =
      !countsCosts &&
      maxDistance === undefined &&
      objective !== "longest-distance" &&
      !parts.some(hasPrice) &&
      (parts[0].set || parts[0].spec.where !== undefined) &&
      context.tables.isStated;
    const measure = listsDistances
      ? undefined
      : (this.measure ??
        (isReach
          ? () => 0
          : noDistances(hasRate ? "the costs are per distance" : "--max-distance needs distances", context)));
    const costs = lanes.column("cost");
    let unknown = 0;
    for (let lane = start; lane < lanes.size; lane++) {
      if (costs[lane] === Infinity) continue;
      const length = measure ? measure(lanes.from[lane], lanes.to[lane]) : lanes.at("distance", lane);
      unknown += Number(Number.isNaN(length));
      if (!(length < Infinity && length <= (maxDistance ?? Infinity))) costs[lane] = Infinity;
      else costs[lane] = countsCosts ? costs[lane] + lanes.at("rate", lane) * length : length;
    }
    if (unknown > 0)
      context.diagnostics.warn(
        { table: context.place },
        `${unknown} lanes are left out, as their distance is needed and not known`,
        "unused",
      );
  }
}

export function readLanes(all: readonly Pairs[], placeIndex: PlaceIndex, context: Context): Lanes {
  const [sites, places] = [
    placeIndex.sites.names.length,
    placeIndex.sites.names.length + placeIndex.customers.names.length,
  ];
  const set = new LaneSet(places, 16 * sum(all.map(({ count }) => count)) > sites * places);
  if (all[0]?.spec.adds) throw new InputError(`${all[0].field}.adds: no entry stands before it`);
  const starts = indices(all.length).filter(
    (k) => !all[k].spec.adds && (all[k].field !== all[k - 1]?.field || !context.tables.isStated),
  );
  let hasBareLeg = false;
  const legs = starts.map((first, k): Leg => {
    const [parts, start] = [all.slice(first, starts[k + 1]), set.size];
    const reader = new LegReader(set, parts, placeIndex, context);
    reader.read();
    hasBareLeg ||= reader.isBare;
    const isOfRows = ({ set, spec }: Pairs) => set !== undefined && !set.frame.isMatrix && !spec.bothWays;
    return { start, parts, isListed: isOfRows(parts[0]) };
  });
  return { set, legs, hasBareLeg };
}
