// A row goes if one other row implies it. It may repeat that row at another scale. Or the other row is Σ a·x ≤ b with a > 0 and
// x ≥ 0, which bounds any Σ c·x on its columns by b times the largest c/a.

import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { isRounded } from "../formulation/rounding.js";
import type { LinearColumns } from "../kinds/linear-view.js";
import { groupBy, indices } from "../vectors.js";
import { added, onSameColumns, type Reducer } from "./reduction.js";

/** The comparisons may touch so many times the model's rows and columns. */
const MOST_WORK = 200;

/** The range that `other` leaves the row's sum, if it has all the row's columns. `weightIn` has its coefficients, times `sign`. */
function rangeWithin(
  row: Row,
  other: Row,
  weightIn: Float64Array,
  sign: number,
  isPacking: boolean,
): number[] | undefined {
  let [least, most] = row.variables.length < other.variables.length ? [0, 0] : [Infinity, -Infinity];
  for (let k = 0; k < row.variables.length; k++) {
    if (weightIn[row.variables[k]] === 0) return undefined;
    const ratio = row.coefficients[k] / weightIn[row.variables[k]];
    [least, most] = [Math.min(least, ratio), Math.max(most, ratio)];
  }
  const sides = sign > 0 ? [lowerOf(other), upperOf(other)] : [-upperOf(other), -lowerOf(other)];
  if (!isPacking && added(least, -most) !== 0) return undefined;
  if (isPacking) sides[0] = Math.max(0, sides[0]);
  const ends = [least, most].flatMap((ratio) => sides.map((side) => (ratio === 0 ? 0 : ratio * side)));
  return [Math.min(...ends), Math.max(...ends)];
}

const isWithin = ([least, most]: number[], row: Row) =>
  (least >= lowerOf(row) || (Number.isFinite(least) && added(least, -lowerOf(row)) === 0)) &&
  (most <= upperOf(row) || (Number.isFinite(most) && added(most, -upperOf(row)) === 0));

function withoutBarred(row: Row, { lower, upper }: LinearColumns): Row {
  const isKept = (_: number, k: number) => lower[row.variables[k]] !== 0 || upper[row.variables[k]] !== 0;
  return row.variables.every(isKept)
    ? row
    : { ...row, variables: row.variables.filter(isKept), coefficients: row.coefficients.filter(isKept) };
}

export const withoutImpliedRows: Reducer = ({ model, columns, rows: stated }) => {
  const rows = stated.map((row) => withoutBarred(row, columns));
  const size = columns.lower.length;
  const startingAt = groupBy(size + 1, indices(rows.length), (i) => rows[i].variables[0] ?? size);
  const [isGone, weightIn] = [new Uint8Array(rows.length), new Float64Array(size)];
  let workLeft = MOST_WORK * (rows.length + size);
  for (const [i, other] of rows.entries()) {
    if (isGone[i] || workLeft < 0) continue;
    const { variables, coefficients } = other;
    const sign = Math.sign(coefficients[0]);
    const isPacking = variables.every((j, k) => sign * coefficients[k] > 0 && columns.lower[j] >= 0);
    for (const [k, j] of variables.entries()) weightIn[j] = sign * coefficients[k];
    for (const j of variables)
      for (const own of startingAt[j]) {
        workLeft--;
        if (own === i || isGone[own] || rows[own].variables.length > variables.length) continue;
        const range = rangeWithin(rows[own], other, weightIn, sign, isPacking);
        // A rounded row allows a little more than its numbers say, and so implies nothing about an exact one.
        if (range && isWithin(range, rows[own]) && (isRounded(rows[own]) || !isRounded(other))) isGone[own] = 1;
      }
    for (const j of variables) weightIn[j] = 0;
  }
  return isGone.includes(1) ? onSameColumns({ ...model, rows: stated.filter((_, i) => !isGone[i]) }) : undefined;
};
