#!/usr/bin/env node
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { InputError } from "../model/errors.js";
import { BLANK, formatCommand, OpenQuestions, offeredFlags } from "../options/questions.js";
import { EXIT, printRaw, warn } from "./terminal.js";

/** A URL typed in the wrong place comes back in an error message; its credentials must not. */
const redact = (text: string) => text.replace(/(rediss?:\/*)\S*@/gi, "$1***@");

/** The user's own command with the answers that have evidence, and blanks for the others. */
function offerFor({ diagnostics, fault, isStated }: OpenQuestions): string {
  const [name, words, flags] = [
    process.env.npm_command === "exec" ? "npx dmethod" : "dmethod",
    process.argv.slice(2),
    offeredFlags(diagnostics),
  ];
  const hasBlanks = flags.some((word) => word.includes(BLANK));
  const lead = hasBlanks
    ? `The tables do not tell all the answers. Put yours in place of each ${BLANK}:`
    : "With the first answer to each, the command is:";
  const draft = `"${name} draft" with the same tables and --output NAME.dmethod.json writes a file to fill in, which can say more than flags.`;
  const command = fault === undefined ? [lead, `${name} ${formatCommand([...words, ...flags])}`] : [];
  return [...(isStated || !(hasBlanks || fault) ? [] : [draft]), ...command].join("\n");
}

function configure(command: Command): Command {
  command.commands.forEach(configure);
  return command
    .exitOverride()
    .configureOutput({ writeOut: printRaw, outputError: (text) => warn(redact(text.trimEnd())) });
}

/** Setting up all of them would take as long as a small solve. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  solve: async () => (await import("./solve.js")).solveCommand,
  draft: async () => (await import("./draft.js")).draftCommand,
  page: async () => (await import("./page.js")).pageCommand,
  sweep: async () => (await import("./sweep.js")).sweepCommand,
  compare: async () => (await import("./compare.js")).compareCommand,
  bound: async () => (await import("./bound.js")).boundCommand,
  check: async () => (await import("./check.js")).checkCommand,
  convert: async () => (await import("./convert.js")).convertCommand,
  template: async () => (await import("./template.js")).templateCommand,
  generate: async () => (await import("./generate.js")).generateCommand,
  tradeoff: async () => (await import("./tradeoff.js")).tradeoffCommand,
  worker: async () => (await import("./worker.js")).workerCommand,
};

async function main([first = "", ...rest]: readonly string[]): Promise<unknown> {
  if (first === "cbc") return (await import("./cbc/run.js")).runAsCbc(rest);
  const program = new Command("dmethod");
  if (Object.hasOwn(COMMANDS, first) && !rest.some((word) => /^(-V|--version)$/.test(word)))
    program.addCommand(await COMMANDS[first]());
  else {
    const { version, description } = createRequire(import.meta.url)("../../package.json");
    program
      .description(description)
      .version(version)
      .addHelpText("before", (await import("./help.js")).examples())
      .addHelpText("after", "\ndmethod solve --help lists the flags and the column roles.");
    for (const load of Object.values(COMMANDS)) program.addCommand(await load());
  }
  return configure(program).parseAsync();
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else {
    const isOurs = !(error instanceof InputError);
    warn(
      redact(isOurs ? `dmethod: internal error, please report it:\n${inspect(error)}` : `dmethod: ${error.message}`),
    );
    if (error instanceof OpenQuestions) warn(redact(`\n${offerFor(error)}`));
    process.exitCode = isOurs ? EXIT.bug : EXIT.badInput;
  }
}

main(process.argv.slice(2)).catch(fail);
