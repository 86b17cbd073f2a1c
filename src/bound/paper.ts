// The bound as the paper prints it. The integer variables are copied, x = v, and the copy is dualised with the multipliers w. The model
// then falls into an LP in v, which HiGHS solves anew for each w, and one or two knapsacks in x. This is the reference, and it is slow.

import type { Kernel } from "../kernel/kernel.js";
import { Knapsack, Selection } from "../knapsack/knapsack.js";
import { createLpSolver } from "../lp/dense-lp.js";
import { dualBound, SAFETY } from "../lp/dual-bound.js";
import { HighsLp } from "../lp/highs.js";
import { type Deadline, type LpResult, solveBy } from "../lp/solver.js";
import type { Box } from "../model/formulation/box.js";
import type { Formulation, RowStructure } from "../model/formulation/formulation.js";
import { extendBox, type Program, reach, rowMagnitudes } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import { indices, sum } from "../model/vectors.js";
import type { GateStructure } from "../sites/create.js";
import type { Evaluation } from "./bounder.js";
import { type KnapsackOracle, OracleDual } from "./oracle-dual.js";
import { KNAPSACK_WORK_LIMIT, type LpStart, type Relaxation } from "./relaxation.js";
import { addSurrogate, knapsackGroups } from "./rows/surrogate.js";
import { selectionOf } from "./sites/selection.js";

interface Subproblems {
  readonly knapsacks: readonly Selection[];
  /** A w at which the bound is about that of the plain LP. */
  readonly start: Float64Array;
}

/** The w-decomposition as printed: the LP subproblem plus the largest of the knapsacks, as a function of w. */
class PrintedDual implements KnapsackOracle {
  readonly cuts: number;
  readonly unit: Float64Array;
  readonly subgradient: Float64Array;
  readonly primalPoint: Float64Array;
  knapsack: Selection;
  remainder = 0;
  /** The scores of the subproblems at the last evaluation. */
  lpValue = 0;
  knapsackValues: number[] = [];
  private lpWork = 0;
  private readonly lpProfit: Float64Array;
  private columns: Box;
  private solved: LpResult | undefined;

  constructor(
    private readonly formulation: Formulation,
    private readonly program: Program,
    private readonly lp: HighsLp,
    private readonly subproblems: Subproblems,
  ) {
    const { lower, upper } = formulation.box;
    // The minimum is a kink in every coordinate, so closing in on it takes more cuts than there are coordinates.
    this.cuts = Math.min(2 * lower.length + 4, 256);
    this.unit = lower.map((least, j) => 1 / (upper[j] - least || 1));
    this.subgradient = new Float64Array(lower.length);
    this.primalPoint = new Float64Array(lower.length);
    this.knapsack = subproblems.knapsacks[0];
    this.lpProfit = program.profit.slice();
    this.columns = program;
  }

  get work(): number {
    return this.subproblems.knapsacks.reduce((total, { work }) => total + work, this.lpWork);
  }

  setBox(box: Box): void {
    this.columns = extendBox(this.program, box);
    this.lp.setBox(box);
    for (const knapsack of this.subproblems.knapsacks) knapsack.setBox(box);
  }

  coldStart(): Float64Array {
    return this.subproblems.start;
  }

  advance(w: Float64Array): boolean {
    const profit = w.map((multiplier) => this.formulation.wSign * multiplier);
    this.lpProfit.set(profit);
    this.lp.setProfit(profit);
    this.solved = this.lp.run(this.columns);
    this.lpWork += this.solved.work;
    return this.solved.status !== "unfinished";
  }

  evaluate(w: Float64Array): number {
    const { ownProfit, wSign } = this.formulation;
    const { knapsacks } = this.subproblems;
    const { status, multipliers, point } = this.solved as LpResult;
    this.lpValue =
      status === "infeasible" ? -Infinity : dualBound(this.program, this.columns, multipliers, this.lpProfit).bound;
    const profit = w.map((multiplier, j) => ownProfit[j] - wSign * multiplier);
    this.knapsackValues = knapsacks.map((knapsack) => {
      knapsack.profit.set(profit);
      return knapsack.solve();
    });
    const largest = Math.max(...this.knapsackValues);
    this.knapsack = knapsacks[this.knapsackValues.indexOf(largest)] ?? this.knapsack;
    this.primalPoint.set(this.knapsack.solution);
    let magnitude = 0;
    for (let j = 0; j < w.length; j++) {
      this.subgradient[j] = wSign * (point[j] - this.primalPoint[j]);
      magnitude += (Math.abs(ownProfit[j]) + Math.abs(w[j])) * reach(this.columns, j);
    }
    this.remainder = this.lpValue + SAFETY * magnitude;
    return this.knapsackValues.includes(-Infinity) ? -Infinity : this.remainder + largest;
  }
}

/** The surrogates take their λ from the LP relaxation of the whole model. */
async function rowSubproblems(
  kernel: Kernel,
  formulation: Formulation,
  structure: RowStructure,
  deadline: Deadline,
): Promise<Subproblems> {
  const { program } = structure;
  const solver = await createLpSolver(kernel, program, deadline);
  const relaxation = await solveBy(deadline, solver, program).finally(() => solver.dispose());
  const magnitudes = rowMagnitudes(program);
  const groups = knapsackGroups(structure);
  const knapsacks = groups.map((rows) => {
    const knapsack = new Knapsack(kernel, formulation.integer, { workLimit: KNAPSACK_WORK_LIMIT });
    knapsack.capacity = addSurrogate(knapsack.weight, program, magnitudes, rows, relaxation.multipliers);
    return knapsack;
  });
  // Where the knapsack owns a row outright, as in P1, that row's multiplier is left to it.
  const multipliers = relaxation.multipliers.map((multiplier, i) =>
    groups[0].length === 1 && groups[0][0] === i ? 0 : multiplier,
  );
  const { reducedProfit } = dualBound(program, program, multipliers);
  const start = Float64Array.from(formulation.ownProfit, (own, j) => formulation.wSign * (own - reducedProfit[j]));
  return { knapsacks, start };
}

function siteSubproblems(kernel: Kernel, given: GateStructure): Subproblems {
  const { sites, fixedCost, tiers } = given;
  // As printed, P2 has one covering row, even where its lanes fall into separate parts.
  const whole = { sites: indices(sites), demand: sum(tiers.map(({ demand }) => demand)) };
  const structure = given.type === "transport" && tiers.length > 1 ? { ...given, tiers: [whole] } : given;
  return {
    knapsacks: [new Selection(selectionOf(kernel, structure, sites, [], false))],
    start: fixedCost.slice(0, sites),
  };
}

function evaluate(formulation: Formulation, dual: PrintedDual, w: Float64Array, box: Box): Evaluation {
  const { objective } = formulation;
  dual.setBox(box);
  while (!dual.advance(w));
  const bound = objective.fromScore(dual.evaluate(w));
  const lp = objective.fromScore(dual.lpValue);
  const knapsacks = dual.knapsackValues.map((value) => objective.sign * value);
  const [z1, z2, z3] = formulation.lpIsZ1 ? [lp, ...knapsacks] : [knapsacks[0], lp];
  const subgradient = dual.subgradient.map((slope) => objective.sign * slope + 0);
  return { z1, z2, ...(z3 === undefined ? {} : { z3 }), bound, subgradient };
}

export async function paperRelaxation(
  kernel: Kernel,
  formulation: Formulation,
  deadline: Deadline,
): Promise<Relaxation> {
  const { structure } = formulation;
  const subproblems =
    structure.type === "rows"
      ? await rowSubproblems(kernel, formulation, structure, deadline)
      : siteSubproblems(kernel, structure);
  const program = formulation.printedLp();
  const lp = await HighsLp.create(program, deadline);
  const dual = new PrintedDual(formulation, program, lp, subproblems);
  return {
    duals: [new OracleDual(kernel, dual)],
    // biome-ignore lint/correctness/useYield: there is nothing to wait for
    *open(): Steps<LpStart> {
      return { work: 0, goesOn: true };
    },
    evaluate: (w, box) => evaluate(formulation, dual, w, box),
    dispose: () => lp.dispose(),
  };
}
