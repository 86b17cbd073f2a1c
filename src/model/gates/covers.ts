// The covering rows, which are the paper's knapsacks. For any multipliers ρ of the dualised rows, and with all costs 0, the gates'
// gains must add up to ρ·b. With ρ = 1 on some demand rows, that says that the blocks which serve them can hold the demand. With
// ρ = 1 on their balance rows too, it says the same of the tier before them.

import { Components } from "../components.js";
import type { Block, Tier } from "../formulation/formulation.js";
import { dot, groupBy, indices, sum } from "../vectors.js";
import type { Commodities } from "./commodities.js";
import type { GateLayout } from "./layout.js";

const MOST_TIERS = 6;
const MOST_COVERS = 40;

export interface Cover {
  /** The rows with ρ = 1. */
  readonly rows: readonly number[];
  /** By gate. */
  readonly weights: Float64Array;
  readonly demand: number;
}

function coverBy(
  own: readonly number[],
  { gates, upper }: GateLayout,
  blocks: readonly Block[],
  { rows }: Commodities,
): Cover {
  const margin = new Float64Array(upper.length);
  for (const r of own)
    for (let k = 0; k < rows[r].variables.length; k++) margin[rows[r].variables[k]] += rows[r].coefficients[k];
  const weights = margin.slice(0, gates).map((weight) => Math.max(0, weight));
  const asked = sum(own.map((r) => rows[r].side));
  let demand = asked;
  for (const { columns, loads, base, gates: members, capacities } of blocks) {
    let [rate, most] = [0, 0];
    for (let k = 0; k < columns.length; k++) {
      if (!(margin[columns[k]] > 0 && upper[columns[k]] > 0)) continue;
      rate = Math.max(rate, margin[columns[k]] / loads[k]);
      most += margin[columns[k]] * upper[columns[k]];
    }
    demand -= Math.min(most, rate * base);
    for (const [k, i] of members.entries()) weights[i] += Math.min(most, rate * capacities[k]);
  }
  demand -= 1e-10 * asked;
  return { rows: own, weights: weights.map((weight) => Math.min(weight, demand)), demand };
}

/**
 * For each set of demands with the same sources: the balances upstream of it, and all demands that draw on those alone. With stock
 * these are the periods up to each one. A source is a balance row, or from the number of rows on, a kept block.
 */
function upstreamSets({ gates, upper }: GateLayout, kept: readonly Block[], { rows, depth }: Commodities): number[][] {
  const sourcesOf = Array.from(upper, (): number[] => []);
  for (const [b, { columns }] of kept.entries()) for (const j of columns) sourcesOf[j].push(rows.length + b);
  for (const [r, { variables, coefficients }] of rows.entries())
    for (let k = 0; depth[r] > 0 && k < variables.length; k++) if (coefficients[k] < 0) sourcesOf[variables[k]].push(r);
  const feeding = (r: number) =>
    rows[r].variables.flatMap((j, k) => (j >= gates && rows[r].coefficients[k] > 0 ? sourcesOf[j] : []));
  const demands = indices(rows.length)
    .filter((r) => depth[r] === 0)
    .map((row) => ({ row, sources: feeding(row) }));
  const distinct = new Map(demands.map(({ sources }) => [String(sources), sources]));
  return (distinct.size > MOST_COVERS ? [] : [...distinct.values()]).map((sources) => {
    const upstream = new Set(sources);
    for (const source of upstream) for (const own of source < rows.length ? feeding(source) : []) upstream.add(own);
    const served = demands.filter((demand) => demand.sources.every((source) => upstream.has(source)));
    return [...served.map(({ row }) => row), ...[...upstream].filter((source) => source < rows.length)];
  });
}

/** One for each tier of each set of demands that share their sources, the tightest first. */
export function coversOf(
  layout: GateLayout,
  blocks: readonly Block[],
  kept: readonly Block[],
  commodities: Commodities,
): Cover[] {
  const { gates, upper } = layout;
  const { rows, depth } = commodities;
  const ofGoods = indices(rows.length).filter((r) => depth[r] >= 0);
  const flowsOf = (r: number) => rows[r].variables.filter((j) => j >= gates);
  const components = new Components(upper.length);
  for (const members of [...kept.map(({ columns }) => columns), ...ofGoods.map(flowsOf)]) components.join(members);
  const groups = groupBy(upper.length, ofGoods, (r) => components.of(flowsOf(r)[0])).filter((own) => own.length > 0);
  const byTier = (groups.length > MOST_COVERS ? [ofGoods] : groups).flatMap((own) =>
    [...new Set(own.map((r) => depth[r]))]
      .sort((left, right) => left - right)
      .slice(0, MOST_TIERS)
      .map((steps) => own.filter((r) => depth[r] <= steps)),
  );
  const sets = [...byTier, ...(depth.includes(1) ? upstreamSets(layout, kept, commodities) : [])];
  const distinct = new Map(sets.map((own) => [String(own.toSorted((left, right) => left - right)), own]));
  const covers = [...distinct.values()].map((own) => coverBy(own, layout, blocks, commodities));
  const tightness = ({ weights, demand }: Cover) => demand / dot(weights, upper);
  return covers.filter(({ demand }) => demand > 0).sort((left, right) => tightness(right) - tightness(left) || 0);
}

/** The covers that share no gate become tiers, and the gates that are left form one without a demand. The other covers are only propagated. */
export function tiersOf(covers: readonly Cover[], gates: number): { tiers: Tier[]; taken: Cover[] } {
  const isFree = indices(gates).map(() => true);
  const membersOf = ({ weights }: Cover) => indices(gates).filter((i) => weights[i] > 0);
  const taken = covers.filter((cover) => {
    const members = membersOf(cover);
    const isApart = members.length > 0 && members.every((i) => isFree[i]);
    for (const i of isApart ? members : []) isFree[i] = false;
    return isApart;
  });
  const rest = { sites: indices(gates).filter((i) => isFree[i]), demand: 0 };
  const tiers = taken.map((cover) => ({ sites: membersOf(cover), demand: cover.demand }));
  return { taken, tiers: rest.sites.length > 0 ? [...tiers, rest] : tiers };
}
