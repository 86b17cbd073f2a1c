import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { BOUND_METHODS } from "../bound/bounder.js";
import { FLAG_PARSERS, type FlagParser } from "../io/options.js";
import { FORMATS } from "../io/parse-model.js";
import type { ReadOptions } from "../io/source.js";
import { messageOf } from "../model/errors.js";
import { ENGINES } from "../solve/options.js";
import { columnRoles } from "./help.js";
import { warn } from "./terminal.js";

/** A parser whose faults commander words. */
const forCommander =
  <Earlier, Value>(parse: (text: string, earlier?: Earlier) => Value) =>
  (text: string, earlier?: Earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };

export const amount = forCommander(FLAG_PARSERS.rate);

export function count(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1.");
}

/** Gives the flags of the reader their parsers. */
function withParsers(command: Command): Command {
  for (const option of command.options)
    if (Object.hasOwn(FLAG_PARSERS, option.name()) && option.required && !option.parseArg)
      option.argParser(
        forCommander((FLAG_PARSERS as Record<string, FlagParser>)[option.name()]) as (text: string) => unknown,
      );
  return command;
}

/** Adds the flags that state rules for sites. */
export function withRuleFlags(command: Command): Command {
  command
    .optionsGroup("Rules for sites:")
    .option("--open <n>", "how many sites are open: 3, 2..5 or ..5; of a tier, TIER=2..3, repeated")
    .option("--force-open <site>", "this site is open, or this project chosen; may be repeated")
    .option("--force-closed <site>", "this site is closed, or this project left out; may be repeated")
    .option("--only-open <site>", "these are open and the others of their tier closed; may be repeated")
    .option(
      "--budget <b>",
      'the limit on the fixed costs; for projects and rows also NAME=B or "cost by department=B", repeated',
    )
    .option("--single-source", "one site serves all of a customer's demand")
    .option("--unmet-cost <c>", "demand may go unserved, at this cost a unit")
    .option("--max-distance <d>", "drop longer lanes")
    .option("--demand-factor <f>", "multiply every demand")
    .option("--capacity <c>", "give every site this capacity")
    .option("--objective <name>", "in place of the cost: most-covered, fewest-sites or longest-distance")
    .option("--within <d>", "a customer is reached if it is served from at most this far")
    .option("--service <share>", "at least this share of the demand is reached, such as 90%");
  return withParsers(command);
}

/** The default of --threads. */
export const allCores = () => Math.min(availableParallelism(), 256);

export const boundOption = () => new Option("--bound <method>", "how to bound").choices(BOUND_METHODS);

export const engineOption = () =>
  new Option("--engine <name>", "auto, the default, lets HiGHS take over where the D-method cannot help").choices(
    ENGINES,
  );

export type InputFlags = Omit<ReadOptions, "columns" | "onNote"> & {
  readonly column?: Record<string, string>;
  readonly unitCosts?: boolean;
};

/** Adds the model argument and the flags that say how to read it. Call it last, so that these end the help. */
export function withInputFlags(command: Command): Command {
  withRuleFlags(command)
    .addHelpText("after", columnRoles)
    .optionsGroup("Reading the model:")
    .addOption(new Option("--format <format>", "default: told from the content").choices(FORMATS))
    .option("--index <k>", "which problem of a file with several, from 1", count)
    .addOption(new Option("--decimal <mark>", "the decimal mark, where it is ambiguous").choices(["point", "comma"]))
    .option("--encoding <label>", "the code page of a file that is not Unicode")
    .optionsGroup("Reading tables and workbooks:")
    .option("--sites <table>", "a file, FILE#SHEET or a sheet; repeat it for more tables or tiers")
    .option("--customers <table>", "the same for the customers")
    .option("--costs <table>", "the same for the lanes, or none; those of one leg are summed")
    .option("--projects <table>", "the same for the projects")
    .option("--ignore <table>", "leave this table out, or a column as TABLE:HEADER; may be repeated")
    .option("--column <role=header>", "a header or a formula for a role, or for TABLE:ROLE; may be repeated")
    .option("--scale <table=f>", "multiply a table's or a column's numbers, as by 1000 or 1/1000; may be repeated")
    .option("--totals <drop|keep>", "what to do with a row that is the sum of all the others")
    .option("--ungrouped <cell>", "projects: the cell, such as NA or 0, that means no exclusive group; or none")
    .option("--period <p>", "of several periods, the one to take, or sum")
    .option("--source <site>", "networks: this site needs no lane in; may be repeated")
    .option("--rate <r>", "cost per unit and distance, for coordinates or distances")
    .option("--total-costs", "a lane's cost is for a customer's whole demand")
    .addOption(new Option("--unit-costs", "a lane's cost is for one unit").conflicts("totalCosts"))
    .option(
      "--minimum <header=v>",
      'projects: the least total of a column, or as "projects by region=1"; may be repeated',
    )
    .option("--discount-rate <r>", "projects: the yearly rate for cash flows, as 8% or 0.08");
  return withParsers(command);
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
