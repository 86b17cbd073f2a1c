// The flags that say how to read a model, as the command, a question's answer and a sheet of settings write them.

import { at, InputError } from "../model/errors.js";
import type { TierCount } from "../model/kinds/network/model.js";
import { OBJECTIVES, type ObjectiveName } from "../model/kinds/service.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { withoutNoise } from "../model/vectors.js";
import type { ReadOptions } from "./source.js";

function amount(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  const hint = /^[\d.]+ ?[a-z]+$/i.test(text)
    ? " Leave out the unit: it is that of the data."
    : /\d[, ']\d/.test(text)
      ? " Write it with a decimal point and no separators, such as 20000 or 0.5."
      : "";
  throw new InputError(`Expected a number that is not negative.${hint}`);
}

function column(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role, header] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!role) throw new InputError("Expected ROLE=HEADER, such as demand=Pallets.");
  return { ...earlier, [role]: header };
}

function namedAmount(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, header, sign, value] = /^(.+)=\s*(-?)([^=]+)$/.exec(text) ?? [];
  if (!header) throw new InputError('Expected HEADER=AMOUNT, such as "cost 2027=500".');
  return { ...earlier, [header.trim()]: (sign ? -1 : 1) * amount(value.trim()) };
}

type Budget = ReadOptions["budget"];

/** Beside budgets with headers, one without has the header "". */
export const namedBudgets = (budget: Budget) => (typeof budget === "number" ? { "": budget } : { ...budget });

function budget(text: string, earlier?: Budget): Budget {
  const named = namedBudgets(earlier);
  if (text.includes("=")) return namedAmount(text, named);
  if ("" in named) throw new InputError("With several budgets, write each as HEADER=AMOUNT.");
  return earlier === undefined ? amount(text) : { "": amount(text), ...named };
}

function objective(text: string): ObjectiveName {
  const known = OBJECTIVES.find((name) => name === text.trim().toLowerCase().replaceAll(" ", "-"));
  if (known) return known;
  throw new InputError(`Expected ${OBJECTIVES.join(", ")}${didYouMean(text, OBJECTIVES) || "."}`);
}

function share(text: string): number {
  const value = text.endsWith("%") ? withoutNoise(amount(text.slice(0, -1).trim()) / 100) : amount(text);
  if (value <= 1) return value;
  throw new InputError(
    text.endsWith("%") || value > 100 ? "Expected at most 100%." : `Write ${text}% or ${value / 100}.`,
  );
}

function yearlyRate(text: string): number {
  const rate = text.endsWith("%") ? amount(text.slice(0, -1)) / 100 : amount(text);
  if (rate >= 1 && !text.endsWith("%")) throw new InputError(`Write ${text}% or ${rate / 100}.`);
  return rate;
}

/** A later count of the same tier replaces an earlier one. */
function countRange(text: string, earlier: readonly TierCount[] = []): TierCount[] {
  const [, tier, from, to = from] = /^(?:(.+?)\s*=\s*)?(\d{0,15})(?:\.\.(\d{0,15}))?$/.exec(text) ?? [];
  if (!from && !to) throw new InputError("Expected a whole number or a range, such as 3, 2..5, ..5 or plants=1..2.");
  return [
    ...earlier.filter((own) => own.tier !== tier),
    { ...(tier && { tier }), ...(from && { min: Number(from) }), ...(to && { max: Number(to) }) },
  ];
}

const oneOf =
  (...choices: string[]) =>
  (text: string): string => {
    if (choices.includes(text)) return text;
    throw new InputError(`Expected ${choices.join(" or ")}.`);
  };

const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

/** A factor may be a fraction, such as 1/1000. */
function namedFactor(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, above, below = "1"] = /^(.+)=([^=/]+)(?:\/([^=/]+))?$/.exec(text) ?? [];
  const factor = name ? amount(above.trim()) / amount(below.trim()) : 0;
  if (!(factor > 0 && factor < Infinity)) throw new InputError("Expected TABLE=FACTOR, such as costs.csv=1/1000.");
  return { ...earlier, [name.trim()]: factor };
}

export type FlagParser = (text: string, earlier?: never) => unknown;

/** Each gets the flag's text, and its value so far. */
export const FLAG_PARSERS = {
  open: countRange,
  "force-open": repeated,
  "force-closed": repeated,
  "only-open": repeated,
  budget,
  "unmet-cost": amount,
  "max-distance": amount,
  "demand-factor": amount,
  capacity: amount,
  objective,
  within: amount,
  service: share,
  decimal: oneOf("point", "comma"),
  totals: oneOf("drop", "keep"),
  ungrouped: String,
  sites: repeated,
  customers: repeated,
  costs: repeated,
  projects: String,
  ignore: repeated,
  column,
  scale: namedFactor,
  period: String,
  source: repeated,
  rate: amount,
  minimum: namedAmount,
  "discount-rate": yearlyRate,
} satisfies Record<string, FlagParser>;

/** These are needed to open a file, so no sheet in it can set them. */
const PARSERS: Record<string, FlagParser> = { ...FLAG_PARSERS, encoding: String, format: String, index: amount };

/** The flags without a value. */
export const SWITCHES: Readonly<Record<string, ReadOptions>> = {
  "single-source": { singleSource: true },
  "total-costs": { totalCosts: true },
  "unit-costs": { totalCosts: false },
};

/** The options after these arguments of the command, such as those of an answer. */
export function withFlags(options: ReadOptions, flags: readonly string[]): ReadOptions {
  const changed: Record<string, unknown> = { ...options };
  for (let k = 0; k < flags.length; k++) {
    const name = flags[k].replace(/^--/, "");
    const known = [...Object.keys(PARSERS), ...Object.keys(SWITCHES)];
    if (!known.includes(name)) throw new InputError(`unknown setting "${name}"${didYouMean(name, known)}`);
    if (name in SWITCHES) {
      Object.assign(changed, SWITCHES[name]);
      continue;
    }
    const parse = PARSERS[name];
    const key = name === "column" ? "columns" : name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const own =
      key === "open" && typeof changed.open === "number" ? { min: changed.open, max: changed.open } : changed[key];
    const earlier = parse === repeated || parse === countRange ? [own ?? []].flat() : own;
    changed[key] = at(name, () => parse(flags[++k] ?? "", earlier as never));
  }
  return changed;
}

/** A scenario's cell takes the place of the command's flag, but a budget only of the one with its name. */
export function withScenario(base: ReadOptions, { name: _, ...own }: ReadOptions & { name: string }): ReadOptions {
  const areNamed = own.budget !== undefined && [base.budget, own.budget].some((budget) => typeof budget === "object");
  return {
    ...base,
    ...(own.onlyOpen && { forceOpen: undefined, forceClosed: undefined }),
    ...own,
    ...(areNamed && { budget: { ...namedBudgets(base.budget), ...namedBudgets(own.budget) } }),
    ...(own.minimum && { minimum: { ...base.minimum, ...own.minimum } }),
  };
}
