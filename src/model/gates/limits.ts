// How large each continuous column can be. A limit such as its customer's demand gives the bound the strength of the rows y ≤ b·x.

import { Components } from "../components.js";
import type { Block, DualisedRow } from "../formulation/formulation.js";
import { dot, indices, sum } from "../vectors.js";
import { entriesByColumn, type GateLayout } from "./layout.js";

const MOST_PASSES = 8;
/** Another pass is worth it while some limit falls below this share. */
const PROGRESS = 0.9;

/** Lowers the limits to what the rows imply. */
export function implyLimits({ rows, gates, upper }: GateLayout, blocks: readonly Block[]): void {
  const [blockOf, loadOf] = [new Int32Array(upper.length).fill(-1), new Float64Array(upper.length)];
  for (const [b, { columns, loads }] of blocks.entries())
    for (const [k, j] of columns.entries()) [blockOf[j], loadOf[j]] = [b, loads[k]];
  const capacity = blocks.map(
    (block) =>
      block.base +
      dot(
        block.capacities,
        block.gates.map((i) => upper[i]),
      ),
  );
  const [total, rate] = [new Float64Array(blocks.length), new Float64Array(blocks.length)];

  /** The most that the terms with sign·a > 0 can be together. Those of one block share its capacity. */
  function mostOf({ variables, coefficients }: DualisedRow, sign: number): number {
    const touched: number[] = [];
    let most = 0;
    for (let k = 0; k < variables.length; k++) {
      const j = variables[k];
      const weight = sign * coefficients[k];
      if (weight < 0) continue;
      const b = blockOf[j];
      if (b < 0) most += weight * upper[j];
      else {
        if (rate[b] === 0) touched.push(b);
        total[b] += weight * upper[j];
        rate[b] = Math.max(rate[b], weight / loadOf[j]);
      }
    }
    for (const b of touched) {
      most += Math.min(total[b], rate[b] * capacity[b]);
      total[b] = rate[b] = 0;
    }
    return most;
  }

  function limitBy(row: DualisedRow, sign: number): boolean {
    const { variables, coefficients, side } = row;
    const most = mostOf(row, sign);
    const room = Math.max(0, most - sign * side + (most > 0 && side !== 0 ? 1e-12 * most : 0));
    let hasFallen = false;
    for (let k = 0; k < variables.length; k++) {
      const j = variables[k];
      const limit = room / (-sign * coefficients[k]);
      if (j < gates || sign * coefficients[k] > 0 || !(limit < upper[j])) continue;
      hasFallen ||= limit < PROGRESS * upper[j];
      upper[j] = limit;
    }
    return hasFallen;
  }

  for (let pass = 0, hasFallen = true; hasFallen && pass < MOST_PASSES; pass++) {
    hasFallen = false;
    for (const row of rows) {
      if (limitBy(row, 1)) hasFallen = true;
      if (row.isEquality && limitBy(row, -1)) hasFallen = true;
    }
  }
}

/**
 * Limits that hold for some best plan of every variant, though not for all plans. Take equalities that conserve a flow: each of their
 * columns leaves at most one and enters at most one, with a coefficient of 1, costs no less than 0, and only burdens other rows. Then
 * flow around a cycle can be taken away, so no column need carry more than the sum of the supplies or that of the demands.
 */
export function limitFlows({ rows, gates, cost, upper }: GateLayout): void {
  const equalities = rows.filter(({ isEquality }) => isEquality);
  if (!equalities.some(({ coefficients }) => coefficients.includes(1) && coefficients.includes(-1))) return;
  const entries = entriesByColumn(upper.length, rows);
  const components = new Components(upper.length);
  for (const { variables } of equalities) components.join(variables);
  const isArc = (j: number) => {
    const own = entries[j].filter(({ row }) => rows[row].isEquality).map(({ weight }) => weight);
    const isPair = own.length === 2 && own[0] === -own[1] && Math.abs(own[0]) === 1;
    const isEnd = own.length === 1 && Math.abs(own[0]) === 1;
    return (
      j >= gates &&
      cost[j] >= 0 &&
      (isPair || isEnd) &&
      entries[j].every(({ row, weight }) => rows[row].isEquality || weight < 0)
    );
  };
  const [supply, demand] = [new Float64Array(upper.length), new Float64Array(upper.length)];
  const hasEnds = new Uint8Array(upper.length);
  for (const { variables, side } of equalities)
    (side > 0 ? supply : demand)[components.of(variables[0])] += Math.abs(side);
  const members = indices(upper.length).filter((j) => entries[j].some(({ row }) => rows[row].isEquality));
  for (const j of members) {
    if (!isArc(j)) supply[components.of(j)] = Infinity;
    if (sum(entries[j].map(({ row }) => Number(rows[row].isEquality))) === 1) hasEnds[components.of(j)] = 1;
  }
  for (const j of members) {
    const own = components.of(j);
    // An arc from or to the outside lets supplies and demands be met apart from each other.
    const most = hasEnds[own] ? supply[own] + demand[own] : Math.max(supply[own], demand[own]);
    if (j >= gates) upper[j] = Math.min(upper[j], most * (1 + 1e-15 * equalities.length));
  }
}

/** A column that costs something and only helps inequalities, such as overtime, need be no larger than the neediest of them asks. */
export function limitHelpers({ rows, gates, cost, upper }: GateLayout): void {
  if (upper.every(Number.isFinite)) return;
  const burdenOf = ({ variables, coefficients, side }: DualisedRow) =>
    Math.abs(side) + sum(variables.map((j, k) => (coefficients[k] < 0 ? -coefficients[k] * upper[j] : 0)));
  const burdens = rows.map(burdenOf);
  for (const [j, own] of entriesByColumn(upper.length, rows).entries()) {
    const helps = own.every(({ row, weight }) => weight > 0 && !rows[row].isEquality);
    if (j >= gates && upper[j] === Infinity && cost[j] >= 0 && helps)
      upper[j] = own.reduce((most, { row, weight }) => Math.max(most, ((1 + 1e-9) * burdens[row]) / weight), 0);
  }
}
