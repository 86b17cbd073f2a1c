// The kinds of rows store dense tables of inequalities.

import type { Row } from "../../formulation/program.js";
import {
  asInequality,
  type Inequality,
  isBinary,
  type LinearColumns,
  type LinearView,
} from "../../kinds/linear-view.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { memoised } from "../../vectors.js";

/** They store every zero, so a large sparse model stays linear. */
export const MOST_DENSE_ENTRIES = MAX_ENTRIES / 25;

/** Every row as a ≤ row, if all have one side. */
export const inequalitiesOf = memoised(({ rows }: LinearView): Inequality[] | undefined =>
  rows.some(({ lower, upper }) => Number.isFinite(lower) && Number.isFinite(upper))
    ? undefined
    : rows.flatMap((row) => asInequality(row) ?? []),
);

/** For a row a·y − b·x ≤ 0 with y continuous, x binary and a, b > 0: y ≤ most·x. */
export function asLink(row: Inequality, columns: LinearColumns): { y: number; x: number; most: number } | undefined {
  if (row.variables.length !== 2 || row.upper !== 0) return undefined;
  const k = row.coefficients[0] > 0 ? 0 : 1;
  const [y, x] = [row.variables[k], row.variables[1 - k]];
  const most = -row.coefficients[1 - k] / row.coefficients[k];
  return most > 0 && !columns.integer[y] && isBinary(columns, x) ? { y, x, most } : undefined;
}

/** The names of these rows, for the messages of a recognised model. */
export function rowNamesOf(rows: readonly Row[]): string[] {
  return rows.map((row, i) => row.name ?? `row${i + 1}`);
}
