import type { Model } from "../model/kinds/index.js";
import { type Change, changesBetween } from "../model/solutions/changes.js";
import type { Solved } from "../model/solutions/site-plan.js";
import type { Host } from "./host.js";
import type { SolveOptions } from "./options.js";
import type { Result } from "./result.js";
import { runSolve } from "./run.js";

export type SeriesOptions = Omit<SolveOptions, "checkpoint" | "resume" | "start">;

/** Solves similar models, each from the plan before. The changes are against the first plan or the last. It ends if the signal aborts. */
export async function* solveSeries<Item>(
  items: readonly Item[],
  modelOf: (item: Item) => Model | Promise<Model>,
  against: "first" | "last",
  options: SeriesOptions,
  host: Host,
): AsyncGenerator<{ result: Result; changes: Change[] }> {
  const plans: { first?: Solved; last?: Solved } = {};
  for (const item of items) {
    if (options.signal?.aborted) return;
    const model = await modelOf(item);
    const result: Result = await runSolve(model, options, host, plans.last?.solution.values);
    const plan = result.solution ? { model, solution: result.solution } : undefined;
    yield { result, changes: plan ? changesBetween(plans[against], plan) : [] };
    plans.first ??= plan;
    plans.last = plan ?? plans.last;
  }
}
