import type { Kernel } from "../kernel/kernel.js";
import type { Box } from "../model/formulation/box.js";
import type { Program } from "../model/formulation/program.js";
import { highsLp } from "./highs-on-demand.js";
import { type Deadline, type LpResult, type LpSolver, runBy } from "./solver.js";
import { Tableau } from "./tableau.js";

/** By the codes of kernel/rows/dual-simplex.ts. Nothing is cut off here. */
const STATUSES = ["optimal", "failed", "infeasible", "failed", "unfinished"] as const;
/** The work of one call. */
const SLICE = 4e7;

/** The kernel's dual simplex, started afresh for each box. */
export class DenseLp implements LpSolver {
  private readonly tableau: Tableau;
  /** The box of a solve that is unfinished. */
  private pending: Box | undefined;

  constructor(
    kernel: Kernel,
    program: Program,
    private readonly tolerance = 1e-9,
  ) {
    this.tableau = new Tableau(kernel, program);
  }

  /** `mostEntries` replaces the usual limit on the size of the tableau. */
  load(program: Program, mostEntries?: number): void {
    this.tableau.load(program, undefined, mostEntries);
    this.pending = undefined;
  }

  suits(box: Box): boolean {
    this.pending = undefined;
    this.tableau.setBox(box);
    return this.tableau.select();
  }

  /** The box must suit. */
  solve(box: Box): LpResult {
    const { tableau } = this;
    const { node } = tableau;
    const workBefore = tableau.work;
    if (box !== this.pending) {
      if (!this.suits(box)) throw new Error("the box does not suit the dense simplex");
      node.simplex.tolerance = this.tolerance;
      node.start(0);
    }
    const status = STATUSES[node.simplex.solve({ cutoff: -Infinity, workLimit: tableau.work + SLICE })];
    this.pending = status === "unfinished" ? box : undefined;
    // The multipliers of an infeasible LP are the ray that has proven it so.
    if (status !== "infeasible") node.certificate.bound();
    const { point, multipliers } = tableau.describe(0);
    return { status, multipliers, point, work: tableau.work - workBefore };
  }

  dispose(): void {}
}

/** The dense simplex where it suits the program, else HiGHS. */
export async function createLpSolver(kernel: Kernel, program: Program, deadline: Deadline): Promise<LpSolver> {
  const dense = new DenseLp(kernel, program);
  return dense.suits(program) ? dense : runBy(deadline, highsLp(program, deadline));
}
