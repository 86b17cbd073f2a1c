import { clamp } from "../../model/formulation/box.js";
import type { Program } from "../../model/formulation/program.js";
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
