import type { Program } from "../model/formulation/program.js";

const PASSES = 4;
/** Entries and profits within this factor of 1 need no scaling. */
const TAME = 1e4;

/** Powers of two, so that scaling is exact: entry (i, j) becomes row_i·a_ij·column_j. */
export interface Scaling {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

export const powerOfTwo = (value: number) => 2 ** Math.round(Math.log2(value));

/** The power of two that centres the sizes from `least` to `most` on 1. */
const centring = (least: number, most: number) =>
  most > 0 ? 2 ** -Math.round((Math.log2(least) + Math.log2(most)) / 2) : 1;

/** Geometric scaling, which keeps small entries from falling below a solver's absolute tolerances. */
export function scalingOf({ rowStart, column, coefficient, rowLower, profit }: Program): Scaling {
  const scaling = { row: rowLower.map(() => 1), column: profit.map(() => 1) };
  if (coefficient.every((entry) => Math.abs(entry) <= TAME && Math.abs(entry) >= 1 / TAME)) return scaling;
  for (let pass = 0; pass < PASSES; pass++) {
    const [least, most] = [profit.map(() => Infinity), profit.map(() => 0)];
    for (let i = 0; i < rowLower.length; i++) {
      let [smallest, largest] = [Infinity, 0];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const size = Math.abs(coefficient[k]) * scaling.column[column[k]];
        smallest = Math.min(smallest, size || Infinity);
        largest = Math.max(largest, size);
      }
      scaling.row[i] = centring(smallest, largest);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const size = Math.abs(coefficient[k]) * scaling.row[i];
        least[column[k]] = Math.min(least[column[k]], size || Infinity);
        most[column[k]] = Math.max(most[column[k]], size);
      }
    }
    scaling.column = least.map((smallest, j) => centring(smallest, most[j]));
  }
  return scaling;
}

/** The factor for profits that are too small or too large for a solver's tolerances; else 1. */
export function profitScale(profit: Float64Array): number {
  const most = profit.reduce((largest, gain) => Math.max(largest, Math.abs(gain)), 0);
  const least = profit.reduce((smallest, gain) => Math.min(smallest, Math.abs(gain) || Infinity), most);
  return least >= 1 / TAME && most <= TAME ** 2 ? 1 : centring(Math.max(least, 1e-16 * most), most);
}
