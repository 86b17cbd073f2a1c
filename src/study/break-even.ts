import { bounderFor } from "../bound/create.js";
import { Kernel } from "../kernel/kernel.js";
import { NO_DEADLINE } from "../lp/solver.js";
import { Objective } from "../model/formulation/objective.js";
import { type Problem, problemOf } from "../model/formulation/problem.js";
import type { Model } from "../model/kinds/index.js";
import type { Solution } from "../model/solutions/solution.js";
import { sum } from "../model/vectors.js";
import { bitsOf } from "../search/count.js";
import type { Explorer } from "../search/explorer.js";
import { Ledger } from "../search/ledger.js";
import { Scheduler } from "../search/scheduler.js";
import { Search } from "../search/search.js";
import { usualIterations } from "../search/settings.js";
import { SearchState } from "../search/state.js";
import { type Subgraph, subgraphOf } from "../search/subgraph.js";
import { DEFAULTS } from "../solve/options.js";
import { applyStart } from "../solve/start.js";

/** Mean costs for the subgraphs of 2^bits up to 2^(bits + BAND) variants. */
export interface SizeCosts {
  readonly bits: number;
  readonly samples: number;
  readonly boundSeconds: number;
  /** The share of the samples that the bound pruned whole. */
  readonly prunedShare: number;
  readonly enumerationSeconds: number;
  /** Some enumeration hit its time limit, so the true mean is higher. */
  readonly capped: boolean;
}

export const BAND = 4;
const SAMPLES = 20;
const MOST_BANDS = 24;

/** Subgraphs that a search with every subgraph bounded really meets, evenly thinned out, by band. */
async function sample(state: SearchState, search: Search, seconds: number): Promise<Map<number, Subgraph[]>> {
  const met = new Map<number, Subgraph[]>();
  const deadline = performance.now() + 1000 * seconds;
  const scheduler = new Scheduler(() => performance.now() > deadline);
  await search.begin(scheduler);
  for (let next = state.frontier.take(); next && performance.now() < deadline; next = state.frontier.take()) {
    const band = BAND * Math.floor(bitsOf(next.count) / BAND);
    if (next.warmStart && next.bound > state.incumbent.cutoff && band < Infinity) {
      const list = met.get(band) ?? [];
      if (list.length < 50 * SAMPLES) list.push(next);
      met.set(band, list);
    }
    state.frontier.add(next);
    await search.step(scheduler);
  }
  const thinned = (list: Subgraph[]) => list.filter((_, k) => k % Math.ceil(list.length / SAMPLES) === 0);
  const bands = [...met].sort(([left], [right]) => left - right).slice(0, MOST_BANDS);
  return new Map(bands.map(([band, list]) => [band, thinned(list)]));
}

async function timeEnumeration(explorer: Explorer, subgraph: Subgraph, seconds: number) {
  const began = performance.now();
  const open = [subgraph];
  while (open.length > 0 && performance.now() - began < 1000 * seconds) {
    open.push(...(await explorer.enumerate(open.pop() as Subgraph, new Ledger(), new Scheduler(() => false))).open);
  }
  return { seconds: (performance.now() - began) / 1000, capped: open.length > 0 };
}

async function measure(problem: Problem, state: SearchState, search: Search, seconds: number): Promise<SizeCosts[]> {
  const bands = await sample(state, search, seconds);
  const bounder = await bounderFor(
    await Kernel.create(),
    { ...problem, objective: new Objective("max") },
    DEFAULTS.bound,
  );
  const costs: SizeCosts[] = [];
  try {
    for (const [bits, subgraphs] of bands) {
      const { cutoff } = state.incumbent;
      const began = performance.now();
      const reports = subgraphs.map(({ box, warmStart }) =>
        bounder.bound({ box, warmStart, cutoff, iterations: usualIterations(problem) }),
      );
      const samples = subgraphs.length;
      const boundSeconds = (performance.now() - began) / 1000 / samples;
      const runs = [];
      for (const subgraph of subgraphs)
        runs.push(await timeEnumeration(search.explorer, subgraph, (4 * seconds) / bands.size / samples));
      costs.push({
        bits,
        samples,
        boundSeconds,
        prunedShare: reports.filter(({ bound }) => bound <= cutoff).length / samples,
        enumerationSeconds: sum(runs.map((run) => run.seconds)) / samples,
        capped: runs.some((run) => run.capped),
      });
    }
  } finally {
    bounder.dispose();
  }
  return costs;
}

/** Times one bound and one whole enumeration on the same subgraphs, with `best` as the incumbent. */
export async function costsBySize(model: Model, best: Solution | null, seconds: number): Promise<SizeCosts[]> {
  const problem = problemOf(model);
  if (problem.contradiction) return [];
  const state = new SearchState(problem, DEFAULTS.memory);
  const search = await Search.create(state, {
    ...DEFAULTS,
    alternatives: 0,
    iterations: usualIterations(problem),
    threshold: 0,
  });
  try {
    if (best) await applyStart(best, state, search.explorer, NO_DEADLINE);
    state.frontier.add(subgraphOf(problem.box, problem.integer, Infinity));
    return await measure(problem, state, search, seconds);
  } finally {
    search.dispose();
  }
}

/** The least size from which on enumerating a subgraph costs more than one bound; null if there is none. */
export function breakEvenBits(costs: readonly SizeCosts[]): number | null {
  const lastCheap = costs.findLastIndex(
    ({ enumerationSeconds, boundSeconds, capped }) => !capped && enumerationSeconds <= boundSeconds,
  );
  return costs[lastCheap + 1]?.bits ?? null;
}
