// What the run of a single-source bound suggests: where each customer goes, and which lane to split on.

import { Doubles, doubles, Ints, ints, smaller } from "../arrays";
import { Facilities } from "../lanes/facilities";
import { SingleSourceGains } from "./single-source-gains";

@exposed
export class LaneChoice {
  /** By customer: the site that served it most over the run, or −1, and that site's share. */
  @exposed favourite: Ints;
  @exposed share: Doubles;
  /** By customer: the cheapest chosen site that takes it at the best multipliers; else the favourite. */
  @exposed suggested: Ints;

  constructor(
    private facilities: Facilities,
    private gains: SingleSourceGains,
  ) {
    this.favourite = ints(facilities.customers);
    this.share = doubles(facilities.customers);
    this.suggested = ints(facilities.customers);
  }

  /** To be called at the end of a run. Only lanes that are still allowed become favourites. */
  @exposed review(chosen: Doubles): void {
    const facilities = this.facilities;
    const gains = this.gains;
    for (let j = 0; j < facilities.customers; j++) {
      this.favourite[j] = this.suggested[j] = gains.lanes.assigned[j];
      this.share[j] = 1;
    }
    for (let site = 0; site < facilities.sites; site++) {
      for (let lane = gains.start[site]; chosen[site] > 0 && lane < gains.start[site] + gains.positives[site]; lane++) {
        const j = gains.dualised[gains.member[lane]];
        const before = this.suggested[j];
        if (
          gains.taken[lane] > 0.5 &&
          (before < 0 || gains.cost[lane] < facilities.cost[j * facilities.sites + before])
        )
          this.suggested[j] = site;
      }
    }
    for (let place = 0; place < gains.dualisedCount; place++) {
      const j = gains.dualised[place];
      let most = -1.0;
      let total = 0.0;
      for (let site = gains.lanes.next(j, 0); site >= 0; site = gains.lanes.next(j, site + 1)) {
        const usage = gains.usage[site * facilities.customers + place];
        total += usage;
        if (usage <= most) continue;
        most = usage;
        this.favourite[j] = site;
      }
      this.share[j] = smaller(1, most / max(total, gains.usageTotal));
      if (this.suggested[j] < 0) this.suggested[j] = this.favourite[j];
    }
  }
}
