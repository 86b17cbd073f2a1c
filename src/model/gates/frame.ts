// A linear model as the search for gates sees it: the integer columns first, and every row with one side or an equality.

import type { DualisedRow } from "../formulation/formulation.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { loosenedBound, loosenedRows } from "../formulation/rounding.js";
import type { LinearModel } from "../kinds/kind.js";
import { columnsOf, effectiveRows } from "../kinds/linear-view.js";
import { indices, scaled, type Vector } from "../vectors.js";

/** An integer with a wider range is a quantity, and no gate. */
export const MOST_UNITS = 20;

export interface Frame {
  /** How many of the first columns are integer. */
  readonly gates: number;
  /** The model's column of each. */
  readonly order: Vector;
  readonly cost: Vector;
  /** A continuous column's lower bound is 0, and its upper one falls as more is learned. */
  readonly lower: Vector;
  readonly upper: number[];
  /** Those on the gates alone, and the others. */
  readonly rules: readonly Row[];
  readonly rows: readonly DualisedRow[];
}

function sidesOf(row: Row): DualisedRow[] {
  const [{ variables, coefficients }, lower, upper] = [row, lowerOf(row), upperOf(row)];
  const rows = lower > -Infinity ? [{ variables, coefficients, side: lower, isEquality: lower === upper }] : [];
  if (upper < Infinity && lower !== upper)
    rows.push({ variables, coefficients: scaled(coefficients, -1), side: 0 - upper, isEquality: false });
  return rows;
}

/** Undefined unless the integers are few and small, and no column is negative. */
export function frameOf(model: LinearModel): Frame | undefined {
  const columns = columnsOf(model);
  const { integer, profit, lower, upper } = columns;
  const [whole, others] = [true, false].map((own) => indices(integer.length).filter((j) => integer[j] === own));
  const fits = (j: number) => lower[j] >= 0 && lower[j] <= upper[j] && (!integer[j] || upper[j] <= MOST_UNITS);
  if (whole.length === 0 || others.length < 2 * whole.length || !lower.every((_, j) => fits(j))) return undefined;
  const order = [...whole, ...others];
  const placeOf = new Int32Array(order.length);
  for (const [place, j] of order.entries()) placeOf[j] = place;
  const leasts = others
    .filter((j) => lower[j] > 0)
    .map((j) => ({ variables: [j], coefficients: [1], lower: loosenedBound(lower[j], -1) }));
  const rows = [...loosenedRows(effectiveRows(model), columns), ...leasts].map(
    (row): Row => ({
      ...row,
      variables: row.variables.map((j) => placeOf[j]),
    }),
  );
  const isRule = (row: Row) => row.variables.every((j) => j < whole.length);
  return {
    gates: whole.length,
    order,
    cost: order.map((j) => 0 - profit[j]),
    lower: order.map((j) => (integer[j] ? lower[j] : 0)),
    upper: order.map((j) => (integer[j] ? upper[j] : loosenedBound(upper[j], 1))),
    rules: rows.filter(isRule),
    rows: rows.filter((row) => !isRule(row)).flatMap(sidesOf),
  };
}

/** For each column, the rows that hold it and its coefficient there. */
export function entriesByColumn(size: number, rows: readonly DualisedRow[]): { row: number; weight: number }[][] {
  const entries = Array.from({ length: size }, (): { row: number; weight: number }[] => []);
  for (const [row, { variables, coefficients }] of rows.entries())
    for (let k = 0; k < variables.length; k++) entries[variables[k]].push({ row, weight: coefficients[k] });
  return entries;
}
