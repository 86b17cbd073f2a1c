import { DenseLp } from "../../lp/dense-lp.js";
import { suitsDenseSimplex } from "../../lp/dense-matrix.js";
import { dualBound } from "../../lp/dual-bound.js";
import { HighsLp } from "../../lp/highs.js";
import type { LpResult } from "../../lp/solver.js";
import type { Box } from "../../model/box.js";
import { LENIENT } from "../../model/check.js";
import type { Program } from "../../model/program.js";
import { dot } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";
import { type Completion, completionOf } from "./completion.js";
import { offerRounded } from "./rounding.js";

/** Decides a single variant. Its LP is built anew, so it often succeeds where the search's own LP was in doubt. */
export class VariantPricer {
  work = 0;

  constructor(
    private readonly program: Program,
    private readonly incumbent: Incumbent,
  ) {}

  /** Offers the variant's best point. False if it may yet hold a better one. */
  priceQuickly(variant: Box, loosened = false): boolean {
    const completion = completionOf(this.program, variant, loosened);
    this.work += 30 * this.program.column.length;
    if (!completion) return true;
    const { lp } = completion;
    if (!suitsDenseSimplex(lp)) return false;
    const result = new DenseLp(lp, 1e-15).solve(lp);
    if (result.status === "infeasible") return loosened || this.priceQuickly(variant, true);
    if (this.isBeaten(completion, result)) return true;
    const score = this.offer(completion, result);
    return completion.free.length === 0 || (score > -Infinity && this.isBeaten(completion, result));
  }

  /** The same with HiGHS as the last resort, whose word is taken on a point that passes the check. */
  async price(variant: Box): Promise<boolean> {
    if (this.priceQuickly(variant)) return true;
    const completion = completionOf(this.program, variant, true) as Completion;
    const highs = await HighsLp.create(completion.lp);
    try {
      let result: LpResult;
      do result = highs.run(completion.lp);
      while (result.status === "unfinished");
      if (highs.claimsInfeasible || this.isBeaten(completion, result)) return true;
      return result.status === "optimal" && this.offer(completion, result, LENIENT) > -Infinity;
    } finally {
      highs.dispose();
    }
  }

  private isBeaten({ lp, base }: Completion, { prices }: LpResult): boolean {
    return dot(this.program.profit, base) + dualBound(lp, lp, prices).bound <= this.incumbent.cutoff;
  }

  private offer({ free, unit, base }: Completion, { point }: LpResult, tolerance?: number): number {
    const whole = base.slice();
    for (const [place, j] of free.entries()) whole[j] += unit[place] * point[place];
    return offerRounded(this.incumbent, this.program, whole, tolerance);
  }
}
