// Finds facility location in a linear model: binary x, and flows that each lie in one demand row and are closed by one
// x. Flows may be amounts, shares or whole assignments, linked or not. `roles` sorts the rows, `quantities` finds the
// demands and capacities behind their scaling, and `site-rules` reads the rows on x. `covering` and `centre` find the
// models of service, and `assignment` those whose capacities are taken differently at each site.

import { lowerOf, upperOf } from "../../../formulation/program.js";
import { distinct } from "../../../naming.js";
import type { Flow } from "../../../solutions/solution.js";
import { finish, type Steps } from "../../../steps.js";
import { MAX_ENTRIES } from "../../../validation/limits.js";
import { indices, sum } from "../../../vectors.js";
import type { LinearModel } from "../../kind.js";
import { Obstacle } from "../../kind.js";
import { columnsOf, effectiveRows } from "../../linear-view.js";
import { allFlows, solutionOf } from "../linear-form.js";
import type { FacilityLocationModel } from "../model.js";
import { recogniseAssignment } from "./assignment.js";
import { type Located, recogniseCentre } from "./centre.js";
import { recogniseCovering } from "./covering.js";
import { findQuantities, NOBODY, type Quantities, settleWholeFlows } from "./quantities.js";
import { assignRoles, findClosings, type Roles } from "./roles.js";
import { recogniseSelfService } from "./self-service.js";
import { openOf, rulesOf } from "./site-rules.js";

/** By site and customer, with unmet demand as a last site: the unit cost and the column of each lane. */
function tabulateLanes(
  { all, names, whole, customerOf }: Roles,
  { owner, demand }: Quantities,
  siteOf: ReadonlyMap<number, number>,
) {
  const costs = indices(siteOf.size + 1).map(() => demand.map((): number | null => null));
  const columnAt = new Int32Array(costs.length * demand.length).fill(-1);
  for (let y = 0; y < whole.length; y++) {
    if (whole[y] === 0) continue;
    const [site, customer] = [siteOf.get(owner[y]) ?? siteOf.size, customerOf[y]];
    const [cost, known] = [0 - all.profit[y] * (whole[y] / demand[customer]), costs[site][customer]];
    if (known !== null && owner[y] !== NOBODY)
      throw new Obstacle(`column ${names[y]} is a second lane between a site and a customer`);
    // Of several ways to leave demand unmet, the cheapest is enough.
    if (known !== null && known <= cost) continue;
    costs[site][customer] = cost;
    columnAt[site * demand.length + customer] = y;
  }
  return { unitCost: costs.slice(0, -1), unmetCost: costs[siteOf.size], columnAt };
}

/** Takes the flows that are bounded to 0 out. Returns whether there was one. */
function dropBarredFlows({ all, whole }: Roles): boolean {
  const barred = all.upper.flatMap((most, y) => (most === 0 && whole[y] > 0 ? y : []));
  for (const y of barred) whole[y] = 0;
  return barred.length > 0;
}

function* modelOf(roles: Roles): Steps<Located | undefined> {
  const { all, names, whole, customers, isSite } = roles;
  const columns = indices(names.length).filter((j) => isSite[j]);
  if (columns.length === names.length || columns.length * customers.length > MAX_ENTRIES) return undefined;
  const hasBarredFlows = dropBarredFlows(roles);
  if (!customers.every((row) => row.variables.some((y) => whole[y] > 0) || (lowerOf(row) <= 0 && upperOf(row) >= 0)))
    return undefined;
  const quantities = yield* findQuantities(roles);
  yield;
  const singleSource = settleWholeFlows(roles, quantities);
  const { demand, standingSites } = quantities;
  const owners = [...columns, ...indices(standingSites.length, names.length)];
  const siteOf = new Map(owners.map((x, site) => [x, site]));
  const { unitCost, unmetCost, columnAt } = tabulateLanes(roles, quantities, siteOf);
  const capacity = owners.map((x) => quantities.capacity.get(x) ?? null);
  const siteRows = roles.rules.map((row) => ({ ...row, variables: row.variables.map((x) => Number(siteOf.get(x))) }));
  const extras = {
    ...rulesOf(siteRows, capacity, columns.length, sum(demand.filter((_, j) => unmetCost[j] === null))),
    ...openOf(owners, all),
    ...(singleSource && { singleSource }),
    ...(unmetCost.some((cost) => cost !== null) && { unmetCost }),
  };
  const model: FacilityLocationModel = {
    kind: "facility-location",
    capacity,
    fixedCost: owners.map((x) => 0 - (all.profit[x] ?? 0)),
    demand,
    unitCost,
    ...extras,
    names: {
      sites: distinct([...columns.map((x) => names[x]), ...standingSites.map(({ name }) => name)]),
      customers: distinct(customers.map(({ name }) => name)),
    },
  };
  const isPlain =
    Object.keys(extras).length === 0 && !hasBarredFlows && all.integer.every((own, j) => own === Boolean(isSite[j]));
  return {
    model,
    columns: owners.map((x) => (x < names.length ? x : -1)),
    customerOf: roles.customerOf,
    firstVersion: isPlain ? 1 : 2,
    expand(solution) {
      const expanded = all.profit.map(() => 0);
      for (const [site, x] of columns.entries()) expanded[x] = solution.values[site];
      for (const { site, customer, amount } of allFlows(solution)) {
        const y = columnAt[site * demand.length + customer];
        const value = amount * (whole[y] / demand[customer]);
        expanded[y] = all.integer[y] ? Math.round(value) : value;
      }
      return expanded;
    },
    contract(values) {
      const flows: Flow[] = [];
      for (const [at, y] of columnAt.entries()) {
        const customer = at % demand.length;
        if (y >= 0 && values[y] !== 0)
          flows.push({
            site: Math.floor(at / demand.length),
            customer,
            amount: (values[y] / whole[y]) * demand[customer],
          });
      }
      return solutionOf(
        model,
        owners.map((x) => values[x] ?? 1),
        flows,
      );
    },
  };
}

const unlessObstacle = (found: Located | Obstacle | undefined) => (found instanceof Obstacle ? undefined : found);

function* recogniseFlows(
  linear: LinearModel,
  mayPartColumns: boolean,
  all = columnsOf(linear),
  rows = effectiveRows(linear),
): Steps<Located | Obstacle | undefined> {
  const closings = findClosings(rows, all);
  const { heads, closed } = closings;
  if (!all.integer.includes(true) || (heads.size === 0 && all.integer.every(Boolean))) return undefined;
  try {
    return yield* modelOf(yield* assignRoles(linear, rows, all, closings));
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    const isNear = heads.size >= 2 && closed.size >= 2 * heads.size && 2 * closed.size >= all.profit.length;
    return (
      (mayPartColumns ? recogniseSelfService(linear, rows, all, heads, recogniseDerived) : undefined) ??
      (isNear ? error : undefined)
    );
  }
}

/** For a model that another recogniser has made of the user's. */
const recogniseDerived = (derived: LinearModel): Located | undefined =>
  unlessObstacle(finish(recogniseFlows(derived, false)));

export function* recognise(linear: LinearModel): Steps<Located | Obstacle | undefined> {
  const [all, rows] = [columnsOf(linear), effectiveRows(linear)];
  yield;
  const found = yield* recogniseFlows(linear, true, all, rows);
  if (unlessObstacle(found)) return found;
  for (const other of [recogniseCovering, recogniseAssignment, recogniseCentre]) {
    yield;
    const own = other(linear, rows, all, recogniseDerived);
    if (own) return own;
  }
  return found;
}
