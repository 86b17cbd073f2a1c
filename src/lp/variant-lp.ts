// The LPs of single variants. Sifting keeps them small, so the kernel's dense simplex takes nearly all of them, and a solve is
// spared the loading of HiGHS. That is loaded where the LPs will be large, or once a variant has stayed in doubt.

import type { Kernel } from "../kernel/kernel.js";
import { buildProgram, type Program } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import { DenseLp } from "./dense-lp.js";
import { type Sifted, type SiftingTask, sift } from "./sifting.js";
import type { Deadline, LpSolver } from "./solver.js";

/** HiGHS is loaded at once for a program with more rows. */
const MOST_DENSE_ROWS = 1000;
/** The largest tableau: where it is faster than HiGHS, and where it is faster than loading HiGHS. */
const MOST_ENTRIES = { loaded: 250_000, unloaded: 2e6 };

export class VariantLp {
  work = 0;
  private readonly dense: DenseLp;
  private highs: ((program: Program) => LpSolver) | undefined;

  /** With `isCareful`, HiGHS solves every LP. */
  static async create(kernel: Kernel, rows: number, deadline: Deadline, isCareful = false): Promise<VariantLp> {
    const lp = new VariantLp(kernel, deadline, isCareful);
    if (isCareful || rows > MOST_DENSE_ROWS) await lp.loadHighs();
    return lp;
  }

  private constructor(
    kernel: Kernel,
    private readonly deadline: Deadline,
    private isCareful: boolean,
  ) {
    this.dense = new DenseLp(kernel, buildProgram({ profit: [], lower: [], upper: [] }, []));
  }

  *solve(task: Omit<SiftingTask, "solverFor">): Steps<Sifted> {
    const sifted = yield* sift({ ...task, solverFor: (program) => this.solverFor(program) });
    this.work += sifted.work;
    return sifted;
  }

  /** Runs these steps with HiGHS as the solver. */
  async withCare<T>(steps: Steps<T>): Promise<T> {
    await this.loadHighs();
    const wasCareful = this.isCareful;
    this.isCareful = true;
    try {
      for (let step = steps.next(); ; step = steps.next(this.deadline.secondsLeft() <= 0)) {
        if (step.done) return step.value;
        await this.deadline.breathe();
      }
    } finally {
      this.isCareful = wasCareful;
    }
  }

  private async loadHighs(): Promise<void> {
    this.highs ??= await (await import("./highs.js")).HighsLp.maker(this.deadline);
  }

  private solverFor(program: Program): LpSolver | undefined {
    const entries = program.rowLower.length * program.profit.length;
    if (this.isCareful || entries > (this.highs ? MOST_ENTRIES.loaded : MOST_ENTRIES.unloaded))
      return this.highs?.(program);
    this.dense.load(program, Infinity);
    return this.dense;
  }
}
