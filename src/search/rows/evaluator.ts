import type { Kernel } from "../../kernel/kernel.js";
import { DenseLp } from "../../lp/dense-lp.js";
import { dualBound } from "../../lp/dual-bound.js";
import { highsLp } from "../../lp/highs-on-demand.js";
import { type Deadline, type LpResult, solveOnce } from "../../lp/solver.js";
import type { Box } from "../../model/formulation/box.js";
import type { Program } from "../../model/formulation/program.js";
import { LENIENT } from "../../model/solutions/check.js";
import type { Steps } from "../../model/steps.js";
import { dot, sum } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";
import { type Completion, completionOf } from "./completion.js";
import { offerRounded } from "./rounding.js";

/** Whether the point is as good as the multipliers allow, but for the rounding of terms that may cancel. */
function meetsItsBound(lp: Program, { multipliers, point }: LpResult): boolean {
  const terms = lp.profit.map((gain, j) => gain * point[j]);
  return dualBound(lp, lp, multipliers).bound - sum(terms) <= 1e-12 * sum(terms.map(Math.abs));
}

/** Decides a single variant. Its LP is built anew, so it often succeeds where the search's own LP was in doubt. */
export class RowEvaluator {
  work = 0;
  private dense: DenseLp | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly program: Program,
    private readonly incumbent: Incumbent,
    private readonly deadline: Deadline,
  ) {}

  /** Offers the variant's best point. False if it may yet hold a better one. */
  evaluateQuickly(variant: Box, loosened = false): boolean {
    const completion = completionOf(this.program, variant, loosened);
    this.work += 30 * this.program.column.length;
    if (!completion) return true;
    const { lp } = completion;
    this.dense?.load(lp);
    this.dense ??= new DenseLp(this.kernel, lp, 1e-15);
    if (!this.dense.suits(lp)) return false;
    const result = this.dense.solve(lp);
    if (result.status === "infeasible") return loosened || this.evaluateQuickly(variant, true);
    if (this.isBeaten(completion, result)) return true;
    const score = this.offer(completion, result);
    return completion.free.length === 0 || (score > -Infinity && this.isBeaten(completion, result));
  }

  /** The same with HiGHS as the last resort. */
  *evaluate(variant: Box): Steps<boolean> {
    if (this.evaluateQuickly(variant)) return true;
    const completion = completionOf(this.program, variant, true) as Completion;
    const result = yield* solveOnce(yield* highsLp(completion.lp, this.deadline), completion.lp);
    if (result.status === "infeasible" || this.isBeaten(completion, result)) return true;
    if (result.status !== "optimal" || this.offer(completion, result, LENIENT) === -Infinity) return false;
    return this.isBeaten(completion, result) || meetsItsBound(completion.lp, result);
  }

  private isBeaten({ lp, base, variant }: Completion, { multipliers }: LpResult): boolean {
    return dot(this.program.profit, base) + dualBound(lp, lp, multipliers).bound <= this.incumbent.cutoffIn(variant);
  }

  private offer({ free, unit, base }: Completion, { point }: LpResult, tolerance?: number): number {
    const whole = base.slice();
    for (const [place, j] of free.entries()) whole[j] += unit[place] * point[place];
    return offerRounded(this.incumbent, this.program, whole, tolerance);
  }
}
