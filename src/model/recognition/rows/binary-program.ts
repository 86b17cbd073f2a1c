import type { BinaryProgramModel } from "../../kinds/binary-program/model.js";
import { coefficientsOn, isBinary, type LinearView } from "../../kinds/linear-view.js";
import { indices } from "../../vectors.js";
import type { Recognition } from "../recognition.js";
import { inequalitiesOf, MOST_DENSE_ENTRIES, rowNamesOf } from "./inequalities.js";

/** Binary columns and inequalities. Plain limits together with plain targets are left to `investment-program`. */
export function asBinaryProgram(view: LinearView): Recognition<BinaryProgramModel> | undefined {
  const all = view.columns;
  const columns = indices(all.profit.length);
  const rows = columns.every((j) => isBinary(all, j)) && inequalitiesOf(view);
  if (!rows || columns.length === 0 || columns.length * rows.length > MOST_DENSE_ENTRIES) return undefined;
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
