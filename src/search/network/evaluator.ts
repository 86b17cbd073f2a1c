// The best flows of a network from a given set of open sites. With one product and no rows on the flows, that is a minimum-cost flow.
// Otherwise such a flow, with the shared limits dualised, gives a bound that rules most variants out, and the others get an LP that
// starts from the flow's arcs. With one site a customer, the flows are split further until each customer is served whole.

import * as native from "../../kernel/generated/handles.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Deadline } from "../../lp/solver.js";
import { VariantLp } from "../../lp/variant-lp.js";
import { siteOfArc } from "../../model/formulation/arc-table.js";
import type { Box } from "../../model/formulation/box.js";
import type { Formulation } from "../../model/formulation/formulation.js";
import { assignLane, copyLanes, type Lanes, removeLane } from "../../model/formulation/lanes.js";
import type { Program } from "../../model/formulation/program.js";
import type { Steps } from "../../model/steps.js";
import { dot, indices, sum } from "../../model/vectors.js";
import { LoadedFacilities } from "../../sites/facilities.js";
import type { LoadedNetwork } from "../../sites/network.js";
import { SLICE } from "../../sites/sites.js";
import { countVariants } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import { Cause } from "../ledger.js";
import { AssignmentFinder, largestFlows } from "../sites/assignment-finder.js";
import { type EvaluationOutcome, Evaluator, type Hint, type LaneTask } from "../sites/evaluator.js";

/** Flows are the best if they cost at most this share more than their bound. */
const EXACT = 1e-9;
/** Besides the arcs that have flow, the first LP gets this many for each of them. */
const SPARE_ARCS = 0.3;
/** Less is a solver's noise, as a share of the arc's limit if that is below 1. */
const TRACE = 1e-10;

/** Flows and a bound on their cost; no flows if none cost less than the limit. */
interface Routing {
  readonly bound: number;
  readonly flows?: ArrayLike<number>;
}

/** Evaluates the sites of a network: by a minimum-cost flow, and where that is only a bound and not enough, by an LP. */
export class NetworkEvaluator extends Evaluator {
  private readonly flow: native.VariantFlow;
  private readonly buffers: { readonly multiplier: Doubles; readonly upper: Doubles; readonly gain: Doubles };
  private readonly lp: VariantLp | undefined;
  private readonly allLanes: Lanes | undefined;
  /** With one site a customer: the last tier's lanes, whose costs follow the values of the sites' goods. */
  private readonly delivery?: {
    readonly facilities: LoadedFacilities;
    readonly finder: AssignmentFinder;
    readonly capacityMultiplier: Doubles;
  };
  private multipliers: Float64Array;
  /** The columns are v, and then the arcs. */
  private program: Program | undefined;

  constructor(
    private readonly network: LoadedNetwork,
    private readonly formulation: Formulation,
    incumbent: Incumbent,
    deadline: Deadline,
  ) {
    super(network, formulation.box, incumbent);
    const { kernel, structure } = network;
    const { demand, capacity, delivery } = structure;
    const [multiplier, upper, gain] = [demand, capacity, capacity].map(({ length }) => kernel.doubles(length));
    this.buffers = { multiplier, upper, gain };
    this.flow = native.newVariantFlow(kernel, {
      gains: network.continuousGains,
      singleCustomers: delivery?.demand.length ?? 0,
    });
    this.multipliers = network.plainMultipliers();
    this.lp = structure.needsLp ? new VariantLp(kernel, deadline) : undefined;
    this.allLanes = formulation.box.lanes;
    if (!delivery) return;
    const facilities = new LoadedFacilities(kernel, delivery);
    this.delivery = {
      facilities,
      finder: new AssignmentFinder(facilities),
      capacityMultiplier: kernel.doubles(capacity.length),
    };
  }

  get work(): number {
    return this.flowWork + (this.delivery?.finder.work ?? 0);
  }

  get flowWork(): number {
    return this.flow.work + this.network.continuousGains.work + (this.lp?.work ?? 0);
  }

  *findShortage(open: Float64Array): Steps<string | undefined> {
    const { kernel, structure } = this.network;
    if ((yield* this.solveFlow(open, this.allLanes, Infinity, false)) !== Infinity) return undefined;
    const isStranded = kernel.doubles(structure.arcs.needs.length);
    const lack = this.flow.findShortage(isStranded);
    const marks = isStranded.copy();
    return structure.describeShortage(
      indices(marks.length).filter((need) => marks[need]),
      lack,
    );
  }

  *evaluate(open: Float64Array, hint: Hint): Steps<EvaluationOutcome> {
    const { allLanes } = this;
    this.multipliers = hint.multipliers ?? this.multipliers;
    if (!allLanes) return yield* this.settle(open, undefined);
    const limit = this.limitFor(open);
    const bound = this.meetsRules(open) ? yield* this.solveFlow(open, allLanes, limit) : Infinity;
    if (bound === undefined) return "stopped";
    const found = bound < limit ? yield* this.findAssignment(open, hint) : undefined;
    for (const siteOf of bound < limit ? [found, hint.start] : []) {
      const lanes = copyLanes(allLanes);
      for (const [customer, site] of siteOf?.entries() ?? []) if (site >= 0) assignLane(lanes, customer, site);
      if (siteOf && (yield* this.settle(open, lanes)) === "stopped") return "stopped";
    }
    return "settled";
  }

  override *evaluateWithCare({ upper, lanes }: Box): Steps<boolean> {
    return !lanes && (yield* this.settle(upper, undefined, true)) === "settled";
  }

  /** One step of a branch and bound on the flows: either they keep each customer whole, or one that they split is decided. */
  *enumerateLanes({ box, count, multipliers, ledger, postpone }: LaneTask): Steps<EvaluationOutcome> {
    const lanes = box.lanes as Lanes;
    this.multipliers = multipliers;
    // A box of lanes gets no second try.
    const routing = yield* this.route(box.upper, lanes, true);
    if (typeof routing === "string") return routing;
    const split = routing.flows && this.largestSplit(routing.flows);
    if (!split) {
      if (routing.flows && !this.isSettledBy(box.upper, routing)) return "undecided";
      const evaluated = routing.flows || count === 1 ? 1 : 0;
      ledger.record(Cause.prices, count, evaluated);
      ledger.record(Cause.enumerated, evaluated);
      return "settled";
    }
    const { fixedCost, sites } = this.network.structure;
    for (const change of [removeLane, assignLane]) {
      const child = { lower: box.lower.slice(), upper: box.upper.slice(), lanes: copyLanes(lanes) };
      change(child.lanes, split.customer, split.site);
      postpone(child, countVariants(child, new Uint8Array(sites)), -routing.bound - dot(box.upper, fixedCost));
    }
    return "settled";
  }

  /** By rank within its tier, in the cost of the cheapest way from the site to one need. */
  remoteness(share: number): (site: number) => number {
    const { arcs, order, tiers } = this.network.structure;
    const { needs, products, start, head, cost } = arcs;
    const need = Math.floor(share * needs.length);
    const way = order.map(() => Number.MAX_VALUE);
    for (const site of needs.length > 0 ? order.toReversed() : []) {
      const outlet = site * products + needs[need].product;
      for (let arc = start[outlet]; arc < start[outlet + 1]; arc++) {
        const rest =
          head[arc] >= needs.length
            ? way[Math.floor((head[arc] - needs.length) / products)]
            : head[arc] === need
              ? 0
              : Infinity;
        way[site] = Math.min(way[site], cost[arc] + rest);
      }
    }
    const ranks = tiers.flatMap(({ sites }) =>
      sites
        .toSorted((left, right) => way[left] - way[right])
        .map((site, k) => [site, (k + 0.5) / sites.length] as const),
    );
    const rankOf = new Map(ranks);
    return (site) => Number(rankOf.get(site));
  }

  /** What a tier's room for a product gains by being scarce is the least that one of its open sites earns with it. */
  override scarcityGains(open: Float64Array, multipliers: Float64Array): number[] {
    const { structure, continuousGains } = this.network;
    const { products, outletLimit } = structure.arcs;
    this.multipliers = multipliers;
    this.findGains(open);
    const outletMultiplier = continuousGains.outletMultiplier.copy();
    const least = structure.tiers.map(({ sites }) =>
      indices(products).map((product) => {
        const outlets = sites.filter((site) => open[site]).map((site) => site * products + product);
        const rents = outlets.filter((outlet) => outletLimit[outlet] > 0).map((outlet) => outletMultiplier[outlet]);
        return rents.sort((left, right) => left - right)[0] ?? 0;
      }),
    );
    return indices(structure.sites).map((site) =>
      dot(least[structure.level[site]], outletLimit.subarray(site * products, (site + 1) * products)),
    );
  }

  readonly customerOf = (arc: number): number => {
    const { needs, head } = this.network.structure.arcs;
    return needs[head[arc]]?.customer ?? -1;
  };

  private *settle(open: Float64Array, lanes: Lanes | undefined, isCareful = false): Steps<EvaluationOutcome> {
    const routing = yield* this.route(open, lanes, isCareful);
    if (typeof routing === "string") return routing;
    return !routing.flows || this.isSettledBy(open, routing) ? "settled" : "undecided";
  }

  /** Offers the flows. True if they pass the check and meet their bound. */
  private isSettledBy(open: Float64Array, { flows = [], bound }: Routing): boolean {
    const { cost, magnitude } = this.costOf(flows);
    const isExact = cost - bound <= EXACT * magnitude + this.incumbent.resolution;
    return this.offer(open, flows) > -Infinity && (isExact || bound >= this.limitFor(open));
  }

  private costOf(flows: ArrayLike<number>): { cost: number; magnitude: number } {
    const terms = indices(flows.length / 3).map(
      (k) => flows[3 * k + 2] * this.network.structure.arcs.cost[flows[3 * k + 1]],
    );
    return { cost: sum(terms), magnitude: sum(terms.map(Math.abs)) };
  }

  /** The best flows along these lanes, with demand split between them. */
  private *route(
    open: Float64Array,
    lanes: Lanes | undefined,
    isCareful: boolean,
  ): Steps<Routing | "stopped" | "undecided"> {
    const { lp } = this;
    const limit = this.limitFor(open);
    const bound =
      this.meetsRules(open) && this.mayHoldDemand(open) ? yield* this.solveFlow(open, lanes, limit) : Infinity;
    if (bound === undefined) return "stopped";
    if (bound >= limit) return { bound };
    return lp ? yield* this.routeByLp(lp, open, limit, isCareful) : { bound, flows: this.flows() };
  }

  /** Where products share a limit or there are rows on the flows. The last flow is nearly right, and ranks the arcs for the LP. */
  private *routeByLp(
    lp: VariantLp,
    open: Float64Array,
    limit: number,
    isCareful: boolean,
  ): Steps<Routing | "stopped" | "undecided"> {
    const { sites, arcs } = this.network.structure;
    this.flow.findSlacks();
    // An arc's reduced cost: −1 if it is used, and ∞ if it may not be.
    const slack = this.flow.slack.copy();
    this.program ??= this.formulation.printedLp();
    const { program } = this;
    const box = {
      lower: program.lower.slice(),
      upper: program.upper.map((most, j) => (slack[j - sites] < Infinity ? most : 0)),
    };
    box.lower.set(open);
    box.upper.set(open);
    const usable = indices(arcs.head.length)
      .filter((arc) => slack[arc] < Infinity)
      .sort((left, right) => slack[left] - slack[right]);
    const guessed = Math.ceil((1 + SPARE_ARCS) * usable.filter((arc) => slack[arc] < 0).length);
    const ranking = usable.map((arc) => sites + arc);
    const { status, bound, point } = yield* lp.solve({ program, box, ranking, guessed, cutoff: -limit }, isCareful);
    if (status === "unfinished" || status === "failed") return status === "failed" ? "undecided" : "stopped";
    if (status !== "optimal") return { bound: status === "infeasible" ? Infinity : -bound };
    const used = usable.filter((arc) => point[sites + arc] > TRACE * Math.min(1, arcs.limit[arc]));
    return { bound: -bound, flows: used.flatMap((arc) => [siteOfArc(arcs, arc), arc, point[sites + arc]]) };
  }

  /** A bound on the cost of the flows, which is no longer improved once it reaches `limit`. Undefined if it was told to stop. */
  private *solveFlow(
    open: Float64Array,
    lanes: Lanes | undefined,
    limit: number,
    hasMinimums = true,
  ): Steps<number | undefined> {
    const { flow, buffers } = this;
    this.evaluations++;
    this.findGains(open);
    if (lanes) flow.lanes.set(lanes.bits);
    flow.begin({ isOpen: buffers.upper, hasMinimums });
    while (!flow.advance({ limit, work: SLICE })) if (yield) return undefined;
    return flow.bound;
  }

  private findGains(open: Float64Array): void {
    const { network, buffers } = this;
    const { demand, flowRows, ownFlowRows } = network.structure;
    buffers.multiplier
      .set(this.multipliers.subarray(0, demand.length))
      .view.fill(0, demand.length - flowRows.length + ownFlowRows);
    network.setSites(buffers.upper, open);
    network.continuousGains.findGains(buffers);
  }

  private flows(): Float64Array {
    const length = this.flow.listFlows();
    return this.flow.flows.copy(length);
  }

  /** Of the customers with several sites, the one with the largest flow, and that flow's site. */
  private largestSplit(flows: ArrayLike<number>): { customer: number; site: number } | undefined {
    const siteOf = largestFlows(flows, this.delivery?.facilities.structure.demand.length ?? 0, this.customerOf);
    let [customer, largest] = [-1, 0];
    for (let k = 0; k < flows.length; k += 3) {
      const own = this.customerOf(flows[k + 1]);
      if (own >= 0 && flows[k] !== siteOf[own] && flows[k + 2] > largest) [customer, largest] = [own, flows[k + 2]];
    }
    return customer < 0 ? undefined : { customer, site: siteOf[customer] };
  }

  /** After a flow with demand split: searches the last tier's lanes, with each site's goods at their values in that flow. */
  private *findAssignment(open: Float64Array, { start, effort = 0 }: Hint): Steps<Int32Array | undefined> {
    if (!this.delivery) return undefined;
    const { facilities, finder, capacityMultiplier } = this.delivery;
    const { arcs, demand: rows, flowRows, isSource, fixedCost } = this.network.structure;
    const { needs, head, outlet, products } = arcs;
    const { demand } = facilities.structure;
    const potential = this.flow.potential.copy();
    const paidAt = (own: number) => (isSource[Math.floor(own / products)] ? 0 : potential[needs.length + own]);
    facilities.raiseCosts((costs) => {
      for (let arc = 0; arc < head.length; arc++) {
        const need = needs[head[arc]];
        if (need)
          costs[siteOfArc(arcs, arc) * demand.length + need.customer] +=
            (paidAt(outlet[arc]) * need.amount) / demand[need.customer];
      }
    });
    capacityMultiplier.set(
      isSource.map((_, site) =>
        Math.max(0, potential[rows.length - flowRows.length + site * products] - paidAt(site * products)),
      ),
    );
    const first = start ?? largestFlows(this.flows(), demand.length, this.customerOf);
    const task = { open: this.buffers.upper, capacityMultiplier, start: first, effort };
    return (yield* finder.find({
      ...task,
      splitCost: this.flow.bound + dot(open, fixedCost),
      bestCost: -this.incumbent.score,
    }))?.siteOf;
  }
}
