import { lanesOf } from "../../lp/lanes.js";
import type { TransportStructure } from "../../model/formulation.js";
import { ShortLists } from "./short-lists.js";

/** Prices from the plain LP's dual: the cheapest lane, with the fixed cost spread over the site's capacity. */
export function plainPrices(structure: TransportStructure): Float64Array {
  const { start, site, cost } = lanesOf(structure);
  const { fixedCost, capacity } = structure;
  return structure.demand.map((_, j) => {
    let price = start[j] < start[j + 1] ? Infinity : 0;
    for (let lane = start[j]; lane < start[j + 1] && cost[lane] < price; lane++) {
      price = Math.min(price, cost[lane] + Math.max(0, fixedCost[site[lane]]) / capacity[site[lane]]);
    }
    return price;
  });
}

/**
 * What each site earns if customer j pays price_j a unit:
 * w_i = max Σ_j (price_j − r_ij)·y_ij with Σ_j y_ij ≤ a_i and 0 ≤ y_ij ≤ b_j, a continuous knapsack.
 * A site serves the customers whose margin is above a threshold, which is 0 unless the site is full.
 */
export class SiteGains {
  private readonly lists: ShortLists;
  /** How many customers at the head of each list the site served last; all but the last of them in full. */
  private readonly served: Int32Array;
  /** The margins of the head that was sorted last. */
  private readonly margin: Float64Array;
  private price: Float64Array;
  private sortingWork = 0;

  constructor(private readonly structure: TransportStructure) {
    this.lists = new ShortLists(structure);
    this.served = new Int32Array(structure.capacity.length);
    this.margin = new Float64Array(structure.demand.length);
    this.price = this.margin;
  }

  get work(): number {
    return this.sortingWork + this.lists.readingWork + this.lists.extendingWork;
  }

  setPrices(price: Float64Array): void {
    this.price = price;
    this.lists.setPrices(price);
  }

  gainOf(site: number): number {
    const { lists, margin } = this;
    const { demand, capacity } = this.structure;
    let threshold = this.sortHead(site);
    for (; threshold < lists.floor[site]; threshold = this.sortHead(site)) lists.lowerFloor(site, threshold);
    const served = this.served[site];
    lists.trim(site, threshold, served);
    // The dual form, which no rounding of the load can make too small.
    let gain = threshold * capacity[site];
    for (let k = 0; k < served; k++) gain += (margin[k] - threshold) * demand[lists.customer[site * demand.length + k]];
    return gain;
  }

  /** Adds `share` of what the site delivered at its last `gainOf`. */
  addDeliveries(site: number, share: number, delivered: Float64Array): void {
    const { demand, capacity } = this.structure;
    const first = site * demand.length;
    let rest = capacity[site];
    for (let place = first; place < first + this.served[site]; place++) {
      const customer = this.lists.customer[place];
      delivered[customer] += share * Math.min(demand[customer], rest);
      rest -= demand[customer];
    }
  }

  /**
   * Moves the customers that fill the site to the head of its list, and returns the threshold.
   * An insertion sort, since the order of the last prices is nearly right.
   */
  private sortHead(site: number): number {
    const { lists, margin, price } = this;
    const { customer, cost } = lists;
    const { demand } = this.structure;
    const capacity = this.structure.capacity[site];
    const first = site * demand.length;
    const end = first + lists.length[site];
    let size = 0;
    let load = 0;
    let threshold = 0;
    for (let place = first; place < end; place++) {
      const own = customer[place];
      const ownCost = cost[place];
      const ownMargin = price[own] - ownCost;
      if (ownMargin <= threshold) continue;
      customer[place] = customer[first + size];
      cost[place] = cost[first + size];
      let k = size++;
      for (; k > 0 && margin[k - 1] < ownMargin; k--) {
        margin[k] = margin[k - 1];
        customer[first + k] = customer[first + k - 1];
        cost[first + k] = cost[first + k - 1];
      }
      margin[k] = ownMargin;
      customer[first + k] = own;
      cost[first + k] = ownCost;
      load += demand[own];
      if (load < capacity) continue;
      while (size > 1 && load - demand[customer[first + size - 1]] >= capacity)
        load -= demand[customer[first + --size]];
      threshold = margin[size - 1];
    }
    this.served[site] = size;
    lists.readingWork += end - first - size;
    this.sortingWork += 8 * size + 10;
    return threshold;
  }
}
