import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { BOUND_METHODS } from "../bound/bounder.js";
import { FORMATS } from "../io/parse-model.js";
import { messageOf } from "../model/errors.js";
import { OPTIONS, type OptionSpec } from "../options/option-table.js";
import * as values from "../options/option-values.js";
import type { ReadOptions } from "../options/read-options.js";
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

export const amount = forCommander(values.amount);
export const count = forCommander(values.count);

const GROUPS = {
  rule: "Rules:",
  parameter: "Rules for tables and problem files:",
  hint: "What tables and workbooks mean:",
  file: "Reading a file:",
};

/** Adds the flags of these options. */
export function withOptionFlags(command: Command, options: readonly OptionSpec[]): Command {
  for (const { flag, argument, help, stage, parse, fits } of options) {
    const option = new Option(
      `--${flag}${argument ? ` <${argument}>` : ""}`,
      `${fits === "projects" ? "projects: " : ""}${help}`,
    ).helpGroup(GROUPS[stage]);
    if (flag === "format") option.choices(FORMATS);
    else if (argument) option.argParser(forCommander(parse) as (text: string) => unknown);
    command.addOption(flag === "unit-costs" ? option.conflicts("totalCosts") : option);
  }
  return command;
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
export const withInputFlags = (command: Command) => withOptionFlags(command, OPTIONS).addHelpText("after", columnRoles);

export const MODEL_ARGUMENT = [
  "[model]",
  "a model's file, a problem file, a workbook, a folder of tables, or - for standard input",
] as const;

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
