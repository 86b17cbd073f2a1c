// What the dualised rows mean. Demand rows ask for goods, and balance rows pass them on; any other row is a side rule. The rows are
// scaled so that all count goods in the units of the capacities, with what arrives positive. None of this affects the bound's
// validity. It gives the first multipliers, the level method's metric, and the multipliers from which covering rows follow.

import type { Block, DualisedRow } from "../formulation/formulation.js";
import { scaled, sum } from "../vectors.js";
import { entriesByColumn, type GateLayout } from "./layout.js";

const MOST_PASSES = 30;
/** Most sites are shut, so on average a balance row sees only this share of what could pass it. */
const BALANCE_SHARE = 0.2;

export interface Commodities {
  readonly rows: readonly DualisedRow[];
  /** By row: 0 for a demand, the number of steps to one for a balance, and −1 for any other. */
  readonly depth: readonly number[];
}

function scaledBy(row: DualisedRow, factor: number): DualisedRow {
  return factor === 1
    ? row
    : {
        ...row,
        factor: factor * row.factor,
        coefficients: scaled(row.coefficients, factor),
        side: factor * row.side + 0,
      };
}

export function commoditiesOf(
  { gates, upper, nodes }: GateLayout,
  blocks: readonly Block[],
  given: readonly DualisedRow[],
): Commodities {
  /** By column: the goods in one unit of it; 0 while that is unknown. */
  const measure = new Float64Array(upper.length);
  for (const { columns, loads } of blocks) for (const [k, j] of columns.entries()) measure[j] = loads[k];
  /** A balance takes its scale from a flow that leaves it, and so from the nodes that it supplies. */
  const factorOf = ({ variables, coefficients }: DualisedRow, leaving = 0) => {
    const k = variables.findIndex((j, own) => j >= gates && measure[j] > 0 && leaving * coefficients[own] >= 0);
    return k < 0 ? 1 : measure[variables[k]] / Math.abs(coefficients[k]);
  };
  const scaledNodes = new Map<DualisedRow, DualisedRow>();
  for (const [stated, { depth, sign }] of nodes) {
    const row = scaledBy(stated, sign * factorOf(stated, depth > 0 ? -sign : 0));
    for (const [k, j] of row.variables.entries()) if (row.coefficients[k] > 0) measure[j] = row.coefficients[k];
    scaledNodes.set(stated, row);
  }
  return {
    rows: given.map((row) => scaledNodes.get(row) ?? scaledBy(row, factorOf(row))),
    depth: given.map((row) => nodes.get(row)?.depth ?? -1),
  };
}

/** The cheapest way to bring a unit to each row, with each gate's cost spread over its capacity. */
export function firstMultipliers(
  { gates, cost, upper }: GateLayout,
  blocks: readonly Block[],
  { rows, depth }: Commodities,
): Float64Array {
  const full = Float64Array.from(cost);
  const blockCount = new Float64Array(gates);
  for (const block of blocks) for (const i of block.gates) blockCount[i]++;
  for (const { columns, loads, gates: own, capacities } of blocks) {
    const rate = own.reduce(
      (least, i, k) => Math.min(least, Math.max(0, cost[i]) / blockCount[i] / capacities[k]),
      Infinity,
    );
    for (const [k, j] of columns.entries()) full[j] += rate < Infinity ? rate * loads[k] : 0;
  }
  const isOfGoods = rows.map(({ isEquality, side }, r) => depth[r] >= 0 || (isEquality && side >= 0));
  const value = Float64Array.from(isOfGoods, (own) => (own ? Infinity : 0));
  const entries = entriesByColumn(upper.length, rows);
  for (let pass = 0, hasFallen = true; hasFallen && pass < MOST_PASSES; pass++) {
    hasFallen = false;
    for (let j = gates; j < upper.length; j++) {
      let paid = upper[j] > 0 ? full[j] : Infinity;
      for (const { row, weight } of entries[j]) if (weight < 0) paid -= weight * value[row];
      for (const { row, weight } of entries[j])
        if (weight > 0 && isOfGoods[row] && paid / weight < value[row]) [value[row], hasFallen] = [paid / weight, true];
    }
  }
  return value.map((own, r) => (Number.isFinite(own) && (own > 0 || rows[r].isEquality) ? own : 0));
}

/** About how much passes each row: its side, or its largest term. */
export function amountsOf({ gates, upper }: GateLayout, { rows, depth }: Commodities): number[] {
  return rows.map(({ variables, coefficients, side }, r) => {
    const terms = variables.map((j, k) => (j < gates ? 0 : Math.abs(coefficients[k]) * upper[j]));
    const largest = terms.reduce((most, term) => Math.max(most, term), Math.abs(side));
    if (depth[r] > 0) return BALANCE_SHARE * largest || 1;
    return (depth[r] < 0 && !rows[r].isEquality ? Math.max(largest, sum(terms) / 50) : largest) || 1;
  });
}
