import { type Command, InvalidArgumentError, Option } from "commander";
import { BOUND_METHODS } from "../bound/bounder.js";
import { FORMATS } from "../io/read-model.js";
import type { ReadOptions } from "../io/source.js";
import { DEFAULTS } from "../solve/options.js";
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

function countRange(text: string): { min?: number; max?: number } {
  const [, from, to = from] = /^(\d{0,15})(?:\.\.(\d{0,15}))?$/.exec(text) ?? [];
  if (!from && !to) throw new InvalidArgumentError("Expected a whole number or a range, such as 3, 2..5 or ..5.");
  return { ...(from && { min: Number(from) }), ...(to && { max: Number(to) }) };
}

export const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

/** Adds the flags that state rules of facility location. */
export function withRuleFlags(command: Command): Command {
  return command
    .optionsGroup("Rules for sites:")
    .option("--open <n>", "how many sites are open: 3, 2..5 or ..5", countRange)
    .option("--force-open <site>", "this site is open; may be repeated", repeated)
    .option("--force-closed <site>", "this site is closed; may be repeated", repeated)
    .option("--budget <b>", "the limit on the fixed costs", amount)
    .option("--single-source", "one site serves all of a customer's demand")
    .option("--unmet-cost <c>", "demand may go unserved, at this cost a unit", amount)
    .option("--max-distance <d>", "drop longer lanes", amount)
    .option("--capacity <c>", "give every site this capacity", amount);
}

export const boundOption = () =>
  new Option("--bound <method>", "how to bound").choices(BOUND_METHODS).default(DEFAULTS.bound);

export type InputFlags = Omit<ReadOptions, "columns" | "onNote"> & { readonly column?: Record<string, string> };

/** Adds the model argument and the flags that say how to read it. Call it last, so that these end the help. */
export function withInputFlags(command: Command): Command {
  return withRuleFlags(command)
    .optionsGroup("Reading the model:")
    .addOption(new Option("--format <format>", "default: told from the content").choices(FORMATS))
    .option("--index <k>", "which problem of a file with several, from 1", count)
    .addOption(new Option("--decimal <mark>", "the decimal mark, where it is ambiguous").choices(["point", "comma"]))
    .option("--encoding <label>", "the code page of a file that is not Unicode")
    .optionsGroup("Reading a folder of CSV tables:")
    .option("--sites <file>", "the table of sites")
    .option("--customers <file>", "the table of customers")
    .option("--costs <file>", "the table of costs")
    .option("--column <role=header>", "the column for a role; may be repeated", column)
    .option("--rate <r>", "cost per unit and distance, for coordinates or distances", amount)
    .option("--total-costs", "a cost is for a customer's whole demand");
}

export const MODEL_ARGUMENT = ["<model>", "a file, a folder of CSV tables, or - for standard input"] as const;

export function readOptionsOf(flags: InputFlags): ReadOptions {
  return { ...flags, columns: flags.column, onNote: warn };
}
