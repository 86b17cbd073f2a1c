// The transportation problem of a set of open sites, by successive shortest paths over the sites alone. Every
// customer starts at its cheapest site, which may overload it. A handover moves a customer from one site to another,
// and for each pair of sites only the cheapest one matters. Each overload is pushed along the cheapest chain of
// handovers to a site with spare capacity, found by Dijkstra's method. Tolls are its potentials.
// Invariant: a customer is served only from sites where cost + toll is least, and only full sites have a toll.

import { Bytes, bytes, copyDoubles, Doubles, doubles, Ints, ints, SAFETY, smaller, withRoom } from "../arrays";
import { Network } from "./network";

/** An overload that cannot be moved is rounding if it is below this share of the total demand. */
const DUST: f64 = 1e-14;

/** One site's customers and, for each open site, the least extra unit cost of handing one over, and that customer. */
class Depot {
  served: Ints = ints(16);
  flow: Doubles = doubles(16);
  count: i32 = 0;
  handoverCost: Doubles = doubles(0);
  handover: Ints = ints(0);
  isCurrent: bool = false;

  placeOf(j: i32): i32 {
    let place = this.count - 1;
    while (place >= 0 && this.served[place] !== j) place--;
    return place;
  }
}

export class Transport {
  work: f64 = 0;
  toll: Doubles;
  /** After `listFlows`: site, customer and amount for each flow. */
  flows: Doubles = doubles(0);
  /** After an infeasible solve: 1 for customers who together need more than their open sites have. */
  isStranded: Bytes;
  private depots: StaticArray<Depot>;
  private open: Ints;
  private openCount: i32 = 0;
  private spare: Doubles;
  /** Dijkstra's labels. The first `settled` sites of `order` are final. */
  private distance: Doubles;
  private previous: Ints;
  private order: Ints;
  private settled: i32 = 0;

  constructor(private network: Network) {
    const sites = network.sites;
    this.toll = doubles(sites);
    this.isStranded = bytes(network.customers);
    this.depots = new StaticArray<Depot>(sites);
    this.open = ints(sites);
    this.spare = doubles(sites);
    this.distance = doubles(sites);
    this.previous = ints(sites);
    this.order = ints(sites);
    for (let site = 0; site < sites; site++) this.depots[site] = new Depot();
  }

  /**
   * The least transport cost from the sites with isOpen[i] > 0, or ∞ if they cannot serve everyone.
   * Rounding errs downwards. The cost only rises on the way, so at `limit` it stops and returns what it has reached.
   */
  solve(isOpen: Doubles, limit: f64): f64 {
    this.reset(isOpen);
    let cost = this.assignToCheapest(isOpen);
    for (let k = 0; k < this.openCount; k++) {
      const site = this.open[k];
      while (this.spare[site] < 0 && cost < limit) {
        const target = this.findPath(site);
        if (target >= 0) cost += this.push(site, target);
        else if (this.spare[site] < -DUST * this.network.totalDemand) return this.strand();
        else break;
      }
    }
    return cost;
  }

  /** Returns the length of `flows`. */
  listFlows(): i32 {
    let size = 0;
    for (let k = 0; k < this.openCount; k++) {
      const depot = this.depots[this.open[k]];
      this.flows = withRoom(this.flows, size + 3 * depot.count);
      for (let place = 0; place < depot.count; place++) {
        this.flows[size++] = this.open[k];
        this.flows[size++] = depot.served[place];
        this.flows[size++] = depot.flow[place];
      }
    }
    return size;
  }

  private strand(): f64 {
    for (let k = 0; k < this.settled; k++) {
      const depot = this.depots[this.order[k]];
      for (let place = 0; place < depot.count; place++) this.isStranded[depot.served[place]] = 1;
    }
    return Infinity;
  }

  private reset(isOpen: Doubles): void {
    this.openCount = 0;
    for (let site = 0; site < this.network.sites; site++) {
      if (isOpen[site] === 0) continue;
      this.open[this.openCount++] = site;
      this.depots[site].count = 0;
      this.depots[site].isCurrent = false;
    }
    this.isStranded.fill(0);
    this.toll.fill(0);
    copyDoubles(this.spare, this.network.capacity, this.network.sites);
  }

  private assignToCheapest(isOpen: Doubles): f64 {
    const network = this.network;
    let total = 0.0;
    for (let j = 0; j < network.customers; j++) {
      const demand = network.demand[j];
      const end = network.laneStart[j + 1];
      let lane = network.laneStart[j];
      while (lane < end && isOpen[network.laneSite[lane]] === 0) lane++;
      this.work += 8 + lane - network.laneStart[j];
      if (lane < end) {
        const cost = network.laneCost[lane];
        this.admit(network.laneSite[lane], j, demand);
        this.spare[network.laneSite[lane]] -= demand;
        total += demand * (cost - SAFETY * abs(cost));
      } else if (demand > 0) {
        this.isStranded[j] = 1;
        total = Infinity;
      }
    }
    return total;
  }

  /** The nearest site with spare capacity, or −1. Raises the tolls so that the path to it costs nothing. */
  private findPath(source: i32): i32 {
    const distance = this.distance;
    const order = this.order;
    const toll = this.toll;
    let nearest = 0;
    for (let k = 0; k < this.openCount; k++) {
      order[k] = this.open[k];
      distance[order[k]] = Infinity;
      if (order[k] === source) nearest = k;
    }
    distance[source] = 0;
    for (this.settled = 0; nearest >= 0; ) {
      const site = order[nearest];
      order[nearest] = order[this.settled];
      order[this.settled++] = site;
      if (this.spare[site] > 0) {
        for (let k = 0; k < this.settled; k++) toll[order[k]] += distance[site] - distance[order[k]];
        return site;
      }
      nearest = this.relaxFrom(site, site === source ? -1 : this.depots[this.previous[site]].handover[site]);
    }
    return -1;
  }

  /**
   * Returns the place of the nearest site that is not settled. Passing on the customer just `received` is no cheaper
   * than the direct handover, and would limit the amount.
   */
  private relaxFrom(site: i32, received: i32): i32 {
    const depot = this.currentDepot(site);
    const distance = this.distance;
    const base = distance[site] - this.toll[site];
    let least = Infinity;
    let nearest = -1;
    for (let k = this.settled; k < this.openCount; k++) {
      const other = this.order[k];
      const through = base + depot.handoverCost[other] + this.toll[other];
      if (through < distance[other] && depot.handover[other] !== received) {
        distance[other] = through;
        this.previous[other] = site;
      }
      if (distance[other] < least) {
        least = distance[other];
        nearest = k;
      }
    }
    this.work += 2 * (this.openCount - this.settled);
    return nearest;
  }

  /** Moves as much as the path carries, and returns what that costs. */
  private push(source: i32, target: i32): f64 {
    const previous = this.previous;
    let amount = smaller(-this.spare[source], this.spare[target]);
    let unitCost = 0.0;
    let shed = -1;
    for (let to = target; to !== source; to = previous[to]) {
      const depot = this.depots[previous[to]];
      shed = depot.handover[to];
      amount = smaller(amount, depot.flow[depot.placeOf(shed)]);
      unitCost += depot.handoverCost[to] - SAFETY * abs(depot.handoverCost[to]);
    }
    // From the far end, so that each site hands over before it receives.
    for (let to = target; to !== source; to = previous[to]) {
      const j = this.depots[previous[to]].handover[to];
      this.release(previous[to], j, amount);
      const place = this.depots[to].placeOf(j);
      if (place < 0) this.admit(to, j, amount);
      else this.depots[to].flow[place] += amount;
    }
    this.spare[target] -= amount;
    this.recount(source, shed, amount === -this.spare[source]);
    return amount * unitCost;
  }

  /** A small site may have started with a huge overload, whose rounding error must not stay in its flows. */
  private recount(site: i32, shed: i32, isFull: bool): void {
    const depot = this.depots[site];
    const at = depot.placeOf(shed);
    let room = this.network.capacity[site];
    for (let place = 0; place < depot.count; place++) if (place !== at) room -= depot.flow[place];
    if (at >= 0 && isFull && room <= 0) this.release(site, shed, depot.flow[at]);
    else if (at >= 0) {
      if (isFull) depot.flow[at] = room;
      room -= depot.flow[at];
    }
    // A site with a toll must count as full.
    this.spare[site] = smaller(room, 0);
  }

  private admit(site: i32, j: i32, amount: f64): void {
    const depot = this.depots[site];
    if (depot.count === depot.served.length) {
      depot.served = withRoom(depot.served, depot.count + 1);
      depot.flow = withRoom(depot.flow, depot.count + 1);
    }
    depot.served[depot.count] = j;
    depot.flow[depot.count++] = amount;
    if (depot.isCurrent) this.considerHandovers(site, j);
  }

  private release(site: i32, j: i32, amount: f64): void {
    const depot = this.depots[site];
    const place = depot.placeOf(j);
    depot.flow[place] -= amount;
    if (depot.flow[place] > 0) return;
    depot.served[place] = depot.served[--depot.count];
    depot.flow[place] = depot.flow[depot.count];
    for (let k = 0; k < this.openCount; k++)
      if (depot.handover[this.open[k]] === j) this.renewHandover(site, this.open[k]);
    this.work += 4 * this.openCount;
  }

  private currentDepot(site: i32): Depot {
    const depot = this.depots[site];
    if (depot.isCurrent) return depot;
    if (depot.handover.length === 0) {
      depot.handoverCost = doubles(this.network.sites);
      depot.handover = ints(this.network.sites);
    }
    for (let k = 0; k < this.openCount; k++) depot.handoverCost[this.open[k]] = Infinity;
    for (let place = 0; place < depot.count; place++) this.considerHandovers(site, depot.served[place]);
    depot.isCurrent = true;
    return depot;
  }

  private considerHandovers(site: i32, j: i32): void {
    const depot = this.depots[site];
    const cost = this.network.cost;
    const first = j * this.network.sites;
    for (let k = 0; k < this.openCount; k++) {
      const other = this.open[k];
      const extra = cost[first + other] - cost[first + site];
      if (extra >= depot.handoverCost[other]) continue;
      depot.handoverCost[other] = extra;
      depot.handover[other] = j;
    }
    this.work += 2 * this.openCount;
  }

  private renewHandover(site: i32, other: i32): void {
    const depot = this.depots[site];
    const cost = this.network.costBySite;
    const customers = this.network.customers;
    let least = Infinity;
    for (let place = 0; place < depot.count; place++) {
      const j = depot.served[place];
      const extra = cost[other * customers + j] - cost[site * customers + j];
      if (extra >= least) continue;
      least = extra;
      depot.handover[other] = j;
    }
    depot.handoverCost[other] = least;
    this.work += 3 * depot.count;
  }
}
