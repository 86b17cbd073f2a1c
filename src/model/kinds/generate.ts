import seedrandom from "seedrandom";
import { InputError } from "../errors.js";
import { checkSize } from "../validation/limits.js";
import { didYouMean } from "../validation/suggestions.js";
import { departments, portfolio, tightBudget } from "./binary-program/budget-recipes.js";
import { KIND_NAMES, type KindName, kindOf, type Model } from "./index.js";
import type { ModelGenerator } from "./kind.js";

export interface GenerateOptions {
  readonly seed?: number | string;
  /** The kind's own parameters, such as `sites`. */
  readonly [parameter: string]: number | string | undefined;
}

const BUDGET_RECIPES = { portfolio, "tight-budget": tightBudget, departments };
type BudgetRecipe = keyof typeof BUDGET_RECIPES;
/** A kind of model, or a family of binary programs. */
export type Recipe = KindName | BudgetRecipe;
type ModelOf<K extends Recipe> = Extract<Model, { kind: K extends BudgetRecipe ? "binary-program" : K }>;

export const RECIPES = [
  ...KIND_NAMES.filter((kind) => kindOf({ kind }).generator),
  ...Object.keys(BUDGET_RECIPES),
] as Recipe[];

export function generatorOf(recipe: Recipe): ModelGenerator<Model> {
  if (Object.hasOwn(BUDGET_RECIPES, recipe)) return BUDGET_RECIPES[recipe as BudgetRecipe];
  const { generator } = kindOf({ kind: recipe as KindName });
  if (!generator) throw new InputError(`there is no generator for ${recipe} models`);
  return generator;
}

/** seedrandom repeats its key, so 11 would be the seed 1. A seed that repeats a shorter one gets a mark at its end. */
const keyOf = (seed: string) => ((seed + seed).indexOf(seed, 1) < seed.length ? `${seed}\0` : seed);

/** A random model. The same kind, parameters and seed give the same model everywhere. */
export function generate<K extends KindName>(kind: K, options?: GenerateOptions): Extract<Model, { kind: K }>;
export function generate<K extends Recipe>(kind: K, options?: GenerateOptions): ModelOf<K>;
export function generate(kind: Recipe, options: GenerateOptions = {}): Model {
  const generator = generatorOf(kind);
  const { seed = 1, ...given } = options;
  const known = Object.keys(generator.parameters);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown)
    throw new InputError(`${unknown}: unknown parameter; ${kind} has ${known.join(", ")}${didYouMean(unknown, known)}`);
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
  const random = seedrandom(keyOf(String(seed)));
  return generator.make(parameters, (least, most) => least + Math.floor(random() * (most - least + 1)));
}
