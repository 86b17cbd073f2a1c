import type { Box } from "../model/formulation/box.js";
import { addRow, type Program, reach } from "../model/formulation/program.js";
import { largestOf, sum } from "../model/vectors.js";

/** Bounds are raised by this share of the magnitudes that went into them, which covers rounding. */
export const SAFETY = 2e-14;
/** A range that is wider than this swells that margin. The kernel has the same limit. */
export const WIDE = 1e5;
/** On an infinite range, a reduced profit below this share of its terms counts as 0. */
const NEGLIGIBLE = 1e-11;
/** A multiplier whose terms are below these shares of the largest term may be a solver's noise. */
const NOISE = [1e-14, 1e-10];

export interface DualBound {
  readonly bound: number;
  /** What raising each column by one does to the bound; a gate's includes its gated column. */
  readonly reducedProfit: Float64Array;
}

/** The multiplier with the sign that the row's sides allow, else 0. */
export function usableMultiplier({ rowLower, rowUpper }: Program, i: number, multiplier: number): number {
  return Number.isFinite(multiplier) && Number.isFinite(multiplier > 0 ? rowUpper[i] : rowLower[i]) ? multiplier : 0;
}

/**
 * Σ multiplier_i·side_i + max (profit − multiplier·A)·x over the box: an upper bound for any multipliers, from the original data.
 * With a zero `profit`, a negative result proves the box infeasible.
 */
export function dualBound(
  program: Program,
  box: Box,
  multipliers: ArrayLike<number>,
  profit = program.profit,
): DualBound {
  let result = boundAt(program, box, multipliers, profit);
  // On an infinite range a mere trace of a multiplier makes the bound infinite. Without it, the bound is as valid.
  for (const share of NOISE) {
    if (result.bound === Infinity)
      result = boundAt(program, box, withoutTraces(program, multipliers, profit, share), profit);
  }
  return result;
}

function withoutTraces(
  program: Program,
  multipliers: ArrayLike<number>,
  profit: Float64Array,
  share: number,
): Float64Array {
  const { rowStart, coefficient } = program;
  const weight = program.rowLower.map(
    (_, i) =>
      Math.abs(usableMultiplier(program, i, multipliers[i])) *
      largestOf(coefficient.subarray(rowStart[i], rowStart[i + 1])),
  );
  const least = share * Math.max(largestOf(weight), largestOf(profit));
  return weight.map((own, i) => (own > least ? multipliers[i] : 0));
}

function boundAt(program: Program, box: Box, multipliers: ArrayLike<number>, profit: Float64Array): DualBound {
  const { rowStart, column, coefficient, gate } = program;
  const reducedProfit = profit.slice();
  const terms = profit.map(Math.abs);
  let [bound, magnitude] = [0, 0];
  for (let i = 0; i < program.rowLower.length; i++) {
    const multiplier = usableMultiplier(program, i, multipliers[i]);
    if (multiplier === 0) continue;
    const side = multiplier > 0 ? program.rowUpper[i] : program.rowLower[i];
    bound += multiplier * side;
    magnitude += Math.abs(multiplier * side);
    addRow(program, i, -multiplier, reducedProfit);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) terms[column[k]] += Math.abs(multiplier * coefficient[k]);
  }
  for (let j = reducedProfit.length - 1; j >= 0; j--) {
    if (gate[j] >= 0) {
      reducedProfit[gate[j]] += Math.max(0, reducedProfit[j]);
      terms[gate[j]] += terms[j];
      continue;
    }
    // Where rounding cannot have turned the sign, the far end of the range adds no error.
    const isClear = Math.abs(reducedProfit[j]) > NEGLIGIBLE * terms[j];
    const end = reducedProfit[j] > 0 ? box.upper[j] : box.lower[j];
    magnitude += terms[j] * (isClear ? Math.abs(end) : reach(box, j));
    if (Number.isFinite(end) || isClear) bound += reducedProfit[j] * end;
    else reducedProfit[j] = 0;
  }
  return { bound: bound + SAFETY * magnitude, reducedProfit };
}

/** Whether the ray, or its opposite, proves that no point of the box meets the rows. */
export function provesInfeasible(program: Program, box: Box, ray: Float64Array): boolean {
  const zero = new Float64Array(program.profit.length);
  return [ray, ray.map((multiplier) => -multiplier)].some(
    (multipliers) => dualBound(program, box, multipliers, zero).bound < 0,
  );
}

/** Whether the score rises without end along the ray, and no bound or row stands in its way. */
export function provesUnbounded(program: Program, box: Box, ray: Float64Array): boolean {
  const { rowStart, column, coefficient, rowLower, rowUpper, profit } = program;
  const step = ray.map((own, j) => (Number.isFinite(own > 0 ? box.upper[j] : box.lower[j]) ? 0 : own));
  const slopeOf = (terms: Float64Array) => {
    const slope = sum(terms);
    return Math.abs(slope) > NEGLIGIBLE * sum(terms.map(Math.abs)) ? slope : 0;
  };
  const isClear = (lower: number, i: number) => {
    const first = rowStart[i];
    const slope = slopeOf(coefficient.slice(first, rowStart[i + 1]).map((entry, k) => entry * step[column[first + k]]));
    return slope === 0 || (slope > 0 ? rowUpper[i] === Infinity : lower === -Infinity);
  };
  return slopeOf(profit.map((gain, j) => gain * step[j])) > 0 && rowLower.every(isClear);
}

/** How many units a variable can move against its reduced profit before the bound has lost `surplus`. */
function affordableUnits(surplus: number, reducedProfit: number): number {
  return Math.floor(surplus / Math.abs(reducedProfit));
}

/** Narrows the integer ranges of `box` to what can still beat the cutoff, `surplus` below the bound. */
export function narrowByReducedProfit(
  box: Box,
  integer: Uint8Array,
  surplus: number,
  reducedProfit: (j: number) => number,
) {
  const { lower, upper } = box;
  for (let j = 0; j < integer.length; j++) {
    if (!integer[j] || lower[j] === upper[j]) continue;
    const slope = reducedProfit(j);
    const units = affordableUnits(surplus, slope);
    const range = upper[j] - lower[j];
    if (!(units < range && units < (range < Infinity ? 1e15 : WIDE))) continue;
    if (slope > 0) lower[j] = upper[j] - units;
    else upper[j] = lower[j] + units;
  }
}
