import { Objective } from "../formulation/objective.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { wholeRange } from "../formulation/rounding.js";
import { scaled, type Vector } from "../vectors.js";
import { type LinearModel, Obstacle } from "./kind.js";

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

/** Every effective row as a ≤ row, if all have one side. */
export function inequalitiesOf(model: LinearModel): Inequality[] | undefined {
  const rows = effectiveRows(model).map(asInequality);
  return rows.every((row) => row !== undefined) ? rows : undefined;
}

/** The first of a few columns and rows that keep a model of some size from being bounded inequalities. */
export function inequalityObstacle(model: LinearModel, isBounded: (j: number) => boolean): Obstacle | undefined {
  const [columns, rows] = [[...model.objective.keys()], effectiveRows(model)];
  const faults = [
    ...columns
      .filter((j) => !isBounded(j))
      .map((j) => `column ${model.names?.variables?.[j] ?? `x${j + 1}`} has no finite range`),
    ...rows.filter((row) => !asInequality(row)).map(({ name }) => `row ${name} has two sides`),
  ];
  return columns.length >= 10 && faults.length > 0 && faults.length <= 2 && rows.length > faults.length
    ? new Obstacle(faults[0])
    : undefined;
}

/** A row's coefficients on `columns`, in that order. */
export function coefficientsOn(row: Row, columns: Vector): number[] {
  const byColumn = new Map(row.variables.map((j, k) => [j, row.coefficients[k]]));
  return columns.map((j) => byColumn.get(j) ?? 0);
}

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
