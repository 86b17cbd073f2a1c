import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { BOUND_METHODS } from "../bound/bounder.js";
import { FORMATS } from "../io/read-model.js";
import type { ReadOptions } from "../io/source.js";
import type { TierCount } from "../model/kinds/network/model.js";
import { DEFAULTS } from "../solve/options.js";
import { columnRoles } from "./help.js";
import { warn } from "./terminal.js";

export function amount(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected a number that is not negative.");
}

export function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1.");
}

function column(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role, header] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!role) throw new InvalidArgumentError("Expected ROLE=HEADER, such as demand=Pallets.");
  return { ...earlier, [role]: header };
}

function namedAmount(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, header, sign, value] = /^(.+)=\s*(-?)([^=]+)$/.exec(text) ?? [];
  if (!header) throw new InvalidArgumentError('Expected HEADER=AMOUNT, such as "cost 2027=500".');
  return { ...earlier, [header.trim()]: (sign ? -1 : 1) * amount(value.trim()) };
}

/** A budget with a header replaces one without, so that the answer to "which column?" can be added to a command. */
function budget(text: string, earlier?: number | Record<string, number>): number | Record<string, number> {
  if (text.includes("=")) return namedAmount(text, typeof earlier === "object" ? earlier : {});
  if (earlier !== undefined) throw new InvalidArgumentError("With several budgets, write each as HEADER=AMOUNT.");
  return amount(text);
}

function yearlyRate(text: string): number {
  const rate = text.endsWith("%") ? amount(text.slice(0, -1)) / 100 : amount(text);
  if (rate >= 1 && !text.endsWith("%")) throw new InvalidArgumentError(`Write ${text}% or ${rate / 100}.`);
  return rate;
}

/** A later count of the same tier replaces an earlier one. */
function countRange(text: string, earlier: readonly TierCount[] = []): TierCount[] {
  const [, tier, from, to = from] = /^(?:(.+?)\s*=\s*)?(\d{0,15})(?:\.\.(\d{0,15}))?$/.exec(text) ?? [];
  if (!from && !to)
    throw new InvalidArgumentError("Expected a whole number or a range, such as 3, 2..5, ..5 or plants=1..2.");
  return [
    ...earlier.filter((own) => own.tier !== tier),
    { ...(tier && { tier }), ...(from && { min: Number(from) }), ...(to && { max: Number(to) }) },
  ];
}

export const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

/** Adds the flags that state rules for sites. */
export function withRuleFlags(command: Command): Command {
  return command
    .optionsGroup("Rules for sites:")
    .option("--open <n>", "how many sites are open: 3, 2..5 or ..5; of a tier, TIER=2..3, repeated", countRange)
    .option("--force-open <site>", "this site is open; may be repeated", repeated)
    .option("--force-closed <site>", "this site is closed; may be repeated", repeated)
    .option("--budget <b>", "the limit on the fixed costs; for projects and rows also NAME=B, repeated", budget)
    .option("--single-source", "one site serves all of a customer's demand")
    .option("--unmet-cost <c>", "demand may go unserved, at this cost a unit", amount)
    .option("--max-distance <d>", "drop longer lanes", amount)
    .option("--demand-factor <f>", "multiply every demand", amount)
    .option("--capacity <c>", "give every site this capacity", amount);
}

/** The default of --threads. */
export const allCores = () => Math.min(availableParallelism(), 256);

export const boundOption = () =>
  new Option("--bound <method>", "how to bound").choices(BOUND_METHODS).default(DEFAULTS.bound);

export type InputFlags = Omit<ReadOptions, "columns" | "onNote"> & {
  readonly column?: Record<string, string>;
  readonly unitCosts?: boolean;
};

/** Adds the model argument and the flags that say how to read it. Call it last, so that these end the help. */
export function withInputFlags(command: Command): Command {
  return withRuleFlags(command)
    .addHelpText("after", columnRoles)
    .optionsGroup("Reading the model:")
    .addOption(new Option("--format <format>", "default: told from the content").choices(FORMATS))
    .option("--index <k>", "which problem of a file with several, from 1", count)
    .addOption(new Option("--decimal <mark>", "the decimal mark, where it is ambiguous").choices(["point", "comma"]))
    .option("--encoding <label>", "the code page of a file that is not Unicode")
    .optionsGroup("Reading tables and workbooks:")
    .option("--sites <table>", "a file, FILE#SHEET or a sheet; repeat it to join tables", repeated)
    .option("--customers <table>", "the same for the customers", repeated)
    .option("--costs <table>", "the same for the lanes, or none", repeated)
    .option("--projects <table>", "the same for the projects")
    .option("--column <role=header>", "a header or a formula for a role; may be repeated", column)
    .option("--source <site>", "networks: this site needs no lane in; may be repeated", repeated)
    .option("--rate <r>", "cost per unit and distance, for coordinates or distances", amount)
    .option("--total-costs", "a lane's cost is for a customer's whole demand")
    .addOption(new Option("--unit-costs", "a lane's cost is for one unit").conflicts("totalCosts"))
    .option("--minimum <header=v>", "projects: the least total of a column; may be repeated", namedAmount)
    .option("--discount-rate <r>", "projects: the yearly rate for cash flows, as 8% or 0.08", yearlyRate);
}

export const MODEL_ARGUMENT = ["[model]", "a file, a workbook, a folder of tables, or - for standard input"] as const;

export function readOptionsOf(flags: InputFlags): ReadOptions {
  return { ...flags, totalCosts: flags.unitCosts ? false : flags.totalCosts, columns: flags.column, onNote: warn };
}

/** The model's path and the argument after it. Where flags name the tables, a lone file that is no table is the latter. */
export function splitArguments(first: string | undefined, second: string | undefined, flags: InputFlags) {
  const namesTables = flags.projects !== undefined || (flags.sites !== undefined && flags.customers !== undefined);
  const isModel =
    !namesTables ||
    second !== undefined ||
    first === undefined ||
    statSync(first, { throwIfNoEntry: false })?.isDirectory();
  return isModel || (/\.xls\w$/i.test(first) && !`${flags.projects ?? flags.sites}`.includes("."))
    ? [first, second]
    : [undefined, first];
}
