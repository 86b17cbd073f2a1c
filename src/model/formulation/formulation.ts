import type { Solution } from "../solutions/solution.js";
import type { Vector } from "../vectors.js";
import type { Box } from "./box.js";
import type { Objective } from "./objective.js";
import type { Program, Row } from "./program.js";

/** A linear program whose first columns are x. A point is a value for each column. */
export interface RowStructure {
  readonly type: "rows";
  readonly program: Program;
  /** The rows of each knapsack. Several rows are merged into a surrogate; they may hold x only. */
  readonly knapsacks: readonly Vector[];
}

/**
 * Sites that supply customers. A point is x, then (site, customer, amount) for each flow.
 * If demand may go unmet, there is one more site than x has: it is always open, and its lanes cost the penalties.
 */
export interface TransportStructure {
  readonly type: "transport";
  /** At most the total demand. */
  readonly capacity: Float64Array;
  readonly fixedCost: Float64Array;
  readonly demand: Float64Array;
  readonly unitCost: readonly (readonly (number | null)[])[];
  /** The size of x, and the demand that those sites must meet. */
  readonly sites: number;
  readonly requiredDemand: number;
  /** How many of them are open, and further rows on x. */
  readonly count?: { readonly min: number; readonly max: number };
  readonly rules: readonly Row[];
  /** No capacity can bind, so each customer takes its cheapest open site. */
  readonly isUncapacitated: boolean;
  /** Each customer has one site, and that makes a difference. The box then has `lanes`. */
  readonly singleSource: boolean;
  /** Explains in the user's names that these customers need more than can reach them. */
  describeShortage(customers: Vector): string;
}

/** A model as the solver sees it. Bound and search know the two structures, and no kinds. */
export interface Formulation {
  readonly objective: Objective;
  readonly box: Box;
  /** For an endless `box`: a part of it that holds all its solutions. */
  readonly searchBox?: Box;
  readonly integer: Uint8Array;
  readonly structure: RowStructure | TransportStructure;
  /** The part of x's score that stays in the knapsack, which maximises (ownProfit − wSign·w)·x. */
  readonly ownProfit: Vector;
  readonly wSign: 1 | -1;
  /** The knapsacks are z2 and z3 and the LP is z1, as in the paper's section 4. */
  readonly lpIsZ1?: boolean;
  /** How many of the model's variants each variant of `box` stands for: the best of them is found when it is priced. */
  readonly variantsEach?: bigint;
  /** Why there is no solution, where the data alone show it. */
  readonly contradiction?: string;
  /** The LP subproblem as printed. Its first columns are v, with no profit of their own. */
  printedLp(): Program;
  solution(point: Float64Array): Solution;
  /** Where x alone does not decide a solution: the point of a whole one. */
  pointOf?(solution: Solution): Float64Array | undefined;
  /** The reason to give if the search finds no solution. */
  readonly whyInfeasible?: string;
}
