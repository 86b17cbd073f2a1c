// A service level beside the cost is a row on the flows, so the model is solved as a network of one tier.

import type { Formulation } from "../../formulation/formulation.js";
import { indices } from "../../vectors.js";
import { formulate } from "../network/formulate.js";
import type { NetworkModel } from "../network/model.js";
import { contradictionOf, searchedReason } from "./infeasibility.js";
import { distancesOf } from "./lanes.js";
import { allFlows, lanesOf, solutionOf } from "./linear-form.js";
import { type FacilityFields, ruleRows } from "./model.js";
import { termsOf } from "./terms.js";

export function formulateServiceLevel(model: FacilityFields): Formulation {
  const { capacity, fixedCost, demand, unmetCost, open, singleSource, within, service, names } = model;
  const [sites, distances] = [capacity.length, distancesOf(model, "--service")];
  const lanes = lanesOf(model).filter(({ site }) => site < sites);
  const network: NetworkModel = {
    kind: "network",
    ...{ capacity, fixedCost, open, singleSource, within, service, names },
    demand: demand.map((amount) => [amount]),
    unmetCost: unmetCost?.map((cost) => [cost]),
    rules: ruleRows(model),
    lanes: {
      from: lanes.map(({ site }) => site),
      to: lanes.map(({ customer }) => sites + customer),
      cost: lanes.map(({ cost }) => cost),
      distance: lanes.map(({ site, customer }) => distances.at(site, customer)),
    },
  };
  const inner = formulate(network, []);
  return {
    ...inner,
    objective: termsOf(model).objective,
    contradiction: contradictionOf(model) ?? inner.contradiction,
    whyInfeasible: searchedReason(model),
    solution(point) {
      const { values, shipments = [], unmet } = inner.solution(point);
      const flows = shipments.map(({ lane, amount }) => ({
        site: lanes[lane].site,
        customer: lanes[lane].customer,
        amount,
      }));
      return solutionOf(model, values, allFlows({ values, flows, unmet }));
    },
    pointOf({ values, flows, unmet }) {
      const keyOf = ({ site, customer }: { site: number; customer: number }) => site * demand.length + customer;
      const laneOf = new Map(indices(lanes.length).map((lane) => [keyOf(lanes[lane]), lane]));
      const shipments = flows?.map((flow) => ({
        lane: laneOf.get(keyOf(flow)) ?? -1,
        product: 0,
        amount: flow.amount,
      }));
      return inner.pointOf?.({ values, shipments, unmet });
    },
  };
}
