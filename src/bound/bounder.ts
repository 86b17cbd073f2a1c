// What the decomposition is asked and what it answers, in scores and on the formulation's x. src/embedding puts both in the caller's terms.

import type { LevelFigures } from "../level/level-method.js";
import type { Box } from "../model/formulation/box.js";
import type { Lanes } from "../model/formulation/lanes.js";

/** For a bound outside a search, which is meant to converge. */
export const DEFAULT_ITERATIONS = 1000;

export const BOUND_METHODS = ["priced", "paper", "lp"] as const;
export type BoundMethod = (typeof BOUND_METHODS)[number];

/** With one site a customer: what a bound has found out about the lanes. A site of −1 is none. */
export interface LaneReport {
  /** No variant with another lane beats the cutoff. */
  readonly allowed: Lanes;
  /** By customer: the site that served it most over the iterations, and that site's share. */
  readonly favourite: Int32Array;
  readonly share: Float64Array;
  /** By customer: a site to try with `candidate`. */
  readonly suggested: Int32Array;
}

export interface ScoreRequest {
  /** Within the formulation's, and whole where x is integer. It may be empty. */
  readonly box: Box;
  readonly warmStart?: Float64Array;
  /** An earlier report's. It is of use on the same box only. */
  readonly memory?: Float64Array;
  /** The report is to have a `memory`. */
  readonly remembers?: boolean;
  readonly cutoff: number;
  readonly iterations: number;
  readonly onIteration?: (figures: LevelFigures) => void;
}

/** Every variant of the box outside this range is no better than the cutoff. */
export interface Fixing {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

/** What a report says both inside the package and to its callers. */
export interface Report {
  /** `cutoff`: no variant beats the cutoff. `infeasible`: none is feasible. `stopped`: at a stall or the cap. */
  readonly outcome: "cutoff" | "infeasible" | "converged" | "stopped";
  /** No variant of the box has a better objective, whatever the outcome. Infinite if infeasible or unknown. */
  readonly bound: number;
  readonly iterations: number;
  /** The multipliers of x = v that give the bound, in the paper's signs. */
  readonly w: Float64Array;
  readonly fixings: readonly Fixing[];
  /** A fractional x to branch on. */
  readonly point: Float64Array;
  /** The knapsack's x: a variant worth evaluating, though perhaps not a feasible one. */
  readonly candidate: Float64Array;
  readonly lanes?: LaneReport;
  /** Arithmetic operations, roughly. Unlike time, it repeats exactly. */
  readonly work: number;
}

export interface ScoreReport extends Report {
  /** The multipliers of all the dual functions, to hand to the children. */
  readonly warmStart: Float64Array;
  /** What else the level method needs to carry on. */
  readonly memory?: Float64Array;
  /** Those of the dualised rows that give the bound. */
  readonly multipliers?: Float64Array;
}

/** The subproblems at one w, numbered as in the paper. */
export interface Evaluation {
  /** The knapsack; for T2, the LP. */
  readonly z1: number;
  /** The LP; for T2, the knapsack of the ≤ rows. */
  readonly z2: number;
  /** For T2 with both kinds of rows, the knapsack of the ≥ rows. */
  readonly z3?: number;
  /** z1 + z2, or z1 + max(z2, z3). */
  readonly bound: number;
  /** Of `bound` with respect to w; a supergradient where the model minimises. */
  readonly subgradient: Float64Array;
}
