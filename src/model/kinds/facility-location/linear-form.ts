import type { Row } from "../../formulation/program.js";
import { distinct, named } from "../../naming.js";
import type { Flow, Solution } from "../../solutions/solution.js";
import { sum, type Vector, withoutNearMiss } from "../../vectors.js";
import type { LinearModel } from "../kind.js";
import { customerNames, siteBox, siteNames } from "../site-model.js";
import { type FacilityLocationModel, ruleRows } from "./model.js";

interface Lane {
  /** The number of sites stands for unmet demand. */
  readonly site: number;
  readonly customer: number;
  readonly cost: number;
  /** The amount that a column of 1 stands for: with one site a customer, its whole demand. */
  readonly unit: number;
}

/** The columns that follow x: the lanes site by site, then the demand that may go unmet. */
export function lanesOf({ unitCost, unmetCost = [], singleSource, demand }: FacilityLocationModel): Lane[] {
  return [...unitCost, unmetCost].flatMap((costs, site) =>
    costs.flatMap((cost, customer) => {
      const unit = singleSource ? demand[customer] : 1;
      return cost === null || unit === 0 ? [] : { site, customer, cost, unit };
    }),
  );
}

/** The model (10)–(13) with its rules; `linked` adds the implied rows y_ij ≤ b_j·x_i. */
export function toLinear(model: FacilityLocationModel, linked: boolean): LinearModel {
  const { demand, singleSource = false } = model;
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const total = sum(demand);
  const lanes = lanesOf(model);
  const whole = demand.map((amount) => (singleSource ? Math.sign(amount) : amount));
  const supply = sites.map((name, i) => ({
    name: `capacity_${name}`,
    variables: [i],
    coefficients: [0 - (model.capacity[i] ?? total)],
    upper: 0,
  }));
  const service = customers.map((name, j) => ({
    name: `demand_${name}`,
    variables: [] as number[],
    coefficients: [] as number[],
    lower: whole[j],
    upper: whole[j],
  }));
  const links: Row[] = [];
  for (const [k, { site, customer, unit }] of lanes.entries()) {
    const y = sites.length + k;
    service[customer].variables.push(y);
    service[customer].coefficients.push(1);
    if (site === sites.length) continue;
    supply[site].variables.push(y);
    supply[site].coefficients.push(unit);
    if (linked)
      links.push({ name: `link${k + 1}`, variables: [site, y], coefficients: [0 - whole[customer], 1], upper: 0 });
  }
  const laneNames = lanes.map(({ site, customer }) =>
    site < sites.length
      ? `${singleSource ? "serve" : "flow"}_${sites[site]}_${customers[customer]}`
      : `unmet_${customers[customer]}`,
  );
  const { lower, upper } = siteBox(model);
  return {
    kind: "linear",
    name: model.name,
    sense: "min",
    objective: [...model.fixedCost, ...lanes.map(({ cost, unit }) => cost * unit)],
    ...(model.open && { lower: [...lower, ...lanes.map(() => 0)] }),
    upper: [...upper, ...lanes.map(() => (singleSource ? 1 : null))],
    integer: [...sites.map(() => true), ...lanes.map(() => singleSource)],
    rows: [...supply, ...service, ...ruleRows(model), ...links],
    names: { variables: distinct([...sites, ...laneNames]) },
  };
}

/** A flow from the site after the last is unmet demand. */
export function solutionOf(model: FacilityLocationModel, values: Vector, all: readonly Flow[]): Solution {
  const flows = all.filter(({ site }) => site < values.length);
  const unmet = all.filter(({ site }) => site >= values.length).map(({ customer, amount }) => ({ customer, amount }));
  if (!model.names) return { values, flows, ...(model.unmetCost && { unmet }) };
  const [sites, customers] = [siteNames(model), customerNames(model)];
  return {
    values,
    ...named(model.names.sites),
    flows: flows.map(({ site, customer, amount }) => ({
      site,
      customer,
      amount,
      from: sites[site],
      to: customers[customer],
    })),
    ...(model.unmetCost && { unmet: unmet.map((entry) => ({ ...entry, name: customers[entry.customer] })) }),
  };
}

/** The flows, then the unmet demand as flows from the site after the last. */
export const allFlows = ({ values, flows = [], unmet = [] }: Solution): Flow[] => [
  ...flows,
  ...unmet.map(({ customer, amount }) => ({ site: values.length, customer, amount })),
];

export function toColumns(model: FacilityLocationModel, solution: Solution): Vector {
  const key = ({ site, customer }: Omit<Flow, "amount">) => site * model.demand.length + customer;
  const amounts = new Map(allFlows(solution).map((flow) => [key(flow), flow.amount]));
  return [...solution.values, ...lanesOf(model).map((lane) => (amounts.get(key(lane)) ?? 0) / lane.unit)];
}

export function fromColumns(model: FacilityLocationModel, columns: Vector): Solution {
  const sites = model.capacity.length;
  const flows = lanesOf(model).map(({ site, customer, unit }, k) => ({
    site,
    customer,
    amount: unit * (model.singleSource ? withoutNearMiss(columns[sites + k]) : columns[sites + k]),
  }));
  return solutionOf(
    model,
    columns.slice(0, sites),
    flows.filter(({ amount }) => amount !== 0),
  );
}
