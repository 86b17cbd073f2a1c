import type { Evaluation, Report } from "../bound/bounder.js";
import type { Box } from "../model/formulation/box.js";
import type { Lanes } from "../model/formulation/lanes.js";
import type { Sense } from "../model/formulation/objective.js";
import type { Solution } from "../model/solutions/solution.js";

export interface Ranges {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  /** With one site a customer: the lanes that are allowed, from the bounder's box or a report. Default: all. */
  readonly lanes?: Lanes;
}

/** One evaluation of the level method, in the model's objective. */
export interface Iteration {
  /** From 1. */
  readonly iteration: number;
  /** At this iteration's multipliers, and the strongest so far. Both are valid. */
  readonly bound: number;
  readonly best: number;
  /** The value at which the next step aims, and the number of cuts that it is projected on. */
  readonly level: number;
  readonly cuts: number;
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
  readonly onIteration?: (iteration: Iteration) => void;
}

export interface Multiplier {
  readonly name: string;
  /** The bound has the term value·(the row's side − its sum). */
  readonly value: number;
  /** In a model without sites: the row's place in the linear form, from 0. */
  readonly row?: number;
  /** In a model of sites: whose demand or balance it is. */
  readonly customer?: number;
  readonly site?: number;
  readonly product?: number;
}

export interface BoundReport extends Report {
  /** Plain numbers to hand to the children, or to a later request on the same box, which then carries on. */
  readonly warmStart: Float64Array;
  /** Of the dualised rows. The method `paper` dualises only x = v, so it has none. */
  readonly multipliers: readonly Multiplier[];
}

export type EnumerationRequest = Pick<BoundRequest, "box" | "cutoff" | "warmStart">;

export interface Plan {
  readonly objective: number;
  readonly solution: Solution;
}

/** Bounds and enumerates boxes of one model, one at a time. What it returns is the caller's to keep. */
export interface Bounder {
  readonly sense: Sense;
  /** The model's own bounds on x. */
  readonly box: Box;
  readonly integer: readonly boolean[];
  /** Whether `recognise` has found the general form. */
  readonly isRecognised: boolean;
  bound(request?: BoundRequest): BoundReport;
  /**
   * `bound` as a generator that pauses between iterations. `next(true)` ends it early with a valid report.
   * It may be abandoned. Once another request has begun, going on with it throws.
   */
  steps(request?: BoundRequest): Generator<void, BoundReport, boolean | undefined>;
  /** The number of variants in the box, as the ledger counts them. */
  count(box?: Ranges): bigint;
  /** The best plan with the integer variables of x, or null if there is none. */
  evaluateVariant(x: ArrayLike<number>): Plan | null;
  /** The best plan in the box that beats the cutoff, or null if there is none. */
  enumerate(request?: EnumerationRequest): Plan | null;
  /** Needs the method `paper`. */
  evaluate(w: ArrayLike<number>, box?: Ranges): Evaluation;
  /** Frees the WebAssembly memory that the bounder may hold. It cannot be used afterwards. */
  dispose(): void;
}
