// A row with one variable is a bound. A binary that alone would break a row with no negative entry is 0.

import { lowerOf, upperOf } from "../formulation/program.js";
import { isRounded, isShort, unrounded, wholeRange } from "../formulation/rounding.js";
import { isBinary } from "../kinds/linear-view.js";
import { asBounds, onSameColumns, type Reducer } from "./reduction.js";

export const withBounds: Reducer = ({ model, columns, rows }) => {
  const [lower, upper] = [[...columns.lower], [...columns.upper]];
  const left = rows.filter((row) => {
    const { variables, coefficients } = row;
    const isPacking = variables.every((j, k) => coefficients[k] > 0 && columns.lower[j] >= 0);
    for (const [k, j] of isPacking ? variables.entries() : [])
      if (isBinary(columns, j) && lower[j] === 0 && isShort(upperOf(row), coefficients[k])) upper[j] = 0;
    if (variables.length !== 1 || isRounded(row)) return true;
    const [j] = variables;
    const [least, most] = [lowerOf(row), upperOf(row)]
      .map((side) => unrounded(side / coefficients[0]) + 0)
      .sort((left, right) => left - right);
    const range = columns.integer[j] ? wholeRange(least, most) : [least, most];
    // A contradiction stays a row, so that the reason names it.
    if (range[0] > Math.min(upper[j], range[1]) || range[1] < lower[j]) return true;
    [lower[j], upper[j]] = [Math.max(lower[j], range[0]), Math.min(upper[j], range[1])];
    return false;
  });
  const hasFewerVariants = columns.integer.some(
    (is, j) => is && (lower[j] > columns.lower[j] || upper[j] < columns.upper[j]),
  );
  if (left.length === rows.length && !hasFewerVariants) return undefined;
  return {
    ...onSameColumns({ ...model, lower: asBounds(lower), upper: asBounds(upper), rows: left }),
    hasFewerVariants,
  };
};
