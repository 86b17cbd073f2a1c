import type { Network } from "../../lp/network.js";
import { Transport } from "../../lp/transport.js";
import type { Box } from "../../model/formulation/box.js";
import { lowerOf, type Row, upperOf } from "../../model/formulation/program.js";
import { ROUNDING } from "../../model/solutions/audit.js";
import { LENIENT } from "../../model/solutions/check.js";
import { dot } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";

function holds(row: Row, open: Float64Array): boolean {
  let [use, magnitude] = [0, 0];
  for (let k = 0; k < row.variables.length; k++) {
    use += row.coefficients[k] * open[row.variables[k]];
    magnitude += Math.abs(row.coefficients[k] * open[row.variables[k]]);
  }
  return use <= upperOf(row) + ROUNDING * magnitude && use >= lowerOf(row) - ROUNDING * magnitude;
}

/** Finds what a set of open sites costs, and offers it if it is good enough. */
export class Pricer {
  readonly transport: Transport;
  pricings = 0;
  private readonly assignments: number;
  /** The user's rules and the count. */
  private readonly rules: readonly Row[];

  constructor(
    private readonly network: Network,
    private readonly root: Box,
    private readonly incumbent: Incumbent,
  ) {
    this.transport = new Transport(network);
    this.rules = network.rows.slice(0, -1);
    this.assignments = network.structure.singleSource ? network.kernel.call.newAssignmentSearch(network.address) : 0;
  }

  get work(): number {
    return this.transport.work + (this.assignments && this.network.kernel.call.assignmentWork(this.assignments));
  }

  meetsRules(open: Float64Array): boolean {
    return this.rules.every((row) => holds(row, open));
  }

  /** Whether the sites meet the rules and, with demand split between them, cost little enough to be of interest. */
  isPromising(open: Float64Array): boolean {
    if (!this.meetsRules(open)) return false;
    const limit = -this.incumbent.scoreToBeat(open) - dot(open, this.network.structure.fixedCost);
    this.pricings++;
    return this.transport.solve(open, limit) < limit;
  }

  /** Offers the best flows from these sites. With one site a customer, it searches from `start` for about `work`. */
  price(open: Float64Array, start?: Int32Array, work = 0): void {
    if (!this.isPromising(open)) return;
    if (this.assignments) this.searchAssignments(open, start, work);
    else if (this.offer(open, this.transport.flows()) === -Infinity)
      throw new Error("the transport solver's flows failed the check");
  }

  /** Offers the solution in which each customer has this site, or −1. */
  offerAssignment(open: Float64Array, siteOf: Int32Array): void {
    const { demand } = this.network.structure;
    const flows: number[] = [];
    for (let j = 0; j < siteOf.length; j++) if (siteOf[j] >= 0) flows.push(siteOf[j], j, demand[j]);
    this.offer(open, flows);
  }

  private searchAssignments(open: Float64Array, start: Int32Array | undefined, work: number): void {
    const { assignments, transport } = this;
    const { kernel, structure } = this.network;
    const first = start ?? this.largestFlows();
    kernel.ints(kernel.call.assignmentSite(assignments)).set(first);
    const cost = kernel.call.searchAssignments(assignments, transport.open, transport.toll, work);
    if (cost + dot(open, structure.fixedCost) < -this.incumbent.scoreToBeat(open))
      this.offerAssignment(open, kernel.ints(kernel.call.assignmentBest(assignments)).slice());
  }

  /** By customer: the site that sends it most in the last transport solve. */
  private largestFlows(): Int32Array {
    const flows = this.transport.flows();
    const largest = this.network.structure.demand.map(() => 0);
    const siteOf = new Int32Array(largest.length).fill(-1);
    for (let k = 0; k < flows.length; k += 3) {
      if (flows[k + 2] > largest[flows[k + 1]])
        [siteOf[flows[k + 1]], largest[flows[k + 1]]] = [flows[k], flows[k + 2]];
    }
    return siteOf;
  }

  /** A site that costs nothing and ships nothing is of no use to anyone, unless a rule needs it or it makes another choice. */
  private withoutIdleSites(open: Float64Array, flows: ArrayLike<number>): Float64Array {
    if (this.incumbent.alternatives > 0) return open;
    const { fixedCost } = this.network.structure;
    const idle = new Set(
      [...open.keys()].filter((site) => open[site] > this.root.lower[site] && fixedCost[site] === 0),
    );
    for (let k = 0; k < flows.length; k += 3) idle.delete(flows[k]);
    const tidy = open.slice();
    for (const site of idle) {
      tidy[site] = 0;
      if (!this.meetsRules(tidy)) tidy[site] = 1;
    }
    return tidy;
  }

  private offer(open: Float64Array, flows: ArrayLike<number>): number {
    const point = new Float64Array(open.length + flows.length);
    point.set(this.withoutIdleSites(open, flows));
    point.set(flows, open.length);
    return this.incumbent.offer(point, LENIENT);
  }
}
