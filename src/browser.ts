import type { KindName } from "./model/kinds/index.js";
import type { ModelInput } from "./model/validation/input.js";
import { type Compared, type CompareOptions, type CompareSource, runCompare, type Scenario } from "./solve/compare.js";
import { BARE_HOST } from "./solve/host.js";
import type { SolveOptions } from "./solve/options.js";
import type { ResultFor } from "./solve/result.js";
import { runSolve } from "./solve/run.js";
import { runSweep, type SweepOptions, type SweepRange, type SweepSource, type SweepStep } from "./solve/sweep.js";

export * from "./api.js";

/** `solve` without threads and files. */
export function solve<K extends KindName>(model: ModelInput<K>, options: SolveOptions = {}): Promise<ResultFor<K>> {
  return runSolve(model, options, BARE_HOST);
}

/** Solves a model for each value of one number, each step starting from the one before. */
export function sweep(source: SweepSource, range: SweepRange, options: SweepOptions = {}): Promise<SweepStep[]> {
  return runSweep(source, range, options, BARE_HOST);
}

/** Solves named scenarios of one model. */
export function compare<Own extends Scenario>(
  source: CompareSource<Own>,
  scenarios: readonly Own[],
  options: CompareOptions = {},
): Promise<Compared[]> {
  return runCompare(source, scenarios, options, BARE_HOST);
}
