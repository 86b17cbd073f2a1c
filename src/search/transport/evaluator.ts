import type { Box } from "../../model/formulation/box.js";
import type { Steps } from "../../model/steps.js";
import { dot } from "../../model/vectors.js";
import type { LoadedFacilities } from "../../sites/facilities.js";
import { Transport } from "../../sites/transport.js";
import type { Incumbent } from "../incumbent.js";
import { Cause } from "../ledger.js";
import { AssignmentFinder, largestFlows } from "../sites/assignment-finder.js";
import { type EvaluationOutcome, Evaluator, type Hint, type LaneTask } from "../sites/evaluator.js";
import { AssignmentEnumerator } from "./assignment-enumerator.js";
import { greedySites } from "./greedy-sites.js";

/** Evaluates the sites of facility location by their transportation problem. */
export class TransportEvaluator extends Evaluator {
  private readonly transport: Transport;
  private readonly finder: AssignmentFinder | undefined;
  private readonly assignments: AssignmentEnumerator;
  private greedyWork = 0;

  constructor(
    private readonly facilities: LoadedFacilities,
    root: Box,
    incumbent: Incumbent,
  ) {
    super(facilities, root, incumbent);
    this.transport = new Transport(facilities);
    this.finder = facilities.structure.singleSource ? new AssignmentFinder(facilities) : undefined;
    this.assignments = new AssignmentEnumerator(facilities.structure, incumbent, (open, siteOf) =>
      this.offerAssignment(open, siteOf),
    );
  }

  get work(): number {
    return this.transport.work + (this.finder?.work ?? 0) + 20 * this.nodes + this.greedyWork;
  }

  get flowWork(): number {
    return this.transport.work;
  }

  *findShortage(open: Float64Array): Steps<string | undefined> {
    const { transport, facilities } = this;
    return (yield* transport.solve(open)) === Infinity
      ? facilities.structure.describeShortage(transport.stranded())
      : undefined;
  }

  *evaluate(open: Float64Array, { start, effort = 0 }: Hint): Steps<EvaluationOutcome> {
    const { transport, finder } = this;
    const { demand, fixedCost } = this.facilities.structure;
    const isPromising = yield* this.isPromising(open);
    if (!isPromising) return isPromising === undefined ? "stopped" : "settled";
    if (finder) {
      const found = yield* finder.find({
        open: transport.open,
        capacityMultiplier: transport.capacityMultiplier,
        start: start ?? largestFlows(transport.flows(), demand.length, this.customerOf),
        effort,
        splitCost: transport.cost + dot(open, fixedCost),
        bestCost: -this.incumbent.score,
      });
      if (found && found.cost < this.limitFor(open)) this.offerAssignment(open, found.siteOf);
    } else if (this.offer(open, transport.flows()) === -Infinity)
      throw new Error("the transport solver's flows failed the check");
    return "settled";
  }

  /** Then it closes the sites that the others can do without, the least used first. */
  override *reachAll(multipliers: Float64Array, work: number): Steps<void> {
    const { transport, root } = this;
    const { structure } = this.facilities;
    if (transport.cost < Infinity || structure.isUncapacitated || this.facilities.hasAllLanes) return;
    const { open, siteOf, work: spent } = greedySites(structure, root, multipliers);
    this.greedyWork += spent;
    if ((yield* this.evaluate(open, { start: siteOf, effort: 0.1 })) === "stopped") return;
    const [limit, load] = [this.work + work, new Float64Array(open.length)];
    for (const [j, site] of siteOf.entries()) if (site >= 0) load[site] += structure.demand[j];
    const free = [...open.keys()].filter((site) => open[site] > root.lower[site]);
    let cost = yield* transport.solve(open);
    for (const site of free.sort((left, right) => load[left] - load[right])) {
      if (cost === undefined || cost === Infinity || this.work > limit || (yield)) break;
      open[site] = 0;
      const most: number = cost + structure.fixedCost[site];
      const without: number | undefined = this.mayHoldDemand(open) ? yield* transport.solve(open, most) : Infinity;
      if (without !== undefined && without < most) cost = without;
      else open[site] = 1;
    }
    yield* this.evaluate(open, { effort: 1 });
  }

  *enumerateLanes(task: LaneTask): Steps<EvaluationOutcome> {
    const { box, count, ledger } = task;
    const isPromising = yield* this.isPromising(box.upper);
    if (isPromising === undefined) return "stopped";
    if (isPromising) this.nodes += this.assignments.enumerate(task, this.transport.capacityMultiplier.copy());
    else ledger.record(count === 1 ? Cause.enumerated : Cause.prices, count);
    return "settled";
  }

  remoteness(share: number): (site: number) => number {
    const { costs, demand } = this.facilities.structure;
    return (site) => Math.min(costs.at(site, Math.floor(share * demand.length)), Number.MAX_VALUE);
  }

  readonly customerOf = (key: number): number => key;

  /** Whether the sites meet the rules and, with demand split between them, cost little enough. Undefined if it was told to stop. */
  private *isPromising(open: Float64Array): Steps<boolean | undefined> {
    if (!this.meetsRules(open)) return false;
    const limit = this.limitFor(open);
    this.evaluations++;
    const cost = yield* this.transport.solve(open, limit);
    return cost === undefined ? undefined : cost < limit;
  }

  /** Offers the solution in which each customer has this site, or −1. */
  private offerAssignment(open: Float64Array, siteOf: Int32Array): void {
    const { demand } = this.facilities.structure;
    const flows: number[] = [];
    for (let j = 0; j < siteOf.length; j++) if (siteOf[j] >= 0) flows.push(siteOf[j], j, demand[j]);
    this.offer(open, flows);
  }
}
