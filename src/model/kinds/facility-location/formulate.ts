import type { Formulation, TransportStructure } from "../../formulation/formulation.js";
import { addLane, countAssignments, type Lanes } from "../../formulation/lanes.js";
import { Objective } from "../../formulation/objective.js";
import { buildProgram, type Program } from "../../formulation/program.js";
import type { Flow } from "../../solutions/solution.js";
import { indices, scaled, sum } from "../../vectors.js";
import { siteBox } from "../site-model.js";
import { contradictionOf, describeShortage, requiredDemand, searchedReason } from "./infeasibility.js";
import { allFlows, lanesOf, solutionOf, toLinear } from "./linear-form.js";
import type { FacilityLocationModel } from "./model.js";

/** The LP (16) with the rules, and with demand split. No flow exceeds its demand; saying so keeps every column bounded. */
function printedLp(whole: FacilityLocationModel): Program {
  const model = { ...whole, singleSource: false };
  const { objective, rows } = toLinear(model, false);
  const sites = model.capacity.length;
  const upper = [...model.capacity.map(() => 1), ...lanesOf(model).map(({ customer }) => model.demand[customer])];
  const profit = objective.map((cost, j) => (j < sites ? 0 : -cost));
  return buildProgram({ profit, lower: scaled(upper, 0), upper }, rows);
}

function structureOf(model: FacilityLocationModel): TransportStructure {
  const { count, unmetCost, demand } = model;
  const total = sum(demand);
  const sites = model.capacity.length;
  const hasUnmet = unmetCost?.some((cost) => cost !== null) ?? false;
  const capacity = Float64Array.from(hasUnmet ? [...model.capacity, null] : model.capacity, (limit) =>
    Math.min(limit ?? total, total),
  );
  const isUncapacitated = capacity.every((size) => size === total);
  return {
    type: "transport",
    capacity,
    fixedCost: Float64Array.from(hasUnmet ? [...model.fixedCost, 0] : model.fixedCost),
    demand: Float64Array.from(demand),
    unitCost: hasUnmet && unmetCost ? [...model.unitCost, unmetCost] : model.unitCost,
    sites,
    tiers: [
      {
        sites: indices(sites),
        demand: requiredDemand(model),
        count: count && { min: count.min ?? 0, max: count.max ?? sites },
      },
    ],
    rules: model.rules ?? [],
    isUncapacitated,
    singleSource: model.singleSource === true && !isUncapacitated,
    describeShortage: (customers) => describeShortage(model, customers),
  };
}

/** Every lane that a customer with a demand has to a site that may open. */
export function allLanes({ unitCost, demand, capacity }: TransportStructure, upper: Float64Array): Lanes {
  const words = Math.ceil(capacity.length / 32);
  const lanes = {
    words,
    bits: new Int32Array(words * demand.length),
    needed: demand.filter((amount) => amount > 0).length,
  };
  for (const [site, costs] of unitCost.entries()) {
    if (upper[site] === 0 || capacity[site] === 0) continue;
    for (let j = 0; j < costs.length; j++) if (costs[j] !== null && demand[j] > 0) addLane(lanes, j, site);
  }
  return lanes;
}

export function formulate(model: FacilityLocationModel): Formulation {
  const structure = structureOf(model);
  const { sites } = structure;
  const box = siteBox(model);
  const lanes = model.singleSource ? allLanes(structure, box.upper) : undefined;
  return {
    objective: new Objective("min"),
    box: structure.singleSource ? { ...box, lanes } : box,
    variantsEach: lanes && !structure.singleSource ? countAssignments(lanes) : undefined,
    integer: new Uint8Array(sites).fill(1),
    structure,
    ownProfit: scaled(model.fixedCost, -1),
    wSign: -1,
    contradiction: contradictionOf(model),
    whyInfeasible: searchedReason(model),
    printedLp: () => printedLp(model),
    solution(point) {
      const flows: Flow[] = [];
      for (let k = sites; k < point.length; k += 3)
        flows.push({ site: point[k], customer: point[k + 1], amount: point[k + 2] });
      flows.sort((left, right) => left.site - right.site || left.customer - right.customer);
      return solutionOf(model, Array.from(point.subarray(0, sites)), flows);
    },
    pointOf(solution) {
      if (!structure.singleSource || !solution.flows) return undefined;
      const flows = allFlows(solution).filter(({ customer, amount }) => amount > model.demand[customer] / 2);
      return Float64Array.from([
        ...solution.values,
        ...flows.flatMap(({ site, customer }) => [site, customer, model.demand[customer]]),
      ]);
    },
  };
}
