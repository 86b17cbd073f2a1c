// Passes that pretend to have a better plan than the incumbent. Each searches all that is open for a score above its aim,
// and either finds one or lowers the bound to the aim. They keep no account; the search proper gives the proof.
//
// In an assignment the bound is within a few steps of the optimum. A plan that good is hard to come by, and yet the search is
// far quicker with one, since its cutoff fixes most lanes. Depth-first enumeration has another use for passes: it keeps
// nearly the root's bound until its very end, where a pass closes most of the gap in a small part of the time.

import { SearchState } from "./state.js";
import type { Subgraph } from "./subgraph.js";

/** The first aim lies this share of the gap below the bound, and the last this share. */
const [FIRST_SHARE, LAST_SHARE] = [1 / 256, 0.8];

export interface PassSchedule {
  /** The passes get so much work at once, and then `workShare` times that of the search proper. */
  readonly firstWork: number;
  readonly workShare: number;
  /** The aims move further apart until each pass takes this many times the work of the last. */
  readonly growth: number;
}

/** For finding plans from the start; and for the bound of a search that has proved long. */
export const EAGER: PassSchedule = { firstWork: 1e9, workShare: 1, growth: 1.5 };
export const SPARING: PassSchedule = { firstWork: 0, workShare: 0.12, growth: 3 };

/** A larger share of the bound is no gap that a cutoff could close: there may be no plan at all. */
const WIDEST_GAP = 0.03;

export class AspirationSearch {
  private pass: SearchState | undefined;
  private allowance: number;
  /** By how much the next aim is lower; and the work of this pass and the last. */
  private stride = 0;
  private work = 0;
  private lastWork = 0;

  constructor(
    private readonly state: SearchState,
    readonly root: Subgraph,
    private readonly schedule: PassSchedule,
  ) {
    this.allowance = schedule.firstWork;
    this.aimBelow(root.bound);
  }

  /** The pass to go on with, if it is its turn. */
  get due(): SearchState | undefined {
    return this.allowance > 0 && this.pass && this.pass.aim > this.state.incumbent.cutoff ? this.pass : undefined;
  }

  earn(work: number): void {
    this.allowance += this.schedule.workShare * work;
  }

  /** After a step of the pass. */
  record(work: number): void {
    const { pass, state } = this;
    this.allowance -= work;
    this.work += work;
    if (!pass || pass.frontier.size > 0) return;
    if (pass.unsettled.length === 0 && !pass.unbounded)
      state.ceiling = Math.min(state.ceiling, Math.max(pass.aim, state.incumbent.score));
    // Passes that grow slowly would repeat too much of each other.
    if (this.work < this.schedule.growth * this.lastWork) this.stride *= 2;
    [this.lastWork, this.work] = [this.work, 0];
    this.aimBelow(pass.aim);
  }

  private aimBelow(bound: number): void {
    const { formulated, incumbent } = this.state;
    const gap = Math.min(this.root.bound - incumbent.cutoff, WIDEST_GAP * Math.abs(this.root.bound));
    this.stride ||= FIRST_SHARE * gap;
    const aim = incumbent.justBelow(bound, this.stride);
    this.pass =
      aim < bound && this.root.bound - aim < LAST_SHARE * gap
        ? new SearchState(formulated, 0, incumbent, aim)
        : undefined;
    this.pass?.frontier.add(this.root);
  }
}
