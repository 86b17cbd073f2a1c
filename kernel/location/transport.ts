// The transportation problem of a set of open sites, by successive shortest paths over the sites alone. Every
// customer starts at its cheapest site, which may overload it. A handover moves a customer from one site to another,
// and for each pair of sites only the cheapest one matters. Each overload is pushed along the cheapest chain of
// handovers to a site with spare capacity, found by Dijkstra's method. Tolls are its potentials.
// Invariant: a customer is served only from sites where cost + toll is least, and only full sites have a toll.

import { Bytes, bytes, Doubles, doubles, Ints, ints, SAFETY, smaller, withRoom } from "../arrays";
import { Heap } from "../heap";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { Depot, FEW_CUSTOMERS } from "./depot";

/** An overload that cannot be moved is rounding if it is below this share of the total demand. */
const DUST: f64 = 1e-14;

@exposed
export class Transport {
  @exposed work: f64 = 0;
  /** The cost that has been reached, which only rises on the way. Rounding errs downwards. ∞ if some cannot be served. */
  @exposed cost: f64 = 0;
  @exposed toll: Doubles;
  /** After `listFlows`: site, customer and amount for each flow. */
  @exposed flows: Doubles = doubles(0);
  /** After an infeasible solve: 1 for customers who together need more than their open sites have. */
  @exposed isStranded: Bytes;
  /** From here on a site is known by its place in this list. */
  private open: OpenSites;
  private ownToll: Doubles;
  private openCount: i32 = 0;
  /** The open sites before this one have no overload left. */
  private relieved: i32 = 0;
  private depots: StaticArray<Depot>;
  private spare: Doubles;
  /** Dijkstra's labels. The first `settled` sites of `order` are final. */
  private distance: Doubles;
  private previous: Ints;
  private order: Ints;
  private settled: i32 = 0;

  constructor(private facilities: Facilities) {
    const sites = facilities.sites;
    this.toll = doubles(sites);
    this.isStranded = bytes(facilities.customers);
    this.depots = new StaticArray<Depot>(sites);
    this.open = new OpenSites(facilities);
    this.ownToll = doubles(sites);
    this.spare = doubles(sites);
    this.distance = doubles(sites);
    this.previous = ints(sites);
    this.order = ints(sites);
    for (let site = 0; site < sites; site++) this.depots[site] = new Depot(facilities.customers);
  }

  /** Starts on the sites with isOpen[i] > 0. */
  @exposed begin(isOpen: Doubles): void {
    this.reset(isOpen);
    this.cost = this.assignToCheapest();
    this.relieved = 0;
  }

  /** Goes on for about `work`. True once the cost is the least, or has reached `limit`. */
  @exposed advance(limit: f64, work: f64): bool {
    const workLimit = this.work + work;
    for (; this.relieved < this.openCount; this.relieved++) {
      const site = this.relieved;
      while (this.spare[site] < 0 && this.cost < limit) {
        if (this.work > workLimit) return false;
        const target = this.findPath(site);
        if (target >= 0) this.cost += this.push(site, target);
        else if (this.spare[site] < -DUST * this.facilities.totalDemand) this.cost = this.strand();
        else break;
      }
    }
    for (let site = 0; site < this.openCount; site++) this.toll[this.open.list[site]] = this.ownToll[site];
    return true;
  }

  /** Returns the length of `flows`. */
  @exposed listFlows(): i32 {
    let size = 0;
    for (let k = 0; k < this.openCount; k++) {
      const depot = this.depots[k];
      this.flows = withRoom(this.flows, size + 3 * depot.count);
      for (let place = 0; place < depot.count; place++) {
        this.flows[size++] = this.open.list[k];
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
    this.open.reset(isOpen);
    this.openCount = this.open.count;
    for (let site = 0; site < this.openCount; site++) {
      this.depots[site].count = 0;
      this.depots[site].isCurrent = false;
      // A site that holds all the demand must not be overloaded by the order of a sum.
      const capacity = this.facilities.capacity[this.open.list[site]];
      this.spare[site] = capacity < this.facilities.totalDemand ? capacity : Infinity;
      this.ownToll[site] = 0;
    }
    this.isStranded.fill(0);
    this.toll.fill(0);
  }

  private assignToCheapest(): f64 {
    const open = this.open;
    let total = 0.0;
    open.work = 0;
    for (let j = 0; j < this.facilities.customers; j++) {
      const demand = this.facilities.demand[j];
      open.find(j, false);
      if (open.first >= 0) {
        this.admit(open.place[open.first], j, demand);
        this.spare[open.place[open.first]] -= demand;
        total += demand * (open.firstCost - SAFETY * abs(open.firstCost));
      } else if (demand > 0) {
        this.isStranded[j] = 1;
        total = Infinity;
      }
    }
    this.work += open.work;
    return total;
  }

  /** The nearest site with spare capacity, or −1. Raises the tolls so that the path to it costs nothing. */
  private findPath(source: i32): i32 {
    const distance = this.distance;
    const order = this.order;
    const toll = this.ownToll;
    let nearest = source;
    for (let k = 0; k < this.openCount; k++) {
      order[k] = k;
      distance[k] = Infinity;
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
    const base = distance[site] - this.ownToll[site];
    let least = Infinity;
    let nearest = -1;
    for (let k = this.settled; k < this.openCount; k++) {
      const other = this.order[k];
      const through = base + depot.handoverCost[other] + this.ownToll[other];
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
    if (FEW_CUSTOMERS * amount < -this.spare[source]) this.spare[source] += amount;
    else this.recount(source, shed, amount === -this.spare[source]);
    return amount * unitCost;
  }

  /** A small site may have started with a huge overload, whose rounding error must not stay in its flows. */
  private recount(site: i32, shed: i32, isFull: bool): void {
    const depot = this.depots[site];
    const at = depot.placeOf(shed);
    let room = this.facilities.capacity[this.open.list[site]];
    for (let place = 0; place < depot.count; place++) if (place !== at) room -= depot.flow[place];
    if (at >= 0 && isFull && room <= 0) this.release(site, shed, depot.flow[at]);
    else if (at >= 0) {
      if (isFull) depot.flow[at] = room;
      room -= depot.flow[at];
    }
    this.work += depot.count;
    // A site with a toll must count as full.
    this.spare[site] = smaller(room, 0);
  }

  private admit(site: i32, j: i32, amount: f64): void {
    const depot = this.depots[site];
    depot.add(j, amount);
    if (depot.isCurrent) this.considerHandovers(site, j);
  }

  private release(site: i32, j: i32, amount: f64): void {
    const depot = this.depots[site];
    const place = depot.placeOf(j);
    depot.flow[place] -= amount;
    if (depot.flow[place] > 0) return;
    depot.remove(place);
    for (let other = 0; other < this.openCount && depot.isCurrent; other++) {
      if (depot.handover[other] !== j || other === site) continue;
      if (depot.count > FEW_CUSTOMERS) this.renewFromQueue(site, other);
      else this.renewHandover(site, other);
    }
    this.work += 4 * this.openCount;
  }

  private currentDepot(site: i32): Depot {
    const depot = this.depots[site];
    if (depot.isCurrent) return depot;
    depot.handoverCost = withRoom(depot.handoverCost, this.openCount);
    depot.handover = withRoom(depot.handover, this.openCount);
    depot.handoverCost.fill(Infinity, 0, this.openCount);
    for (let other = 0; other < depot.queues.length; other++) depot.queues[other].size = 0;
    for (let place = 0; place < depot.count; place++) this.considerHandovers(site, depot.served[place]);
    depot.isCurrent = true;
    return depot;
  }

  @inline private costOf(site: i32, j: i32): f64 {
    return this.facilities.costOf(this.open.list[site], j);
  }

  private considerHandovers(site: i32, j: i32): void {
    const depot = this.depots[site];
    const own = this.costOf(site, j);
    for (let other = 0; other < this.openCount; other++) {
      const extra = this.costOf(other, j) - own;
      if (extra >= depot.handoverCost[other]) continue;
      depot.handoverCost[other] = extra;
      depot.handover[other] = j;
    }
    for (let other = 0; other < depot.queues.length; other++)
      if (depot.queues[other].size > 0) depot.queues[other].push(j, this.costOf(other, j) - own);
    this.work += 2 * this.openCount + depot.queues.length;
  }

  private renewFromQueue(site: i32, other: i32): void {
    const depot = this.depots[site];
    const queues = depot.queues.length;
    depot.queues = withRoom(depot.queues, this.openCount);
    for (let k = queues; k < depot.queues.length; k++) depot.queues[k] = new Heap();
    const queue = depot.queues[other];
    for (let place = queue.size > 0 ? depot.count : 0; place < depot.count; place++, this.work += 10) {
      const j = depot.served[place];
      queue.push(j, this.costOf(other, j) - this.costOf(site, j));
    }
    for (; depot.placeOf(queue.item[0]) < 0; this.work += 40) queue.pop();
    depot.handover[other] = queue.item[0];
    depot.handoverCost[other] = queue.key[0];
  }

  private renewHandover(site: i32, other: i32): void {
    const depot = this.depots[site];
    let least = Infinity;
    for (let place = 0; place < depot.count; place++) {
      const j = depot.served[place];
      const extra = this.costOf(other, j) - this.costOf(site, j);
      if (extra >= least) continue;
      least = extra;
      depot.handover[other] = j;
    }
    depot.handoverCost[other] = least;
    this.work += 3 * depot.count;
  }
}
