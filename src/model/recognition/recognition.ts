import type { Formulation } from "../formulation/formulation.js";
import type { KindName, Model } from "../kinds/index.js";
import type { Reduction } from "../presolve/reduction.js";
import type { Solution } from "../solutions/solution.js";
import type { Vector } from "../vectors.js";

/** A model of a special kind found in a linear one, with the same score but for `offset`. */
export interface Recognition<M = Model> {
  readonly model: M;
  /** Default: those of the model. */
  readonly kind?: KindName;
  readonly formulation?: Formulation;
  /** The linear model's column of each x; −1 for an x that has none and is 1. */
  readonly columns: Vector;
  /** The values of all the linear model's columns. */
  expand(solution: Solution): number[];
  /** The reverse, where x alone does not decide a solution. */
  contract?(values: Vector): Solution;
  /** By how much the linear model's score is higher. Default: 0. */
  readonly offset?: number;
  /** What had to be done to the linear model before this showed. */
  readonly reduction?: Reduction;
  /** That was more than to substitute helper columns. */
  readonly isIdiom?: boolean;
  /** False if the linear model has no flows, so that a plan is told in its columns alone. */
  readonly hasFlows?: boolean;
  /** Its amounts are in units of their own, so it cannot stand in for the linear model under a rule on flows or in a table. */
  readonly hasYields?: boolean;
  /** Some binaries of the linear model follow from x, so runners-up could not differ in them. */
  readonly hidesChoices?: boolean;
}

/** What keeps a linear model from being of a kind that it nearly is: the first row or column at fault. */
export class Mismatch {
  constructor(readonly reason: string) {}
}
