import * as v from "valibot";
import { InputError } from "../../errors.js";
import * as schema from "../../validation/schema.js";
import type { Matrix, Vector } from "../../vectors.js";
import type { Described, Names } from "../kind.js";

/**
 * T2: max profit·x with lower ≤ x ≤ upper, resourceUse[t][i]·x ≤ y[t][i] between resourceMin and resourceMax,
 * limits.usage·x ≤ limits.available and targets.contribution·x ≥ targets.required.
 */
export interface InvestmentProgramModel extends Described {
  readonly kind: "investment-program";
  readonly profit: Vector;
  readonly lower: Vector;
  readonly upper: Vector;
  /** All true by default. */
  readonly integer?: readonly boolean[];
  readonly resourceUse?: readonly Matrix[];
  readonly resourceMin?: Matrix;
  readonly resourceMax?: Matrix;
  readonly limits?: { readonly usage: Matrix; readonly available: Vector };
  readonly targets?: { readonly contribution: Matrix; readonly required: Vector };
  /** `rows` names the resource rows period by period, then the limits, then the targets. */
  readonly names?: Names;
}

/** Up to here a double counts the values of a range exactly. */
export const WIDEST_BOUND = 1e15;

const bounds = v.pipe(
  schema.vector,
  v.array(v.custom<number>((bound) => Math.abs(Number(bound)) <= WIDEST_BOUND, "a bound of at most 1e15")),
);
const shape = v.strictObject({
  kind: v.literal("investment-program"),
  ...schema.common,
  profit: schema.vector,
  lower: bounds,
  upper: bounds,
  integer: schema.flags,
  resourceUse: v.optional(v.array(schema.matrix)),
  resourceMin: v.optional(schema.matrix),
  resourceMax: v.optional(schema.matrix),
  limits: v.optional(v.strictObject({ usage: schema.matrix, available: schema.vector })),
  targets: v.optional(v.strictObject({ contribution: schema.matrix, required: schema.vector })),
  names: schema.names,
});

function validateResources(model: InvestmentProgramModel): void {
  const fields = ["resourceUse", "resourceMin", "resourceMax"] as const;
  const missing = fields.filter((field) => !model[field]);
  if (missing.length % fields.length > 0)
    throw new InputError(`${missing[0]}: missing; ${fields.join(", ")} go together`);
  const periods = model.resourceUse ?? [];
  for (const [t, rows] of periods.entries())
    schema.expectRows(`resourceUse[${t}]`, rows, model.profit.length, "project");
  for (const field of ["resourceMin", "resourceMax"] as const) {
    schema.expectLength(field, model[field], periods.length, "period");
    for (const [t, rows] of periods.entries())
      schema.expectLength(`${field}[${t}]`, model[field]?.[t], rows.length, "resource");
  }
}

export function validate(data: unknown): InvestmentProgramModel {
  const model = schema.parse(shape, data, "model");
  const size = model.profit.length;
  const [usage, contribution] = [model.limits?.usage ?? [], model.targets?.contribution ?? []];
  for (const field of ["lower", "upper", "integer"] as const) schema.expectLength(field, model[field], size, "project");
  validateResources(model);
  schema.expectRows("limits.usage", usage, size, "project");
  schema.expectLength("limits.available", model.limits?.available, usage.length, "row of limits.usage");
  schema.expectRows("targets.contribution", contribution, size, "project");
  schema.expectLength("targets.required", model.targets?.required, contribution.length, "row of targets.contribution");
  schema.expectNames("names.variables", model.names?.variables, size, "project");
  const rows = (model.resourceUse?.flat().length ?? 0) + usage.length + contribution.length;
  schema.expectNames("names.rows", model.names?.rows, rows, "resource row, limit and target");
  return model;
}
