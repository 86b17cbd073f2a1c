// A model may minimise one column, the total, which a row defines. An upper bound on it only says which plans are too dear, and
// under "total ≥ the sum" a whole-numbered total is the sum rounded up. Neither changes which plan is best. So the total is set
// free, which lets it be substituted, and the search is told of both.

import { lowerOf, upperOf } from "../formulation/program.js";
import { sum, type Vector } from "../vectors.js";
import { asBounds, onSameColumns, type Reducer } from "./reduction.js";

/** The least whole number that is not below the value, unless that is whole but for the noise of terms that add up to `size`. */
function wholeAbove(value: number, size: number): number {
  const nearest = Math.round(value);
  return (Math.abs(value - nearest) <= Math.min(0.01, 1e-11 * Math.max(1, size)) ? nearest : Math.ceil(value)) + 0;
}

export const withFreeTotal: Reducer = ({ model, columns: { profit, lower, upper, integer }, rows }) => {
  const total = profit.findIndex(Boolean);
  if (total < 0 || profit.findLastIndex(Boolean) !== total || !(upper[total] - lower[total] > 1)) return undefined;
  const [row, other] = rows.filter(({ variables }) => variables.includes(total));
  if (!row || other) return undefined;
  // The total gets worse in this direction.
  const worse = -Math.sign(profit[total]);
  const far = worse * row.coefficients[row.variables.indexOf(total)] > 0 ? upperOf(row) : lowerOf(row);
  const [isRounded, end] = [integer[total] && !Number.isFinite(far), worse > 0 ? upper[total] : lower[total]];
  if (!isRounded && !Number.isFinite(end)) return undefined;
  const { constant = 0, objective } = model;
  const ends = (own: number[], direction: number) => asBounds(direction === worse ? own.with(total, Infinity) : own);
  const free = {
    ...model,
    lower: ends(lower, -1),
    upper: ends(upper, 1),
    integer: integer.with(total, integer[total] && !isRounded),
  };
  const weight = Math.abs(row.coefficients[row.variables.indexOf(total)]);
  const sizeAt = (values: Vector) =>
    sum(row.variables.map((j, k) => (j === total ? 0 : Math.abs(row.coefficients[k] * values[j])))) / weight;
  return {
    ...onSameColumns(free),
    restore: (values) =>
      values.with(total, isRounded ? worse * wholeAbove(worse * values[total], sizeAt(values)) + 0 : values[total]),
    total: {
      worst: Number.isFinite(end) ? objective[total] * end + constant : undefined,
      grid: isRounded ? { constant, step: Math.abs(profit[total]) } : undefined,
    },
    hasFewerVariants: isRounded && upper[total] - lower[total] < Infinity,
  };
};
