// What it means to meet a row. Modelling tools write 40/60 as 0.666666666667, so a row that is exactly full may look broken
// in its twelfth digit. A row is met if it holds for some numbers that round to the stated ones (Oettli and Prager, 1964):
//
//   Σ a_j·x_j − b ≤ Σ error(a_j)·|x_j| + error(b)
//
// The audit tests this inequality. The solver gets rows whose numbers are already moved by their errors, so no bound,
// propagation or enumeration needs to know of it. An error counts only in proportion to |x_j|, so a big M leaks nothing at x = 0.

import { type Vector, withoutNoise } from "../vectors.js";
import { lowerOf, type Row, upperOf } from "./program.js";

/** A number with fewer digits is meant as it stands. One with more has the full precision of a double. */
const [FEWEST_DIGITS, MOST_DIGITS] = [8, 14];
/** Tools keep at least so many. */
const KEPT_DIGITS = 12;
/** The solver allows a little more than the error, and the audit a little more than the solver, so that it accepts the solver's plans. */
const [SOLVER_MARGIN, AUDIT_MARGIN] = [1 + Math.PI / 300, 1.05];
/** For an integer variable without a lower bound, the errors are allowed for up to this size. */
const LARGEST_VALUE = 1e5;
const RESIDUE = 1e-11;

/** Amounts that were computed from a few rounded numbers are the same if they agree this far, relatively. */
export const AGREEMENT = 1e-10;

/** Whether the value is a multiple of 10^power, as far as a double can tell. */
function isMultiple(value: number, power: number): boolean {
  const units = Math.abs(value) * 10 ** -power;
  return Math.abs(units - Math.round(units)) <= 4e-16 * units;
}

const leadingPower = (value: number) => Math.floor(Math.log10(Math.abs(value)));
const hasAtMost = (digits: number, value: number) => isMultiple(value, leadingPower(value) + 1 - digits);
const isWhole = (value: number) => Number.isInteger(value) || !Number.isFinite(value);

/** Half a unit in the last digit of a number that may have been rounded, and 0 for any other. Whole numbers are exact. */
export function errorOf(value: number): number {
  if (isWhole(value) || hasAtMost(FEWEST_DIGITS - 1, value)) return 0;
  for (let digits = KEPT_DIGITS; digits <= MOST_DIGITS; digits++)
    if (hasAtMost(digits, value)) return 0.5 * 10 ** (leadingPower(value) + 1 - digits);
  return 0;
}

/** Whether the value has many digits and more than three decimals, as a rounded fraction has, or anything computed from one. */
export const isLong = (value: number | null | undefined): boolean =>
  typeof value === "number" && !isWhole(value) && !isMultiple(value, -3) && !hasAtMost(FEWEST_DIGITS - 1, value);

/** Without an error in the last bits of a double, such as 0.3 / 0.1 has. */
const cleaned = (value: number) => (isWhole(value) || Math.abs(value) > 1e12 ? value : withoutNoise(value));

/** The short number that a quotient stands for, such as 7 for 6.99999999999; any other as it is. */
export function unrounded(value: number): number {
  const short = isLong(value) ? Number(value.toPrecision(FEWEST_DIGITS - 1)) : cleaned(value);
  return Math.abs(short - value) <= 0.2 * AGREEMENT * Math.abs(value) ? short : value;
}

/** Whether an amount falls short of another by more than rounding can explain. */
export const isShort = (held: number, needed: number) =>
  held < needed * (1 - (isLong(held) || isLong(needed) ? AGREEMENT : 1e-14));

const hasNumber = (row: Row, test: (value: number) => unknown) =>
  Boolean(test(lowerOf(row)) || test(upperOf(row))) || row.coefficients.some(test);

/** A side far below every coefficient is what remains of constants that cancel, as in 0.3 − 0.1 − 0.2, and stands for 0. */
function isResidue({ coefficients }: Row, side: number): boolean {
  const least = Math.abs(side) / RESIDUE;
  return isLong(side) && coefficients.some(Boolean) && coefficients.every((own) => own === 0 || Math.abs(own) > least);
}

export const isRounded = (row: Row) =>
  hasNumber(row, errorOf) || isResidue(row, lowerOf(row)) || isResidue(row, upperOf(row));

/** A bound of a continuous variable, moved outwards by its error: down for −1, and up for 1. */
export const loosenedBound = (bound: number, direction: 1 | -1) =>
  isLong(bound) ? bound + direction * SOLVER_MARGIN * errorOf(bound) : bound;

/** The whole numbers within a range whose ends may be off by the last bits of a double, as 0.1 · 30 is. */
export function wholeRange(lower: number, upper: number): [number, number] {
  return [Math.ceil(cleaned(lower)) + 0, Math.floor(cleaned(upper))];
}

/** By default the variables are binary. */
export interface Variables {
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  readonly integer?: ArrayLike<boolean | number>;
}

export const isIntegerIn = ({ integer }: Variables, j: number) => !integer || Boolean(integer[j]);

/** A continuous variable would take up the room that 1,000,000,005.25 leaves, so beside one, up to three decimals are exact. */
const hasErrors = (row: Row, variables: Variables) =>
  isRounded(row) && (row.variables.every((j) => isIntegerIn(variables, j)) || hasNumber(row, isLong));

/** The row's upper side (1) or its lower one (−1) alone, with every number moved by its error in favour of holding. */
function loosenedSide(row: Row, direction: 1 | -1, variables: Variables, margin: number): Row {
  const stated = direction > 0 ? upperOf(row) : lowerOf(row);
  let side = stated + direction * margin * (isResidue(row, stated) ? Math.abs(stated) : errorOf(stated));
  const coefficients = row.coefficients.map((coefficient, k) => {
    const [j, shift] = [row.variables[k], direction * margin * errorOf(coefficient)];
    const [lower, upper] = [variables.lower?.[j] ?? 0, variables.upper?.[j] ?? 1];
    // In a·x + M·y ≤ M both M are one number, so at y = 1 their errors cancel.
    if (coefficient === stated && lower >= 0 && upper <= 1 && isIntegerIn(variables, j)) return coefficient + shift;
    if (lower >= 0 || upper <= 0) return lower >= 0 ? coefficient - shift : coefficient + shift;
    // For an integer of either sign, |x| ≤ x + 2·|lower|. A continuous one has the tolerance of the simplex method.
    if (!isIntegerIn(variables, j)) return coefficient;
    side += 2 * shift * Math.min(-lower, LARGEST_VALUE);
    return coefficient - shift;
  });
  return { ...row, coefficients, lower: direction > 0 ? null : side, upper: direction > 0 ? side : null };
}

/** How far the row's sum may pass its upper side (1) or its lower one (−1) at these values. */
export function allowanceAt(row: Row, direction: 1 | -1, values: Vector, variables: Variables): number {
  const loose = hasErrors(row, variables) ? loosenedSide(row, direction, variables, AUDIT_MARGIN) : row;
  let allowance = direction > 0 ? upperOf(loose) - upperOf(row) : lowerOf(row) - lowerOf(loose);
  for (const [k, j] of row.variables.entries()) {
    allowance += direction * (row.coefficients[k] - loose.coefficients[k]) * values[j];
    // A continuous value may stand at a bound that was rounded.
    if (isLong(values[j])) allowance += AUDIT_MARGIN * Math.abs(row.coefficients[k]) * errorOf(values[j]);
  }
  return allowance;
}

/**
 * Rows that hold wherever the stated ones are met; the same list if none is rounded. A rounded row with two sides
 * keeps its upper one, and its lower one follows the last row.
 */
export function loosenedRows(rows: readonly Row[], variables: Variables = {}): readonly Row[] {
  const lowerSides: Row[] = [];
  const loosened = rows.map((row) => {
    if (!hasErrors(row, variables)) return row;
    if (upperOf(row) === Infinity) return loosenedSide(row, -1, variables, SOLVER_MARGIN);
    if (lowerOf(row) > -Infinity) lowerSides.push(loosenedSide(row, -1, variables, SOLVER_MARGIN));
    return loosenedSide(row, 1, variables, SOLVER_MARGIN);
  });
  return loosened.every((row, i) => row === rows[i]) ? rows : [...loosened, ...lowerSides];
}
