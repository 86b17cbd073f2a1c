// Sites, customers and the lanes between them, which are a matrix, a list, or follow from a map. A customer without
// demand and a site without capacity have none. No capacity is above the total demand.

import { Doubles, doubles, filled, Ints, ints, larger, smaller, sum } from "../arrays";
import { DualisedModel } from "../sites/dualised-model";
import { LaneSorter } from "./lane-sorter";

/** Loads may pass a capacity by this share, so that rounding never rules a solution out. */
export const CAPACITY_SLACK: f64 = 1e-9;

export abstract class Facilities extends DualisedModel {
  customers: i32;
  totalDemand: f64;
  /** Only of a matrix: the cost of a unit at customer·sites + site. */
  cost: Doubles = doubles(0);
  /** Customer j's cheapest lanes, in order, are laneStart[j] … laneStart[j + 1] − 1. */
  @exposed laneStart: Ints;
  laneSite: Ints;
  laneCost: Doubles;
  /** By customer: none of its other lanes is cheaper. ∞ if it has no others. */
  unlisted: Doubles;
  /** The other ends and the costs of the lanes that were found last. */
  found: Ints;
  foundCost: Doubles;
  /** With one site a customer: what the uses at a site may add up to. By default they are demands, and this the capacity. */
  limit: Doubles;
  /** Empty, or by site: if its limit must be met exactly, a penalty for each unit that is lacking; else 0. */
  lackPenalty: Doubles = doubles(0);
  /** At customer·customerStride + site·siteStride. */
  private use: Doubles;
  private customerStride: i32 = 1;
  siteStride: i32 = 0;
  protected sorter: LaneSorter;

  /** `room` is the number of lanes to be listed. */
  constructor(
    public capacity: Doubles,
    fixedCost: Doubles,
    demand: Doubles,
    room: i32,
  ) {
    super(fixedCost, demand);
    this.limit = capacity;
    this.use = demand;
    this.customers = demand.length;
    this.totalDemand = sum(demand);
    this.laneStart = ints(demand.length + 1);
    this.laneSite = ints(room);
    this.laneCost = doubles(room);
    this.unlisted = filled(demand.length, Infinity);
    this.found = ints(max(capacity.length, demand.length));
    this.foundCost = doubles(max(capacity.length, demand.length));
    this.sorter = new LaneSorter(capacity.length);
  }

  /** `use` is positive, at customer·sites + site. */
  @exposed setPacking(use: Doubles, limit: Doubles, lackPenalty: Doubles): void {
    this.use = use;
    this.limit = limit;
    this.lackPenalty = lackPenalty;
    this.customerStride = this.sites;
    this.siteStride = 1;
  }

  @inline useOf(site: i32, j: i32): f64 {
    return this.use[j * this.customerStride + site * this.siteStride];
  }

  @inline lackPenaltyOf(site: i32): f64 {
    return this.lackPenalty.length > 0 ? this.lackPenalty[site] : 0;
  }

  /** Finds the site's lanes, and returns their number. Some may cost ∞. */
  abstract findCustomers(site: i32): i32;
  protected abstract lookUp(site: i32, j: i32): f64;

  /** Of a unit; ∞ for no lane. */
  @inline costOf(site: i32, j: i32): f64 {
    return this.cost.length > 0 ? this.cost[j * this.sites + site] : this.lookUp(site, j);
  }

  /** Finds the customer's lanes that cost less than `below`, and returns their number. */
  findSites(j: i32, below: f64): i32 {
    let count = 0;
    for (let lane = this.laneStart[j]; lane < this.laneStart[j + 1] && this.laneCost[lane] < below; lane++) {
      this.found[count] = this.laneSite[lane];
      this.foundCost[count++] = this.laneCost[lane];
    }
    return count;
  }

  /** No lane of the customer costs more. 0 if it has none. */
  dearestCost(j: i32): f64 {
    return this.laneStart[j] < this.laneStart[j + 1] ? this.laneCost[this.laneStart[j + 1] - 1] : 0;
  }

  /**
   * Multipliers from the plain LP's dual: the cheapest lane, with the fixed cost spread over the site's capacity.
   * Where few sites may open, a customer must expect to go further: at least as far as its lane of this `rank`.
   */
  @exposed plainMultipliers(rank: i32, multipliers: Doubles): void {
    for (let j = 0; j < this.customers; j++) {
      const end = this.laneStart[j + 1];
      let multiplier = Infinity;
      for (let lane = this.laneStart[j]; lane < end && this.laneCost[lane] < multiplier; lane++) {
        const site = this.laneSite[lane];
        multiplier = smaller(multiplier, this.laneCost[lane] + larger(0, this.fixedCost[site]) / this.mostLoad(site));
      }
      multipliers[j] = this.laneStart[j] < end ? larger(multiplier, this.costAtRank(j, rank)) : 0;
    }
  }

  isInequality(_row: i32): bool {
    return false;
  }

  worstCost(): f64 {
    let total = 0.0;
    for (let i = 0; i < this.sites; i++) total += larger(0, this.fixedCost[i]);
    for (let j = 0; j < this.customers; j++) total += this.demand[j] * larger(0, this.dearestCost(j));
    return total;
  }

  protected mostLoad(site: i32): f64 {
    return this.capacity[site];
  }

  protected costAtRank(j: i32, rank: i32): f64 {
    return this.laneCost[min(this.laneStart[j] + rank, this.laneStart[j + 1] - 1)];
  }

  /** Orders the `count` lanes that were found, cheapest first. */
  protected sortFound(count: i32): void {
    const sorter = this.sorter;
    for (let k = 0; k < count; k++) {
      sorter.reachable[k] = this.found[k];
      sorter.saving[this.found[k]] = -this.foundCost[k];
    }
    sorter.sort(count);
    for (let k = 0; k < count; k++) {
      this.found[k] = sorter.sorted[k];
      this.foundCost[k] = -sorter.saving[sorter.sorted[k]];
    }
  }

  /** Makes the first `count` lanes that were found customer j's list. The customers must come in order. */
  protected listFound(j: i32, count: i32): void {
    const first = this.laneStart[j];
    for (let k = 0; k < count; k++) {
      this.laneSite[first + k] = this.found[k];
      this.laneCost[first + k] = this.foundCost[k];
    }
    this.laneStart[j + 1] = first + count;
  }
}
