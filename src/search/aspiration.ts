// Where the bound is within a few steps of the optimum, a plan that good is hard to come by, and yet the search is far
// quicker with one: its cutoff fixes most lanes. So passes pretend to have it. Each searches the root for a score above
// its aim, and either finds one or lowers the bound to the aim. They keep no account; the search proper gives the proof.

import { SearchState } from "./state.js";
import type { Subgraph } from "./subgraph.js";

/** The first aim lies this share of the gap below the bound, and the last this share. */
const [FIRST_SHARE, LAST_SHARE] = [1 / 256, 0.8];
/** The passes get so much work at once, and then this many times that of the search proper. */
const [FIRST_WORK, RATION] = [1e9, 1];

/** A larger share of the bound is no gap that a cutoff could close: there may be no plan at all. */
const WIDEST_GAP = 0.03;
const LEAST_GROWTH = 1.5;

export class Aspiration {
  private pass: SearchState | undefined;
  private allowance = FIRST_WORK;
  /** By how much the next aim is lower; and the work of this pass and the last. */
  private stride = 0;
  private work = 0;
  private lastWork = 0;

  constructor(
    private readonly state: SearchState,
    readonly root: Subgraph,
  ) {
    this.aimBelow(root.bound);
  }

  /** The pass to go on with, if it is its turn. */
  get due(): SearchState | undefined {
    return this.allowance > 0 && this.pass && this.pass.aim > this.state.incumbent.cutoff ? this.pass : undefined;
  }

  earn(work: number): void {
    this.allowance += RATION * work;
  }

  /** After a step of the pass. */
  record(work: number): void {
    const { pass, state } = this;
    this.allowance -= work;
    this.work += work;
    if (!pass || pass.frontier.size > 0) return;
    if (pass.unsettled.length === 0) state.ceiling = Math.min(state.ceiling, Math.max(pass.aim, state.incumbent.score));
    // Passes that grow slowly would repeat too much of each other.
    if (this.work < LEAST_GROWTH * this.lastWork) this.stride *= 2;
    [this.lastWork, this.work] = [this.work, 0];
    this.aimBelow(pass.aim);
  }

  private aimBelow(bound: number): void {
    const { problem, incumbent } = this.state;
    const gap = Math.min(this.root.bound - incumbent.cutoff, WIDEST_GAP * Math.abs(this.root.bound));
    this.stride ||= FIRST_SHARE * gap;
    const aim = incumbent.justBelow(bound, this.stride);
    this.pass =
      aim < bound && this.root.bound - aim < LAST_SHARE * gap ? new SearchState(problem, 0, incumbent, aim) : undefined;
    this.pass?.frontier.add(this.root);
  }
}
