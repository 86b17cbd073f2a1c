// Where demand may be split: w_i = max Σ_j (multiplier_j − r_ij)·y_ij with Σ_j y_ij ≤ a_i and 0 ≤ y_ij ≤ b_j, a continuous
// knapsack. A site serves the customers whose margin is above a threshold, which is 0 unless the site is full.

import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Selection } from "../knapsack/selection";
import { Facilities } from "../lanes/facilities";
import { ShortLists } from "../lanes/short-lists";
import { BlockGains } from "../sites/block-gains";
import { affordableMoves, MarginSort } from "./margin-sort";

/** After so many steps down, a site's floor goes to 0 at once. */
const MOST_FLOOR_STEPS = 40;
const MOST_LISTED = 16_000_000;
/** In a rough run a gain is exact for so many evaluations after its site was chosen, and otherwise once in so many. */
const LATELY = 8;

@exposed
export class ContinuousGains extends BlockGains {
  lists: ShortLists;
  /** How many customers at the head of each list the site served last; all but the last of them in full. */
  private served: Ints;
  /** The margins of the head that was sorted last. */
  private margin: Doubles;
  private multiplier: Doubles;
  /** By site: its last threshold, and the evaluations in which it was last chosen and its gain last exact. */
  private threshold: Doubles;
  private chosenAt: Ints;
  private exactAt: Ints;
  private evaluations: i32 = 0;
  private sorter: MarginSort;
  private sortingWork: f64 = 0;

  constructor(private facilities: Facilities) {
    super(facilities.customers);
    const margin = doubles(facilities.customers);
    this.lists = new ShortLists(facilities, MOST_LISTED);
    this.sorter = new MarginSort(facilities.customers);
    this.served = ints(facilities.sites);
    this.threshold = doubles(facilities.sites);
    this.chosenAt = ints(facilities.sites);
    this.exactAt = ints(facilities.sites);
    this.margin = margin;
    this.multiplier = margin;
    this.dualisedCount = facilities.customers;
    for (let j = 0; j < facilities.customers; j++) this.dualised[j] = j;
  }

  begin(_lower: Doubles, _upper: Doubles): bool {
    return true;
  }

  findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void {
    const facilities = this.facilities;
    this.multiplier = multiplier;
    this.lists.setMultipliers(multiplier);
    const now = ++this.evaluations;
    for (let site = 0; site < facilities.sites; site++) {
      const isIdle = this.isRough && now - this.chosenAt[site] > LATELY && (now + site) % LATELY !== 0;
      if (upper[site] === 0) gain[site] = 0;
      else if (facilities.capacity[site] >= facilities.totalDemand) gain[site] = this.unlimitedGain(site);
      else
        gain[site] = isIdle
          ? this.gainAbove(site, larger(this.threshold[site], this.lists.read(site).floor))
          : this.limitedGain(site);
    }
    this.work = this.sortingWork + this.lists.readingWork + this.lists.extendingWork;
  }

  refine(chosen: Doubles, gain: Doubles): bool {
    const facilities = this.facilities;
    let hasChanged = false;
    for (let site = 0; site < facilities.sites; site++) {
      if (chosen[site] === 0) continue;
      this.chosenAt[site] = this.evaluations;
      if (this.exactAt[site] === this.evaluations || facilities.capacity[site] >= facilities.totalDemand) continue;
      gain[site] = this.limitedGain(site);
      hasChanged = true;
    }
    return hasChanged;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const facilities = this.facilities;
    for (let site = 0; site < facilities.sites; site++) {
      const share = chosen[site];
      if (share === 0) continue;
      const list = this.lists.read(site);
      const isUnlimited = facilities.capacity[site] >= facilities.totalDemand;
      const end = isUnlimited ? list.length : this.served[site];
      let rest = facilities.capacity[site];
      for (let place = 0; place < end; place++) {
        const j = list.customer[place];
        if (isUnlimited && this.multiplier[j] < list.cost[place]) continue;
        delivered[j] += share * smaller(facilities.demand[j], rest);
        rest -= facilities.demand[j];
      }
    }
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  private unlimitedGain(site: i32): f64 {
    this.lists.trim(site, 0, 0);
    return this.gainAbove(site, 0);
  }

  /** The knapsack's dual at any threshold from the list's floor on, which is at least the gain. It needs no sorting. */
  private gainAbove(site: i32, threshold: f64): f64 {
    const multiplier = this.multiplier;
    const demand = this.facilities.demand;
    const list = this.lists.read(site);
    const customer = list.customer;
    const cost = list.cost;
    const length = list.length;
    let gain = threshold * this.facilities.capacity[site];
    for (let place = 0; place < length; place++)
      gain += larger(multiplier[customer[place]] - cost[place] - threshold, 0) * demand[customer[place]];
    this.lists.readingWork += f64(length) / 2;
    this.sortingWork += 5;
    return gain;
  }

  private limitedGain(site: i32): f64 {
    const lists = this.lists;
    const demand = this.facilities.demand;
    const list = lists.read(site);
    let threshold = this.sortHead(site, true);
    for (let steps = 0; threshold < list.floor && steps <= MOST_FLOOR_STEPS; steps++) {
      if (steps === MOST_FLOOR_STEPS) list.floor = threshold = 0;
      lists.lowerFloor(site, threshold);
      threshold = this.sortHead(site, true);
    }
    const served = this.served[site];
    lists.trim(site, threshold, served);
    this.threshold[site] = threshold;
    this.exactAt[site] = this.evaluations;
    // The dual form, which no rounding of the load can make too small.
    let gain = threshold * this.facilities.capacity[site];
    for (let k = 0; k < served; k++) gain += (this.margin[k] - threshold) * demand[list.customer[k]];
    return larger(gain, 0);
  }

  /**
   * Moves the customers that fill the site to the head of its list, and returns the threshold.
   * An insertion sort, since the order of the last multipliers is nearly right.
   */
  private sortHead(site: i32, mayGiveUp: bool): f64 {
    const margin = this.margin;
    const multiplier = this.multiplier;
    const list = this.lists.read(site);
    const customer = list.customer;
    const cost = list.cost;
    const demand = this.facilities.demand;
    const capacity = this.facilities.capacity[site];
    const end = list.length;
    let size = 0;
    let load = 0.0;
    let threshold = 0.0;
    let movesLeft = affordableMoves(end);
    for (let place = 0; place < end; place++) {
      const own = customer[place];
      const ownCost = cost[place];
      const ownMargin = multiplier[own] - ownCost;
      if (ownMargin <= threshold) continue;
      customer[place] = customer[size];
      cost[place] = cost[size];
      let k = size++;
      for (; k > 0 && margin[k - 1] < ownMargin; k--) {
        margin[k] = margin[k - 1];
        customer[k] = customer[k - 1];
        cost[k] = cost[k - 1];
      }
      margin[k] = ownMargin;
      customer[k] = own;
      cost[k] = ownCost;
      load += demand[own];
      movesLeft -= size - k;
      if (movesLeft < 0 && mayGiveUp) {
        this.sortingWork += this.sorter.sort(customer, cost, 0, end, multiplier);
        return this.sortHead(site, false);
      }
      if (load < capacity) continue;
      while (size > 1 && load - demand[customer[size - 1]] >= capacity) load -= demand[customer[--size]];
      threshold = margin[size - 1];
    }
    this.served[site] = size;
    this.lists.readingWork += end - size;
    this.sortingWork += 8 * size + 10;
    return threshold;
  }
}
