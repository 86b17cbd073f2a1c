import * as native from "../../kernel/generated/handles.js";
import type { Kernel } from "../../kernel/kernel.js";
import { SAFETY } from "../../lp/dual-bound.js";
import type { SiteStructure, Tier } from "../../model/formulation/formulation.js";
import { MOST_UNITS } from "../../model/gates/layout.js";
import { indices, sum } from "../../model/vectors.js";
import { CAPACITY_SLACK } from "../../sites/sites.js";
import { KNAPSACK_WORK_LIMIT } from "../relaxation.js";

/** How many of these sites, taken in order, hold the demand; ∞ if all do not. */
function sitesNeeded(sizes: Float64Array, demand: number): number {
  let [count, held] = [0, 0];
  while (held < demand * (1 - CAPACITY_SLACK) && count < sizes.length) held += sizes[count++];
  return held < demand * (1 - CAPACITY_SLACK) ? Infinity : count;
}

/** Where any choice of enough sites holds the demand, the covering knapsack is a count: the least such count. */
export function coveringCount(
  { capacity, hasUnits }: SiteStructure,
  { sites, demand, count }: Tier,
  relaxed: boolean,
): number | undefined {
  if (hasUnits) return undefined;
  const sizes = Float64Array.from(sites, (site) => capacity[site]).sort();
  const always = sitesNeeded(sizes, demand);
  const fewest = sitesNeeded(sizes.reverse(), demand);
  // Rounding a count up is the knapsack's doing, so the LP gets none of it.
  const least = Math.max(count?.min ?? 0, relaxed ? Math.min(fewest, 1) : fewest);
  return always <= least && least < Infinity ? least : undefined;
}

/**
 * The integer subproblem on `size` sites: the knapsack (15) for each tier, or the count in `counts` that stands for it.
 * The site of unmet demand, which is always open, goes with the last tier.
 */
export function selectionOf(
  kernel: Kernel,
  structure: SiteStructure,
  size: number,
  counts: readonly (number | undefined)[],
  relaxed: boolean,
): native.Selection {
  const parts = structure.tiers.map(({ sites, demand, count }, t, tiers) => {
    const alwaysOpen = t === tiers.length - 1 ? size - structure.sites : 0;
    const members = [...sites, ...indices(alwaysOpen, structure.sites)];
    const least = counts[t];
    if (least !== undefined) {
      const most = Math.min(count?.max ?? sites.length, sites.length) + alwaysOpen;
      return {
        members,
        selection: native.newBestCount(kernel, { size: members.length, least: least + alwaysOpen, most }),
      };
    }
    // As a ≤ row: −Σ a_i·x_i ≤ −Σ b_j.
    const selection = native.newKnapsack(kernel, { integer: members.map(() => 1), relaxed });
    const weights = sites.map((site) => -structure.capacity[site]);
    selection.weight.set(weights);
    // The knapsack starts with all sites open and takes them out, so its rounding is that of their total, even where no demand must pass.
    selection.capacity = -demand * (1 - CAPACITY_SLACK) - SAFETY * sum(weights) * (structure.hasUnits ? MOST_UNITS : 1);
    selection.workLimit = KNAPSACK_WORK_LIMIT;
    return { members, selection };
  });
  if (parts.length === 1) return parts[0].selection;
  const all = native.newTiers(kernel, size);
  for (const { selection, members } of parts) all.add({ selection, members: kernel.ints(members) });
  return all;
}
