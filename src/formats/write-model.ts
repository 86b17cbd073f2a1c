import { InputError } from "../model/errors.js";
import { kindOf, validateModel } from "../model/kinds/index.js";
import type { ModelInput } from "../model/validation/input.js";
import { writeJson } from "./json.js";
import { writeLp } from "./lp-writer.js";
import { writeMps } from "./mps-writer.js";

export const MODEL_FORMATS = ["json", "mps", "lp"] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];

export interface FormatOptions {
  /** For facility location and networks in MPS or LP: add the implied rows y_ij ≤ b_j·x_i, which help most MIP solvers. */
  readonly links?: boolean;
}

/** The text of a model's file. */
export function formatModel(model: ModelInput, format: ModelFormat, { links = false }: FormatOptions = {}): string {
  const valid = validateModel(model);
  if (!MODEL_FORMATS.includes(format))
    throw new InputError(`format: expected ${MODEL_FORMATS.join(", ")}, found ${format}`);
  if (format === "json") return writeJson(valid);
  const linear = kindOf(valid).toLinear(valid, links);
  if (linear.objective.length === 0) throw new InputError("a model without variables can be written as JSON only");
  return format === "mps" ? writeMps(linear) : writeLp(linear);
}
