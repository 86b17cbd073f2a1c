// The transportation problem of a set of open sites, by successive shortest paths over the sites alone. Every
// customer starts at its cheapest site, which may overload it. A handover moves a customer from one site to another,
// and for each pair of sites only the cheapest one matters. Each overload is pushed along the cheapest chain of
// handovers to a site with spare capacity, found by Dijkstra's method. Its potentials are the capacities' multipliers.
// Invariant: a customer is served only from sites where cost + potential is least, and only full sites have a potential.

import { Bytes, bytes, Doubles, doubles, Ints, ints, SAFETY, smaller, withRoom } from "../arrays";
import { Heap } from "../heap";
import { Facilities } from "../lanes/facilities";
import { OpenSites } from "../lanes/open-sites";
import { FEW_CUSTOMERS, SiteFlows } from "./site-flows";

/** An overload that cannot be moved is rounding if it is below this share of the total demand. */
const DUST: f64 = 1e-14;

@exposed
export class Transport {
  @exposed work: f64 = 0;
  /** The cost that has been reached, which only rises on the way. Rounding errs downwards. ∞ if some cannot be served. */
  @exposed cost: f64 = 0;
  @exposed capacityMultiplier: Doubles;
  /** After `listFlows`: site, customer and amount for each flow. */
  @exposed flows: Doubles = doubles(0);
  /** After an infeasible solve: 1 for customers who together need more than their open sites have. */
  @exposed isStranded: Bytes;
  /** From here on a site is known by its place in this list. */
  private open: OpenSites;
  private potential: Doubles;
  private openCount: i32 = 0;
  /** The open sites before this one have no overload left. */
  private relieved: i32 = 0;
  private flowsOf: StaticArray<SiteFlows>;
  private spare: Doubles;
  /** Dijkstra's labels. The first `settled` sites of `order` are final. */
  private distance: Doubles;
  private previous: Ints;
  private order: Ints;
  private settled: i32 = 0;

  constructor(private facilities: Facilities) {
    const sites = facilities.sites;
    this.capacityMultiplier = doubles(sites);
    this.isStranded = bytes(facilities.customers);
    this.flowsOf = new StaticArray<SiteFlows>(sites);
    this.open = new OpenSites(facilities);
    this.potential = doubles(sites);
    this.spare = doubles(sites);
    this.distance = doubles(sites);
    this.previous = ints(sites);
    this.order = ints(sites);
    for (let site = 0; site < sites; site++) this.flowsOf[site] = new SiteFlows(facilities.customers);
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
    for (let site = 0; site < this.openCount; site++)
      this.capacityMultiplier[this.open.list[site]] = this.potential[site];
    return true;
  }

  /** Returns the length of `flows`. */
  @exposed listFlows(): i32 {
    let size = 0;
    for (let k = 0; k < this.openCount; k++) {
      const siteFlows = this.flowsOf[k];
      this.flows = withRoom(this.flows, size + 3 * siteFlows.count);
      for (let place = 0; place < siteFlows.count; place++) {
        this.flows[size++] = this.open.list[k];
        this.flows[size++] = siteFlows.served[place];
        this.flows[size++] = siteFlows.flow[place];
      }
    }
    return size;
  }

  private strand(): f64 {
    for (let k = 0; k < this.settled; k++) {
      const siteFlows = this.flowsOf[this.order[k]];
      for (let place = 0; place < siteFlows.count; place++) this.isStranded[siteFlows.served[place]] = 1;
    }
    return Infinity;
  }

  private reset(isOpen: Doubles): void {
    this.open.reset(isOpen);
    this.openCount = this.open.count;
    for (let site = 0; site < this.openCount; site++) {
      this.flowsOf[site].count = 0;
      this.flowsOf[site].isCurrent = false;
      // A site that holds all the demand must not be overloaded by the order of a sum.
      const capacity = this.facilities.capacity[this.open.list[site]];
      this.spare[site] = capacity < this.facilities.totalDemand ? capacity : Infinity;
      this.potential[site] = 0;
    }
    this.isStranded.fill(0);
    this.capacityMultiplier.fill(0);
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

  /** The nearest site with spare capacity, or −1. Raises the potentials so that the path to it costs nothing. */
  private findPath(source: i32): i32 {
    const distance = this.distance;
    const order = this.order;
    const capacityMultiplier = this.potential;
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
        for (let k = 0; k < this.settled; k++) capacityMultiplier[order[k]] += distance[site] - distance[order[k]];
        return site;
      }
      nearest = this.relaxFrom(site, site === source ? -1 : this.flowsOf[this.previous[site]].handover[site]);
    }
    return -1;
  }

  /**
   * Returns the place of the nearest site that is not settled. Passing on the customer just `received` is no cheaper
   * than the direct handover, and would limit the amount.
   */
  private relaxFrom(site: i32, received: i32): i32 {
    const siteFlows = this.currentFlows(site);
    const distance = this.distance;
    const base = distance[site] - this.potential[site];
    let least = Infinity;
    let nearest = -1;
    for (let k = this.settled; k < this.openCount; k++) {
      const other = this.order[k];
      const through = base + siteFlows.handoverCost[other] + this.potential[other];
      if (through < distance[other] && siteFlows.handover[other] !== received) {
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
      const siteFlows = this.flowsOf[previous[to]];
      shed = siteFlows.handover[to];
      amount = smaller(amount, siteFlows.flow[siteFlows.placeOf(shed)]);
      unitCost += siteFlows.handoverCost[to] - SAFETY * abs(siteFlows.handoverCost[to]);
    }
    // From the far end, so that each site hands over before it receives.
    for (let to = target; to !== source; to = previous[to]) {
      const j = this.flowsOf[previous[to]].handover[to];
      this.release(previous[to], j, amount);
      const place = this.flowsOf[to].placeOf(j);
      if (place < 0) this.admit(to, j, amount);
      else this.flowsOf[to].flow[place] += amount;
    }
    this.spare[target] -= amount;
    if (FEW_CUSTOMERS * amount < -this.spare[source]) this.spare[source] += amount;
    else this.recount(source, shed, amount === -this.spare[source]);
    return amount * unitCost;
  }

  /** A small site may have started with a huge overload, whose rounding error must not stay in its flows. */
  private recount(site: i32, shed: i32, isFull: bool): void {
    const siteFlows = this.flowsOf[site];
    const at = siteFlows.placeOf(shed);
    let room = this.facilities.capacity[this.open.list[site]];
    for (let place = 0; place < siteFlows.count; place++) if (place !== at) room -= siteFlows.flow[place];
    if (at >= 0 && isFull && room <= 0) this.release(site, shed, siteFlows.flow[at]);
    else if (at >= 0) {
      if (isFull) siteFlows.flow[at] = room;
      room -= siteFlows.flow[at];
    }
    this.work += siteFlows.count;
    // A site with a potential must count as full.
    this.spare[site] = smaller(room, 0);
  }

  private admit(site: i32, j: i32, amount: f64): void {
    const siteFlows = this.flowsOf[site];
    siteFlows.add(j, amount);
    if (siteFlows.isCurrent) this.considerHandovers(site, j);
  }

  private release(site: i32, j: i32, amount: f64): void {
    const siteFlows = this.flowsOf[site];
    const place = siteFlows.placeOf(j);
    siteFlows.flow[place] -= amount;
    if (siteFlows.flow[place] > 0) return;
    siteFlows.remove(place);
    for (let other = 0; other < this.openCount && siteFlows.isCurrent; other++) {
      if (siteFlows.handover[other] !== j || other === site) continue;
      if (siteFlows.count > FEW_CUSTOMERS) this.renewFromQueue(site, other);
      else this.renewHandover(site, other);
    }
    this.work += 4 * this.openCount;
  }

  private currentFlows(site: i32): SiteFlows {
    const siteFlows = this.flowsOf[site];
    if (siteFlows.isCurrent) return siteFlows;
    siteFlows.handoverCost = withRoom(siteFlows.handoverCost, this.openCount);
    siteFlows.handover = withRoom(siteFlows.handover, this.openCount);
    siteFlows.handoverCost.fill(Infinity, 0, this.openCount);
    for (let other = 0; other < siteFlows.queues.length; other++) siteFlows.queues[other].size = 0;
    for (let place = 0; place < siteFlows.count; place++) this.considerHandovers(site, siteFlows.served[place]);
    siteFlows.isCurrent = true;
    return siteFlows;
  }

  @inline private costOf(site: i32, j: i32): f64 {
    return this.facilities.costOf(this.open.list[site], j);
  }

  private considerHandovers(site: i32, j: i32): void {
    const siteFlows = this.flowsOf[site];
    const own = this.costOf(site, j);
    for (let other = 0; other < this.openCount; other++) {
      const extra = this.costOf(other, j) - own;
      if (extra >= siteFlows.handoverCost[other]) continue;
      siteFlows.handoverCost[other] = extra;
      siteFlows.handover[other] = j;
    }
    for (let other = 0; other < siteFlows.queues.length; other++)
      if (siteFlows.queues[other].size > 0) siteFlows.queues[other].push(j, this.costOf(other, j) - own);
    this.work += 2 * this.openCount + siteFlows.queues.length;
  }

  private renewFromQueue(site: i32, other: i32): void {
    const siteFlows = this.flowsOf[site];
    const queues = siteFlows.queues.length;
    siteFlows.queues = withRoom(siteFlows.queues, this.openCount);
    for (let k = queues; k < siteFlows.queues.length; k++) siteFlows.queues[k] = new Heap();
    const queue = siteFlows.queues[other];
    for (let place = queue.size > 0 ? siteFlows.count : 0; place < siteFlows.count; place++, this.work += 10) {
      const j = siteFlows.served[place];
      queue.push(j, this.costOf(other, j) - this.costOf(site, j));
    }
    for (; siteFlows.placeOf(queue.item[0]) < 0; this.work += 40) queue.pop();
    siteFlows.handover[other] = queue.item[0];
    siteFlows.handoverCost[other] = queue.key[0];
  }

  private renewHandover(site: i32, other: i32): void {
    const siteFlows = this.flowsOf[site];
    let least = Infinity;
    for (let place = 0; place < siteFlows.count; place++) {
      const j = siteFlows.served[place];
      const extra = this.costOf(other, j) - this.costOf(site, j);
      if (extra >= least) continue;
      least = extra;
      siteFlows.handover[other] = j;
    }
    siteFlows.handoverCost[other] = least;
    this.work += 3 * siteFlows.count;
  }
}
