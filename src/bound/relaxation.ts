import type { Knapsack } from "../knapsack/knapsack.js";
import type { Oracle, Steps } from "../level/level-method.js";
import type { DualBound } from "../lp/dual-bound.js";
import type { Box } from "../model/box.js";
import type { Evaluation } from "./bounder.js";

/** States after which a knapsack inside a bound settles for its own upper bound. */
export const KNAPSACK_WORK_LIMIT = 100_000;

/**
 * A function of multipliers whose every value bounds the score over the box, rounding included.
 * −∞ proves the box infeasible. The witness is the knapsack's x.
 */
export interface DualFunction extends Oracle {
  /** How many cuts the level method keeps. */
  readonly cuts: number;
  /** As the last evaluation left it. Its profits are ownProfit − wSign·w. */
  readonly knapsack: Knapsack;
  /** The last value less the knapsack's part. */
  readonly remainder: number;
  /** Counted work, over all evaluations. */
  readonly work: number;
  setBox(box: Box): void;
  coldStart(): Float64Array;
}

/** What is known about a box before any multiplier moves. */
export interface Opening extends Partial<DualBound> {
  readonly point?: Float64Array;
  readonly work: number;
  /** False if the dual functions cannot or need not be evaluated on this box. */
  readonly goesOn: boolean;
}

/** One way to bound one structure. The bound is the least of its dual functions' minima. */
export interface Relaxation {
  readonly duals: readonly DualFunction[];
  open(box: Box): Steps<Opening>;
  evaluate?(w: Float64Array, box: Box): Evaluation;
  dispose(): void;
}
