import type { TransportStructure } from "../model/formulation.js";
import { sum } from "../model/vectors.js";
import { type Lanes, lanesOf } from "./lanes.js";

/** An overload that cannot be moved is rounding if it is below this share of the total demand. */
const DUST = 1e-14;

/**
 * The transportation problem of a set of open sites, by successive shortest paths. Every customer starts at its
 * cheapest open site; each overload is then pushed along the cheapest chain of reassignments to spare capacity.
 * Invariant: a customer is served only from sites where cost + toll is least, and only full sites have a toll.
 */
export class Transport {
  /** The dual price of each site's capacity. */
  readonly toll: Float64Array;
  work = 0;
  private readonly lanes: Lanes;
  private readonly customerOf: Int32Array;
  private readonly flow: Float64Array;
  /** The lanes with flow, by site. */
  private readonly used: number[][];
  private readonly spare: Float64Array;
  private open: ArrayLike<number> = [];
  /** Dijkstra's labels: a site is reached by moving flow from lane `leaves` to its lane `enters`. */
  private readonly distance: Float64Array;
  private readonly leaves: Int32Array;
  private readonly enters: Int32Array;
  /** The labelled sites; the first `settled` of them are final. */
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private settled = 0;
  private nearestSpare = Infinity;

  constructor(private readonly structure: TransportStructure) {
    const sites = structure.capacity.length;
    this.lanes = lanesOf(structure);
    const { start } = this.lanes;
    this.customerOf = new Int32Array(start[start.length - 1]);
    for (let j = 0; j + 1 < start.length; j++) this.customerOf.fill(j, start[j], start[j + 1]);
    this.flow = new Float64Array(this.customerOf.length);
    this.used = Array.from({ length: sites }, () => []);
    this.toll = new Float64Array(sites);
    this.spare = new Float64Array(sites);
    this.distance = new Float64Array(sites).fill(Infinity);
    this.leaves = new Int32Array(sites);
    this.enters = new Int32Array(sites);
    this.reached = new Int32Array(sites);
  }

  /**
   * The least transport cost from the sites with open[i] > 0, or ∞ if they cannot serve everyone.
   * The cost only rises on the way, so at `limit` it stops and returns what it has reached.
   */
  solve(open: ArrayLike<number>, limit = Infinity): number {
    const { capacity, demand } = this.structure;
    this.open = open;
    let cost = this.assignToCheapest();
    for (let site = 0; site < capacity.length; site++) {
      while (this.spare[site] < 0 && cost < limit) {
        const target = this.findPath(site);
        if (target < 0 && this.spare[site] < -DUST * sum(demand)) return Infinity;
        if (target < 0) break;
        cost += this.push(site, target);
      }
    }
    return cost;
  }

  /** (site, customer, amount) for each flow of the last solve. */
  flows(): number[] {
    const ofSite = (lanes: number[], site: number) =>
      lanes.toSorted((left, right) => left - right).flatMap((lane) => [site, this.customerOf[lane], this.flow[lane]]);
    return this.used.flatMap(ofSite);
  }

  /** After an infeasible solve: customers who together need more than their open sites have. */
  stranded(): number[] {
    const { start, site } = this.lanes;
    const hasNoSite = (j: number) => site.subarray(start[j], start[j + 1]).every((i) => !(this.open[i] > 0));
    const cutOff = [...this.structure.demand.keys()].filter((j) => this.structure.demand[j] > 0 && hasNoSite(j));
    if (cutOff.length > 0) return cutOff;
    const lanes = Array.from(this.reached.subarray(0, this.reachedCount)).flatMap((i) => this.used[i]);
    return [...new Set(lanes.map((lane) => this.customerOf[lane]))].sort((left, right) => left - right);
  }

  private assignToCheapest(): number {
    const { demand, capacity } = this.structure;
    const { start, site, cost } = this.lanes;
    for (const lanes of this.used) while (lanes.length > 0) this.flow[lanes.pop() as number] = 0;
    this.toll.fill(0);
    this.spare.set(capacity);
    let total = 0;
    for (let j = 0; j < demand.length; j++) {
      if (demand[j] === 0) continue;
      let lane = start[j];
      while (lane < start[j + 1] && !(this.open[site[lane]] > 0)) lane++;
      if (lane === start[j + 1]) return Infinity;
      this.flow[lane] = demand[j];
      this.used[site[lane]].push(lane);
      this.spare[site[lane]] -= demand[j];
      total += demand[j] * cost[lane];
      this.work += 4 + lane - start[j];
    }
    return total;
  }

  /** The nearest site with spare capacity, or −1. Raises the tolls so that the path to it costs nothing. */
  private findPath(source: number): number {
    const { distance, reached, toll } = this;
    for (let k = 0; k < this.reachedCount; k++) distance[reached[k]] = Infinity;
    distance[source] = 0;
    reached[0] = source;
    this.reachedCount = 1;
    this.nearestSpare = Infinity;
    for (this.settled = 0; this.settled < this.reachedCount; ) {
      const site = this.settleNearest();
      if (this.spare[site] > 0) {
        for (let k = 0; k < this.settled; k++) toll[reached[k]] += distance[site] - distance[reached[k]];
        return site;
      }
      const lanes = this.used[site];
      for (let k = 0; k < lanes.length; k++) this.labelAlternatives(lanes[k], distance[site]);
    }
    return -1;
  }

  private settleNearest(): number {
    const { distance, reached } = this;
    let nearest = this.settled;
    for (let k = nearest + 1; k < this.reachedCount; k++)
      if (distance[reached[k]] < distance[reached[nearest]]) nearest = k;
    const site = reached[nearest];
    reached[nearest] = reached[this.settled];
    reached[this.settled++] = site;
    return site;
  }

  /** Labels the other sites of this lane's customer, until they cost more than the nearest spare capacity. */
  private labelAlternatives(from: number, soFar: number): void {
    const { start, site, cost } = this.lanes;
    const { distance, toll, open } = this;
    const customer = this.customerOf[from];
    const base = soFar - cost[from] - toll[site[from]];
    let lane = start[customer];
    for (; lane < start[customer + 1] && base + cost[lane] < this.nearestSpare; lane++) {
      const other = site[lane];
      if (!(open[other] > 0)) continue;
      const length = Math.max(soFar, base + cost[lane] + toll[other]);
      if (length >= distance[other]) continue;
      if (distance[other] === Infinity) this.reached[this.reachedCount++] = other;
      distance[other] = length;
      this.leaves[other] = from;
      this.enters[other] = lane;
      if (this.spare[other] > 0) this.nearestSpare = length;
    }
    this.work += 4 + lane - start[customer];
  }

  /** Moves as much as the path carries, and returns what that costs. */
  private push(source: number, target: number): number {
    const { site, cost } = this.lanes;
    const { flow, leaves, enters } = this;
    let amount = Math.min(-this.spare[source], this.spare[target]);
    for (let at = target; at !== source; at = site[leaves[at]]) amount = Math.min(amount, flow[leaves[at]]);
    let unitCost = 0;
    for (let at = target; at !== source; at = site[leaves[at]]) {
      const [from, to] = [leaves[at], enters[at]];
      if (flow[to] === 0) this.used[at].push(to);
      flow[to] += amount;
      flow[from] -= amount;
      if (flow[from] === 0) remove(this.used[site[from]], from);
      unitCost += cost[to] - cost[from];
    }
    this.spare[source] += amount;
    this.spare[target] -= amount;
    return amount * unitCost;
  }
}

function remove(lanes: number[], lane: number): void {
  lanes[lanes.indexOf(lane)] = lanes[lanes.length - 1];
  lanes.pop();
}
