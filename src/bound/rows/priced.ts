import type { Kernel } from "../../kernel/kernel.js";
import { Knapsack } from "../../knapsack/knapsack.js";
import { createLpSolver } from "../../lp/dense-lp.js";
import { dualBound, SAFETY, usablePrice } from "../../lp/dual-bound.js";
import { type Deadline, solveInSteps } from "../../lp/solver.js";
import { type Box, clamp, isBounded } from "../../model/formulation/box.js";
import type { RowStructure } from "../../model/formulation/formulation.js";
import { addRow, extendBox, type Program, reach, rowActivity, rowMagnitudes } from "../../model/formulation/program.js";
import type { Steps } from "../../model/steps.js";
import type { Vector } from "../../model/vectors.js";
import { type KnapsackOracle, OracleDual } from "../oracle-dual.js";
import { KNAPSACK_WORK_LIMIT, type Opening, type Relaxation } from "../relaxation.js";
import { knapsackGroups, setSurrogate } from "./surrogate.js";

/** Where one row alone binds, the knapsack may settle the model. It then gets all the work that fits between two pauses. */
const SOLE_WORK_LIMIT = 2e6;

/**
 * The rows priced by μ: score ≤ μ·b + max (c − μA)·x over one knapsack.
 * A gate also earns what its gated column would: max(0, r_j − μ·A_j).
 */
class RowDual implements KnapsackOracle {
  readonly cuts: number;
  readonly unit: Float64Array;
  readonly sign: Int8Array;
  readonly subgradient: Float64Array;
  readonly witness: Float64Array;
  readonly knapsack: Knapsack;
  remainder = 0;
  private ownWork = 0;
  private isAtRoot = true;
  private readonly magnitudes: Float64Array;
  private readonly profitMagnitude: number;
  private readonly point: Float64Array;
  private readonly gatedProfit: Float64Array;
  private start: Float64Array;

  constructor(
    kernel: Kernel,
    private readonly program: Program,
    private readonly rows: Vector,
  ) {
    const { rowLower, rowUpper, profit } = program;
    this.cuts = Math.min(2 * rowLower.length + 4, 40);
    this.magnitudes = rowMagnitudes(program);
    this.profitMagnitude = profit.reduce((total, gain, j) => total + Math.abs(gain) * reach(program, j), 0);
    // The knapsack enforces a lone row exactly, so its price stays 0.
    const isEnforced = (i: number) => rows.length === 1 && rows[0] === i && rowUpper[i] - rowLower[i] === Infinity;
    this.unit = this.magnitudes.map((magnitude, i) => (magnitude > 0 && !isEnforced(i) ? 1 / magnitude : 0));
    this.sign = Int8Array.from(rowLower, (lower, i) => Number(lower === -Infinity) - Number(rowUpper[i] === Infinity));
    this.subgradient = new Float64Array(rowLower.length);
    this.start = new Float64Array(rowLower.length);
    this.knapsack = new Knapsack(kernel, program.integer, { workLimit: KNAPSACK_WORK_LIMIT });
    this.witness = this.knapsack.solution;
    this.point = new Float64Array(profit.length);
    this.gatedProfit = new Float64Array(profit.length);
  }

  get work(): number {
    return this.ownWork + this.knapsack.work;
  }

  /** Renews the surrogate from the box's own LP prices, which are also the cold start. */
  setLpPrices(prices: Float64Array): void {
    setSurrogate(this.knapsack, this.program, this.magnitudes, this.rows, prices);
    this.start = prices.map((price, i) => (this.unit[i] > 0 ? usablePrice(this.program, i, price) : 0));
    const binding = [...prices.keys()].filter((i) => usablePrice(this.program, i, prices[i]) !== 0);
    const isSole = binding.length === 1 && this.rows.includes(binding[0]) && (this.isAtRoot || prices.length === 1);
    if (isSole) this.start.fill(0);
    this.knapsack.workLimit = isSole ? SOLE_WORK_LIMIT : KNAPSACK_WORK_LIMIT;
    this.isAtRoot = false;
  }

  setBox(box: Box): void {
    this.knapsack.setBox(extendBox(this.program, box));
  }

  coldStart(): Float64Array {
    return this.start;
  }

  evaluate(price: Float64Array): number {
    const { program, knapsack, point, gatedProfit } = this;
    const { gate, rowLower, rowUpper } = program;
    const sideOf = (i: number) => (price[i] > 0 ? rowUpper[i] : rowLower[i]);
    knapsack.profit.set(program.profit);
    this.remainder = SAFETY * this.profitMagnitude;
    for (let i = 0; i < price.length; i++) {
      if (price[i] === 0) continue;
      addRow(program, i, -price[i], knapsack.profit);
      this.remainder += price[i] * sideOf(i) + SAFETY * Math.abs(price[i]) * this.magnitudes[i];
    }
    for (let y = 0; y < gate.length; y++) {
      if (gate[y] < 0) continue;
      gatedProfit[y] = Math.max(0, knapsack.profit[y]);
      knapsack.profit[gate[y]] += gatedProfit[y];
      knapsack.profit[y] = 0;
    }
    const value = this.remainder + knapsack.solve();
    knapsack.workLimit = KNAPSACK_WORK_LIMIT;
    point.set(knapsack.solution);
    for (let y = 0; y < gate.length; y++) if (gatedProfit[y] > 0) point[y] = point[gate[y]];
    for (let i = 0; i < price.length; i++) {
      const activity = rowActivity(program, i, point);
      this.subgradient[i] = (price[i] === 0 ? clamp(activity, rowLower[i], rowUpper[i]) : sideOf(i)) - activity;
    }
    this.ownWork += 2 * program.column.length + 4 * gate.length;
    return value;
  }
}

export async function pricedRows(
  kernel: Kernel,
  structure: RowStructure,
  relaxed: boolean,
  deadline: Deadline,
): Promise<Relaxation> {
  const { program } = structure;
  const solver = await createLpSolver(kernel, program, deadline);
  const duals = knapsackGroups(structure).map((rows) => new RowDual(kernel, program, rows));
  // The knapsack needs finite ranges, and relaxed it cannot beat the LP.
  const goesOn = isBounded(program) && !relaxed;
  return {
    duals: duals.map((dual) => new OracleDual(kernel, dual)),
    *open(box): Steps<Opening> {
      const columns = extendBox(program, box);
      const { status, prices, point, work } = yield* solveInSteps(solver, columns);
      if (status === "infeasible") return { bound: -Infinity, work, goesOn: false };
      for (const dual of duals) dual.setLpPrices(prices);
      return {
        ...dualBound(program, columns, prices),
        point,
        work: work + 4 * program.column.length,
        goesOn: goesOn && status !== "unfinished",
      };
    },
    dispose: () => solver.dispose(),
  };
}
