import { Doubles, doubles, larger, smaller, sortByFallingKey } from "../arrays";
import { Selection } from "../knapsack/selection";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { SiteGains } from "../sites/site-gains";
import { SplitGains } from "./split-gains";

const LEAST_SHARE: f64 = 0.05;

/**
 * Without capacities, a customer's best price lies between the cost of its cheapest site that may open and that of its
 * cheapest site that must. Where the two meet it is settled, and has no price. The sites that must open gain nothing.
 */
@exposed
export class NearestGains extends SiteGains {
  private mayOpen: OpenSites;
  private mustOpen: OpenSites;
  /** By site: 1 if it can gain. */
  private canGain: Doubles;
  private share: Doubles;
  /** By customer. */
  private price: Doubles;
  private delivered: Doubles;

  constructor(
    private facilities: Facilities,
    private gains: SplitGains,
  ) {
    super(facilities.customers);
    this.mayOpen = new OpenSites(facilities);
    this.mustOpen = new OpenSites(facilities);
    this.canGain = doubles(facilities.sites);
    this.share = doubles(facilities.sites);
    this.price = doubles(facilities.customers);
    this.delivered = doubles(facilities.customers);
    this.leastPrice = doubles(facilities.customers);
    this.mostPrice = doubles(facilities.customers);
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
      this.price[j] = mayOpen.firstCost;
    }
    // Unmet demand may be limited, and then its site is full like any other.
    for (let site = 0; site < facilities.sites; site++) {
      this.share[site] = facilities.capacity[site] < facilities.totalDemand ? 0 : lower[site];
      this.canGain[site] = upper[site] - this.share[site];
    }
    this.mustOpen.reset(this.share);
    this.pricedCount = 0;
    this.settledCost = this.magnitude = 0;
    for (let j = 0; j < facilities.customers; j++) this.confine(j, this.price[j]);
    return true;
  }

  findGains(price: Doubles, _upper: Doubles, gain: Doubles): void {
    for (let k = 0; k < this.pricedCount; k++) this.price[this.priced[k]] = price[k];
    const workBefore = this.gains.work;
    this.gains.findGains(this.price, this.canGain, gain);
    this.work += this.gains.work - workBefore + this.mayOpen.work + this.mustOpen.work;
    this.mayOpen.work = this.mustOpen.work = 0;
  }

  refine(_chosen: Doubles, _gain: Doubles): bool {
    return false;
  }

  /** At an end of its range a price ties with a site, which may deliver as much as brings the slope nearest to 0. */
  addDeliveries(chosen: Doubles, slope: Doubles): void {
    for (let site = 0; site < this.share.length; site++) this.share[site] = chosen[site] * this.canGain[site];
    this.delivered.fill(0);
    this.gains.addDeliveries(this.share, this.delivered);
    for (let k = 0; k < this.pricedCount; k++) {
      const j = this.priced[k];
      slope[k] += this.delivered[j];
      if (this.price[j] <= this.leastPrice[k]) slope[k] = smaller(slope[k], 0);
      if (this.price[j] >= this.mostPrice[k]) slope[k] = larger(slope[k], 0);
    }
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  /**
   * The gap between these prices and a set of open sites is a sum over the customers, each of whom the prices send to
   * several of them or to none. Gives each site the part of those whom it would serve.
   */
  @exposed blame(multipliers: Doubles, open: Doubles, lower: Doubles, upper: Doubles, blame: Doubles): void {
    const facilities = this.facilities;
    const sites = this.mustOpen;
    blame.fill(0);
    if (!this.begin(lower, upper)) return;
    sites.reset(open);
    for (let k = 0; k < this.pricedCount; k++) {
      const j = this.priced[k];
      const price = larger(this.leastPrice[k], smaller(multipliers[j], this.mostPrice[k]));
      sites.find(j, true);
      const gap = facilities.demand[j] * larger(sites.firstCost - price, price - sites.secondCost);
      if (!(gap > 0 && gap < Infinity)) continue;
      const count = facilities.findSites(j, larger(price, sites.firstCost) * (1 + 1e-9));
      for (let lane = 0; lane < count; lane++) blame[facilities.found[lane]] += gap;
      this.work += count;
    }
  }

  /**
   * At the best prices, the best plan's sites do not compete for a customer. So it takes the sites by their falling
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
    this.gains.lists.setPrices(multipliers);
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
    this.price[j] = -Infinity;
    if (demand === 0) return;
    this.mustOpen.find(j, false);
    if (this.mustOpen.firstCost > least) {
      this.leastPrice[this.pricedCount] = least;
      this.mostPrice[this.pricedCount] = this.mustOpen.firstCost;
      this.priced[this.pricedCount++] = j;
    } else {
      this.settledCost += demand * least;
      this.magnitude += demand * abs(least);
    }
  }
}
