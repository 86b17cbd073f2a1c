// HiGHS's simplex method, for the LPs that do not suit the kernel's dense one. It is loaded on first need, and nothing that it answers is
// taken on trust: callers compute their bounds from its multipliers and the original data.

import type { Highs, Model as HighsModel } from "highs";
import type { Box } from "../model/formulation/box.js";
import { extendBox, type Program } from "../model/formulation/program.js";
import { provesInfeasible, provesUnbounded } from "./dual-bound.js";
import { profitScale, type Scaling, scalingOf } from "./scaling.js";
import { type Deadline, type LpResult, type LpSolver, type LpStatus, NO_DEADLINE } from "./solver.js";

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
/** Even past its deadline a call gets this long, so that a small LP still gives a bound. */
const LEAST_SECONDS = 0.02;

/** The scaled rows, followed by y − x ≤ 0 for each gate. */
function explicitRows({ gate, rowStart, column, coefficient, rowLower, rowUpper }: Program, scaling: Scaling) {
  const gated = [...gate.keys()].filter((y) => gate[y] >= 0);
  const numRows = rowLower.length + gated.length;
  const entries = coefficient.map((entry, k) => entry * scaling.column[column[k]]);
  for (const [i, factor] of scaling.row.entries())
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entries[k] *= factor;
  return {
    numRows,
    rowLower: [...rowLower.map((side, i) => side * scaling.row[i]), ...gated.map(() => -Infinity)],
    rowUpper: [...rowUpper.map((side, i) => side * scaling.row[i]), ...gated.map(() => 0)],
    matrix: {
      format: "csr" as const,
      numRows,
      numCols: gate.length,
      starts: [...rowStart, ...gated.map((_, k) => column.length + 2 * (k + 1))],
      indices: [...column, ...gated.flatMap((y) => [gate[y], y])],
      values: [...entries, ...gated.flatMap((y) => [-scaling.column[gate[y]] / scaling.column[y], 1])],
    },
  };
}

/**
 * A program's LP relaxation on one persistent HiGHS model, so each solve starts from the last basis.
 * HiGHS sees scaled data. What it answers is scaled back, and its rays are checked against the original.
 */
export class HighsLp implements LpSolver {
  private readonly model: HighsModel;
  private readonly size: number;
  private readonly scaling: Scaling;
  private readonly profit: Float64Array;
  private profitFactor = 1;

  static async create(program: Program, deadline = NO_DEADLINE): Promise<HighsLp> {
    return (await HighsLp.maker())(program, deadline);
  }

  static async maker(): Promise<(program: Program, deadline: Deadline) => HighsLp> {
    const highs = await loadHighs();
    return (program, deadline) => new HighsLp(highs, program, deadline);
  }

  private constructor(
    private readonly highs: Highs,
    private readonly program: Program,
    private readonly deadline: Deadline,
  ) {
    const { profit, lower, upper } = program;
    this.size = profit.length + program.rowLower.length + program.column.length / 4;
    this.scaling = scalingOf(program);
    this.profit = profit.slice();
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
        infinite_bound: 1e100,
        simplex_iteration_limit: Math.max(20, Math.ceil(SLICE / (this.size + 100))),
      });
      this.model.passModel({
        numCols: profit.length,
        colCost: this.scaledProfit(),
        colLower: this.scaledBounds(lower),
        colUpper: this.scaledBounds(upper),
        ...explicitRows(program, this.scaling),
        sense: highs.constants.objectiveSense.maximize,
      });
    } catch (error) {
      this.model.dispose();
      throw error;
    }
  }

  /** Replaces the profits of the first columns. */
  setProfit(profit: Float64Array): void {
    if (profit.length === 0) return;
    this.profit.set(profit);
    this.model.changeColsCost({ kind: "range", from: 0, to: this.profit.length - 1 }, this.scaledProfit());
  }

  /** Replaces the bounds of the first columns. */
  setBox({ lower, upper }: Box): void {
    const range = { kind: "range", from: 0, to: lower.length - 1 } as const;
    if (lower.length > 0) this.model.changeColsBounds(range, this.scaledBounds(lower), this.scaledBounds(upper));
  }

  solve(box: Box): LpResult {
    this.setBox(box);
    return this.run(box);
  }

  /** Solves over the bounds that were set last, which `box` repeats. */
  run(box: Box): LpResult {
    const { model, scaling } = this;
    try {
      const seconds = this.deadline.secondsLeft();
      // HiGHS's clock runs on over all the solves of a model.
      if (seconds < Infinity) model.options.set({ time_limit: model.getRunTime() + Math.max(seconds, LEAST_SECONDS) });
      const code = model.run().modelStatus;
      const ray = code === this.highs.constants.modelStatus.infeasible ? this.infeasibleRay(box) : undefined;
      const status = ray ? "infeasible" : this.statusOf(code, box);
      const work = this.size * (200 + 10 * Number(model.info.get("simplex_iteration_count"))) + 1e5;
      const { rowDual, colValue } = model.getSolution();
      const multipliers = scaling.row.map((factor, i) => (rowDual[i] * factor) / this.profitFactor);
      return { status, multipliers, ray, point: scaling.column.map((factor, j) => colValue[j] * factor), work };
    } catch {
      // HiGHS gave up on the numbers. That weakens a bound and no more.
      model.clearSolver();
      return { status: "failed", multipliers: scaling.row.map(() => 0), point: scaling.column.map(() => 0), work: 1e6 };
    }
  }

  dispose(): void {
    this.model.dispose();
  }

  private scaledBounds(bounds: Float64Array): Float64Array {
    return bounds.map((bound, j) => bound / this.scaling.column[j]);
  }

  private scaledProfit(): Float64Array {
    const profit = this.profit.map((gain, j) => gain * this.scaling.column[j]);
    this.profitFactor = profitScale(profit);
    return profit.map((gain) => gain * this.profitFactor);
  }

  private infeasibleRay(box: Box): Float64Array | undefined {
    const values = this.model.getDualRay()?.values;
    const ray = values && this.scaling.row.map((factor, i) => values[i] * factor);
    return ray && provesInfeasible(this.program, box, ray) ? ray : undefined;
  }

  private statusOf(code: number, box: Box): LpStatus {
    const { program, model, scaling } = this;
    const known = this.highs.constants.modelStatus;
    if (code === known.optimal || code === known.empty) return "optimal";
    if (code === known.iterationLimit || code === known.timeLimit) return "unfinished";
    // From the basis of an unbounded LP, HiGHS may answer "unknown" and still have the ray.
    if (code !== known.unbounded && code !== known.unboundedOrInfeasible && code !== known.unknown) return "failed";
    // Without rows HiGHS has no ray to give, and the profits are one.
    const ray = program.column.length === 0 ? this.profit : model.getPrimalRay()?.values;
    const columns = extendBox(program, box);
    return ray &&
      provesUnbounded(
        program,
        columns,
        scaling.column.map((factor, j) => ray[j] * factor),
      )
      ? "unbounded"
      : "failed";
  }
}
