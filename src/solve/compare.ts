import { at, InputError } from "../model/errors.js";
import { kindOf, type Model, validateModel } from "../model/kinds/index.js";
import { hasSites, RULE_NAMES, type Rules, withRules } from "../model/rules/site-rules.js";
import type { Change } from "../model/solutions/changes.js";
import type { ModelInput } from "../model/validation/input.js";
import { didYouMean } from "../model/validation/suggestions.js";
import type { Host } from "./host.js";
import type { Result } from "./result.js";
import { type SeriesOptions, solveSeries } from "./series.js";

/** A name, and what it changes in the model. */
export interface Scenario extends Rules {
  readonly name: string;
}

export interface Compared {
  readonly name: string;
  readonly result: Result;
  /** Against the first scenario that has a solution. For that one: all that it chooses. */
  readonly changes: readonly Change[];
}

export type CompareSource<Own extends Scenario> = ModelInput | ((scenario: Own) => ModelInput | Promise<ModelInput>);

/** The limits hold for each scenario. */
export interface CompareOptions extends SeriesOptions {
  readonly onStep?: (compared: Compared) => void;
}

function modelFor(base: Model, { name: _, ...rules }: Scenario): Model {
  const unknown = Object.keys(rules).find((key) => key !== "onNote" && !RULE_NAMES.includes(key));
  if (unknown)
    throw new InputError(
      `${unknown}: unknown rule; the rules are ${RULE_NAMES.join(", ")}${didYouMean(unknown, RULE_NAMES)}`,
    );
  const isList = (own: unknown) => Array.isArray(own) && own.every((name) => typeof name === "string");
  for (const key of ["forceOpen", "forceClosed", "onlyOpen"] as const)
    if (rules[key] !== undefined && !isList(rules[key])) throw new InputError(`${key}: expected a list of names`);
  if (rules.onlyOpen?.length === 0) throw new InputError("onlyOpen: expected at least one name");
  return withRules(base, rules);
}

/** All the models are made before any is solved, so that a slip in the last scenario costs no time. */
export async function runCompare<Own extends Scenario>(
  source: CompareSource<Own>,
  scenarios: readonly Own[],
  { onStep, ...options }: CompareOptions,
  host: Host,
): Promise<Compared[]> {
  if (!Array.isArray(scenarios) || !scenarios.every((own) => typeof own?.name === "string"))
    throw new InputError("scenarios: expected a list, each with a name");
  const base = typeof source === "function" ? undefined : validateModel(source);
  const models: Model[] = [];
  for (const scenario of scenarios) {
    const place = `scenario "${scenario.name}"`;
    const made = async () =>
      base ? modelFor(base, scenario) : validateModel(await (source as (own: Own) => ModelInput)(scenario));
    models.push(
      await made().catch((error) =>
        at(place, () => {
          throw error;
        }),
      ),
    );
    at(place, () => kindOf(models[models.length - 1]).formulate(models[models.length - 1]));
  }
  // A rule on the flows makes sites and flows of a linear model, without its constant or its columns.
  const other = models.findIndex(({ kind }) => kind !== "linear");
  if (other >= 0 && hasSites(models[other]) && models.some(({ kind }) => kind === "linear"))
    throw new InputError(
      `scenario "${scenarios[other].name}" changes the flows of a linear model, so all must be solved as sites and flows; give the others a demand factor of 1`,
    );
  const compared: Compared[] = [];
  for await (const outcome of solveSeries(models, (model) => model, "first", options, host)) {
    compared.push({ name: scenarios[compared.length].name, ...outcome });
    onStep?.(compared[compared.length - 1]);
  }
  return compared;
}
