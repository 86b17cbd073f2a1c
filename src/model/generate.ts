import seedrandom from "seedrandom";
import { InputError } from "./errors.js";
import { type KindName, kindOf, type Model } from "./kinds/index.js";
import { checkSize } from "./limits.js";

export interface GenerateOptions {
  readonly seed?: number | string;
  /** The kind's own parameters, such as `sites`. */
  readonly [parameter: string]: number | string | undefined;
}

/** A random model. The same kind, parameters and seed give the same model everywhere. */
export function generate<K extends KindName>(kind: K, options: GenerateOptions = {}): Extract<Model, { kind: K }> {
  const { generator } = kindOf({ kind });
  if (!generator) throw new InputError(`there is no generator for ${kind} models`);
  const { seed = 1, ...given } = options;
  const known = Object.keys(generator.parameters);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown) throw new InputError(`${unknown}: unknown parameter; ${kind} has ${known.join(", ")}`);
  const parameters: Record<string, number> = {};
  for (const [name, { default: usual, least, most = Infinity, fractional }] of Object.entries(generator.parameters)) {
    const value = given[name] ?? usual;
    if (typeof value !== "number" || !(value >= least && value <= most) || !(fractional || Number.isInteger(value))) {
      const range = most < Infinity ? `from ${least} to ${most}` : `from ${least}`;
      throw new InputError(`${name}: expected a ${fractional ? "" : "whole "}number ${range}, found ${value}`);
    }
    if (!fractional) checkSize(name, value);
    parameters[name] = value;
  }
  const random = seedrandom(String(seed));
  const model = generator.make(parameters, (least, most) => least + Math.floor(random() * (most - least + 1)));
  return model as Extract<Model, { kind: K }>;
}
