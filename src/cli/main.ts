#!/usr/bin/env node
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { formatCommand, OpenQuestions } from "../io/tables/questions.js";
import { InputError } from "../model/errors.js";
import { boundCommand } from "./bound.js";
import { checkCommand } from "./check.js";
import { compareCommand } from "./compare.js";
import { convertCommand } from "./convert.js";
import { generateCommand } from "./generate.js";
import { examples } from "./help.js";
import { pageCommand } from "./page.js";
import { solveCommand } from "./solve.js";
import { sweepCommand } from "./sweep.js";
import { templateCommand } from "./template.js";
import { EXIT, printRaw, warn } from "./terminal.js";
import { tradeoffCommand } from "./tradeoff.js";
import { workerCommand } from "./worker.js";

/** A URL typed in the wrong place comes back in an error message; its credentials must not. */
const redact = (text: string) => text.replace(/(rediss?:\/*)\S*@/gi, "$1***@");

/** The user's own command, with more arguments. */
function commandWith(flags: readonly string[]): string {
  const name = process.env.npm_command === "exec" ? "npx dmethod" : "dmethod";
  return `${name} ${formatCommand([...process.argv.slice(2), ...flags])}`;
}

function configure(command: Command): Command {
  command.commands.forEach(configure);
  return command
    .exitOverride()
    .configureOutput({ writeOut: printRaw, outputError: (text) => warn(redact(text.trimEnd())) });
}

const { version, description } = createRequire(import.meta.url)("../../package.json");
const program = new Command("dmethod")
  .description(description)
  .version(version)
  .addHelpText("before", examples())
  .addHelpText("after", "\ndmethod solve --help lists the flags and the column roles.");
for (const command of [
  solveCommand,
  pageCommand,
  sweepCommand,
  compareCommand,
  boundCommand,
  checkCommand,
  convertCommand,
  templateCommand,
  generateCommand,
  tradeoffCommand,
  workerCommand,
]) {
  program.addCommand(command);
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else {
    const isOurs = !(error instanceof InputError);
    warn(
      redact(isOurs ? `dmethod: internal error, please report it:\n${inspect(error)}` : `dmethod: ${error.message}`),
    );
    if (error instanceof OpenQuestions && error.fault === undefined)
      warn(redact(`\nWith the first answer to each, the command is:\n${commandWith(error.flags)}`));
    process.exitCode = isOurs ? EXIT.bug : EXIT.badInput;
  }
}

const [, , first, ...rest] = process.argv;
(first === "cbc"
  ? import("./cbc/run.js").then(({ runAsCbc }) => runAsCbc(rest))
  : configure(program).parseAsync()
).catch(fail);
