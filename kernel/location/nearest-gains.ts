import { Doubles, doubles, larger, smaller } from "../arrays";
import { Selection } from "../knapsack/selection";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { SiteGains } from "../sites/site-gains";
import { SplitGains } from "./split-gains";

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
