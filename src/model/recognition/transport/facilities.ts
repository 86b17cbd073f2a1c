// The case of facility location: every node is a demand, and every other row a capacity or a link of one site. Flows may be
// amounts, shares or whole assignments, so the demands and capacities must be found behind the rows' scaling.

import { AGREEMENT, unrounded } from "../../formulation/rounding.js";
import type { LinearView, NamedRow } from "../../kinds/linear-view.js";
import { onSameColumns } from "../../presolve/reduction.js";
import type { Steps } from "../../steps.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { sum } from "../../vectors.js";
import { agree, type FlowLimit, isSum } from "../flow-limit.js";
import { closingsOf, gatesOf } from "../gates.js";
import { Mismatch } from "../recognition.js";
import { alwaysHolds, type Roles, rolesOf } from "../roles.js";
import { hasYields } from "../yields.js";
import { type Located, locate, NOBODY, type Site, type Tier, tabulateLanes } from "./tier.js";

type Customers = Pick<Tier, "customers" | "customerOf" | "whole"> & {
  /** The rows that are no demands. */
  readonly supplies: readonly FlowLimit[];
};

const isCapacity = (row: FlowLimit) => !row.isMixed && row.lower === -Infinity && row.upper >= 0 && isSum(row);

/** A demand is an equality, or a ≥ row that the costs make tight. `sells`: it may also be the most that can be sold. */
function findCustomers({ nodes, head, limits, columns }: Roles, sells: boolean): Customers {
  const isTight = ({ lower, upper, flows }: FlowLimit) =>
    lower === upper || (upper === Infinity && flows.every((y) => columns.profit[y] <= 0));
  const isSale = (row: FlowLimit) =>
    sells &&
    row.x === undefined &&
    row.lower <= 0 &&
    row.upper < Infinity &&
    row.flows.every((y) => !columns.integer[y]);
  const stated = nodes.flatMap(({ row, out }) =>
    out.length === 0 && !row.isMixed && (isTight(row) || isSale(row)) ? row : [],
  );
  const sales = (sells ? limits : []).filter(
    (row) => isCapacity(row) && isSale(row) && row.flows.length > 1 && row.flows.every((y) => head[y] < 0),
  );
  const rows = [...stated, ...sales].sort((left, right) => left.place - right.place);
  const [customerOf, whole] = [new Int32Array(head.length).fill(-1), new Float64Array(head.length)];
  for (const [customer, row] of rows.entries()) {
    const amount = isTight(row) ? row.lower : row.upper;
    for (let k = 0; k < row.flows.length; k++) {
      if (customerOf[row.flows[k]] >= 0) throw new Mismatch(`row ${row.name} shares a flow with another demand`);
      customerOf[row.flows[k]] = customer;
      whole[row.flows[k]] =
        k > 0 && row.weights[k] === row.weights[k - 1] ? whole[row.flows[k - 1]] : unrounded(amount / row.weights[k]);
    }
  }
  const taken = new Set(rows);
  const customers = rows.map((row) => ({ name: row.name, isOptional: !isTight(row) }));
  const supplies = limits.filter((row) => !taken.has(row));
  for (const { flows, upper } of supplies) for (const y of upper === 0 ? flows : []) whole[y] = 0;
  for (let y = 0; y < whole.length; y++) if (columns.upper[y] === 0) whole[y] = 0;
  const cutOff = stated.find((row) => row.lower > 0 && row.flows.every((y) => whole[y] === 0));
  if (cutOff) throw new Mismatch(`row ${cutOff.name} has no flow that can meet it`);
  return { customers, customerOf, whole, supplies };
}

function checkRoles(
  { columns, names, flows, gates, rules }: Roles,
  { supplies, customerOf }: Customers,
  isHead: Uint8Array,
): void {
  const stray = supplies.find((row) => !isCapacity(row)) ?? rules.find(({ variables }) => variables.length === 0);
  if (stray)
    throw new Mismatch(`row ${stray.name} is neither a demand, a capacity or a link, nor a rule on the sites alone`);
  const odd = flows.find((y) => columns.lower[y] !== 0 || columns.upper[y] < 0);
  if (odd !== undefined) throw new Mismatch(`column ${names[odd]} is a flow whose range does not start at 0`);
  const lost = flows.find((y) => customerOf[y] < 0) ?? gates.find((x) => !columns.integer[x] && !isHead[x]);
  if (lost !== undefined) throw new Mismatch(`column ${names[lost]} lies in no demand row`);
}

/** Whether the row is violated when each of its flows serves its whole customer. */
function canBind({ flows, weights, upper }: FlowLimit, whole: Float64Array): boolean {
  let load = 0;
  for (let k = 0; k < flows.length; k++) load += weights[k] * whole[flows[k]];
  return load > upper * (1 + AGREEMENT);
}

/** Some tools write a site that is fixed open as a constant, which leaves a plain capacity on flows that nothing closes. */
function findSites({ gates, names }: Roles, { supplies, whole }: Customers): Pick<Tier, "sites" | "siteOf"> {
  const sites = gates.map((gate): Site => ({ name: names[gate], gate, capacity: null }));
  const [siteOf, placeOf] = [new Int32Array(names.length).fill(NOBODY), new Map(gates.map((x, site) => [x, site]))];
  for (const { x, flows, name } of supplies) {
    const site = x === undefined ? undefined : placeOf.get(x);
    for (const y of site === undefined ? [] : flows) {
      if (siteOf[y] !== NOBODY && siteOf[y] !== site)
        throw new Mismatch(`row ${name} ties ${names[y]} to a second site`);
      siteOf[y] = Number(site);
    }
  }
  for (const row of supplies
    .filter(({ x }) => x === undefined)
    .sort((left, right) => right.flows.length - left.flows.length)) {
    if (!row.flows.every((y) => siteOf[y] === NOBODY) || !canBind(row, whole)) continue;
    for (const y of row.flows) siteOf[y] = sites.length;
    sites.push({ name: row.name, gate: -1, capacity: null });
  }
  return { sites, siteOf };
}

/**
 * Sets demands and capacities such that each row that can bind reads Σ_j demand_j·share_ij ≤ capacity_i.
 * Rows may be scaled freely, so a row's scale is taken from a customer whose demand is already known.
 */
function scaleRows(
  { names, flows: all }: Roles,
  supplies: readonly FlowLimit[],
  { sites, siteOf, customerOf, whole, demand }: Tier,
): void {
  const lanes = new Int32Array(sites.length);
  for (const y of all) if (whole[y] > 0) lanes[siteOf[y]]++;
  const isKnown = (y: number) => whole[y] > 0 && demand[customerOf[y]] > 0;
  // A link y ≤ min(demand, capacity)·x binds no more than the capacity does; that is checked later.
  const isLink = ({ flows }: FlowLimit) => flows.length === 1 && lanes[siteOf[flows[0]]] !== 1;
  for (const pending = supplies.filter((row) => canBind(row, whole) && !isLink(row)); pending.length > 0; ) {
    const [row] = pending.splice(
      Math.max(
        0,
        pending.findIndex(({ flows }) => flows.some(isKnown)),
      ),
      1,
    );
    const flows = row.flows.filter((y) => whole[y] > 0);
    const loads = row.flows.map((y, k) => row.weights[k] * whole[y]).filter(Boolean);
    const site = siteOf[flows[0]];
    if (flows.length !== lanes[site] || flows.some((y) => siteOf[y] !== site)) {
      if (flows.length === 1) continue;
      throw new Mismatch(`row ${row.name} limits flows that are not just those of one site`);
    }
    const known = flows.findIndex(isKnown);
    const scale = known < 0 ? 1 : demand[customerOf[flows[known]]] / loads[known];
    for (let k = 0; k < flows.length; k++) {
      if (!isKnown(flows[k])) demand[customerOf[flows[k]]] = unrounded(scale * loads[k]);
      else if (!agree(scale * loads[k], demand[customerOf[flows[k]]]))
        throw new Mismatch(
          `row ${row.name} gives ${names[flows[k]]} another demand than the other sites give its customer`,
        );
    }
    sites[site].capacity = Math.min(sites[site].capacity ?? Infinity, unrounded(scale * row.upper));
  }
  for (const y of all) demand[customerOf[y]] ||= whole[y];
}

/** No bound or link may limit a single flow more than its demand and its site's capacity do. */
function checkLaneLimits({ columns, names, flows }: Roles, supplies: readonly FlowLimit[], tier: Tier): void {
  const { sites, siteOf, customerOf, whole, demand } = tier;
  const isImplied = (y: number, most: number) =>
    most >= whole[y] ||
    most >= Math.min(1, (sites[siteOf[y]]?.capacity ?? Infinity) / demand[customerOf[y]]) * whole[y] * (1 - AGREEMENT);
  for (const row of supplies) {
    const y = row.flows.find((own, k) => !isImplied(own, row.upper / row.weights[k]));
    if (y !== undefined) throw new Mismatch(`row ${row.name} limits ${names[y]} to a part of its customer's demand`);
  }
  const bounded = flows.find((y) => !isImplied(y, columns.upper[y]));
  if (bounded !== undefined)
    throw new Mismatch(`column ${names[bounded]} is bounded to a part of its customer's demand`);
}

/**
 * Whether integer flows say that a customer has one site. If they count units instead, the quantities are put in those
 * units and rounded, so that the transportation problem has a whole solution by itself.
 */
function settleWholeFlows({ columns: { integer, upper }, names, flows: all }: Roles, tier: Tier): boolean {
  const { sites, siteOf, customerOf, whole } = tier;
  const flows = all.filter((y) => whole[y] > 0);
  const integers = flows.filter((y) => integer[y]);
  if (integers.length === 0) return false;
  const odd =
    integers.find((y) => !Number.isInteger(whole[y])) ?? flows.find((y) => !integer[y] && siteOf[y] !== NOBODY);
  if (odd !== undefined) throw new Mismatch(`column ${names[odd]} is not a whole assignment like the others`);
  const lanes = integers.filter((y) => siteOf[y] !== NOBODY);
  if (lanes.every((y) => whole[y] === 1)) return true;
  const unitOf = (y: number) => tier.demand[customerOf[y]] / whole[y];
  const unit = unitOf(lanes[0]);
  const other = integers.find((y) => !agree(unitOf(y), unit));
  if (other !== undefined) throw new Mismatch(`column ${names[other]} counts in another unit than ${names[lanes[0]]}`);
  for (const site of sites) site.capacity &&= Math.floor(unrounded(site.capacity / unit));
  const bounded = integers.find((y) => upper[y] < Math.min(whole[y], sites[siteOf[y]]?.capacity ?? Infinity));
  if (bounded !== undefined)
    throw new Mismatch(`column ${names[bounded]} is bounded to a part of its customer's demand`);
  const counted = new Map(integers.map((y) => [customerOf[y], whole[y]]));
  tier.demand = tier.demand.map((amount, j) => counted.get(j) ?? amount / unit);
  return false;
}

function* modelOf(roles: Roles, isHead: Uint8Array, sells: boolean): Steps<Located | undefined> {
  const found = findCustomers(roles, sells);
  const { customers, supplies } = found;
  checkRoles(roles, found, isHead);
  if (roles.gates.length === roles.names.length || roles.gates.length * customers.length > MAX_ENTRIES)
    return undefined;
  if (sells && !customers.some(({ isOptional }) => isOptional)) return undefined;
  yield;
  const tier = { ...found, ...findSites(roles, found), demand: customers.map(() => 0) };
  scaleRows(roles, supplies, tier);
  yield;
  checkLaneLimits(roles, supplies, tier);
  const singleSource = settleWholeFlows(roles, tier);
  yield;
  const lanes = tabulateLanes(roles, tier);
  const required = sum(tier.demand.filter((_, j) => lanes.costs[tier.sites.length][j] === null));
  // This is what remains of the capacity of a site without lanes.
  const isEmptyCapacity = (row: NamedRow) =>
    row.variables.length === 1 && (row.lower === 0 || row.upper === 0) && alwaysHolds(row, roles.columns);
  const rules = roles.rules.filter((row) => !isEmptyCapacity(row));
  const located = locate({ ...roles, rules }, tier, lanes, required, singleSource ? { singleSource } : {});
  return { ...located, hasYields: hasYields(roles) };
}

export function* asFacilities(view: LinearView, sells = false): Steps<Located | Mismatch | undefined> {
  const { isHead, heads, shut } = closingsOf(view);
  if (!view.columns.integer.includes(true) || (heads === 0 && view.columns.integer.every(Boolean))) return undefined;
  try {
    return yield* modelOf(yield* rolesOf(view, gatesOf(view)), isHead, sells);
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    return !sells && heads >= 2 && shut >= 2 * heads && 2 * shut >= view.names.length ? error : undefined;
  }
}

/** Some demand rows are ≤, and what is not sold is unmet demand at no cost. The slack of such a row counts as a helper column. */
export function* asSales(view: LinearView): Steps<Located | undefined> {
  const found = yield* asFacilities(view, true);
  return found && !(found instanceof Mismatch) ? { ...found, reduction: onSameColumns(view.model) } : undefined;
}
