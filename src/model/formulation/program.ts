import type { Vector } from "../vectors.js";
import type { Box } from "./box.js";

/** lower ≤ Σ coefficients[k]·x[variables[k]] ≤ upper; a missing side is null or absent. */
export interface Row {
  readonly name?: string;
  readonly variables: Vector;
  readonly coefficients: Vector;
  readonly lower?: number | null;
  readonly upper?: number | null;
}

/** max profit·x over the box and the rows, which are stored as compressed sparse rows. */
export interface Program extends Box {
  readonly profit: Float64Array;
  readonly integer: Uint8Array;
  /**
   * gate[y] = x ≥ 0 stands for the row y ≤ x, with y in [0, 1] and x binary; −1 for none.
   * An x has at most one y, and with y = 0, x = 0 must be at least as good as x = 1.
   */
  readonly gate: Int32Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  readonly coefficient: Float64Array;
}

export interface Columns {
  readonly profit: ArrayLike<number>;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly integer?: ArrayLike<boolean | number>;
  readonly gate?: ArrayLike<number>;
}

export const lowerOf = (row: Row): number => row.lower ?? -Infinity;
export const upperOf = (row: Row): number => row.upper ?? Infinity;

/** The row with these coefficients on the variables from `first` on, zeros left out. */
export function denseRow(dense: Vector, sides: Omit<Row, "variables" | "coefficients">, first = 0): Row {
  const variables: number[] = [];
  for (let j = 0; j < dense.length; j++) if (dense[j] !== 0) variables.push(first + j);
  return { ...sides, variables, coefficients: variables.map((j) => dense[j - first]) };
}

export function buildProgram(columns: Columns, rows: readonly Row[]): Program {
  const size = columns.profit.length;
  const rowStart = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) rowStart[i + 1] = rowStart[i] + row.variables.length;
  const column = new Int32Array(rowStart[rows.length]);
  const coefficient = new Float64Array(column.length);
  for (const [i, row] of rows.entries()) {
    column.set(row.variables, rowStart[i]);
    coefficient.set(row.coefficients, rowStart[i]);
  }
  return {
    profit: Float64Array.from(columns.profit),
    lower: Float64Array.from(columns.lower),
    upper: Float64Array.from(columns.upper),
    integer: columns.integer ? Uint8Array.from(columns.integer, Number) : new Uint8Array(size),
    gate: columns.gate ? Int32Array.from(columns.gate) : new Int32Array(size).fill(-1),
    rowLower: Float64Array.from(rows, lowerOf),
    rowUpper: Float64Array.from(rows, upperOf),
    rowStart,
    column,
    coefficient,
  };
}

/** target += factor·(row i). */
export function addRow({ rowStart, column, coefficient }: Program, i: number, factor: number, target: Float64Array) {
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) target[column[k]] += factor * coefficient[k];
}

export function rowActivity({ rowStart, column, coefficient }: Program, i: number, point: Float64Array): number {
  let activity = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) activity += coefficient[k] * point[column[k]];
  return activity;
}

/** The largest finite |value| of column j in the box: the scale of its rounding errors. */
export function reach({ lower, upper }: Box, j: number): number {
  const size = (bound: number) => (Number.isFinite(bound) ? Math.abs(bound) : 0);
  return Math.max(size(lower[j]), size(upper[j]));
}

/** For each row, |side| + Σ |a_j|·reach_j: the scale of its rounding errors. */
export function rowMagnitudes(program: Program): Float64Array {
  const { rowStart, column, coefficient, rowLower, rowUpper } = program;
  return rowLower.map((_, i) => {
    let magnitude = reach({ lower: rowLower, upper: rowUpper }, i);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      magnitude += Math.abs(coefficient[k]) * reach(program, column[k]);
    return magnitude;
  });
}

/** A box on the first columns, extended by the program's own bounds on the rest. */
export function extendBox(program: Program, box: Box): Box {
  if (box.lower.length === program.lower.length) return box;
  const extended = { lower: program.lower.slice(), upper: program.upper.slice() };
  extended.lower.set(box.lower);
  extended.upper.set(box.upper);
  return extended;
}
