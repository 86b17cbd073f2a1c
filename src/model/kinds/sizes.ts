// A site that can be built in one of several sizes. Each size has an x of its own, with its capacity and its costs, so that plans,
// rules and the knapsack can tell them apart. The field `sizes` says which belong together, and at most one of those is open.

import { InputError } from "../errors.js";
import type { Row } from "../formulation/program.js";
import { expectIndices } from "../validation/schema.js";
import type { Vector } from "../vectors.js";

export interface SizedSite {
  /** Rules and flags may use these for all its sizes together. */
  readonly name: string;
  readonly id?: string;
  /** The x of its sizes. */
  readonly variables: Vector;
}

interface Sized {
  readonly capacity: readonly unknown[];
  readonly sizes?: readonly SizedSite[];
  readonly rules?: readonly Row[];
  readonly maxUnits?: Vector;
}

const RULE_NAME = "one size of ";

/** `isForced`: one size must be built. */
export const sizeRule = ({ name, variables }: SizedSite, isForced = false): Row => ({
  name: RULE_NAME + name,
  variables,
  coefficients: variables.map(() => 1),
  ...(isForced && { lower: 1 }),
  upper: 1,
});

/** The model with the rule of each site that has a choice of sizes, unless it states that rule itself. */
export function withSizeRules<M extends Sized>(model: M): M {
  const { sizes = [], rules = [], capacity } = model;
  const taken = new Set<number>();
  for (const [k, { variables }] of sizes.entries()) {
    expectIndices(`sizes[${k}].variables`, variables, capacity.length, "site");
    if (variables.length === 0 || variables.some((x) => taken.size === taken.add(x).size))
      throw new InputError(`sizes[${k}].variables: a site needs at least one size, and a size belongs to one site`);
    if (variables.length > 1 && variables.some((x) => Number(model.maxUnits?.[x]) > 1))
      throw new InputError(
        `sizes[${k}]: a site has either sizes or several units; state each number of units as a size`,
      );
  }
  const limiting = rules.filter(
    ({ upper, coefficients }) => sizes.length > 0 && upper === 1 && coefficients.every((own) => own === 1),
  );
  const stated = new Set(limiting.map(({ variables }) => String(variables)));
  const missing = sizes.filter(({ variables }) => variables.length > 1 && !stated.has(String(variables)));
  return missing.length > 0 ? { ...model, rules: [...rules, ...missing.map((site) => sizeRule(site))] } : model;
}

/** A workbook states a site's sizes by their rule alone. */
export const sizesInRules = (rules: readonly Row[]): SizedSite[] =>
  rules.flatMap(({ name, variables }) =>
    name?.startsWith(RULE_NAME) ? { name: name.slice(RULE_NAME.length), variables } : [],
  );

/** Models that were stored before there was the field, and exported ones, tell of sizes only by names such as `Leeds (large)`. */
export function sizesInNames(names: readonly string[]): SizedSite[] {
  const byName = new Map<string, number[]>();
  for (const [x, name] of names.entries())
    for (const { index } of name.matchAll(/ \(/g))
      byName.set(name.slice(0, index), [...(byName.get(name.slice(0, index)) ?? []), x]);
  return [...byName].map(([name, variables]) => ({ name, variables }));
}
