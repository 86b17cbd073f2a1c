// HiGHS works with absolute tolerances of about 1e-6. Where a row's coefficients differ by more than the inverse of that,
// it may cut off the best plan: with a big M of 1e9 it did so on two in five small scheduling models.

import { powerOfTwo } from "../lp/scaling.js";
import { clamp } from "../model/formulation/box.js";
import { denseRow, lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import { asInequality, isBinary, type LinearColumns } from "../model/kinds/linear-view.js";
import { closeOpenBounds } from "../model/presolve/implied-bounds.js";
import { scaled, sum, type Vector } from "../model/vectors.js";

/** The sizes that suit its tolerances. */
const [SMALL, LARGE] = [1e-3, 1e7];
/** The largest factor between the coefficients of a row, and between the costs, at which its verdicts are taken. */
const WIDEST = { row: 4e6, costs: 1e14 };
/** The least that the largest cost is scaled to. */
const LEAST_COST = 64;

/** The smallest and the largest size among the values that are finite and not 0. */
function rangeOf(values: Vector): [least: number, most: number] {
  let [least, most] = [Infinity, 0];
  for (const size of values.map(Math.abs))
    if (size > 0 && size < Infinity) [least, most] = [Math.min(least, size), Math.max(most, size)];
  return [least, most];
}

export function spreadOf(values: Vector): number {
  const [least, most] = rangeOf(values);
  return most / least;
}

export function scaledRow(row: Row): Row {
  const [least, most] = rangeOf(row.coefficients);
  if (least >= SMALL && most <= LARGE) return row;
  const factor = powerOfTwo(Math.min(1 / least, LARGE / most));
  const [lower, upper] = [factor * lowerOf(row), factor * upperOf(row)];
  return { ...row, coefficients: scaled(row.coefficients, factor), lower, upper };
}

/** Objectives within 1e-6 of each other count as equal, so no cost should be small, even if others are then large. */
export function profitFactor(profit: Vector): number {
  const [least, most] = rangeOf(profit);
  if (most === 0) return 1;
  const keepingLeast = Math.min(clamp(least, 10 * SMALL, 1) / least, Math.max(1, (100 * LARGE) / most));
  return powerOfTwo(Math.max(clamp(most, LEAST_COST, 10 * LARGE) / most, keepingLeast));
}

const isWide = (row: Row) => spreadOf(row.coefficients) > WIDEST.row;

/** For scaled rows. Scores that differ by `step` must be told apart. */
export function isReliable({ profit, lower, upper }: LinearColumns, rows: readonly Row[], step: number): boolean {
  // A side below 1e-13 is what rounding has left of 0.
  const sides = rows.flatMap((row) => [lowerOf(row), upperOf(row)]).filter((side) => Math.abs(side) > 1e-13);
  const [[least], [, most]] = [rangeOf([...sides, ...lower, ...upper]), rangeOf(sides)];
  return (
    !rows.some(isWide) && spreadOf([...profit, step]) <= WIDEST.costs && least >= SMALL / 10 && most <= 100 * LARGE
  );
}

/** In Σ a·x ≤ b, a binary's coefficient need be no larger than it takes to make the row hold whatever the other variables are. */
function withSmallerM(row: Row, columns: LinearColumns): Row {
  const inequality = asInequality(row);
  if (!inequality) return row;
  const { name, variables } = row;
  let [coefficients, upper] = [inequality.coefficients, inequality.upper];
  const mostOf = (weight: number, k: number) => weight * (weight > 0 ? columns.upper : columns.lower)[variables[k]];
  const [least] = rangeOf(coefficients);
  for (const [k, j] of variables.entries()) {
    const own = coefficients[k];
    if (!isBinary(columns, j) || Math.abs(own) <= WIDEST.row * least) continue;
    // The most that the other terms can be, with some room so that the row is not tight by chance.
    const rest = Math.ceil(sum(coefficients.map((weight, other) => (other === k ? 0 : mostOf(weight, other)))) + least);
    if (own > 0 && rest < upper && upper - own < rest)
      [coefficients, upper] = [coefficients.with(k, own - upper + rest), rest];
    else if (own < 0 && rest + own < upper && upper < rest) coefficients = coefficients.with(k, upper - rest);
  }
  return { name, variables, coefficients, upper };
}

/** The same model with each big M as small as it can be for the solutions with at least this profit. It narrows `columns`. */
export function withoutBigM(columns: LinearColumns, rows: readonly Row[], leastProfit: number): readonly Row[] {
  if (!rows.some(isWide)) return rows;
  const { lower, upper, profit } = columns;
  const implied = { ...columns, upper: upper.map((most) => (most > WIDEST.row ? Infinity : most)) };
  closeOpenBounds(implied, [...rows.filter((row) => !isWide(row)), denseRow(profit, { lower: leastProfit })]);
  for (const [j, most] of implied.upper.entries()) upper[j] = clamp(most, lower[j], upper[j]);
  return rows.map((row) => (isWide(row) ? withSmallerM(row, columns) : row));
}
