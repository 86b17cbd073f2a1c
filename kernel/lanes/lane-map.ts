// Lanes that follow from the places' positions: cost = rate·distance + the site's handling cost. Only each customer's
// cheapest few are listed. More are found in a strip around it, since the sites are ordered along the first axis.

import { Doubles, doubles, Ints, larger, smaller } from "../arrays";
import { Facilities } from "./facilities";

@exposed
export class LaneMap extends Facilities {
  /** The points of the sites in `order`. */
  private strip: Doubles;
  private leastHandling: f64 = Infinity;
  /** No lane costs more than the least handling cost and this. */
  private span: f64 = 0;
  /** The part of that within which the last customer had enough lanes. */
  private reach: f64 = 0;

  /**
   * Points have three numbers. With a `radius` they lie on the unit sphere, and distances are arcs of that radius.
   * `isRounded`: down to whole numbers. With `unmetCost`, the last site has those lanes, and no point.
   * So many of each customer's lanes are `listed`.
   */
  constructor(
    capacity: Doubles,
    fixedCost: Doubles,
    demand: Doubles,
    private sitePoints: Doubles,
    private customerPoints: Doubles,
    private order: Ints,
    private radius: f64,
    private isRounded: bool,
    private rate: f64,
    private handling: Doubles,
    private unmetCost: Doubles,
    longest: f64,
    private listed: i32,
  ) {
    super(capacity, fixedCost, demand, listed * demand.length);
    this.strip = doubles(sitePoints.length);
    let mostHandling = -Infinity;
    for (let k = 0; k < order.length; k++) {
      for (let axis = 0; axis < 3; axis++) this.strip[3 * k + axis] = sitePoints[3 * order[k] + axis];
      this.leastHandling = smaller(this.leastHandling, handling[order[k]]);
      mostHandling = larger(mostHandling, handling[order[k]]);
    }
    this.span = rate * longest + mostHandling - this.leastHandling;
    for (let j = 0; j < this.customers; j++) {
      const count = demand[j] > 0 ? this.findCheapest(j, listed + 1) : 0;
      this.listFound(j, min(count, listed));
      if (count > listed) this.unlisted[j] = this.foundCost[listed];
    }
  }

  findCustomers(site: i32): i32 {
    for (let j = 0; j < this.customers; j++) {
      this.found[j] = j;
      this.foundCost[j] = this.lookUp(site, j);
    }
    return this.customers;
  }

  findSites(j: i32, below: f64): i32 {
    return below <= this.unlisted[j] ? super.findSites(j, below) : this.findInStrip(j, below);
  }

  dearestCost(j: i32): f64 {
    const unmet = this.unmetCost.length > 0 && this.unmetCost[j] < Infinity ? this.unmetCost[j] : -Infinity;
    return larger(this.leastHandling + this.span, unmet);
  }

  protected lookUp(site: i32, j: i32): f64 {
    if (this.demand[j] === 0 || this.capacity[site] === 0) return Infinity;
    if (site === this.order.length) return this.unmetCost[j];
    return this.costAt(site, this.squaredChord(this.sitePoints, site, j));
  }

  protected costAtRank(j: i32, rank: i32): f64 {
    return rank < this.listed
      ? super.costAtRank(j, rank)
      : this.foundCost[min(rank, this.findCheapest(j, rank + 1) - 1)];
  }

  @inline private squaredChord(points: Doubles, k: i32, j: i32): f64 {
    const x = points[3 * k] - this.customerPoints[3 * j];
    const y = points[3 * k + 1] - this.customerPoints[3 * j + 1];
    const z = points[3 * k + 2] - this.customerPoints[3 * j + 2];
    return x * x + y * y + z * z;
  }

  @inline private costAt(site: i32, squaredChord: f64): f64 {
    const chord = sqrt(squaredChord);
    const distance = this.radius > 0 ? 2 * this.radius * Math.asin(smaller(1, chord / 2)) : chord;
    return this.rate * (this.isRounded ? floor(distance) : distance) + this.handling[site];
  }

  /** Finds at least so many lanes, or all, in order. */
  private findCheapest(j: i32, wanted: i32): i32 {
    let count = 0;
    for (this.reach = larger(0.8 * this.reach, 1e-6 * this.span); this.reach < this.span; this.reach *= 1.25) {
      count = this.findInStrip(j, this.leastHandling + this.reach);
      if (count >= wanted) break;
    }
    if (count < wanted) count = this.findInStrip(j, Infinity);
    if (count > 4 * wanted) this.reach /= 2;
    this.sortFound(count);
    return count;
  }

  private findInStrip(j: i32, below: f64): i32 {
    const strip = this.strip;
    const size = this.order.length;
    // A chord is no longer than its arc.
    const distance = this.rate > 0 ? (below - this.leastHandling) / this.rate + f64(this.isRounded) : Infinity;
    const chord = (distance / (this.radius > 0 ? this.radius : 1)) * (1 + 1e-9);
    const centre = this.customerPoints[3 * j];
    let k = 0;
    for (let high = size; k < high; ) {
      const middle = (k + high) >> 1;
      if (strip[3 * middle] < centre - chord) k = middle + 1;
      else high = middle;
    }
    let count = 0;
    for (; k < size && strip[3 * k] <= centre + chord; k++) {
      const squared = this.squaredChord(strip, k, j);
      if (squared > chord * chord) continue;
      this.found[count] = this.order[k];
      this.foundCost[count] = this.costAt(this.order[k], squared);
      count += i32(this.foundCost[count] < below && this.capacity[this.order[k]] > 0);
    }
    if (this.unmetCost.length > 0 && this.unmetCost[j] < below) {
      this.found[count] = size;
      this.foundCost[count++] = this.unmetCost[j];
    }
    return count;
  }
}
