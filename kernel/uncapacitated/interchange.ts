import { Doubles } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { RuleRepair } from "../sites/rule-repair";
import { Rules } from "../sites/rules";
import { NearestSites } from "./nearest-sites";

/** The moves of a local search among sites without capacities: one opens, one closes, or both. −1 stands for no site. */
export abstract class Interchange extends RuleRepair {
  protected nearestSites: NearestSites;
  /** The fixed costs of the open sites stay below `budget`, and count in a move's cost by `fixedShare`. */
  @exposed spent: f64 = 0;
  protected budget: f64 = Infinity;
  protected fixedShare: f64 = 1;
  /** After `weigh`: the site to close. */
  protected out: i32 = -1;
  /** This site is not to close. */
  protected kept: i32 = -1;
  private closingCost: f64 = 0;
  /** The open site that is cheapest to close, or −2 if that is to be found anew. */
  private weakest: i32 = -2;
  private seed: u32 = 0x9e3779b9;
  private countedWork: f64 = 0;

  constructor(
    protected facilities: Facilities,
    rules: Rules,
  ) {
    super(rules);
    this.nearestSites = new NearestSites(facilities);
  }

  protected start(): void {
    this.rules.measure(this.open);
    this.nearestSites.reset(this.open);
    this.spent = 0;
    for (let site = 0; site < this.open.length; site++) this.spent += this.open[site] * this.facilities.fixedCost[site];
    this.weakest = -2;
    this.work += 4 * this.open.length;
  }

  /** The least change of cost by opening this site, alone or in place of another; ∞ if the rules allow neither. */
  protected weigh(into: i32): f64 {
    const rules = this.rules;
    const nearestSites = this.nearestSites;
    const fixedCost = into < 0 ? 0 : this.facilities.fixedCost[into];
    const opening = this.fixedShare * fixedCost - nearestSites.savingOf(into);
    if (into >= 0) rules.shift(into, 1);
    const violation = rules.violation();
    const excess = this.spent + fixedCost - this.budget;
    this.out = -1;
    this.closingCost = into >= 0 && violation === 0 && excess < 0 ? 0 : Infinity;
    for (let k = 0; k < nearestSites.touchedCount; k++) this.weighClosing(nearestSites.touched[k], violation, excess);
    // No other site is cheaper to close than the weakest, so they matter only if that one may not.
    if (!this.weighClosing(this.weakestSite(), violation, excess)) {
      for (let k = 0; k < nearestSites.sites.count; k++)
        this.weighClosing(nearestSites.sites.list[k], violation, excess);
      this.work += 3 * nearestSites.sites.count;
    }
    if (into >= 0) rules.shift(into, -1);
    this.work += 20 + 4 * rules.count + nearestSites.work - this.countedWork;
    this.countedWork = nearestSites.work;
    return opening + this.closingCost;
  }

  /** Whether closing a site alone saves more than this. That site is then `out`. */
  protected gainsByClosing(least: f64): bool {
    const weakest = this.weakestSite();
    return weakest >= 0 && this.costOfClosing(weakest, this.nearestSites.loss) < -least && this.weigh(-1) < -least;
  }

  protected exchange(into: i32, out: i32): void {
    for (let k = 0; k < 2; k++) {
      const site = k === 0 ? into : out;
      if (site < 0) continue;
      if (k === 0) this.nearestSites.open(site);
      else this.nearestSites.close(site);
      this.open[site] = 1 - k;
      this.rules.shift(site, 1 - 2 * k);
      this.spent += (1 - 2 * k) * this.facilities.fixedCost[site];
    }
    this.weakest = -2;
  }

  /** Opens or closes a random site, if the Metropolis rule accepts that. */
  protected wanderOnce(temperature: f64): void {
    const site = i32(this.random() * this.open.length);
    const tolerance = -temperature * Math.log(this.random());
    this.work += 30;
    if (this.mayOpen(site)) {
      if (this.weigh(site) < tolerance) this.exchange(site, this.out);
    } else if (this.fixedShare > 0 && this.mayClose(site) && this.rules.violationOfShift(site, -1) <= 1e-15)
      if (this.costOfClosing(site, this.nearestSites.loss) < tolerance) this.exchange(-1, site);
  }

  /** The geometric mean of the open sites' losses: the scale of a move's cost. */
  protected usualLoss(): f64 {
    const sites = this.nearestSites.sites;
    let logarithms = 0.0;
    let count = 0;
    for (let k = 0; k < sites.count; k++) {
      const loss = this.nearestSites.loss[sites.list[k]];
      if (loss <= 1e-9 || !this.mayClose(sites.list[k])) continue;
      logarithms += Math.log(loss);
      count++;
    }
    return count > 0 ? Math.exp(logarithms / count) : 0;
  }

  /** Marsaglia's xorshift, between 0 and 1. */
  protected random(): f64 {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return f64(this.seed) / 4294967296;
  }

  @inline private costOfClosing(site: i32, loss: Doubles): f64 {
    return loss[site] - this.fixedShare * this.facilities.fixedCost[site];
  }

  /** False if it would be the best site to close, but is not allowed. */
  private weighClosing(site: i32, violation: f64, excess: f64): bool {
    if (site < 0) return true;
    const cost = this.costOfClosing(site, this.nearestSites.loss) - this.nearestSites.relief[site];
    if (cost >= this.closingCost) return true;
    if (site === this.kept || !this.mayClose(site) || excess >= this.facilities.fixedCost[site]) return false;
    if (violation + this.rules.violationOfShift(site, -1) > 1e-15) return false;
    this.closingCost = cost;
    this.out = site;
    return true;
  }

  private weakestSite(): i32 {
    if (this.weakest > -2) return this.weakest;
    const sites = this.nearestSites.sites;
    let least = Infinity;
    this.weakest = -1;
    for (let k = 0; k < sites.count; k++) {
      const site = sites.list[k];
      const cost = this.costOfClosing(site, this.nearestSites.loss);
      if (cost >= least || site === this.kept || !this.mayClose(site)) continue;
      least = cost;
      this.weakest = site;
    }
    this.work += 2 * sites.count;
    return this.weakest;
  }
}
