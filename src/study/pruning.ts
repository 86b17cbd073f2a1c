// Where a search prunes, and how quickly the root's bound converges. Both are counted, so they repeat exactly.

import type { BoundMethod } from "../bound/bounder.js";
import { CallersBounder } from "../embedding/callers-bounder.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { bitsOf } from "../search/count.js";
import type { CauseName } from "../search/ledger.js";
import { Scheduler } from "../search/scheduler.js";
import { Clock } from "../solve/clock.js";
import { BARE_HOST } from "../solve/host.js";
import type { SolveOptions } from "../solve/options.js";
import { runSolve } from "../solve/run.js";

export interface DepthShares {
  readonly depth: number;
  readonly subgraphs: number;
  /** Of the variants that have reached this depth: the share that was settled there, by cause. */
  readonly shares: Readonly<Partial<Record<CauseName, number>>>;
}

export interface Convergence {
  readonly method: BoundMethod;
  /** The strongest after each iteration. */
  readonly bounds: readonly number[];
}

const ITERATIONS = 150;

/** In a solve with the default settings. */
export async function sharesByDepth({ model }: FormulatedModel, options: SolveOptions): Promise<DepthShares[]> {
  const levels: { subgraphs: number; settled: Map<CauseName, bigint> }[] = [];
  const onSubgraph: SolveOptions["onSubgraph"] = ({ subgraph: { depth }, settled }) => {
    levels[depth] ??= { subgraphs: 0, settled: new Map() };
    levels[depth].subgraphs++;
    for (const [cause, variants] of Object.entries(settled) as [CauseName, bigint][])
      if (variants > 0n) levels[depth].settled.set(cause, (levels[depth].settled.get(cause) ?? 0n) + variants);
  };
  let left = (await runSolve(model, { ...options, onSubgraph }, BARE_HOST)).variants?.total;
  return (left ? levels : []).map(({ subgraphs, settled }, depth) => {
    const reached = left ?? 0n;
    left = [...settled.values()].reduce((rest, variants) => rest - variants, reached);
    const shares = [...settled].map(([cause, variants]) => [cause, 2 ** (bitsOf(variants) - bitsOf(reached))]);
    return { depth, subgraphs, shares: Object.fromEntries(shares) };
  });
}

/** From a cold start, with the paper's knapsack and with its LP relaxation. A method that needs no iteration has one value. */
export async function convergenceOf(
  formulated: FormulatedModel,
  limits: Pick<SolveOptions, "timeLimit" | "signal">,
): Promise<Convergence[]> {
  const curves: Convergence[] = [];
  for (const method of ["priced", "lp"] as const) {
    if (limits.signal?.aborted) break;
    const clock = new Clock(limits);
    const [bounder, bounds] = [await CallersBounder.create(formulated, method), [] as number[]];
    try {
      const steps = bounder.steps({ iterations: ITERATIONS, onIteration: ({ best }) => bounds.push(best) });
      const { bound } = await new Scheduler(() => clock.limit() !== null).follow(steps);
      curves.push({ method, bounds: (bounds.length > 0 ? bounds : [bound]).filter(Number.isFinite) });
    } finally {
      bounder.dispose();
    }
  }
  return curves.filter(({ bounds }) => bounds.length > 0);
}
