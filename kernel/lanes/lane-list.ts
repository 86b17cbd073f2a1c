import { Doubles, doubles, Ints, ints, smaller } from "../arrays";
import { Facilities } from "./facilities";

/** Only some pairs have a lane. */
@exposed
export class LaneList extends Facilities {
  /** By site: the demand that its lanes reach. */
  private reach: Doubles;

  /** Site i's lanes, by rising customer, are start[i] … start[i + 1] − 1. */
  constructor(
    capacity: Doubles,
    fixedCost: Doubles,
    demand: Doubles,
    private start: Ints,
    private customer: Ints,
    private unitCost: Doubles,
  ) {
    super(capacity, fixedCost, demand, customer.length);
    this.reach = doubles(capacity.length);
    this.groupByCustomer();
    for (let j = 0; j < this.customers; j++) {
      const count = this.findSites(j, Infinity);
      this.sortFound(count);
      this.listFound(j, count);
    }
  }

  findCustomers(site: i32): i32 {
    const first = this.start[site];
    for (let lane = first; lane < this.start[site + 1]; lane++) {
      this.found[lane - first] = this.customer[lane];
      this.foundCost[lane - first] = this.unitCost[lane];
    }
    return this.start[site + 1] - first;
  }

  protected mostLoad(site: i32): f64 {
    return smaller(this.capacity[site], this.reach[site]);
  }

  protected lookUp(site: i32, j: i32): f64 {
    let low = this.start[site];
    for (let high = this.start[site + 1]; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.customer[middle] < j) low = middle + 1;
      else high = middle;
    }
    return low < this.start[site + 1] && this.customer[low] === j ? this.unitCost[low] : Infinity;
  }

  private groupByCustomer(): void {
    const filled = ints(this.customers);
    for (let lane = 0; lane < this.customer.length; lane++) this.laneStart[this.customer[lane] + 1] += 1;
    for (let j = 0; j < this.customers; j++) this.laneStart[j + 1] += this.laneStart[j];
    for (let site = 0; site < this.sites; site++) {
      for (let lane = this.start[site]; lane < this.start[site + 1]; lane++) {
        const j = this.customer[lane];
        this.laneSite[this.laneStart[j] + filled[j]] = site;
        this.laneCost[this.laneStart[j] + filled[j]] = this.unitCost[lane];
        filled[j] += 1;
        this.reach[site] += this.demand[j];
      }
    }
  }
}
