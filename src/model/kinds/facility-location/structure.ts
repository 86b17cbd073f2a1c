import { Components } from "../../components.js";
import { InputError } from "../../errors.js";
import type { Tier, TransportStructure } from "../../formulation/formulation.js";
import { LaneMap, type LaneTable } from "../../formulation/lane-table.js";
import { addLane, type Lanes } from "../../formulation/lanes.js";
import { loosenedRows } from "../../formulation/rounding.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { groupBy, indices, sum, type Vector } from "../../vectors.js";
import { roomForRounding } from "../site-model.js";
import type { FacilityFields } from "./model.js";
import { hasPacking, mostDemand, packingOf } from "./packing.js";
import { isUncapacitated, type Terms } from "./terms.js";

/** Where the lanes fall into separate parts, as for periods, the sites of each must hold its demand. Undefined if there is one part. */
function separateMarkets(costs: LaneTable, demand: Vector): Tier[] | undefined {
  const { sites } = costs;
  if (costs instanceof LaneMap || costs.count === sites * demand.length) return undefined;
  const parts = new Components(sites + demand.length);
  for (let site = 0; site < sites; site++) costs.each(site, (j) => parts.join([site, sites + j]));
  const needed = new Float64Array(sites + demand.length);
  for (const [j, amount] of demand.entries()) needed[parts.of(sites + j)] += amount;
  const groups = groupBy(needed.length, indices(sites), (site) => parts.of(site));
  const tiers = groups.flatMap((own, part) => (own.length > 0 ? { sites: own, demand: needed[part] } : []));
  return tiers.filter((tier) => tier.demand > 0).length > 1 ? tiers : undefined;
}

export function structureOf(
  model: FacilityFields,
  { fixedCost, costs, unmetCost, required, isWithin }: Terms,
): Omit<TransportStructure, "describeShortage"> {
  const { count, demand } = model;
  const [total, sites] = [sum(demand), model.capacity.length];
  const hasUnmet = unmetCost?.some((cost) => cost !== null) ?? false;
  const singleSource = model.singleSource === true && !isUncapacitated(model);
  if (singleSource && sites * demand.length > MAX_ENTRIES)
    throw new InputError(`--single-source with capacities takes at most ${MAX_ENTRIES} pairs of a site and a customer`);
  // Under a service level, the site of unmet demand holds what need not be reached.
  const spare = isWithin ? (total - required) * (1 + 1e-13) + 1e-15 * total : null;
  const own = hasPacking(model) ? indices(sites).map((site) => mostDemand(model, costs, site)) : model.capacity;
  const room = roomForRounding(model.capacity, demand);
  const capacity = Float64Array.from(hasUnmet ? [...own, spare] : own, (limit) =>
    Math.min(room * (limit ?? total), total),
  );
  return {
    type: "transport",
    capacity,
    packing: hasPacking(model) ? packingOf(model, capacity[sites]) : undefined,
    fixedCost: Float64Array.from(hasUnmet ? [...fixedCost, 0] : fixedCost),
    demand: Float64Array.from(demand),
    costs: hasUnmet && unmetCost ? costs.with(unmetCost) : costs,
    sites,
    tiers: (!hasUnmet && !count && !hasPacking(model) && !isUncapacitated(model) && separateMarkets(costs, demand)) || [
      { sites: indices(sites), demand: required, count: count && { min: count.min ?? 0, max: count.max ?? sites } },
    ],
    rules: loosenedRows(model.rules ?? []),
    isUncapacitated: isUncapacitated(model),
    singleSource,
  };
}

/** Every lane that a customer with a demand has to a site that may open. */
export function allLanes({ costs, demand, capacity }: TransportStructure, upper: Float64Array): Lanes {
  const words = Math.ceil(capacity.length / 32);
  const lanes = {
    words,
    bits: new Int32Array(words * demand.length),
    needed: demand.filter((amount) => amount > 0).length,
  };
  for (const [site, size] of capacity.entries())
    if (upper[site] !== 0 && size > 0) costs.each(site, (j) => demand[j] > 0 && addLane(lanes, j, site));
  return lanes;
}
