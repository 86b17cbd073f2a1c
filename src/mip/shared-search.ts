// The D-method and HiGHS on one graph of variants, in turns.

import type { Scheduler } from "../search/scheduler.js";
import type { Searcher } from "../search/searcher.js";
import type { SearchState } from "../search/state.js";
import type { SearchStatistics } from "../search/statistics.js";
import { searchEffort } from "./effort.js";
import { type HighsContext, HighsSearch } from "./highs-search.js";
import { WorkShare } from "./share.js";

/** HiGHS takes a plan only as it starts. It starts again for one that closes this part of its gap, if little effort is lost. */
const RESTART = { gain: 0.3, loss: 0.15 };

export class SharedSearch implements Searcher {
  readonly evaluate: Searcher["evaluate"];
  readonly repair: Searcher["repair"];
  readonly resume: Searcher["resume"];
  private readonly highs: HighsSearch;
  /** Undefined if HiGHS is to work alone. */
  private readonly share: WorkShare | undefined;
  private readonly boundedBefore: number;
  private effort = 0;
  /** The D-method's search for a first solution waits for its first turn. */
  private mustBegin = false;

  constructor(
    private readonly state: SearchState,
    private readonly own: Searcher,
    engine: "auto" | "highs",
    private readonly context: HighsContext,
  ) {
    this.evaluate = own.evaluate.bind(own);
    this.repair = own.repair?.bind(own);
    this.resume = engine === "auto" ? own.resume?.bind(own) : undefined;
    this.highs = new HighsSearch(state, own, context);
    this.share = engine === "auto" ? new WorkShare(state) : undefined;
    this.boundedBefore = state.counts.representative;
  }

  statistics(): SearchStatistics {
    return this.own.statistics();
  }

  restoreStatistics(statistics: SearchStatistics): void {
    this.own.restoreStatistics(statistics);
  }

  async begin(scheduler: Scheduler): Promise<void> {
    this.mustBegin = true;
    if (this.share && !this.isHighsTurn()) await this.beginOwn(scheduler);
  }

  async step(scheduler: Scheduler): Promise<boolean> {
    const { state, highs, share } = this;
    const isOwnDone = state.frontier.size + state.lent.size === 0;
    if (isOwnDone && state.unsettled.length === 0) return false;
    const isHighsTurn = !state.highs.obstacle && (isOwnDone || this.isHighsTurn());
    if (isHighsTurn) {
      if (!highs.isBusy && this.isOutdated()) highs.stop();
      await highs.step();
    } else if (!share) return false;
    // A solve that must end before HiGHS has a bound takes that of the D-method's first LP.
    if (share && this.context.deadline.secondsLeft() <= 0 && state.bound() === Infinity) await this.beginOwn(scheduler);
    if (!isHighsTurn) {
      await this.beginOwn(scheduler);
      if (!(await this.own.step(scheduler)))
        return state.lent.size === 0 && state.unsettled.length > 0 && !state.highs.obstacle;
      this.count(scheduler);
    }
    if (state.highs.bound <= state.incumbent.cutoff) state.settleOpen("highs");
    return true;
  }

  dispose(): void {
    this.highs.stop();
    this.own.dispose();
  }

  private isHighsTurn(): boolean {
    const { highs, share } = this;
    return !share || highs.isBusy || share.isHighsTurn(this.effort, highs.effort);
  }

  private async beginOwn(scheduler: Scheduler): Promise<void> {
    if (!this.mustBegin) return;
    this.mustBegin = false;
    await this.own.begin(scheduler);
    this.count(scheduler);
  }

  private count({ work }: Scheduler): void {
    const { formulated, counts } = this.state;
    // Every step counts for something, so HiGHS's turn comes in the end.
    this.effort = Math.max(
      this.effort + 1e-5,
      searchEffort(formulated, work, counts.representative - this.boundedBefore),
    );
    this.share?.record(this.effort);
  }

  private isOutdated(): boolean {
    const { run, effort } = this.highs;
    const { incumbent, hasHighsPlan } = this.state;
    if (!run || run.effort > RESTART.loss * (effort + this.effort) || hasHighsPlan) return false;
    const gain = incumbent.cutoff - run.score;
    return gain === Infinity || gain > RESTART.gain * (this.state.bound() - run.score);
  }
}
