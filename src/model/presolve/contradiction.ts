import type { Box } from "../formulation/box.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { errorOf } from "../formulation/rounding.js";
import { commonDivisor } from "../vectors.js";

function emptyRow(row: Row, { lower, upper }: Box, integer: Uint8Array): string | undefined {
  const [least, most] = [lowerOf(row), upperOf(row)];
  if (least > most) return `its minimum ${least} is above its limit ${most}`;
  let [low, high] = [0, 0];
  let magnitude = 0;
  for (const [k, j] of row.variables.entries()) {
    const ends = [row.coefficients[k] * lower[j], row.coefficients[k] * upper[j]];
    low += Math.min(...ends);
    high += Math.max(...ends);
    magnitude += Math.max(...ends.filter(Number.isFinite).map(Math.abs), 0);
  }
  const rounding = 1e-9 * magnitude;
  if (low > most + rounding) return `it is at least ${low}, above its limit of ${most}`;
  if (high < least - rounding) return `it is at most ${high}, below its minimum of ${least}`;
  const divisor = row.variables.every((j) => integer[j]) ? commonDivisor(row.coefficients) : 0;
  if (
    divisor > 0 &&
    Math.ceil((least - errorOf(least)) / divisor - 1e-9) > Math.floor((most + errorOf(most)) / divisor + 1e-9)
  ) {
    return `it is a multiple of ${divisor}, and none lies from ${least} to ${most}`;
  }
  return undefined;
}

/** Why no point exists, where one variable or one row shows it. */
export function findContradiction(box: Box, integer: Uint8Array, names: readonly string[], rows: readonly Row[]) {
  const empty = box.lower.findIndex((lower, j) => lower > box.upper[j]);
  if (empty >= 0) {
    return `variable ${names[empty]} has its lower bound ${box.lower[empty]} above its upper bound ${box.upper[empty]}`;
  }
  for (const [i, row] of rows.entries()) {
    const reason = emptyRow(row, box, integer);
    if (reason) return `row ${row.name ?? i + 1} cannot hold: ${reason}`;
  }
  return undefined;
}
