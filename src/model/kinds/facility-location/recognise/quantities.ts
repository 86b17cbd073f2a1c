import { AGREEMENT, unrounded } from "../../../formulation/rounding.js";
import type { Steps } from "../../../steps.js";
import { sum } from "../../../vectors.js";
import { Obstacle } from "../../kind.js";
import type { Roles, SupplyRow } from "./roles.js";

export const agree = (left: number, right: number) => Math.abs(left - right) <= AGREEMENT * Math.abs(right);

/** The owner of a flow that nothing closes or limits: it is unmet demand. */
export const NOBODY = -1;

export interface Quantities {
  /** By flow: the column x that closes it. From the number of columns on: a site that is always open, and has none. */
  readonly owner: Int32Array;
  readonly standingSites: readonly SupplyRow[];
  demand: number[];
  /** By owner; one that is missing is unlimited. */
  readonly capacity: Map<number, number>;
}

/** Whether the row is violated when each of its flows serves its whole customer. */
const canBind = ({ flows, weights, limit }: SupplyRow, { whole }: Roles) =>
  sum(flows.map((y, k) => weights[k] * whole[y])) > limit * (1 + AGREEMENT);

/** Some tools write a site that is fixed open as a constant, which leaves a plain capacity on flows that nothing closes. */
function findOwners(roles: Roles): Pick<Quantities, "owner" | "standingSites"> {
  const owner = new Int32Array(roles.whole.length).fill(NOBODY);
  for (const { x, flows, name } of roles.supplies) {
    for (const y of x === undefined ? [] : flows) {
      if (owner[y] >= 0 && owner[y] !== x) throw new Obstacle(`row ${name} ties ${roles.names[y]} to a second site`);
      owner[y] = Number(x);
    }
  }
  const standingSites: SupplyRow[] = [];
  for (const row of roles.supplies.toSorted((left, right) => right.flows.length - left.flows.length)) {
    if (!row.flows.every((y) => owner[y] === NOBODY) || !canBind(row, roles)) continue;
    for (const y of row.flows) owner[y] = owner.length + standingSites.length;
    standingSites.push(row);
  }
  return { owner, standingSites };
}

/**
 * Demands and capacities such that each row that can bind reads Σ_j demand_j·share_ij ≤ capacity_i.
 * Rows may be scaled freely, so a row's scale is taken from a customer whose demand is already known.
 */
function scaleRows(roles: Roles, owner: Int32Array) {
  const { customerOf, whole } = roles;
  const demand = roles.customers.map(() => Number.NaN);
  const capacity = new Map<number, number>();
  const pending = roles.supplies.filter((row) => canBind(row, roles));
  const isKnown = (y: number) => whole[y] > 0 && !Number.isNaN(demand[customerOf[y]]);
  const lanes = new Map<number, number>();
  for (const [y, x] of owner.entries()) if (whole[y] > 0) lanes.set(x, (lanes.get(x) ?? 0) + 1);
  while (pending.length > 0) {
    const next = pending.findIndex(({ flows }) => flows.some(isKnown));
    const [row] = pending.splice(Math.max(0, next), 1);
    const flows = row.flows.filter((y) => whole[y] > 0);
    const x = owner[flows[0]];
    const loads = row.flows.flatMap((y, k) => (whole[y] > 0 ? row.weights[k] * whole[y] : []));
    if (x === NOBODY || flows.length !== lanes.get(x) || flows.some((y) => owner[y] !== x)) {
      // A link y ≤ min(demand, capacity)·x binds no more than the capacity does; that is checked later.
      if (flows.length === 1) continue;
      throw new Obstacle(`row ${row.name} limits flows that are not just those of one site`);
    }
    const known = flows.findIndex(isKnown);
    const scale = known < 0 ? 1 : demand[customerOf[flows[known]]] / loads[known];
    for (const [k, y] of flows.entries()) {
      if (!isKnown(y)) demand[customerOf[y]] = unrounded(scale * loads[k]);
      else if (!agree(scale * loads[k], demand[customerOf[y]]))
        throw new Obstacle(
          `row ${row.name} gives ${roles.names[y]} another demand than the other sites give its customer`,
        );
    }
    capacity.set(x, Math.min(capacity.get(x) ?? Infinity, unrounded(scale * row.limit)));
  }
  return { demand, capacity };
}

/** No bound or link may limit a single flow more than its demand and its site's capacity do. */
function checkLaneLimits(
  { all, names, whole, customerOf, supplies, isSite }: Roles,
  { owner, capacity, demand }: Quantities,
): void {
  const isImplied = (y: number, most: number) =>
    whole[y] === 0 ||
    most >= Math.min(1, (capacity.get(owner[y]) ?? Infinity) / demand[customerOf[y]]) * whole[y] * (1 - AGREEMENT);
  for (const { name, flows, weights, limit } of supplies) {
    const y = flows.find((own, k) => !isImplied(own, limit / weights[k]));
    if (y !== undefined) throw new Obstacle(`row ${name} limits ${names[y]} to a part of its customer's demand`);
  }
  const bounded = all.upper.findIndex((most, y) => !isSite[y] && !isImplied(y, most));
  if (bounded >= 0) throw new Obstacle(`column ${names[bounded]} is bounded to a part of its customer's demand`);
}

export function* findQuantities(roles: Roles): Steps<Quantities> {
  const { whole, customers } = roles;
  const owners = findOwners(roles);
  yield;
  const scaled = scaleRows(roles, owners.owner);
  yield;
  const demand = customers.map(
    (row, j) => scaled.demand[j] || (whole[row.variables.find((y) => whole[y] > 0) ?? -1] ?? 0),
  );
  const quantities = { ...owners, demand, capacity: scaled.capacity };
  checkLaneLimits(roles, quantities);
  return quantities;
}

/**
 * Whether integer flows say that a customer has one site. If they count units instead, the quantities are put in those
 * units and rounded, so that the transportation problem has a whole solution by itself.
 */
export function settleWholeFlows({ all, names, whole, customerOf }: Roles, quantities: Quantities): boolean {
  const flows = [...whole.keys()].filter((y) => whole[y] > 0);
  const integers = flows.filter((y) => all.integer[y]);
  if (integers.length === 0) return false;
  const odd =
    integers.find((y) => !Number.isInteger(whole[y])) ??
    flows.find((y) => !all.integer[y] && quantities.owner[y] !== NOBODY);
  if (odd !== undefined) throw new Obstacle(`column ${names[odd]} is not a whole assignment like the others`);
  const lanes = integers.filter((y) => quantities.owner[y] !== NOBODY);
  if (lanes.every((y) => whole[y] === 1)) return true;
  const unitOf = (y: number) => quantities.demand[customerOf[y]] / whole[y];
  const unit = unitOf(lanes[0]);
  const other = integers.find((y) => !agree(unitOf(y), unit));
  if (other !== undefined) throw new Obstacle(`column ${names[other]} counts in another unit than ${names[lanes[0]]}`);
  const bounded = integers.find(
    (y) =>
      all.upper[y] <
      Math.min(whole[y], Math.floor(unrounded((quantities.capacity.get(quantities.owner[y]) ?? Infinity) / unit))),
  );
  if (bounded !== undefined)
    throw new Obstacle(`column ${names[bounded]} is bounded to a part of its customer's demand`);
  for (const y of integers) whole[y] = Math.round(whole[y]);
  const counted = new Map(integers.map((y) => [customerOf[y], whole[y]]));
  quantities.demand = quantities.demand.map((amount, j) => counted.get(j) ?? amount / unit);
  for (const [x, size] of quantities.capacity) quantities.capacity.set(x, Math.floor(unrounded(size / unit)));
  return false;
}
