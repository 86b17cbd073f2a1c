// The rules that change a model's demand or its lanes.

import { InputError } from "../errors.js";
import { measureOf, ownMatrix } from "../kinds/facility-location/lanes.js";
import type { FacilityFields } from "../kinds/facility-location/model.js";
import { laneLengths, type NetworkModel } from "../kinds/network/model.js";
import type { ObjectiveName } from "../kinds/service.js";
import type { SiteModel } from "../kinds/site-model.js";
import { type Vector, withoutNoise } from "../vectors.js";

export interface FlowRules {
  /** The cost of each unit of demand that is left unserved. */
  readonly unmetCost?: number;
  /** Drops longer lanes. It needs distances or coordinates. */
  readonly maxDistance?: number;
  /** Multiplies every demand. */
  readonly demandFactor?: number;
  /** Default: the cost. The others are for facility location. */
  readonly objective?: ObjectiveName;
  /** The distance up to which a customer counts as reached, and the share of the demand, from 0 to 1, that must be. */
  readonly within?: number;
  readonly service?: number;
  /** Hears what was chosen or assumed. */
  readonly onNote?: (note: string) => void;
}

function expectCoordinates({ coordinates }: SiteModel, { onNote }: FlowRules): void {
  if (!coordinates) throw new InputError("--max-distance needs distances or coordinates, and this model has neither");
  onNote?.(
    `--max-distance is taken as the straight distance between the model's coordinates${coordinates.geographic ? ", in km" : ""}`,
  );
}

const multiplied = (amounts: Vector, factor: number) => amounts.map((amount) => withoutNoise(factor * amount));

const serviceFields = ({ within, service }: FlowRules) => ({
  ...(within !== undefined && { within }),
  ...(service !== undefined && { service }),
});

function shortFacilityLanes(model: FacilityFields, maxDistance: number, options: FlowRules): Partial<FacilityFields> {
  if (!(model.distance ?? model.lanes?.distance)) expectCoordinates(model, options);
  const isTooLong = (site: number, j: number) => Number(measureOf(model)?.at(site, j)) > maxDistance;
  const unitCost = ownMatrix(model)?.map((costs, site) => costs.map((cost, j) => (isTooLong(site, j) ? null : cost)));
  return unitCost ? { unitCost } : { maxDistance: Math.min(maxDistance, model.maxDistance ?? Infinity) };
}

export function facilityFlows(model: FacilityFields, options: FlowRules): Partial<FacilityFields> {
  const { maxDistance, demandFactor, unmetCost, objective } = options;
  const { demand } = model;
  return {
    ...(maxDistance !== undefined && shortFacilityLanes(model, maxDistance, options)),
    ...(demandFactor !== undefined && { demand: multiplied(demand, demandFactor) }),
    ...(demandFactor !== undefined &&
      model.use && { use: model.use.map((row) => row.map((own) => own && withoutNoise(demandFactor * own))) }),
    ...(unmetCost !== undefined && { unmetCost: demand.map(() => unmetCost) }),
    ...(objective !== undefined && objective !== (model.objective ?? "cost") && { objective }),
    ...serviceFields(options),
  };
}

/** A lane that is too long stays, with a capacity of 0: the rows on the flows count the lanes, and its end is no source. */
function shortLanes(model: NetworkModel, maxDistance: number, options: FlowRules): NetworkModel["lanes"] {
  const { from, capacity, distance = from.map(() => null) } = model.lanes;
  if (distance.includes(null)) expectCoordinates(model, options);
  const lengthOf = laneLengths(model, "--max-distance");
  return {
    ...model.lanes,
    capacity: from.map((_, lane) => (lengthOf(lane) > maxDistance ? 0 : (capacity?.[lane] ?? null))),
  };
}

export function networkFlows(model: NetworkModel, options: FlowRules): Partial<NetworkModel> {
  const { maxDistance, demandFactor, unmetCost, objective = "cost" } = options;
  const scaledBy = (amounts: Vector) => multiplied(amounts, demandFactor ?? 1);
  if (options.objective === "cost" && model.objective === "profit")
    throw new InputError(
      '--objective cost: this network has margins; remove "margin" and "objective" from the model to minimise its cost',
    );
  if (objective !== "cost")
    throw new InputError(
      `--objective ${objective} is for one tier of sites and one product, without minimums or limits on lanes, and this is a network; it takes --service 90% --within D beside its cost`,
    );
  return {
    ...(maxDistance !== undefined && { lanes: shortLanes(model, maxDistance, options) }),
    ...(demandFactor !== undefined && {
      demand: model.demand.map(scaledBy),
      ...(model.minDemand && { minDemand: model.minDemand.map(scaledBy) }),
      ...(model.total && {
        total: Object.fromEntries(Object.entries(model.total).map(([end, amount]) => [end, scaledBy([amount])[0]])),
      }),
    }),
    ...(unmetCost !== undefined && { unmetCost: model.demand.map((amounts) => amounts.map(() => unmetCost)) }),
    ...serviceFields(options),
  };
}
