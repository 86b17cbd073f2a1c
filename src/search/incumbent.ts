// The best plans so far, and the cutoff that follows from them. The cutoff lies a little above the best score: by the relative gap of a
// proof, or by nearly a whole step where all scores are multiples of one. With alternatives, it follows the worst plan that is kept.

import type { Box } from "../model/formulation/box.js";
import { choicesOf, type FormulatedModel } from "../model/formulation/formulated-model.js";
import type { Formulation, NetworkStructure } from "../model/formulation/formulation.js";
import { LENIENT } from "../model/solutions/check.js";
import { commonDivisor, commonUnit, withoutNoise } from "../model/vectors.js";

/** Half of the promised 1e-7; the other half is left for the tolerances of a solution's own rows. */
const RELATIVE_GAP = 5e-8;
/** Caps the resolution at 1e-6, however large the costs are. */
const LARGEST_UNIT = 20;

/** A minimum-cost flow with whole data is whole. */
function networkStep({ needsLp, arcs, demand, minimum, fixedCost }: NetworkStructure): number {
  const units = needsLp
    ? [0]
    : [arcs.limit, arcs.outletLimit, Float64Array.from([...minimum, ...demand])].map(commonUnit);
  const flowUnit = units.includes(0) ? 0 : commonUnit(units) * commonUnit(arcs.cost);
  return flowUnit && commonUnit([withoutNoise(flowUnit), ...fixedCost]);
}

/** Every score that the search can find is a multiple of this, or it is 0. */
function scoreStep({ structure, step = 0 }: Formulation): number {
  if (structure.type === "rows") {
    const { profit, integer } = structure.program;
    return profit.every((gain, j) => integer[j] || gain === 0) ? commonDivisor(profit) || commonUnit(profit) : 0;
  }
  return structure.type === "network" ? networkStep(structure) : step;
}

/** The smallest cost that is not 0, or LARGEST_UNIT if that is less. */
function costUnit({ structure, ownProfit }: FormulatedModel): number {
  const costs =
    "program" in structure
      ? [structure.program.profit]
      : [ownProfit, ...(structure.type === "network" ? [structure.arcs.cost] : [[structure.costs.smallest()]])];
  let smallest = LARGEST_UNIT;
  for (const own of costs)
    for (let j = 0; j < own.length; j++) smallest = Math.min(smallest, Math.abs(own[j] || smallest));
  return smallest;
}

/** Without the noise of a decimal step, which is not exact in binary. */
function nearestMultiple(value: number, step: number): number {
  const steps = Math.round(value / step);
  return Number.isInteger(step) ? steps * step : withoutNoise(steps * step);
}

/** A choice of x, with the best point that is known for it. */
export interface Choice {
  readonly key: string;
  readonly score: number;
  readonly point: Float64Array;
}

/** The best solution so far, and the runners-up that are wanted. Nothing gets in without passing the check against the original model. */
export class Incumbent {
  score = -Infinity;
  point: Float64Array | undefined;
  /** Best first, each with another x, or another assignment. */
  choices: Choice[] = [];
  /** A subgraph whose bound is at most this holds nothing that would get in. */
  cutoff: number;
  /** No plan gets in that scores at most this; and the cutoff while there is none. */
  floor: number;
  private floorCutoff: number;
  /** A plan keeps the x that it was found for, even where a site stands idle. */
  readonly keepsIdleSites: boolean;
  /** Hears of each solution that gets in, unless it was adopted. */
  onFound: ((point: Float64Array) => void) | undefined;
  /** Nothing is relative to an objective of 0, so there the gap is relative to the smallest cost. */
  readonly resolution: number;
  /** Every score is a multiple of this, or it is 0. */
  readonly step: number;

  constructor(
    private readonly formulated: FormulatedModel,
    readonly alternatives = 0,
  ) {
    this.step = formulated.scoreStep ?? scoreStep(formulated);
    this.floor = formulated.floor ?? -Infinity;
    this.cutoff = this.floorCutoff = this.floor;
    this.keepsIdleSites = alternatives > 0;
    this.resolution = RELATIVE_GAP * costUnit(formulated);
  }

  /** From now on only plans that are better than this score count. One that differs from it in its last digits is not. */
  raiseFloor(score: number): void {
    if (score <= this.floor) return;
    const { step, formulated } = this;
    const steps =
      (score + 1e-12 * (Math.abs(score) + Math.abs(formulated.objective.constant)) + 1e-3 * this.resolution) / step;
    const isStepped = step > 0 && Number.isFinite(steps);
    const level = isStepped ? nearestMultiple(step * Math.floor(steps), step) : score;
    this.floorCutoff = score < Infinity ? Math.max(this.floor, this.cutoffAbove(level)) : score;
    const margin = isStepped ? 0 : 1e-3 * (this.floorCutoff - score) || 0;
    this.floor = Math.max(formulated.floor ?? -Infinity, level + margin);
    this.keep(this.choices.filter((choice) => choice.score > this.floor));
  }

  /** Forgets its plans and its raised floor. */
  clear(): void {
    this.floor = this.floorCutoff = this.formulated.floor ?? -Infinity;
    this.keep([]);
  }

  /** Takes the point if it is feasible and good enough. Returns its score, or −∞ if it is not feasible. */
  offer(point: Float64Array, tolerance: number): number {
    const before = this.choices;
    const score = this.take(point, tolerance);
    if (this.choices !== before) this.onFound?.(point);
    return score;
  }

  /** The same for a point that another search found. */
  adopt(point: Float64Array): number {
    const isKnown = (own: Float64Array) => own.length === point.length && own.every((value, k) => value === point[k]);
    return this.choices.find((choice) => isKnown(choice.point))?.score ?? this.take(point, LENIENT);
  }

  /** Puts the point in the place of the one with its x, unless it is worse. */
  prefer(point: Float64Array): void {
    const [score, key] = [this.take(point, LENIENT), this.keyOf(point)];
    const isReplaced = (own: Choice) =>
      own.key === key && score >= own.score - 1e-12 * Math.abs(this.formulated.objective.fromScore(own.score));
    this.choices = this.choices.map((own) => (isReplaced(own) ? { ...own, point } : own));
    this.point = this.choices[0].point;
  }

  /** A box with a single x must also beat the point that is known for that x. */
  cutoffIn({ lower, upper }: Box): number {
    if (
      this.alternatives === 0 ||
      this.formulated.isAssignment ||
      choicesOf(this.formulated).some((j) => lower[j] < upper[j])
    )
      return this.cutoff;
    return this.cutoffAbove(this.scoreToBeat(lower));
  }

  /** What a solution with this x must score to get in. */
  scoreToBeat(values: Float64Array): number {
    const key = this.keyOf(values);
    return (this.choices.find((choice) => choice.key === key) ?? this.choices[this.alternatives])?.score ?? this.floor;
  }

  /** The best score that can exist, given the best bound of what is open. */
  limit(openBound: number): number {
    if (openBound <= this.cutoffAbove(this.score)) return this.score;
    return Math.max(
      this.score,
      this.step > 0 ? nearestMultiple(Math.floor(openBound / this.step + 1e-6) * this.step, this.step) : openBound,
    );
  }

  /** A cutoff about `distance` below the bound, that leaves at least the best score within the bound. */
  justBelow(bound: number, distance: number): number {
    const { step } = this;
    if (step === 0) return bound - distance;
    return this.cutoffAbove(step * (Math.floor(bound / step) - Math.max(1, Math.round(distance / step))));
  }

  private keyOf(values: Float64Array): string {
    const { integer, isAssignment } = this.formulated;
    if (this.alternatives === 0) return "";
    if (!isAssignment)
      return choicesOf(this.formulated)
        .map((j) => values[j])
        .join();
    const siteOf: number[] = [];
    for (let k = integer.length; k < values.length; k += 3) siteOf[values[k + 1]] = values[k];
    return siteOf.join();
  }

  private take(point: Float64Array, tolerance: number): number {
    const verdict = this.formulated.audit(point, tolerance);
    if (!verdict.feasible) return -Infinity;
    const exact = this.formulated.objective.toScore(verdict.objective);
    const score = this.step > 0 ? nearestMultiple(exact, this.step) : exact;
    if (score <= this.scoreToBeat(point)) return score;
    const key = this.keyOf(point);
    const all = [...this.choices.filter((choice) => choice.key !== key), { key, score, point: point.slice() }];
    this.keep(all.sort((left, right) => right.score - left.score).slice(0, this.alternatives + 1));
    return score;
  }

  private keep(choices: Choice[]): void {
    this.choices = choices;
    this.score = choices[0]?.score ?? -Infinity;
    this.point = choices[0]?.point;
    this.cutoff = this.cutoffAbove(choices[this.alternatives]?.score ?? this.floor);
  }

  /** Up to here, a score is no better than this one. */
  private cutoffAbove(score: number): number {
    if (score <= this.floor) return this.floorCutoff;
    const size = Math.min(Math.abs(this.formulated.objective.fromScore(score)), Math.abs(score) || Infinity);
    const gap = size <= this.resolution ? this.resolution : Math.max(RELATIVE_GAP * size, 1e-3 * this.resolution);
    const stride = this.step * (1 - 1e-6) - 1e-15 * Math.abs(score);
    return score + (this.step > 0 && Number.isInteger(this.step) ? stride : Math.max(stride, gap));
  }
}
