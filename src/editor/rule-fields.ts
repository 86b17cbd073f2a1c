// The numbers among the rules, each as a field of a form.

import { InputError } from "../model/errors.js";
import { withoutNoise } from "../model/vectors.js";
import { flagsOf, LABELS, OPTIONS, type OptionKey } from "../options/option-table.js";
import { countRanges, namedBudgets } from "../options/option-values.js";
import type { ReadOptions } from "../options/read-options.js";
import { fitsMark, looksNumeric, NumberReader } from "../text/numbers.js";

export interface RuleField {
  readonly key: OptionKey;
  /** The tier, the limit or the number that it is for. */
  readonly name?: string;
  /** Of the count of open sites. Without it, both. */
  readonly end?: "min" | "max";
  /** What holds if it is left empty. */
  readonly stored?: number;
}

const isNamed = (key: OptionKey) => /^(budget|minimum|set|scale)$/.test(key);
export const isShare = ({ key }: RuleField) => key === "service" || key === "discountRate";

export function labelOf({ key, name, end }: RuleField, isOfTasks = false): string {
  const own = isOfTasks
    ? { capacity: "What each person can take", unmetCost: "Cost of leaving a task out" }[String(key)]
    : undefined;
  if (key === "set") return String(name);
  if (name === "projects") return `Number of projects: at ${key === "budget" ? "most" : "least"}`;
  const label = end ? `Open ${name ?? "sites"}: at ${end === "min" ? "least" : "most"}` : (own ?? LABELS[key]);
  return name && !end ? `${label}: ${name}` : label;
}

export function valueIn(rules: ReadOptions, { key, name, end = "min" }: RuleField): number | undefined {
  if (key === "open") return countRanges(rules.open).find(({ tier }) => tier === name)?.[end];
  return isNamed(key)
    ? namedBudgets(rules[key] as ReadOptions["budget"])[name ?? ""]
    : (rules[key] as number | undefined);
}

export function withAmount(rules: ReadOptions, { key, name, end }: RuleField, value: number | undefined): ReadOptions {
  if (key === "open") {
    const all = countRanges(rules.open);
    const own = {
      ...all.find(({ tier }) => tier === name),
      tier: name,
      ...(end ? { [end]: value } : { min: value, max: value }),
    };
    const counts = [...all.filter(({ tier }) => tier !== name), ...((own.min ?? own.max) === undefined ? [] : [own])];
    return { ...rules, open: counts.length > 0 ? counts : undefined };
  }
  if (!isNamed(key)) return { ...rules, [key]: value };
  const entries = Object.entries({ ...namedBudgets(rules[key] as ReadOptions["budget"]), [name ?? ""]: value }).filter(
    ([, own]) => own !== undefined,
  );
  return {
    ...rules,
    [key]:
      entries.length === 0
        ? undefined
        : entries.length === 1 && entries[0][0] === ""
          ? entries[0][1]
          : Object.fromEntries(entries),
  };
}

/** A field for each number that the rules have. */
export function fieldsIn(rules: ReadOptions): RuleField[] {
  return OPTIONS.filter(({ key, varies }) => varies === "sweep" && rules[key] !== undefined).flatMap(
    ({ key }): RuleField[] => {
      if (key === "open") return countRanges(rules.open).flatMap(({ tier }) => countFields(tier));
      return isNamed(key)
        ? Object.keys(namedBudgets(rules[key] as ReadOptions["budget"])).map((name) => ({
            key,
            name: name || undefined,
          }))
        : [{ key }];
    },
  );
}

export const countFields = (name?: string) =>
  (["min", "max"] as const).map((end): RuleField => ({ key: "open", name, end }));

export const idOf = ({ key, name = "", end }: RuleField) => `${key} ${name} ${end ?? ""}`;

/** Reads a number as a cell is read: 300,000, $500 and 90%. Throws with a sentence. */
export function amountFor(field: RuleField, typed: string): number {
  const [text, isPercent] = [typed.replace(/\s*%$/, ""), typed.endsWith("%")];
  const [above, below = "1"] = field.key === "scale" ? text.split("/") : [text];
  const read = (word: string) =>
    looksNumeric(word.trim())
      ? new NumberReader([], { decimal: fitsMark("point", word.trim()) ? "point" : "comma" }).read(word.trim(), "")
      : Number.NaN;
  const number = read(above) / read(below);
  if (!Number.isFinite(number))
    throw new InputError(`“${typed}” is no number.${/\d\s*\p{L}+$/u.test(typed) ? " Leave out its unit." : ""}`);
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(text.replace(/[^\d.,]/g, "")) && /0$/.test(text.replace(/\D+$/, "")))
    throw new InputError(`“${typed}” could be ${number} or ${withoutNoise(1000 * number)}. Write it as one of those.`);
  if (number < 0 && !/^(minimum|set)$/.test(field.key)) throw new InputError("It cannot be negative.");
  if (field.key === "open" && (isPercent || !Number.isInteger(number)))
    throw new InputError("It must be a whole number.");
  if (isPercent && field.key === "demandFactor")
    throw new InputError("Write a factor, such as 1.1 for a growth of 10%.");
  if (isPercent && !isShare(field) && !/^(set|budget|minimum)$/.test(field.key))
    throw new InputError("It is an amount, and no percentage.");
  const value = isPercent || isShare(field) ? withoutNoise(number / 100) : number;
  if (isShare(field) && !isPercent && number > 0 && number < 1)
    throw new InputError(`Write ${withoutNoise(100 * number)}% or ${number}%.`);
  if (field.key === "service" && value > 1) throw new InputError("It cannot be above 100%.");
  return value;
}

export const textFor = (field: RuleField, value: number | undefined) =>
  value === undefined ? "" : isShare(field) ? `${withoutNoise(100 * value)}%` : String(value);

/** The arguments that give the command this text in the field's place. */
export const flagFor = (field: RuleField, text: string) => [
  `--${OPTIONS.find(({ key }) => key === field.key)?.flag}`,
  `${field.name ? `${field.name}=` : ""}${text}${isShare(field) ? "%" : ""}`,
];

export const sameRules = (left: ReadOptions, right: ReadOptions) =>
  JSON.stringify(flagsOf(left)) === JSON.stringify(flagsOf(right));
