// The rules that change a model's demand or its lanes.

import { InputError } from "../errors.js";
import { distanceFor } from "../kinds/facility-location/distance.js";
import type { FacilityLocationModel } from "../kinds/facility-location/model.js";
import type { NetworkModel } from "../kinds/network/model.js";
import type { SiteModel } from "../kinds/site-model.js";
import { type Vector, withoutNoise } from "../vectors.js";

export interface FlowRules {
  /** The cost of each unit of demand that is left unserved. */
  readonly unmetCost?: number;
  /** Drops longer lanes. It needs distances or coordinates. */
  readonly maxDistance?: number;
  /** Multiplies every demand. */
  readonly demandFactor?: number;
  /** Hears what was chosen or assumed. */
  readonly onNote?: (note: string) => void;
}

/** Between places, of which the sites come first. */
function straightDistance({ coordinates }: SiteModel, { onNote }: FlowRules): (from: number, to: number) => number {
  if (!coordinates) throw new InputError("--max-distance needs distances or coordinates, and this model has neither");
  onNote?.(
    `--max-distance is taken as the straight distance between the model's coordinates${coordinates.geographic ? ", in km" : ""}`,
  );
  const [distance, places] = [distanceFor(coordinates.geographic), [...coordinates.sites, ...coordinates.customers]];
  return (from, to) => distance(places[from], places[to]);
}

const multiplied = (amounts: Vector, factor: number) => amounts.map((amount) => withoutNoise(factor * amount));

export function facilityFlows(model: FacilityLocationModel, options: FlowRules): Partial<FacilityLocationModel> {
  const { maxDistance, demandFactor, unmetCost } = options;
  const { unitCost, demand } = model;
  const distance = maxDistance !== undefined && straightDistance(model, options);
  return {
    ...(distance && {
      unitCost: unitCost.map((costs, site) =>
        costs.map((cost, j) => (distance(site, unitCost.length + j) > maxDistance ? null : cost)),
      ),
    }),
    ...(demandFactor !== undefined && { demand: multiplied(demand, demandFactor) }),
    ...(unmetCost !== undefined && { unmetCost: demand.map(() => unmetCost) }),
  };
}

/** A lane that is too long stays, with a capacity of 0: the rows on the flows count the lanes, and its end is no source. */
function shortLanes(model: NetworkModel, options: FlowRules): NetworkModel["lanes"] {
  const { from, to, capacity, distance = from.map(() => null) } = model.lanes;
  const straight = distance.includes(null) ? straightDistance(model, options) : undefined;
  const isTooLong = (lane: number) =>
    Number(distance[lane] ?? straight?.(from[lane], to[lane])) > Number(options.maxDistance);
  return { ...model.lanes, capacity: from.map((_, lane) => (isTooLong(lane) ? 0 : (capacity?.[lane] ?? null))) };
}

export function networkFlows(model: NetworkModel, options: FlowRules): Partial<NetworkModel> {
  const { maxDistance, demandFactor, unmetCost } = options;
  return {
    ...(maxDistance !== undefined && { lanes: shortLanes(model, options) }),
    ...(demandFactor !== undefined && { demand: model.demand.map((amounts) => multiplied(amounts, demandFactor)) }),
    ...(unmetCost !== undefined && { unmetCost: model.demand.map((amounts) => amounts.map(() => unmetCost)) }),
  };
}
