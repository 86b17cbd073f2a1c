// Finds generalised assignment in a model of binaries. Each column lies in the row of one item, Σ y = 1 or ≤ 1, and in
// that of one agent, Σ use·y ≤ or = its capacity. An agent may have a binary that opens it.

import { lowerOf, upperOf } from "../../../formulation/program.js";
import { distinct, namesOr } from "../../../naming.js";
import { MAX_ENTRIES } from "../../../validation/limits.js";
import { indices } from "../../../vectors.js";
import type { LinearModel } from "../../kind.js";
import type { LinearColumns, NamedRow } from "../../linear-view.js";
import { allFlows, solutionOf } from "../linear-form.js";
import type { FacilityLocationModel } from "../model.js";
import type { Located } from "./centre.js";
import { canBeSite, findClosings } from "./roles.js";
import { openOf, rulesOf } from "./site-rules.js";

/** least ≤ Σ weight·y ≤ most, with positive weights. With a head x, the sides are times x. */
interface Load {
  readonly name: string;
  readonly columns: readonly number[];
  readonly weights: readonly number[];
  readonly least: number;
  readonly most: number;
  readonly head?: number;
}

function asLoad(row: NamedRow, heads: ReadonlySet<number>): Load | undefined {
  const isOwn = (_: number, k: number) => !heads.has(row.variables[k]);
  const [columns, signed] = [row.variables.filter(isOwn), row.coefficients.filter(isOwn)];
  const sign = Math.sign(signed[0]);
  const [least, most] = sign > 0 ? [lowerOf(row), upperOf(row)] : [-upperOf(row), -lowerOf(row)];
  const load = { name: row.name, columns, weights: signed.map((weight) => sign * weight), least, most };
  if (load.weights.some((weight) => weight < 0) || most < 0) return undefined;
  if (columns.length === row.variables.length) return load;
  const k = row.variables.findIndex((j) => heads.has(j));
  const limit = -sign * row.coefficients[k];
  const isClosed = columns.length + 1 === row.variables.length && limit > 0 && most === 0;
  return isClosed && (least === 0 || least === -Infinity)
    ? { ...load, least: least + limit, most: limit, head: row.variables[k] }
    : undefined;
}

const isLink = ({ head, columns, weights, least, most }: Load) =>
  head !== undefined && columns.length === 1 && weights[0] <= most && least <= 0;

/** At most one of its columns is 1; a row Σ y ≥ 1 counts if a second one never pays. */
function isItem({ head, weights, columns, least, most }: Load, { profit }: LinearColumns): boolean {
  const [weight] = weights;
  const isOne = most === weight || (least === weight && most === Infinity && columns.every((y) => profit[y] <= 0));
  return head === undefined && isOne && least <= weight && weights.every((own) => own === weight);
}

/** By column: the row that holds it, or −1. Undefined if two do. */
function holderOf(rows: readonly Load[], size: number): Int32Array | undefined {
  const holder = new Int32Array(size).fill(-1);
  for (const [r, { columns }] of rows.entries()) {
    if (columns.some((y) => holder[y] >= 0)) return undefined;
    for (const y of columns) holder[y] = r;
  }
  return holder;
}

/** The rows by their roles. The agents with a head come first. */
function sortRows(rows: readonly NamedRow[], all: LinearColumns) {
  const { heads } = findClosings(
    rows.map((row) => (row.lower === 0 && row.upper === 0 ? { ...row, lower: null } : row)),
    all,
  );
  const isRule = ({ variables }: NamedRow) => variables.every((j) => heads.has(j));
  const loads = rows.filter((row) => !isRule(row)).map((row) => asLoad(row, heads));
  if (rows.some(({ variables }) => variables.length === 0) || !loads.every((load) => load !== undefined))
    return undefined;
  const [links, items] = [loads.filter(isLink), loads.filter((load) => isItem(load, all))];
  const agents = loads
    .filter((load) => !isLink(load) && !isItem(load, all))
    .sort((left, right) => Number(left.head === undefined) - Number(right.head === undefined));
  const [itemOf, agentOf] = [items, agents].map((own) => holderOf(own, all.profit.length));
  const openers = agents.flatMap(({ head }) => head ?? []);
  const isFilled = agents.some(({ least }) => least > 0);
  const isSound =
    itemOf &&
    agentOf &&
    agents.every(({ least, most }) => most < Infinity && (least <= 0 || least === most)) &&
    !(isFilled && items.some(({ most }) => most === Infinity)) &&
    openers.length === heads.size &&
    new Set(openers).size === heads.size &&
    links.every(({ columns: [y], head }) => agents[agentOf[y]]?.head === head) &&
    all.profit.every(
      (_, y) => heads.has(y) || (canBeSite(all, y) && all.lower[y] === 0 && Math.max(itemOf[y], agentOf[y]) >= 0),
    );
  return isSound ? { items, agents, agentOf, itemOf, openers, rules: rows.filter(isRule) } : undefined;
}

/** A row that its tool has only numbered is named by what its columns' names have in common, and those of other rows lack. */
function namer(names: readonly string[]): (row: Pick<Load, "name" | "columns">) => string {
  const wordsOf = (y: number): string[] => names[y].match(/[\p{L}\p{N}]+/gu) ?? [];
  const sharedBy = ([first, ...others]: readonly number[]) =>
    wordsOf(first).filter((word) => others.every((y) => wordsOf(y).includes(word)));
  const everywhere = sharedBy(
    indices(names.length).filter((y) => y % Math.ceil(names.length / 200) === 0 || y === names.length - 1),
  );
  return ({ name, columns }) =>
    (/^(_?[CRcr]|row)?\d+$/.test(name) &&
      sharedBy(columns)
        .filter((word) => !everywhere.includes(word) && /\p{L}/u.test(word))
        .join(" ")) ||
    name;
}

export function recogniseAssignment(
  linear: LinearModel,
  rows: readonly NamedRow[],
  all: LinearColumns,
): Located | undefined {
  const sorted = all.profit.every((_, j) => canBeSite(all, j)) ? sortRows(rows, all) : undefined;
  if (!sorted) return undefined;
  const { agents, agentOf, itemOf, openers } = sorted;
  const names = namesOr(linear.names?.variables, "x", all.profit.length);
  // A column in no item's row is an item that has one agent and may be left out.
  const lone = indices(names.length).filter((y) => itemOf[y] < 0 && agentOf[y] >= 0);
  const items = [...sorted.items, ...lone.map((y) => ({ name: names[y], columns: [y], least: 0 }))];
  const [sites, count] = [agents.length, items.length];
  const withChoice = items.filter(({ columns }) => columns.filter((y) => agentOf[y] >= 0).length > 1);
  if (sites < 2 || 2 * withChoice.length < count || sites * count > MAX_ENTRIES) return undefined;

  // The last site stands for leaving an item out, which a column outside all agents' rows does too.
  const table = () => indices(sites + 1).map(() => items.map((): number | null => null));
  const [costs, use, columnAt] = [table(), table(), table()];
  const weightOf = new Float64Array(names.length);
  for (const { columns, weights } of agents) for (const [k, y] of columns.entries()) weightOf[y] = weights[k];
  for (const [j, { columns, least }] of items.entries()) {
    if (least <= 0) costs[sites][j] = 0;
    for (const y of columns.filter((own) => all.upper[own] > 0)) {
      const site = agentOf[y] < 0 ? sites : agentOf[y];
      if (costs[site][j] !== null) return undefined;
      [costs[site][j], use[site][j], columnAt[site][j]] = [0 - all.profit[y], weightOf[y], y];
    }
  }
  const siteOf = new Map(openers.map((x, site) => [x, site]));
  const rules = sorted.rules.map((row) => ({ ...row, variables: row.variables.map((x) => Number(siteOf.get(x))) }));
  const [capacity, nameOf] = [agents.map(({ most }) => most), namer(names)];
  const model: FacilityLocationModel = {
    kind: "facility-location",
    capacity,
    fixedCost: agents.map(({ head }) => (head === undefined ? 0 : 0 - all.profit[head])),
    demand: items.map(() => 1),
    unitCost: costs.slice(0, sites),
    use: use.slice(0, sites),
    filled: agents.map(({ least }) => least > 0),
    ...rulesOf(rules, capacity, openers.length, 0),
    ...openOf(
      agents.map(({ head }) => head ?? names.length),
      all,
    ),
    singleSource: true,
    ...(costs[sites].some((cost) => cost !== null) && { unmetCost: costs[sites] }),
    sense: linear.sense,
    names: {
      sites: distinct(agents.map((own) => (own.head === undefined ? nameOf(own) : names[own.head]))),
      customers: distinct(items.map(nameOf)),
    },
  };
  return {
    model,
    columns: agents.map(({ head }) => head ?? -1),
    customerOf: itemOf,
    // Runners-up would differ only in the agents that open, or never do an item twice.
    firstVersion: openers.length > 0 || sorted.items.some(({ most }) => most === Infinity) ? 5 : 4,
    expand(solution) {
      const values = names.map(() => 0);
      for (const [site, x] of openers.entries()) values[x] = solution.values[site];
      for (const { site, customer } of allFlows(solution)) {
        const y = columnAt[site][customer];
        if (y !== null) values[y] = 1;
      }
      return values;
    },
    contract(values) {
      const flows = indices(count).map((customer) => {
        const site = columnAt.findIndex((own) => values[own[customer] ?? -1] > 0.5);
        return { site: site < 0 ? sites : site, customer, amount: 1 };
      });
      return solutionOf(
        model,
        agents.map(({ head }) => values[head ?? -1] ?? 1),
        flows,
      );
    },
  };
}
