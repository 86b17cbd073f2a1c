import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Network } from "./network";
import { Rules } from "./rules";

/** Heuristics on a set of open sites, by opening one, closing one, or both at once. −1 stands for no site. */
export class SiteSearch {
  /** The set, which both searches change in place, and the box that it stays in. */
  open: Doubles;
  lower: Doubles;
  upper: Doubles;
  work: f64 = 0;
  /** By customer: the nearest open site, and the unit costs of that one and of the next. */
  private nearest: Ints;
  private firstCost: Doubles;
  private secondCost: Doubles;
  /** By site: what closing it would cost. */
  private closingCost: Doubles;

  constructor(
    private network: Network,
    private rules: Rules,
  ) {
    this.open = doubles(network.sites);
    this.lower = doubles(network.sites);
    this.upper = doubles(network.sites);
    this.nearest = ints(network.customers);
    this.firstCost = doubles(network.customers);
    this.secondCost = doubles(network.customers);
    this.closingCost = doubles(network.sites);
  }

  /** Meets the rules by the moves that lose the least profit for the violation that they remove. False if it cannot. */
  meetRules(profit: Doubles): bool {
    const rules = this.rules;
    const sites = this.network.sites;
    rules.measure(this.open);
    for (let moves = 0; rules.violation() > 0; moves++) {
      let bestRatio = Infinity;
      let bestIn = -1;
      let bestOut = -1;
      for (let out = -1; out < sites && moves < 2 * sites; out++) {
        if (out >= 0 && !this.mayClose(out)) continue;
        const closing = out < 0 ? 0 : rules.violationOfShift(out, -1);
        if (out >= 0) rules.shift(out, -1);
        for (let into = -1; into < sites; into++) {
          if (into >= 0 && !this.mayOpen(into)) continue;
          const repair = -closing - (into < 0 ? 0 : rules.violationOfShift(into, 1));
          const loss = (out < 0 ? 0 : profit[out]) - (into < 0 ? 0 : profit[into]);
          if (repair <= 1e-15 || (larger(loss, 0) + 1e-300) / repair >= bestRatio) continue;
          bestRatio = (larger(loss, 0) + 1e-300) / repair;
          bestIn = into;
          bestOut = out;
        }
        if (out >= 0) rules.shift(out, 1);
        this.work += 4 * sites;
      }
      if (bestRatio === Infinity) return false;
      this.move(bestIn, bestOut);
    }
    return true;
  }

  /** Without capacities: makes moves within the rules while they lower the cost, for at most `work`. */
  descend(work: f64): void {
    const sites = this.network.sites;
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
    const network = this.network;
    const rules = this.rules;
    const closingCost = this.closingCost;
    let opening = into < 0 ? 0 : network.fixedCost[into];
    let scale = abs(opening);
    for (let site = 0; site < network.sites; site++) closingCost[site] = -network.fixedCost[site];
    for (let j = 0; j < network.customers; j++) {
      if (network.demand[j] === 0) continue;
      const cost = into < 0 ? Infinity : network.costBySite[into * network.customers + j];
      const first = this.firstCost[j];
      scale += network.demand[j] * abs(first);
      if (cost < first) opening += network.demand[j] * (cost - first);
      else closingCost[this.nearest[j]] += network.demand[j] * (smaller(cost, this.secondCost[j]) - first);
    }
    this.work += 4 * network.customers + 2 * network.sites;
    if (into >= 0) rules.shift(into, 1);
    const violation = rules.violation();
    let best = into >= 0 && violation === 0 ? 0 : Infinity;
    let out = -1;
    for (let site = 0; site < network.sites; site++) {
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
    const network = this.network;
    for (let j = 0; j < network.customers; j++) {
      const end = network.laneStart[j + 1];
      let lane = network.laneStart[j];
      while (lane < end && this.open[network.laneSite[lane]] === 0) lane++;
      if (lane === end && network.demand[j] > 0) return false;
      if (lane === end) continue;
      this.nearest[j] = network.laneSite[lane];
      this.firstCost[j] = network.laneCost[lane++];
      while (lane < end && this.open[network.laneSite[lane]] === 0) lane++;
      this.secondCost[j] = lane < end ? network.laneCost[lane] : Infinity;
      this.work += 4 + lane - network.laneStart[j];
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
  }
}
