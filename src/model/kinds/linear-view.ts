import { Objective } from "../formulation/objective.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { wholeRange } from "../formulation/rounding.js";
import { namesOr } from "../naming.js";
import { scaled, type Vector } from "../vectors.js";
import type { LinearModel } from "./kind.js";

/** A linear model's columns with the defaults filled in, as a maximisation, integer bounds rounded inwards. */
export interface LinearColumns {
  readonly profit: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly integer: boolean[];
}

export function columnsOf(model: LinearModel): LinearColumns {
  const { objective, lower, upper, integer } = model;
  const { sign } = new Objective(model.sense);
  const columns: LinearColumns = { profit: [], lower: [], upper: [], integer: [] };
  for (let j = 0; j < objective.length; j++) {
    const isInteger = integer?.[j] ?? false;
    let least = lower ? (lower[j] ?? -Infinity) : 0;
    let most = upper?.[j] ?? Infinity;
    if (isInteger) [least, most] = wholeRange(least, most);
    columns.profit.push(sign * objective[j] + 0);
    columns.lower.push(least);
    columns.upper.push(most);
    columns.integer.push(isInteger);
  }
  return columns;
}

export function isBinary({ integer, lower, upper }: LinearColumns, j: number): boolean {
  return integer[j] && lower[j] === 0 && upper[j] === 1;
}

export interface NamedRow extends Row {
  readonly name: string;
}

/** The rows that say something, without zero coefficients. One without a name is named by its number. */
export function effectiveRows(model: LinearModel): NamedRow[] {
  const rows = model.rows.map((given, i) => {
    const row = given.name ? (given as NamedRow) : { ...given, name: String(i + 1) };
    if (!row.coefficients.includes(0)) return row;
    const isKept = (_: number, k: number) => row.coefficients[k] !== 0;
    return { ...row, variables: row.variables.filter(isKept), coefficients: row.coefficients.filter(isKept) };
  });
  const isVoid = (row: Row) => row.variables.length === 0 && lowerOf(row) <= 0 && upperOf(row) >= 0;
  return rows.filter((row) => !isVoid(row) && (lowerOf(row) > -Infinity || upperOf(row) < Infinity));
}

export interface Inequality extends Row {
  readonly upper: number;
  /** It was written as ≥. */
  readonly flipped: boolean;
}

/** A row with one side as a ≤ row; undefined for an equality or a range. */
export function asInequality(row: Row): Inequality | undefined {
  const { name, variables, coefficients } = row;
  if (lowerOf(row) === -Infinity) return { name, variables, coefficients, upper: upperOf(row), flipped: false };
  if (upperOf(row) < Infinity) return undefined;
  return { name, variables, coefficients: scaled(coefficients, -1), upper: 0 - lowerOf(row), flipped: true };
}

/** A linear model in the form in which it is reduced and recognised. */
export interface LinearView {
  readonly model: LinearModel;
  readonly columns: LinearColumns;
  readonly rows: readonly NamedRow[];
  readonly names: readonly string[];
}

export const viewOf = (model: LinearModel): LinearView => ({
  model,
  columns: columnsOf(model),
  rows: effectiveRows(model),
  names: namesOr(model.names?.variables, "x", model.objective.length),
});

/** A row's coefficients on `columns`, in that order. */
export function coefficientsOn(row: Row, columns: Vector): number[] {
  const byColumn = new Map(row.variables.map((j, k) => [j, row.coefficients[k]]));
  return columns.map((j) => byColumn.get(j) ?? 0);
}
