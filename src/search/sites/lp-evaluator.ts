// Evaluates a variant of the general form. A short run of the level method on the variant alone rules most of them out. For the
// others its multipliers say which columns are likely to be used, so the LP that decides them is small.

import { Lagrangean } from "../../bound/sites/priced.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Deadline } from "../../lp/solver.js";
import { VariantLp } from "../../lp/variant-lp.js";
import { type Box, copyBox } from "../../model/formulation/box.js";
import { extendBox, rowActivity } from "../../model/formulation/program.js";
import { LENIENT } from "../../model/solutions/check.js";
import type { Steps } from "../../model/steps.js";
import { dot, GOLDEN, indices } from "../../model/vectors.js";
import type { LoadedGeneralForm } from "../../sites/general.js";
import type { Incumbent } from "../incumbent.js";
import { RowEvaluator } from "../rows/evaluator.js";
import { type EvaluationOutcome, Evaluator, type Hint } from "./evaluator.js";

const ITERATIONS = 60;
/** The first LP gets this many columns for each dualised row, besides those that earn something. */
const SPARE_COLUMNS = 0.5;
/** Less is a solver's noise, as a share of the column's limit if that is below 1. */
const TRACE = 1e-11;
/** A solution is the best if it is within this share of its bound. */
const EXACT = 1e-9;

export class LpEvaluator extends Evaluator {
  readonly customerOf = (): number => -1;
  flowWork = 0;
  private readonly dual: Lagrangean;
  private readonly lp: VariantLp;
  private readonly buffers: { readonly multiplier: Doubles; readonly open: Doubles };
  private readonly rowsOfGate: readonly number[][];
  private careful: RowEvaluator | undefined;
  private roundings = 0;
  private multipliers: Float64Array;

  constructor(
    private readonly general: LoadedGeneralForm,
    root: Box,
    incumbent: Incumbent,
    private readonly deadline: Deadline,
  ) {
    super(general, root, incumbent);
    const { kernel, structure } = general;
    const { rowStart, column, rowLower } = structure.program;
    this.rowsOfGate = indices(structure.sites).map(() => []);
    for (let i = 0; i < rowLower.length; i++)
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) this.rowsOfGate[column[k]]?.push(i);
    this.lp = new VariantLp(kernel, deadline);
    this.dual = new Lagrangean(general, true);
    this.multipliers = this.dual.coldStart();
    this.buffers = {
      multiplier: kernel.doubles(structure.demand.length),
      open: kernel.doubles(structure.capacity.length),
    };
  }

  get work(): number {
    return this.flowWork;
  }

  /** A gate may do harm too, so that all of them together fail shows nothing. */
  // biome-ignore lint/correctness/useYield: there is nothing to wait for
  *findShortage(): Steps<undefined> {
    return undefined;
  }

  enumerateLanes(): Steps<EvaluationOutcome> {
    throw new Error("the general form has no lanes to choose");
  }

  /** The general form knows no places, so the regions are drawn by lot. */
  remoteness(share: number): (site: number) => number {
    return (site) => ((site + 1) * (GOLDEN + share) * (site + 7)) % 1;
  }

  /** The covering rows do not know all that a plan needs, so this opens more. What it leaves idle is shut again. */
  override roundUp(point: Float64Array): Float64Array {
    const least = 0.5 * ((++this.roundings * GOLDEN) % 1);
    return point.map((share) => Math.ceil(share - least) + 0);
  }

  *evaluate(open: Float64Array, hint: Hint, isCareful = false): Steps<EvaluationOutcome> {
    if (!this.meetsRules(open) || !this.mayHoldDemand(open)) return "settled";
    this.evaluations++;
    const { program } = this.general.structure;
    const variant = { lower: open, upper: open };
    const cutoff = this.incumbent.cutoffIn(variant);
    const multipliers = new Float64Array(this.dual.size);
    multipliers.set((hint.multipliers ?? this.multipliers).subarray(0, this.general.structure.demand.length));
    const descent = yield* this.dual.minimiseDual(copyBox(variant), multipliers, { cutoff, iterations: ITERATIONS });
    this.flowWork += descent.work;
    if (descent.bound <= cutoff) return "settled";
    if (descent.isInterrupted) return "stopped";
    const task = { program, cutoff, ...this.guess(open, multipliers) };
    const { status, bound, point, work } = yield* this.lp.solve(task, isCareful);
    this.flowWork += work;
    if (status === "unfinished" || status === "failed") return status === "failed" ? "undecided" : "stopped";
    if (status !== "optimal") return "settled";
    this.multipliers = multipliers;
    const score = dot(program.profit, point);
    const isExact = bound - score <= EXACT * Math.abs(score) + this.incumbent.resolution;
    const isTaken = this.offerPoint(this.withoutIdleUnits(point)) || this.offerPoint(point);
    return bound <= this.incumbent.cutoffIn(variant) || (isTaken && isExact) ? "settled" : "undecided";
  }

  override *evaluateWithCare(variant: Box): Steps<boolean> {
    if ((yield* this.evaluate(variant.upper, {}, true)) === "settled") return true;
    const { kernel, structure } = this.general;
    this.careful ??= new RowEvaluator(kernel, structure.program, this.incumbent, this.deadline);
    return yield* this.careful.evaluate(variant);
  }

  /** The columns of the open blocks by falling reduced profit, and how many of them to start with. */
  private guess(open: Float64Array, multipliers: Float64Array) {
    const { general, buffers } = this;
    const { structure, columns, continuousGains } = general;
    buffers.multiplier.set(multipliers.subarray(0, structure.demand.length));
    general.setSites(buffers.open, open);
    continuousGains.findSlacks(buffers);
    const rate = continuousGains.rate.copy();
    const box = copyBox(extendBox(structure.program, { lower: open, upper: open }));
    for (const [place, j] of columns.entries()) if (rate[place] === -Infinity) box.upper[j] = 0;
    const usable = indices(columns.length).filter((place) => box.upper[columns[place]] > 0);
    usable.sort((left, right) => rate[right] - rate[left]);
    const earning = usable.filter((place) => rate[place] >= 0).length;
    const guessed = Math.ceil(Math.max(earning, structure.rows.length) + SPARE_COLUMNS * structure.rows.length);
    return { box, guessed, ranking: usable.map((place) => columns[place]) };
  }

  /** A unit that costs something, and that no row needs, is of no use unless it makes another choice. */
  private withoutIdleUnits(point: Float64Array): Float64Array {
    const { program, sites } = this.general.structure;
    const { rowLower, rowUpper, profit } = program;
    const trimmed = point.slice();
    const holds = (i: number) => {
      const activity = rowActivity(program, i, trimmed);
      return activity >= rowLower[i] && activity <= rowUpper[i];
    };
    for (const site of this.incumbent.keepsIdleSites ? [] : indices(sites)) {
      while (profit[site] < 0 && trimmed[site] > this.root.lower[site]) {
        trimmed[site]--;
        if (this.rowsOfGate[site].every(holds)) continue;
        trimmed[site]++;
        break;
      }
    }
    return trimmed;
  }

  private offerPoint(values: Float64Array): boolean {
    const { upper } = this.general.structure.program;
    const point = values.map((value, j) => (value > TRACE * Math.min(1, upper[j]) ? value : 0));
    return this.incumbent.offer(point, LENIENT) > -Infinity;
  }
}
