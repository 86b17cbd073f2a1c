// From which size on is one bound cheaper than enumerating the subgraph? Both are timed on subgraphs that a search really meets,
// with the best plan known.

import { bounderFor } from "../bound/create.js";
import type { Decomposition } from "../bound/decomposition.js";
import { Kernel } from "../kernel/kernel.js";
import { NO_DEADLINE, runBy } from "../lp/solver.js";
import { formulatedModelOf } from "../model/formulation/formulated-model.js";
import { validateModel } from "../model/kinds/index.js";
import { finish } from "../model/steps.js";
import type { ModelInput } from "../model/validation/input.js";
import { sum } from "../model/vectors.js";
import { bitsOf } from "../search/count.js";
import { Ledger } from "../search/ledger.js";
import { Scheduler } from "../search/scheduler.js";
import { Search } from "../search/search.js";
import { usualIterations } from "../search/settings.js";
import { SearchState } from "../search/state.js";
import type { StructureHandler } from "../search/structure-handler.js";
import { type Subgraph, subgraphOf } from "../search/subgraph.js";
import { Clock } from "../solve/clock.js";
import { BARE_HOST } from "../solve/host.js";
import { DEFAULTS } from "../solve/options.js";
import { runSolve } from "../solve/run.js";
import { applyStart } from "../solve/start.js";
import { completeStudyOptions, type StudyOptions } from "./options.js";
import { isAhead, ROUNDS, type TimedTask, timeInTurns } from "./timing.js";

/** Mean costs for the subgraphs of 2^bits up to 2^(bits + BAND) variants. The margins are for 95%, and the work is counted. */
export interface SizeCosts {
  readonly bits: number;
  readonly samples: number;
  readonly boundSeconds: number;
  readonly boundMargin: number | null;
  readonly boundWork: number;
  /** The share of the samples that the bound pruned whole. */
  readonly prunedShare: number;
  readonly enumerationSeconds: number;
  readonly enumerationMargin: number | null;
  readonly enumerationWork: number;
  /** Some enumeration was given up, so the true mean is higher. */
  readonly capped: boolean;
}

export interface BreakEven {
  readonly sizes: readonly SizeCosts[];
  /** From 2^bits variants on, one bound was cheaper in the mean. null if it was not at the largest size. */
  readonly bits: number | null;
  /** The same if the bound wins every size that is within the margins, and if it loses them all. Both are null with too few samples. */
  readonly range: readonly [least: number | null, most: number | null];
}

export const BAND = 4;
const SAMPLES = 12;
/** A range needs so many sizes, each with so many samples. */
const FEWEST = { sizes: 2, samples: 3 };
const MOST_STEPS = 3000;
/** An enumeration is given up after this many times the work of the bound. Sizes end once all have been given up at so many in a row. */
const CAP = 30;
const MOST_HOPELESS = 2;

/** Subgraphs that a search with every subgraph bounded really meets, evenly thinned out, by band. */
async function sample(state: SearchState, search: Search, clock: Clock): Promise<[number, Subgraph[]][]> {
  const met = new Map<number, Subgraph[]>();
  const scheduler = new Scheduler(() => clock.limit() !== null);
  for (let step = 0; step < MOST_STEPS && !scheduler.stopped; step++) {
    const next = state.frontier.take();
    if (!next) break;
    const band = BAND * Math.floor(bitsOf(next.count) / BAND);
    if (next.warmStart && next.bound > state.incumbent.cutoff && band < Infinity)
      met.set(band, [...(met.get(band) ?? []), next]);
    state.frontier.add(next);
    await search.step(scheduler);
    if (scheduler.isDue) await scheduler.pause();
  }
  const thinned = (list: Subgraph[]) => list.filter((_, k) => k % Math.ceil(list.length / SAMPLES) === 0);
  return [...met].sort(([left], [right]) => left - right).map(([band, list]) => [band, thinned(list)]);
}

async function enumerate(handler: StructureHandler, subgraph: Subgraph, ledger: Ledger, mostWork: number) {
  const [open, workBefore] = [[subgraph], handler.work];
  const work = () => handler.work - workBefore;
  for (let last = -1; open.length > 0 && work() < mostWork && work() > last; ) {
    last = work();
    open.push(...(await runBy(NO_DEADLINE, handler.enumerate(open.pop() as Subgraph, ledger))).open);
  }
  return { work: work(), capped: open.length > 0 };
}

async function measure(
  state: SearchState,
  search: Search,
  bounder: Decomposition,
  options: StudyOptions,
): Promise<SizeCosts[]> {
  const [ledger, iterations, { signal }] = [new Ledger(), usualIterations(state.formulated), options];
  const counted: Omit<SizeCosts, `${string}Seconds` | `${string}Margin`>[] = [];
  const tasks: TimedTask[] = [];
  let hopeless = 0;
  for (const [bits, subgraphs] of await sample(state, search, new Clock(options, performance.now()))) {
    if (hopeless === MOST_HOPELESS || signal?.aborted) break;
    const { cutoff } = state.incumbent;
    const bound = async () =>
      subgraphs.map(({ box, warmStart }) => finish(bounder.steps({ box, warmStart, cutoff, iterations })));
    const [reports, samples] = [await bound(), subgraphs.length];
    const boundWork = sum(reports.map(({ work }) => work)) / samples;
    const enumerateAll = async () => {
      const runs = [];
      for (const subgraph of subgraphs) runs.push(await enumerate(search.handler, subgraph, ledger, CAP * boundWork));
      return runs;
    };
    const runs = await enumerateAll();
    const capped = runs.some((run) => run.capped);
    hopeless = runs.every((run) => run.capped) ? hopeless + 1 : 0;
    const prunedShare = reports.filter((report) => report.bound <= cutoff).length / samples;
    counted.push({
      bits,
      samples,
      boundWork,
      prunedShare,
      enumerationWork: sum(runs.map(({ work }) => work)) / samples,
      capped,
    });
    tasks.push({ rounds: ROUNDS.usual, run: bound }, { rounds: capped ? ROUNDS.few : ROUNDS.usual, run: enumerateAll });
  }
  const timings = await timeInTurns(tasks, signal);
  return counted.flatMap((size, k) => {
    const [bound, enumeration] = timings.slice(2 * k, 2 * k + 2);
    const each = (margin: number | null) => margin && margin / size.samples;
    if (!bound || !enumeration) return [];
    return {
      ...size,
      boundSeconds: bound.seconds / size.samples,
      boundMargin: each(bound.margin),
      enumerationSeconds: enumeration.seconds / size.samples,
      enumerationMargin: each(enumeration.margin),
    };
  });
}

export function soundSizes(sizes: readonly SizeCosts[]): SizeCosts[] {
  const sound = sizes.filter(({ samples }) => samples >= FEWEST.samples);
  return sound.length >= FEWEST.sizes ? sound : [];
}

export function breakEvenOf(sizes: readonly SizeCosts[]): BreakEven {
  const after = (list: readonly SizeCosts[], isEnumerated: (size: SizeCosts) => boolean) =>
    list[list.findLastIndex((size) => !size.capped && isEnumerated(size)) + 1]?.bits ?? null;
  const sound = soundSizes(sizes);
  const boundOf = (size: SizeCosts) => ({ seconds: size.boundSeconds, margin: size.boundMargin });
  const enumerationOf = (size: SizeCosts) => ({ seconds: size.enumerationSeconds, margin: size.enumerationMargin });
  return {
    sizes,
    bits: after(sizes, (size) => size.enumerationSeconds <= size.boundSeconds),
    range: [
      after(sound, (size) => isAhead(enumerationOf(size), boundOf(size))),
      after(sound, (size) => !isAhead(boundOf(size), enumerationOf(size))),
    ],
  };
}

/** Times one bound and one whole enumeration on the same subgraphs. Without a `start`, it first solves for one. */
export async function breakEven(input: ModelInput, given: StudyOptions = {}): Promise<BreakEven> {
  const [model, options] = [validateModel(input), completeStudyOptions(given)];
  const [formulated, { timeLimit, signal }] = [formulatedModelOf(model), options];
  if (formulated.contradiction || formulated.coverings) return breakEvenOf([]);
  options.onStep?.("the break-even");
  const start = options.start ?? (await runSolve(model, { engine: "dmethod", timeLimit, signal }, BARE_HOST)).solution;
  const state = new SearchState(formulated, DEFAULTS.memory);
  const search = await Search.create(state, {
    ...DEFAULTS,
    alternatives: 0,
    iterations: usualIterations(formulated),
    threshold: 0,
  });
  let bounder: Decomposition | undefined;
  try {
    bounder = await bounderFor(await Kernel.create(), formulated, DEFAULTS.bound);
    if (start) await applyStart(start, state, search, NO_DEADLINE);
    state.frontier.add(subgraphOf(formulated.box, formulated.integer, Infinity));
    return breakEvenOf(await measure(state, search, bounder, options));
  } finally {
    bounder?.dispose();
    search.dispose();
  }
}
