import * as v from "valibot";
import * as schema from "../../validation/schema.js";
import type { Matrix, Vector } from "../../vectors.js";
import type { Described, Names } from "../kind.js";

/** P1: max revenue·y − charge·x with weight·x ≤ budget, usage·y ≤ available, 0 ≤ y ≤ x and x binary. */
export interface FixedChargeModel extends Described {
  readonly kind: "fixed-charge";
  readonly revenue: Vector;
  readonly charge: Vector;
  readonly weight: Vector;
  readonly budget: number;
  /** Not negative. */
  readonly usage: Matrix;
  readonly available: Vector;
  readonly names?: Names;
}

const shape = v.strictObject({
  kind: v.literal("fixed-charge"),
  ...schema.common,
  revenue: schema.vector,
  charge: schema.vector,
  weight: schema.vector,
  budget: schema.number,
  usage: v.array(schema.listOf(schema.amount)),
  available: schema.vector,
  names: schema.names,
});

export function validate(data: unknown): FixedChargeModel {
  const model = schema.parse(shape, data, "model");
  const size = model.revenue.length;
  for (const field of ["charge", "weight"] as const) schema.expectLength(field, model[field], size, "entry of revenue");
  schema.expectRows("usage", model.usage, size, "entry of revenue");
  schema.expectLength("available", model.available, model.usage.length, "row of usage");
  schema.expectNames("names.variables", model.names?.variables, size, "entry of revenue");
  schema.expectNames("names.rows", model.names?.rows, model.usage.length, "row of usage");
  return model;
}
