import type { Box } from "../model/box.js";

/** `unfinished`: the work allowed for one call is used up, and another call goes on from there. */
export type LpStatus = "optimal" | "infeasible" | "unbounded" | "unfinished" | "failed";

export interface LpResult {
  readonly status: LpStatus;
  /** Row prices and a point. They are only as good as the solver's arithmetic: prune by `dualBound`. */
  readonly prices: Float64Array;
  readonly point: Float64Array;
  readonly work: number;
}

/** Solves the LP relaxation of one program over changing boxes. */
export interface LpSolver {
  /** The box covers all the program's columns. `infeasible` comes with a proof that the solver has checked. */
  solve(box: Box): LpResult;
  dispose(): void;
}
