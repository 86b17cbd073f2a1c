import * as native from "../../kernel/generated/handles.js";
import type { Tableau } from "../../lp/tableau.js";
import { STRICTEST } from "../../model/solutions/check.js";
import type { Steps } from "../../model/steps.js";
import type { Incumbent } from "../incumbent.js";

/** By the codes of kernel/meet-in-the-middle/meet-in-the-middle.ts. */
const EVENTS = ["finished", "found", "goes on", "overflowed"] as const;
/** Counted work for each subset that the plan foresees, and between two pauses. */
const SUBSET_WORK = 80;
const SLICE = 1e7;
/** The first pass visits about this many subsets, and each further one this many times as many. */
const FIRST_PASS = 4000;
const GROWTH = 6;
/** A longer pass would be too much to lose at a stop, and would leave other threads idle. The subgraph is split instead. */
const LONGEST_PASS = 4e7;
/** A pass that takes this many times its plan is drowning in matches, and is given up. */
const OVERRUN = 8;
const BYTES_A_TAIL = 40;
/** The tree's work is estimated from this many paths, and only against a pass of at least so many subsets. */
const PATHS = 16;
const CHEAP_PASS = 10_000;
/** Few paths mostly miss the large subtrees, and the tree does not know the optimum in advance. */
const TREE_UNDERESTIMATE = 3;
const MOST_DUALISED_ROWS = 8;

/** A bound on what the pass has not found; or that the subgraph is for the tree, or too large. */
export type PassOutcome = number | "tree" | "split";

/** Runs kernel/meet-in-the-middle, one pass at a time, where its known cost beats the tree's estimated one. */
export class MeetInTheMiddlePlanner {
  private readonly meetInTheMiddle: native.MeetInTheMiddle;
  private readonly mostTail: number;
  /** The tree's work before which this method is not weighed again. It doubles with each loss. */
  private restUntil = 0;

  constructor(
    private readonly tableau: Tableau,
    private readonly tree: native.Enumeration,
    private readonly incumbent: Incumbent,
    private readonly columns: number,
    megabytes: number,
  ) {
    this.meetInTheMiddle = native.newMeetInTheMiddle(tableau.node.kernel, tableau.node);
    this.mostTail = Math.max(1e5, (Math.min(megabytes, 256) * 2 ** 20) / BYTES_A_TAIL);
  }

  /** For the solved first node of a subgraph, of which nothing above `known` is left to find. Scores up to `aim` are not wanted. */
  *pass(known: number, aim: number): Steps<PassOutcome> {
    const { tableau, meetInTheMiddle, incumbent } = this;
    if (tableau.work < this.restUntil) return "tree";
    const bound = tableau.node.certificate.bound();
    const dualisedRows = meetInTheMiddle.dualisedRows();
    if (dualisedRows > MOST_DUALISED_ROWS || !meetInTheMiddle.moves.list()) return this.rest();
    // The cells to look at multiply with each row.
    const subsetWork = SUBSET_WORK * 1.4 ** Math.max(0, dualisedRows - 5);
    const gap = this.nextGap(Math.max(0, bound - known), bound - Math.max(aim, incumbent.cutoff), Math.abs(bound));
    const subsets = this.plan(gap);
    // Without a solution no gap is the last one, so the passes must at least grow.
    if (incumbent.cutoff === -Infinity && subsets >= this.plan(4 * gap) && gap > Math.abs(bound)) return this.rest();
    if (subsets > CHEAP_PASS) {
      const treeWork = this.tree.estimateWork({ cutoff: bound - gap, paths: PATHS });
      if (!(subsets * subsetWork < TREE_UNDERESTIMATE * treeWork)) return this.rest();
      if (subsets > LONGEST_PASS) return "split";
      // The estimate has left other multipliers behind.
      tableau.node.certificate.bound();
    }
    if (!meetInTheMiddle.begin({ bound, gap, mostTail: this.mostTail })) return this.rest();
    for (const limit = tableau.work + OVERRUN * subsetWork * (subsets + CHEAP_PASS); ; ) {
      const event = EVENTS[meetInTheMiddle.run({ cutoff: incumbent.cutoff, work: SLICE })];
      if (event === "finished") return Math.min(known, bound - gap);
      if (event === "found") incumbent.offer(meetInTheMiddle.point.copy(this.columns), STRICTEST);
      if (event === "overflowed" || tableau.work > limit) return this.rest();
      // Halves have shorter passes, so a solve that is often stopped and resumed gets somewhere too.
      if (yield) return subsets * subsetWork > 10 * SLICE ? "split" : known;
    }
  }

  private rest(): "tree" {
    this.restUntil = 2 * this.tableau.work + 1e6;
    return "tree";
  }

  private plan(gap: number): number {
    return this.meetInTheMiddle.moves.plan({ gap, mostTail: this.mostTail });
  }

  /** The gap at which a pass costs GROWTH times the last one. If the cutoff is not much further, it goes all the way. */
  private nextGap(done: number, whole: number, scale: number): number {
    const least = Math.max(done * 1.001, 1e-9 * scale, 1e-12);
    const budget = Math.max(FIRST_PASS, GROWTH * this.plan(least));
    // Past the cutoff by a hair, so that rounding does not leave the bound just above it.
    const final = whole * (1 + 1e-9) + 1e-15 * scale;
    if (final <= least || (whole < Infinity && this.plan(final) <= 2 * budget)) return final;
    let [low, high] = [least, Math.min(final, 1e3 * (scale + least) + 1)];
    while (high > 1.03 * low) {
      const middle = Math.sqrt(low * high);
      if (this.plan(middle) <= budget) low = middle;
      else high = middle;
    }
    return low > least || done === 0 ? low : high;
  }
}
