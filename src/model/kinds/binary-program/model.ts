import * as v from "valibot";
import * as schema from "../../validation/schema.js";
import type { Matrix, Vector } from "../../vectors.js";
import type { Described, Names } from "../kind.js";

/** P3: max profit·x with usage·x ≤ available and x binary. Any signs. */
export interface BinaryProgramModel extends Described {
  readonly kind: "binary-program";
  readonly profit: Vector;
  readonly usage: Matrix;
  readonly available: Vector;
  readonly names?: Names;
}

const shape = v.strictObject({
  kind: v.literal("binary-program"),
  ...schema.common,
  profit: schema.vector,
  usage: schema.matrix,
  available: schema.vector,
  names: schema.names,
});

export function validate(data: unknown): BinaryProgramModel {
  const model = schema.parse(shape, data, "model");
  schema.expectRows("usage", model.usage, model.profit.length, "variable");
  schema.expectLength("available", model.available, model.usage.length, "row of usage");
  schema.expectNames("names.variables", model.names?.variables, model.profit.length, "variable");
  schema.expectNames("names.rows", model.names?.rows, model.usage.length, "row of usage");
  return model;
}
