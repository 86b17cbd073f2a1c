import { Doubles, Ints, ints } from "../arrays";
import { Facilities } from "./facilities";

/** A set of sites, which finds each customer's cheapest ones. */
export class OpenSites {
  list: Ints;
  count: i32 = 0;
  /** By site: its place in the list, or −1. */
  place: Ints;
  /** What `find` found: −1 and ∞ for no site. */
  first: i32 = -1;
  second: i32 = -1;
  firstCost: f64 = 0;
  secondCost: f64 = 0;
  work: f64 = 0;

  constructor(private facilities: Facilities) {
    this.list = ints(facilities.sites);
    this.place = ints(facilities.sites);
  }

  /** To the sites with isOpen[i] > 0. */
  reset(isOpen: Doubles): void {
    this.count = 0;
    for (let site = 0; site < this.place.length; site++) {
      this.place[site] = -1;
      if (isOpen[site] > 0) this.add(site);
    }
  }

  add(site: i32): void {
    this.place[site] = this.count;
    this.list[this.count++] = site;
  }

  remove(site: i32): void {
    const last = this.list[--this.count];
    this.list[this.place[site]] = last;
    this.place[last] = this.place[site];
    this.place[site] = -1;
  }

  /** The customer's cheapest site, and if wanted the next: along its lanes, or among the sites if those are few. */
  find(j: i32, wantsSecond: bool): void {
    const facilities = this.facilities;
    const start = facilities.laneStart[j];
    const end = facilities.laneStart[j + 1];
    this.first = this.second = -1;
    this.firstCost = this.secondCost = Infinity;
    if (2 * f64(this.count) * this.count >= end - start) {
      for (let lane = start; lane < end; lane++) {
        if (this.place[facilities.laneSite[lane]] < 0) continue;
        this.weigh(facilities.laneSite[lane], facilities.laneCost[lane]);
        if (wantsSecond && this.second < 0) continue;
        this.work += 8 + lane - start;
        return;
      }
      this.work += 8 + end - start;
      if (facilities.unlisted[j] === Infinity) return;
    }
    const known = this.first;
    for (let k = 0; k < this.count; k++)
      if (this.list[k] !== known) this.weigh(this.list[k], facilities.costOf(this.list[k], j));
    this.work += 8 + 4 * this.count;
  }

  @inline private weigh(site: i32, cost: f64): void {
    if (cost < this.secondCost) {
      const isFirst = cost < this.firstCost;
      this.second = isFirst ? this.first : site;
      this.secondCost = isFirst ? this.firstCost : cost;
      this.first = isFirst ? site : this.first;
      this.firstCost = isFirst ? cost : this.firstCost;
    }
  }
}
