// Without capacities, a customer's best multiplier lies between the cost of its cheapest site that may open and that of its
// cheapest site that must. Where the two meet it is settled, and has no multiplier. The sites that must open gain nothing.

import { Doubles, doubles, larger, smaller, sortByFallingKey } from "../arrays";
import { Selection } from "../knapsack/selection";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { BlockGains } from "../sites/block-gains";
import { ContinuousGains } from "./continuous-gains";

const LEAST_SHARE: f64 = 0.05;

@exposed
export class UncapacitatedGains extends BlockGains {
  private mayOpen: OpenSites;
  private mustOpen: OpenSites;
  /** By site: 1 if it can gain. */
  private canGain: Doubles;
  private share: Doubles;
  /** By customer. */
  private multiplier: Doubles;
  private delivered: Doubles;

  constructor(
    private facilities: Facilities,
    private gains: ContinuousGains,
  ) {
    super(facilities.customers);
    this.mayOpen = new OpenSites(facilities);
    this.mustOpen = new OpenSites(facilities);
    this.canGain = doubles(facilities.sites);
    this.share = doubles(facilities.sites);
    this.multiplier = doubles(facilities.customers);
    this.delivered = doubles(facilities.customers);
    this.leastMultiplier = doubles(facilities.customers);
    this.mostMultiplier = doubles(facilities.customers);
  }

  begin(lower: Doubles, upper: Doubles): bool {
    const facilities = this.facilities;
    const mayOpen = this.mayOpen;
    mayOpen.reset(upper);
    for (let j = 0; j < facilities.customers; j++) {
      if (facilities.demand[j] === 0) continue;
      mayOpen.find(j, true);
      if (mayOpen.first < 0) return false;
      if (mayOpen.second < 0) lower[mayOpen.first] = 1;
      this.multiplier[j] = mayOpen.firstCost;
    }
    // Unmet demand may be limited, and then its site is full like any other.
    for (let site = 0; site < facilities.sites; site++) {
      this.share[site] = facilities.capacity[site] < facilities.totalDemand ? 0 : lower[site];
      this.canGain[site] = upper[site] - this.share[site];
    }
    this.mustOpen.reset(this.share);
    this.dualisedCount = 0;
    this.settledCost = this.magnitude = 0;
    for (let j = 0; j < facilities.customers; j++) this.confine(j, this.multiplier[j]);
    return true;
  }

  findGains(multiplier: Doubles, _upper: Doubles, gain: Doubles): void {
    for (let k = 0; k < this.dualisedCount; k++) this.multiplier[this.dualised[k]] = multiplier[k];
    const workBefore = this.gains.work;
    this.gains.findGains(this.multiplier, this.canGain, gain);
    this.work += this.gains.work - workBefore + this.mayOpen.work + this.mustOpen.work;
    this.mayOpen.work = this.mustOpen.work = 0;
  }

  refine(_chosen: Doubles, _gain: Doubles): bool {
    return false;
  }

  /** At an end of its range a multiplier ties with a site, which may deliver as much as brings the slope nearest to 0. */
  addDeliveries(chosen: Doubles, slope: Doubles): void {
    for (let site = 0; site < this.share.length; site++) this.share[site] = chosen[site] * this.canGain[site];
    this.delivered.fill(0);
    this.gains.addDeliveries(this.share, this.delivered);
    for (let k = 0; k < this.dualisedCount; k++) {
      const j = this.dualised[k];
      slope[k] += this.delivered[j];
      if (this.multiplier[j] <= this.leastMultiplier[k]) slope[k] = smaller(slope[k], 0);
      if (this.multiplier[j] >= this.mostMultiplier[k]) slope[k] = larger(slope[k], 0);
    }
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  /**
   * The gap between these multipliers and a set of open sites is a sum over the customers, each of whom the multipliers send to
   * several of them or to none. Gives each site the part of those whom it would serve.
   */
  @exposed blame(multipliers: Doubles, open: Doubles, lower: Doubles, upper: Doubles, blame: Doubles): void {
    const facilities = this.facilities;
    const sites = this.mustOpen;
    blame.fill(0);
    if (!this.begin(lower, upper)) return;
    sites.reset(open);
    for (let k = 0; k < this.dualisedCount; k++) {
      const j = this.dualised[k];
      const multiplier = larger(this.leastMultiplier[k], smaller(multipliers[j], this.mostMultiplier[k]));
      sites.find(j, true);
      const gap = facilities.demand[j] * larger(sites.firstCost - multiplier, multiplier - sites.secondCost);
      if (!(gap > 0 && gap < Infinity)) continue;
      const count = facilities.findSites(j, larger(multiplier, sites.firstCost) * (1 + 1e-9));
      for (let lane = 0; lane < count; lane++) blame[facilities.found[lane]] += gap;
      this.work += count;
    }
  }

  /**
   * At the best multipliers, the best plan's sites do not compete for a customer. So it takes the sites by their falling
   * share in `point`, each unless those before it hold more than `overlap` of its gain.
   */
  @exposed pack(multipliers: Doubles, point: Doubles, overlap: f64, open: Doubles): void {
    const facilities = this.facilities;
    const order = this.mayOpen.list;
    const held = this.delivered;
    let count = 0;
    for (let site = 0; site < facilities.sites; site++) if (point[site] > LEAST_SHARE) order[count++] = site;
    sortByFallingKey(order, count, point);
    open.fill(0);
    held.fill(0);
    this.gains.lists.setMultipliers(multipliers);
    for (let k = 0; k < count; k++) {
      const list = this.gains.lists.read(order[k]);
      let excess = 0.0;
      for (let place = 0; place < list.length; place++) {
        const j = list.customer[place];
        const margin = larger(0, multipliers[j] - list.cost[place]);
        excess += facilities.demand[j] * (smaller(margin, held[j]) - overlap * margin);
      }
      this.work += 4 * list.length;
      if (excess > 0 && point[order[k]] < 1 - LEAST_SHARE) continue;
      open[order[k]] = 1;
      for (let place = 0; place < list.length; place++) {
        const j = list.customer[place];
        held[j] = larger(held[j], multipliers[j] - list.cost[place]);
      }
    }
  }

  private confine(j: i32, least: f64): void {
    const demand = this.facilities.demand[j];
    this.multiplier[j] = -Infinity;
    if (demand === 0) return;
    this.mustOpen.find(j, false);
    if (this.mustOpen.firstCost > least) {
      this.leastMultiplier[this.dualisedCount] = least;
      this.mostMultiplier[this.dualisedCount] = this.mustOpen.firstCost;
      this.dualised[this.dualisedCount++] = j;
    } else {
      this.settledCost += demand * least;
      this.magnitude += demand * abs(least);
    }
  }
}
