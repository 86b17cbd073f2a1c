import { copyDoubles, Doubles, doubles, filled, Ints, ints, larger, smaller } from "../arrays";
import { Facilities } from "./facilities";

/** Price changes between adjustments of the leeway. */
const REVIEW_INTERVAL = 16;

/**
 * For each site, the few lanes that it might use at prices near the present ones.
 * Invariant: lane (i, j) is listed if ceiling_j − r_ij > floor_i, and price_j ≤ ceiling_j.
 * So no lane that is left out has a margin above its site's floor.
 */
export class ShortLists {
  /** Site i's list starts at i·customers. Its order is the user's to change. */
  customer: Ints;
  cost: Doubles;
  length: Ints;
  floor: Doubles;
  /** Work spent on reading the lists, which the user adds to, and on extending them. */
  readingWork: f64 = 0;
  extendingWork: f64 = 0;
  private ceiling: Doubles;
  /** By site and customer: the cost of a lane that is not listed, else ∞. */
  private unlistedCost: Doubles;
  /** How far ceilings and floors keep from prices and thresholds. It is tuned to balance the two kinds of work. */
  private leeway: f64 = 0;
  private changes: i32 = 0;
  private balance: f64 = 0;

  constructor(private facilities: Facilities) {
    const room = facilities.cost.length;
    this.customer = ints(room);
    this.cost = doubles(room);
    this.length = ints(facilities.sites);
    this.floor = doubles(facilities.sites);
    this.ceiling = filled(facilities.customers, -Infinity);
    this.unlistedCost = doubles(room);
    copyDoubles(this.unlistedCost, facilities.costBySite, room);
  }

  setPrices(price: Doubles): void {
    if (this.changes++ % REVIEW_INTERVAL === 0) this.review(price);
    const ceiling = this.ceiling;
    const leeway = this.leeway;
    for (let j = 0; j < ceiling.length; j++) {
      const isPassed = price[j] > ceiling[j];
      if (isPassed || ceiling[j] > price[j] + 2 * leeway) ceiling[j] = price[j] + leeway;
      if (isPassed) this.extendByCustomer(j);
    }
  }

  /** Lists more lanes of a site whose threshold has come out below its floor. */
  lowerFloor(site: i32, threshold: f64): void {
    const ceiling = this.ceiling;
    const unlistedCost = this.unlistedCost;
    // A list that does not even fill the site says nothing about the true threshold, so the floor goes down in steps.
    const floor = larger(0, larger(threshold, 0.8 * this.floor[site] - 2 * this.leeway) - this.leeway);
    const customers = ceiling.length;
    const first = site * customers;
    this.floor[site] = floor;
    for (let j = 0; j < customers; j++) if (ceiling[j] - unlistedCost[first + j] > floor) this.append(site, j);
    this.extendingWork += customers;
  }

  /** Raises a floor that is far below the threshold, and drops the lanes from `kept` on that are then not needed. */
  trim(site: i32, threshold: f64, kept: i32): void {
    if (this.floor[site] < threshold - 2 * this.leeway) this.floor[site] = threshold - this.leeway;
    else if ((this.changes + site) % REVIEW_INTERVAL !== 0) return;
    const customer = this.customer;
    const cost = this.cost;
    const first = site * this.ceiling.length;
    let end = first + kept;
    for (let place = end; place < first + this.length[site]; place++) {
      if (this.ceiling[customer[place]] - cost[place] > this.floor[site]) {
        customer[end] = customer[place];
        cost[end++] = cost[place];
      } else this.unlistedCost[first + customer[place]] = cost[place];
    }
    this.extendingWork += this.length[site] - kept;
    this.length[site] = end - first;
  }

  private extendByCustomer(j: i32): void {
    const laneCost = this.facilities.laneCost;
    const laneSite = this.facilities.laneSite;
    const first = this.facilities.laneStart[j];
    const end = this.facilities.laneStart[j + 1];
    const ceiling = this.ceiling[j];
    let lane = first;
    for (; lane < end && laneCost[lane] < ceiling; lane++) {
      const i = laneSite[lane];
      if (ceiling - laneCost[lane] > this.floor[i] && this.unlistedCost[i * this.ceiling.length + j] < Infinity)
        this.append(i, j);
    }
    this.extendingWork += lane - first;
  }

  private append(site: i32, j: i32): void {
    const first = site * this.ceiling.length;
    const place = first + this.length[site];
    this.length[site] += 1;
    this.customer[place] = j;
    this.cost[place] = this.unlistedCost[first + j];
    this.unlistedCost[first + j] = Infinity;
  }

  private review(price: Doubles): void {
    let total = 0.0;
    for (let j = 0; j < this.ceiling.length; j++) total += abs(price[j]);
    const scale = total > 0 ? total / this.ceiling.length : 1;
    const balance = 2 * this.extendingWork - this.readingWork;
    const tuned = this.changes === 1 ? 0.05 * scale : this.leeway * (balance > this.balance ? 1.2 : 1 / 1.2);
    this.leeway = larger(1e-3 * scale, smaller(tuned, scale));
    this.balance = balance;
  }
}
