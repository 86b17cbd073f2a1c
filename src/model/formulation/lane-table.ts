// A number for each lane from a site to a customer, such as its length or the cost of a unit. ∞ stands for no lane.

import { InputError } from "../errors.js";
import { checkSize, MAX_ENTRIES } from "../validation/limits.js";
import { commonUnit, indices, listOf, type Vector } from "../vectors.js";
import { type Coordinates, distanceFor, EARTH_RADIUS_KM, pointOf } from "./distance.js";

/** By customer; null is no lane. */
export type LaneRow = readonly (number | null)[];
type Visit = (customer: number, value: number) => void;

export abstract class LaneTable {
  private least: number | undefined;
  constructor(
    readonly sites: number,
    readonly customers: number,
  ) {}

  abstract at(site: number, customer: number): number;
  /** Visits the site's lanes that have at most this value, by rising customer. */
  abstract each(site: number, visit: Visit, most?: number): void;
  /** With one more site. */
  abstract with(row: LaneRow): LaneTable;
  /** With these sites alone, which are in order and include any last one that has no position. */
  abstract only(sites: Vector): LaneTable;

  get count(): number {
    let count = 0;
    for (let site = 0; site < this.sites; site++) this.each(site, () => count++);
    return count;
  }

  /** The least absolute value that is not 0, as far as it is quick to find; ∞ if there is none. */
  smallest(): number {
    if (this.least !== undefined) return this.least;
    let least = Infinity;
    const weigh: Visit = (_, value) => {
      if (value !== 0) least = Math.min(least, Math.abs(value));
    };
    for (let site = 0; site < this.sites; site++) this.each(site, weigh);
    this.least = least;
    return least;
  }

  /** The largest decimal of which `others`, and each value times its customer's weight, are multiples; or 0. */
  unitWith(weights: ArrayLike<number>, others: Vector): number {
    let values = others.filter(Boolean);
    let unit = 0;
    const add: Visit = (j, value) => {
      const own = value * weights[j];
      if (own !== 0 && !Number.isSafeInteger(own / unit)) values.push(own);
    };
    for (let site = 0; site < this.sites; site++) {
      this.each(site, add);
      if (values.length > 0) values = [commonUnit(values)];
      if (values[0] === 0) return 0;
      unit = values[0] ?? 0;
    }
    return commonUnit(values);
  }

  /** The lanes that have at most this value, each with a new one, which ∞ leaves out. `among` are the only customers to look at. */
  select(newValue: (site: number, customer: number, value: number) => number, most?: number, among?: Vector): LaneList {
    const start = new Int32Array(this.sites + 1);
    let [customer, values, count] = [new Int32Array(1024), new Float64Array(1024), 0];
    for (let site = 0; site < this.sites; site++) {
      if (count + this.customers > customer.length) {
        const room = 2 * count + this.customers;
        const [earlier, earlierValues] = [customer, values];
        [customer, values] = [new Int32Array(room), new Float64Array(room)];
        customer.set(earlier);
        values.set(earlierValues);
      }
      const add: Visit = (j, value) => {
        customer[count] = j;
        values[count] = newValue(site, j, value);
        if (values[count] < Infinity) count++;
      };
      if (!among) this.each(site, add, most);
      for (const j of among ?? []) {
        const value = this.at(site, j);
        if (value <= (most ?? Number.MAX_VALUE)) add(j, value);
      }
      start[site + 1] = count;
      if (count > MAX_ENTRIES)
        throw new InputError(
          `more than ${MAX_ENTRIES} lanes${most === undefined ? "" : ` are within ${Number(most.toPrecision(6))}`}, which is the limit; take fewer sites, group the customers, or pass a shorter --within or --max-distance`,
        );
    }
    return new LaneList(this.customers, start, customer.slice(0, count), values.slice(0, count));
  }

  /** By customer: the open site with the least value, or −1, and that value. */
  nearest(open: ArrayLike<number>): { site: Int32Array; value: Float64Array } {
    const [site, value] = [new Int32Array(this.customers).fill(-1), new Float64Array(this.customers).fill(Infinity)];
    for (let own = 0; own < open.length; own++) {
      const weigh: Visit = (j, length) => {
        if (length >= value[j]) return;
        site[j] = own;
        value[j] = length;
      };
      if (open[own] > 0) this.each(own, weigh);
    }
    return { site, value };
  }

  toMatrix(): LaneRow[] {
    checkSize("sites", this.sites, this.customers);
    return listOf(this.sites, (site) => {
      const row = new Array<number | null>(this.customers).fill(null);
      this.each(site, (j, value) => {
        row[j] = value;
      });
      return row;
    });
  }
}

/** By bisection; `end` if there is none. */
function firstWhere(start: number, end: number, holds: (place: number) => boolean): number {
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function eachIn(row: LaneRow, visit: Visit, most: number): void {
  for (let j = 0; j < row.length; j++) if ((row[j] ?? Infinity) <= most) visit(j, row[j] as number);
}

export class LaneMatrix extends LaneTable {
  constructor(
    readonly rows: readonly LaneRow[],
    customers: number,
  ) {
    super(rows.length, customers);
  }

  at(site: number, customer: number): number {
    return this.rows[site][customer] ?? Infinity;
  }

  each(site: number, visit: Visit, most = Number.MAX_VALUE): void {
    eachIn(this.rows[site], visit, most);
  }

  with(row: LaneRow): LaneMatrix {
    return new LaneMatrix([...this.rows, row], this.customers);
  }

  only(sites: Vector): LaneMatrix {
    return new LaneMatrix(
      sites.map((site) => this.rows[site]),
      this.customers,
    );
  }
}

export class LaneList extends LaneTable {
  /** Site i's lanes are start[i] … start[i + 1] − 1. */
  constructor(
    customers: number,
    readonly start: Int32Array,
    readonly customer: Int32Array,
    readonly value: Float64Array,
  ) {
    super(start.length - 1, customers);
  }

  /** From lanes in any order. */
  static of(sites: number, customers: number, from: Vector, to: Vector, valueAt: (lane: number) => number): LaneList {
    const [start, order] = [new Int32Array(sites + 1), new Int32Array(from.length)];
    for (const site of from) start[site + 1]++;
    for (let site = 0; site < sites; site++) start[site + 1] += start[site];
    const next = start.slice();
    for (let lane = 0; lane < from.length; lane++) order[next[from[lane]]++] = lane;
    for (let site = 0; site < sites; site++)
      for (let k = start[site] + 1; k < start[site + 1]; k++)
        if (to[order[k]] < to[order[k - 1]])
          order.subarray(start[site], start[site + 1]).sort((left, right) => to[left] - to[right]);
    return new LaneList(
      customers,
      start,
      order.map((lane) => to[lane]),
      new Float64Array(order).map(valueAt),
    );
  }

  override get count(): number {
    return this.customer.length;
  }

  at(site: number, customer: number): number {
    const low = firstWhere(this.start[site], this.start[site + 1], (lane) => this.customer[lane] >= customer);
    return low < this.start[site + 1] && this.customer[low] === customer ? this.value[low] : Infinity;
  }

  each(site: number, visit: Visit, most = Number.MAX_VALUE): void {
    const { start, customer, value } = this;
    for (let lane = start[site]; lane < start[site + 1]; lane++)
      if (value[lane] <= most) visit(customer[lane], value[lane]);
  }

  with(row: LaneRow): LaneList {
    const more = indices(row.length).filter((j) => row[j] !== null);
    const [customer, value] = [new Int32Array(this.count + more.length), new Float64Array(this.count + more.length)];
    customer.set(this.customer);
    customer.set(more, this.count);
    value.set(this.value);
    value.set(
      more.map((j) => Number(row[j])),
      this.count,
    );
    return new LaneList(this.customers, Int32Array.from([...this.start, value.length]), customer, value);
  }

  only(sites: Vector): LaneList {
    const start = new Int32Array(sites.length + 1);
    for (const [k, site] of sites.entries()) start[k + 1] = start[k] + this.start[site + 1] - this.start[site];
    const [customer, value] = [new Int32Array(start[sites.length]), new Float64Array(start[sites.length])];
    for (const [k, site] of sites.entries()) {
      customer.set(this.customer.subarray(this.start[site], this.start[site + 1]), start[k]);
      value.set(this.value.subarray(this.start[site], this.start[site + 1]), start[k]);
    }
    return new LaneList(this.customers, start, customer, value);
  }
}

/** Every pair has a lane, of the value rate·distance + the site's handling cost. None is stored. */
export class LaneMap extends LaneTable {
  /** Three numbers for each place, the first along the axis on which the places spread most. */
  readonly sitePoints: Float64Array;
  readonly customerPoints: Float64Array;
  /** Of the sphere that the points stand for; 0 on a plane. */
  readonly radius: number;
  /** No distance is longer. */
  readonly longest: number;
  private strip: Int32Array | undefined;
  private readonly between: ReturnType<typeof distanceFor>;

  /** `last` has the lanes of one more site, which has no position. */
  constructor(
    readonly coordinates: Coordinates,
    readonly rate = 1,
    readonly handling: Vector = coordinates.sites.map(() => 0),
    readonly last?: LaneRow,
  ) {
    const { sites, customers, geographic } = coordinates;
    super(sites.length + (last ? 1 : 0), customers.length);
    const points = [...sites, ...customers].map((position) => pointOf(position, geographic));
    const extent = (axis: number, sign: number) =>
      points.reduce((most, own) => Math.max(most, sign * own[axis]), -Infinity);
    const spread = indices(3).map((axis) => extent(axis, 1) + extent(axis, -1));
    const axes = indices(3).sort((left, right) => spread[right] - spread[left]);
    const all = new Float64Array(points.flatMap((point) => axes.map((axis) => point[axis])));
    [this.sitePoints, this.customerPoints] = [all.subarray(0, 3 * sites.length), all.subarray(3 * sites.length)];
    this.radius = geographic ? EARTH_RADIUS_KM : 0;
    this.longest = points.length && Math.hypot(...spread) * (geographic ? (EARTH_RADIUS_KM * Math.PI) / 2 : 1 + 1e-9);
    this.between = distanceFor(coordinates);
  }

  override get count(): number {
    return this.handling.length * this.customers + (this.last?.filter((value) => value !== null).length ?? 0);
  }

  at(site: number, customer: number): number {
    const { sites, customers } = this.coordinates;
    if (site === sites.length) return this.last?.[customer] ?? Infinity;
    return this.between(sites[site], customers[customer]) * this.rate + this.handling[site];
  }

  each(site: number, visit: Visit, most = Number.MAX_VALUE): void {
    const { rate, handling, last = [] } = this;
    if (site === handling.length) return void eachIn(last, visit, most);
    const reach = rate > 0 ? (most - handling[site]) / rate + (this.coordinates.rounded ? 1 : 0) : Infinity;
    const near = reach < this.longest ? this.customersNear(site, reach) : undefined;
    for (let k = 0; k < (near?.length ?? this.customers); k++) {
      const value = this.at(site, near?.[k] ?? k);
      if (value <= most) visit(near?.[k] ?? k, value);
    }
  }

  /** In order, and perhaps a few more. They lie in a strip along the first axis, and a chord is no longer than its arc. */
  private customersNear(site: number, reach: number): Int32Array {
    const points = this.customerPoints;
    this.strip ??= Int32Array.from(indices(this.customers).sort((left, right) => points[3 * left] - points[3 * right]));
    const [strip, chord] = [this.strip, (reach / (this.radius || 1)) * (1 + 1e-9) + 1e-14];
    const [x, y, z] = this.sitePoints.subarray(3 * site, 3 * site + 3);
    const near: number[] = [];
    for (let k = firstWhere(0, strip.length, (at) => points[3 * strip[at]] >= x - chord); k < strip.length; k++) {
      const at = 3 * strip[k];
      if (points[at] > x + chord) break;
      if ((points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2 <= chord * chord)
        near.push(strip[k]);
    }
    return new Int32Array(near).sort();
  }

  with(row: LaneRow): LaneMap {
    return new LaneMap(this.coordinates, this.rate, this.handling, row);
  }

  only(sites: Vector): LaneMap {
    const { coordinates, handling } = this;
    const placed = sites.filter((site) => site < handling.length);
    return new LaneMap(
      { ...coordinates, sites: placed.map((site) => coordinates.sites[site]) },
      this.rate,
      placed.map((site) => handling[site]),
      this.last,
    );
  }

  override smallest(): number {
    return (this.rate * this.longest) / (this.customers || 1) || Infinity;
  }

  override unitWith(weights: ArrayLike<number>, others: Vector): number {
    if (!this.coordinates.rounded && this.rate > 0) return 0;
    const values = [this.rate, ...this.handling, ...(this.last ?? []).map(Number)];
    const unit = commonUnit(values) * commonUnit(Array.from(weights));
    return unit || !values.some(Boolean) ? commonUnit([unit, ...others]) : 0;
  }
}
