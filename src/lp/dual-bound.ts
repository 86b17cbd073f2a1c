import type { Box } from "../model/box.js";
import { addRow, type Program, reach } from "../model/program.js";

/** Bounds are raised by this share of the magnitudes that went into them, which covers rounding. */
export const SAFETY = 2e-14;
/** On an infinite range, a reduced profit below this share of its terms counts as 0. */
export const NEGLIGIBLE = 1e-9;

export interface DualBound {
  readonly bound: number;
  /** What raising each column by one does to the bound; a gate's includes its gated column. */
  readonly reducedProfit: Float64Array;
}

/** The price with the sign that the row's sides allow, else 0. */
export function usablePrice({ rowLower, rowUpper }: Program, i: number, price: number): number {
  return Number.isFinite(price) && Number.isFinite(price > 0 ? rowUpper[i] : rowLower[i]) ? price : 0;
}

/**
 * Σ price_i·side_i + max (profit − price·A)·x over the box: an upper bound for any prices, from the original data.
 * With a zero `profit`, a negative result proves the box infeasible.
 */
export function dualBound(program: Program, box: Box, prices: ArrayLike<number>, profit = program.profit): DualBound {
  const { rowStart, column, coefficient, gate } = program;
  const reducedProfit = profit.slice();
  const terms = profit.map(Math.abs);
  let [bound, magnitude] = [0, 0];
  for (let i = 0; i < program.rowLower.length; i++) {
    const price = usablePrice(program, i, prices[i]);
    if (price === 0) continue;
    const side = price > 0 ? program.rowUpper[i] : program.rowLower[i];
    bound += price * side;
    magnitude += Math.abs(price * side);
    addRow(program, i, -price, reducedProfit);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) terms[column[k]] += Math.abs(price * coefficient[k]);
  }
  for (let j = reducedProfit.length - 1; j >= 0; j--) {
    const end = reducedProfit[j] > 0 ? box.upper[j] : box.lower[j];
    magnitude += terms[j] * reach(box, j);
    if (gate[j] >= 0) reducedProfit[gate[j]] += Math.max(0, reducedProfit[j]);
    else if (Number.isFinite(end)) bound += reducedProfit[j] * end;
    else if (Math.abs(reducedProfit[j]) > NEGLIGIBLE * Math.max(terms[j], 1e-3)) bound = Infinity;
    else reducedProfit[j] = 0;
  }
  return { bound: bound + SAFETY * magnitude, reducedProfit };
}

/** Whether the ray, or its opposite, proves that no point of the box meets the rows. */
export function provesInfeasible(program: Program, box: Box, ray: Float64Array): boolean {
  const zero = new Float64Array(program.profit.length);
  return [ray, ray.map((price) => -price)].some((prices) => dualBound(program, box, prices, zero).bound < 0);
}

/** How many units a variable can move against its reduced profit before the bound has lost `surplus`. */
export function affordableUnits(surplus: number, reducedProfit: number): number {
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
    if (!(units < upper[j] - lower[j] && units < 1e15)) continue;
    if (slope > 0) lower[j] = upper[j] - units;
    else upper[j] = lower[j] + units;
  }
}
