// The search's view of every structure with gates: facility location, networks and the general form. After each bound, the knapsack's
// sites are repaired to meet the rules and are evaluated as a plan. These heuristics get a share of the work of bounding, and a
// success earns them more. All that depends on the flows is left to an evaluator, of which each structure has its own.

import type { ScoreReport } from "../../bound/bounder.js";
import type { Decomposition } from "../../bound/decomposition.js";
import * as native from "../../kernel/generated/handles.js";
import type { Doubles, Ints } from "../../kernel/kernel.js";
import type { Box } from "../../model/formulation/box.js";
import type { FormulatedModel } from "../../model/formulation/formulated-model.js";
import { type Steps, toTheEnd } from "../../model/steps.js";
import { GOLDEN, indices } from "../../model/vectors.js";
import { LoadedFacilities } from "../../sites/facilities.js";
import type { LoadedSites } from "../../sites/sites.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, type Ledger } from "../ledger.js";
import { Splitter } from "../split.js";
import type { StatisticArrays } from "../statistics.js";
import type { Enumeration, RootFindings, StructureHandler } from "../structure-handler.js";
import type { Subgraph } from "../subgraph.js";
import { SiteEnumerator } from "./enumerator.js";
import type { Evaluator, Hint } from "./evaluator.js";
import { LaneSplitter } from "./lane-splitter.js";
import { regionAround } from "./neighbourhood.js";
import { SiteTwins } from "./site-twins.js";
import { TierWeights } from "./tier-weights.js";
import { UncapacitatedHeuristics } from "./uncapacitated-heuristics.js";
import { UncapacitatedSplitter } from "./uncapacitated-splitter.js";

/** Evaluating candidates gets this share of the work of bounding, and for each success the work of this many more. */
const WORK_SHARE = { usual: 0.2, besideDives: 0.03 };
const REWARD = 8;
/** The share for greedy plans that bring nothing. */
const REACHING = 0.05;
/** Without capacities, a point is rounded in several ways while that takes less than this share of its bound's work. */
const ROUNDINGS = { most: 8, share: 0.5 };
const MOST_REMEMBERED = 200_000;
/** The most that a repair or a descent may take, and the first descent. */
const MOST_WORK = 2e7;
const FIRST_WORK = 2e8;
/** Of a search for one tier's sites under several covering rows. */
const COVER_WORK = 5e6;
/** The weight of the latest bound in the doubt about a site. */
const DOUBT_STEP = 0.1;
const LEAST_DOUBT = 0.02;
const EXCHANGED = { open: 12, closed: 12 };

/** Explores every structure of gates. Their flows are left to the evaluator. */
export class SiteHandler implements StructureHandler {
  readonly rootFactor = 4;
  readonly splitter: Splitter;
  readonly hasCores: boolean;
  readonly dives: boolean;
  private allowance = 0;
  private reaching = 0;
  /** How many neighbourhoods have been given out. */
  private readonly regions = Float64Array.of(0);
  /** With several tiers, by site: how far the bounds' points have lately been from the best solution. */
  private readonly doubt: Float64Array;
  /** The sites of each tier, if the products have covering rows of their own. */
  private readonly members: readonly Ints[];
  private readonly tierWeights: TierWeights | undefined;
  private readonly incumbent: Incumbent;
  private readonly enumerator: SiteEnumerator;
  private readonly siteSearch: native.RuleRepair;
  private readonly nearest: UncapacitatedHeuristics | undefined;
  /** The profits that guide the former. */
  private readonly guide: Doubles;
  /** Hashes of the candidates tried. A collision only skips a heuristic. */
  private readonly tried = new Set<number>();

  /** `inheritsMultipliers`: the warm starts are multipliers of the demand rows. */
  constructor(
    private readonly formulation: FormulatedModel,
    private readonly loaded: LoadedSites,
    private readonly evaluator: Evaluator,
    private readonly inheritsMultipliers: boolean,
  ) {
    const { structure, kernel } = loaded;
    const { box, integer, structure: own } = formulation;
    const delivery = own.type === "network" ? own.delivery : own.type === "transport" && own;
    const plain = loaded instanceof LoadedFacilities && loaded.structure.isUncapacitated ? loaded : undefined;
    // Mirror images are alternatives too.
    const twins =
      box.lanes && own.type === "transport" && evaluator.incumbent.alternatives === 0 && !formulation.isStandIn
        ? new SiteTwins(own)
        : undefined;
    this.tierWeights =
      structure.tiers.length > 1 && !box.lanes && inheritsMultipliers
        ? new TierWeights(structure.tiers, integer.length, evaluator.incumbent)
        : undefined;
    if (box.lanes && delivery) this.splitter = new LaneSplitter(integer, delivery, twins);
    else if (plain && inheritsMultipliers)
      this.splitter = new UncapacitatedSplitter(integer, plain, evaluator.incumbent);
    else
      this.splitter = new Splitter(
        integer,
        structure.capacity.map((size) => size + 1e-9),
        undefined,
        this.tierWeights?.weight,
      );
    this.hasCores = plain !== undefined;
    this.dives = own.type === "transport" && own.packing !== undefined;
    this.incumbent = evaluator.incumbent;
    this.enumerator = new SiteEnumerator(loaded, evaluator.incumbent, evaluator);
    this.nearest = plain && new UncapacitatedHeuristics(plain, box, evaluator);
    this.siteSearch = this.nearest?.descent ?? native.newRuleSearch(kernel, loaded.rules);
    this.doubt = new Float64Array(structure.tiers.length > 1 && !box.lanes ? structure.sites : 0);
    this.members = structure.impliedRules?.length ? structure.tiers.map(({ sites }) => kernel.ints(sites)) : [];
    this.guide = kernel.doubles(structure.capacity.length);
    loaded.setSites(this.siteSearch.lower, box.lower);
    loaded.setSites(this.siteSearch.upper, box.upper);
  }

  get work(): number {
    return this.enumerator.work + this.siteSearch.work + (this.nearest?.work ?? 0);
  }

  statisticArrays(): StatisticArrays {
    return { regions: this.regions, doubt: this.doubt, ...(this.tierWeights && { tiers: this.tierWeights.weight }) };
  }

  variantWork(): number {
    const { flowWork, evaluations } = this.evaluator;
    const { demand, capacity } = this.loaded.structure;
    return (flowWork + 10 * (demand.length + capacity.length)) / (evaluations + 1);
  }

  /** Only the search for assignments gives way to the deadline, so that a start is not lost. */
  *evaluate(values: ArrayLike<number>): Steps<void> {
    const open = Float64Array.from(values);
    const steps = this.evaluator.evaluate(open, { effort: 10 });
    const outcome = yield* this.formulation.box.lanes ? steps : toTheEnd(steps);
    if (outcome === "undecided") yield* this.settleWithCare({ lower: open, upper: open });
  }

  /** If all the sites together cannot serve everyone, no choice of them can. */
  *begin(): Steps<RootFindings> {
    const { evaluator } = this;
    const { upper } = this.formulation.box;
    const refutation = yield* evaluator.findShortage(upper);
    if (refutation) return { refutation };
    // Without capacities a good plan is quick to find, and gives the root's bound a cutoff to aim at.
    const first = this.incumbent.point ? undefined : this.nearest && this.repair(this.nearest.spread());
    if (first) yield* this.evaluateNear(first, FIRST_WORK, {});
    if (!this.incumbent.point) yield* evaluator.evaluate(upper, { effort: 0.05 });
    return {};
  }

  prepareSplit(decomposition: Decomposition, root: Subgraph | undefined): Steps<number> | undefined {
    return this.tierWeights?.update(decomposition, root);
  }

  *improve(report: ScoreReport): Steps<void> {
    yield* this.evaluateCandidates(report);
    if (this.nearest && report.bound > this.incumbent.cutoff)
      yield* this.nearest.improve(
        report.work,
        this.incumbent.point ? undefined : this.loaded.getSites(this.siteSearch.open),
      );
  }

  /** Evaluates the knapsack's sites, once they meet the rules. Bounding earns the work for that, and a better solution earns more. */
  private *evaluateCandidates(report: ScoreReport): Steps<void> {
    const { incumbent } = this;
    const { lanes } = report;
    const multipliers = this.inheritsMultipliers ? report.warmStart : undefined;
    this.allowance += (this.dives ? WORK_SHARE.besideDives : WORK_SHARE.usual) * report.work;
    this.reaching += REACHING * report.work;
    for (const [site, own] of incumbent.point ? this.doubt.entries() : [])
      this.doubt[site] += DOUBT_STEP * (Math.abs(report.point[site] - Number(incumbent.point?.[site])) - own);
    // Where the knapsacks agree on every customer, their assignment is the subgraph's best, and must not be missed.
    const isSettled = report.outcome === "converged";
    if (this.allowance < 0 && !isSettled) return;
    const [workBefore, scoreBefore] = [this.work, incumbent.score];
    const hint = { multipliers, start: lanes?.suggested, effort: this.allowance < 0 ? 0 : 1 };
    let rounds = this.splitter instanceof UncapacitatedSplitter ? ROUNDINGS.most : 1;
    do
      for (const open of this.candidatesOf(report))
        yield* this.evaluateNear(open, Math.max(MOST_WORK, report.work), hint);
    while (--rounds > 0 && this.work - workBefore < ROUNDINGS.share * report.work);
    if (multipliers && this.evaluator.reachAll && incumbent.score === scoreBefore && this.reaching >= 0) {
      const before = this.work;
      yield* this.evaluator.reachAll(multipliers, Math.max(MOST_WORK, report.work));
      if (incumbent.score === scoreBefore) this.reaching -= this.work - before;
    }
    if (incumbent.alternatives > 0 && incumbent.score > scoreBefore) yield* this.evaluateExchanges(report);
    const spent = this.work - workBefore;
    this.allowance += incumbent.score > scoreBefore ? (lanes ? 1 : REWARD) * spent : -spent;
  }

  /** `guide` tells how much each site is wanted. */
  repair(open: Float64Array, guide: Float64Array = open.map((share) => share - 0.5)): Float64Array | undefined {
    const { loaded, siteSearch } = this;
    loaded.setSites(siteSearch.open, open);
    loaded.setSites(this.guide, guide);
    if (!siteSearch.meetRules({ profit: this.guide, work: MOST_WORK })) return undefined;
    return loaded.getSites(siteSearch.open);
  }

  neighbourhood(size: number): Box | undefined {
    const { evaluator } = this;
    const { box } = this.formulation;
    const { point } = this.incumbent;
    // Steps of the golden ratio spread the regions evenly over the customers, and shuffle the sites that are in doubt.
    const turn = ++this.regions[0];
    const isByDoubt = this.doubt.length > 0 && turn % 2 !== 0;
    const remoteness = isByDoubt
      ? (site: number) => -(this.doubt[site] + LEAST_DOUBT) * ((turn * (site + 1) * GOLDEN) % 1)
      : evaluator.remoteness((turn * GOLDEN) % 1);
    const nearest = indices(box.upper.length)
      .filter((site) => box.upper[site] > 0)
      .sort((left, right) => remoteness(left) - remoteness(right));
    return point && regionAround(box, point, nearest, size, evaluator.customerOf);
  }

  *enumerate(subgraph: Subgraph, ledger: Ledger): Steps<Enumeration> {
    const multipliers = this.inheritsMultipliers ? subgraph.warmStart : undefined;
    const found = yield* this.enumerator.enumerate(subgraph, ledger, multipliers);
    const unsettled: Subgraph[] = [];
    for (const variant of found.unsettled ?? []) {
      if (yield* this.settleWithCare(variant.box)) ledger.record(Cause.enumerated, 1);
      else unsettled.push(variant);
    }
    return { ...found, unsettled };
  }

  dispose(): void {}

  private *settleWithCare(variant: Box): Steps<boolean> {
    return this.evaluator.evaluateWithCare ? yield* this.evaluator.evaluateWithCare(variant) : false;
  }

  /** Without capacities, the sites first get so much work to descend. */
  private *evaluateNear(start: Float64Array, work: number, hint: Hint): Steps<void> {
    if (!this.isNew(start) && !this.formulation.box.lanes) return;
    const open = this.nearest ? yield* this.nearest.descend(start, work) : start;
    yield* this.evaluator.evaluate(open, hint);
  }

  /** Runners-up mostly differ from the best plan in one or two of the sites that the bound is least sure of. */
  private *evaluateExchanges({ w }: ScoreReport): Steps<void> {
    const { fixedCost, capacity, sites } = this.loaded.structure;
    const { lower, upper } = this.formulation.box;
    const best = (this.incumbent.point as Float64Array).slice(0, sites);
    const rateOf = (site: number) => (w[site] - fixedCost[site]) / (capacity[site] || 1);
    const byRate = indices(sites)
      .filter((site) => lower[site] < upper[site])
      .sort((left, right) => rateOf(right) - rateOf(left));
    const closing = byRate.filter((site) => best[site] > lower[site]).slice(-EXCHANGED.open);
    const opening = byRate.filter((site) => best[site] < upper[site]).slice(0, EXCHANGED.closed);
    for (const out of [-1, ...closing]) {
      for (const into of [-1, ...opening]) {
        const open = best.map((value, site) => value + Number(site === into) - Number(site === out));
        const isWorthIt = this.isNew(open) && this.evaluator.mayHoldDemand(open);
        if (isWorthIt && ((yield* this.evaluator.evaluate(open, {})) === "stopped" || (yield))) return;
      }
    }
  }

  /** The knapsack's sites; or where those break a rule, repairs of them and of the averaged point. */
  private *candidatesOf(report: ScoreReport): Generator<Float64Array> {
    const { candidate, point, w } = report;
    const { fixedCost } = this.loaded.structure;
    const [chosen, shares] = [candidate.map(Math.ceil), point.map((share) => share - 0.5)];
    const starts: Record<"open" | "guide", Float64Array>[] =
      this.splitter instanceof UncapacitatedSplitter
        ? [{ open: this.splitter.round(report), guide: shares }]
        : [
            { open: chosen, guide: w.map((gain, site) => gain - fixedCost[site]) },
            ...(this.evaluator.meetsRules(chosen) ? [] : [{ open: point.map(Math.round), guide: shares }]),
          ];
    if (this.evaluator.roundUp) starts.push({ open: this.evaluator.roundUp(point), guide: shares });
    for (const { open, guide } of starts) {
      const repaired = this.repair(open, guide);
      const isSearched = this.members.length > 0 && this.inheritsMultipliers;
      if (repaired && isSearched) yield this.withLessSlack(repaired, report);
      if (repaired && (!isSearched || this.evaluator.mayHoldDemand(open))) yield repaired;
    }
  }

  /** The knapsack knows one covering row for each tier. Under several, its sites have much room that earns nothing. */
  private withLessSlack(open: Float64Array, { w, warmStart, work }: ScoreReport): Float64Array {
    const { loaded, siteSearch, guide } = this;
    const rents = this.evaluator.scarcityGains?.(open, warmStart);
    if (!rents || !(siteSearch instanceof native.RuleSearch)) return open;
    // The gains are estimates, so the fixed costs count for more, by a weight that varies.
    const trust = 1 - 0.75 * ((this.evaluator.evaluations * GOLDEN) % 1);
    loaded.setSites(
      guide,
      w.map((gain, site) => trust * (gain - rents[site]) - loaded.structure.fixedCost[site]),
    );
    for (const members of this.members)
      siteSearch.improve({ profit: guide, members, work: Math.min(COVER_WORK, WORK_SHARE.usual * work) });
    return loaded.getSites(siteSearch.open);
  }

  private isNew(open: Float64Array): boolean {
    let hash = 0;
    for (let i = 0; i < open.length; i++)
      if (open[i]) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + (i + 1) * open[i];
    if (this.tried.size > MOST_REMEMBERED) this.tried.clear();
    return this.tried.size < this.tried.add(hash >> 1).size;
  }
}
