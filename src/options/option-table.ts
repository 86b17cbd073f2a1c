// The one table of options. The command's flags, a sheet of settings, scenarios, sweeps and a problem's rules all come from it.

import { at, InputError } from "../model/errors.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { withoutNoise } from "../model/vectors.js";
import * as values from "./option-values.js";
import { PROBLEM_KINDS, type ReadOptions } from "./read-options.js";

export type OptionKey = Exclude<keyof ReadOptions, "onNote" | "standsAlone">;

export interface OptionSpec {
  readonly key: OptionKey;
  /** Without its dashes. */
  readonly flag: string;
  /** What the help calls its value. A switch has none. */
  readonly argument?: string;
  readonly help: string;
  /**
   * What it needs. A "rule" changes any model that it fits. A "parameter" is used while a model is built from tables, with or without a problem
   * file. A "hint" tells what tables mean, which a problem file says itself. A "file" option tells how to open a file.
   */
  readonly stage: "rule" | "parameter" | "hint" | "file";
  /** The problems that it is for. Default: all. */
  readonly fits?: "places" | "projects";
  parse(text: string, earlier?: never): unknown;
  /** A sweep may give it a range, and a scenario may change it. */
  readonly varies?: "sweep" | "scenario";
}

type Entry = readonly [usage: string, parse: OptionSpec["parse"], help: string, more?: Partial<OptionSpec>];

const { amount, repeated, oneOf } = values;
const PLACES = { fits: "places" } as const;
const PROJECTS = { fits: "projects" } as const;
const SWEPT = { varies: "sweep" } as const;
const SCENARIO = { varies: "scenario" } as const;

// biome-ignore format: a table
const ENTRIES: Readonly<Record<OptionSpec["stage"], readonly Entry[]>> = {
  rule: [
    ["open n", values.countRange, "how many sites are open: 3, 2..5 or ..5; of a tier, TIER=2..3, repeated", { ...PLACES, ...SWEPT }],
    ["force-open site", repeated, "this site is open, or this project chosen; may be repeated", SCENARIO],
    ["force-closed site", repeated, "this site is closed, or this project left out; may be repeated", SCENARIO],
    ["only-open site", repeated, "these are open and the others of their tier closed; may be repeated", SCENARIO],
    ["budget b", values.budget, 'the limit on the fixed costs or on the projects; also NAME=B or "cost by department=B", repeated', SWEPT],
    ["minimum name=v", values.namedAmount, 'the least total of a column or a row, or as "sites by region=1"; may be repeated', SWEPT],
    ["single-source", () => true, "one site serves all of a customer's demand", { ...PLACES, ...SCENARIO }],
    ["unmet-cost c", amount, "demand may go unserved, at this cost a unit", { ...PLACES, ...SWEPT }],
    ["max-distance d", amount, "drop longer lanes", { ...PLACES, ...SWEPT }],
    ["demand-factor f", amount, "multiply every demand", { ...PLACES, ...SWEPT }],
    ["capacity c", amount, "give every site this capacity", { ...PLACES, ...SWEPT }],
    ["objective name", values.objective, "in place of the cost: most-covered, fewest-sites or longest-distance", { ...PLACES, ...SCENARIO }],
    ["within d", amount, "a customer is reached if it is served from at most this far", { ...PLACES, ...SWEPT }],
    ["service share", values.share, "at least this share of the demand is reached, such as 90%", { ...PLACES, ...SWEPT }],
  ],
  parameter: [
    ["rate r", amount, "the cost of a unit for each unit of distance", { ...PLACES, ...SWEPT }],
    ["discount-rate r", values.yearlyRate, "the yearly rate for cash flows, as 8% or 0.08", { ...PROJECTS, ...SWEPT }],
    ["set name=v", values.namedAmount, "a number that a problem file's formulas use by this name; may be repeated", SWEPT],
    ["source site", repeated, "in a network, this site needs no lane in; may be repeated", PLACES],
  ],
  hint: [
    ["problem kind", oneOf(...PROBLEM_KINDS), `what the tables state: ${PROBLEM_KINDS.join(", ")}`],
    ["sites table", repeated, "a file, FILE#SHEET or a sheet; repeat it for more tables or tiers", PLACES],
    ["customers table", repeated, "the same for the customers", PLACES],
    ["costs table", repeated, "the same for the lanes, or none; those of one leg are summed", PLACES],
    ["projects table", String, "the same for the projects", PROJECTS],
    ["ignore table", repeated, "leave this table out, or a column as TABLE:HEADER; may be repeated"],
    ["column role=header", values.column, "a header or a formula for a role, or for TABLE:ROLE; may be repeated", { key: "columns" }],
    ["scale table=f", values.namedFactor, "multiply a table's or a column's numbers, as by 1000 or 1/1000; may be repeated"],
    ["totals drop|keep", oneOf("drop", "keep"), "what to do with a row that is the sum of all the others"],
    ["ungrouped cell", String, "the cell, such as NA or 0, that means no exclusive group; or none", PROJECTS],
    ["period p", values.period, "of several periods or scenarios, the one to take, or sum; one for each such column", { ...PLACES, ...SCENARIO }],
    ["total-costs", () => true, "a lane's cost is for a customer's whole demand", PLACES],
    ["unit-costs", () => false, "a lane's cost is for one unit", { ...PLACES, key: "totalCosts" }],
  ],
  file: [
    ["format format", String, "default: told from the content"],
    ["index k", values.count, "which problem of a file with several, from 1"],
    ["decimal mark", oneOf("point", "comma"), "the decimal mark, point or comma, where it is ambiguous"],
    ["encoding label", String, "the code page of a file that is not Unicode"],
  ],
};

export const OPTIONS: readonly OptionSpec[] = Object.entries(ENTRIES).flatMap(([stage, entries]) =>
  entries.map(([usage, parse, help, more]) => {
    const [flag, argument] = usage.split(" ");
    const key = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as OptionKey;
    return { key, flag, argument, help, stage: stage as OptionSpec["stage"], parse, ...more };
  }),
);

/** What a form calls each option. */
export const LABELS: Readonly<Record<OptionKey, string>> = {
  open: "Number of open sites",
  forceOpen: "Forced in",
  forceClosed: "Forced out",
  onlyOpen: "Only these are open",
  budget: "Budget",
  minimum: "Minimum",
  singleSource: "One site for each customer",
  unmetCost: "Cost of unserved demand",
  maxDistance: "Longest lane",
  demandFactor: "Demand factor",
  capacity: "Capacity of each",
  objective: "Aim",
  within: "Reach",
  service: "Service level",
  rate: "Cost per unit and distance",
  discountRate: "Discount rate",
  set: "Number",
  source: "Needs no supply",
  problem: "Kind of problem",
  sites: "Sites",
  customers: "Customers",
  costs: "Lanes",
  projects: "Projects",
  ignore: "Left out",
  columns: "Role of a column",
  scale: "Multiply",
  totals: "Row of totals",
  ungrouped: "No group",
  period: "Period",
  totalCosts: "Basis of the costs",
  format: "Format of the file",
  index: "Problem of the file",
  decimal: "Decimal mark",
  encoding: "Code page",
};

export const optionCalled = (flag: string) => OPTIONS.find((own) => own.flag === flag);

/** Those that a problem file has under "rules". */
export const RULE_OPTIONS = OPTIONS.filter(({ stage }) => stage === "rule" || stage === "parameter");

/** Those that have a value. Of two switches for one key, it is the one that gives that value. */
export const givenIn = (options: ReadOptions) =>
  OPTIONS.filter(({ key, argument, parse }) => (argument ? options[key] !== undefined : options[key] === parse("")));

export const withValue = (options: ReadOptions, { key, parse }: OptionSpec, text = ""): ReadOptions => ({
  ...options,
  [key]: parse(text, options[key] as never),
});

/** The options after these arguments of the command, such as those of an answer. */
export function withFlags(options: ReadOptions, flags: readonly string[]): ReadOptions {
  let changed = { ...options };
  for (let k = 0; k < flags.length; k++) {
    const name = flags[k].replace(/^--/, "");
    const option = optionCalled(name);
    if (!option)
      throw new InputError(
        `unknown setting "${name}"${didYouMean(
          name,
          OPTIONS.map(({ flag }) => flag),
        )}`,
      );
    changed = at(name, () => withValue(changed, option, option.argument && flags[++k]));
  }
  return changed;
}

/** The texts that give an option its value, one for each time that its flag stands. */
export function textsOf({ key }: OptionSpec, options: ReadOptions): string[] {
  const value = options[key];
  if (key === "open")
    return values
      .countRanges(options.open)
      .map(({ tier, min, max }) => `${tier ? `${tier}=` : ""}${min === max ? min : `${min ?? ""}..${max ?? ""}`}`);
  if (key === "service" || key === "discountRate") return [`${withoutNoise(100 * Number(value))}%`];
  if (typeof value !== "object" || Array.isArray(value)) return [value].flat().map(String);
  const isFraction = (own: number) => key === "scale" && own < 1 && Number.isInteger(withoutNoise(1 / own));
  return Object.entries(value).map(
    ([name, own]) => `${name && `${name}=`}${isFraction(own) ? `1/${withoutNoise(1 / own)}` : own}`,
  );
}

/** The arguments of the command that give these options. */
export const flagsOf = (options: ReadOptions): string[] =>
  givenIn(options).flatMap((option) =>
    option.argument ? textsOf(option, options).flatMap((text) => [`--${option.flag}`, text]) : `--${option.flag}`,
  );

/**
 * One layer of options on another: flags on a problem's rules or on a sheet of settings, and a scenario or a remedy on those.
 * An upper value changes only what it names. A list takes the place of the one below it, but a remedy adds to that.
 */
export function merged(
  lower: ReadOptions,
  upper: ReadOptions,
  layer: "flags" | "scenario" | "remedy" = "flags",
): ReadOptions {
  const own: ReadOptions = Object.fromEntries(
    Object.entries(upper).filter(([key, value]) => value !== undefined && key !== "name"),
  );
  if (
    layer === "flags" &&
    lower.onlyOpen &&
    !own.onlyOpen &&
    values.countRanges(own.open).some(({ tier }) => tier === undefined)
  )
    throw new InputError(
      "--open: a stored rule says which sites alone are open, so their number cannot change; remove that rule",
    );
  const unless = (names: readonly string[] | undefined, gone: readonly string[] = []) =>
    own.onlyOpen ? undefined : names?.filter((name) => !gone.includes(name));
  const below = {
    ...lower,
    forceOpen: unless(lower.forceOpen, own.forceClosed),
    forceClosed: unless(lower.forceClosed, own.forceOpen),
  };
  const combined = ({ key, parse }: OptionSpec): unknown => {
    const [earlier, later] = [below[key], own[key]];
    if (earlier === undefined || later === undefined) return later ?? earlier;
    if (key === "budget" && (typeof earlier === "object" || typeof later === "object"))
      return { ...values.namedBudgets(below.budget), ...values.namedBudgets(own.budget) };
    if (key === "minimum" || key === "columns" || key === "scale" || key === "set")
      return { ...below[key], ...own[key] };
    if (layer === "scenario") return later;
    if (key === "open") {
      const counts = values.countRanges(own.open);
      return [
        ...values.countRanges(below.open).filter(({ tier }) => counts.every((count) => count.tier !== tier)),
        ...counts,
      ];
    }
    return layer === "remedy" && (parse === repeated || key === "period")
      ? [...new Set([earlier, later].flat())]
      : later;
  };
  const { forceOpen: _, forceClosed: __, ...rest } = lower;
  const entries = OPTIONS.map((option) => [option.key, combined(option)]);
  return { ...rest, ...own, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
}

/** Refuses the first of the options for which `cause` gives a reason. */
export function refuseOptions(options: ReadOptions, cause: (option: OptionSpec) => string | false): void {
  for (const option of givenIn(options)) {
    const reason = cause(option);
    if (reason) throw new InputError(`--${option.flag} ${reason}`);
  }
}
