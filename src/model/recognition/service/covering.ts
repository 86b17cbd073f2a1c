// Set covering has rows Σ x ≥ 1 on binary x, and maximal covering rows Σ x ≥ z, each with a z of its own that earns
// something. Each such row is a customer, whose lanes cost nothing.

import { type FacilityLocationModel, withUnitCost } from "../../kinds/facility-location/model.js";
import { asInequality, type LinearColumns, type LinearView, type NamedRow } from "../../kinds/linear-view.js";
import { distinct } from "../../naming.js";
import { MAX_PAIRS } from "../../validation/limits.js";
import { indices, sum } from "../../vectors.js";
import { canBeSite } from "../gates.js";
import type { Recognition } from "../recognition.js";
import { openOf, rulesOf } from "../transport/site-rules.js";

/** Beside the covering rows there may be a few rules. With more, the general rows' bound is the better one. */
const mostRules = (covers: number) => Math.min(covers - 1, 2 + covers / 50);

interface Cover {
  readonly name: string;
  readonly sites: readonly number[];
  /** The column that is 1 if the customer is reached. Without one, it must be. */
  readonly reached?: number;
}

function asCover(row: NamedRow, all: LinearColumns, uses: Int32Array): Cover | undefined {
  const { variables = [], coefficients = [], upper } = asInequality(row) ?? {};
  const size = Math.abs(coefficients[0]);
  const [reached, ...more] = variables.filter((_, k) => coefficients[k] > 0);
  if (more.length > 0 || !coefficients.every((weight) => Math.abs(weight) === size)) return undefined;
  if (reached === undefined) return upper === -size ? { name: row.name, sites: variables } : undefined;
  const isOwn = uses[reached] === 1 && all.lower[reached] === 0 && all.upper[reached] === 1 && all.profit[reached] >= 0;
  return upper === 0 && isOwn ? { name: row.name, sites: variables.filter((j) => j !== reached), reached } : undefined;
}

/**
 * Many short rows on few columns, as in a vertex cover. Their LP spreads every row evenly and so bounds little. Enumeration
 * prunes them by propagation, at a small part of the cost.
 */
export const suitsEnumeration = ({ rows, names }: LinearView) =>
  names.length <= 100 &&
  rows.length >= 3 * names.length &&
  sum(rows.map(({ variables }) => variables.length)) <= 4 * rows.length;

export function asCovering({ rows, columns: all, names }: LinearView): Recognition<FacilityLocationModel> | undefined {
  const uses = new Int32Array(all.profit.length);
  for (const { variables } of rows) for (const j of variables) uses[j]++;
  const [covers, others] = [[] as Cover[], [] as NamedRow[]];
  for (const row of rows) {
    const cover = asCover(row, all, uses);
    if (cover) covers.push(cover);
    else if (others.push(row) > mostRules(rows.length) || row.variables.length === 0) return undefined;
  }
  const isReward = new Set(covers.map(({ reached }) => reached));
  const columns = indices(uses.length).filter((j) => !isReward.has(j));
  if (covers.length < 2 || others.length > mostRules(covers.length) || columns.length * covers.length > MAX_PAIRS)
    return undefined;
  if (columns.length === 0 || !columns.every((j) => canBeSite(all, j))) return undefined;
  const siteOf = new Map(columns.map((x, site) => [x, site]));
  const sitesIn = (variables: readonly number[]) => variables.map((x) => Number(siteOf.get(x)));
  const rewards = covers.map(({ reached }) => (reached === undefined ? null : all.profit[reached]));
  const [capacity, from] = [columns.map(() => null), covers.flatMap(({ sites }) => sitesIn(sites))];
  const model = withUnitCost({
    kind: "facility-location",
    capacity,
    fixedCost: columns.map((x) => 0 - all.profit[x]),
    demand: rewards.map((reward) => reward ?? 1),
    lanes: { from, to: covers.flatMap(({ sites }, j) => sites.map(() => j)), cost: from.map(() => 0) },
    ...rulesOf(
      others.map((row) => ({ ...row, variables: sitesIn(row.variables) })),
      capacity,
      columns.length,
      0,
    ),
    ...openOf(columns, all),
    ...(rewards.some((reward) => reward !== null) && {
      unmetCost: rewards.map((reward) => (reward === null ? null : 1)),
    }),
    names: { sites: distinct(columns.map((x) => names[x])), customers: distinct(covers.map(({ name }) => name)) },
  });
  return {
    model,
    columns,
    offset: sum(rewards.map(Number)),
    hidesChoices: covers.some(({ reached }) => reached !== undefined && all.integer[reached]),
    hasFlows: false,
    expand({ values }) {
      const expanded = all.profit.map((_, j) => values[siteOf.get(j) ?? -1] ?? 0);
      for (const { sites, reached } of covers)
        if (reached !== undefined) expanded[reached] = Number(sites.some((x) => expanded[x] > 0));
      return expanded;
    },
  };
}
