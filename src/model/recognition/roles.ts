// Sorts the rows of a linear model, once its gates are known. A row on the gates alone is a rule. Any other limits some flows, and
// the demands and balances among those are the nodes. The general form and all its faster cases start from these roles.

import { lowerOf, upperOf } from "../formulation/program.js";
import { loosenedBound } from "../formulation/rounding.js";
import type { LinearView, NamedRow } from "../kinds/linear-view.js";
import { ROWS_A_STEP, type Steps } from "../steps.js";
import { indices, type Vector } from "../vectors.js";
import { type FlowLimit, isSum } from "./flow-limit.js";
import { findNodes, type Nodes } from "./nodes.js";

export interface Roles extends LinearView, Nodes {
  readonly isGate: Uint8Array;
  readonly isBarred: Uint8Array;
  readonly gates: Vector;
  readonly flows: Vector;
  readonly rules: readonly NamedRow[];
  readonly limits: readonly FlowLimit[];
}

/** A row that only bars flows may leave another that does. */
const MOST_PASSES = 20;

function limitOf(row: NamedRow, place: number, isGate: Uint8Array, isBarred: Uint8Array): FlowLimit | undefined {
  const { name, variables, coefficients } = row;
  // A list that grows from nothing takes room for 17 entries, and most rows have one or two.
  const flows = variables.slice();
  const weights = coefficients.slice();
  let size = 0;
  let sign = 0;
  let gates = 0;
  let gate = -1;
  let isPositive = true;
  for (let k = 0; k < variables.length; k++) {
    if (isGate[variables[k]]) {
      gates++;
      gate = k;
    } else if (!isBarred[variables[k]]) {
      sign ||= Math.sign(coefficients[k]);
      flows[size] = variables[k];
      weights[size++] = sign * coefficients[k];
      isPositive &&= sign * coefficients[k] > 0;
    }
  }
  if (size === 0) return undefined;
  flows.length = size;
  weights.length = size;
  const lower = sign > 0 ? lowerOf(row) : 0 - upperOf(row);
  const upper = sign > 0 ? upperOf(row) : 0 - lowerOf(row);
  const isMultiple =
    gates === 1 && isPositive && (lower === 0 || lower === -Infinity) && (upper === 0 || upper === Infinity);
  const amount = isMultiple ? Math.max(0, -sign * coefficients[gate]) : 0;
  const x = amount > 0 ? variables[gate] : undefined;
  return {
    name,
    row,
    place,
    flows,
    weights,
    lower: lower + amount,
    upper: upper + amount,
    x,
    isMixed: gates > 0 && amount === 0,
  };
}

/** Whether the row holds for all values that its columns' bounds allow. */
export function alwaysHolds(row: NamedRow, { lower, upper }: LinearView["columns"]): boolean {
  const [least, most] = [Math.min, Math.max].map((end) =>
    row.variables.reduce(
      (total, j, k) =>
        total + end(Math.min(0, lower[j]) * row.coefficients[k], Math.max(1, upper[j]) * row.coefficients[k]),
      0,
    ),
  );
  return least >= lowerOf(row) && most <= upperOf(row);
}

/** What remains of a row whose flows are all barred, unless that says nothing. */
function asRule(row: NamedRow, isGate: Uint8Array, { columns }: LinearView): NamedRow[] {
  const isKept = (_: number, k: number) => isGate[row.variables[k]];
  if (row.variables.every(isKept)) return [row];
  const rule = { ...row, variables: row.variables.filter(isKept), coefficients: row.coefficients.filter(isKept) };
  return alwaysHolds(rule, columns) ? [] : [rule];
}

/** The barred columns are left out of all roles. */
function* sortRows(view: LinearView, isGate: Uint8Array, isBarred: Uint8Array): Steps<Roles> {
  const { rows, names, columns } = view;
  const flows = indices(names.length).filter((j) => !isGate[j] && !isBarred[j]);
  const floors = flows
    .filter((j) => columns.lower[j] > 0)
    .map((j) => ({
      name: `the bound of ${names[j]}`,
      variables: [j],
      coefficients: [1],
      lower: loosenedBound(columns.lower[j], -1),
    }));
  const [limits, rules, all] = [[] as FlowLimit[], [] as NamedRow[], rows.concat(floors)];
  for (let place = 0; place < all.length; place++) {
    if (place % ROWS_A_STEP === 0) yield;
    const limit = limitOf(all[place], place, isGate, isBarred);
    if (limit) limits.push(limit);
    else rules.push(...asRule(all[place], isGate, view));
  }
  const gates = indices(names.length).filter((j) => isGate[j]);
  return { ...view, ...findNodes(names.length, limits), isGate, isBarred, gates, flows, rules, limits };
}

const known = new WeakMap<LinearView, Roles[]>();

/** The cases mostly agree on the gates, and then share the work. */
export function* rolesOf(view: LinearView, isGate: Uint8Array): Steps<Roles> {
  const earlier = known.get(view) ?? [];
  const roles =
    earlier.find((own) => own.isGate.every((is, j) => is === isGate[j])) ??
    (yield* sortRows(view, isGate, new Uint8Array(isGate.length)));
  known.set(view, [...earlier, roles]);
  return roles;
}

/** The roles without the flows that a bound or a row Σ y ≤ 0 holds at 0. */
export function* withoutBarredFlows(first: Roles): Steps<Roles> {
  const { lower, upper } = first.columns;
  const bars = (row: FlowLimit) =>
    row.upper === 0 && !row.isMixed && isSum(row) && row.flows.every((j) => lower[j] === 0);
  let roles = first;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const barred = [
      ...roles.flows.filter((j) => lower[j] === 0 && upper[j] === 0),
      ...roles.limits.filter(bars).flatMap(({ flows }) => flows),
    ];
    if (barred.length === 0) break;
    const isBarred = roles.isBarred.slice();
    for (const j of barred) isBarred[j] = 1;
    roles = yield* sortRows(first, first.isGate, isBarred);
  }
  return roles;
}
