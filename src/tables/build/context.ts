import type { Diagnostics } from "../../options/diagnostics.js";
import type { ReadOptions } from "../../options/read-options.js";
import type { Tables } from "../problem/tables.js";

/** What every part of a model is built from. */
export interface Context {
  /** What messages call the problem as a whole. */
  readonly place: string;
  readonly tables: Tables;
  /** The problem's rules, with the flags on top. */
  readonly options: ReadOptions;
  readonly diagnostics: Diagnostics;
}

/** One entry, or each of a list, with its field in the problem. */
export const entriesOf = <Spec extends object>(field: string, specs: Spec | readonly Spec[] | undefined) =>
  Array.isArray(specs)
    ? specs.map((spec: Spec, k) => ({ spec, field: `${field}[${k}]` }))
    : specs
      ? [{ spec: specs as Spec, field }]
      : [];
