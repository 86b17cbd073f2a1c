import { Command } from "commander";
import { generate, generatorOf, RECIPES, type Recipe } from "../model/kinds/generate.js";
import { withRules } from "../model/rules/site-rules.js";
import { OPTIONS } from "../options/option-table.js";
import { amount, type InputFlags, readOptionsOf, withOptionFlags } from "./arguments.js";
import { type TargetFlags, withTargetFlags, writeModel } from "./convert.js";

function commandFor(kind: Recipe): Command {
  const command = new Command(kind).option("--seed <s>", "the same seed gives the same bytes", "1");
  const known = generatorOf(kind).parameters;
  for (const [name, parameter] of Object.entries(known)) {
    command.option(`--${name} <n>`, parameter.meaning, amount, parameter.default);
  }
  withTargetFlags(command);
  if (kind === "facility-location" || kind === "network")
    withOptionFlags(
      command,
      OPTIONS.filter(({ stage }) => stage === "rule"),
    );
  return command.action((flags: TargetFlags & InputFlags & Record<string, number>) => {
    const parameters = Object.fromEntries(["seed", ...Object.keys(known)].map((name) => [name, flags[name]]));
    return writeModel(withRules(generate(kind, parameters), readOptionsOf(flags)), flags);
  });
}

export const generateCommand = new Command("generate").description("write a random model");
for (const kind of RECIPES) generateCommand.addCommand(commandFor(kind));
