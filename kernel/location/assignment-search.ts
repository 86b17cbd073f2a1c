// Gives each customer one of the open sites. With tight capacities even a feasible assignment is hard to find, so
// the search lets sites overflow, at a penalty for each unit. It moves single customers and swaps pairs until nothing
// improves. Then it raises the penalties of the sites that overflow or, if none does, lowers them all, and goes on.
// So it swings to and fro across the edge of feasibility, where the good assignments lie.

import { Bytes, bytes, Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Facilities } from "../lanes/facilities";

/** A customer is moved only to this many of its nearest open sites, unless its own site overflows. */
const NEAR_SITES = 8;
/** A swap is tried with this many of a site's customers, those that came last. */
const MOST_MATES = 128;
/** A gain counts only above this share of the terms that went into it, so rounding never passes for one. */
const ROUNDING: f64 = 1e-12;
/** A load may be off by this share where the uses were rounded to twelve digits. The audit has the last word. */
const LOAD_ROUNDING: f64 = 1e-11;
const RAISE: f64 = 1.2;
/** In place of RAISE, while any feasible assignment is wanted soon. */
const HASTY_RAISE: f64 = 3;
const LOWER: f64 = 0.7;

/** With a tilt of 1 it is 2·max(excess, 0), without a branch. */
function breach(excess: f64, tilt: f64): f64 {
  return abs(excess) + tilt * excess;
}

@exposed
export class AssignmentSearch {
  /** By customer: the site to start from, or −1; and after a run the best assignment. */
  @exposed site: Ints;
  @exposed best: Ints;
  @exposed bestCost: f64 = Infinity;
  @exposed work: f64 = 0;
  private isHasty: bool = false;
  /** Of the descent under way: the customer to examine next, and how many in a row have stayed. */
  private cursor: i32 = 0;
  private unchanged: i32 = 0;
  private load: Doubles;
  private penalty: Doubles;
  /** By site: 0 if falling short of its limit is penalised too, else 1. */
  private tilt: Doubles;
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

  constructor(private facilities: Facilities) {
    const customers = facilities.customers;
    this.site = ints(customers);
    this.best = ints(customers);
    this.load = doubles(facilities.sites);
    this.penalty = doubles(facilities.sites);
    this.tilt = doubles(facilities.sites);

    this.head = ints(facilities.sites);
    this.next = ints(customers);
    this.previous = ints(customers);
    this.nearStart = ints(customers + 1);
    this.near = ints(facilities.laneStart[customers]);
    this.changedAt = ints(facilities.sites);
    this.examinedAt = ints(customers);
    this.isOpen = bytes(facilities.sites);
  }

  /** `capacityMultiplier` is the LP's multiplier of each site's capacity. False if some customer fits no open site. */
  @exposed begin(open: Doubles, capacityMultiplier: Doubles, isHasty: bool): bool {
    this.bestCost = Infinity;
    this.isHasty = isHasty;
    if (!this.start(open, capacityMultiplier)) return false;
    this.keepIfBest();
    this.startDescent();
    return true;
  }

  /** Goes on with the descent for about `work`. True if that has ended in a local optimum; the next call starts another. */
  @exposed descend(work: f64): bool {
    const customers = this.facilities.customers;
    for (const limit = this.work + work; this.unchanged < customers; this.work += 4) {
      if (this.work > limit) return false;
      this.unchanged = this.site[this.cursor] >= 0 && this.improve(this.cursor) ? 0 : this.unchanged + 1;
      this.cursor = this.cursor + 1 < customers ? this.cursor + 1 : 0;
    }
    this.adaptPenalties(this.keepIfBest());
    this.startDescent();
    return true;
  }

  private startDescent(): void {
    this.cursor = this.random(this.facilities.customers);
    this.unchanged = 0;
  }

  /** Returns whether the assignment is feasible. */
  private keepIfBest(): bool {
    if (!this.isFeasible()) return false;
    for (let i = 0; i < this.facilities.sites; i++) this.sumLoad(i);
    const cost = this.isFeasible() ? this.cost() : Infinity;
    if (cost < this.bestCost)
      memory.copy(changetype<usize>(this.best), changetype<usize>(this.site), usize(this.facilities.customers) << 2);
    this.bestCost = min(this.bestCost, cost);
    return cost < Infinity;
  }

  private start(open: Doubles, capacityMultiplier: Doubles): bool {
    const facilities = this.facilities;
    let size = 0;
    let regret = 0.0;
    let magnitude = 0.0;
    let use = 0.0;
    for (let j = 0; j < facilities.customers; j++) {
      const first = size;
      for (let lane = facilities.laneStart[j]; lane < facilities.laneStart[j + 1]; lane++) {
        const site = facilities.laneSite[lane];
        if (open[site] > 0 && facilities.useOf(site, j) <= facilities.limit[site]) this.near[size++] = site;
      }
      this.nearStart[j + 1] = size;
      if (size === first && facilities.demand[j] > 0) return false;
      if (size === first) continue;
      magnitude += abs(this.costAt(j, this.near[first]));
      use += facilities.useOf(this.near[first], j);
      if (size > first + 1) regret += this.costAt(j, this.near[first + 1]) - this.costAt(j, this.near[first]);
    }
    const usual = regret > 0 ? regret / use : 1;
    this.tolerance = 1e-9 * (magnitude / facilities.customers + usual);
    this.head.fill(-1);
    this.load.fill(0);
    this.examinedAt.fill(0);
    this.clock = 1;
    for (let i = 0; i < facilities.sites; i++) {
      this.isOpen[i] = u8(open[i] > 0);
      this.tilt[i] = f64(facilities.lackPenaltyOf(i) === 0);
      this.penalty[i] = facilities.siteStride === 0 ? capacityMultiplier[i] + 0.5 * usual : usual;
      this.changedAt[i] = 1;
    }
    for (let j = 0; j < facilities.customers; j++) {
      const site = this.site[j];
      if (site >= 0 && this.isOpen[site] && this.costAt(j, site) < Infinity && !this.isBarred(j, site))
        this.attach(j, site);
      else this.site[j] = -1;
    }
    for (let j = 0; j < facilities.customers; j++) if (this.site[j] < 0 && facilities.demand[j] > 0) this.place(j);
    this.work += 2 * facilities.laneStart[facilities.customers];
    return true;
  }

  /** In haste the start is greedy: no site overflows while another has room. */
  @inline private isBarred(j: i32, site: i32): bool {
    return this.isHasty && this.load[site] + this.facilities.useOf(site, j) > this.facilities.limit[site];
  }

  private place(j: i32): void {
    let best = -1;
    let least = Infinity;
    for (let k = this.nearStart[j]; k < this.nearStart[j + 1]; k++) {
      const site = this.near[k];
      const cost =
        this.costAt(j, site) + this.penaltyOfChange(site, this.facilities.useOf(site, j)) * (this.isHasty ? 1e9 : 1);
      if (best >= 0 && cost >= least) continue;
      best = site;
      least = cost;
    }
    this.attach(j, best);
  }

  /** Makes the customer's best move or swap, if that gains. */
  private improve(j: i32): bool {
    const facilities = this.facilities;
    const own = this.site[j];
    const since = this.examinedAt[j];
    const ownCost = this.costAt(j, own);
    const ownUse = facilities.useOf(own, j);
    const relief = this.penaltyOfChange(own, -ownUse);
    const mayFill = facilities.lackPenalty.length > 0;
    const end =
      relief < 0 || mayFill ? this.nearStart[j + 1] : min(this.nearStart[j + 1], this.nearStart[j] + NEAR_SITES);
    let best = -this.tolerance;
    let target = -1;
    let partner = -1;
    this.examinedAt[j] = this.clock;
    for (let k = this.nearStart[j]; k < end; k++) {
      const other = this.near[k];
      const extra = this.costAt(j, other) - ownCost;
      this.work += 4;
      // In a swap that gains, one of the two gains even before its arrival is charged. It is found from that side.
      if (extra + relief >= 0 && !mayFill) break;
      if (other === own || (this.changedAt[own] <= since && this.changedAt[other] <= since)) continue;
      const use = facilities.useOf(other, j);
      const moving = extra + relief + this.penaltyOfChange(other, use);
      const magnitude = abs(ownCost) + abs(extra) + this.penaltyScale(own, j) + this.penaltyScale(other, j);
      if (moving < smaller(best, -ROUNDING * magnitude)) {
        best = moving;
        target = other;
        partner = -1;
      }
      // The hottest loop, so what does not depend on the mate is taken out of it.
      const ownExcess = this.load[own] - facilities.limit[own] - ownUse;
      const otherExcess = this.load[other] - facilities.limit[other] + use;
      const ownRate = 0.5 * this.penalty[own];
      const otherRate = 0.5 * this.penalty[other];
      const ownTilt = this.tilt[own];
      const otherTilt = this.tilt[other];
      const base =
        extra - ownRate * breach(ownExcess + ownUse, ownTilt) - otherRate * breach(otherExcess - use, otherTilt);
      const cost = facilities.cost;
      const demand = facilities.demand;
      const sites = facilities.sites;
      const next = this.next;
      let left = MOST_MATES;
      for (let mate = this.head[other]; mate >= 0 && left > 0; mate = next[mate], left--) {
        const swapping =
          base +
          demand[mate] * (cost[mate * sites + own] - cost[mate * sites + other]) +
          ownRate * breach(ownExcess + facilities.useOf(own, mate), ownTilt) +
          otherRate * breach(otherExcess - facilities.useOf(other, mate), otherTilt);
        if (!(swapping < best && swapping < -ROUNDING * (magnitude + abs(this.costAt(mate, other))))) continue;
        best = swapping;
        target = other;
        partner = mate;
      }
      this.work += 6 * (MOST_MATES - left);
    }
    if (target < 0) return false;
    this.transfer(j, target);
    if (partner >= 0) this.transfer(partner, own);
    return true;
  }

  private adaptPenalties(isFeasible: bool): void {
    const factor = isFeasible ? LOWER : this.isHasty && this.bestCost === Infinity ? HASTY_RAISE : RAISE;
    this.clock++;
    for (let i = 0; i < this.facilities.sites; i++) {
      if (!this.isOpen[i] || (!isFeasible && !this.isBroken(i))) continue;
      const jitter = 0.9 + 0.002 * this.random(100);
      this.penalty[i] = larger(1e-30, min(this.penalty[i] * jitter * factor, 1e30));
      this.changedAt[i] = this.clock;
    }
    this.work += 4 * this.facilities.sites + 10;
  }

  @inline private costAt(j: i32, site: i32): f64 {
    return this.facilities.demand[j] * this.facilities.cost[j * this.facilities.sites + site];
  }

  @inline private penaltyOfChange(site: i32, growth: f64): f64 {
    const excess = this.load[site] - this.facilities.limit[site];
    const tilt = this.tilt[site];
    return 0.5 * this.penalty[site] * (breach(excess + growth, tilt) - breach(excess, tilt));
  }

  @inline private penaltyScale(site: i32, j: i32): f64 {
    return (
      this.penalty[site] *
      (this.load[site] + this.facilities.useOf(site, j) + (1 - this.tilt[site]) * this.facilities.limit[site])
    );
  }

  @inline private isBroken(site: i32): bool {
    const limit = this.facilities.limit[site];
    const isShort = this.tilt[site] === 0 && this.isOpen[site] !== 0 && this.load[site] < limit * (1 - LOAD_ROUNDING);
    return isShort || this.load[site] > limit * (1 + LOAD_ROUNDING);
  }

  private isFeasible(): bool {
    for (let i = 0; i < this.facilities.sites; i++) if (this.isBroken(i)) return false;
    return true;
  }

  private cost(): f64 {
    let total = 0.0;
    for (let j = 0; j < this.facilities.customers; j++) if (this.site[j] >= 0) total += this.costAt(j, this.site[j]);
    return total;
  }

  private transfer(j: i32, target: i32): void {
    const own = this.site[j];
    if (this.previous[j] >= 0) this.next[this.previous[j]] = this.next[j];
    else this.head[own] = this.next[j];
    if (this.next[j] >= 0) this.previous[this.next[j]] = this.previous[j];
    this.load[own] -= this.facilities.useOf(own, j);
    // A large demand that has left must leave no rounding error behind.
    if (MOST_MATES * this.facilities.useOf(own, j) > this.load[own]) this.sumLoad(own);
    this.attach(j, target);
    this.changedAt[own] = this.changedAt[target] = ++this.clock;
  }

  private sumLoad(site: i32): void {
    this.load[site] = 0;
    for (let j = this.head[site]; j >= 0; j = this.next[j], this.work++)
      this.load[site] += this.facilities.useOf(site, j);
  }

  private attach(j: i32, site: i32): void {
    this.site[j] = site;
    this.previous[j] = -1;
    this.next[j] = this.head[site];
    if (this.head[site] >= 0) this.previous[this.head[site]] = j;
    this.head[site] = j;
    this.load[site] += this.facilities.useOf(site, j);
  }

  private random(below: i32): i32 {
    this.seed = this.seed * 1664525 + 1013904223;
    return i32((this.seed >> 8) % u32(max(below, 1)));
  }
}
