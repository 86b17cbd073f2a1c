import type { LinearModel } from "../../kind.js";
import { distinct, named } from "../../naming.js";
import type { Row } from "../../program.js";
import type { Flow, Solution } from "../../solution.js";
import { sum, type Vector } from "../../vectors.js";
import { customerNames, type FacilityLocationModel, siteNames } from "./model.js";

/** The lanes that exist, site by site: the columns y that follow x. */
function lanesOf({ unitCost }: FacilityLocationModel): { site: number; customer: number; cost: number }[] {
  return unitCost.flatMap((costs, site) =>
    costs.flatMap((cost, customer) => (cost === null ? [] : { site, customer, cost })),
  );
}

/** The model (10)–(13), with flows as amounts; `linked` adds the implied rows y_ij ≤ b_j·x_i. */
export function toLinear(model: FacilityLocationModel, linked: boolean): LinearModel {
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const total = sum(model.demand);
  const lanes = lanesOf(model);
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
    lower: model.demand[j],
    upper: model.demand[j],
  }));
  const links: Row[] = [];
  for (const [k, { site, customer }] of lanes.entries()) {
    const y = sites.length + k;
    for (const row of [supply[site], service[customer]]) {
      row.variables.push(y);
      row.coefficients.push(1);
    }
    if (linked)
      links.push({
        name: `link${k + 1}`,
        variables: [site, y],
        coefficients: [0 - model.demand[customer], 1],
        upper: 0,
      });
  }
  const laneNames = lanes.map(({ site, customer }) => `flow_${sites[site]}_${customers[customer]}`);
  return {
    kind: "linear",
    name: model.name,
    sense: "min",
    objective: [...model.fixedCost, ...lanes.map(({ cost }) => cost)],
    upper: [...sites.map(() => 1), ...lanes.map(() => null)],
    integer: [...sites.map(() => true), ...lanes.map(() => false)],
    rows: [...supply, ...service, ...links],
    names: { variables: distinct([...sites, ...laneNames]) },
  };
}

export function solutionOf(model: FacilityLocationModel, values: Vector, flows: readonly Flow[]): Solution {
  if (!model.names) return { values, flows };
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const withNames = flows.map((flow) => ({ ...flow, from: sites[flow.site], to: customers[flow.customer] }));
  return { values, ...named(model.names.sites), flows: withNames };
}

export function toColumns(model: FacilityLocationModel, { values, flows = [] }: Solution): Vector {
  const key = ({ site, customer }: Omit<Flow, "amount">) => site * model.demand.length + customer;
  const amounts = new Map(flows.map((flow) => [key(flow), flow.amount]));
  return [...values, ...lanesOf(model).map((lane) => amounts.get(key(lane)) ?? 0)];
}

export function fromColumns(model: FacilityLocationModel, columns: Vector): Solution {
  const sites = model.capacity.length;
  const flows = lanesOf(model).map(({ site, customer }, k) => ({ site, customer, amount: columns[sites + k] }));
  return solutionOf(
    model,
    columns.slice(0, sites),
    flows.filter(({ amount }) => amount !== 0),
  );
}
