import { DenseLp } from "../../lp/dense-lp.js";
import { suitsDenseSimplex } from "../../lp/dense-matrix.js";
import { dualBound } from "../../lp/dual-bound.js";
import { HighsLp } from "../../lp/highs.js";
import type { LpResult } from "../../lp/solver.js";
import { ROUNDING } from "../../model/audit.js";
import type { Box } from "../../model/box.js";
import { LENIENT } from "../../model/check.js";
import { buildProgram, extendBox, type Program, type Row } from "../../model/program.js";
import { dot } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";
import { offerRounded } from "./rounding.js";

/** The LP that is left once the integers are fixed: `free` lists its columns, and the others stand at `base`. */
interface Completion {
  readonly lp: Program;
  readonly free: number[];
  readonly base: Float64Array;
}

/** Undefined if a row of fixed columns alone is violated. */
function completionOf(program: Program, variant: Box): Completion | undefined {
  const { rowStart, column, coefficient, gate } = program;
  const { lower, upper: ungated } = extendBox(program, variant);
  const upper = ungated.map((most, y) => (gate[y] >= 0 ? lower[gate[y]] : most));
  const free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  const placeOf = new Map(free.map((j, place) => [j, place]));
  const rows: Row[] = [];
  for (let i = 0; i < program.rowLower.length; i++) {
    const row = { variables: [] as number[], coefficients: [] as number[] };
    let [fixed, rounding] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const place = placeOf.get(column[k]);
      const term = place === undefined ? coefficient[k] * lower[column[k]] : 0;
      fixed += term;
      rounding += ROUNDING * Math.abs(term);
      if (place === undefined) continue;
      row.variables.push(place);
      row.coefficients.push(coefficient[k]);
    }
    const [least, most] = [program.rowLower[i] - fixed, program.rowUpper[i] - fixed];
    if (row.variables.length > 0) rows.push({ ...row, lower: least - rounding / 4, upper: most + rounding / 4 });
    else if (least > 2 * rounding || most < -2 * rounding) return undefined;
  }
  const pick = (values: Float64Array) => free.map((j) => values[j]);
  const lp = buildProgram({ profit: pick(program.profit), lower: pick(lower), upper: pick(upper) }, rows);
  return { lp, free, base: lower.map((least, j) => (placeOf.has(j) ? 0 : least)) };
}

/**
 * Decides a single variant. Its LP is built anew, without the integer columns and their big numbers,
 * so it often succeeds where the search's own LP was in doubt.
 */
export class VariantPricer {
  work = 0;

  constructor(
    private readonly program: Program,
    private readonly incumbent: Incumbent,
  ) {}

  /** Offers the variant's best point. False if it may yet hold a better one. */
  priceQuickly(variant: Box): boolean {
    const completion = completionOf(this.program, variant);
    this.work += 30 * this.program.column.length;
    if (!completion) return true;
    const { lp } = completion;
    if (!suitsDenseSimplex(lp)) return false;
    const result = new DenseLp(lp, 1e-15).solve(lp);
    if (result.status === "infeasible" || this.isBeaten(completion, result)) return true;
    const score = this.offer(completion, result);
    return completion.free.length === 0 || (score > -Infinity && this.isBeaten(completion, result));
  }

  /** The same with HiGHS as the last resort, whose word is taken on a point that passes the check. */
  async price(variant: Box): Promise<boolean> {
    if (this.priceQuickly(variant)) return true;
    const completion = completionOf(this.program, variant) as Completion;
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

  private offer({ free, base }: Completion, { point }: LpResult, tolerance?: number): number {
    const whole = base.slice();
    for (const [place, j] of free.entries()) whole[j] = point[place];
    return offerRounded(this.incumbent, this.program, whole, tolerance);
  }
}
