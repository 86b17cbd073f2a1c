import type { Deadline } from "../lp/solver.js";
import type { Scheduler } from "./scheduler.js";
import type { SearchStatistics } from "./statistics.js";

/** What a solve, or a worker, asks of its search. */
export interface Searcher {
  /** Looks for a first solution, and may find out that there is none. */
  begin(scheduler: Scheduler): Promise<void>;
  /** In place of `begin`, for a search that a checkpoint has left under way. */
  resume?(): void;
  /** Deals with one subgraph. At every pause of `scheduler` the state is whole. False if none was open. */
  step(scheduler: Scheduler): Promise<boolean>;
  /** Offers the best solution with the integer variables of `values`, if there is one. */
  evaluate(values: ArrayLike<number>, deadline: Deadline): Promise<void>;
  /** A similar x that meets the rules, if one is found. */
  repair?(values: Float64Array): Float64Array | undefined;
  statistics(): SearchStatistics;
  restoreStatistics(statistics: SearchStatistics): void;
  dispose(): void;
}
