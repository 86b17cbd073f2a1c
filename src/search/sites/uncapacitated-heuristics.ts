import * as native from "../../kernel/generated/handles.js";
import type { Box } from "../../model/formulation/box.js";
import type { Steps } from "../../model/steps.js";
import { indices, sum } from "../../model/vectors.js";
import type { LoadedFacilities } from "../../sites/facilities.js";
import { SLICE } from "../../sites/sites.js";
import type { Evaluator } from "./evaluator.js";

/** An annealing starts at one of these shares of a site's worth, the next after each failure, and cools in stages. */
const HEATS = [0.003, 0.04];
const COOLING = 15;
const STAGES = 20;
/** Each is this much longer than the last, and the first has this work for each site. */
const GROWTH = 1.5;
const FIRST_WORK = 2000;
/** The share of the work of bounding that the search gets after a success, and the least that failures lower it to. */
const WORK_SHARE = { most: 1, least: 0.05 };

/** Local search among sites without capacities. Where the lanes cost nothing it looks for a cheaper cover, and else it anneals. */
export class UncapacitatedHeuristics {
  /** With a limit on the unmet demand, a descent would not know what to keep. */
  readonly descent: native.SiteSearch | undefined;
  private readonly cover: native.CoverSearch | undefined;
  private allowance = 0;
  private share = WORK_SHARE.most;
  private length: number;
  private failures = 0;
  /** The cutoff that the cover search is trying to beat. */
  private aim = Number.NaN;

  constructor(
    private readonly facilities: LoadedFacilities,
    private readonly root: Box,
    private readonly evaluator: Evaluator,
  ) {
    const { kernel, inner, rules, structure } = facilities;
    const { capacity, costs, sites } = structure;
    const spare = capacity[sites] ?? 0;
    const isCover = costs.smallest() === Infinity && (capacity.length === sites || spare < capacity[0]);
    this.cover = isCover ? native.newCoverSearch(kernel, { facilities: inner, rules, allowance: spare }) : undefined;
    this.descent = isCover && spare > 0 ? undefined : native.newSiteSearch(kernel, { facilities: inner, rules });
    this.length = FIRST_WORK * sites;
  }

  /** As many sites as must open, from all over the list. */
  spread(): Float64Array {
    const { lower, upper } = this.root;
    const free = indices(lower.length).filter((site) => lower[site] < upper[site]);
    const lacking = (this.facilities.structure.tiers[0].count?.min ?? 0) - sum(lower);
    const open = lower.slice();
    for (let k = 0; k < Math.min(lacking, free.length); k++) open[free[Math.floor((k * free.length) / lacking)]] = 1;
    return open;
  }

  /** From sites that meet the rules, to where no single exchange is better, or as far as `work` gets. */
  *descend(open: Float64Array, work: number): Steps<Float64Array> {
    const { facilities, descent } = this;
    if (!descent) return open;
    facilities.setSites(descent.open, open);
    descent.begin();
    for (let rest = work; rest > 0 && !descent.descend(5 * SLICE) && !(yield); ) rest -= 5 * SLICE;
    return facilities.getSites(descent.open);
  }

  get work(): number {
    return this.cover?.work ?? 0;
  }

  /** Bounding earns the work. `start` is for when there is no solution yet. */
  *improve(earned: number, start: Float64Array | undefined): Steps<void> {
    const { incumbent } = this.evaluator;
    this.allowance += this.share * earned;
    if (this.allowance < this.length) return;
    const scoreBefore = incumbent.score;
    const open = incumbent.point?.subarray(0, this.root.lower.length) ?? start;
    this.allowance -= this.length;
    if (open) yield* this.cover ? this.searchCovers(this.cover, open) : this.anneal(open);
    this.share = incumbent.score > scoreBefore ? WORK_SHARE.most : Math.max(WORK_SHARE.least, 0.7 * this.share);
    if (incumbent.score === scoreBefore) this.failures++;
    if (!this.cover) this.length *= GROWTH;
  }

  private *searchCovers(cover: native.CoverSearch, open: Float64Array): Steps<void> {
    const { facilities, evaluator, root } = this;
    const { incumbent } = evaluator;
    if (this.aim !== incumbent.cutoff) {
      facilities.setSites(cover.lower, root.lower);
      facilities.setSites(cover.upper, root.upper);
      facilities.setSites(cover.open, open);
      cover.begin();
    }
    for (const limit = cover.work + this.length; cover.work < limit && !(yield); ) {
      this.aim = incumbent.cutoff;
      if (!cover.search({ budget: -this.aim, work: Math.min(SLICE, this.length) })) continue;
      yield* evaluator.evaluate(facilities.getSites(cover.open), {});
      if (incumbent.cutoff === this.aim) return;
    }
  }

  private *anneal(open: Float64Array): Steps<void> {
    const { facilities, descent } = this;
    if (!descent) return;
    facilities.setSites(descent.open, open);
    descent.begin();
    for (let stage = 0; stage < STAGES; stage++) {
      const heat = HEATS[this.failures % HEATS.length] / COOLING ** (stage / (STAGES - 1));
      for (let rest = this.length / STAGES; rest > 0; rest -= 10 * SLICE) {
        descent.wander({ heat, work: Math.min(rest, 10 * SLICE) });
        if (yield) return;
      }
    }
    yield* this.evaluator.evaluate(yield* this.descend(facilities.getSites(descent.open), this.length), {});
  }
}
