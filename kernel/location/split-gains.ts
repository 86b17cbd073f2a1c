import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Selection } from "../knapsack/selection";
import { Network } from "./network";
import { ShortLists } from "./short-lists";
import { SiteGains } from "./site-gains";

/**
 * Where demand may be split: w_i = max Σ_j (price_j − r_ij)·y_ij with Σ_j y_ij ≤ a_i and 0 ≤ y_ij ≤ b_j, a continuous
 * knapsack. A site serves the customers whose margin is above a threshold, which is 0 unless the site is full.
 */
export class SplitGains extends SiteGains {
  private lists: ShortLists;
  /** How many customers at the head of each list the site served last; all but the last of them in full. */
  private served: Ints;
  /** The margins of the head that was sorted last. */
  private margin: Doubles;
  private price: Doubles;
  private sortingWork: f64 = 0;

  constructor(private network: Network) {
    super(network.customers);
    const margin = doubles(network.customers);
    this.lists = new ShortLists(network);
    this.served = ints(network.sites);
    this.margin = margin;
    this.price = margin;
    this.pricedCount = network.customers;
    for (let j = 0; j < network.customers; j++) this.priced[j] = j;
  }

  begin(_lower: Doubles, _upper: Doubles): bool {
    return true;
  }

  findGains(price: Doubles, upper: Doubles, gain: Doubles): void {
    const network = this.network;
    this.price = price;
    this.lists.setPrices(price);
    for (let site = 0; site < network.sites; site++) {
      if (upper[site] === 0) gain[site] = 0;
      else
        gain[site] = network.capacity[site] < network.totalDemand ? this.limitedGain(site) : this.unlimitedGain(site);
    }
    this.work = this.sortingWork + this.lists.readingWork + this.lists.extendingWork;
  }

  refine(_chosen: Doubles, _gain: Doubles): bool {
    return false;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const network = this.network;
    const customer = this.lists.customer;
    for (let site = 0; site < network.sites; site++) {
      const share = chosen[site];
      if (share === 0) continue;
      const first = site * network.customers;
      const isUnlimited = network.capacity[site] >= network.totalDemand;
      const end = first + (isUnlimited ? this.lists.length[site] : this.served[site]);
      let rest = network.capacity[site];
      for (let place = first; place < end; place++) {
        const j = customer[place];
        if (isUnlimited && this.price[j] <= this.lists.cost[place]) continue;
        delivered[j] += share * smaller(network.demand[j], rest);
        rest -= network.demand[j];
      }
    }
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  private unlimitedGain(site: i32): f64 {
    const lists = this.lists;
    const customer = lists.customer;
    const cost = lists.cost;
    const price = this.price;
    const demand = this.network.demand;
    lists.trim(site, 0, 0);
    const first = site * demand.length;
    const end = first + lists.length[site];
    let gain = 0.0;
    for (let place = first; place < end; place++) {
      const margin = price[customer[place]] - cost[place];
      gain += (margin + abs(margin)) * demand[customer[place]];
    }
    lists.readingWork += f64(end - first) / 2;
    this.sortingWork += 5;
    return gain / 2;
  }

  private limitedGain(site: i32): f64 {
    const lists = this.lists;
    const demand = this.network.demand;
    let threshold = this.sortHead(site);
    for (; threshold < lists.floor[site]; threshold = this.sortHead(site)) lists.lowerFloor(site, threshold);
    const served = this.served[site];
    lists.trim(site, threshold, served);
    // The dual form, which no rounding of the load can make too small.
    const first = site * demand.length;
    let gain = threshold * this.network.capacity[site];
    for (let k = 0; k < served; k++) gain += (this.margin[k] - threshold) * demand[lists.customer[first + k]];
    return larger(gain, 0);
  }

  /**
   * Moves the customers that fill the site to the head of its list, and returns the threshold.
   * An insertion sort, since the order of the last prices is nearly right.
   */
  private sortHead(site: i32): f64 {
    const margin = this.margin;
    const price = this.price;
    const customer = this.lists.customer;
    const cost = this.lists.cost;
    const demand = this.network.demand;
    const capacity = this.network.capacity[site];
    const first = site * demand.length;
    const end = first + this.lists.length[site];
    let size = 0;
    let load = 0.0;
    let threshold = 0.0;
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
    this.lists.readingWork += end - first - size;
    this.sortingWork += 8 * size + 10;
    return threshold;
  }
}
