// Tells the gates of a linear model from its flows. A gate is a binary that shuts other columns, or has nothing to do with them.

import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import type { LinearColumns, LinearView } from "../kinds/linear-view.js";
import { memoised, sum } from "../vectors.js";

/** By column: whether it shuts others, and whether it is shut and shuts none; and how many there are of each. */
export interface Closings {
  readonly isHead: Uint8Array;
  readonly isShut: Uint8Array;
  readonly heads: number;
  readonly shut: number;
}

export const canBeSite = ({ integer, lower, upper }: LinearColumns, j: number) =>
  (integer[j] || (lower[j] === upper[j] && Number.isInteger(lower[j]))) &&
  0 <= lower[j] &&
  lower[j] <= upper[j] &&
  upper[j] <= 1;

/** For a row Σ weight·y ≤ limit·x: that x, or else −1. */
function headOf(row: Row, mayBeEquality: boolean): number {
  const isAtMost = row.upper === 0 && (lowerOf(row) === -Infinity || (mayBeEquality && row.lower === 0));
  const sign = isAtMost ? 1 : upperOf(row) === Infinity && row.lower === 0 ? -1 : 0;
  let head = -1;
  for (let k = 0; sign !== 0 && k < row.variables.length; k++) {
    if (sign * row.coefficients[k] > 0) continue;
    if (head >= 0) return -1;
    head = row.variables[k];
  }
  return head;
}

/** `mayBeEquality`: a capacity may have to be filled. Beside continuous flows such a row is likelier a balance. */
export function findClosings({ rows, columns }: LinearView, mayBeEquality: boolean): Closings {
  const [isHead, isShut] = [new Uint8Array(columns.profit.length), new Uint8Array(columns.profit.length)];
  for (const row of rows) {
    const head = headOf(row, mayBeEquality);
    if (head < 0 || !canBeSite(columns, head)) continue;
    isHead[head] = 1;
    for (const j of row.variables) isShut[j] = 1;
  }
  for (let j = 0; j < isHead.length; j++) if (isHead[j]) isShut[j] = 0;
  return { isHead, isShut, heads: sum(isHead), shut: sum(isShut) };
}

export const closingsOf = memoised((view: LinearView) => findClosings(view, false));

/** By column. A binary that is shut is a flow too, unless it is one of a few that have only to do with other binaries. */
export const gatesOf = memoised((view: LinearView): Uint8Array => {
  const { rows, columns } = view;
  const { isHead, isShut, shut } = closingsOf(view);
  const isBinary = isHead.map((_, j) => Number(canBeSite(columns, j)));
  const isShutBinary = (j: number) => isShut[j] && isBinary[j];
  const binaries = sum(isShut.filter((_, j) => isBinary[j]));
  const areShutFlows =
    2 * binaries > shut ||
    (binaries > 0 && rows.some(({ variables }) => variables.some(isShutBinary) && variables.some((j) => !isBinary[j])));
  const isFlow = (j: number) => !isBinary[j] || (areShutFlows && isShut[j]);
  const isGate = isBinary.slice();
  for (const { variables } of rows) if (variables.some(isFlow)) for (const j of variables) isGate[j] = isHead[j];
  return isGate;
});
