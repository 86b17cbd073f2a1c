// The case of generalised assignment, in a model of binaries. Each column lies in the row of one item, Σ y = 1 or ≤ 1, and in
// that of one agent, Σ use·y ≤ or = its capacity. An agent may have a gate that opens it.

import type { LinearView } from "../../kinds/linear-view.js";
import type { Steps } from "../../steps.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { indices, type Vector } from "../../vectors.js";
import { type FlowLimit, isSum } from "../flow-limit.js";
import { canBeSite, findClosings } from "../gates.js";
import { type Roles, rolesOf } from "../roles.js";
import { type Located, locate, NOBODY, type Tier, tabulateLanes } from "./tier.js";

const isLink = ({ x, flows, weights, lower, upper }: FlowLimit) =>
  x !== undefined && flows.length === 1 && weights[0] <= upper && lower <= 0;

/** At most one of its columns is 1; a row Σ y ≥ 1 counts if a second one never pays. */
function isItem({ x, weights, flows, lower, upper }: FlowLimit, profit: Vector): boolean {
  const [weight] = weights;
  const isOne = upper === weight || (lower === weight && upper === Infinity && flows.every((y) => profit[y] <= 0));
  return x === undefined && isOne && lower <= weight && weights.every((own) => own === weight);
}

/** By column: the row that holds it, or −1. Undefined if two do. */
function holderOf(rows: readonly FlowLimit[], size: number): Int32Array | undefined {
  const holder = new Int32Array(size).fill(-1);
  for (const [r, { flows }] of rows.entries()) {
    if (flows.some((y) => holder[y] >= 0)) return undefined;
    for (const y of flows) holder[y] = r;
  }
  return holder;
}

/** The agents with a gate come first. A row Σ y ≤ 1 across items that must be placed is an agent with room for one. */
function findAgents({ limits, columns, names, gates, flows, rules }: Roles) {
  if (
    limits.some((row) => row.isMixed || !isSum(row) || row.upper < 0) ||
    rules.some(({ variables }) => variables.length === 0)
  )
    return undefined;
  const alike = limits.filter((row) => isItem(row, columns.profit));
  const requiredOf = holderOf(
    alike.filter(({ lower }) => lower > 0),
    names.length,
  );
  const items = new Set(alike.filter((row) => row.lower > 0 || row.flows.every((y) => requiredOf?.[y] === -1)));
  const agents = limits
    .filter((row) => !isLink(row) && !items.has(row))
    .sort((left, right) => Number(left.x === undefined) - Number(right.x === undefined));
  const [customerOf, siteOf] = [[...items], agents].map((own) => holderOf(own, names.length));
  const openers = agents.flatMap(({ x }) => x ?? []);
  const isSound =
    customerOf &&
    siteOf &&
    agents.every(({ lower, upper }) => upper < Infinity && (lower <= 0 || lower === upper)) &&
    !(agents.some(({ lower }) => lower > 0) && alike.some(({ upper }) => upper === Infinity)) &&
    openers.length === gates.length &&
    new Set(openers).size === gates.length &&
    limits.every((row) => !isLink(row) || agents[siteOf[row.flows[0]]]?.x === row.x) &&
    flows.every((y) => columns.lower[y] === 0 && Math.max(customerOf[y], siteOf[y]) >= 0);
  return isSound ? { items: [...items], agents, customerOf, siteOf } : undefined;
}

/** A row that its tool has only numbered is named by what its columns' names have in common, and those of other rows lack. */
function namer(names: readonly string[]): (row: Pick<FlowLimit, "name" | "flows">) => string {
  const wordsOf = (y: number): string[] => names[y].match(/[\p{L}\p{N}]+/gu) ?? [];
  const sharedBy = ([first, ...others]: Vector) =>
    wordsOf(first).filter((word) => others.every((y) => names[y].includes(word) && wordsOf(y).includes(word)));
  const everywhere = sharedBy(
    indices(names.length).filter((y) => y % Math.ceil(names.length / 200) === 0 || y === names.length - 1),
  );
  return ({ name, flows }) =>
    (/^(_?[CRcr]|row)?\d+$/.test(name) &&
      sharedBy(flows)
        .filter((word) => !everywhere.includes(word) && /\p{L}/u.test(word))
        .join(" ")) ||
    name;
}

export function* asAssignment(view: LinearView): Steps<Located | undefined> {
  const { names, columns } = view;
  if (!names.every((_, j) => canBeSite(columns, j))) return undefined;
  const roles = yield* rolesOf(view, findClosings(view, true).isHead);
  const found = findAgents(roles);
  if (!found) return undefined;
  const { agents, customerOf, siteOf } = found;
  // A column in no item's row is an item that has one agent and may be left out.
  const lone = roles.flows.filter((y) => customerOf[y] < 0).map((y) => ({ name: names[y], flows: [y], lower: 0 }));
  const items = [...found.items, ...lone];
  const withChoice = items.filter(({ flows }) => flows.filter((y) => siteOf[y] !== NOBODY).length > 1);
  if (agents.length < 2 || 2 * withChoice.length < items.length || agents.length * items.length > MAX_ENTRIES)
    return undefined;
  // Each column must be a choice of its own: at one agent, or the one way to leave the item out.
  const isAmbiguous = ({ flows, lower }: (typeof items)[0]) =>
    new Set(flows.map((y) => siteOf[y])).size < flows.length || (lower <= 0 && flows.some((y) => siteOf[y] === NOBODY));
  if (items.some(isAmbiguous)) return undefined;
  for (const [k, { flows }] of lone.entries()) customerOf[flows[0]] = found.items.length + k;
  const nameOf = namer(names);
  const tier: Tier = {
    sites: agents.map((row) => ({
      name: row.x === undefined ? nameOf(row) : names[row.x],
      gate: row.x ?? -1,
      capacity: row.upper,
    })),
    customers: items.map((item) => ({ name: nameOf(item), isOptional: item.lower <= 0 })),
    demand: items.map(() => 1),
    siteOf,
    customerOf,
    whole: Float64Array.from(columns.upper),
  };
  const use = agents.map(({ flows, weights }) => {
    const own = items.map((): number | null => null);
    for (const [k, y] of flows.entries()) own[customerOf[y]] = columns.upper[y] > 0 ? weights[k] : null;
    return own;
  });
  const fields = { use, filled: agents.map(({ lower }) => lower > 0), singleSource: true, sense: view.model.sense };
  return {
    ...locate(roles, tier, tabulateLanes(roles, tier), 0, fields),
    // Runners-up would differ only in the agents that open, or never do an item twice.
    hidesChoices: roles.gates.length > 0 || found.items.some(({ upper }) => upper === Infinity),
  };
}
