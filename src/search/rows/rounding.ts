import { clamp } from "../../model/formulation/box.js";
import { type Program, rowActivity } from "../../model/formulation/program.js";
import { STRICTEST } from "../../model/solutions/check.js";
import type { Incumbent } from "../incumbent.js";

/** An LP value this close to a whole number is taken for it. The rounded point is checked, so nothing rests on this. */
export const WHOLE = 1e-8;

/** A continuous value that the simplex left a hair off a whole number, as that number. */
export const withoutNoise = (value: number) =>
  Math.abs(value - Math.round(value)) < 1e-11 ? Math.round(value) : value;

/** Offers an LP's point with its integers rounded and everything within bounds. Returns its score, or −∞. */
export function offerRounded(
  incumbent: Incumbent,
  program: Program,
  point: Float64Array,
  tolerance = STRICTEST,
): number {
  const { integer, lower, upper, gate } = program;
  const rounded = point.map((value, j) => clamp(integer[j] ? Math.round(value) : value, lower[j], upper[j]) + 0);
  for (let y = 0; y < gate.length; y++) if (gate[y] >= 0) rounded[y] = Math.min(rounded[y], rounded[gate[y]]);
  return incumbent.offer(rounded, tolerance);
}

/** Mends the rows that a whole point breaks, each by the step that costs least for what it mends. No column moves twice. */
export function repaired(program: Program, point: Float64Array): Float64Array {
  const { rowStart, column, coefficient, rowLower, rowUpper, profit, lower, upper } = program;
  const [own, hasMoved] = [point.slice(), new Uint8Array(point.length)];
  for (let i = 0, calm = 0; calm < rowLower.length; i = (i + 1) % rowLower.length) {
    const activity = rowActivity(program, i, own);
    const excess = activity - clamp(activity, rowLower[i], rowUpper[i]);
    let [best, least] = [-1, Infinity];
    const stepAt = (k: number) => -Math.sign(excess * coefficient[k]);
    for (let k = rowStart[i]; k < rowStart[i + 1] && excess !== 0; k++) {
      const j = column[k];
      const cost = (-stepAt(k) * profit[j]) / Math.min(Math.abs(coefficient[k]), Math.abs(excess));
      // A step up takes room in other rows.
      const rank = stepAt(k) > 0 ? Number.MAX_VALUE / 2 : cost;
      if (!hasMoved[j] && own[j] + stepAt(k) >= lower[j] && own[j] + stepAt(k) <= upper[j] && rank < least)
        [best, least] = [k, rank];
    }
    calm = best < 0 ? calm + 1 : 0;
    if (best >= 0) [own[column[best]], hasMoved[column[best]]] = [own[column[best]] + stepAt(best), 1];
  }
  return own;
}
