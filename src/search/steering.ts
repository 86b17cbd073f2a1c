import type { ScoreReport } from "../bound/bounder.js";
import type { CauseName } from "./ledger.js";
import type { Split } from "./split.js";
import type { Subgraph } from "./subgraph.js";

/**
 * What was done with a subgraph. A cause of the ledger means that all of it was pruned for that cause. Otherwise:
 * - split: it was bounded, and what its fixings left was split
 * - narrowed: it was bounded, and what its fixings left stays in one piece
 * - enumerated: it was enumerated, for one stretch at most
 */
export type Outcome = Exclude<CauseName, "fixing" | "symmetry" | "highs"> | "split" | "narrowed";

export interface Visit {
  readonly outcome: Outcome;
  /** What is left, with the one to go on with last. */
  readonly open: readonly Subgraph[];
  readonly report?: ScoreReport;
}

/** A caller's part in the search proper, in scores and on the formulation's x. Undefined leaves a decision to the search. */
export interface Steering {
  boundOf(subgraph: Subgraph): number | undefined;
  isRepresentative(subgraph: Subgraph): boolean | undefined;
  split(subgraph: Subgraph, report: ScoreReport): Split | undefined;
  /** To be told of each subgraph that is taken, once the ledger has all that became of it. */
  record(subgraph: Subgraph, visit: Visit): void;
}
