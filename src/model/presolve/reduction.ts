// A reduction turns a linear model into a plainer one with the same optimum, and knows how to undo itself.

import { Objective } from "../formulation/objective.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { AGREEMENT, isLong, isRounded } from "../formulation/rounding.js";
import type { LinearModel } from "../kinds/kind.js";
import type { LinearView, NamedRow } from "../kinds/linear-view.js";
import { ROUNDING } from "../solutions/audit.js";
import { indices, type Vector } from "../vectors.js";

/** What the objective's own column asked for, and the reduced model does not. */
export interface Total {
  /** The worst objective that is allowed. */
  readonly worst?: number;
  /** The objective is rounded, for the worse, to `constant` plus a multiple of `step`. */
  readonly grid?: { readonly constant: number; readonly step: number };
}

export interface Reduction {
  readonly model: LinearModel;
  /** The original column of each of its own. */
  readonly kept: Vector;
  /** The values of all the original columns. */
  restore(values: Vector): number[];
  /** The reverse. */
  reduce(values: Vector): number[];
  /** The original binaries that it has as 1 − x. */
  readonly turned?: Vector;
  readonly total?: Total;
  /** An integer with a finite range is gone or fixed, so it has other variants than the original. */
  readonly hasFewerVariants?: boolean;
  /** It allows plans that the original does not, though none of them is the best. */
  readonly hasMorePlans?: boolean;
  /** Some row has numbers that were computed from rounded ones, and so no longer show how far they may be off. */
  readonly hidesRounding?: boolean;
}

/** Undefined if it finds nothing to do. */
export type Reducer = (view: LinearView) => Reduction | undefined;

/** For a model with the same columns. */
export const onSameColumns = (model: LinearModel): Reduction => ({
  model,
  kept: indices(model.objective.length),
  restore: (values) => [...values],
  reduce: (values) => [...values],
});

/** `second` reduces the model that `first` has left. */
export function chain(first: Reduction, second: Reduction): Reduction {
  return {
    model: second.model,
    kept: second.kept.map((j) => first.kept[j]),
    restore: (values) => first.restore(second.restore(values)),
    reduce: (values) => second.reduce(first.reduce(values)),
    turned: [...(first.turned ?? []), ...(second.turned ?? []).map((j) => first.kept[j])],
    total: first.total ?? second.total,
    hasFewerVariants: first.hasFewerVariants || second.hasFewerVariants,
    hasMorePlans: first.hasMorePlans || second.hasMorePlans,
    hidesRounding: first.hidesRounding || second.hidesRounding,
  };
}

/** Terms that cancel leave nothing, not their rounding. */
export function added(left: number, right: number): number {
  const total = left + right;
  if (Math.abs(total) > AGREEMENT * Math.abs(left)) return total;
  return Math.abs(total) <= (isLong(left) || isLong(right) ? 0.2 * AGREEMENT : ROUNDING) * Math.abs(left) ? 0 : total;
}

/** The name and the sides of a row from whose sum `amount` has been taken out. */
export function shifted({ name, lower, upper }: Omit<NamedRow, "variables" | "coefficients">, amount: number) {
  const less = (side?: number | null) => (typeof side === "number" ? added(side, -amount) : null);
  return { name, lower: less(lower), upper: less(upper) };
}

/** The model on some of its columns. `profit` and `rows` count all the columns, and `offset` is added to the score. */
export function onColumns(model: LinearModel, kept: Vector, profit: Vector, rows: readonly NamedRow[], offset: number) {
  const placeOf = new Int32Array(profit.length);
  for (const [place, j] of kept.entries()) placeOf[j] = place;
  const objective = new Objective(model.sense, model.constant);
  const own = <T>(list: readonly T[] | undefined) => list && kept.map((j) => list[j]);
  const reduced: LinearModel = {
    ...model,
    objective: kept.map((j) => objective.sign * profit[j] + 0),
    constant: objective.fromScore(offset),
    lower: own(model.lower),
    upper: own(model.upper),
    integer: own(model.integer),
    names: model.names && { variables: own(model.names.variables) },
    rows: rows.map((row) => ({ ...row, variables: row.variables.map((j) => placeOf[j]) })),
  };
  return { model: reduced, kept, placeOf, reduce: (values: Vector) => kept.map((j) => values[j]) };
}

/** Bounds as a model states them. */
export const asBounds = (ends: Vector) => ends.map((end) => (Number.isFinite(end) ? end : null));

/** Whether the new rows have long numbers that the stated ones, of which some are rounded, do not. */
export function hidesRounding(stated: readonly Row[], rows: readonly Row[]): boolean {
  const longIn = (row: Row) => [lowerOf(row), upperOf(row), ...row.coefficients].filter(isLong).map(Math.abs);
  const known = new Set(stated.filter(isRounded).flatMap(longIn));
  return known.size > 0 && rows.some((row) => longIn(row).some((value) => !known.has(value)));
}
