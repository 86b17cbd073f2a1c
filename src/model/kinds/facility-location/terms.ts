// Every objective as a cost: what it charges for a site, for a unit on a lane, and for a unit that is not served.

import { InputError } from "../../errors.js";
import type { LaneRow, LaneTable } from "../../formulation/lane-table.js";
import { Objective } from "../../formulation/objective.js";
import { memoised, sum, type Vector } from "../../vectors.js";
import { radiusFor, shareOf } from "../service.js";
import { costsOf, distancesOf, hasCosts } from "./lanes.js";
import type { FacilityFields } from "./model.js";
import { hasPacking } from "./packing.js";

export interface Terms {
  readonly objective: Objective;
  readonly fixedCost: Vector;
  /** For the longest distance: the lengths, of which the largest in use counts. */
  readonly costs: LaneTable;
  readonly unmetCost?: LaneRow;
  /** The demand that must be served, over all customers. */
  readonly required: number;
  /** The lanes are only those within a radius. */
  readonly isWithin?: boolean;
}

export const mayGoUnmet = ({ unmetCost }: Pick<Terms, "unmetCost">, customer: number) =>
  (unmetCost?.[customer] ?? null) !== null;

/** The demand that the service level asks for. */
export const serviceAmount = ({ service = 1, demand }: FacilityFields) => shareOf(service, sum(demand));

/** Something keeps all the sites from opening. */
export const hasScarcity = ({ count, rules = [], open }: FacilityFields) =>
  count?.max !== undefined || rules.length > 0 || open?.every((state) => state !== null) === true;

function expectScarcity(model: FacilityFields): void {
  if (!hasScarcity(model))
    throw new InputError(
      `--objective ${model.objective} needs a limit on the sites, or all would open; add --open N or --budget B`,
    );
}

/** Throws if the model lacks what its objective needs. Validation lets that pass, so that a rule can still add it. */
export const termsOf = memoised((model: FacilityFields): Terms => {
  const { objective: name = "cost", demand, fixedCost, unmetCost, service = 1 } = model;
  const [need, total, objective] = [`--objective ${name}`, sum(demand), new Objective(model.sense ?? "min")];
  if (name === "cost") {
    if (model.within !== undefined) distancesOf(model, "--within");
    if (!hasCosts(model))
      throw new InputError("the lanes have no costs; add --rate, or an --objective that needs none");
    const required = sum(demand.filter((_, j) => !mayGoUnmet(model, j)));
    return { objective, fixedCost, costs: costsOf(model), unmetCost, required };
  }
  const distances = distancesOf(model, need);
  if (name === "longest-distance") {
    expectScarcity(model);
    return { objective, fixedCost: fixedCost.map(() => 0), costs: distances, required: total };
  }
  const radius = radiusFor(need, model);
  if (name === "most-covered") expectScarcity(model);
  const costs = distances.select(() => 0, radius);
  return name === "most-covered"
    ? {
        objective: new Objective("max", total),
        fixedCost: fixedCost.map(() => 0),
        costs,
        unmetCost: demand.map(() => 1),
        required: 0,
        isWithin: true,
      }
    : {
        objective,
        fixedCost: fixedCost.map(() => 1),
        costs,
        unmetCost: service < 1 ? demand.map(() => 0) : undefined,
        required: service < 1 ? serviceAmount(model) : total,
        isWithin: true,
      };
});

/** With a service level beside the cost: the lanes that count towards it. */
export function nearLanes(model: FacilityFields): ((site: number, customer: number) => boolean) | undefined {
  if (model.service === undefined) return undefined;
  const [radius, distances] = [radiusFor("--service", model), distancesOf(model, "--service")];
  return (site, customer) => distances.at(site, customer) <= radius;
}

/** No capacity can bind. */
export function isUncapacitated(model: FacilityFields): boolean {
  const total = sum(model.demand);
  return !hasPacking(model) && model.capacity.every((size) => (size ?? total) >= total);
}
