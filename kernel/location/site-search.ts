import { Doubles, doubles, Ints, ints, smaller } from "../arrays";
import { RuleRepair } from "../sites/rule-repair";
import { Rules } from "../sites/rules";
import { Facilities } from "./facilities";

/** A local search for sites without capacities. */
@exposed
export class SiteSearch extends RuleRepair {
  /** By customer: the nearest open site, and the unit costs of that one and of the next. */
  private nearest: Ints;
  private firstCost: Doubles;
  private secondCost: Doubles;
  /** By site: what closing it would cost. */
  private closingCost: Doubles;

  constructor(
    private facilities: Facilities,
    rules: Rules,
  ) {
    super(rules);
    this.nearest = ints(facilities.customers);
    this.firstCost = doubles(facilities.customers);
    this.secondCost = doubles(facilities.customers);
    this.closingCost = doubles(facilities.sites);
  }

  /** Makes moves within the rules while they lower the cost, for at most `work`. */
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
}
