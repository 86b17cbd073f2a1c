import * as v from "valibot";
import * as schema from "../../validation/schema.js";
import type { Vector } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import {
  checkSides,
  checkSiteFields,
  countRows,
  namedRules,
  type SiteCount,
  type SiteModel,
  siteSchemas,
} from "../site-model.js";

/** P2: open sites and serve all demand from them at the least fixed and transport cost. */
export interface FacilityLocationModel extends SiteModel {
  readonly kind: "facility-location";
  readonly demand: Vector;
  /** By site and customer; null is no lane. */
  readonly unitCost: readonly (readonly (number | null)[])[];
  readonly count?: SiteCount;
  /** By customer: the cost of each unit left unserved; null if it must be served. With `singleSource`, all or nothing. */
  readonly unmetCost?: readonly (number | null)[];
}

const shape = v.strictObject({
  kind: v.literal("facility-location"),
  ...schema.common,
  capacity: siteSchemas.capacity,
  fixedCost: schema.vector,
  demand: schema.listOf(schema.amount),
  unitCost: v.array(schema.listOf(schema.numberOrNull)),
  count: v.optional(v.strictObject(siteSchemas.count)),
  ...siteSchemas.choices,
  unmetCost: v.optional(schema.listOf(schema.numberOrNull)),
  names: v.optional(v.strictObject(siteSchemas.names)),
  ids: siteSchemas.ids,
  coordinates: siteSchemas.coordinates,
});

export function validate(data: unknown): FacilityLocationModel {
  const model = schema.parse(shape, data, "model");
  checkSiteFields(model);
  schema.expectLength("unitCost", model.unitCost, model.capacity.length, "site");
  schema.expectRows("unitCost", model.unitCost, model.demand.length, "customer");
  schema.expectLength("unmetCost", model.unmetCost, model.demand.length, "customer");
  checkSides("count", model.count?.min, model.count?.max);
  return model;
}

/** The count and the rules as named rows on x. */
export const ruleRows = (model: FacilityLocationModel): NamedRow[] => [
  ...countRows("open sites", [...model.capacity.keys()], model.count),
  ...namedRules(model),
];

export const mayGoUnmet = ({ unmetCost }: FacilityLocationModel, customer: number) =>
  (unmetCost?.[customer] ?? null) !== null;
