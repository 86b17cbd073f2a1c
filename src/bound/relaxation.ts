import type { LevelOutcome, LevelSettings } from "../level/level-method.js";
import type { DualBound } from "../lp/dual-bound.js";
import type { Box } from "../model/formulation/box.js";
import type { Steps } from "../model/steps.js";
import type { Evaluation, LaneReport } from "./bounder.js";

/** States after which a knapsack inside a bound settles for its own upper bound. */
export const KNAPSACK_WORK_LIMIT = 100_000;

/** What one run of the level method has shown, in scores. */
export interface DualRun {
  /** The least value, rounding included. −∞ proves the box infeasible. */
  readonly bound: number;
  readonly outcome: LevelOutcome;
  readonly isInterrupted: boolean;
  readonly iterations: number;
  readonly work: number;
  /** The knapsack's profits, which are ownProfit − wSign·w, and its solution, at the best multipliers. */
  readonly profit?: Float64Array;
  readonly candidate?: Float64Array;
  /** The knapsack's solutions averaged. */
  readonly point?: Float64Array;
  readonly lanes?: LaneReport;
}

/** A function of multipliers whose every value bounds the score over the box. */
export interface DualFunction {
  /** The number of multipliers. */
  readonly size: number;
  /** The numbers that its level method leaves to a later run. */
  readonly memorySize: number;
  coldStart(): Float64Array;
  /** Improves `multipliers` in place, and narrows `box` in place to what can beat the cutoff. */
  minimiseDual(box: Box, multipliers: Float64Array, settings: LevelSettings): Steps<DualRun>;
}

/** What is known about a box before any multiplier moves. */
export interface LpStart extends Partial<DualBound> {
  readonly point?: Float64Array;
  /** Of the rows, where the bound is an LP's. */
  readonly multipliers?: Float64Array;
  readonly work: number;
  /** False if the dual functions cannot or need not be evaluated on this box. */
  readonly goesOn: boolean;
}

/** One way to bound one structure. The bound is the least of its dual functions' minima. */
export interface Relaxation {
  readonly duals: readonly DualFunction[];
  open(box: Box): Steps<LpStart>;
  evaluate?(w: Float64Array, box: Box): Evaluation;
  dispose(): void;
}
