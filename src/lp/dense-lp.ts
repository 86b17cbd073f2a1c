import type { Box } from "../model/box.js";
import type { Program } from "../model/program.js";
import type { Basis } from "./basis.js";
import { DenseMatrix, suitsDenseSimplex } from "./dense-matrix.js";
import { DualSimplex } from "./dual-simplex.js";
import { HighsLp } from "./highs.js";
import type { Deadline, LpResult, LpSolver } from "./solver.js";

/** The dense simplex, started afresh for each box. */
export class DenseLp implements LpSolver {
  private readonly simplex: DualSimplex;
  private readonly basis: Basis;

  constructor(program: Program, tolerance?: number) {
    this.simplex = new DualSimplex(new DenseMatrix(program), tolerance);
    this.basis = this.simplex.newBasis();
  }

  solve(box: Box): LpResult {
    const { simplex, basis } = this;
    simplex.work = 0;
    simplex.setBox(box);
    simplex.reset(basis);
    const outcome = simplex.solve(basis, -Infinity);
    const point = new Float64Array(simplex.matrix.columns);
    simplex.readPoint(basis, point);
    const prices = basis.price.map((price, i) => price * simplex.matrix.rowScale[i]);
    return { status: outcome === "cutoff" ? "failed" : outcome, prices, point, work: simplex.work };
  }

  dispose(): void {}
}

/** The dense simplex where it suits the program, else HiGHS. */
export async function createLpSolver(program: Program, deadline: Deadline): Promise<LpSolver> {
  return suitsDenseSimplex(program) ? new DenseLp(program) : HighsLp.create(program, deadline);
}
