import { larger } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { Rules } from "../sites/rules";
import { Interchange } from "./interchange";

/** Lowers the cost of a set of sites without capacities. */
@exposed
export class SiteSearch extends Interchange {
  /** The site that a descent weighed last, and how many it has weighed since its last move. */
  private turn: i32 = -1;
  private unchanged: i32 = 0;

  constructor(facilities: Facilities, rules: Rules) {
    super(facilities, rules);
    let fixedCost = 0.0;
    for (let site = 0; site < facilities.sites; site++) fixedCost = larger(fixedCost, facilities.fixedCost[site]);
    // Any site is worth opening for a customer that has none.
    for (let j = 0; j < facilities.customers; j++) {
      const dearest = facilities.dearestCost(j);
      this.nearestSites.weight[j] = facilities.demand[j];
      this.nearestSites.lastResort[j] = dearest + 1 + 100 * abs(dearest) + (2 * fixedCost) / facilities.demand[j];
    }
  }

  /** Starts from `open`, which meets the rules. */
  @exposed begin(): void {
    this.start();
    this.unchanged = 0;
  }

  /** Makes moves within the rules, for about `work`. True once none lowers the cost. */
  @exposed descend(work: f64): bool {
    const sites = this.open.length;
    const rounding = 1e-9 * this.usualLoss() + 1e-300;
    for (const limit = this.work + work; this.unchanged <= sites && this.work < limit; ) {
      this.turn = this.turn + 1 < sites ? this.turn + 1 : -1;
      const into = this.turn;
      this.unchanged++;
      if ((into >= 0 && !this.mayOpen(into)) || !(this.weigh(into) < -rounding)) continue;
      this.exchange(into, this.out);
      while (this.gainsByClosing(rounding)) this.exchange(-1, this.out);
      this.unchanged = 0;
    }
    return this.unchanged > sites;
  }

  /** One stage of simulated annealing. `heat` is the temperature as a share of what closing a site costs. */
  @exposed wander(heat: f64, work: f64): void {
    const temperature = heat * this.usualLoss();
    for (const limit = this.work + work; this.work < limit; ) this.wanderOnce(temperature);
  }
}
