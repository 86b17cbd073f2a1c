// Looks for sites that reach the customers and cost less than a budget; the lanes cost nothing. Where all must be
// reached, each move reaches one who is not, and those who stay out gain weight, which drives the search out of any
// local optimum. Where some demand may stay out, it anneals.

import { Ints, ints } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { Rules } from "../sites/rules";
import { Interchange } from "./interchange";

/** So many of a customer's sites are weighed for one move, at most. */
const MOST_CHOICES = 50;
/** The annealing cools from this share of what closing a site costs to a tenth of it, again and again. */
const HEAT: f64 = 0.03;
const COOLING_MOVES_A_SITE = 100;

@exposed
export class CoverSearch extends Interchange {
  /** By site: the move before which it stays closed. */
  private frozenUntil: Ints;
  private moves: i32 = 0;
  private temperature: f64 = 0;

  /** With an `allowance` of demand that may stay out, the last site is that of unmet demand. */
  constructor(
    facilities: Facilities,
    rules: Rules,
    private allowance: f64,
  ) {
    super(facilities, rules);
    this.frozenUntil = ints(facilities.sites);
    this.fixedShare = 0;
    this.nearestSites.lastResort.fill(1);
  }

  /** Starts from `open`, which meets the rules. */
  @exposed begin(): void {
    const last = this.open.length - 1;
    if (this.allowance > 0) this.open[last] = this.lower[last] = this.upper[last] = 0;
    for (let j = 0; j < this.facilities.customers; j++)
      this.nearestSites.weight[j] = this.allowance > 0 ? this.facilities.demand[j] : 1;
    this.frozenUntil.fill(0);
    this.moves = 0;
    this.start();
  }

  /** Goes on for about `work`. True once `open` is a cover that costs less than the budget. */
  @exposed search(budget: f64, work: f64): bool {
    const nearestSites = this.nearestSites;
    this.budget = budget;
    for (const limit = this.work + work; this.work < limit; this.moves++) {
      const isCover = nearestSites.unservedCount === 0 || nearestSites.unservedDemand < this.allowance * (1 + 1e-12);
      if (this.closeOne(this.spent >= budget)) continue;
      if (this.spent >= budget || isCover) return this.spent < budget;
      if (this.allowance > 0) this.anneal();
      else this.reachOne(nearestSites.unserved[i32(this.random() * nearestSites.unservedCount)]);
    }
    return false;
  }

  /** Closes the site that loses least for its cost: if it `must`, or else if nothing is lost. */
  private closeOne(must: bool): bool {
    if (!must && this.nearestSites.unservedCount > 0) return false;
    const sites = this.nearestSites.sites;
    let best = -1;
    let least = must ? Infinity : 1e-9;
    for (let k = 0; k < sites.count; k++) {
      const site = sites.list[k];
      const cost = this.facilities.fixedCost[site];
      const rate = (this.nearestSites.loss[site] + 1e-12) / cost;
      if (cost <= 0 || rate >= least || !this.mayClose(site) || this.rules.violationOfShift(site, -1) > 1e-15) continue;
      least = rate;
      best = site;
    }
    this.work += 10 + 4 * sites.count;
    if (best >= 0) this.exchange(-1, best);
    return best >= 0;
  }

  private anneal(): void {
    const period = COOLING_MOVES_A_SITE * this.open.length;
    if (this.moves % 256 === 0 || this.temperature === 0)
      this.temperature = HEAT * this.usualLoss() * 0.1 ** (f64(this.moves % period) / period);
    this.wanderOnce(this.temperature);
  }

  private reachOne(j: i32): void {
    const facilities = this.facilities;
    const first = facilities.laneStart[j];
    const count = facilities.laneStart[j + 1] - first;
    const offset = i32(this.random() * count);
    let least = Infinity;
    let into = -1;
    let out = -1;
    for (let k = 0, weighed = 0; k < count && weighed < MOST_CHOICES; k++) {
      const site = facilities.laneSite[first + ((k + offset) % count)];
      if (!this.mayOpen(site) || this.frozenUntil[site] > this.moves) continue;
      weighed++;
      const change = this.weigh(site);
      if (change >= least) continue;
      least = change;
      into = site;
      out = this.out;
    }
    this.kept = into;
    this.exchange(into, out);
    if (out >= 0) this.frozenUntil[out] = this.moves + 2 + (this.moves & 1);
    for (let k = 0; k < this.nearestSites.unservedCount; k++)
      this.nearestSites.weight[this.nearestSites.unserved[k]] += 1;
    this.work += 10 + count + this.nearestSites.unservedCount;
  }
}
