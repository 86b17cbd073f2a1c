import type { Box } from "../model/formulation/box.js";
import type { Lanes } from "../model/formulation/lanes.js";
import type { Sense } from "../model/formulation/objective.js";
import type { Steps } from "../model/steps.js";

export const BOUND_METHODS = ["priced", "paper", "lp"] as const;
export type BoundMethod = (typeof BOUND_METHODS)[number];

export interface Ranges {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  /** With one site a customer: the lanes that are allowed, from the bounder's box or a report. Default: all. */
  readonly lanes?: Lanes;
}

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

export interface BoundRequest {
  /** Bounds on x within the model's own, whole where x is integer. Default: the model's. */
  readonly box?: Ranges;
  /** From an earlier report of a bounder for the same model and method, best the parent's. */
  readonly warmStart?: ArrayLike<number>;
  /** An objective value. Variants that are no better are of no interest. */
  readonly cutoff?: number;
  /** The cap on level iterations. */
  readonly iterations?: number;
}

/** Every variant of the box outside this range is no better than the cutoff. */
export interface Fixing {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

export interface BoundReport {
  /** `cutoff`: no variant beats the cutoff. `infeasible`: none is feasible. `stopped`: at a stall or the cap. */
  readonly outcome: "cutoff" | "infeasible" | "converged" | "stopped";
  /** No variant of the box has a better objective, whatever the outcome. Infinite if infeasible or unknown. */
  readonly bound: number;
  readonly iterations: number;
  /** The multipliers of x = v that give the bound, in the paper's signs. */
  readonly w: Float64Array;
  /** Plain numbers to hand to the children. */
  readonly warmStart: Float64Array;
  readonly fixings: readonly Fixing[];
  /** A fractional x to branch on. */
  readonly point: Float64Array;
  /** The knapsack's x: a variant worth evaluating, though perhaps not a feasible one. */
  readonly candidate: Float64Array;
  readonly lanes?: LaneReport;
  /** Arithmetic operations, roughly. Unlike time, it repeats exactly. */
  readonly work: number;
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

/** Bounds boxes of one model, one at a time. Reports are the caller's to keep. */
export interface Bounder {
  readonly sense: Sense;
  /** The model's own bounds on x. */
  readonly box: Box;
  readonly integer: readonly boolean[];
  bound(request?: BoundRequest): BoundReport;
  /**
   * `bound` as a generator that pauses after each iteration. `next(true)` ends it early with a valid report.
   * It may be abandoned. Once another request has begun, going on with it throws.
   */
  steps(request?: BoundRequest): Steps<BoundReport>;
  /** Needs the method `paper`. */
  evaluate(w: ArrayLike<number>, box?: Ranges): Evaluation;
  /** Frees the WebAssembly memory that the bounder may hold. It cannot be used afterwards. */
  dispose(): void;
}
