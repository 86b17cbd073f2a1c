// A linear model as the general form has it: the gates first, and every other row with one side or as an equality.

import type { DualisedRow } from "../formulation/formulation.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { loosenedBound, loosenedRows } from "../formulation/rounding.js";
import type { LinearView } from "../kinds/linear-view.js";
import type { Nodes } from "../recognition/nodes.js";
import { rolesOf, withoutBarredFlows } from "../recognition/roles.js";
import type { Steps } from "../steps.js";
import { indices, scaled, type Vector } from "../vectors.js";

/** An integer with a wider range is a quantity, and no gate. */
export const MOST_UNITS = 20;

export interface NodeRole {
  /** The number of steps to a demand. */
  readonly depth: number;
  /** The sign of the flows that arrive. */
  readonly sign: number;
}

export interface GateLayout {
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
  /** The rows that are demands or balances, the demands first. */
  readonly nodes: ReadonlyMap<DualisedRow, NodeRole>;
}

function sidesOf(row: Row): DualisedRow[] {
  const [{ name, variables, coefficients }, lower, upper] = [row, lowerOf(row), upperOf(row)];
  const rows =
    lower > -Infinity ? [{ name, factor: 1, variables, coefficients, side: lower, isEquality: lower === upper }] : [];
  if (upper < Infinity && lower !== upper)
    rows.push({
      name,
      factor: -1,
      variables,
      coefficients: scaled(coefficients, -1),
      side: 0 - upper,
      isEquality: false,
    });
  return rows;
}

/** By node, in that order: the fewest steps from it to a demand. */
function depthsOf({ nodes, tail }: Nodes): Map<number, number> {
  const depths = new Map<number, number>(
    nodes.flatMap(({ out }, node) => (out.length === 0 ? [[node, 0] as const] : [])),
  );
  for (const [node, depth] of depths)
    for (const flow of nodes[node].into)
      if (tail[flow] >= 0 && !depths.has(tail[flow])) depths.set(tail[flow], depth + 1);
  return depths;
}

/** Every integer is a gate. Undefined unless those are few and small, and no column is negative. */
export function* layoutOf(view: LinearView): Steps<GateLayout | undefined> {
  const { columns } = view;
  const { integer, profit, lower, upper } = columns;
  const others = indices(integer.length).filter((j) => !integer[j]);
  const fits = (j: number) => lower[j] >= 0 && lower[j] <= upper[j] && (!integer[j] || upper[j] <= MOST_UNITS);
  if (others.length === integer.length || 3 * others.length < 2 * integer.length || !lower.every((_, j) => fits(j)))
    return undefined;
  const roles = yield* withoutBarredFlows(yield* rolesOf(view, Uint8Array.from(integer, Number)));
  const order = [...roles.gates, ...others];
  const placeOf = new Int32Array(order.length);
  for (const [place, j] of order.entries()) placeOf[j] = place;
  const placed = (rows: readonly Row[]) =>
    loosenedRows(rows, columns).map((row): Row => ({ ...row, variables: row.variables.map((j) => placeOf[j]) }));
  const sides = new Map(roles.limits.map((limit) => [limit, placed([limit.row]).flatMap(sidesOf)]));
  const nodes = new Map<DualisedRow, NodeRole>();
  for (const [node, depth] of depthsOf(roles)) {
    const {
      row,
      into: [first],
    } = roles.nodes[node];
    for (const side of sides.get(row) ?? []) {
      const sign = Math.sign(side.coefficients[side.variables.indexOf(placeOf[first])]);
      if (side.isEquality || sign > 0) nodes.set(side, { depth, sign });
    }
  }
  return {
    gates: roles.gates.length,
    order,
    cost: order.map((j) => 0 - profit[j]),
    lower: order.map((j) => (integer[j] ? lower[j] : 0)),
    upper: order.map((j) => (integer[j] ? upper[j] : roles.isBarred[j] ? 0 : loosenedBound(upper[j], 1))),
    rules: placed(roles.rules),
    rows: [...sides.values()].flat(),
    nodes,
  };
}

/** For each column, the rows that hold it and its coefficient there. */
export function entriesByColumn(size: number, rows: readonly DualisedRow[]): { row: number; weight: number }[][] {
  const entries = Array.from({ length: size }, (): { row: number; weight: number }[] => []);
  for (const [row, { variables, coefficients }] of rows.entries())
    for (let k = 0; k < variables.length; k++) entries[variables[k]].push({ row, weight: coefficients[k] });
  return entries;
}
