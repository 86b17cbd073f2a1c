import type { LaneTable } from "../formulation/lane-table.js";
import type { Sense } from "../formulation/objective.js";
import { costsOf, hasCosts, measureOf } from "../kinds/facility-location/lanes.js";
import { isAssignment, loadOf } from "../kinds/facility-location/packing.js";
import type { Model } from "../kinds/index.js";
import { laneUses } from "../kinds/network/lane-integers.js";
import {
  hasUnits,
  hasYields,
  laneLengths,
  type NetworkModel,
  productNames,
  unitCostOf,
} from "../kinds/network/model.js";
import { tierNames } from "../kinds/network/tiers.js";
import { isForService, type ObjectiveName } from "../kinds/service.js";
import type { SiteModel } from "../kinds/site-model.js";
import { sum, type Vector } from "../vectors.js";
import type { Shipment, Solution } from "./solution.js";

/** A model with a solution of it. */
export interface Solved<M extends Model = Model> {
  readonly model: M;
  readonly solution: Solution;
}

/** An amount on its way. `place` counts the sites first and then the customers. */
export interface Delivery {
  readonly site: number;
  readonly place: number;
  readonly product?: string;
  readonly amount: number;
  readonly cost: number;
  /** The part of that which is the site's own. */
  readonly handling: number;
  /** The part of that which is the lane's charge and its trucks, shared between its products by their amounts. */
  readonly charge?: number;
  /** On the lane, for all its products. Only its first leg has them. */
  readonly trucks?: number;
  /** What it earns at the customer. */
  readonly margin?: number;
  /** What it takes of the site's capacity, if that is not the amount. */
  readonly use?: number;
  /** To a customer, if the model knows it. */
  readonly distance?: number;
  /** In a network, counted from 0. */
  readonly lane?: number;
}

export interface Shortfall {
  readonly customer: number;
  readonly product?: string;
  readonly amount: number;
  readonly demand: number;
  readonly cost: number;
}

/** A solution of facility location or of a network, in the one form that all outputs show. */
export interface SitePlan {
  readonly model: SiteModel;
  readonly values: Vector;
  /** By customer, over all products. */
  readonly demand: Vector;
  readonly shipments: readonly Delivery[];
  readonly shortfalls: readonly Shortfall[];
  /** By site, in a network. */
  readonly tiers?: readonly string[];
  readonly minimum?: Vector;
  readonly yields?: Vector;
  /** A value is a number of units. */
  readonly hasUnits?: boolean;
  readonly hasMargins?: boolean;
  /** Only who does what is decided, for the least cost or the most value. */
  readonly assignment?: Sense;
  /** If the model asks about distances. `nearest` finds each customer's nearest open site. */
  readonly reach?: { readonly objective: ObjectiveName; nearest(): ReturnType<LaneTable["nearest"]> };
}

function networkPlan({ model, solution: { values, shipments = [], unmet = [] } }: Solved<NetworkModel>): SitePlan {
  const { lanes, demand, unmetCost, minimum } = model;
  const isMeasured =
    model.coordinates ||
    lanes.to.every((place, lane) => place < values.length || typeof lanes.distance?.[lane] === "number");
  const lengthOf = isMeasured || model.within !== undefined ? laneLengths(model, "--within") : undefined;
  const nearest = (length: (lane: number) => number) => {
    const [site, value] = [new Int32Array(demand.length).fill(-1), new Float64Array(demand.length).fill(Infinity)];
    for (const [lane, from] of lanes.from.entries()) {
      const j = lanes.to[lane] - values.length;
      if (j >= 0 && values[from] > 0 && length(lane) < value[j]) [site[j], value[j]] = [from, length(lane)];
    }
    return { site, value };
  };
  const goods = productNames(model).map((product, _, all) => (all.length > 1 ? { product } : {}));
  const [uses, seen] = [laneUses(model, shipments), new Set<number>()];
  const deliveryOf = ({ lane, product, amount }: Shipment): Delivery => {
    const [use, margin] = [uses.get(lane), model.margin?.[lanes.to[lane] - values.length]?.[product]];
    const charge = use ? (use.charge * amount) / use.amount : 0;
    return {
      lane,
      site: lanes.from[lane],
      place: lanes.to[lane],
      ...goods[product],
      amount,
      cost: amount * unitCostOf(model, lane, product) + charge,
      handling: amount * (unitCostOf(model, lane, product) - lanes.cost[lane]),
      ...(charge > 0 && { charge }),
      ...(use?.trucks && seen.size < seen.add(lane).size && { trucks: use.trucks }),
      ...(margin !== undefined && { margin: margin * amount }),
      distance: lanes.to[lane] < values.length ? undefined : lengthOf?.(lane),
    };
  };
  return {
    model,
    values,
    demand: demand.map(sum),
    shipments: shipments.map(deliveryOf),
    shortfalls: unmet.map(({ customer, product = 0, amount }) => ({
      customer,
      ...goods[product],
      amount,
      demand: demand[customer][product],
      cost: amount * (unmetCost?.[customer][product] ?? 0),
    })),
    tiers: tierNames(model),
    reach: lengthOf && model.within !== undefined ? { objective: "cost", nearest: () => nearest(lengthOf) } : undefined,
    minimum,
    hasUnits: hasUnits(model),
    yields: hasYields(model) ? model.yield : undefined,
    hasMargins: model.margin !== undefined,
  };
}

/** Undefined for the other kinds. */
export function sitePlanOf({ model, solution }: Solved): SitePlan | undefined {
  if (model.kind === "network") return networkPlan({ model, solution });
  if (model.kind !== "facility-location") return undefined;
  const { values, flows = [], unmet = [] } = solution;
  const { demand, unmetCost, objective = "cost", within } = model;
  const costs = hasCosts(model) ? costsOf(model) : undefined;
  const [measure, handling] = [measureOf(model), costs && (model.handlingCost ?? model.handlingInCost)];
  return {
    model,
    values,
    demand,
    shipments: flows.map(({ site, customer, amount }) => ({
      site,
      place: values.length + customer,
      amount,
      cost: amount * (costs?.at(site, customer) ?? 0),
      handling: amount * (handling?.[site] ?? 0),
      ...(model.use && { use: loadOf(model, site, customer, amount) }),
      distance: measure?.at(site, customer),
    })),
    shortfalls: unmet.map(({ customer, amount }) => ({
      customer,
      amount,
      demand: demand[customer],
      cost: amount * (unmetCost?.[customer] ?? 0),
    })),
    assignment: isAssignment(model) && model.singleSource ? (model.sense ?? "min") : undefined,
    reach:
      measure && (within !== undefined || isForService(model))
        ? { objective, nearest: () => measure.nearest(values) }
        : undefined,
  };
}
