import { larger } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { Rules } from "../sites/rules";
import { Interchange } from "./interchange";

/** Lowers the cost of a set of sites without capacities. */
@exposed
export class SiteSearch extends Interchange {
  constructor(facilities: Facilities, rules: Rules) {
    super(facilities, rules);
    let fixedCost = 0.0;
    for (let site = 0; site < facilities.sites; site++) fixedCost = larger(fixedCost, facilities.fixedCost[site]);
    // Any site is worth opening for a customer that has none.
    for (let j = 0; j < facilities.customers; j++) {
      const dearest = facilities.dearestCost(j);
      this.service.weight[j] = facilities.demand[j];
      this.service.lastResort[j] = dearest + 1 + 100 * abs(dearest) + (2 * fixedCost) / facilities.demand[j];
    }
  }

  /** Makes moves within the rules while they lower the cost, for at most `work`. */
  @exposed descend(work: f64): void {
    const sites = this.open.length;
    const limit = this.work + work;
    this.start();
    const rounding = 1e-9 * this.usualLoss();
    for (
      let into = -1, unchanged = 0;
      unchanged <= sites && this.work < limit;
      into = into + 1 < sites ? into + 1 : -1
    ) {
      unchanged++;
      if ((into >= 0 && !this.mayOpen(into)) || !(this.weigh(into) < -rounding)) continue;
      this.exchange(into, this.out);
      for (let closed = 0; closed < sites && this.weigh(-1) < -rounding; closed++) this.exchange(-1, this.out);
      unchanged = 0;
    }
  }

  /** One stage of simulated annealing. `heat` is the temperature as a share of what closing a site costs. */
  @exposed wander(heat: f64, work: f64): void {
    this.start();
    const temperature = heat * this.usualLoss();
    for (const limit = this.work + work; this.work < limit; ) this.wanderOnce(temperature);
  }
}
