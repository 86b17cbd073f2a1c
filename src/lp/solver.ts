import type { Box } from "../model/formulation/box.js";
import type { Steps } from "../model/steps.js";

/** `unfinished`: the work allowed for one call is used up, and another call goes on from there. */
export type LpStatus = "optimal" | "infeasible" | "unbounded" | "unfinished" | "failed";

export interface LpResult {
  readonly status: LpStatus;
  /** Row multipliers and a point. They are only as good as the solver's arithmetic: prune by `dualBound`. */
  readonly multipliers: Float64Array;
  readonly point: Float64Array;
  /** The proof that the LP is infeasible, if the solver does not give it in `multipliers`. */
  readonly ray?: Float64Array;
  readonly work: number;
}

/** Solves the LP relaxation of one program over changing boxes. */
export interface LpSolver {
  /** The box covers all the program's columns. `infeasible` and `unbounded` rest on a ray that has been checked. */
  solve(box: Box): LpResult;
  dispose(): void;
}

/** When long work must end. */
export interface Deadline {
  /** 0 or less once the time is up, or the work was interrupted. */
  secondsLeft(): number;
  /** Lets signals and timers run. */
  breathe(): Promise<void>;
}

export const NO_DEADLINE: Deadline = { secondsLeft: () => Infinity, breathe: async () => {} };

/** Runs the steps, and asks them to wrap up once the deadline has passed. */
export async function runBy<Result>(deadline: Deadline, steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next(deadline.secondsLeft() <= 0)) {
    if (step.done) return step.value;
    await (step.value ?? deadline.breathe());
  }
}

/** Calls the solver until it has finished or the deadline has passed. */
export const solveBy = (deadline: Deadline, solver: LpSolver, box: Box) => runBy(deadline, solveInSteps(solver, box));

/** Solves the LP over a box, pausing where the solver does. */
export function* solveInSteps(solver: LpSolver, box: Box): Steps<LpResult> {
  for (let work = 0; ; ) {
    const result = solver.solve(box);
    work += result.work;
    if (result.status !== "unfinished" || (yield)) return { ...result, work };
  }
}

/** The same, and then disposes of the solver. */
export function* solveOnce(solver: LpSolver, box: Box): Steps<LpResult> {
  try {
    return yield* solveInSteps(solver, box);
  } finally {
    solver.dispose();
  }
}
