// What a model was made from, for the outputs that state their assumptions. It is no part of the model, which may be stored and moved.

import type { Model } from "../model/kinds/index.js";
import { givenIn, RULE_OPTIONS, textsOf } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";

/** A file, a rule, a role's formula, a filter or a factor, and what it is. */
export type Assumption = readonly [item: string, text: string];

const bases = new WeakMap<Model, readonly Assumption[]>();

export const basisOf = (model: Model) => bases.get(model) ?? [];

/** `options` are the rules that were put on it. */
export function recordBasis(
  model: Model,
  files: readonly string[],
  options: ReadOptions,
  more: readonly Assumption[] = [],
): Model {
  const rules = givenIn(options).filter((option) => RULE_OPTIONS.includes(option));
  bases.set(model, [
    ...files.map((file): Assumption => ["file", file.replace(/^[^#]*[\\/]/, "")]),
    ...rules.map(
      (option): Assumption => [
        option.flag.replaceAll("-", " "),
        option.argument ? textsOf(option, options).join("; ") : "yes",
      ],
    ),
    ...more,
  ]);
  return model;
}
