import { Heap } from "heap-js";
import type { Box } from "../../model/formulation/box.js";
import { type TransportStructure, useIn } from "../../model/formulation/formulation.js";
import { indices, largestOf, sum } from "../../model/vectors.js";

/**
 * Where lanes are missing, sites that can hold the demand may still not reach it. This opens one site after another
 * until all is served: each time the one that earns most for its fixed cost, at these multipliers, on what is left.
 */
export function greedySites(structure: TransportStructure, { lower, upper }: Box, multipliers: Float64Array) {
  const { sites, demand, costs, fixedCost, singleSource, packing, capacity } = structure;
  const [left, siteOf, open] = [demand.slice(), new Int32Array(demand.length).fill(-1), lower.slice()];
  const spare = capacity[sites] ?? 0;
  if (spare >= sum(demand)) costs.each(sites, (j) => left.fill(0, j, j + 1));
  const [leastMargin, leastCost] = [1e-3 * (largestOf(multipliers) || 1), 1e-6 * (largestOf(fixedCost) || 1)];
  let [lacking, work] = [sum(left) - (spare < sum(demand) ? spare : 0), 0];
  const fill = (site: number, isFinal: boolean) => {
    const offers: { j: number; margin: number }[] = [];
    costs.each(site, (j, cost) => {
      work += 10;
      if (left[j] > 0) offers.push({ j, margin: Math.max(0, multipliers[j] - cost) + leastMargin / (1 + demand[j]) });
    });
    let [room, gain] = [(packing?.limit ?? capacity)[site], 0];
    for (const { j, margin } of offers.sort((first, second) => second.margin - first.margin)) {
      const use = singleSource ? useIn(structure, site, j) : Math.min(left[j], room);
      if (use > room) continue;
      const amount = singleSource ? left[j] : use;
      [room, gain] = [room - use, gain + margin * amount];
      if (isFinal && amount > 0) [left[j], siteOf[j], lacking] = [left[j] - amount, site, lacking - amount];
    }
    return { site, merit: gain / Math.max(fixedCost[site], leastCost) };
  };
  for (const site of indices(sites)) if (open[site] > 0) fill(site, true);
  // A merit only falls, so one that is fresh and still the highest is the best.
  const queue = new Heap<{ site: number; merit: number }>((first, second) => second.merit - first.merit);
  queue.init(indices(sites).flatMap((site) => (open[site] < upper[site] ? fill(site, false) : [])));
  for (let top = queue.pop(); top && lacking > 1e-12 * sum(demand); top = queue.pop()) {
    const fresh = fill(top.site, false);
    if (fresh.merit < (queue.peek()?.merit ?? 0)) queue.push(fresh);
    else if (fresh.merit > 0) open[fill(top.site, true).site] = 1;
  }
  return { open, siteOf, work };
}
