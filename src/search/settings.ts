import type { BoundMethod } from "../bound/bounder.js";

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
}
