// Which tier of a network to split in. Pseudo-costs see only the next step, and favour the tier with the largest sites.
// But the gap may lie elsewhere: fixing that whole tier as the best plan has it may leave the bound nearly where it was.
// So each tier is fixed in turn, and the share of the root's gap that this closes weighs the merits of its sites.

import type { Decomposition } from "../../bound/decomposition.js";
import { clamp, copyBox } from "../../model/formulation/box.js";
import type { Tier } from "../../model/formulation/formulation.js";
import type { Steps } from "../../model/steps.js";
import type { Incumbent } from "../incumbent.js";
import type { Subgraph } from "../subgraph.js";

const ITERATIONS = 60;
const LEAST_WEIGHT = 0.1;

export class TierWeights {
  /** By site. */
  readonly weight: Float64Array;
  /** It waits here until there is a plan. */
  private root: Subgraph | undefined;

  constructor(
    private readonly tiers: readonly Tier[],
    sites: number,
    private readonly incumbent: Incumbent,
  ) {
    this.weight = new Float64Array(sites).fill(1);
  }

  /** Measures the weights as soon as it has been given a root and there is a plan. Returns the work of its bounds. */
  *update(decomposition: Decomposition, root = this.root): Steps<number> {
    const { point, score } = this.incumbent;
    this.root = point ? undefined : root;
    if (!root || !point || !(root.bound > score && root.bound < Infinity)) return 0;
    const { lower, upper } = root.box;
    let work = 0;
    for (const { sites } of this.tiers) {
      const box = copyBox(root.box);
      for (const site of sites) box.lower[site] = box.upper[site] = clamp(point[site], lower[site], upper[site]);
      const report = yield* decomposition.steps({
        box,
        warmStart: root.warmStart,
        cutoff: score,
        iterations: ITERATIONS,
      });
      work += report.work;
      if (yield) break;
      const closed = (root.bound - report.bound) / (root.bound - score);
      for (const site of sites) this.weight[site] = clamp(closed, LEAST_WEIGHT, 1);
    }
    return work;
  }
}
