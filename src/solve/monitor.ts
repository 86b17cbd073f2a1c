import type { SearchState } from "../search/state.js";
import { Clock } from "./clock.js";
import type { FullOptions } from "./options.js";
import { type Limit, type Progress, progressOf } from "./result.js";

const REPORT_INTERVAL = 0.1;
/** The history is thinned out to stay below this. */
const MOST_MOMENTS = 2000;
/** A depth-first search that is still growing this many megabytes past its budget is in an endless descent. */
const MEMORY_MARGIN = 256;

/** Watches a solve: its limits, its progress reports and its history. */
export class Monitor extends Clock {
  history: Progress[] = [];
  private reportedAt = 0;
  private reportedScore = -Infinity;

  constructor(
    private readonly state: SearchState,
    private readonly options: FullOptions,
    began: number,
  ) {
    super(options, began);
  }

  /** The limits that depend on the search alone, and so strike at the same step in every run. */
  innerLimit(state = this.state): Limit | null {
    const { gap, subgraphLimit = Infinity, memory } = this.options;
    if (gap && (progressOf(state, 0).gap ?? Infinity) <= gap) return "gap";
    if (state.counts.visited + state.highs.nodes >= subgraphLimit) return "subgraphs";
    return state.frontier.bytes > (memory + MEMORY_MARGIN) * 2 ** 20 ? "memory" : null;
  }

  record(): void {
    if (!this.options.trace) return;
    const now = progressOf(this.state, this.seconds);
    const last = this.history.at(-1);
    if (now.objective === last?.objective && now.bound === last.bound) return;
    if (this.history.length >= MOST_MOMENTS) {
      this.history = this.history.filter(({ objective }, k, all) => k % 2 === 0 || objective !== all[k - 1].objective);
    }
    if (now.objective !== last?.objective || now.seconds > 1.005 * last.seconds) this.history.push(now);
  }

  reportIfDue(): void {
    const { seconds, state } = this;
    if (seconds < this.reportedAt + REPORT_INTERVAL && state.incumbent.score === this.reportedScore) return;
    this.reportedAt = seconds;
    this.reportedScore = state.incumbent.score;
    this.options.onProgress?.(progressOf(state, seconds));
  }
}
