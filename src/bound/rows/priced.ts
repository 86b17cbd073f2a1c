// The method `priced` for a model that is only rows. The rows are dualised, and a surrogate of them is also kept as a knapsack, or one
// for each block of columns. The multipliers start at those of the box's LP, so the bound is at least as strong as the LP's.

import type { Kernel } from "../../kernel/kernel.js";
import { Knapsack, Knapsacks } from "../../knapsack/knapsack.js";
import { createLpSolver } from "../../lp/dense-lp.js";
import { dualBound, SAFETY, usableMultiplier } from "../../lp/dual-bound.js";
import { type Deadline, solveInSteps } from "../../lp/solver.js";
import { isLogicRow } from "../../lp/tableau.js";
import { type Box, clamp, isBounded } from "../../model/formulation/box.js";
import type { RowStructure } from "../../model/formulation/formulation.js";
import { addRow, extendBox, type Program, reach, rowActivity, rowMagnitudes } from "../../model/formulation/program.js";
import type { Steps } from "../../model/steps.js";
import { dot, largestOf, sum, type Vector } from "../../model/vectors.js";
import { type KnapsackOracle, OracleDual } from "../oracle-dual.js";
import { type DualRun, KNAPSACK_WORK_LIMIT, type LpStart, type Relaxation } from "../relaxation.js";
import { type Block, findBlocks } from "./blocks.js";
import { MERGE_WORK_LIMIT, mergeBlocks } from "./merge.js";
import { addSurrogate, knapsackGroups } from "./surrogate.js";

/** Where one row alone binds, the knapsack may settle the model. It then gets all the work that fits between two pauses. */
const SOLE_WORK_LIMIT = 2e6;

/**
 * The rows dualised by μ: score ≤ μ·b + max (c − μA)·x over one knapsack, or one for each block.
 * A gate also earns what its gated column would: max(0, r_j − μ·A_j).
 */
class RowDual implements KnapsackOracle {
  readonly cuts: number;
  readonly unit: Float64Array;
  readonly sign: Int8Array;
  readonly subgradient: Float64Array;
  readonly primalPoint: Float64Array;
  readonly knapsack: Knapsack | Knapsacks;
  /** One for each knapsack. */
  private readonly blocks: readonly Block[];
  private readonly weight: Float64Array;
  private capacities: Vector = [];
  private value = 0;
  private isTooTied = false;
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
    const blocks = findBlocks(program, rows);
    this.blocks = blocks.length > 0 ? blocks : [{ rows: [...rows], columns: [] }];
    // A knapsack enforces a lone row exactly, so its multiplier stays 0.
    const lone = new Set(this.blocks.flatMap((own) => (own.rows.length === 1 ? own.rows : [])));
    const isEnforced = (i: number) => lone.has(i) && rowUpper[i] - rowLower[i] === Infinity;
    this.unit = this.magnitudes.map((magnitude, i) => (magnitude > 0 && !isEnforced(i) ? 1 / magnitude : 0));
    this.sign = Int8Array.from(rowLower, (lower, i) => Number(lower === -Infinity) - Number(rowUpper[i] === Infinity));
    this.subgradient = new Float64Array(rowLower.length);
    this.start = new Float64Array(rowLower.length);
    this.knapsack =
      blocks.length > 0
        ? new Knapsacks(
            kernel,
            program.integer,
            blocks.map(({ columns }) => columns),
            KNAPSACK_WORK_LIMIT,
          )
        : new Knapsack(kernel, program.integer, { workLimit: KNAPSACK_WORK_LIMIT });
    this.weight = this.knapsack instanceof Knapsack ? this.knapsack.weight : new Float64Array(profit.length);
    this.primalPoint = this.knapsack.solution;
    this.point = new Float64Array(profit.length);
    this.gatedProfit = new Float64Array(profit.length);
  }

  get work(): number {
    return this.ownWork + this.knapsack.work;
  }

  /** Renews the surrogate from the box's own LP multipliers, which are also the cold start. */
  setLpMultipliers(multipliers: Float64Array): void {
    const { knapsack, program } = this;
    const weight = this.weight.fill(0);
    this.capacities = this.blocks.map(({ rows }) => addSurrogate(weight, program, this.magnitudes, rows, multipliers));
    this.start = multipliers.map((multiplier, i) => (this.unit[i] > 0 ? usableMultiplier(program, i, multiplier) : 0));
    if (knapsack instanceof Knapsacks) {
      knapsack.setRows(weight, this.capacities);
      return;
    }
    [knapsack.capacity] = this.capacities;
    const binding = [...multipliers.keys()].filter((i) => usableMultiplier(this.program, i, multipliers[i]) !== 0);
    const isSole =
      binding.length === 1 && this.rows.includes(binding[0]) && (this.isAtRoot || multipliers.length === 1);
    if (isSole) this.start.fill(0);
    knapsack.workLimit = isSole ? SOLE_WORK_LIMIT : KNAPSACK_WORK_LIMIT;
    this.isAtRoot = false;
  }

  setBox(box: Box): void {
    this.knapsack.setBox(extendBox(this.program, box));
  }

  coldStart(): Float64Array {
    return this.start;
  }

  evaluate(multiplier: Float64Array): number {
    const { program, knapsack, point, gatedProfit } = this;
    const { gate } = program;

    // A warm start from a bound with one knapsack has multipliers on the rows that the blocks enforce.
    for (let i = 0; i < multiplier.length; i++) if (this.unit[i] === 0) multiplier[i] = 0;
    knapsack.profit.set(program.profit);
    this.remainder = SAFETY * this.profitMagnitude;
    for (let i = 0; i < multiplier.length; i++) {
      if (multiplier[i] === 0) continue;
      addRow(program, i, -multiplier[i], knapsack.profit);
      this.remainder +=
        multiplier[i] * this.sideOf(i, multiplier[i], 0) + SAFETY * Math.abs(multiplier[i]) * this.magnitudes[i];
    }
    for (let y = 0; y < gate.length; y++) {
      if (gate[y] < 0) continue;
      gatedProfit[y] = Math.max(0, knapsack.profit[y]);
      knapsack.profit[gate[y]] += gatedProfit[y];
      knapsack.profit[y] = 0;
    }
    const value = this.remainder + knapsack.solve();
    if (knapsack instanceof Knapsack) knapsack.workLimit = KNAPSACK_WORK_LIMIT;
    point.set(knapsack.solution);
    for (let y = 0; y < gate.length; y++) if (gatedProfit[y] > 0) point[y] = point[gate[y]];
    for (let i = 0; i < multiplier.length; i++) {
      const activity = rowActivity(program, i, point);
      this.subgradient[i] = this.sideOf(i, multiplier[i], activity) - activity;
    }
    this.ownWork += 2 * program.column.length + 4 * gate.length;
    this.value = value;
    return value;
  }

  /** Keeps the row that couples the blocks most, by merging them. Then only the other rows are worth a split. */
  sharpen(multiplier: Float64Array, box: Box, cutoff: number): Partial<DualRun> | undefined {
    const { program, knapsack, blocks, weight, magnitudes, value } = this;
    const best = knapsack.solution;
    const stakes = multiplier.map((own, i) =>
      own === 0 || isLogicRow(program, i) ? 0 : Math.abs(own) * magnitudes[i],
    );
    const row = stakes.indexOf(largestOf(stakes));
    const isBinary = (j: number) =>
      box.lower[j] === box.upper[j] || (program.integer[j] && box.upper[j] - box.lower[j] === 1);
    if (
      blocks.length < 2 ||
      this.isTooTied ||
      !(stakes[row] > 0) ||
      box.lower.length < best.length ||
      !weight.every((own, j) => own >= 0 && isBinary(j))
    )
      return undefined;
    const use = new Float64Array(best.length);
    addRow(program, row, Math.sign(multiplier[row]), use);
    const task = {
      blocks: blocks.map(({ columns }, k) => ({ columns, capacity: this.capacities[k] })),
      ...{ weight, profit: knapsack.profit, best, use, box, multiplier: Math.abs(multiplier[row]) },
      slack: Math.sign(multiplier[row]) * this.subgradient[row] + SAFETY * magnitudes[row],
    };
    // A knapsack that was cut short has no best solution to measure losses from.
    const rounding = SAFETY * (this.profitMagnitude + sum(multiplier.map((own, i) => Math.abs(own) * magnitudes[i])));
    if (this.remainder + dot(knapsack.profit, best) < value - rounding) return undefined;
    const { shortfall, solution, work } = mergeBlocks(task, value - cutoff + 4 * rounding);
    this.ownWork += work;
    this.isTooTied = work > MERGE_WORK_LIMIT;
    const bound = value - Math.max(0, shortfall - 3 * rounding);
    return solution ? { bound, candidate: solution, point: this.doubtsIn(solution, multiplier, row) } : { bound };
  }

  /** The side that the multiplier is paid on; without a multiplier, the nearest that the row allows. */
  private sideOf(i: number, multiplier: number, activity: number): number {
    const { rowLower, rowUpper } = this.program;
    return multiplier === 0 ? clamp(activity, rowLower[i], rowUpper[i]) : multiplier > 0 ? rowUpper[i] : rowLower[i];
  }

  /** The solution, with ½ for the columns of the other rows that it breaks, or leaves slack though they have a multiplier. */
  private doubtsIn(solution: Float64Array, multiplier: Float64Array, kept: number): Float64Array {
    const { program } = this;
    const point = solution.slice();
    for (let i = 0; i < multiplier.length; i++) {
      const activity = rowActivity(program, i, solution);
      if (i === kept || activity === this.sideOf(i, multiplier[i], activity)) continue;
      for (const j of program.column.subarray(program.rowStart[i], program.rowStart[i + 1]))
        point[j] = solution[j] + (solution[j] > program.lower[j] ? -1 : 1) * (multiplier[i] === 0 ? 0.3 : 0.5);
    }
    return point;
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
    *open(box): Steps<LpStart> {
      const columns = extendBox(program, box);
      const { status, multipliers, point, work } = yield* solveInSteps(solver, columns);
      if (status === "infeasible") return { bound: -Infinity, work, goesOn: false };
      for (const dual of duals) dual.setLpMultipliers(multipliers);
      return {
        ...dualBound(program, columns, multipliers),
        point,
        multipliers: multipliers.map((own, i) => usableMultiplier(program, i, own)),
        work: work + 4 * program.column.length,
        goesOn: goesOn && status !== "unfinished",
      };
    },
    dispose: () => solver.dispose(),
  };
}
