import { powerOfTwo } from "../../lp/scaling.js";
import type { Box } from "../../model/formulation/box.js";
import { buildProgram, extendBox, type Program, type Row } from "../../model/formulation/program.js";
import { ROUNDING } from "../../model/solutions/audit.js";

/** The LP that is left once the integers are fixed. The program's point is base + unit·(the LP's point) on `free`. */
export interface Completion {
  readonly variant: Box;
  readonly lp: Program;
  readonly free: readonly number[];
  readonly unit: readonly number[];
  readonly base: Float64Array;
}

/** Cuts each range to twice what one row leaves of it, so that the range tells the scale of the column. */
function tightenUppers({ rowStart, column, coefficient, rowLower, rowUpper }: Program, { lower, upper }: Box): void {
  for (let i = 0; i < rowLower.length; i++) {
    for (const sign of [1, -1]) {
      let room = sign > 0 ? rowUpper[i] : -rowLower[i];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const least = sign * coefficient[k] * (sign * coefficient[k] > 0 ? lower : upper)[column[k]];
        room += ROUNDING * Math.abs(least) - least;
      }
      for (let k = rowStart[i]; k < rowStart[i + 1] && room < Infinity; k++) {
        const [j, weight] = [column[k], sign * coefficient[k]];
        if (weight > 0) upper[j] = Math.min(upper[j], lower[j] + (2 * Math.max(0, room)) / weight);
      }
    }
  }
}

/**
 * Without the integer columns and their big numbers, and with each small range scaled to about 1.
 * `loosened` widens the rows by what rounding may have taken. Undefined if a row is plainly violated.
 */
export function completionOf(program: Program, variant: Box, loosened: boolean): Completion | undefined {
  const { rowStart, column, coefficient, gate } = program;
  const { lower, upper: ungated } = extendBox(program, variant);
  const upper = ungated.map((most, y) => (gate[y] >= 0 ? lower[gate[y]] : most));
  tightenUppers(program, { lower, upper });
  const free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  const unit = free.map((j) => (upper[j] - lower[j] < 1 ? powerOfTwo(upper[j] - lower[j]) : 1));
  const placeOf = new Map(free.map((j, place) => [j, place]));
  const base = lower.map((least, j) => (placeOf.has(j) && !(upper[j] - least < 1) ? 0 : least));
  const rows: Row[] = [];
  for (let i = 0; i < program.rowLower.length; i++) {
    const row = { variables: [] as number[], coefficients: [] as number[] };
    let [fixed, rounding] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const place = placeOf.get(column[k]);
      fixed += coefficient[k] * base[column[k]];
      rounding += ROUNDING * Math.abs(coefficient[k] * base[column[k]]);
      if (place === undefined) continue;
      row.variables.push(place);
      row.coefficients.push(coefficient[k] * unit[place]);
    }
    const [least, most] = [program.rowLower[i] - fixed, program.rowUpper[i] - fixed];
    const give = loosened ? rounding / 8 : 0;
    if (row.variables.length > 0) rows.push({ ...row, lower: least - give, upper: most + give });
    else if (least > 2 * rounding || most < -2 * rounding) return undefined;
  }
  const scaled = (bounds: Float64Array) => free.map((j, place) => (bounds[j] - base[j]) / unit[place]);
  const profit = free.map((j, place) => program.profit[j] * unit[place]);
  return { variant, lp: buildProgram({ profit, lower: scaled(lower), upper: scaled(upper) }, rows), free, unit, base };
}
