// The entry point dmethod/bound.

import * as v from "valibot";
import type { Bounder } from "../embedding/bounder.js";
import { CallersBounder } from "../embedding/callers-bounder.js";
import { formulatedModelOf } from "../model/formulation/formulated-model.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import { distinct } from "../model/naming.js";
import { NO_RECOGNITION } from "../model/recognition/scope.js";
import type { ModelInput } from "../model/validation/input.js";
import { parse } from "../model/validation/schema.js";
import { BOUND_METHODS, type BoundMethod } from "./bounder.js";

export type {
  Bounder,
  BoundReport,
  BoundRequest,
  EnumerationRequest,
  Iteration,
  Multiplier,
  Plan,
  Ranges,
} from "../embedding/bounder.js";
export { InputError } from "../model/errors.js";
export type { Model } from "../model/kinds/index.js";
export type { BoundMethod, Evaluation, Fixing, LaneReport } from "./bounder.js";

export interface BounderOptions {
  /** Default: `priced`. */
  readonly method?: BoundMethod;
  /** Bound a linear model by the general form, if it has gates. Default: false. */
  readonly recognise?: boolean;
}

const optionsSchema = v.strictObject({
  method: v.optional(v.picklist(BOUND_METHODS), "priced"),
  recognise: v.optional(v.boolean(), false),
});

/** A multiplier finds its row by the name. */
function withDistinctRows(model: Model): Model {
  if (model.kind !== "linear") return model;
  const names = distinct(model.rows.map(({ name }, row) => name || String(row + 1)));
  return { ...model, rows: model.rows.map((row, i) => (row.name === names[i] ? row : { ...row, name: names[i] })) };
}

/** Prepares the w-decomposition of a model. Call `dispose` on the result when done. */
export async function createBounder(model: ModelInput, options: BounderOptions = {}): Promise<Bounder> {
  const valid = withDistinctRows(validateModel(model));
  const { method, recognise } = parse(optionsSchema, options, "options");
  return CallersBounder.create(formulatedModelOf(valid, recognise ? { keepsVariables: true } : NO_RECOGNITION), method);
}
