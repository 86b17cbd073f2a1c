import type { BoundMethod } from "../bound/bounder.js";
import type { Formulation } from "../model/formulation/formulation.js";

const FEW_OPEN = 15;

/** How to search. Plain data, so that it travels to workers. */
export interface SearchSettings {
  readonly bound: BoundMethod;
  readonly threshold: number | "auto";
  /** The cap on level iterations for a subgraph; the root gets more. */
  readonly iterations: number;
  readonly warmStart: boolean;
  /** The frontier's budget, in megabytes. */
  readonly memory: number;
  /** How many runners-up are wanted. */
  readonly alternatives: number;
  /** Only plans that score more are of interest. */
  readonly cutoff?: number;
}

/**
 * Plain facility location has a multiplier for each customer, and a few of them settle sooner than many. Without
 * capacities an iteration is cheap and the gap is small, so it pays to come close, unless the lanes are free or few sites open.
 */
export function usualIterations({ structure, coverings }: Formulation): number {
  if (structure.type !== "transport") return 30;
  const { singleSource, isUncapacitated, tiers, rules, demand, costs } = structure;
  const hasFewOpen = (tiers[0].count?.max ?? Infinity) <= FEW_OPEN;
  if (isUncapacitated) return coverings || costs.smallest() === Infinity ? 40 : hasFewOpen ? 50 : 100;
  if (singleSource || tiers[0].count || rules.length > 0) return 30;
  return Math.min(45, 10 + Math.round(demand.length / 50));
}
