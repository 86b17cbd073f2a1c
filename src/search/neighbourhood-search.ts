import { clamp } from "../model/formulation/box.js";
import type { Formulation } from "../model/formulation/formulation.js";

/**
 * The share of the work that neighbourhoods get at first and after a success, and the least that failures lower it to.
 * Where demand may be split and the knapsack knows all covering rows, the bound's own candidates are mostly good enough.
 */
const WORK_SHARES = {
  singleSource: { most: 0.5, least: 0.02 },
  severalCovers: { most: 0.7, least: 0.3 },
  split: { most: 0.2, least: 0.02 },
};
const DECAY = 0.93;
/** A solve that has ended by this much work has no need of them. An assignment has its passes, which mostly end it sooner. */
const FIRST_WORK = { usual: 2e7, assignment: 1.2e8 };
const [SIZE, SHARE, ALLOWANCE] = [0, 1, 2];

/** Decides, from counted work, when to search a neighbourhood of the best solution, and how large a one. */
export class NeighbourhoodSchedule {
  /** Subgraphs after which a neighbourhood is given up. */
  readonly steps = 60;
  /** The size to try next, the present share of the work, and the work that is saved up. */
  readonly state: Float64Array;
  private readonly workShare: typeof WORK_SHARES.split;

  constructor({ box, structure }: Formulation) {
    const hasCovers = structure.type === "network" && structure.impliedRules?.length;
    this.workShare = box.lanes ? WORK_SHARES.singleSource : hasCovers ? WORK_SHARES.severalCovers : WORK_SHARES.split;
    const isAssignment = structure.type === "transport" && structure.packing;
    this.state = Float64Array.of(24, this.workShare.most, -FIRST_WORK[isAssignment ? "assignment" : "usual"]);
  }

  get size(): number {
    return Math.round(this.state[SIZE]);
  }

  get isDue(): boolean {
    return this.state[ALLOWANCE] > 0;
  }

  earn(work: number): void {
    this.state[ALLOWANCE] += this.state[SHARE] * work;
  }

  /** Neighbourhoods grow while they are searched to their end, and shrink when they are not. */
  record(work: number, wasExhausted: boolean | undefined, hasImproved: boolean): void {
    const { state } = this;
    state[ALLOWANCE] -= work;
    state[SHARE] = hasImproved ? this.workShare.most : Math.max(this.workShare.least, DECAY * state[SHARE]);
    if (wasExhausted !== undefined) state[SIZE] = clamp(state[SIZE] * (wasExhausted ? 1.1 : 0.9), 8, 2000);
  }
}
