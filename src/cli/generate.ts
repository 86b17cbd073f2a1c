import { Command } from "commander";
import { generate } from "../model/generate.js";
import { KIND_NAMES, type KindName, kindOf } from "../model/kinds/index.js";
import { amount } from "./arguments.js";
import { type TargetFlags, withTargetFlags, writeModel } from "./convert.js";

function commandFor(kind: KindName): Command {
  const command = new Command(kind).option("--seed <s>", "the same seed gives the same bytes", "1");
  for (const [name, parameter] of Object.entries(kindOf({ kind }).generator?.parameters ?? {})) {
    command.option(`--${name} <n>`, parameter.meaning, amount, parameter.default);
  }
  return withTargetFlags(command).action(({ output, to, links, ...parameters }: TargetFlags) =>
    writeModel(generate(kind, parameters), { output, to, links }),
  );
}

export const generateCommand = new Command("generate").description("write a random model");
for (const kind of KIND_NAMES) if (kindOf({ kind }).generator) generateCommand.addCommand(commandFor(kind));
