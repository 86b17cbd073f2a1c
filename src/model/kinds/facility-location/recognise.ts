import type { LinearModel, Recognition } from "../../kind.js";
import { MAX_ENTRIES } from "../../limits.js";
import { asInequality, columnsOf, effectiveRows, isBinary, type LinearColumns, rowNamesOf } from "../../linear-view.js";
import { lowerOf, type Row, upperOf } from "../../program.js";
import { indices, sum } from "../../vectors.js";
import type { FacilityLocationModel } from "./model.js";

/** Files carry about twelve digits, so ratios that agree this far are the same. */
const AGREEMENT = 1e-10;
const agree = (left: number, right: number) => Math.abs(left - right) <= AGREEMENT * Math.abs(right);

/** Σ weight·y ≤ limit·x. Without an x, it is a plain capacity and the links must close the site. */
interface SupplyRow {
  readonly flows: readonly number[];
  readonly weights: readonly number[];
  readonly limit: number;
  readonly x?: number;
}

/** The rows by role. A demand row is Σ_i y_ij / whole[y] = 1, so y / whole[y] is a share of the customer. */
interface Roles {
  readonly customers: Row[];
  readonly customerOf: Int32Array;
  readonly whole: Float64Array;
  readonly supplies: SupplyRow[];
  readonly covers: Row[];
}

/** Takes an equality, or a ≥ row that costs make tight, as the demand of a new customer. */
function takeDemandRow(row: Row, all: LinearColumns, roles: Roles): boolean {
  const sign = Math.sign(row.coefficients[0]);
  const [least, most] = sign > 0 ? [lowerOf(row), upperOf(row)] : [-upperOf(row), -lowerOf(row)];
  const isTight = least === most || (most === Infinity && row.variables.every((y) => all.profit[y] <= 0));
  const isNew = (y: number, k: number) => roles.customerOf[y] < 0 && sign * row.coefficients[k] > 0;
  if (!isTight || least < 0 || !row.variables.every(isNew)) return false;
  for (const [k, y] of row.variables.entries()) {
    roles.customerOf[y] = roles.customers.length;
    roles.whole[y] = least / (sign * row.coefficients[k]);
  }
  roles.customers.push(row);
  return true;
}

function asSupplyRow(row: Row, all: LinearColumns): SupplyRow | undefined {
  const { variables, coefficients, upper } = asInequality(row) ?? {};
  if (!variables || !coefficients || upper === undefined) return undefined;
  const isFlow = (_: number, k: number) => !all.integer[variables[k]];
  const [flows, weights] = [variables.filter(isFlow), coefficients.filter(isFlow)];
  const k = variables.findIndex((j) => all.integer[j]);
  if (weights.some((weight) => weight < 0) || variables.length > flows.length + 1) return undefined;
  if (k < 0) return upper >= 0 ? { flows, weights, limit: upper } : undefined;
  return upper === 0 && coefficients[k] < 0 ? { flows, weights, limit: -coefficients[k], x: variables[k] } : undefined;
}

function assignRoles(linear: LinearModel, all: LinearColumns): Roles | undefined {
  const size = all.profit.length;
  const roles: Roles = {
    customers: [],
    customerOf: new Int32Array(size).fill(-1),
    whole: new Float64Array(size),
    supplies: [],
    covers: [],
  };
  for (const row of effectiveRows(linear)) {
    const integers = row.variables.filter((j) => all.integer[j]).length;
    if (row.variables.length === 0) return undefined;
    if (integers === 0 && takeDemandRow(row, all, roles)) continue;
    const supply = asSupplyRow(row, all);
    if (supply) roles.supplies.push(supply);
    else if (integers === row.variables.length) roles.covers.push(row);
    else return undefined;
  }
  // A site without capacity has no lanes.
  for (const { flows, limit } of roles.supplies) for (const y of limit === 0 ? flows : []) roles.whole[y] = 0;
  const isReached = (row: Row) =>
    row.variables.some((y) => roles.whole[y] > 0) || (lowerOf(row) <= 0 && upperOf(row) >= 0);
  return roles.customers.every(isReached) ? roles : undefined;
}

/** What a row's left side reaches when each of its flows serves its whole customer. */
const fullLoad = (row: SupplyRow, { whole }: Roles) => sum(row.flows.map((y, k) => row.weights[k] * whole[y]));

/** The x that closes each flow, or −1. Undefined if two do. */
function findOwners(roles: Roles): Int32Array | undefined {
  const owner = new Int32Array(roles.whole.length).fill(-1);
  for (const { x, flows } of roles.supplies) {
    for (const y of x === undefined ? [] : flows) {
      if (owner[y] >= 0 && owner[y] !== x) return undefined;
      owner[y] = Number(x);
    }
  }
  return owner;
}

/**
 * Demands and capacities such that each row that can bind reads Σ_j demand_j·share_ij ≤ capacity_i.
 * Rows may be scaled freely, so a row's scale is taken from a customer whose demand is already known.
 */
function findQuantities(roles: Roles, owner: Int32Array, served: (y: number) => boolean) {
  const demand = roles.customers.map(() => Number.NaN);
  const capacity = new Map<number, number>();
  const pending = roles.supplies.filter((row) => fullLoad(row, roles) > row.limit * (1 + AGREEMENT));
  const isKnown = (y: number) => served(y) && !Number.isNaN(demand[roles.customerOf[y]]);
  const lanes = new Map<number, number>();
  for (const [y, x] of owner.entries()) if (served(y)) lanes.set(x, (lanes.get(x) ?? 0) + 1);
  while (pending.length > 0) {
    const [row] = pending.splice(
      Math.max(
        0,
        pending.findIndex(({ flows }) => flows.some(isKnown)),
      ),
      1,
    );
    const flows = row.flows.filter(served);
    const x = owner[flows[0]];
    const loads = row.flows.flatMap((y, k) => (served(y) ? row.weights[k] * roles.whole[y] : []));
    if (flows.length !== lanes.get(x) || flows.some((y) => owner[y] !== x)) {
      // A link y ≤ min(demand, capacity)·x binds no more than the capacity does; that is checked below.
      if (flows.length === 1) continue;
      return undefined;
    }
    const known = flows.findIndex(isKnown);
    const scale = known < 0 ? 1 : demand[roles.customerOf[flows[known]]] / loads[known];
    for (const [k, y] of flows.entries()) {
      if (!isKnown(y)) demand[roles.customerOf[y]] = scale * loads[k];
      else if (!agree(scale * loads[k], demand[roles.customerOf[y]])) return undefined;
    }
    capacity.set(x, Math.min(capacity.get(x) ?? Infinity, scale * row.limit));
  }
  return { demand, capacity };
}

/** Binary x, and flows that each lie in one demand row and are closed by one x; as amounts or shares, linked or not. */
export function recognise(linear: LinearModel): Recognition<FacilityLocationModel> | undefined {
  const all = columnsOf(linear);
  const columns = indices(all.profit.length).filter((j) => isBinary(all, j));
  const flows = indices(all.profit.length).filter((j) => !all.integer[j] && all.lower[j] === 0);
  if (columns.length === 0 || columns.length + flows.length < all.profit.length) return undefined;
  const roles = assignRoles(linear, all);
  const owner = roles && findOwners(roles);
  if (!roles || !owner || flows.length === 0 || columns.length * roles.customers.length > MAX_ENTRIES) return undefined;
  const { customerOf, whole } = roles;
  const served = (y: number) => whole[y] > 0;
  if (flows.some((y) => customerOf[y] < 0 || all.upper[y] < 0 || (served(y) && owner[y] < 0))) return undefined;
  const quantities = findQuantities(roles, owner, served);
  if (!quantities) return undefined;

  const demand = roles.customers.map(
    (row, j) => quantities.demand[j] || (whole[row.variables.find(served) ?? -1] ?? 0),
  );
  const isImplied = (y: number, most: number) => {
    const share = Math.min(1, (quantities.capacity.get(owner[y]) ?? Infinity) / demand[customerOf[y]]);
    return !served(y) || most >= share * whole[y] * (1 - AGREEMENT);
  };
  const singleLimits = roles.supplies.flatMap(({ flows: members, weights, limit }) =>
    members.map((y, k) => isImplied(y, limit / weights[k])),
  );
  if (singleLimits.includes(false) || !flows.every((y) => isImplied(y, all.upper[y]))) return undefined;
  const capacity = columns.map((x) => quantities.capacity.get(x) ?? null);
  if (!roles.covers.every((row) => isCapacityCover(row, columns, capacity, sum(demand)))) return undefined;

  const siteOf = new Map(columns.map((x, site) => [x, site]));
  const unitCost = columns.map(() => demand.map((): number | null => null));
  const flowOf = new Map<number, number>();
  for (const y of flows.filter(served)) {
    const [site, customer] = [Number(siteOf.get(owner[y])), customerOf[y]];
    if (unitCost[site][customer] !== null) return undefined;
    unitCost[site][customer] = 0 - all.profit[y] * (whole[y] / demand[customer]);
    flowOf.set(site * demand.length + customer, y);
  }
  return {
    model: {
      kind: "facility-location",
      capacity,
      fixedCost: columns.map((x) => 0 - all.profit[x]),
      demand,
      unitCost,
      names: { customers: rowNamesOf(roles.customers) },
    },
    columns,
    expand(solution) {
      const expanded = all.profit.map(() => 0);
      for (const [site, x] of columns.entries()) expanded[x] = solution.values[site];
      for (const { site, customer, amount } of solution.flows ?? []) {
        const y = Number(flowOf.get(site * demand.length + customer));
        expanded[y] = amount * (whole[y] / demand[customer]);
      }
      return expanded;
    },
  };
}

/** Is this row on x implied by (14), Σ min(a_i, total)·x_i ≥ total? Modellers often add it. */
function isCapacityCover(row: Row, columns: number[], capacity: (number | null)[], total: number): boolean {
  const cover = asInequality(row);
  if (!cover || cover.upper >= 0 || total === 0) return false;
  const share = new Map(cover.variables.map((x, k) => [x, cover.coefficients[k] / cover.upper]));
  return columns.every((x, i) => (share.get(x) ?? 0) >= Math.min(1, (capacity[i] ?? total) / total) * (1 - AGREEMENT));
}
