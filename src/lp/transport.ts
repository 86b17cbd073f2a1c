import type { TransportStructure } from "../model/formulation.js";
import { sum } from "../model/vectors.js";
import { SAFETY } from "./dual-bound.js";
import { type Lanes, lanesOf } from "./lanes.js";

/** An overload that cannot be moved is rounding if it is below this share of the total demand. */
const DUST = 1e-14;

/** For one site and each open site: the least extra unit cost of handing a customer over, and that customer. */
interface Handovers {
  readonly cost: Float64Array;
  readonly customer: Int32Array;
}

/**
 * The transportation problem of a set of open sites, by successive shortest paths over the sites. Every customer
 * starts at its cheapest site; each overload is then pushed along the cheapest chain of handovers to spare capacity.
 * Invariant: a customer is served only from sites where cost + toll is least, and only full sites have a toll.
 */
export class Transport {
  work = 0;
  private readonly lanes: Lanes;
  private readonly sites: number;
  /** Both at customer·sites + site. A missing lane costs ∞. */
  private readonly cost: Float64Array;
  private readonly flow: Float64Array;
  /** The open sites, and whether the handovers of each site are up to date. */
  private open: number[] = [];
  private readonly isCurrent: Uint8Array;
  private readonly handovers: (Handovers | undefined)[];
  private readonly served: number[][];
  private readonly spare: Float64Array;
  private readonly toll: Float64Array;
  /** Dijkstra's labels. The first `settled` sites of `order` are final. */
  private readonly distance: Float64Array;
  private readonly previous: Int32Array;
  private readonly order: Int32Array;
  private settled = 0;
  private cutOff: number[] = [];

  constructor(private readonly structure: TransportStructure) {
    const sites = structure.capacity.length;
    this.sites = sites;
    this.lanes = lanesOf(structure);
    this.cost = new Float64Array(sites * structure.demand.length).fill(Infinity);
    const { start, site, cost } = this.lanes;
    for (let j = 0; j < structure.demand.length; j++) {
      for (let lane = start[j]; lane < start[j + 1]; lane++) this.cost[j * sites + site[lane]] = cost[lane];
    }
    this.flow = new Float64Array(this.cost.length);
    this.isCurrent = new Uint8Array(sites);
    this.handovers = Array.from({ length: sites }, () => undefined);
    this.served = Array.from({ length: sites }, () => []);
    this.spare = new Float64Array(sites);
    this.toll = new Float64Array(sites);
    this.distance = new Float64Array(sites);
    this.previous = new Int32Array(sites);
    this.order = new Int32Array(sites);
  }

  /**
   * The least transport cost from the sites with isOpen[i] > 0, or ∞ if they cannot serve everyone.
   * Rounding errs downwards. The cost only rises on the way, so at `limit` it stops and returns what it has reached.
   */
  solve(isOpen: ArrayLike<number>, limit = Infinity): number {
    this.reset(isOpen);
    let cost = this.assignToCheapest(isOpen);
    for (const site of this.open) {
      while (this.spare[site] < 0 && cost < limit) {
        const target = this.findPath(site);
        if (target < 0 && this.spare[site] < -DUST * sum(this.structure.demand)) return Infinity;
        if (target < 0) break;
        cost += this.push(site, target);
      }
    }
    return cost;
  }

  /** (site, customer, amount) for each flow of the last solve. */
  flows(): number[] {
    const ofSite = (site: number) =>
      this.served[site]
        .toSorted((left, right) => left - right)
        .flatMap((j) => [site, j, this.flow[j * this.sites + site]]);
    return this.open.flatMap(ofSite);
  }

  /** After an infeasible solve: customers who together need more than their open sites have. */
  stranded(): number[] {
    if (this.cutOff.length > 0) return this.cutOff;
    const customers = Array.from(this.order.subarray(0, this.settled)).flatMap((site) => this.served[site]);
    return [...new Set(customers)].sort((left, right) => left - right);
  }

  private reset(isOpen: ArrayLike<number>): void {
    for (const site of this.open) {
      for (const j of this.served[site]) this.flow[j * this.sites + site] = 0;
      this.served[site] = [];
    }
    this.open = [];
    for (let site = 0; site < this.sites; site++) if (isOpen[site] > 0) this.open.push(site);
    this.cutOff = [];
    this.toll.fill(0);
    this.isCurrent.fill(0);
    this.spare.set(this.structure.capacity);
  }

  private assignToCheapest(isOpen: ArrayLike<number>): number {
    const { demand } = this.structure;
    const { start, site, cost } = this.lanes;
    let total = 0;
    for (let j = 0; j < demand.length; j++) {
      let lane = start[j];
      while (lane < start[j + 1] && !(isOpen[site[lane]] > 0)) lane++;
      this.work += 8 + lane - start[j];
      if (lane < start[j + 1]) {
        this.receive(site[lane], j, demand[j]);
        this.spare[site[lane]] -= demand[j];
        total += demand[j] * (cost[lane] - SAFETY * Math.abs(cost[lane]));
      } else if (demand[j] > 0) this.cutOff.push(j);
    }
    return this.cutOff.length > 0 ? Infinity : total;
  }

  /** The nearest site with spare capacity, or −1. Raises the tolls so that the path to it costs nothing. */
  private findPath(source: number): number {
    const { distance, previous, order, toll, open } = this;
    let nearest = 0;
    for (let k = 0; k < open.length; k++) {
      order[k] = open[k];
      distance[open[k]] = open[k] === source ? 0 : Infinity;
      if (open[k] === source) nearest = k;
    }
    for (this.settled = 0; nearest >= 0; ) {
      const site = order[nearest];
      order[nearest] = order[this.settled];
      order[this.settled++] = site;
      if (this.spare[site] > 0) {
        for (let k = 0; k < this.settled; k++) toll[order[k]] += distance[site] - distance[order[k]];
        return site;
      }
      const { cost, customer } = this.handoversOf(site);
      // Passing on the customer just received is no cheaper than the direct handover, and would limit the amount.
      const received = site === source ? -1 : this.handoversOf(previous[site]).customer[site];
      const base = distance[site] - toll[site];
      let least = Infinity;
      nearest = -1;
      for (let k = this.settled; k < open.length; k++) {
        const other = order[k];
        if (base + cost[other] + toll[other] < distance[other] && customer[other] !== received) {
          distance[other] = base + cost[other] + toll[other];
          previous[other] = site;
        }
        if (distance[other] < least) {
          least = distance[other];
          nearest = k;
        }
      }
      this.work += 2 * (open.length - this.settled);
    }
    return -1;
  }

  /** Moves as much as the path carries, and returns what that costs. */
  private push(source: number, target: number): number {
    const { previous, flow, sites } = this;
    let amount = Math.min(-this.spare[source], this.spare[target]);
    let unitCost = 0;
    let first = target;
    for (let to = target; to !== source; to = previous[to]) {
      const { cost, customer } = this.handoversOf(previous[to]);
      amount = Math.min(amount, flow[customer[to] * sites + previous[to]]);
      unitCost += cost[to] - SAFETY * Math.abs(cost[to]);
      first = to;
    }
    const shed = this.handoversOf(source).customer[first];
    // From the far end, so that each site hands over before it receives.
    for (let to = target; to !== source; to = previous[to]) {
      const j = this.handoversOf(previous[to]).customer[to];
      this.release(previous[to], j, amount);
      this.receive(to, j, amount);
    }
    this.spare[target] -= amount;
    this.recount(source, shed, amount === -this.spare[source]);
    return amount * unitCost;
  }

  /** A small site may have started with a huge overload, whose rounding error must not stay in its flows. */
  private recount(site: number, shed: number, isFull: boolean): void {
    const { flow, sites } = this;
    let room = this.structure.capacity[site];
    for (const j of this.served[site]) if (j !== shed) room -= flow[j * sites + site];
    const at = shed * sites + site;
    if (isFull && flow[at] > 0 && room > 0) flow[at] = room;
    else if (isFull && flow[at] > 0) this.release(site, shed, flow[at]);
    this.spare[site] = room - flow[at];
    // A site with a toll must count as full.
    if (this.spare[site] > 0) this.spare[site] = 0;
  }

  private receive(site: number, j: number, amount: number): void {
    if (this.flow[j * this.sites + site] === 0) {
      this.served[site].push(j);
      if (this.isCurrent[site]) for (const other of this.open) this.considerHandover(site, j, other);
    }
    this.flow[j * this.sites + site] += amount;
  }

  private release(site: number, j: number, amount: number): void {
    this.flow[j * this.sites + site] -= amount;
    if (this.flow[j * this.sites + site] > 0) return;
    const served = this.served[site];
    served[served.indexOf(j)] = served[served.length - 1];
    served.pop();
    const { customer } = this.handoversOf(site);
    for (const other of this.open) if (customer[other] === j) this.renewHandover(site, other);
    this.work += 4 * this.open.length;
  }

  private handoversOf(site: number): Handovers {
    this.handovers[site] ??= { cost: new Float64Array(this.sites), customer: new Int32Array(this.sites) };
    if (!this.isCurrent[site]) for (const other of this.open) this.renewHandover(site, other);
    this.isCurrent[site] = 1;
    return this.handovers[site];
  }

  private renewHandover(site: number, other: number): void {
    const served = this.served[site];
    (this.handovers[site] as Handovers).cost[other] = Infinity;
    for (let k = 0; k < served.length; k++) this.considerHandover(site, served[k], other);
    this.work += 3 * served.length;
  }

  private considerHandover(site: number, j: number, other: number): void {
    const { cost, customer } = this.handovers[site] as Handovers;
    const extra = this.cost[j * this.sites + other] - this.cost[j * this.sites + site];
    if (extra >= cost[other]) return;
    cost[other] = extra;
    customer[other] = j;
  }
}
