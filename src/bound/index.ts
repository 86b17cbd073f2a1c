import * as v from "valibot";
import { Kernel } from "../kernel/kernel.js";
import { kindOf, validateModel } from "../model/kinds/index.js";
import type { ModelInput } from "../model/validation/input.js";
import { parse } from "../model/validation/schema.js";
import { BOUND_METHODS, type Bounder, type BoundMethod } from "./bounder.js";
import { bounderFor } from "./create.js";

export { InputError } from "../model/errors.js";
export type { Model } from "../model/kinds/index.js";
export type { Bounder, BoundMethod, BoundReport, BoundRequest, Evaluation, Fixing, LaneReport } from "./bounder.js";

export interface BounderOptions {
  /** Default: `priced`. */
  readonly method?: BoundMethod;
}

const optionsSchema = v.strictObject({ method: v.optional(v.picklist(BOUND_METHODS), "priced") });

/** Prepares the w-decomposition of a model. Call `dispose` on the result when done. */
export async function createBounder(model: ModelInput, options: BounderOptions = {}): Promise<Bounder> {
  const valid = validateModel(model);
  return bounderFor(
    await Kernel.create(),
    kindOf(valid).formulate(valid),
    parse(optionsSchema, options, "options").method,
  );
}
