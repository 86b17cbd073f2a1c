import * as native from "../../kernel/generated/handles.js";
import type { Box } from "../../model/formulation/box.js";
import type { Steps } from "../../model/steps.js";
import type { Facilities } from "../../sites/facilities.js";
import { SLICE } from "../../sites/sites.js";
import type { Pricer } from "./pricer.js";

const E = (name: string, usual: number) => Number(process.env[name] ?? usual);
/** An annealing cools from the first share of a site's worth to the second, in so many stages. */
const HEAT = [E("H0", 0.03), E("H1", 0.002)];
const STAGES = 20;
/** Each is this much longer than the last, and the first has this work for each site. */
const GROWTH = E("GR", 1.5);
const FIRST_WORK = E("FW", 20000);
/** The share of the work of bounding that the search gets after a success, and the least that failures lower it to. */
const RATION = { most: E("RM", 1), least: E("RL", 0.1) };

/** Local search among sites without capacities. Where the lanes cost nothing it looks for a cheaper cover, and else it anneals. */
export class NearestSearch {
  /** With a limit on the unmet demand, a descent would not know what to keep. */
  readonly descent: native.SiteSearch | undefined;
  private readonly cover: native.CoverSearch | undefined;
  private allowance = 0;
  private share = RATION.most;
  private length: number;
  /** The cutoff that the cover search is trying to beat. */
  private aim = Number.NaN;

  constructor(
    private readonly facilities: Facilities,
    private readonly root: Box,
    private readonly pricer: Pricer,
  ) {
    const { kernel, inner, rules, structure } = facilities;
    const { capacity, costs, sites } = structure;
    const spare = capacity[sites] ?? 0;
    const isCover = costs.smallest() === Infinity && (capacity.length === sites || spare < capacity[0]);
    this.cover = isCover ? native.newCoverSearch(kernel, { facilities: inner, rules, allowance: spare }) : undefined;
    this.descent = isCover && spare > 0 ? undefined : native.newSiteSearch(kernel, { facilities: inner, rules });
    this.length = FIRST_WORK * sites;
  }

  get work(): number {
    return this.cover?.work ?? 0;
  }

  /** Bounding earns the work. `start` is for when there is no solution yet. */
  *improve(earned: number, start: Float64Array | undefined): Steps<void> {
    const { incumbent } = this.pricer;
    this.allowance += this.share * earned;
    if (this.allowance < this.length) return;
    const scoreBefore = incumbent.score;
    const open = incumbent.point?.subarray(0, this.root.lower.length) ?? start;
    this.allowance -= this.length;
    if (open) yield* this.cover ? this.searchCovers(this.cover, open) : this.anneal(open);
    this.share = incumbent.score > scoreBefore ? RATION.most : Math.max(RATION.least, E("DC", 0.7) * this.share);
    if (process.env.V) console.log("search", this.length, scoreBefore, incumbent.score, performance.now() | 0);
    if (!this.cover) this.length *= GROWTH;
  }

  private *searchCovers(cover: native.CoverSearch, open: Float64Array): Steps<void> {
    const { facilities, pricer, root } = this;
    const { incumbent } = pricer;
    if (this.aim !== incumbent.cutoff) {
      facilities.setSites(cover.lower, root.lower);
      facilities.setSites(cover.upper, root.upper);
      facilities.setSites(cover.open, open);
      cover.begin();
    }
    for (const limit = cover.work + this.length; cover.work < limit && !(yield); ) {
      this.aim = incumbent.cutoff;
      if (!cover.search({ budget: -this.aim, work: Math.min(SLICE, this.length) })) continue;
      yield* pricer.price(facilities.getSites(cover.open), {});
      if (incumbent.cutoff === this.aim) return;
    }
  }

  private *anneal(open: Float64Array): Steps<void> {
    const { facilities, descent } = this;
    if (!descent) return;
    facilities.setSites(descent.open, open);
    for (let stage = 0; stage < STAGES; stage++) {
      const heat = HEAT[0] * (HEAT[1] / HEAT[0]) ** (stage / (STAGES - 1));
      for (let rest = this.length / STAGES; rest > 0; rest -= 10 * SLICE) {
        descent.wander({ heat, work: Math.min(rest, 10 * SLICE) });
        if (yield) return;
      }
    }
    descent.descend(this.length);
    yield* this.pricer.price(facilities.getSites(descent.open), {});
  }
}
