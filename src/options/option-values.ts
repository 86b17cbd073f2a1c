// The values of options, from their texts. A parser gets the text, and the option's value so far.

import { InputError } from "../model/errors.js";
import type { TierCount } from "../model/kinds/network/model.js";
import { OBJECTIVES, type ObjectiveName } from "../model/kinds/service.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { withoutNoise } from "../model/vectors.js";
import type { ReadOptions } from "./read-options.js";

export function amount(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  const hint = /^[\d.]+ ?[a-z]+$/i.test(text)
    ? " Leave out the unit: it is that of the data."
    : /\d[, ']\d/.test(text)
      ? " Write it with a decimal point and no separators, such as 20000 or 0.5."
      : "";
  throw new InputError(`Expected a number that is not negative.${hint}`);
}

export function column(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role, header] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!role) throw new InputError("Expected ROLE=HEADER, such as demand=Pallets.");
  return { ...earlier, [role]: header };
}

export function namedAmount(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, header, sign, value] = /^(.+)=\s*(-?)([^=]+)$/.exec(text) ?? [];
  if (!header) throw new InputError('Expected HEADER=AMOUNT, such as "cost 2027=500".');
  return { ...earlier, [header.trim()]: (sign ? -1 : 1) * amount(value.trim()) };
}

type Budget = ReadOptions["budget"];

/** Beside budgets with headers, one without has the header "". */
export const namedBudgets = (budget: Budget): Record<string, number> =>
  typeof budget === "number" ? { "": budget } : { ...budget };

export function budget(text: string, earlier?: Budget): Budget {
  const named = namedBudgets(earlier);
  if (text.includes("=")) return namedAmount(text, named);
  if ("" in named) throw new InputError("With several budgets, write each as HEADER=AMOUNT.");
  return earlier === undefined ? amount(text) : { "": amount(text), ...named };
}

export function objective(text: string): ObjectiveName {
  const known = OBJECTIVES.find((name) => name === text.trim().toLowerCase().replaceAll(" ", "-"));
  if (known) return known;
  throw new InputError(`Expected ${OBJECTIVES.join(", ")}${didYouMean(text, OBJECTIVES) || "."}`);
}

export function share(text: string): number {
  const value = text.endsWith("%") ? withoutNoise(amount(text.slice(0, -1).trim()) / 100) : amount(text);
  if (value <= 1) return value;
  throw new InputError(
    text.endsWith("%") || value > 100 ? "Expected at most 100%." : `Write ${text}% or ${value / 100}.`,
  );
}

export function yearlyRate(text: string): number {
  const rate = text.endsWith("%") ? amount(text.slice(0, -1)) / 100 : amount(text);
  if (rate >= 1 && !text.endsWith("%")) throw new InputError(`Write ${text}% or ${rate / 100}.`);
  return rate;
}

/** A later count of the same tier replaces an earlier one. */
export function countRange(text: string, earlier?: ReadOptions["open"]): TierCount[] {
  const [, tier, from, to = from] = /^(?:(.+?)\s*=\s*)?(\d{0,15})(?:\.\.(\d{0,15}))?$/.exec(text) ?? [];
  if (!from && !to) throw new InputError("Expected a whole number or a range, such as 3, 2..5, ..5 or plants=1..2.");
  return [
    ...countRanges(earlier).filter((own) => own.tier !== tier),
    { ...(tier && { tier }), ...(from && { min: Number(from) }), ...(to && { max: Number(to) }) },
  ];
}

export const oneOf =
  (...choices: string[]) =>
  (text: string): string => {
    if (choices.includes(text)) return text;
    throw new InputError(`Expected ${choices.join(", ").replace(/, (?=[^,]*$)/, " or ")}.`);
  };

export const repeated = (text: string, earlier: string | readonly string[] = []) => [earlier, text].flat();

/** A factor may be a fraction, such as 1/1000. */
export function namedFactor(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, above, below = "1"] = /^(.+)=([^=/]+)(?:\/([^=/]+))?$/.exec(text) ?? [];
  const factor = name ? amount(above.trim()) / amount(below.trim()) : 0;
  if (!(factor > 0 && factor < Infinity)) throw new InputError("Expected TABLE=FACTOR, such as costs.csv=1/1000.");
  return { ...earlier, [name.trim()]: factor };
}

export function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InputError("Expected a whole number from 1.");
}

export const countRanges = (open: ReadOptions["open"]): readonly TierCount[] =>
  typeof open === "number" ? [{ min: open, max: open }] : [open ?? []].flat();

/** One period stays a text. */
export const period = (text: string, earlier?: ReadOptions["period"]) =>
  earlier === undefined ? text : repeated(text, earlier);
