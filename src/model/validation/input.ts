import type { FacilityFields } from "../kinds/facility-location/model.js";
import type { KindName, Model } from "../kinds/index.js";
import type { Solution } from "../solutions/solution.js";
import type { NumberArray } from "../vectors.js";

/** T, with a typed array allowed for each list of numbers. */
type WithTypedArrays<T> = T extends readonly (infer Entry)[]
  ? number extends Entry
    ? T | NumberArray
    : readonly WithTypedArrays<Entry>[]
  : T extends object
    ? { readonly [Key in keyof T]: WithTypedArrays<T[Key]> }
    : T;

/** What the functions take as a model and as a solution. */
export type ModelInput<K extends KindName = KindName> = WithTypedArrays<Model | FacilityFields> & { readonly kind: K };
export type SolutionInput = WithTypedArrays<Solution>;
