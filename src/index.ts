import { nodeHost } from "./io/node-host.js";
import type { Model } from "./model/kinds/index.js";
import type { SolveOptions } from "./solve/options.js";
import type { Result } from "./solve/result.js";
import { runSolve } from "./solve/run.js";

export * from "./api.js";

/** Solves a model to proven optimality, or until a limit strikes. Rejects with an InputError on bad input. */
export function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  return runSolve(model, options, nodeHost);
}
