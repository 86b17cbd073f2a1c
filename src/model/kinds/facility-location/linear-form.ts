import { InputError } from "../../errors.js";
import type { LaneTable } from "../../formulation/lane-table.js";
import type { Row } from "../../formulation/program.js";
import { distinct, named } from "../../naming.js";
import type { Flow, Solution } from "../../solutions/solution.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { groupBy, indices, largestOf, scaled, sum, type Vector, withoutNearMiss } from "../../vectors.js";
import type { LinearModel } from "../kind.js";
import { SERVICE_ROW } from "../service.js";
import { customerNames, siteBox, siteNames } from "../site-model.js";
import { type FacilityFields, ruleRows } from "./model.js";
import { fullLoad, loadOf } from "./packing.js";
import { isUncapacitated, nearLanes, serviceAmount, termsOf } from "./terms.js";

interface Lane {
  /** The number of sites stands for unmet demand. */
  readonly site: number;
  readonly customer: number;
  readonly cost: number;
  /** The amount that a column of 1 stands for: with one site a customer, its whole demand. */
  readonly unit: number;
}

const MOST_COLUMNS = 2_000_000;

/** A short list or map may stand for more columns than memory holds. */
export const hasTooManyLanes = (model: FacilityFields, costs = termsOf(model).costs) =>
  costs.count > MOST_COLUMNS &&
  (model.service !== undefined || model.capacity.length * model.demand.length > MAX_ENTRIES);

export function checkLaneCount(model: FacilityFields, costs: LaneTable): void {
  if (hasTooManyLanes(model, costs))
    throw new InputError(
      `${costs.count} lanes exceed the limit of ${MOST_COLUMNS} for a service level beside the cost, or for a file with a column for each; pass --max-distance`,
    );
}

/** The columns that follow x: the lanes site by site, then the demand that may go unmet. */
export function lanesOf(model: FacilityFields, { costs, unmetCost = [] } = termsOf(model)): Lane[] {
  checkLaneCount(model, costs);
  const [lanes, all, isWhole] = [[] as Lane[], costs.with(unmetCost), hasWholeLanes(model)];
  for (let site = 0; site < all.sites; site++)
    all.each(site, (customer, cost) => {
      const unit = isWhole ? model.demand[customer] : 1;
      if (unit > 0) lanes.push({ site, customer, cost, unit });
    });
  return lanes;
}

/** The longest distance needs a binary for each lane. Where no capacity can bind, that is the lane's own column. */
const hasWholeLanes = (model: FacilityFields) =>
  model.singleSource === true || (model.objective === "longest-distance" && isUncapacitated(model));

/** One more column, the longest distance, after a binary for each lane that is not one itself. */
function withLongest(model: FacilityFields, linear: LinearModel, lanes: readonly Lane[]): LinearModel {
  const [first, names] = [model.capacity.length, linear.names?.variables ?? []];
  const used = hasWholeLanes(model) ? [] : lanes.map((_, k) => `use_${names[first + k]}`);
  const longest = names.length + used.length;
  const bounds = (members: Vector, r: number): Row => ({
    name: `longest${r + 1}`,
    variables: [...members.map((k) => longest - lanes.length + k), longest],
    coefficients: [...members.map((k) => lanes[k].cost), -1],
    upper: 0,
  });
  const groups = groupBy(model.demand.length, indices(lanes.length), (k) => lanes[k].customer);
  const uses = used.map((name, k) => ({
    name: `if_${name}`,
    variables: [first + k, names.length + k],
    coefficients: [1, 0 - model.demand[lanes[k].customer]],
    upper: 0,
  }));
  return {
    ...linear,
    objective: indices(longest + 1).map((j) => Number(j === longest)),
    lower: linear.lower && [...linear.lower, ...used.map(() => 0), 0],
    upper: [...(linear.upper ?? []), ...used.map(() => 1), null],
    integer: [...(linear.integer ?? []), ...used.map(() => true), false],
    rows: [...linear.rows, ...uses, ...(used.length > 0 ? lanes.map((_, k) => [k]) : groups).map(bounds)],
    names: { variables: distinct([...names, ...used, "longest_distance"]) },
  };
}

function serviceRows(model: FacilityFields, lanes: readonly Lane[]): Row[] {
  const [isNear, sites] = [nearLanes(model), model.capacity.length];
  if (!isNear) return [];
  const near = indices(lanes.length).filter((k) => lanes[k].site < sites && isNear(lanes[k].site, lanes[k].customer));
  const [variables, coefficients] = [near.map((k) => sites + k), near.map((k) => lanes[k].unit)];
  return [{ name: SERVICE_ROW, variables, coefficients, lower: serviceAmount(model) }];
}

/** The model (10)–(13) with its rules; `linked` adds the implied rows y_ij ≤ b_j·x_i. */
export function toLinear(model: FacilityFields, linked: boolean, terms = termsOf(model)): LinearModel {
  const { demand } = model;
  const [{ objective, fixedCost }, singleSource] = [terms, hasWholeLanes(model)];
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const total = sum(demand);
  const lanes = lanesOf(model, terms);
  const whole = demand.map((amount) => (singleSource ? Math.sign(amount) : amount));
  const supply = sites.map((name, i) => ({
    name: `capacity_${name}`,
    variables: [i],
    coefficients: [0 - (model.capacity[i] ?? (model.use ? fullLoad(model, i) + total : total))],
    ...(model.filled?.[i] && { lower: 0 }),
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
    const load = loadOf(model, site, customer, unit);
    supply[site].coefficients.push(load);
    if (linked || load === 0)
      links.push({ name: `link${k + 1}`, variables: [site, y], coefficients: [0 - whole[customer], 1], upper: 0 });
  }
  const laneNames = lanes.map(({ site, customer }) =>
    site < sites.length
      ? `${singleSource ? "serve" : "flow"}_${sites[site]}_${customers[customer]}`
      : `unmet_${customers[customer]}`,
  );
  const { lower, upper } = siteBox(model);
  const linear: LinearModel = {
    kind: "linear",
    name: model.name,
    sense: objective.sense,
    objective: scaled([...fixedCost, ...lanes.map(({ cost, unit }) => cost * unit)], -objective.sign),
    ...(objective.constant !== 0 && { constant: objective.constant }),
    ...(model.open && { lower: [...lower, ...lanes.map(() => 0)] }),
    upper: [...upper, ...lanes.map(() => (singleSource ? 1 : null))],
    integer: [...sites.map(() => true), ...lanes.map(() => singleSource)],
    rows: [...supply, ...service, ...ruleRows(model), ...serviceRows(model, lanes), ...links],
    names: { variables: distinct([...sites, ...laneNames]) },
  };
  return model.objective === "longest-distance" ? withLongest(model, linear, lanes) : linear;
}

/** A flow from the site after the last is unmet demand. */
export function solutionOf(model: FacilityFields, values: Vector, all: readonly Flow[]): Solution {
  const flows = all.filter(({ site }) => site < values.length);
  const unmet = all.filter(({ site }) => site >= values.length).map(({ customer, amount }) => ({ customer, amount }));
  const hasUnmet = model.unmetCost !== undefined || model.objective === "most-covered" || unmet.length > 0;
  if (!model.names) return { values, flows, ...(hasUnmet && { unmet }) };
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
    ...(hasUnmet && { unmet: unmet.map((entry) => ({ ...entry, name: customers[entry.customer] })) }),
  };
}

/** The flows, then the unmet demand as flows from the site after the last. */
export const allFlows = ({ values, flows = [], unmet = [] }: Solution): Flow[] => [
  ...flows,
  ...unmet.map(({ customer, amount }) => ({ site: values.length, customer, amount })),
];

export function toColumns(model: FacilityFields, solution: Solution): Vector {
  const key = ({ site, customer }: Omit<Flow, "amount">) => site * model.demand.length + customer;
  const amounts = new Map(allFlows(solution).map((flow) => [key(flow), flow.amount]));
  const lanes = lanesOf(model);
  const columns = lanes.map((lane) => (amounts.get(key(lane)) ?? 0) / lane.unit);
  if (model.objective !== "longest-distance") return [...solution.values, ...columns];
  const used = columns.map((amount) => Number(amount > 0));
  return [
    ...solution.values,
    ...columns,
    ...(hasWholeLanes(model) ? [] : used),
    largestOf(lanes.map(({ cost }, k) => cost * used[k])),
  ];
}

export function fromColumns(model: FacilityFields, columns: Vector): Solution {
  const [sites, isWhole] = [model.capacity.length, hasWholeLanes(model)];
  const flows = lanesOf(model).map(({ site, customer, unit }, k) => ({
    site,
    customer,
    amount: unit * (isWhole ? withoutNearMiss(columns[sites + k]) : columns[sites + k]),
  }));
  return solutionOf(
    model,
    columns.slice(0, sites),
    flows.filter(({ amount }) => amount !== 0),
  );
}
