import { clamp } from "../../model/box.js";
import { STRICT } from "../../model/check.js";
import type { Program } from "../../model/program.js";
import type { Incumbent } from "../incumbent.js";

/** An LP value this close to a whole number is taken for it. The rounded point is checked, so nothing rests on this. */
export const WHOLE = 1e-8;

/** Offers an LP's point with its integers rounded and everything within bounds. Returns its score, or −∞. */
export function offerRounded(incumbent: Incumbent, program: Program, point: Float64Array, tolerance = STRICT): number {
  const { integer, lower, upper, gate } = program;
  const rounded = point.map((value, j) => clamp(integer[j] ? Math.round(value) : value, lower[j], upper[j]) + 0);
  for (let y = 0; y < gate.length; y++) if (gate[y] >= 0) rounded[y] = Math.min(rounded[y], rounded[gate[y]]);
  return incumbent.offer(rounded, tolerance);
}
