import { InputError } from "../../errors.js";
import type { Audit } from "../../solutions/audit.js";
import type { Shipment, Solution } from "../../solutions/solution.js";
import { dot, groupBy, scaled, sum } from "../../vectors.js";
import { auditRules, namedRules, siteBox } from "../site-model.js";
import { flowRulesOf } from "./flow-rules.js";
import { laneUses } from "./lane-integers.js";
import { leastDemand, type NetworkModel, objectiveOf, ofProduct, placeNames, unitCostOf } from "./model.js";
import { countRowsOf, siteGraphOf } from "./tiers.js";

const amountsOf = (list: readonly { amount: number; product?: number }[], product?: number) =>
  list.filter((own) => product === undefined || (own.product ?? 0) === product).map(({ amount }) => amount);

function auditLanes(model: NetworkModel, shipments: readonly Shipment[], audit: Audit): Map<number, Shipment[]> {
  const { lanes } = model;
  const [places, goods] = [placeNames(model), ofProduct(model)];
  const byLane = new Map<number, Shipment[]>();
  const nameOf = (lane: number, what = "") =>
    `the flow${what} from ${places[lanes.from[lane]]} to ${places[lanes.to[lane]]}`;
  for (const [k, shipment] of shipments.entries()) {
    const { lane, product, amount } = shipment;
    if (lane >= lanes.from.length || product >= goods.length)
      throw new InputError(`shipments[${k}]: there is no lane ${lane} or no product ${product}`);
    if (amount < 0 || (lanes.product?.[lane] ?? product) !== product)
      audit.variable(nameOf(lane, goods[product]), amount, 0, 0, false);
    byLane.set(lane, [...(byLane.get(lane) ?? []), shipment]);
  }
  for (const [lane, own] of lanes.capacity ? byLane : [])
    audit.variable(nameOf(lane), sum(amountsOf(own)), -Infinity, lanes.capacity?.[lane] ?? Infinity, false);
  return byLane;
}

function auditSites(
  model: NetworkModel,
  { values }: Solution,
  out: Shipment[][],
  into: Shipment[][],
  audit: Audit,
): void {
  const [places, goods, { isSource }, { lower, upper }] = [
    placeNames(model),
    ofProduct(model),
    siteGraphOf(model),
    siteBox(model),
  ];
  for (const [site, value] of values.entries()) {
    const name = places[site];
    audit.variable(name, value, lower[site], upper[site], true);
    const [least, most] =
      value === 0 ? [0, 0] : [value * (model.minimum?.[site] ?? 0), value * (model.capacity[site] ?? Infinity)];
    audit.total(
      `supply from ${name}${value === 0 ? ", which is closed," : ""}`,
      amountsOf(out[site]),
      least || -Infinity,
      most,
    );
    for (let product = 0; product < goods.length && out[site].length + into[site].length > 0; product++) {
      const sent = amountsOf(out[site], product);
      audit.total(
        `supply${goods[product]} from ${name}`,
        sent,
        -Infinity,
        Math.max(1, value) * (model.productCapacity?.[site][product] ?? Infinity),
      );
      const share = model.yield?.[site] ?? 1;
      const kept = [...scaled(amountsOf(into[site], product), share), ...sent.map((amount) => -amount)];
      if (!isSource[site])
        audit.total(
          `inflow${share === 1 ? "" : " times the yield"} less outflow${goods[product]} at ${name}`,
          kept,
          0,
          0,
        );
    }
  }
}

/** Returns the cost of the unmet demand, less the margins. */
function auditCustomers(
  model: NetworkModel,
  { values, unmet = [] }: Solution,
  into: Shipment[][],
  audit: Audit,
): number {
  const { demand, unmetCost, lanes } = model;
  const [names, goods] = [placeNames(model).slice(values.length), ofProduct(model)];
  let cost = 0;
  for (const [k, { customer, product = 0, amount }] of unmet.entries()) {
    if (demand[customer]?.[product] === undefined)
      throw new InputError(`unmet[${k}]: there is no customer ${customer} or no product ${product}`);
    if (amount < 0) audit.variable(`the unmet demand${goods[product]} of ${names[customer]}`, amount, 0, 0, false);
    cost += (unmetCost?.[customer][product] ?? 0) * amount;
  }
  for (const [customer, lacking] of groupBy(demand.length, unmet, (own) => own.customer).entries()) {
    const received = into[values.length + customer];
    for (const [product, amount] of demand[customer].entries()) {
      const [name, left] = [`${goods[product]} to ${names[customer]}`, sum(amountsOf(lacking, product))];
      const most = amount - leastDemand(model, customer, product);
      if (left > most) audit.variable(`the unmet demand${goods[product]} of ${names[customer]}`, left, 0, most, false);
      audit.total(`delivery${name}`, amountsOf([...received, ...lacking], product), amount, amount);
      cost -= (model.margin?.[customer][product] ?? 0) * sum(amountsOf(received, product));
    }
    if (!model.singleSource) continue;
    const counts = ({ amount, product = 0 }: { amount: number; product?: number }) =>
      amount > 1e-9 * demand[customer][product];
    const sources =
      new Set(received.filter(counts).map(({ lane }) => lanes.from[lane])).size + Number(lacking.some(counts));
    if (sources > 1) audit.violations.push(`the demand of ${names[customer]} is split in ${sources} parts`);
  }
  return cost;
}

/** The rules' rows come last. */
export function auditNetwork(model: NetworkModel, solution: Solution, audit: Audit): number {
  const { values, shipments } = solution;
  const { lanes } = model;
  if (!shipments) throw new InputError("shipments: missing");
  const byLane = auditLanes(model, shipments, audit);
  const [out, into] = [lanes.from, lanes.to].map((end) =>
    groupBy(values.length + model.demand.length, shipments, ({ lane }) => end[lane]),
  );
  auditSites(model, solution, out, into, audit);
  const customersCost = auditCustomers(model, solution, into, audit);
  const [places, uses] = [placeNames(model), [...laneUses(model, shipments)]];
  for (const [lane, { amount }] of uses)
    audit.variable(
      `the flow from ${places[lanes.from[lane]]} to ${places[lanes.to[lane]]}`,
      amount,
      lanes.minimum?.[lane] ?? 0,
      Infinity,
      false,
    );
  auditRules(countRowsOf(model), values.map(Math.sign), audit);
  const { upper: most } = siteBox(model);
  for (const row of namedRules(model)) audit.row(row.name, row, values, model.maxUnits && { upper: most });
  for (const [r, { name = `flow rule${r + 1}`, lanes: own, products, coefficients, lower, upper, site }] of flowRulesOf(
    model,
  ).entries()) {
    const terms = own.flatMap((lane, k) =>
      amountsOf(byLane.get(lane) ?? [], products?.[k] ?? undefined).map((amount) => coefficients[k] * amount),
    );
    audit.total(name, terms, lower ?? -Infinity, (upper ?? Infinity) * Math.max(1, values[site ?? -1] ?? 1));
  }
  const cost =
    dot(model.fixedCost, values) +
    customersCost +
    sum(uses.map(([, { charge }]) => charge)) +
    sum(shipments.map(({ lane, product, amount }) => amount * unitCostOf(model, lane, product)));
  return objectiveOf(model).fromScore(-cost);
}
