import * as v from "valibot";
import { InputError } from "../../errors.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import * as schema from "../../validation/schema.js";
import type { Matrix } from "../../vectors.js";
import { serviceSchemas } from "../service.js";
import { checkSides, checkSiteFields, siteNames, siteSchemas } from "../site-model.js";
import { withSizeRules } from "../sizes.js";
import { type NetworkModel, productCount } from "./model.js";

const amounts = schema.listOf(schema.amountOrNull);
const products = v.optional(schema.listOf(schema.indexOrNull));
const side = v.optional(schema.numberOrNull);
const byPlace = v.optional(schema.listOf(schema.amount));
const range = v.optional(v.strictObject({ min: v.optional(schema.amount), max: v.optional(schema.amount) }));
const shape = v.strictObject({
  kind: v.literal("network"),
  ...schema.common,
  capacity: siteSchemas.capacity,
  fixedCost: schema.vector,
  minimum: byPlace,
  yield: byPlace,
  maxUnits: v.optional(schema.listOf(schema.index)),
  handlingCost: v.optional(schema.vector),
  tier: schema.labels,
  productCapacity: v.optional(v.array(amounts)),
  productCost: v.optional(schema.matrix),
  resources: v.optional(
    v.array(
      v.strictObject({
        name: v.optional(v.string()),
        capacity: amounts,
        use: v.union(
          [schema.listOf(schema.amount), v.array(schema.listOf(schema.amount))],
          "amounts that are not negative, by product or by site and product",
        ),
      }),
    ),
  ),
  demand: v.array(schema.listOf(schema.amount)),
  minDemand: v.optional(v.array(schema.listOf(schema.amount))),
  total: range,
  objective: v.optional(v.picklist(["cost", "profit"])),
  margin: v.optional(schema.matrix),
  unmetCost: v.optional(v.array(schema.listOf(schema.numberOrNull))),
  lanes: v.strictObject({
    from: schema.listOf(schema.index),
    to: schema.listOf(schema.index),
    cost: schema.vector,
    product: products,
    capacity: v.optional(amounts),
    distance: v.optional(amounts),
    charge: byPlace,
    minimum: byPlace,
    truckload: v.optional(amounts),
    truckCost: byPlace,
  }),
  groups: v.optional(
    v.array(
      v.strictObject({
        name: v.optional(v.string()),
        sites: schema.listOf(schema.index),
        count: v.optional(v.strictObject(siteSchemas.count)),
        share: range,
      }),
    ),
  ),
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

function checkLaneIntegers({ lanes: { minimum = [], capacity, truckload, truckCost = [] } }: NetworkModel): void {
  const tooLarge = minimum.findIndex((least, lane) => least > (capacity?.[lane] || Infinity));
  if (tooLarge >= 0)
    throw new InputError(
      `lanes.minimum[${tooLarge}]: the least lot of ${minimum[tooLarge]} is above the lane's capacity of ${capacity?.[tooLarge]}`,
    );
  if (truckload?.includes(0))
    throw new InputError(
      `lanes.truckload[${truckload.indexOf(0)}]: a truck must hold something; write null for a lane without trucks`,
    );
  const unsized = truckCost.findIndex((cost, lane) => cost > 0 && !truckload?.[lane]);
  if (unsized >= 0)
    throw new InputError(
      `lanes.truckCost[${unsized}]: a truck has a cost, but lanes.truckload does not say what it holds`,
    );
  if (truckload?.some(Boolean) && truckCost.length === 0)
    throw new InputError("lanes.truckload: it needs lanes.truckCost, the cost of one truck");
}

/** Bellman and Ford's passes find the largest product of the yields on a way to each site. It grows without end only around a gaining cycle. */
function checkCycles(model: NetworkModel, product: number): void {
  const { lanes, yield: yields } = model;
  if (!yields?.some((own) => own > 1)) return;
  const between = [...lanes.to.keys()].filter(
    (lane) => lanes.to[lane] < yields.length && (lanes.product?.[lane] ?? product) === product,
  );
  const [gain, before] = [yields.map(() => 0), yields.map(() => 0)];
  let grown = 0;
  for (let pass = 0; pass <= yields.length && grown >= 0; pass++) {
    grown = -1;
    for (const lane of between) {
      const [from, to] = [lanes.from[lane], lanes.to[lane]];
      const own = gain[from] + Math.log(yields[to]);
      if (own > gain[to] + 1e-12) [gain[to], before[to], grown] = [own, from, to];
    }
  }
  if (grown < 0) return;
  const site = yields.reduce((own) => before[own], grown);
  throw new InputError(
    `yield: goods that go round the cycle through ${siteNames(model)[site]} would grow without end; lower a yield, or remove a lane of the cycle`,
  );
}

function checkSiteLimits(model: NetworkModel): void {
  const [sites, names, supplied] = [model.capacity.length, siteNames(model), new Set(model.lanes.to)];
  for (const [site, own] of model.yield?.entries() ?? []) {
    if (own === 0) throw new InputError(`yield[${site}]: ${names[site]} must pass something on; a yield is above 0`);
    if (own !== 1 && !supplied.has(site))
      throw new InputError(
        `yield[${site}]: no lane enters ${names[site]}, so it receives nothing and its yield must be 1`,
      );
  }
  if (model.maxUnits?.includes(0))
    throw new InputError(
      `maxUnits[${model.maxUnits.indexOf(0)}]: it is at least 1; to rule a site out, set its "open" to false`,
    );
  for (const [r, { capacity, use }] of model.resources?.entries() ?? []) {
    const isBySite = typeof use[0] === "object";
    schema.expectLength(`resources[${r}].capacity`, capacity, sites, "site");
    schema.expectLength(
      `resources[${r}].use`,
      use,
      isBySite ? sites : productCount(model),
      isBySite ? "site" : "product",
    );
    if (isBySite) schema.expectRows(`resources[${r}].use`, use as Matrix, productCount(model), "product");
  }
  for (const [g, { sites: members, count, share }] of model.groups?.entries() ?? []) {
    schema.expectIndices(`groups[${g}].sites`, members, sites, "site");
    if (members.length === 0 || new Set(members).size < members.length)
      throw new InputError(`groups[${g}].sites: a group needs at least one site, and lists each site once`);
    if ((count?.min ?? count?.max ?? share?.min ?? share?.max) === undefined)
      throw new InputError(`groups[${g}]: it limits nothing; give it a count or a share`);
    if (Math.max(share?.min ?? 0, share?.max ?? 0) > 1)
      throw new InputError(`groups[${g}].share: a share is from 0 to 1, so write 30% as 0.3`);
    checkSides(`groups[${g}].count`, count?.min, count?.max);
    checkSides(`groups[${g}].share`, share?.min, share?.max);
  }
}

function checkDemands(model: NetworkModel): void {
  const { demand, minDemand, total, margin, objective, singleSource } = model;
  checkSides("total", total?.min, total?.max);
  if (total && (total.min ?? total.max) === undefined)
    throw new InputError("total: it limits nothing; give it a min or a max");
  if (margin && objective !== "profit") throw new InputError('margin: it counts only with "objective": "profit"');
  if (!margin && objective === "profit")
    throw new InputError("objective: the profit needs a margin for each customer and product");
  for (const [customer, amounts] of minDemand?.entries() ?? []) {
    for (const [product, least] of amounts.entries())
      checkSides(`minDemand[${customer}][${product}]`, least, demand[customer][product]);
    if (singleSource && amounts.some(Boolean) && amounts.some((least, product) => least < demand[customer][product]))
      throw new InputError(
        `minDemand[${customer}]: with singleSource a customer gets all of its demand or nothing, so its least is 0 or the demand`,
      );
  }
}

/** The checks that need no walk along the lanes. */
export function parseNetwork(data: unknown): NetworkModel {
  const model = schema.parse(shape, data, "model");
  const [sites, products] = [model.capacity.length, productCount(model)];
  checkSiteFields(model);
  if (products === 0) throw new InputError("demand: there must be at least one product");
  for (const field of [
    "minimum",
    "yield",
    "maxUnits",
    "handlingCost",
    "tier",
    "productCapacity",
    "productCost",
  ] as const)
    schema.expectLength(field, model[field], sites, "site");
  for (const field of ["unmetCost", "minDemand", "margin"] as const)
    schema.expectLength(field, model[field], model.demand.length, "customer");
  for (const field of ["demand", "unmetCost", "minDemand", "margin", "productCapacity", "productCost"] as const)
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
  checkLaneIntegers(model);
  checkSiteLimits(model);
  checkDemands(model);
  for (let product = 0; product < productCount(model); product++) checkCycles(model, product);
  return withSizeRules(model);
}
