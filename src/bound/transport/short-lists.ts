import { type Lanes, lanesOf } from "../../lp/lanes.js";
import { clamp } from "../../model/box.js";
import type { TransportStructure } from "../../model/formulation.js";

/** Price changes between adjustments of the leeway. */
const REVIEW_INTERVAL = 16;

/**
 * For each site, the few lanes that it might use at prices near the present ones.
 * Invariant: lane (i, j) is listed if ceiling_j − r_ij > floor_i, and price_j ≤ ceiling_j.
 * So no lane that is left out has a margin above its site's floor.
 */
export class ShortLists {
  /** Site i's list starts at i·customers. Its order is the user's to change. */
  readonly customer: Int32Array;
  readonly cost: Float64Array;
  readonly length: Int32Array;
  readonly floor: Float64Array;
  /** Work spent on reading the lists, which the user adds to, and on extending them. */
  readingWork = 0;
  extendingWork = 0;
  private readonly ceiling: Float64Array;
  private readonly lanes: Lanes;
  /** By site and customer: the cost of a lane that is not listed, else ∞. */
  private readonly unlistedCost: Float64Array;
  /** How far ceilings and floors keep from prices and thresholds. It is tuned to balance the two kinds of work. */
  private leeway = 0;
  private changes = 0;
  private balance = 0;

  constructor(structure: TransportStructure) {
    const [sites, customers] = [structure.capacity.length, structure.demand.length];
    this.lanes = lanesOf(structure);
    this.customer = new Int32Array(sites * customers);
    this.cost = new Float64Array(sites * customers);
    this.length = new Int32Array(sites);
    this.floor = new Float64Array(sites);
    this.ceiling = new Float64Array(customers).fill(-Infinity);
    this.unlistedCost = new Float64Array(sites * customers).fill(Infinity);
    const { start, site, cost } = this.lanes;
    for (let j = 0; j < customers; j++) {
      for (let lane = start[j]; lane < start[j + 1]; lane++) this.unlistedCost[site[lane] * customers + j] = cost[lane];
    }
  }

  setPrices(price: Float64Array): void {
    if (this.changes++ % REVIEW_INTERVAL === 0) this.review(price);
    const { ceiling, leeway } = this;
    for (let j = 0; j < price.length; j++) {
      const isPassed = price[j] > ceiling[j];
      if (isPassed || ceiling[j] > price[j] + 2 * leeway) ceiling[j] = price[j] + leeway;
      if (isPassed) this.extendByCustomer(j);
    }
  }

  /** Lists more lanes of a site whose threshold has come out below its floor. */
  lowerFloor(site: number, threshold: number): void {
    const { ceiling, unlistedCost } = this;
    // A list that does not even fill the site says nothing about the true threshold, so the floor goes down in steps.
    const floor = Math.max(0, Math.max(threshold, 0.8 * this.floor[site] - 2 * this.leeway) - this.leeway);
    const first = site * ceiling.length;
    this.floor[site] = floor;
    for (let j = 0; j < ceiling.length; j++) if (ceiling[j] - unlistedCost[first + j] > floor) this.append(site, j);
    this.extendingWork += ceiling.length;
  }

  /** Raises a floor that is far below the threshold, and drops the lanes from `kept` on that are then not needed. */
  trim(site: number, threshold: number, kept: number): void {
    const { customer, cost, ceiling, floor, length } = this;
    const isLow = floor[site] < threshold - 2 * this.leeway;
    if (isLow) floor[site] = threshold - this.leeway;
    else if ((this.changes + site) % REVIEW_INTERVAL !== 0) return;
    const first = site * ceiling.length;
    let end = first + kept;
    for (let place = end; place < first + length[site]; place++) {
      if (ceiling[customer[place]] - cost[place] > floor[site]) {
        customer[end] = customer[place];
        cost[end++] = cost[place];
      } else this.unlistedCost[first + customer[place]] = cost[place];
    }
    this.extendingWork += length[site] - kept;
    length[site] = end - first;
  }

  private extendByCustomer(j: number): void {
    const { start, site, cost } = this.lanes;
    const { floor, unlistedCost } = this;
    const ceiling = this.ceiling[j];
    let lane = start[j];
    for (; lane < start[j + 1] && cost[lane] < ceiling; lane++) {
      const i = site[lane];
      if (ceiling - cost[lane] > floor[i] && unlistedCost[i * this.ceiling.length + j] < Infinity) this.append(i, j);
    }
    this.extendingWork += lane - start[j];
  }

  private append(site: number, j: number): void {
    const first = site * this.ceiling.length;
    const place = first + this.length[site]++;
    this.customer[place] = j;
    this.cost[place] = this.unlistedCost[first + j];
    this.unlistedCost[first + j] = Infinity;
  }

  private review(price: Float64Array): void {
    const scale = price.reduce((total, own) => total + Math.abs(own), 0) / price.length || 1;
    const balance = 2 * this.extendingWork - this.readingWork;
    const tuned = this.changes === 1 ? 0.05 * scale : this.leeway * (balance > this.balance ? 1.2 : 1 / 1.2);
    this.leeway = clamp(tuned, 1e-3 * scale, scale);
    this.balance = balance;
  }
}
