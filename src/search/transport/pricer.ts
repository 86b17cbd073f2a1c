import * as native from "../../kernel/generated/handles.js";
import type { Steps } from "../../level/level-method.js";
import type { Box } from "../../model/formulation/box.js";
import { lowerOf, type Row, upperOf } from "../../model/formulation/program.js";
import { ROUNDING } from "../../model/solutions/audit.js";
import { LENIENT } from "../../model/solutions/check.js";
import { dot } from "../../model/vectors.js";
import { type Facilities, SLICE } from "../../sites/facilities.js";
import { Transport } from "../../sites/transport.js";
import type { Incumbent } from "../incumbent.js";

/** A search for assignments may finish its descent, or look for any plan in haste, until it has done this many times its work. */
const OVERRUN = 20;
/** While the best plan costs this share more than the sites would with demand split, any assignment to them is welcome. */
const FAR_OFF = 0.1;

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
  private readonly assignments: native.AssignmentSearch | undefined;
  /** The user's rules and the count. */
  private readonly rules: readonly Row[];

  constructor(
    private readonly facilities: Facilities,
    private readonly root: Box,
    private readonly incumbent: Incumbent,
  ) {
    this.transport = new Transport(facilities);
    this.rules = facilities.rows.slice(0, -1);
    this.assignments = facilities.structure.singleSource
      ? native.AssignmentSearch.create(facilities.kernel, facilities.inner)
      : undefined;
  }

  get work(): number {
    return this.transport.work + (this.assignments?.work ?? 0);
  }

  meetsRules(open: Float64Array): boolean {
    return this.rules.every((row) => holds(row, open));
  }

  /** Whether the sites meet the rules and, with demand split between them, cost little enough. Undefined if it was told to stop. */
  *isPromising(open: Float64Array): Steps<boolean | undefined> {
    if (!this.meetsRules(open)) return false;
    const limit = -this.incumbent.scoreToBeat(open) - dot(open, this.facilities.structure.fixedCost);
    this.pricings++;
    const cost = yield* this.transport.solve(open, limit);
    return cost === undefined ? undefined : cost < limit;
  }

  /** Offers the best flows from these sites. With one site a customer, it searches from `start` for about `work`. False if it was told to stop. */
  *price(open: Float64Array, start?: Int32Array, work = 0): Steps<boolean> {
    const isPromising = yield* this.isPromising(open);
    if (isPromising && this.assignments) yield* this.searchAssignments(this.assignments, open, start, work);
    else if (isPromising && this.offer(open, this.transport.flows()) === -Infinity)
      throw new Error("the transport solver's flows failed the check");
    return isPromising !== undefined;
  }

  /** Offers the solution in which each customer has this site, or −1. */
  offerAssignment(open: Float64Array, siteOf: Int32Array): void {
    const { demand } = this.facilities.structure;
    const flows: number[] = [];
    for (let j = 0; j < siteOf.length; j++) if (siteOf[j] >= 0) flows.push(siteOf[j], j, demand[j]);
    this.offer(open, flows);
  }

  private *searchAssignments(
    search: native.AssignmentSearch,
    open: Float64Array,
    start: Int32Array | undefined,
    work: number,
  ): Steps<void> {
    const { transport, incumbent } = this;
    const workBefore = search.work;
    const least = transport.cost + dot(open, this.facilities.structure.fixedCost);
    const isHasty = -incumbent.score - least > FAR_OFF * Math.abs(least);
    search.site.set(start ?? this.largestFlows());
    if (!search.begin({ open: transport.open, toll: transport.toll, isHasty })) return;
    const isWanted = (hasEnded: boolean) =>
      search.work - workBefore < (hasEnded && !(isHasty && search.bestCost === Infinity) ? 1 : OVERRUN) * work;
    for (let hasEnded = true, pauseAt = search.work + SLICE; isWanted(hasEnded); ) {
      hasEnded = search.descend(SLICE);
      if (search.work < pauseAt) continue;
      if (yield) break;
      pauseAt = search.work + SLICE;
    }
    if (search.bestCost + dot(open, this.facilities.structure.fixedCost) < -incumbent.scoreToBeat(open))
      this.offerAssignment(open, search.best.copy());
  }

  /** By customer: the site that sends it most in the last transport solve. */
  private largestFlows(): Int32Array {
    const flows = this.transport.flows();
    const largest = this.facilities.structure.demand.map(() => 0);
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
    const { fixedCost } = this.facilities.structure;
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
