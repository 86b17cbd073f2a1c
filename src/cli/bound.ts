import { Command } from "commander";
import { type BoundMethod, DEFAULT_ITERATIONS } from "../bound/bounder.js";
import { bounderFor } from "../bound/create.js";
import { readModel } from "../io/node/read.js";
import { Kernel } from "../kernel/kernel.js";
import { formulatedModelOf } from "../model/formulation/formulated-model.js";
import { Scheduler } from "../search/scheduler.js";
import { DEFAULTS } from "../solve/options.js";
import { formatNumber, formatSeconds } from "../text/display.js";
import { boundOption, count, type InputFlags, MODEL_ARGUMENT, readOptionsOf, withInputFlags } from "./arguments.js";
import { formatTable, interruptibly, print, printJson } from "./terminal.js";

interface Flags extends InputFlags {
  readonly bound: BoundMethod;
  readonly iterations?: number;
  readonly json?: boolean;
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const problem = formulatedModelOf(await readModel(path, readOptionsOf(flags)));
  const began = performance.now();
  const bounder = await bounderFor(await Kernel.create(), problem, flags.bound);
  await interruptibly(async (signal) => {
    const steps = bounder.steps({
      box: problem.box,
      cutoff: -Infinity,
      iterations: flags.iterations ?? DEFAULT_ITERATIONS,
    });
    const { outcome, bound, w, iterations } = await new Scheduler(() => signal.aborted)
      .follow(steps)
      .finally(() => bounder.dispose());
    const seconds = (performance.now() - began) / 1000;
    const known = Number.isFinite(bound) ? problem.objective.fromScore(bound) : null;
    if (flags.json)
      return printJson({ kind: problem.kind, method: flags.bound, outcome, bound: known, w, iterations, seconds });
    const rows = [
      ["Model", problem.kind],
      [problem.objective.sense === "min" ? "Lower bound" : "Upper bound", formatNumber(known)],
      ["Method", flags.bound],
      ["Outcome", `${outcome} after ${iterations} iterations`],
      ["Time", formatSeconds(seconds)],
    ];
    print(formatTable(rows, 2));
  });
}

export const boundCommand = withInputFlags(
  new Command("bound")
    .description("compute the root bound alone, with nothing fixed")
    .argument(...MODEL_ARGUMENT)
    .addOption(boundOption().default(DEFAULTS.bound))
    .option("--iterations <n>", "the cap on level iterations (default: 1000)", count)
    .option("--json", "print the result as JSON, with the multipliers w"),
).action(run);
