// Gives each customer one of the open sites. With tight capacities even a feasible assignment is hard to find, so
// the search lets sites overflow, at a penalty for each unit. It moves single customers and swaps pairs until nothing
// improves. Then it raises the penalties of the sites that overflow or, if none does, lowers them all, and goes on.
// So it swings to and fro across the edge of feasibility, where the good assignments lie.

import { Bytes, bytes, Doubles, doubles, Ints, ints, larger } from "../arrays";
import { Network } from "./network";

/** A customer is moved only to this many of its nearest open sites, unless its own site overflows. */
const NEAR_SITES = 8;
const RAISE: f64 = 1.2;
const LOWER: f64 = 0.7;

export class AssignmentSearch {
  /** By customer: the site to start from, or −1; and after a run the best assignment. */
  site: Ints;
  best: Ints;
  work: f64 = 0;
  private load: Doubles;
  private penalty: Doubles;
  /** Each site's customers, as a doubly linked list. */
  private head: Ints;
  private next: Ints;
  private previous: Ints;
  /** Customer j's open sites, cheapest first, are near[nearStart[j]] … near[nearStart[j + 1] − 1]. */
  private nearStart: Ints;
  private near: Ints;
  /** When each site last changed and each customer was last examined, so that nothing is examined twice in vain. */
  private changedAt: Ints;
  private examinedAt: Ints;
  private clock: i32 = 0;
  private isOpen: Bytes;
  private tolerance: f64 = 0;
  private seed: u32 = 1;

  constructor(private network: Network) {
    const customers = network.customers;
    this.site = ints(customers);
    this.best = ints(customers);
    this.load = doubles(network.sites);
    this.penalty = doubles(network.sites);
    this.head = ints(network.sites);
    this.next = ints(customers);
    this.previous = ints(customers);
    this.nearStart = ints(customers + 1);
    this.near = ints(network.laneStart[customers]);
    this.changedAt = ints(network.sites);
    this.examinedAt = ints(customers);
    this.isOpen = bytes(network.sites);
  }

  /** The cost of the best assignment found in about `work`, or ∞. `toll` is the LP's price of each site's capacity. */
  run(open: Doubles, toll: Doubles, work: f64): f64 {
    const network = this.network;
    const limit = this.work + work;
    if (!this.start(open, toll)) return Infinity;
    let bestCost = Infinity;
    for (let isFirst = true; isFirst || this.work < limit; isFirst = false) {
      const isFeasible = isFirst ? this.isFeasible() : this.descend();
      const cost = isFeasible ? this.cost() : Infinity;
      if (cost < bestCost)
        memory.copy(changetype<usize>(this.best), changetype<usize>(this.site), usize(network.customers) << 2);
      bestCost = min(bestCost, cost);
      if (!isFirst) this.adaptPenalties(isFeasible);
    }
    return bestCost;
  }

  private start(open: Doubles, toll: Doubles): bool {
    const network = this.network;
    let size = 0;
    let regret = 0.0;
    let magnitude = 0.0;
    for (let j = 0; j < network.customers; j++) {
      const first = size;
      for (let lane = network.laneStart[j]; lane < network.laneStart[j + 1]; lane++) {
        const site = network.laneSite[lane];
        if (open[site] > 0 && network.demand[j] <= network.capacity[site]) this.near[size++] = site;
      }
      this.nearStart[j + 1] = size;
      if (size === first && network.demand[j] > 0) return false;
      if (size > first) magnitude += abs(this.costAt(j, this.near[first]));
      if (size > first + 1) regret += this.costAt(j, this.near[first + 1]) - this.costAt(j, this.near[first]);
    }
    const usual = regret > 0 ? regret / network.totalDemand : 1;
    this.tolerance = 1e-9 * (magnitude / network.customers + usual);
    this.head.fill(-1);
    this.load.fill(0);
    this.examinedAt.fill(0);
    this.clock = 1;
    for (let i = 0; i < network.sites; i++) {
      this.isOpen[i] = u8(open[i] > 0);
      this.penalty[i] = toll[i] + 0.5 * usual;
      this.changedAt[i] = 1;
    }
    for (let j = 0; j < network.customers; j++) {
      if (this.site[j] >= 0 && this.isOpen[this.site[j]] && this.costAt(j, this.site[j]) < Infinity)
        this.attach(j, this.site[j]);
      else this.site[j] = -1;
    }
    for (let j = 0; j < network.customers; j++) if (this.site[j] < 0 && network.demand[j] > 0) this.place(j);
    this.work += 2 * network.laneStart[network.customers];
    return true;
  }

  private place(j: i32): void {
    let best = -1;
    let least = Infinity;
    for (let k = this.nearStart[j]; k < this.nearStart[j + 1]; k++) {
      const cost = this.costAt(j, this.near[k]) + this.penaltyOfChange(this.near[k], this.network.demand[j]);
      if (best >= 0 && cost >= least) continue;
      best = this.near[k];
      least = cost;
    }
    this.attach(j, best);
  }

  /** Returns whether the local optimum is feasible. */
  private descend(): bool {
    const customers = this.network.customers;
    for (let j = this.random(customers), unchanged = 0; unchanged < customers; j = j + 1 < customers ? j + 1 : 0)
      unchanged = this.site[j] >= 0 && this.improve(j) ? 0 : unchanged + 1;
    this.work += 4 * customers;
    return this.isFeasible();
  }

  /** Makes the customer's best move or swap, if that gains. */
  private improve(j: i32): bool {
    const demand = this.network.demand;
    const own = this.site[j];
    const since = this.examinedAt[j];
    const ownCost = this.costAt(j, own);
    const relief = this.penaltyOfChange(own, -demand[j]);
    const end = relief < 0 ? this.nearStart[j + 1] : min(this.nearStart[j + 1], this.nearStart[j] + NEAR_SITES);
    let best = -this.tolerance;
    let target = -1;
    let partner = -1;
    this.examinedAt[j] = this.clock;
    for (let k = this.nearStart[j]; k < end; k++) {
      const other = this.near[k];
      const extra = this.costAt(j, other) - ownCost;
      this.work += 4;
      // In a swap that gains, one of the two gains even before its arrival is charged. It is found from that side.
      if (extra + relief >= 0) break;
      if (other === own || (this.changedAt[own] <= since && this.changedAt[other] <= since)) continue;
      const moving = extra + relief + this.penaltyOfChange(other, demand[j]);
      if (moving < best) {
        best = moving;
        target = other;
        partner = -1;
      }
      for (let mate = this.head[other]; mate >= 0; mate = this.next[mate]) {
        const growth = demand[mate] - demand[j];
        const swapping =
          extra +
          this.costAt(mate, own) -
          this.costAt(mate, other) +
          this.penaltyOfChange(own, growth) +
          this.penaltyOfChange(other, -growth);
        this.work += 6;
        if (swapping >= best) continue;
        best = swapping;
        target = other;
        partner = mate;
      }
    }
    if (target < 0) return false;
    this.transfer(j, target);
    if (partner >= 0) this.transfer(partner, own);
    return true;
  }

  private adaptPenalties(isFeasible: bool): void {
    this.clock++;
    for (let i = 0; i < this.network.sites; i++) {
      if (!this.isOpen[i] || (!isFeasible && !this.overflows(i))) continue;
      const jitter = 0.9 + 0.002 * this.random(100);
      this.penalty[i] = larger(1e-30, min(this.penalty[i] * jitter * (isFeasible ? LOWER : RAISE), 1e30));
      // Rounding grows with the penalties, and must never pass for a gain.
      this.tolerance = larger(this.tolerance, 1e-12 * this.penalty[i] * this.load[i]);
      this.changedAt[i] = this.clock;
    }
    this.work += 4 * this.network.sites + 10;
  }

  @inline private costAt(j: i32, site: i32): f64 {
    return this.network.demand[j] * this.network.cost[j * this.network.sites + site];
  }

  /** |x| + x is 2·max(x, 0), without a branch. */
  @inline private penaltyOfChange(site: i32, growth: f64): f64 {
    const excess = this.load[site] - this.network.capacity[site];
    return 0.5 * this.penalty[site] * (abs(excess + growth) + (excess + growth) - (abs(excess) + excess));
  }

  @inline private overflows(site: i32): bool {
    return this.load[site] > this.network.capacity[site] * (1 + 1e-13);
  }

  private isFeasible(): bool {
    for (let i = 0; i < this.network.sites; i++) if (this.overflows(i)) return false;
    return true;
  }

  private cost(): f64 {
    let total = 0.0;
    for (let j = 0; j < this.network.customers; j++) if (this.site[j] >= 0) total += this.costAt(j, this.site[j]);
    return total;
  }

  private transfer(j: i32, target: i32): void {
    const own = this.site[j];
    if (this.previous[j] >= 0) this.next[this.previous[j]] = this.next[j];
    else this.head[own] = this.next[j];
    if (this.next[j] >= 0) this.previous[this.next[j]] = this.previous[j];
    // Summed afresh, so that a huge demand that has left leaves no rounding error behind.
    this.load[own] = 0;
    for (let mate = this.head[own]; mate >= 0; mate = this.next[mate]) this.load[own] += this.network.demand[mate];
    this.attach(j, target);
    this.changedAt[own] = this.changedAt[target] = ++this.clock;
  }

  private attach(j: i32, site: i32): void {
    this.site[j] = site;
    this.previous[j] = -1;
    this.next[j] = this.head[site];
    if (this.head[site] >= 0) this.previous[this.head[site]] = j;
    this.head[site] = j;
    this.load[site] += this.network.demand[j];
  }

  private random(below: i32): i32 {
    this.seed = this.seed * 1664525 + 1013904223;
    return i32((this.seed >> 8) % u32(max(below, 1)));
  }
}
