import { Doubles, doubles } from "../arrays";
import { Facilities } from "./facilities";

/** A cost for every pair, which is the quickest to look up. */
@exposed
export class LaneMatrix extends Facilities {
  /** `costBySite` is `cost` at site·customers + customer. */
  constructor(
    capacity: Doubles,
    fixedCost: Doubles,
    demand: Doubles,
    private costBySite: Doubles,
  ) {
    super(capacity, fixedCost, demand, costBySite.length);
    this.cost = doubles(costBySite.length);
    this.listAllLanes();
  }

  /** To be called again when `costBySite` has changed. */
  @exposed listAllLanes(): void {
    for (let j = 0; j < this.customers; j++) {
      let count = 0;
      for (let i = 0; i < this.sites; i++) {
        if (this.demand[j] === 0 || this.capacity[i] === 0) this.costBySite[i * this.customers + j] = Infinity;
        const cost = this.costBySite[i * this.customers + j];
        this.cost[j * this.sites + i] = cost;
        this.found[count] = i;
        this.foundCost[count] = cost;
        count += i32(cost < Infinity);
      }
      this.sortFound(count);
      this.listFound(j, count);
    }
  }

  findCustomers(site: i32): i32 {
    for (let j = 0; j < this.customers; j++) {
      this.found[j] = j;
      this.foundCost[j] = this.lookUp(site, j);
    }
    return this.customers;
  }

  @inline protected lookUp(site: i32, j: i32): f64 {
    return this.costBySite[site * this.customers + j];
  }
}
