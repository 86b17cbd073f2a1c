import { Doubles, doubles, filled, Ints, ints, larger, smaller, sortByFallingKey, sum } from "../arrays";
import { Market } from "../sites/market";

/** Loads may pass a capacity by this share, so that rounding never rules a solution out. */
export const CAPACITY_SLACK: f64 = 1e-9;

/** Sites, customers and the lanes between them. A customer without demand and a site without capacity have none. */
@exposed
export class Facilities extends Market {
  customers: i32;
  totalDemand: f64;
  /** The cost of a unit at customer·sites + site; ∞ for no lane. */
  cost: Doubles;
  /** Customer j's lanes, cheapest first, are laneStart[j] … laneStart[j + 1] − 1. */
  @exposed laneStart: Ints;
  laneSite: Ints;
  laneCost: Doubles;
  private sorter: LaneSorter;

  /** `costBySite` is `cost` at site·customers + customer. No capacity is above the total demand. */
  constructor(
    public capacity: Doubles,
    fixedCost: Doubles,
    demand: Doubles,
    public costBySite: Doubles,
  ) {
    super(fixedCost, demand);
    this.customers = demand.length;
    this.totalDemand = sum(demand);
    this.cost = doubles(costBySite.length);
    this.laneStart = ints(demand.length + 1);
    this.laneSite = ints(costBySite.length);
    this.laneCost = doubles(costBySite.length);
    this.sorter = new LaneSorter(capacity.length);
    this.listAllLanes();
  }

  /** To be called again when `costBySite` has changed. */
  @exposed listAllLanes(): void {
    for (let j = 0; j < this.customers; j++) this.listLanes(j, this.sorter);
  }

  /**
   * Prices from the plain LP's dual: the cheapest lane, with the fixed cost spread over the site's capacity.
   * Where few sites may open, a customer must expect to go further: at least as far as its lane of this `rank`.
   */
  @exposed plainPrices(rank: i32, prices: Doubles): void {
    for (let j = 0; j < this.customers; j++) {
      const end = this.laneStart[j + 1];
      let price = Infinity;
      for (let lane = this.laneStart[j]; lane < end && this.laneCost[lane] < price; lane++) {
        const site = this.laneSite[lane];
        price = smaller(price, this.laneCost[lane] + larger(0, this.fixedCost[site]) / this.capacity[site]);
      }
      prices[j] = this.laneStart[j] < end ? larger(price, this.laneCost[min(this.laneStart[j] + rank, end - 1)]) : 0;
    }
  }

  isInequality(_row: i32): bool {
    return false;
  }

  worstCost(): f64 {
    let total = 0.0;
    for (let i = 0; i < this.sites; i++) total += larger(0, this.fixedCost[i]);
    for (let j = 0; j < this.customers; j++) {
      if (this.laneStart[j] < this.laneStart[j + 1])
        total += this.demand[j] * larger(0, this.laneCost[this.laneStart[j + 1] - 1]);
    }
    return total;
  }

  private listLanes(j: i32, sorter: LaneSorter): void {
    let count = 0;
    for (let i = 0; i < this.sites; i++) {
      if (this.demand[j] === 0 || this.capacity[i] === 0) this.costBySite[i * this.customers + j] = Infinity;
      const cost = this.costBySite[i * this.customers + j];
      this.cost[j * this.sites + i] = cost;
      sorter.saving[i] = -cost;
      if (cost < Infinity) sorter.reachable[count++] = i;
    }
    sorter.sort(count);
    const first = this.laneStart[j];
    for (let k = 0; k < count; k++) {
      this.laneSite[first + k] = sorter.sorted[k];
      this.laneCost[first + k] = -sorter.saving[sorter.sorted[k]];
    }
    this.laneStart[j + 1] = first + count;
  }
}

/** A counting sort into buckets, which leaves little for the insertion sort to do. */
class LaneSorter {
  saving: Doubles;
  reachable: Ints;
  sorted: Ints;
  private bucket: Ints;
  private next: Ints;

  constructor(sites: i32) {
    this.saving = filled(sites, 0);
    this.reachable = ints(sites);
    this.sorted = ints(sites);
    this.bucket = ints(sites);
    this.next = ints(sites + 1);
  }

  sort(count: i32): void {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < count; k++) {
      least = smaller(least, this.saving[this.reachable[k]]);
      most = larger(most, this.saving[this.reachable[k]]);
    }
    const width = most > least ? most - least : 1;
    const next = this.next;
    memory.fill(changetype<usize>(next), 0, usize(next.length) << 2);
    for (let k = 0; k < count; k++) {
      this.bucket[k] = i32(((most - this.saving[this.reachable[k]]) / width) * (count - 1));
      next[this.bucket[k] + 1] += 1;
    }
    for (let k = 1; k < count; k++) next[k] += next[k - 1];
    for (let k = 0; k < count; k++) {
      this.sorted[next[this.bucket[k]]] = this.reachable[k];
      next[this.bucket[k]] += 1;
    }
    sortByFallingKey(this.sorted, count, this.saving);
  }
}
