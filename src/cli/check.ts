import { Command } from "commander";
import { readModel, readSolution } from "../io/node/read.js";
import { at, InputError } from "../model/errors.js";
import { check, LENIENT } from "../model/solutions/check.js";
import { warningsOf } from "../plans/sentences.js";
import { formatNumber } from "../text/display.js";
import { type InputFlags, MODEL_ARGUMENT, readOptionsOf, splitArguments, withInputFlags } from "./arguments.js";
import { EXIT, print, printJson } from "./terminal.js";

async function run(
  first: string | undefined,
  second: string | undefined,
  flags: InputFlags & { json?: boolean },
): Promise<void> {
  const [path, file] = splitArguments(first, second, flags);
  if (file === undefined) throw new InputError("name the solution to check");
  const model = await readModel(path, readOptionsOf(flags));
  const { solution, objective: claimed } = await readSolution(file, model, readOptionsOf(flags));
  const { feasible, objective, violations: broken } = at(file, () => check(model, solution));
  const isMisstated =
    claimed !== undefined && Math.abs(claimed - objective) > LENIENT * Math.max(1, Math.abs(objective));
  const violations = isMisstated ? [...broken, `the file claims the objective ${claimed}`] : broken;
  if (flags.json) printJson({ warnings: model.warnings, feasible, objective, violations });
  else
    print(
      [
        ...warningsOf(model),
        [`${feasible ? "feasible" : "not feasible"}, objective ${formatNumber(objective)}`, ...violations].join("\n  "),
      ].join("\n"),
    );
  if (violations.length > 0) process.exitCode = EXIT.badInput;
}

export const checkCommand = withInputFlags(
  new Command("check")
    .description("check a solution against a model; exit code 2 if it fails")
    .argument(...MODEL_ARGUMENT)
    .argument("[solution]", "a .json, .sol, .csv or .xlsx file")
    .option("--json", "print the verdict as JSON"),
).action(run);
