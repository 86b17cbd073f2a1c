import { type Lanes, lanesOf } from "../../lp/lanes.js";
import type { TransportStructure } from "../../model/formulation.js";

/** Evaluations between checks that the short lists are still short. */
const REVIEW_INTERVAL = 32;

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
 *
 * Only lanes cheaper than the price matter, so each site keeps a short list that grows when a price passes a lane.
 * A list stays ordered by the last margins, which the next ones seldom differ much from.
 */
export class SiteGains {
  work = 0;
  private readonly lanes: Lanes;
  private readonly customers: number;
  /** Site i's list starts at i·customers. */
  private readonly listCustomer: Int32Array;
  private readonly listCost: Float64Array;
  private readonly listLength: Int32Array;
  /** How many customers at the head of each list the site served last; all but the last of them in full. */
  private readonly served: Int32Array;
  /** Each customer's cheapest lane that is on no list, and its cost. */
  private readonly nextLane: Int32Array;
  private readonly nextCost: Float64Array;
  private readonly margin: Float64Array;
  private price: Float64Array;
  private evaluations = 0;

  constructor(private readonly structure: TransportStructure) {
    const sites = structure.capacity.length;
    this.lanes = lanesOf(structure);
    this.customers = structure.demand.length;
    this.listCustomer = new Int32Array(sites * this.customers);
    this.listCost = new Float64Array(sites * this.customers);
    this.listLength = new Int32Array(sites);
    this.served = new Int32Array(sites);
    this.nextLane = new Int32Array(this.customers);
    this.nextCost = new Float64Array(this.customers);
    this.margin = new Float64Array(this.customers);
    this.price = this.margin;
    this.clearLists();
  }

  setPrices(price: Float64Array): void {
    const { start, site, cost } = this.lanes;
    const { nextLane, nextCost, customers } = this;
    this.price = price;
    if (++this.evaluations % REVIEW_INTERVAL === 0 && this.listsAreStale()) this.clearLists();
    for (let j = 0; j < customers; j++) {
      while (nextCost[j] < price[j]) {
        const lane = nextLane[j]++;
        const place = site[lane] * customers + this.listLength[site[lane]]++;
        this.listCustomer[place] = j;
        this.listCost[place] = cost[lane];
        nextCost[j] = lane + 1 < start[j + 1] ? cost[lane + 1] : Infinity;
      }
    }
    this.work += customers;
  }

  /** Insertion sort of the list's head, which ends where the capacity does. */
  gainOf(site: number): number {
    const { listCustomer, listCost, margin, price } = this;
    const { demand } = this.structure;
    const capacity = this.structure.capacity[site];
    const first = site * this.customers;
    const end = first + this.listLength[site];
    let size = 0;
    let load = 0;
    let threshold = 0;
    for (let place = first; place < end; place++) {
      const customer = listCustomer[place];
      const cost = listCost[place];
      const own = price[customer] - cost;
      if (own <= threshold) continue;
      listCustomer[place] = listCustomer[first + size];
      listCost[place] = listCost[first + size];
      let k = size++;
      for (; k > 0 && margin[k - 1] < own; k--) {
        margin[k] = margin[k - 1];
        listCustomer[first + k] = listCustomer[first + k - 1];
        listCost[first + k] = listCost[first + k - 1];
      }
      margin[k] = own;
      listCustomer[first + k] = customer;
      listCost[first + k] = cost;
      load += demand[customer];
      if (load < capacity) continue;
      while (load - demand[listCustomer[first + size - 1]] >= capacity) load -= demand[listCustomer[first + --size]];
      threshold = margin[size - 1];
    }
    this.served[site] = size;
    this.work += 2 * (end - first) + 6 * size;
    // The dual form, which no rounding in `load` can make too small.
    let gain = threshold * capacity;
    for (let k = 0; k < size; k++) gain += (margin[k] - threshold) * demand[listCustomer[first + k]];
    return gain;
  }

  /** Adds `share` of what the site delivered at its last `gainOf`. */
  addDeliveries(site: number, share: number, delivered: Float64Array): void {
    const { demand, capacity } = this.structure;
    const first = site * this.customers;
    let rest = capacity[site];
    for (let place = first; place < first + this.served[site]; place++) {
      const customer = this.listCustomer[place];
      delivered[customer] += share * Math.min(demand[customer], rest);
      rest -= demand[customer];
    }
  }

  private listsAreStale(): boolean {
    const { start, cost } = this.lanes;
    let [listed, needless] = [0, 0];
    for (let j = 0; j < this.customers; j++) {
      listed += this.nextLane[j] - start[j];
      for (let lane = this.nextLane[j] - 1; lane >= start[j] && cost[lane] >= this.price[j]; lane--) needless++;
    }
    return needless > 0.4 * listed;
  }

  private clearLists(): void {
    const { start, cost } = this.lanes;
    this.listLength.fill(0);
    for (let j = 0; j < this.customers; j++) {
      this.nextLane[j] = start[j];
      this.nextCost[j] = start[j] < start[j + 1] ? cost[start[j]] : Infinity;
    }
  }
}
