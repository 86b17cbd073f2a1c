// For each site, the few lanes that it might use at multipliers near the present ones.
// Invariant: lane (i, j) is listed if ceiling_j − r_ij > floor_i, and multiplier_j ≤ ceiling_j.
// So no lane that is left out has a margin above its site's floor. A multiplier of −∞ needs no lanes.

import { Doubles, doubles, filled, Ints, ints, larger, smaller, withRoom } from "../arrays";
import { Facilities } from "./facilities";

/** Multiplier changes between adjustments of the leeway. */
const REVIEW_INTERVAL = 16;

/** Some lanes of a site. Their order is the user's to change. */
export class ShortList {
  customer: Ints = ints(0);
  cost: Doubles = doubles(0);
  length: i32 = 0;
  floor: f64 = 0;
  /** Then nothing is kept, and the lanes are found anew for each reading. */
  isTooLong: bool = false;

  @inline push(j: i32, cost: f64): void {
    if (this.length === this.customer.length) this.makeRoom(this.length + 8);
    this.customer[this.length] = j;
    this.cost[this.length++] = cost;
  }

  private makeRoom(length: i32): void {
    this.customer = withRoom(this.customer, length);
    this.cost = withRoom(this.cost, length);
  }
}

export class ShortLists {
  /** Work spent on reading the lists, which the user adds to, and on extending them. */
  readingWork: f64 = 0;
  extendingWork: f64 = 0;
  private lists: StaticArray<ShortList>;
  private spare: ShortList = new ShortList();
  private ceiling: Doubles;
  /** By customer: a ceiling above this lists all its lanes. Where sites have capacities, and so floors, it is ∞. */
  private dearest: Doubles;
  /** A row of bits for each site. */
  private isListed: Ints;
  private words: i32;
  /** How far ceilings and floors keep from multipliers and thresholds. It is tuned to balance the two kinds of work. */
  private leeway: f64 = 0;
  private changes: i32 = 0;
  private balance: f64 = 0;
  private longest: i32;

  /** Sites without a capacity keep no more than their share of `room` lanes. */
  constructor(
    private facilities: Facilities,
    room: i32,
  ) {
    const words = (facilities.customers + 31) >> 5;
    this.words = words;
    this.isListed = ints(facilities.sites * words);
    this.ceiling = filled(facilities.customers, -Infinity);
    this.dearest = filled(facilities.customers, Infinity);
    this.longest = max(256, room / max(1, facilities.sites));
    this.lists = new StaticArray<ShortList>(facilities.sites);
    for (let site = 0; site < facilities.sites; site++) this.lists[site] = new ShortList();
    let limited = 0;
    for (let site = 0; site < facilities.sites; site++)
      limited += i32(facilities.capacity[site] < facilities.totalDemand);
    for (let j = 0; j < facilities.customers && limited <= 1; j++) this.dearest[j] = facilities.dearestCost(j);
  }

  /** Good until the next reading. */
  @inline read(site: i32): ShortList {
    return this.lists[site].isTooLong ? this.findAnew(site) : this.lists[site];
  }

  setMultipliers(multiplier: Doubles): void {
    if (this.changes++ % REVIEW_INTERVAL === 0) this.review(multiplier);
    for (let j = 0; j < this.ceiling.length; j++) {
      if (this.ceiling[j] > multiplier[j] + 2 * this.leeway) this.ceiling[j] = this.ceilingAt(j, multiplier[j]);
      else this.raiseMultiplier(j, multiplier[j]);
    }
  }

  @inline raiseMultiplier(j: i32, multiplier: f64): void {
    if (multiplier >= this.ceiling[j] && multiplier > -Infinity)
      this.extendByCustomer(j, this.ceilingAt(j, multiplier));
  }

  /** Lists more lanes of a site whose threshold has come out below its floor. */
  lowerFloor(site: i32, threshold: f64): void {
    const facilities = this.facilities;
    const list = this.lists[site];
    // A list that does not even fill the site says nothing about the true threshold, so the floor goes down in steps.
    list.floor = larger(0, larger(threshold, 0.8 * list.floor - 2 * this.leeway) - this.leeway);
    const count = facilities.findCustomers(site);
    for (let k = 0; k < count; k++) this.offer(site, facilities.found[k], facilities.foundCost[k]);
    this.extendingWork += count;
  }

  /** Raises a floor that is far below the threshold, and drops the lanes from `kept` on that are then not needed. */
  trim(site: i32, threshold: f64, kept: i32): void {
    const list = this.lists[site];
    if (list.floor < threshold - 2 * this.leeway) list.floor = threshold - this.leeway;
    else if ((this.changes + site) % REVIEW_INTERVAL !== 0) return;
    const customer = list.customer;
    const cost = list.cost;
    let end = kept;
    for (let place = kept; place < list.length; place++) {
      const j = customer[place];
      if (this.ceiling[j] - cost[place] > list.floor) {
        customer[end] = j;
        cost[end++] = cost[place];
      } else this.isListed[site * this.words + (j >> 5)] &= ~(1 << (j & 31));
    }
    this.extendingWork += list.length - kept;
    list.length = end;
  }

  @inline private ceilingAt(j: i32, multiplier: f64): f64 {
    return multiplier + this.leeway > this.dearest[j] ? Infinity : multiplier + this.leeway;
  }

  private extendByCustomer(j: i32, ceiling: f64): void {
    const facilities = this.facilities;
    this.ceiling[j] = ceiling;
    const count = facilities.findSites(j, ceiling);
    for (let k = 0; k < count; k++) this.offer(facilities.found[k], j, facilities.foundCost[k]);
    this.extendingWork += (ceiling > facilities.unlisted[j] ? 10 : 1) * count;
  }

  @inline private offer(site: i32, j: i32, cost: f64): void {
    const list = this.lists[site];
    const word = site * this.words + (j >> 5);
    if (this.ceiling[j] - cost > list.floor && (this.isListed[word] & (1 << (j & 31))) === 0 && !list.isTooLong) {
      this.isListed[word] |= 1 << (j & 31);
      list.push(j, cost);
      if (list.length > this.longest) this.giveUp(site);
    }
  }

  private giveUp(site: i32): void {
    if (this.facilities.capacity[site] < this.facilities.totalDemand) return;
    this.lists[site].isTooLong = true;
    this.lists[site].length = 0;
    this.isListed.fill(0, site * this.words, (site + 1) * this.words);
  }

  private findAnew(site: i32): ShortList {
    const facilities = this.facilities;
    const spare = this.spare;
    const count = facilities.findCustomers(site);
    spare.length = 0;
    for (let k = 0; k < count; k++)
      if (this.ceiling[facilities.found[k]] > facilities.foundCost[k])
        spare.push(facilities.found[k], facilities.foundCost[k]);
    this.readingWork += 4 * count;
    if (5 * spare.length > 4 * this.longest) return spare;
    this.lists[site].isTooLong = false;
    for (let k = 0; k < spare.length; k++) this.offer(site, spare.customer[k], spare.cost[k]);
    return spare;
  }

  private review(multiplier: Doubles): void {
    let total = 0.0;
    let count = 0;
    for (let j = 0; j < this.ceiling.length; j++) {
      if (multiplier[j] === -Infinity) continue;
      total += abs(multiplier[j]);
      count++;
    }
    const scale = total > 0 ? total / count : 1;
    const balance = 2 * this.extendingWork - this.readingWork;
    const tuned = this.changes === 1 ? 0.05 * scale : this.leeway * (balance > this.balance ? 1.2 : 1 / 1.2);
    this.leeway = larger(1e-3 * scale, smaller(tuned, scale));
    this.balance = balance;
  }
}
