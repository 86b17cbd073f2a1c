import * as v from "valibot";
import type { Described } from "../../kind.js";
import { namesOr } from "../../naming.js";
import * as schema from "../../schema.js";
import type { Vector } from "../../vectors.js";

export type Position = readonly [x: number, y: number];

/** P2: open sites and serve all demand from them at the least fixed and transport cost. Demand may be split. */
export interface FacilityLocationModel extends Described {
  readonly kind: "facility-location";
  /** null is unlimited. */
  readonly capacity: readonly (number | null)[];
  readonly fixedCost: Vector;
  readonly demand: Vector;
  /** By site and customer; null is no lane. */
  readonly unitCost: readonly (readonly (number | null)[])[];
  readonly names?: { readonly sites?: readonly string[]; readonly customers?: readonly string[] };
  /** For the report's map only. */
  readonly coordinates?: { readonly sites: readonly Position[]; readonly customers: readonly Position[] };
}

const positions = v.array(v.strictTuple([schema.number, schema.number]));
const shape = v.strictObject({
  kind: v.literal("facility-location"),
  ...schema.common,
  capacity: v.array(v.nullable(schema.amount)),
  fixedCost: schema.vector,
  demand: v.array(schema.amount),
  unitCost: v.array(v.array(schema.numberOrNull)),
  names: v.optional(v.strictObject({ sites: schema.labels, customers: schema.labels })),
  coordinates: v.optional(v.strictObject({ sites: positions, customers: positions })),
});

export function validate(data: unknown): FacilityLocationModel {
  const model = schema.parse(shape, data, "model");
  const [sites, customers] = [model.capacity.length, model.demand.length];
  schema.expectLength("fixedCost", model.fixedCost, sites, "site");
  schema.expectLength("unitCost", model.unitCost, sites, "site");
  schema.expectRows("unitCost", model.unitCost, customers, "customer");
  schema.expectNames("names.sites", model.names?.sites, sites, "site");
  schema.expectNames("names.customers", model.names?.customers, customers, "customer");
  schema.expectLength("coordinates.sites", model.coordinates?.sites, sites, "site");
  schema.expectLength("coordinates.customers", model.coordinates?.customers, customers, "customer");
  return model;
}

export const siteNames = (model: FacilityLocationModel) => namesOr(model.names?.sites, "site", model.capacity.length);
export const customerNames = (model: FacilityLocationModel) =>
  namesOr(model.names?.customers, "customer", model.demand.length);
