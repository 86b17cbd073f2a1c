// A service level beside the cost is a row on the flows, so the model is solved as a network of one tier.

import type { Formulation } from "../../formulation/formulation.js";
import type { Steps } from "../../steps.js";
import { memoised } from "../../vectors.js";
import { formulate, prepare } from "../network/formulate.js";
import type { NetworkModel } from "../network/model.js";
import { contradictionOf, searchedReason } from "./infeasibility.js";
import { distancesOf } from "./lanes.js";
import { allFlows, checkLaneCount, solutionOf } from "./linear-form.js";
import { type FacilityFields, ruleRows } from "./model.js";
import { termsOf } from "./terms.js";

const networkOf = memoised((model: FacilityFields) => {
  const { capacity, fixedCost, demand, unmetCost, open, singleSource, within, service, names } = model;
  const [sites, distances] = [capacity.length, distancesOf(model, "--service")];
  const { costs } = termsOf(model);
  checkLaneCount(model, costs);
  const lanes = { from: [] as number[], to: [] as number[], cost: [] as number[], distance: [] as number[] };
  for (let site = 0; site < sites; site++)
    costs.each(site, (j, cost) => {
      if (model.singleSource && demand[j] === 0) return;
      lanes.from.push(site);
      lanes.to.push(sites + j);
      lanes.cost.push(cost);
      lanes.distance.push(distances.at(site, j));
    });
  const network: NetworkModel = {
    kind: "network",
    ...{ capacity, fixedCost, open, singleSource, within, service, names },
    demand: demand.map((amount) => [amount]),
    unmetCost: unmetCost?.map((cost) => [cost]),
    rules: ruleRows(model),
    lanes,
  };
  return network;
});

export function* prepareServiceLevel(model: FacilityFields): Steps<void> {
  distancesOf(model, "--service");
  yield;
  yield* prepare(networkOf(model));
}

export function formulateServiceLevel(model: FacilityFields): Formulation {
  const network = networkOf(model);
  const [{ demand, capacity }, { from, to }] = [model, network.lanes];
  const inner = formulate(network, []);
  return {
    ...inner,
    objective: termsOf(model).objective,
    contradiction: contradictionOf(model) ?? inner.contradiction,
    whyInfeasible: searchedReason(model),
    solution(point) {
      const { values, shipments = [], unmet } = inner.solution(point);
      const flows = shipments.map(({ lane, amount }) => ({
        site: from[lane],
        customer: to[lane] - capacity.length,
        amount,
      }));
      return solutionOf(model, values, allFlows({ values, flows, unmet }));
    },
    pointOf({ values, flows, unmet }) {
      const keyOf = ({ site, customer }: { site: number; customer: number }) => site * demand.length + customer;
      const laneOf = new Map(from.map((site, lane) => [keyOf({ site, customer: to[lane] - capacity.length }), lane]));
      const shipments = flows?.map((flow) => ({
        lane: laneOf.get(keyOf(flow)) ?? -1,
        product: 0,
        amount: flow.amount,
      }));
      return inner.pointOf?.({ values, shipments, unmet });
    },
  };
}
