import { InputError } from "../errors.js";
import { didYouMean } from "../validation/suggestions.js";
import { binaryProgram } from "./binary-program/kind.js";
import { facilityLocation } from "./facility-location/kind.js";
import { fixedCharge } from "./fixed-charge/kind.js";
import { investmentProgram } from "./investment-program/kind.js";
import type { Kind } from "./kind.js";
import { linear } from "./linear/kind.js";
import { network } from "./network/kind.js";

/** The one registration. */
const registry = {
  "facility-location": facilityLocation,
  network,
  "fixed-charge": fixedCharge,
  "binary-program": binaryProgram,
  "investment-program": investmentProgram,
  linear,
};

export type KindName = keyof typeof registry;
export type Model = ReturnType<(typeof registry)[KindName]["validate"]>;

export const KIND_NAMES = Object.keys(registry) as KindName[];

export function kindOf({ kind }: { readonly kind?: unknown }): Kind<Model> {
  if (typeof kind === "string" && Object.hasOwn(registry, kind)) return registry[kind as KindName] as Kind<Model>;
  throw new InputError(
    `kind: expected one of ${KIND_NAMES.join(", ")}, found ${JSON.stringify(kind) ?? "none"}${typeof kind === "string" ? didYouMean(kind, KIND_NAMES) : ""}`,
  );
}

const vouched = new WeakSet<object>();

/** The model is valid, and nobody else can change it. So its next validation, and only that, needs no check and no copy. */
export function vouchedFor<Own extends Model>(model: Own): Own {
  vouched.add(model);
  return model;
}

/** A checked copy of `data`; later changes to the original do not reach it. */
export function validateModel(data: unknown): Model {
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    throw new InputError("a model must be an object with a kind");
  }
  return vouched.delete(data) ? (data as Model) : kindOf(data).validate(data);
}
