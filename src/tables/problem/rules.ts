// A problem's rules are options, written as the command's flags take them.

import { at, InputError } from "../../model/errors.js";
import { givenIn, RULE_OPTIONS, textsOf, withValue } from "../../options/option-table.js";
import type { ReadOptions } from "../../options/read-options.js";
import { type Problem, type RulesSpec, validateProblem } from "./schema.js";

/** `place` is their field in the problem. */
export function optionsIn(place: string, rules: RulesSpec = {}): ReadOptions {
  let options: ReadOptions = {};
  for (const option of RULE_OPTIONS.filter(({ key }) => rules[key] !== undefined)) {
    const value = rules[option.key] as NonNullable<RulesSpec[string]>;
    const isNamed = typeof value === "object" && !Array.isArray(value);
    const texts = isNamed ? Object.entries(value).map(([name, own]) => `${name}=${own}`) : [value].flat().map(String);
    options = at(`${place}.${option.key}`, () => {
      if ((option.argument === undefined) !== (typeof value === "boolean"))
        throw new InputError(
          option.argument ? `expected a value as --${option.flag} takes it` : "expected true or false",
        );
      return option.argument
        ? texts.reduce((so, text) => withValue(so, option, text), options)
        : { ...options, [option.key]: value };
    });
  }
  return options;
}

/** Those of the options that a problem can hold as rules. */
export function rulesOf(options: ReadOptions): RulesSpec {
  const given = givenIn(options);
  const entries = RULE_OPTIONS.flatMap((option): [string, RulesSpec[string]][] => {
    const value = options[option.key];
    if (typeof value === "boolean") return [[option.key, value]];
    const texts = given.includes(option) ? textsOf(option, options) : [];
    if (texts.length === 0) return [];
    const isList = texts.length > 1 || (Array.isArray(value) && option.key !== "open");
    return [[option.key, isList ? texts : texts[0] === String(Number(texts[0])) ? Number(texts[0]) : texts[0]]];
  });
  return Object.fromEntries(entries);
}

export const scenariosIn = ({ scenarios = {} }: Pick<Problem, "scenarios">) =>
  Object.entries(scenarios).sort(([, left], [, right]) => Number(left.position ?? 0) - Number(right.position ?? 0));

/** Each scenario of a problem file, with the options that it changes. */
export function scenariosOf(data: object): (ReadOptions & { name: string })[] {
  const entries = scenariosIn(validateProblem(data));
  if (entries.length === 0)
    throw new InputError(
      'it has no "scenarios"; add some, as in "scenarios": { "Today": {}, "Busy": { "demandFactor": 1.2 } }, or pass --scenarios FILE',
    );
  return entries.map(([name, rules]) => ({
    ...optionsIn(`scenarios.${name}`, rules),
    ...(rules.standsAlone && { standsAlone: true }),
    name,
  }));
}
