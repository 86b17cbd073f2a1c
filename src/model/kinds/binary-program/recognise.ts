import type { Steps } from "../../steps.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { indices } from "../../vectors.js";
import type { LinearModel, Recognition } from "../kind.js";
import { coefficientsOn, columnsOf, inequalitiesOf, isBinary, rowNamesOf } from "../linear-view.js";
import type { BinaryProgramModel } from "./model.js";

/** The dense kinds store every zero, so a large sparse model stays linear. */
export const MOST_DENSE_ENTRIES = MAX_ENTRIES / 25;

/** Binary columns and inequalities. Plain limits together with plain targets are left to `investment-program`. */
export function* recognise(linear: LinearModel): Steps<Recognition<BinaryProgramModel> | undefined> {
  const all = columnsOf(linear);
  const columns = indices(all.profit.length);
  const rows = inequalitiesOf(linear);
  yield;
  if (!rows || columns.length === 0 || columns.length * rows.length > MOST_DENSE_ENTRIES) return undefined;
  if (!columns.every((j) => isBinary(all, j))) return undefined;
  const hasLimit = rows.some((row) => !row.flipped && row.coefficients.every((weight) => weight > 0));
  const hasTarget = rows.some((row) => row.flipped && row.coefficients.every((weight) => weight < 0));
  if (hasLimit && hasTarget) return undefined;
  return {
    model: {
      kind: "binary-program",
      profit: all.profit,
      usage: rows.map((row) => coefficientsOn(row, columns)),
      available: rows.map((row) => row.upper),
      names: { rows: rowNamesOf(rows) },
    },
    columns,
    expand: ({ values }) => [...values],
  };
}
