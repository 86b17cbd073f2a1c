// An objective that counts no costs leaves the assignment open, so a small solve of its own sends each customer to the
// nearest open site with room.

import { distancesOf } from "../model/kinds/facility-location/lanes.js";
import { allFlows } from "../model/kinds/facility-location/linear-form.js";
import type { FacilityFields } from "../model/kinds/facility-location/model.js";
import { isUncapacitated, termsOf } from "../model/kinds/facility-location/terms.js";
import { isForService, reachOf } from "../model/kinds/service.js";
import type { Solution } from "../model/solutions/solution.js";
import { largestOf } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";

/** With one site a customer the nearest assignment is a hard problem of its own, and the best one by then is taken. */
const SUBGRAPH_LIMIT = 200;

type Solve = (
  model: FacilityFields,
  options: { start: Solution; subgraphLimit: number },
) => Promise<{ solution: Solution | null }>;

function assignmentModel(model: FacilityFields, open: readonly number[], radius: number): FacilityFields {
  const { capacity, demand, singleSource } = model;
  const [from, to, cost] = [[], [], []] as number[][];
  for (const site of open)
    distancesOf(model, "--objective").each(
      site,
      (j, length) => from.push(site) && to.push(j) && cost.push(length),
      radius,
    );
  // To serve one more unit, at most one unit moves from each site to the next.
  const penalty = (open.length + 1) * largestOf(cost) + 1;
  const isOpen = new Set(open);
  return {
    kind: "facility-location",
    capacity,
    fixedCost: capacity.map(() => 0),
    demand,
    lanes: { from, to, cost },
    open: capacity.map((_, site) => isOpen.has(site)),
    singleSource,
    unmetCost: termsOf(model).unmetCost?.map(() => penalty),
  };
}

export async function sendToNearest({ problem, incumbent }: SearchState, solve: Solve): Promise<void> {
  const { model, coverings } = problem;
  if (model.kind !== "facility-location" || !isForService(model) || (coverings && isUncapacitated(model))) return;
  for (const { point, score } of incumbent.choices) {
    const start = problem.solution(point);
    const open = [...start.values.keys()].filter((site) => start.values[site] > 0);
    const radius = reachOf(coverings ? -score : Number(model.within));
    const { solution } = await solve(assignmentModel(model, open, radius), { start, subgraphLimit: SUBGRAPH_LIMIT });
    const flows = solution && allFlows(solution).flatMap(({ site, customer, amount }) => [site, customer, amount]);
    if (flows) incumbent.prefer(Float64Array.from([...start.values, ...flows]));
  }
}
