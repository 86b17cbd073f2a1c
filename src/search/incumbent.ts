import type { Box } from "../model/box.js";
import { LENIENT } from "../model/check.js";
import type { Problem } from "../model/problem.js";
import { commonDivisor, commonUnit, decimalScale } from "../model/vectors.js";

/** Half of the promised 1e-7; the other half is left for the tolerances of a solution's own rows. */
const RELATIVE_GAP = 5e-8;
/** Caps the resolution at 1e-6, however large the costs are. */
const LARGEST_UNIT = 20;

/** Every score that the search can find is a multiple of this, or it is 0. */
function scoreStep({ structure }: Problem): number {
  if (structure.type === "rows") {
    const { profit, integer } = structure.program;
    return profit.every((gain, j) => integer[j] || gain === 0) ? commonDivisor(profit) || commonUnit(profit) : 0;
  }
  if (!structure.singleSource && !structure.isUncapacitated) return 0;
  const { fixedCost, unitCost, demand } = structure;
  const costs = new Set(fixedCost);
  for (const own of unitCost) {
    for (let j = 0; j < own.length; j++) costs.add((own[j] ?? 0) * demand[j]);
    if (own === unitCost[0] && decimalScale(costs) === 0) return 0;
  }
  return commonUnit([...costs]);
}

/** The smallest cost that is not 0, or LARGEST_UNIT if that is less. */
function costUnit({ structure, ownProfit }: Problem): number {
  const costs = structure.type === "rows" ? [structure.program.profit] : [ownProfit, ...structure.unitCost];
  let smallest = LARGEST_UNIT;
  for (const own of costs) for (const cost of own) if (cost && Math.abs(cost) < smallest) smallest = Math.abs(cost);
  return smallest;
}

/** Without the noise of a decimal step, which is not exact in binary. */
function nearestMultiple(value: number, step: number): number {
  const steps = Math.round(value / step);
  return Number.isInteger(step) ? steps * step : Number((steps * step).toPrecision(15));
}

/** The best solution so far. Nothing gets in without passing the check against the original model. */
export class Incumbent {
  score = -Infinity;
  point: Float64Array | undefined;
  /** A subgraph whose bound is at most this holds nothing better. */
  cutoff = -Infinity;
  /** Hears of each better solution, unless it was adopted. */
  onFound: ((point: Float64Array) => void) | undefined;
  /** Nothing is relative to an objective of 0, so there the gap is relative to the smallest cost. */
  readonly resolution: number;
  private readonly step: number;

  constructor(private readonly problem: Problem) {
    this.step = scoreStep(problem);
    this.resolution = RELATIVE_GAP * costUnit(problem);
  }

  /** Takes the point if it is feasible and better. Returns its score, or −∞ if it is not feasible. */
  offer(point: Float64Array, tolerance: number): number {
    const before = this.score;
    const score = this.take(point, tolerance);
    if (score > before) this.onFound?.(point);
    return score;
  }

  cutoffIn(_box: Box): number {
    return this.cutoff;
  }

  scoreToBeat(_values: Float64Array): number {
    return this.score;
  }

  /** The same for a point that another search found. */
  adopt(point: Float64Array): number {
    return this.take(point, LENIENT);
  }

  private take(point: Float64Array, tolerance: number): number {
    const verdict = this.problem.audit(point, tolerance);
    if (!verdict.feasible) return -Infinity;
    const exact = this.problem.objective.toScore(verdict.objective);
    const score = this.step > 0 ? nearestMultiple(exact, this.step) : exact;
    if (score <= this.score) return score;
    this.score = score;
    this.point = point.slice();
    const size = Math.min(Math.abs(verdict.objective), Math.abs(score) || Infinity);
    const gap = size <= this.resolution ? this.resolution : Math.max(RELATIVE_GAP * size, 1e-3 * this.resolution);
    const stride = this.step * (1 - 1e-6) - 1e-15 * Math.abs(score);
    this.cutoff = score + (this.step > 0 && Number.isInteger(this.step) ? stride : Math.max(stride, gap));
    return score;
  }

  /** The best score that can exist, given the best bound of what is open. */
  limit(openBound: number): number {
    if (openBound <= this.cutoff) return this.score;
    return Math.max(
      this.score,
      this.step > 0 ? nearestMultiple(Math.floor(openBound / this.step + 1e-6) * this.step, this.step) : openBound,
    );
  }
}
