import { formulatedModelOf } from "../model/formulation/formulated-model.js";
import { searchFor } from "../search/create.js";
import { Incumbent } from "../search/incumbent.js";
import { Scheduler } from "../search/scheduler.js";
import type { Searcher } from "../search/searcher.js";
import { SearchState, type Snapshot } from "../search/state.js";
import type { Broadcast, Job, WorkerSetup } from "./worker-pool.js";

/** A job ends after this many milliseconds, so that best first holds across workers and little is ever at stake. */
export const JOB_LENGTH = 250;

/** A worker's side of a solve: the same search, on one lent part after another. */
export class JobRunner {
  private recalledUpTo = -1;

  static async create(
    { model, scope, settings, experience = {} }: WorkerSetup,
    post: (broadcast: Broadcast) => void,
  ): Promise<JobRunner> {
    const formulated = formulatedModelOf(model, scope);
    const state = new SearchState(formulated, settings.memory, new Incumbent(formulated, settings.alternatives));
    state.incumbent.raiseFloor(settings.cutoff ?? -Infinity);
    const search = await searchFor(state, settings);
    search.restoreStatistics(experience);
    return new JobRunner(state, search, post);
  }

  private constructor(
    readonly state: SearchState,
    private readonly search: Searcher,
    private readonly post: (broadcast: Broadcast) => void,
  ) {}

  hear(broadcast: Broadcast): void {
    if (broadcast.type === "recall") this.recalledUpTo = broadcast.upTo;
    else this.state.incumbent.adopt(Float64Array.from(broadcast.point));
  }

  async run({ id, part, depthFirst }: Job): Promise<Snapshot> {
    const { state, search } = this;
    const deadline = performance.now() + JOB_LENGTH;
    // A subgraph in hand is always finished: a bound that is cut short at every job's end might never get anywhere.
    const scheduler = new Scheduler(() => false);
    state.frontier.budgetBytes = depthFirst ? 0 : Infinity;
    state.absorb(part);
    state.incumbent.onFound = (point) => this.post({ type: "solution", point: Array.from(point) });
    while (!state.unbounded && (await search.step(scheduler))) {
      if (!scheduler.isDue) continue;
      await scheduler.pause();
      if (performance.now() > deadline || id <= this.recalledUpTo) break;
    }
    return state.handOver();
  }

  dispose(): void {
    this.search.dispose();
  }
}
