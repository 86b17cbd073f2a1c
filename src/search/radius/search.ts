// The longest distance. A variant beats the incumbent only if it can serve everyone over shorter lanes, so each subgraph
// is searched as a covering at the radius just below the incumbent's. As that shrinks, what was pruned stays pruned.
// Beforehand, a bisection over the radius brings the incumbent and the bound close together.

import type { Deadline } from "../../lp/solver.js";
import { type Box, copyBox } from "../../model/formulation/box.js";
import type { Coverings, TransportStructure } from "../../model/formulation/formulation.js";
import { withoutClosedSites } from "../../model/formulation/lanes.js";
import { LENIENT } from "../../model/solutions/check.js";
import { indices, sum, type Vector } from "../../model/vectors.js";
import { Cause, totalOf } from "../ledger.js";
import type { Scheduler } from "../scheduler.js";
import { Search } from "../search.js";
import type { Searcher } from "../searcher.js";
import type { SearchSettings } from "../settings.js";
import { SearchState } from "../state.js";
import type { SearchStatistics } from "../statistics.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { type Covering, coveringAt } from "./covering.js";

/** The subgraphs that the bisection gives to a radius, and how closely it brackets the best one. */
const PROBE_STEPS = 8;
const BRACKET = 0.002;
/** With more customers for each open site, a covering starts with a few, and grows by a share of those whom its plans miss. */
const CUSTOMERS_A_SITE = { most: 70, first: 4 };
const GROWTH = 0.3;
const MOST_PROBES = 60;
/** Lanes up to this many times the radius give the steep costs room to find their way. */
const STRETCH = 1.3;

export class RadiusSearch implements Searcher {
  private readonly structure: TransportStructure;
  private readonly coverings: Coverings;
  private covering: Covering | undefined;
  /** By customer; 0 for those whom the coverings leave out so far. */
  private demand: Vector;
  /** The box in hand, within which plans are filled up, and whether one of them was feasible. */
  private box: Box;
  private hasFound = false;
  /** The subgraphs' bounds in the present covering. */
  private ownBounds = new WeakMap<Subgraph, number>();
  private warmStart: Float64Array | undefined;

  constructor(
    private readonly state: SearchState,
    private readonly settings: SearchSettings,
    private readonly deadline: Deadline,
  ) {
    const { structure, coverings, box } = state.formulated;
    [this.structure, this.coverings, this.box] = [structure as TransportStructure, coverings as Coverings, box];
    const { demand, isUncapacitated } = this.structure;
    const each = demand.length / this.mostSites;
    const stride = isUncapacitated && each > CUSTOMERS_A_SITE.most ? Math.ceil(each / CUSTOMERS_A_SITE.first) : 1;
    const first = demand.findIndex(Boolean);
    this.demand = Array.from(demand, (amount, j) => ((j - first) % stride === 0 ? amount : 0));
  }

  private get mostSites(): number {
    return this.structure.tiers[0].count?.max || Math.sqrt(this.structure.sites);
  }

  statistics(): SearchStatistics {
    return { customers: indices(this.demand.length).filter((j) => this.demand[j] > 0) };
  }

  restoreStatistics({ customers = [] }: SearchStatistics): void {
    this.include(customers.filter((j) => this.structure.demand[j] > 0));
  }

  async begin(scheduler: Scheduler): Promise<void> {
    const { state } = this;
    const { step = 0 } = state.formulated;
    const between = (low: number, high: number) =>
      high - low <= Math.max(BRACKET * high, 1.5 * step)
        ? undefined
        : step
          ? step * Math.floor((low + high) / (2 * step) + 1e-6)
          : (low + high) / 2;
    // No plan keeps to `refuted`. Between the two ends of `doubtful`, probes have found none.
    let [refuted, doubtful] = [0, [Infinity, 0]];
    let radius: number | undefined = this.likelyRadius();
    for (let probes = 1; radius !== undefined && !scheduler.stopped && probes < MOST_PROBES; probes++) {
      // A multiple of the step may fall just short of the distance that it stands for.
      const reach = Math.min(radius + 2e-3 * step, Number.MAX_VALUE);
      if (!this.structure.isUncapacitated) await this.pullTogether(reach, scheduler);
      const isRefuted = -state.incumbent.score > reach && (await this.probe(reach, scheduler));
      const best = -state.incumbent.score;
      if (isRefuted) [refuted, state.ceiling] = [radius, -radius - 1e-3 * step];
      else if (best > reach) doubtful = [Math.min(doubtful[0], radius), Math.max(doubtful[1], radius)];
      const short = Math.max(refuted, Math.min(doubtful[1], best));
      if (best === Infinity)
        radius = radius === Number.MAX_VALUE ? undefined : probes < 6 ? 2 * radius : Number.MAX_VALUE;
      else {
        // The wider of the two gaps comes first, so that a stopped search has both a plan and a bound to show.
        const top = Math.min(doubtful[0], best);
        const [lower, upper] = [between(Math.max(refuted, 0.7 * top), top), between(Math.max(short, 0.7 * best), best)];
        radius = top - refuted > 2 * (best - short) ? (lower ?? upper) : (upper ?? lower);
      }
    }
  }

  step(scheduler: Scheduler): Promise<boolean> {
    return this.state.deal((subgraph) => this.visit(subgraph, scheduler));
  }

  dispose(): void {
    this.covering?.search.dispose();
  }

  /** A few customers' distance to as many sites as each open one stands for. */
  private likelyRadius(): number {
    const { costs, sites, demand } = this.structure;
    const radii = indices(5).map((k) => {
      const lengths = indices(sites).map((site) => costs.at(site, Math.floor(((k + 0.5) * demand.length) / 5)));
      const sorted = Float64Array.from(lengths.filter((length) => length < Infinity)).sort();
      return sorted[Math.min(sorted.length - 1, Math.ceil(sites / this.mostSites))] ?? 0;
    });
    return sum(radii) / radii.length || 1;
  }

  /** Under capacities a covering has no guide to sites that are evenly loaded. Costs that rise steeply with the distance are one. */
  private async pullTogether(radius: number, scheduler: Scheduler): Promise<void> {
    const { formulated: outer, incumbent } = this.state;
    const steep = this.coverings.steep(Math.min(STRETCH * radius, -incumbent.score, Number.MAX_VALUE));
    const box = { ...outer.box, lanes: steep.box.lanes && withoutClosedSites(steep.box.lanes, outer.box.upper) };
    const [formulated, root] = [
      { ...outer, coverings: undefined, ...steep, box },
      subgraphOf(box, outer.integer, Infinity),
    ];
    if (root.count === 0) return;
    const audit = (point: Float64Array) => {
      const { costs, sites } = formulated.structure as TransportStructure;
      let objective = 0;
      for (let k = sites; k < point.length; k += 3) objective += point[k + 2] * costs.at(point[k], point[k + 1]);
      return { objective, feasible: incumbent.offer(point, LENIENT) > -Infinity };
    };
    const state = new SearchState({ ...formulated, audit }, Infinity);
    const search = await Search.create(state, { ...this.settings, alternatives: 0 }, this.deadline);
    state.frontier.add(root);
    await search.begin(scheduler);
    for (
      let steps = 0;
      steps < PROBE_STEPS && -incumbent.score > radius && !scheduler.stopped && (await search.step(scheduler));
      steps++
    )
      if (scheduler.isDue) await scheduler.pause();
    search.dispose();
  }

  /** Searches the whole graph at this radius for a short while, and keeps no account. True if it holds no plan. */
  private async probe(radius: number, scheduler: Scheduler): Promise<boolean> {
    const { incumbent, formulated } = this.state;
    for (let isStale = true; isStale && !scheduler.stopped; ) {
      const { state, search, demand } = await this.coveringFor(radius, formulated.box);
      state.handOver();
      state.frontier.add({ ...subgraphOf(formulated.box, formulated.integer, Infinity, this.warmStart), rounds: 1 });
      await search.begin(scheduler);
      isStale = this.demand !== demand;
      for (let steps = 0; steps < PROBE_STEPS && !isStale && -incumbent.score > radius; steps++) {
        if (!(await search.step(scheduler))) return true;
        if (steps === 0) this.warmStart = state.frontier.list()[0]?.warmStart ?? this.warmStart;
        isStale = this.demand !== demand;
        if (scheduler.isDue) await scheduler.pause();
        if (scheduler.stopped) return false;
      }
      isStale &&= -incumbent.score > radius;
    }
    return false;
  }

  private async visit(subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    const { state } = this;
    const { incumbent, ledger } = state;
    const { box, count } = subgraph;
    const cutoff = incumbent.cutoffIn(box);
    const isBeaten = Math.min(subgraph.bound, state.ceiling, 0) <= cutoff;
    if (isBeaten || sum(box.upper) < this.coverings.least) {
      ledger.record(isBeaten ? Cause.incumbent : Cause.infeasible, count);
      return [];
    }
    const { state: inner, search, demand } = await this.coveringFor(Math.min(-cutoff, Number.MAX_VALUE), box);
    const [choicesBefore, bound] = [incumbent.choices, this.ownBounds.get(subgraph)];
    inner.handOver();
    inner.frontier.add({
      ...subgraph,
      bound: bound ?? Infinity,
      origin: bound === undefined ? undefined : subgraph.origin,
    });
    await search.step(scheduler);
    const { open, settled, counts } = inner.handOver();
    state.absorb({ open: [], settled: [], counts });
    if (incumbent.choices !== choicesBefore || this.demand !== demand) return [subgraph];
    // A runner-up that is known was met again. Only in a box of its own is it asked to beat itself.
    const free = box.lower.findIndex((lower, site) => lower < box.upper[site]);
    if (this.hasFound && free >= 0 && totalOf(settled, "enumerated") > 0n)
      return [0, 1].map((value) => {
        const half = copyBox(box);
        half.lower[free] = half.upper[free] = value;
        return subgraphOf(half, state.formulated.integer, subgraph.bound, subgraph.warmStart);
      });
    ledger.absorb(settled);
    return open.map((own) => {
      const child = { ...own, bound: Math.min(subgraph.bound, 0) };
      this.ownBounds.set(child, own.bound);
      return child;
    });
  }

  private async coveringFor(radius: number, box: Box): Promise<Covering> {
    const { demand, settings, deadline } = this;
    [this.box, this.hasFound] = [box, false];
    if (this.covering?.radius === radius && this.covering.demand === demand) return this.covering;
    this.dispose();
    this.covering = undefined;
    this.ownBounds = new WeakMap();
    this.covering = await coveringAt(this.state.formulated, { radius, demand }, { settings, deadline }, (point) =>
      this.hear(point, radius),
    );
    return this.covering;
  }

  async evaluate(values: ArrayLike<number>): Promise<void> {
    const open = Float64Array.from(values);
    if (this.structure.isUncapacitated) return this.offerNearest(open, Infinity);
    const { search } = await this.coveringFor(Number.MAX_VALUE, { lower: open, upper: open });
    await search.evaluate(open, this.deadline);
  }

  /** Takes a covering's plan, with the sites that the box or the count asks for besides. */
  private hear(point: Float64Array, radius: number): void {
    const { box, structure, coverings } = this;
    const { sites } = structure;
    const [open, root] = [point.slice(0, sites), this.state.formulated.box];
    const isInBox = open.every((value, site) => value <= box.upper[site]);
    const { lower, upper } = isInBox ? box : root;
    for (let site = 0; site < sites; site++) open[site] = Math.max(open[site], lower[site]);
    for (let site = 0, count = sum(open); site < sites && count < coverings.least; site++) {
      count += upper[site] - open[site];
      open[site] = upper[site];
    }
    if (structure.isUncapacitated) this.offerNearest(open, radius);
    else this.offer(open, point.subarray(sites));
  }

  private offerNearest(open: Float64Array, radius: number): void {
    const { costs, demand } = this.structure;
    const { site, value } = costs.nearest(open);
    const served = indices(demand.length).filter((j) => demand[j] > 0);
    const missed = served.filter((j) => value[j] > radius && this.demand[j] === 0);
    // The farthest customer of each site, so that they come from all over the map.
    const farthest = new Map(missed.sort((left, right) => value[left] - value[right] || 0).map((j) => [site[j], j]));
    const wanted = Math.ceil(GROWTH * this.demand.filter(Boolean).length);
    const stride = Math.ceil(missed.length / wanted);
    this.include([...farthest.values(), ...missed.filter((_, k) => k % stride === 0)]);
    if (served.every((j) => site[j] >= 0))
      this.offer(
        open,
        served.flatMap((j) => [site[j], j, demand[j]]),
      );
  }

  private include(customers: Vector): void {
    const joining = new Set(customers.filter((j) => this.demand[j] === 0));
    if (joining.size > 0)
      this.demand = this.demand.map((amount, j) => (joining.has(j) ? this.structure.demand[j] : amount));
  }

  private offer(open: Float64Array, flows: ArrayLike<number>): void {
    const point = new Float64Array(open.length + flows.length);
    point.set(open);
    point.set(flows, open.length);
    if (this.state.incumbent.offer(point, LENIENT) > -Infinity) this.hasFound = true;
  }
}
