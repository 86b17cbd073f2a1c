import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Facilities } from "./facilities";
import { Rules } from "./rules";

/** Where a look at all exchanges takes more work than this, they are tried only if no single move repairs anything. */
const CHEAP_EXCHANGES: f64 = 2e5;

/** Heuristics on a set of open sites, by opening one, closing one, or both at once. −1 stands for no site. */
@exposed
export class SiteSearch {
  /** The set, which both searches change in place, and the box that it stays in. */
  @exposed open: Doubles;
  @exposed lower: Doubles;
  @exposed upper: Doubles;
  @exposed work: f64 = 0;
  /** By customer: the nearest open site, and the unit costs of that one and of the next. */
  private nearest: Ints;
  private firstCost: Doubles;
  private secondCost: Doubles;
  /** By site: what closing it would cost. */
  private closingCost: Doubles;
  /** The best repair so far: its loss of profit for the violation that it removes, and its two sites. */
  private bestRatio: f64 = 0;
  private bestIn: i32 = -1;
  private bestOut: i32 = -1;

  constructor(
    private facilities: Facilities,
    private rules: Rules,
  ) {
    this.open = doubles(facilities.sites);
    this.lower = doubles(facilities.sites);
    this.upper = doubles(facilities.sites);
    this.nearest = ints(facilities.customers);
    this.firstCost = doubles(facilities.customers);
    this.secondCost = doubles(facilities.customers);
    this.closingCost = doubles(facilities.sites);
  }

  /** Meets the rules by the moves that lose the least profit for the violation that they remove. False if it cannot in `work`. */
  @exposed meetRules(profit: Doubles, work: f64): bool {
    const rules = this.rules;
    const sites = this.facilities.sites;
    const limit = this.work + work;
    const isCheap = f64(sites) * (sites + rules.rule.length) <= CHEAP_EXCHANGES;
    rules.measure(this.open);
    for (let moves = 0; rules.violation() > 0; moves++) {
      this.bestRatio = Infinity;
      for (let out = -1; out < sites; out++) this.weighRepairs(out, out < 0 || isCheap, profit);
      const needsExchange = !isCheap && this.bestRatio === Infinity;
      for (let out = 0; needsExchange && out < sites && this.work < limit; out++) this.weighRepairs(out, true, profit);
      if (this.bestRatio === Infinity || moves === 2 * sites || this.work > limit) return false;
      this.move(this.bestIn, this.bestOut);
    }
    return true;
  }

  /** The closing of `out` alone and, if `mayExchange`, together with each opening. */
  private weighRepairs(out: i32, mayExchange: bool, profit: Doubles): void {
    if (out >= 0 && !this.mayClose(out)) return;
    const rules = this.rules;
    const closing = out < 0 ? 0 : rules.violationOfShift(out, -1);
    if (out >= 0) rules.shift(out, -1);
    const end = mayExchange ? this.facilities.sites : 0;
    for (let into = -1; into < end; into++) {
      if (into >= 0 && !this.mayOpen(into)) continue;
      const repair = -closing - (into < 0 ? 0 : rules.violationOfShift(into, 1));
      const loss = larger(0, (out < 0 ? 0 : profit[out]) - (into < 0 ? 0 : profit[into])) + 1e-300;
      if (repair <= 1e-15 || loss / repair >= this.bestRatio) continue;
      this.bestRatio = loss / repair;
      this.bestIn = into;
      this.bestOut = out;
    }
    if (out >= 0) rules.shift(out, 1);
    this.work += 4 * (mayExchange ? rules.rule.length : 2 * (rules.start[out + 1] - rules.start[out]));
  }

  /** Without capacities: makes moves within the rules while they lower the cost, for at most `work`. */
  @exposed descend(work: f64): void {
    const sites = this.facilities.sites;
    const limit = this.work + work;
    this.rules.measure(this.open);
    if (!this.findNearest()) return;
    for (
      let into = -1, unchanged = 0;
      unchanged <= sites && this.work < limit;
      into = into + 1 < sites ? into + 1 : -1
    ) {
      unchanged++;
      if ((into >= 0 && !this.mayOpen(into)) || !this.tryOpening(into)) continue;
      this.findNearest();
      unchanged = 0;
    }
  }

  /** Whitaker's interchange: one pass over the customers prices the opening of a site together with every closing. */
  private tryOpening(into: i32): bool {
    const facilities = this.facilities;
    const rules = this.rules;
    const closingCost = this.closingCost;
    let opening = into < 0 ? 0 : facilities.fixedCost[into];
    let scale = abs(opening);
    for (let site = 0; site < facilities.sites; site++) closingCost[site] = -facilities.fixedCost[site];
    for (let j = 0; j < facilities.customers; j++) {
      if (facilities.demand[j] === 0) continue;
      const cost = into < 0 ? Infinity : facilities.costBySite[into * facilities.customers + j];
      const first = this.firstCost[j];
      scale += facilities.demand[j] * abs(first);
      if (cost < first) opening += facilities.demand[j] * (cost - first);
      else closingCost[this.nearest[j]] += facilities.demand[j] * (smaller(cost, this.secondCost[j]) - first);
    }
    this.work += 4 * facilities.customers + 2 * facilities.sites + 2 * rules.count;
    if (into >= 0) rules.shift(into, 1);
    const violation = rules.violation();
    let best = into >= 0 && violation === 0 ? 0 : Infinity;
    let out = -1;
    for (let site = 0; site < facilities.sites; site++) {
      if (closingCost[site] >= best || !this.mayClose(site) || violation + rules.violationOfShift(site, -1) > 1e-15)
        continue;
      best = closingCost[site];
      out = site;
    }
    if (into >= 0) rules.shift(into, -1);
    if (!(opening + best < -1e-10 * scale)) return false;
    this.move(into, out);
    return true;
  }

  /** False if a customer has no open site. */
  private findNearest(): bool {
    const facilities = this.facilities;
    for (let j = 0; j < facilities.customers; j++) {
      const end = facilities.laneStart[j + 1];
      let lane = facilities.laneStart[j];
      while (lane < end && this.open[facilities.laneSite[lane]] === 0) lane++;
      if (lane === end && facilities.demand[j] > 0) return false;
      if (lane === end) continue;
      this.nearest[j] = facilities.laneSite[lane];
      this.firstCost[j] = facilities.laneCost[lane++];
      while (lane < end && this.open[facilities.laneSite[lane]] === 0) lane++;
      this.secondCost[j] = lane < end ? facilities.laneCost[lane] : Infinity;
      this.work += 4 + lane - facilities.laneStart[j];
    }
    return true;
  }

  @inline private mayOpen(site: i32): bool {
    return this.open[site] < this.upper[site];
  }

  @inline private mayClose(site: i32): bool {
    return this.open[site] > this.lower[site];
  }

  private move(into: i32, out: i32): void {
    if (into >= 0) this.open[into] = 1;
    if (out >= 0) this.open[out] = 0;
    this.rules.measure(this.open);
    this.work += this.rules.count + this.facilities.sites;
  }
}
