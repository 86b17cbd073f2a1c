import { problemOf } from "../model/problem.js";
import { Incumbent } from "../search/incumbent.js";
import { Pace } from "../search/pace.js";
import { Search } from "../search/search.js";
import { SearchState, type Snapshot } from "../search/state.js";
import type { Brief, Bulletin, Job } from "./crew.js";

/** A job ends after this many milliseconds, so that best first holds across workers and little is ever at stake. */
export const JOB_LENGTH = 250;

/** A worker's side of a solve: the same search, on one lent part after another. */
export class JobRunner {
  private recalledUpTo = -1;

  static async create(
    { model, recognitionVersion, settings, experience = {} }: Brief,
    post: (bulletin: Bulletin) => void,
  ): Promise<JobRunner> {
    const problem = problemOf(model, recognitionVersion);
    const state = new SearchState(problem, settings.memory, new Incumbent(problem, settings.alternatives));
    const search = await Search.create(state, settings);
    search.recall(experience);
    return new JobRunner(state, search, post);
  }

  private constructor(
    readonly state: SearchState,
    private readonly search: Search,
    private readonly post: (bulletin: Bulletin) => void,
  ) {}

  hear(bulletin: Bulletin): void {
    if (bulletin.type === "recall") this.recalledUpTo = bulletin.upTo;
    else this.state.incumbent.adopt(Float64Array.from(bulletin.point));
  }

  async run({ id, part, depthFirst }: Job): Promise<Snapshot> {
    const { state, search } = this;
    const deadline = performance.now() + JOB_LENGTH;
    // A subgraph in hand is always finished: a bound that is cut short at every job's end might never get anywhere.
    const pace = new Pace(() => false);
    state.frontier.budgetBytes = depthFirst ? 0 : Infinity;
    state.absorb(part);
    state.incumbent.onFound = (point) => this.post({ type: "solution", point: Array.from(point) });
    while (!state.unbounded && (await search.step(pace))) {
      if (!pace.isDue) continue;
      await pace.pause();
      if (performance.now() > deadline || id <= this.recalledUpTo) break;
    }
    return state.handOver();
  }

  dispose(): void {
    this.search.dispose();
  }
}
