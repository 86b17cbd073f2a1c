import { type Box, copyBox, endlessVariables } from "../../model/formulation/box.js";
import type { Program } from "../../model/formulation/program.js";
import { commonUnit } from "../../model/vectors.js";

/** A wider range is finite in name only. */
const WIDEST_RADIUS = 1e5;

/** The box with each endless integer range cut to `radius` around the point. */
export function neighbourhood(box: Box, integer: Uint8Array, point: Float64Array, radius: number): Box {
  const near = copyBox(box);
  for (const j of endlessVariables(box, integer)) {
    const centre = Math.max(box.lower[j], Math.min(Math.round(point[j]), box.upper[j]));
    near.lower[j] = Math.max(box.lower[j], centre - radius);
    near.upper[j] = Math.min(box.upper[j], centre + radius);
  }
  return near;
}

/**
 * If there is a solution, a best one lies within n·Δ of the LP's optimum (Cook, Gerards, Schrijver and Tardos).
 * Δ is the largest subdeterminant of the rows in whole numbers, which Hadamard's inequality bounds by the product of
 * the longest rows, or columns. Undefined if the rows are not decimal or the radius is too wide to help.
 */
export function proximityRadius({ rowStart, column, coefficient, rowLower, profit }: Program): number | undefined {
  const [rowSquares, columnSquares] = [rowLower.map(() => 0), profit.map(() => 0)];
  for (let i = 0; i < rowLower.length; i++) {
    const entries = coefficient.subarray(rowStart[i], rowStart[i + 1]);
    const unit = commonUnit(entries);
    if (unit === 0 && entries.length > 0) return undefined;
    for (const [k, entry] of entries.entries()) {
      rowSquares[i] += (entry / unit) ** 2;
      columnSquares[column[rowStart[i] + k]] += (entry / unit) ** 2;
    }
  }
  const order = Math.min(rowLower.length, profit.length);
  const hadamard = (squares: Float64Array) =>
    squares
      .sort()
      .reverse()
      .subarray(0, order)
      .reduce((product, square) => product * Math.sqrt(Math.max(1, square)), 1);
  const radius = Math.ceil(profit.length * Math.min(hadamard(rowSquares), hadamard(columnSquares))) + 1;
  return radius <= WIDEST_RADIUS ? radius : undefined;
}
