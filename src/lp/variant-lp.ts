// The LPs of single variants. Sifting keeps them small, so the kernel's dense simplex takes nearly all of them. HiGHS gets the large
// ones, and the second try at a variant that has stayed in doubt.

import type { Kernel } from "../kernel/kernel.js";
import { buildProgram, type Program } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import { DenseLp } from "./dense-lp.js";
import { highsLp } from "./highs-on-demand.js";
import { type Sifted, type SiftingTask, sift } from "./sifting.js";
import type { Deadline, LpSolver } from "./solver.js";

/** The largest tableau that is faster than HiGHS, and the largest that is faster than loading it. */
const MOST_ENTRIES = { loaded: 250_000, unloaded: 2e6 };

export class VariantLp {
  work = 0;
  private readonly dense: DenseLp;
  private mostEntries = MOST_ENTRIES.unloaded;

  constructor(
    kernel: Kernel,
    private readonly deadline: Deadline,
  ) {
    this.dense = new DenseLp(kernel, buildProgram({ profit: [], lower: [], upper: [] }, []));
  }

  /** With `isCareful`, HiGHS solves every LP. */
  *solve(task: Omit<SiftingTask, "solverFor">, isCareful: boolean): Steps<Sifted> {
    const sifted = yield* sift({ ...task, solverFor: (program) => this.solverFor(program, isCareful) });
    this.work += sifted.work;
    return sifted;
  }

  private *solverFor(program: Program, isCareful: boolean): Steps<LpSolver> {
    if (isCareful || program.rowLower.length * program.profit.length > this.mostEntries) {
      this.mostEntries = MOST_ENTRIES.loaded;
      return yield* highsLp(program, this.deadline);
    }
    this.dense.load(program, Infinity);
    return this.dense;
  }
}
