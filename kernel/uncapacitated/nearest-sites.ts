// Without capacities: each customer's two cheapest open sites, kept current as sites open and close. From those follows
// what any opening saves and any closing costs. A customer without a site pays its last resort.

import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { ShortLists } from "../lanes/short-lists";

const MOST_LISTED = 8_000_000;

export class NearestSites {
  sites: OpenSites;
  /** By customer. */
  weight: Doubles;
  lastResort: Doubles;
  /** By site: what closing it would cost its customers. */
  loss: Doubles;
  /** After `savingOf`: the sites whose loss that opening would lessen, and by site how much. */
  touched: Ints;
  touchedCount: i32 = 0;
  relief: Doubles;
  /** The customers without a site, and their demand. */
  unserved: Ints;
  unservedCount: i32 = 0;
  unservedDemand: f64 = 0;
  /** By customer; −1 for none. */
  private nearest: Ints;
  private next: Ints;
  private firstCost: Doubles;
  private secondCost: Doubles;
  private unservedPlace: Ints;
  /** They hold each lane that is no dearer than its customer's second site. */
  private lists: ShortLists;
  private reach: Doubles;

  constructor(private facilities: Facilities) {
    const customers = facilities.customers;
    this.sites = new OpenSites(facilities);
    this.weight = doubles(customers);
    this.lastResort = doubles(customers);
    this.loss = doubles(facilities.sites);
    this.touched = ints(facilities.sites);
    this.relief = doubles(facilities.sites);
    this.unserved = ints(customers);
    this.nearest = ints(customers);
    this.next = ints(customers);
    this.firstCost = doubles(customers);
    this.secondCost = doubles(customers);
    this.unservedPlace = ints(customers);
    this.lists = new ShortLists(facilities, MOST_LISTED);
    this.reach = doubles(customers);
  }

  get work(): f64 {
    return this.sites.work + this.lists.readingWork + this.lists.extendingWork;
  }

  reset(isOpen: Doubles): void {
    this.sites.reset(isOpen);
    this.loss.fill(0);
    this.unservedCount = 0;
    this.unservedDemand = 0;
    for (let j = 0; j < this.reach.length; j++) {
      this.reach[j] = -Infinity;
      if (this.facilities.demand[j] === 0) continue;
      this.sites.find(j, true);
      this.enter(j, this.sites.first, this.sites.firstCost, this.sites.second, this.sites.secondCost);
      this.reach[j] = this.reachOf(j);
    }
    this.lists.setMultipliers(this.reach);
  }

  /** Whitaker's interchange: one pass over a closed site's lanes evaluates its opening together with every closing. */
  savingOf(site: i32): f64 {
    const relief = this.relief;
    for (let k = 0; k < this.touchedCount; k++) relief[this.touched[k]] = 0;
    this.touchedCount = 0;
    if (site < 0) return 0;
    this.lists.trim(site, 0, 0);
    const list = this.lists.read(site);
    let saving = 0.0;
    for (let place = 0; place < list.length; place++) {
      const j = list.customer[place];
      const cost = list.cost[place];
      if (cost >= this.secondCost[j]) continue;
      const first = this.firstCost[j];
      const own = this.nearest[j];
      if (cost < first) saving += this.weight[j] * (first - cost);
      const amount = this.weight[j] * (this.secondCost[j] - larger(cost, first));
      if (own < 0 || amount === 0) continue;
      if (relief[own] === 0) this.touched[this.touchedCount++] = own;
      relief[own] += amount;
    }
    this.lists.readingWork += 10 + 3 * list.length;
    return saving;
  }

  open(site: i32): void {
    const list = this.lists.read(site);
    this.sites.add(site);
    for (let place = 0; place < list.length; place++) {
      const j = list.customer[place];
      const cost = list.cost[place];
      if (cost >= this.secondCost[j]) continue;
      this.leave(j);
      if (cost < this.firstCost[j]) this.enter(j, site, cost, this.nearest[j], this.firstCost[j]);
      else this.enter(j, this.nearest[j], this.firstCost[j], site, cost);
    }
    this.lists.readingWork += 6 * list.length;
  }

  close(site: i32): void {
    const sites = this.sites;
    const list = this.lists.read(site);
    sites.remove(site);
    for (let place = 0; place < list.length; place++) {
      const j = list.customer[place];
      if (this.nearest[j] !== site && this.next[j] !== site) continue;
      this.leave(j);
      sites.find(j, true);
      this.enter(j, sites.first, sites.firstCost, sites.second, sites.secondCost);
      this.lists.raiseMultiplier(j, this.reachOf(j));
    }
    this.loss[site] = 0;
    this.lists.readingWork += 2 * list.length;
  }

  @inline private reachOf(j: i32): f64 {
    return this.next[j] < 0 ? this.facilities.dearestCost(j) : this.secondCost[j];
  }

  @inline private enter(j: i32, first: i32, firstCost: f64, second: i32, secondCost: f64): void {
    this.nearest[j] = first;
    this.next[j] = second;
    this.firstCost[j] = smaller(firstCost, this.lastResort[j]);
    this.secondCost[j] = smaller(secondCost, this.lastResort[j]);
    if (first >= 0) this.loss[first] += this.weight[j] * (this.secondCost[j] - this.firstCost[j]);
    else {
      this.unservedPlace[j] = this.unservedCount;
      this.unserved[this.unservedCount++] = j;
      this.unservedDemand += this.facilities.demand[j];
    }
  }

  @inline private leave(j: i32): void {
    if (this.nearest[j] >= 0) this.loss[this.nearest[j]] -= this.weight[j] * (this.secondCost[j] - this.firstCost[j]);
    else {
      const last = this.unserved[--this.unservedCount];
      this.unserved[this.unservedPlace[j]] = last;
      this.unservedPlace[last] = this.unservedPlace[j];
      this.unservedDemand -= this.facilities.demand[j];
    }
  }
}
