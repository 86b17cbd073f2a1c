// An objective that counts no costs leaves the assignment open, so a small solve of its own sends each customer to the
// nearest open site with room.

import { distancesOf } from "../model/kinds/facility-location/lanes.js";
import { allFlows } from "../model/kinds/facility-location/linear-form.js";
import type { FacilityFields } from "../model/kinds/facility-location/model.js";
import { isUncapacitated, termsOf } from "../model/kinds/facility-location/terms.js";
import { isForService, reachOf } from "../model/kinds/service.js";
import type { Solution } from "../model/solutions/solution.js";
import { largestOf, type Vector } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";
import type { Monitor } from "./monitor.js";

/** With one site a customer the nearest assignment is a hard problem of its own, and the best one by then is taken. */
const SUBGRAPH_LIMIT = 200;
/** Past a limit, it may take this share of the time so far. */
const OVERTIME = 0.05;
const LEAST_SECONDS = 0.3;

type Solve = (
  model: FacilityFields,
  options: { start: Solution; subgraphLimit: number; timeLimit: number },
) => Promise<{ solution: Solution | null }>;

function assignmentModel(model: FacilityFields, open: readonly number[], radius: number): FacilityFields {
  const { capacity, demand, singleSource, use, filled } = model;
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
    use,
    filled,
    unmetCost: termsOf(model).unmetCost?.map(() => penalty),
  };
}

/** Without capacities it takes no solve. */
function nearestFlows(model: FacilityFields, open: Vector, radius: number): number[] {
  const { site, value } = distancesOf(model, "--objective").nearest(open);
  return model.demand.flatMap((amount, j) =>
    amount > 0 ? [value[j] <= radius ? site[j] : open.length, j, amount] : [],
  );
}

/** A plan for which the time runs out keeps its assignment, which is as good by the objective. */
export async function sendToNearest(
  { formulated, incumbent }: SearchState,
  monitor: Monitor,
  solve: Solve,
): Promise<void> {
  const { model, coverings } = formulated;
  if (model.kind !== "facility-location" || !isForService(model) || (coverings && isUncapacitated(model))) return;
  const end = monitor.seconds + Math.max(monitor.secondsLeft(), LEAST_SECONDS, OVERTIME * monitor.seconds);
  for (const { point, score } of incumbent.choices) {
    const [start, timeLimit] = [formulated.solution(point), end - monitor.seconds];
    if (timeLimit <= 0) return;
    const open = [...start.values.keys()].filter((site) => start.values[site] > 0);
    const radius = reachOf(coverings ? -score : Number(model.within));
    const solved = async () => {
      const { solution } = await solve(assignmentModel(model, open, radius), {
        start,
        timeLimit,
        subgraphLimit: SUBGRAPH_LIMIT,
      });
      return solution && allFlows(solution).flatMap(({ site, customer, amount }) => [site, customer, amount]);
    };
    const flows = isUncapacitated(model) ? nearestFlows(model, start.values, radius) : await solved();
    if (flows) incumbent.prefer(Float64Array.from([...start.values, ...flows]));
  }
}
