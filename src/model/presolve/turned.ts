// Two idioms write a capacity the other way round. Each is turned by putting z = most − z′.
//
//   Σ y + capacity·closed ≤ capacity          has the gate 1 − closed
//   Σ y − overflow ≤ capacity·x               is a capacity of most + capacity·x, of which the spare overflow takes its part

import { asInequality, type Inequality, isBinary, type LinearView } from "../kinds/linear-view.js";
import { indices, sum } from "../vectors.js";
import { limitsByRows } from "./implied-bounds.js";
import { added, asBounds, hidesRounding, onColumns, type Reducer, shifted } from "./reduction.js";

/** The binaries that fill a capacity by themselves, and open none. */
function closingBinaries({ columns }: LinearView, rows: readonly Inequality[]): number[] {
  const [closes, opens] = [new Set<number>(), new Set<number>()];
  for (const { variables, coefficients, upper } of rows) {
    const full = variables.filter((j, k) => isBinary(columns, j) && added(upper, -coefficients[k]) === 0);
    if (full.length === 1 && variables.length > 1 && coefficients.every((own) => own > 0)) closes.add(full[0]);
    if (coefficients.some((own) => own > 0) && (variables.some((j) => !columns.integer[j]) || variables.length > 2))
      for (const [k, j] of variables.entries()) if (coefficients[k] < 0) opens.add(j);
  }
  return [...closes].filter((j) => !opens.has(j));
}

/** Each with the most that a best plan needs of it. */
function overflows({ columns, rows: all }: LinearView, rows: readonly Inequality[]): [column: number, most: number][] {
  const { integer, lower, upper, profit } = columns;
  const uses = new Int32Array(lower.length);
  for (const { variables } of all) for (const j of variables) uses[j]++;
  let limits: number[] | undefined;
  return rows.flatMap(({ variables, coefficients, upper: side }) => {
    const easing = indices(variables.length).filter((k) => coefficients[k] < 0);
    const [place, ...others] = easing.filter((k) => !integer[variables[k]]);
    const j = variables[place];
    const isCapacity =
      easing.length > 1 &&
      side >= 0 &&
      variables.every((own, k) => lower[own] === 0 && !(integer[own] && coefficients[k] > 0));
    if (place === undefined || others.length > 0 || !isCapacity || uses[j] > 1 || profit[j] > 0) return [];
    limits ??= limitsByRows(all, columns);
    const load = sum(variables.map((own, k) => (coefficients[k] > 0 ? coefficients[k] * Number(limits?.[own]) : 0)));
    const most = Math.min(upper[j], Math.ceil(load / -coefficients[place]));
    return most < Infinity ? [[j, most] as [number, number]] : [];
  });
}

export const turnedRound: Reducer = (view) => {
  const { model, columns, rows } = view;
  const inequalities = rows.flatMap((row) => asInequality(row) ?? []);
  const turned = closingBinaries(view, inequalities);
  const mostOf = new Map([...turned.map((j) => [j, 1] as const), ...overflows(view, inequalities)]);
  if (mostOf.size === 0) return undefined;
  const turnedRows = rows.map((row) => {
    if (!row.variables.some((j) => mostOf.has(j))) return row;
    const sides = shifted(row, sum(row.variables.map((j, k) => row.coefficients[k] * (mostOf.get(j) ?? 0))));
    return {
      ...row,
      ...sides,
      coefficients: row.coefficients.map((own, k) => (mostOf.has(row.variables[k]) ? -own : own)),
    };
  });
  const turn = (values: readonly number[]) =>
    values.map((value, j) => (mostOf.has(j) ? Math.max(0, Number(mostOf.get(j)) - value) : value));
  const profit = columns.profit.map((gain, j) => (mostOf.has(j) ? -gain : gain));
  const bounded = { ...model, upper: asBounds(columns.upper.map((most, j) => mostOf.get(j) ?? most)) };
  const offset = sum([...mostOf].map(([j, most]) => columns.profit[j] * most));
  return {
    ...onColumns(bounded, indices(profit.length), profit, turnedRows, offset),
    restore: turn,
    reduce: turn,
    turned,
    hidesRounding: hidesRounding(rows, turnedRows),
  };
};
