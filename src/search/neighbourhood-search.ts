import { clamp } from "../model/box.js";

/** The share of the work that neighbourhoods get at first and after a success. Each failure lowers it. */
const RATION = 0.5;
const LEAST_RATION = 0.02;
const DECAY = 0.93;
/** A solve that has ended by this much work has no need of them. */
const FIRST_WORK = 2e7;

/** Decides, from counted work, when to search a neighbourhood of the best solution, and how large a one. */
export class NeighbourhoodSchedule {
  /** Subgraphs after which a neighbourhood is given up. */
  readonly steps = 60;
  private wanted = 24;
  private ration = RATION;
  private allowance = -FIRST_WORK;

  get size(): number {
    return Math.round(this.wanted);
  }

  get isDue(): boolean {
    return this.allowance > 0;
  }

  earn(work: number): void {
    this.allowance += this.ration * work;
  }

  /** Neighbourhoods grow while they are searched to their end, and shrink when they are not. */
  record(work: number, wasExhausted: boolean, hasImproved: boolean): void {
    this.allowance -= work;
    this.ration = hasImproved ? RATION : Math.max(LEAST_RATION, DECAY * this.ration);
    this.wanted = clamp(this.wanted * (wasExhausted ? 1.1 : 0.9), 8, 2000);
  }
}
