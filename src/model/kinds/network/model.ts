import * as v from "valibot";
import { InputError } from "../../errors.js";
import { distanceFor } from "../../formulation/distance.js";
import { namesOr } from "../../naming.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import * as schema from "../../validation/schema.js";
import { type Matrix, memoised, sum, type Vector } from "../../vectors.js";
import { noDistances, radiusFor, SERVICE_ROW, serviceSchemas, shareOf } from "../service.js";
import {
  checkSides,
  checkSiteFields,
  customerNames,
  type SiteCount,
  type SiteModel,
  siteNames,
  siteSchemas,
} from "../site-model.js";

type Amounts = readonly (number | null)[];

/** A list for each attribute, with an entry for each lane. */
export interface NetworkLanes {
  /** A site. */
  readonly from: Vector;
  /** A place: the sites come first, then the customers. */
  readonly to: Vector;
  /** Of one unit. */
  readonly cost: Vector;
  /** null, or no list, is all products. */
  readonly product?: Amounts;
  /** Over all its products; null is unlimited. */
  readonly capacity?: Amounts;
  readonly distance?: Amounts;
}

/** lower ≤ Σ coefficients[k]·(the flow on lanes[k]) ≤ upper, such as a service level or a cap on emissions. */
export interface FlowRule {
  readonly name?: string;
  readonly lanes: Vector;
  /** Counts only this product's flow on the lane; null, or no list, is all. */
  readonly products?: Amounts;
  readonly coefficients: Vector;
  readonly lower?: number | null;
  readonly upper?: number | null;
}

/** Without a tier, it counts the one that serves the customers. */
export interface TierCount extends SiteCount {
  readonly tier?: string;
}

/**
 * Open sites and serve all demand at the least cost. A site that no lane enters is a source, and any other passes on
 * what it receives, product by product. Capacity, minimum and handling cost count what leaves a site.
 */
export interface NetworkModel extends SiteModel {
  readonly kind: "network";
  /** By site: the least throughput, if it is open. */
  readonly minimum?: Vector;
  readonly handlingCost?: Vector;
  /** By site: the name of its tier. Default: "tier 1" for the sources, and so on along the lanes. */
  readonly tier?: readonly string[];
  /** By site and product: what it can make or pass on, where null is unlimited; and a further cost for each unit. */
  readonly productCapacity?: readonly Amounts[];
  readonly productCost?: Matrix;
  /** By customer and product. */
  readonly demand: Matrix;
  /** By customer and product: the cost of each unit left unserved; null if it must be served. */
  readonly unmetCost?: readonly Amounts[];
  readonly lanes: NetworkLanes;
  readonly count?: readonly TierCount[];
  readonly flowRules?: readonly FlowRule[];
  readonly names?: SiteModel["names"] & { readonly products?: readonly string[] };
}

const amounts = schema.listOf(schema.amountOrNull);
const products = v.optional(schema.listOf(schema.indexOrNull));
const side = v.optional(schema.numberOrNull);
const shape = v.strictObject({
  kind: v.literal("network"),
  ...schema.common,
  capacity: siteSchemas.capacity,
  fixedCost: schema.vector,
  minimum: v.optional(schema.listOf(schema.amount)),
  handlingCost: v.optional(schema.vector),
  tier: schema.labels,
  productCapacity: v.optional(v.array(amounts)),
  productCost: v.optional(schema.matrix),
  demand: v.array(schema.listOf(schema.amount)),
  unmetCost: v.optional(v.array(schema.listOf(schema.numberOrNull))),
  lanes: v.strictObject({
    from: schema.listOf(schema.index),
    to: schema.listOf(schema.index),
    cost: schema.vector,
    product: products,
    capacity: v.optional(amounts),
    distance: v.optional(amounts),
  }),
  count: v.optional(v.array(v.strictObject({ tier: v.optional(v.string()), ...siteSchemas.count }))),
  ...siteSchemas.choices,
  flowRules: v.optional(
    v.array(
      v.strictObject({
        name: v.optional(v.string()),
        lanes: schema.listOf(schema.index),
        products,
        coefficients: schema.vector,
        lower: side,
        upper: side,
      }),
    ),
  ),
  ...serviceSchemas,
  names: v.optional(v.strictObject({ ...siteSchemas.names, products: schema.labels })),
  ids: siteSchemas.ids,
  coordinates: siteSchemas.coordinates,
});

export const productCount = ({ demand, names, productCapacity, productCost }: NetworkModel) =>
  (demand[0] ?? names?.products ?? productCapacity?.[0] ?? productCost?.[0])?.length ?? 1;
export const productNames = (model: NetworkModel) => namesOr(model.names?.products, "product", productCount(model));
export const placeNames = (model: NetworkModel) => [...siteNames(model), ...customerNames(model)];

/** " of Frozen", or nothing where there is one product. */
export function ofProduct(model: NetworkModel): string[] {
  return productNames(model).map((name, _, all) => (all.length > 1 ? ` of ${name}` : ""));
}

/** Of one unit on a lane, with the handling where it starts. */
export function unitCostOf({ lanes, handlingCost, productCost }: NetworkModel, lane: number, product: number): number {
  const site = lanes.from[lane];
  return lanes.cost[lane] + (handlingCost?.[site] ?? 0) + (productCost?.[site][product] ?? 0);
}

/** Of each lane: as listed, or else between the coordinates of its ends. */
export function laneLengths({ lanes, coordinates }: NetworkModel, need: string): (lane: number) => number {
  const [between, places] = [
    distanceFor(coordinates ?? {}),
    coordinates && [...coordinates.sites, ...coordinates.customers],
  ];
  return (lane) => {
    const length = lanes.distance?.[lane] ?? (places && between(places[lanes.from[lane]], places[lanes.to[lane]]));
    if (length === undefined) throw noDistances(need);
    return length;
  };
}

/** The model's own rows on the flows, and then its service level. */
export const flowRulesOf = memoised((model: NetworkModel): readonly FlowRule[] => {
  const { flowRules = [], service, capacity, demand } = model;
  if ((service ?? model.within) === undefined) return flowRules;
  const [radius, lengthOf] = [radiusFor("--service", model), laneLengths(model, "--within")];
  const lanes = model.lanes.to.flatMap((place, lane) =>
    place >= capacity.length && lengthOf(lane) <= radius ? lane : [],
  );
  if (service === undefined) return flowRules;
  const lower = shareOf(service, sum(demand.map(sum)));
  return [...flowRules, { name: SERVICE_ROW, lanes, coefficients: lanes.map(() => 1), lower }];
});

function checkLanes(model: NetworkModel): void {
  const { lanes, capacity, demand, flowRules = [] } = model;
  const [count, products] = [lanes.from.length, productCount(model)];
  for (const [field, list] of Object.entries(lanes)) schema.expectLength(`lanes.${field}`, list, count, "lane");
  schema.expectIndices("lanes.from", lanes.from, capacity.length, "site");
  schema.expectIndices("lanes.to", lanes.to, capacity.length + demand.length, "place");
  schema.expectIndices("lanes.product", lanes.product, products, "product");
  const flows =
    lanes.product?.reduce((total: number, own) => total + (own === null ? products : 1), 0) ?? count * products;
  if (flows > MAX_ENTRIES)
    throw new InputError(`lanes: with their products they make ${flows} flows, past the limit of ${MAX_ENTRIES}`);
  const loop = lanes.from.findIndex((site, lane) => site === lanes.to[lane]);
  if (loop >= 0)
    throw new InputError(`lanes.to[${loop}]: the lane leads from ${siteNames(model)[lanes.from[loop]]} to itself`);
  for (const [r, rule] of flowRules.entries()) {
    for (const field of ["coefficients", "products"] as const)
      schema.expectLength(`flowRules[${r}].${field}`, rule[field], rule.lanes.length, "lane of the row");
    schema.expectIndices(`flowRules[${r}].lanes`, rule.lanes, count, "lane");
    schema.expectIndices(`flowRules[${r}].products`, rule.products, products, "product");
    checkSides(`flowRules[${r}]`, rule.lower, rule.upper);
  }
}

/** The checks that need no walk along the lanes. */
export function parseNetwork(data: unknown): NetworkModel {
  const model = schema.parse(shape, data, "model");
  const [sites, products] = [model.capacity.length, productCount(model)];
  checkSiteFields(model);
  if (products === 0) throw new InputError("demand: there must be at least one product");
  for (const field of ["minimum", "handlingCost", "tier", "productCapacity", "productCost"] as const)
    schema.expectLength(field, model[field], sites, "site");
  schema.expectLength("unmetCost", model.unmetCost, model.demand.length, "customer");
  for (const field of ["demand", "unmetCost", "productCapacity", "productCost"] as const)
    schema.expectRows(field, model[field] ?? [], products, "product");
  schema.expectNames("names.products", model.names?.products, products, "product");
  for (const [k, { min, max }] of model.count?.entries() ?? []) checkSides(`count[${k}]`, min, max);
  for (const [site, least] of model.minimum?.entries() ?? []) {
    if (least > (model.capacity[site] ?? Infinity))
      throw new InputError(
        `minimum[${site}]: ${siteNames(model)[site]} must handle at least ${least}, above its capacity of ${model.capacity[site]}`,
      );
  }
  checkLanes(model);
  return model;
}
