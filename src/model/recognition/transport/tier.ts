// One tier of sites that serves customers, as it stands in a linear model's columns, and the facility-location model that it is.

import { allFlows, solutionOf } from "../../kinds/facility-location/linear-form.js";
import type { FacilityLocationModel } from "../../kinds/facility-location/model.js";
import { distinct } from "../../naming.js";
import type { Flow } from "../../solutions/solution.js";
import { indices, listOf, type Vector } from "../../vectors.js";
import { Mismatch, type Recognition } from "../recognition.js";
import type { Roles } from "../roles.js";
import { openOf, rulesOf } from "./site-rules.js";

/** The site of a flow that nothing closes or limits: it is unmet demand. */
export const NOBODY = -1;

export interface Site {
  readonly name: string;
  /** Its column, or −1 if it has none and is always open. Those with a column come first. */
  readonly gate: number;
  capacity: number | null;
}

export interface Customer {
  readonly name: string;
  /** It may go without, at no cost and with no column that says so. */
  readonly isOptional: boolean;
}

export interface Tier {
  readonly sites: readonly Site[];
  readonly customers: readonly Customer[];
  demand: number[];
  /** By flow: its two ends, and the value at which it serves its whole customer; 0 for a flow that stays 0. */
  readonly siteOf: Int32Array;
  readonly customerOf: Int32Array;
  readonly whole: Float64Array;
}

/** With the customer of each column that is a flow. */
export type Located = Recognition<FacilityLocationModel> & { readonly customerOf?: Int32Array };

/** By site and customer, with unmet demand as a last site: the unit cost and the column of each lane. */
export function tabulateLanes(
  { columns, names, flows }: Roles,
  { sites, customers, demand, siteOf, customerOf, whole }: Tier,
) {
  const costs = listOf(sites.length + 1, (site) =>
    customers.map(({ isOptional }): number | null => (isOptional && site === sites.length ? 0 : null)),
  );
  const columnAt = new Int32Array(costs.length * demand.length).fill(-1);
  for (const y of flows) {
    if (whole[y] === 0) continue;
    const site = siteOf[y] === NOBODY ? sites.length : siteOf[y];
    const customer = customerOf[y];
    const cost = 0 - columns.profit[y] * (whole[y] / demand[customer]);
    const known = costs[site][customer];
    if (known !== null && siteOf[y] !== NOBODY)
      throw new Mismatch(`column ${names[y]} is a second lane between a site and a customer`);
    // Of several ways to leave demand unmet, the cheapest is enough.
    if (known !== null && known <= cost) continue;
    costs[site][customer] = cost;
    columnAt[site * demand.length + customer] = y;
  }
  return { costs, columnAt };
}

/** `required` is the demand whose covering row a modeller may have added. */
export function locate(
  { columns, rules }: Roles,
  { sites, customers, demand, customerOf, whole }: Tier,
  { costs, columnAt }: ReturnType<typeof tabulateLanes>,
  required: number,
  fields: Partial<FacilityLocationModel>,
): Located {
  const [gates, capacity, unmetCost] = [
    sites.map(({ gate }) => gate),
    sites.map((site) => site.capacity),
    costs[sites.length],
  ];
  const placeOf = new Map(gates.map((x, site) => [x, site]));
  const siteRows = rules.map((row) => ({ ...row, variables: row.variables.map((x) => Number(placeOf.get(x))) }));
  const model: FacilityLocationModel = {
    kind: "facility-location",
    capacity,
    fixedCost: gates.map((x) => 0 - (columns.profit[x] ?? 0)),
    demand,
    unitCost: costs.slice(0, -1),
    ...rulesOf(siteRows, capacity, gates.filter((x) => x >= 0).length, required),
    ...openOf(gates, columns),
    ...fields,
    ...(unmetCost.some((cost) => cost !== null) && { unmetCost }),
    names: { sites: distinct(sites.map(({ name }) => name)), customers: distinct(customers.map(({ name }) => name)) },
  };
  const flowsTo = (customer: number, values: Vector): Flow[] => {
    const flows = indices(costs.length).flatMap((site) => {
      const y = columnAt[site * demand.length + customer];
      return y >= 0 && values[y] !== 0 ? { site, customer, amount: (values[y] / whole[y]) * demand[customer] } : [];
    });
    const isLeftOut = flows.length === 0 && customers[customer].isOptional;
    return isLeftOut ? [{ site: sites.length, customer, amount: demand[customer] }] : flows;
  };
  return {
    model,
    columns: gates,
    customerOf,
    expand(solution) {
      const values = columns.profit.map(() => 0);
      for (const [site, x] of gates.entries()) if (x >= 0) values[x] = solution.values[site];
      for (const { site, customer, amount } of allFlows(solution)) {
        const y = columnAt[site * demand.length + customer];
        const value = amount * (whole[y] / demand[customer]);
        if (y >= 0) values[y] = columns.integer[y] ? Math.round(value) : value;
      }
      return values;
    },
    contract: (values) =>
      solutionOf(
        model,
        gates.map((x) => values[x] ?? 1),
        indices(demand.length).flatMap((customer) => flowsTo(customer, values)),
      ),
  };
}
