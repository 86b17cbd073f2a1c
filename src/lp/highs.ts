import type { Highs, Model as HighsModel } from "highs";
import type { Box } from "../model/box.js";
import type { Program } from "../model/program.js";
import { provesInfeasible } from "./dual-bound.js";
import type { LpResult, LpSolver, LpStatus } from "./solver.js";

type Loader = (options: { print(): void; printErr(): void }) => Promise<Highs>;

let runtime: Promise<Highs> | undefined;

/** Loads the WebAssembly once, on first need. A failed load is tried again next time. */
export function loadHighs(): Promise<Highs> {
  runtime ??= import("highs")
    .then((module) => (module.default as unknown as Loader)({ print() {}, printErr() {} }))
    .catch((error) => {
      runtime = undefined;
      throw error;
    });
  return runtime;
}

/** Simplex iterations of one call, times the model's size: a few hundredths of a second. */
const SLICE = 4e6;

/** The rows, followed by y − x ≤ 0 for each gate. */
function explicitRows({ gate, rowStart, column, coefficient, rowLower, rowUpper }: Program) {
  const gated = [...gate.keys()].filter((y) => gate[y] >= 0);
  const numRows = rowLower.length + gated.length;
  return {
    numRows,
    rowLower: [...rowLower, ...gated.map(() => -Infinity)],
    rowUpper: [...rowUpper, ...gated.map(() => 0)],
    matrix: {
      format: "csr" as const,
      numRows,
      numCols: gate.length,
      starts: [...rowStart, ...gated.map((_, k) => column.length + 2 * (k + 1))],
      indices: [...column, ...gated.flatMap((y) => [gate[y], y])],
      values: [...coefficient, ...gated.flatMap(() => [-1, 1])],
    },
  };
}

/** A program's LP relaxation on one persistent HiGHS model, so each solve starts from the last basis. */
export class HighsLp implements LpSolver {
  /** HiGHS's own verdict on the last solve, even where we could not confirm it. */
  claimsInfeasible = false;
  private readonly model: HighsModel;
  private readonly size: number;

  static async create(program: Program): Promise<HighsLp> {
    return new HighsLp(await loadHighs(), program);
  }

  private constructor(
    private readonly highs: Highs,
    private readonly program: Program,
  ) {
    const { profit, lower, upper } = program;
    this.size = profit.length + program.rowLower.length + program.column.length / 4;
    this.model = highs.createModel();
    try {
      this.model.options.set({
        output_flag: false,
        presolve: "off",
        solver: "simplex",
        primal_feasibility_tolerance: 1e-9,
        dual_feasibility_tolerance: 1e-9,
        small_matrix_value: 1e-12,
        large_matrix_value: 1e30,
        simplex_iteration_limit: Math.max(20, Math.ceil(SLICE / (this.size + 100))),
      });
      const columns = { numCols: profit.length, colCost: profit, colLower: lower, colUpper: upper };
      this.model.passModel({ ...columns, ...explicitRows(program), sense: highs.constants.objectiveSense.maximize });
    } catch (error) {
      this.model.dispose();
      throw error;
    }
  }

  /** Replaces the profits of the first columns. */
  setProfit(profit: Float64Array): void {
    if (profit.length > 0) this.model.changeColsCost({ kind: "range", from: 0, to: profit.length - 1 }, profit);
  }

  /** Replaces the bounds of the first columns. */
  setBox({ lower, upper }: Box): void {
    if (lower.length > 0) this.model.changeColsBounds({ kind: "range", from: 0, to: lower.length - 1 }, lower, upper);
  }

  solve(box: Box): LpResult {
    this.setBox(box);
    return this.run(box);
  }

  /** Solves over the bounds that were set last, which `box` repeats. */
  run(box: Box): LpResult {
    const { profit, rowLower } = this.program;
    try {
      const status = this.statusOf(this.model.run().modelStatus, box);
      const work = this.size * (200 + 10 * Number(this.model.info.get("simplex_iteration_count"))) + 1e5;
      const { rowDual, colValue } = this.model.getSolution();
      return { status, prices: rowDual.subarray(0, rowLower.length), point: colValue, work };
    } catch {
      // HiGHS gave up on the numbers. That weakens a bound and no more.
      this.model.clearSolver();
      return {
        status: "failed",
        prices: new Float64Array(rowLower.length),
        point: new Float64Array(profit.length),
        work: 1e6,
      };
    }
  }

  dispose(): void {
    this.model.dispose();
  }

  private statusOf(code: number, box: Box): LpStatus {
    const known = this.highs.constants.modelStatus;
    this.claimsInfeasible = code === known.infeasible;
    if (code === known.optimal || code === known.empty) return "optimal";
    if (code === known.iterationLimit) return "unfinished";
    if (code === known.unbounded || code === known.unboundedOrInfeasible) return "unbounded";
    const ray = this.claimsInfeasible && this.model.getDualRay()?.values;
    return ray && provesInfeasible(this.program, box, ray) ? "infeasible" : "failed";
  }
}
