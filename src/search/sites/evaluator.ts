import type { Box } from "../../model/formulation/box.js";
import { lowerOf, type Row, upperOf } from "../../model/formulation/program.js";
import { ROUNDING } from "../../model/solutions/audit.js";
import { LENIENT } from "../../model/solutions/check.js";
import type { Steps } from "../../model/steps.js";
import { dot } from "../../model/vectors.js";
import type { LoadedSites } from "../../sites/sites.js";
import type { Count } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import type { Ledger } from "../ledger.js";

/** `undecided`: no solver could settle the variant's LP. */
export type EvaluationOutcome = "settled" | "stopped" | "undecided";

/** What may help to evaluate a set of sites. */
export interface Hint {
  /** Multipliers near its own. */
  readonly multipliers?: Float64Array;
  /** With one site a customer: where each might go, and how many times the usual work the search for assignments gets. */
  readonly start?: Int32Array;
  readonly effort?: number;
}

/** A box without a free site but with lanes to choose, and where its variants go. */
export interface LaneTask {
  readonly box: Box;
  readonly count: Count;
  readonly multipliers: Float64Array;
  readonly ledger: Ledger;
  postpone(box: Box, count: Count, bound: number): void;
}

function holds(row: Row, open: Float64Array): boolean {
  let [use, magnitude] = [0, 0];
  for (let k = 0; k < row.variables.length; k++) {
    use += row.coefficients[k] * open[row.variables[k]];
    magnitude += Math.abs(row.coefficients[k] * open[row.variables[k]]);
  }
  return use <= upperOf(row) + ROUNDING * magnitude && use >= lowerOf(row) - ROUNDING * magnitude;
}

/** Finds what a set of open sites costs, and offers it if it is good enough. Each structure has its own flows. */
export abstract class Evaluator {
  evaluations = 0;
  /** Of enumerating lanes. */
  nodes = 0;
  /** The user's rules and the counts, and the rows that the flows imply. */
  private readonly rules: readonly Row[];
  private readonly covers: readonly Row[];

  constructor(
    private readonly sites: LoadedSites,
    protected readonly root: Box,
    readonly incumbent: Incumbent,
  ) {
    this.rules = sites.rows.slice(0, sites.ruleCount);
    this.covers = sites.rows.slice(sites.ruleCount);
  }

  abstract get work(): number;
  /** The part of that which went into flows with demand split. */
  abstract get flowWork(): number;
  /** Why even all these sites together cannot serve everyone, if so. */
  abstract findShortage(open: Float64Array): Steps<string | undefined>;
  /** Offers the best flows from these sites; with one site a customer, the best that a search finds. */
  abstract evaluate(open: Float64Array, hint: Hint): Steps<EvaluationOutcome>;
  /** Unless it is settled, nothing has been recorded or postponed. */
  abstract enumerateLanes(task: LaneTask): Steps<EvaluationOutcome>;
  /** How far each site is from a place, of which `share` from 0 to 1 picks one. */
  abstract remoteness(share: number): (site: number) => number;
  /** The customer of a flow, by its second number in a point; −1 for none. */
  abstract readonly customerOf: (key: number) => number;

  /** Where the sites that were evaluated last could not reach all the demand: looks for some that can. */
  reachAll?(multipliers: Float64Array, work: number): Steps<void>;

  /** A second try at a variant that was undecided. True if that settles it. */
  evaluateWithCare?(variant: Box): Steps<boolean>;

  /** A further candidate, from the average of the knapsack's solutions. */
  roundUp?(point: Float64Array): Float64Array;

  /** By site: the part of its gain at these multipliers that any site of its size has, because capacity is scarce. */
  scarcityGains?(open: Float64Array, multipliers: Float64Array): number[];

  meetsRules(open: Float64Array): boolean {
    return this.rules.every((row) => holds(row, open));
  }

  mayHoldDemand(open: Float64Array): boolean {
    return this.covers.every((row) => holds(row, open));
  }

  /** The flows of these sites are of interest if they cost less than this. */
  limitFor(open: Float64Array): number {
    return -this.incumbent.scoreToBeat(open) - dot(open, this.sites.structure.fixedCost);
  }

  /** `flows` has three numbers for each, the first its site. Returns the score, or −∞. */
  protected offer(open: Float64Array, flows: ArrayLike<number>): number {
    const point = new Float64Array(open.length + flows.length);
    point.set(this.withoutIdleSites(open, flows));
    point.set(flows, open.length);
    return this.incumbent.offer(point, LENIENT);
  }

  /** A site that costs nothing and ships nothing is of no use to anyone, unless a rule needs it or it makes another choice. */
  private withoutIdleSites(open: Float64Array, flows: ArrayLike<number>): Float64Array {
    if (this.incumbent.keepsIdleSites) return open;
    const { fixedCost } = this.sites.structure;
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
}
