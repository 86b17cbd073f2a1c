import type { Audit } from "../../audit.js";
import { binaryBox } from "../../box.js";
import { InputError } from "../../errors.js";
import type { Formulation } from "../../formulation.js";
import type { Kind } from "../../kind.js";
import { listSome } from "../../naming.js";
import { Objective } from "../../objective.js";
import { buildProgram, type Program } from "../../program.js";
import type { Solution } from "../../solution.js";
import { dot, indices, listOf, scaled, sum } from "../../vectors.js";
import { generator } from "./generate.js";
import { fromColumns, solutionOf, toColumns, toLinear } from "./linear-form.js";
import { customerNames, type FacilityLocationModel, siteNames, validate } from "./model.js";
import { recognise } from "./recognise.js";

const rounded = (value: number) => Number(value.toPrecision(12));

/** The LP (16). No flow exceeds its demand; saying so keeps every column bounded. */
function printedLp(model: FacilityLocationModel): Program {
  const { objective, rows } = toLinear(model, false);
  const sites = model.capacity.length;
  const upper = objective.map(() => 1);
  for (const [j, row] of rows.slice(sites).entries()) for (const y of row.variables) upper[y] = model.demand[j];
  const profit = objective.map((cost, j) => (j < sites ? 0 : -cost));
  return buildProgram({ profit, lower: scaled(upper, 0), upper }, rows);
}

/** Says that these customers need more than the sites with a lane to them can give. */
function describeShortage(model: FacilityLocationModel, customers: readonly number[]): string {
  const names = customerNames(model);
  const sites = indices(model.capacity.length).filter((i) => customers.some((j) => model.unitCost[i][j] !== null));
  const needed = sum(customers.map((j) => model.demand[j]));
  const within = sum(sites.map((i) => model.capacity[i] ?? Infinity));
  const cause =
    sites.length === 0
      ? "no site has a lane to them"
      : `they need ${rounded(needed)} and the sites with a lane to them have ${rounded(within)}`;
  return `these customers cannot be served: ${listSome(customers.map((j) => names[j]))}; ${cause}`;
}

function findContradiction(model: FacilityLocationModel): string | undefined {
  const demand = sum(model.demand);
  const capacity = sum(model.capacity.map((limit) => limit ?? Infinity));
  if (capacity < demand * (1 - 1e-12)) {
    const short = rounded(demand - capacity);
    return `total capacity ${rounded(capacity)} is short of total demand ${rounded(demand)} by ${short}`;
  }
  const isCutOff = (j: number) => model.demand[j] > 0 && model.unitCost.every((costs) => costs[j] === null);
  const cutOff = indices(model.demand.length).filter(isCutOff);
  return cutOff.length > 0 ? describeShortage(model, cutOff) : undefined;
}

function formulate(model: FacilityLocationModel): Formulation {
  const sites = model.capacity.length;
  const total = sum(model.demand);
  return {
    objective: new Objective("min"),
    box: binaryBox(sites),
    integer: new Uint8Array(sites).fill(1),
    structure: {
      type: "transport",
      capacity: Float64Array.from(model.capacity, (limit) => Math.min(limit ?? total, total)),
      fixedCost: Float64Array.from(model.fixedCost),
      demand: Float64Array.from(model.demand),
      unitCost: model.unitCost,
      describeShortage: (customers) => describeShortage(model, customers),
    },
    ownProfit: scaled(model.fixedCost, -1),
    wSign: -1,
    contradiction: findContradiction(model),
    printedLp: () => printedLp(model),
    solution(point) {
      const flowAt = (k: number) => ({ site: point[k], customer: point[k + 1], amount: point[k + 2] });
      const flows = listOf((point.length - sites) / 3, (k) => flowAt(sites + 3 * k));
      return solutionOf(model, Array.from(point.subarray(0, sites)), flows);
    },
  };
}

function auditSolution(model: FacilityLocationModel, { values, flows }: Solution, audit: Audit): number {
  if (!flows) throw new InputError("flows: missing");
  const [sites, customers] = [siteNames(model), customerNames(model)];
  const sent = sites.map((): number[] => []);
  const received = customers.map((): number[] => []);
  let cost = dot(model.fixedCost, values);
  for (const [k, { site, customer, amount }] of flows.entries()) {
    const unitCost = model.unitCost[site]?.[customer];
    if (unitCost === undefined)
      throw new InputError(`flows[${k}]: there is no site ${site} or no customer ${customer}`);
    if (unitCost === null || amount < 0) {
      audit.variable(`the flow from ${sites[site]} to ${customers[customer]}`, amount, 0, 0, false);
    }
    sent[site].push(amount);
    received[customer].push(amount);
    cost += (unitCost ?? 0) * amount;
  }
  for (const [i, name] of sites.entries()) {
    audit.variable(name, values[i], 0, 1, true);
    audit.row(
      `supply from ${name}`,
      sent[i],
      -Infinity,
      values[i] === 0 ? 0 : (model.capacity[i] ?? Infinity),
      () => false,
    );
  }
  for (const [j, name] of customers.entries()) {
    audit.row(`delivery to ${name}`, received[j], model.demand[j], model.demand[j], () => false);
  }
  return cost;
}

export const facilityLocation: Kind<FacilityLocationModel> = {
  validate,
  variableNames: siteNames,
  formulate,
  audit: auditSolution,
  toLinear,
  toColumns,
  fromColumns,
  recognise,
  generator,
};
