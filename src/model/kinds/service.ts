// Siting for service: the objectives beside the cost, and the share of the demand that must be served from nearby.

import * as v from "valibot";
import { InputError } from "../errors.js";
import { loosenedBound } from "../formulation/rounding.js";
import * as schema from "../validation/schema.js";
import { withoutNoise } from "../vectors.js";

export const OBJECTIVES = ["cost", "most-covered", "fewest-sites", "longest-distance"] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number];

export interface ServiceFields {
  /** The distance up to which a customer counts as reached. */
  readonly within?: number;
  /** The share of the demand, from 0 to 1, that must be reached. */
  readonly service?: number;
  /** What results call the distances and the demand, such as "km" and "people". */
  readonly units?: { readonly distance?: string; readonly demand?: string };
}

const isShare = (value: unknown) => typeof value === "number" && value >= 0 && value <= 1;

export const serviceSchemas = {
  within: v.optional(schema.amount),
  service: v.optional(v.custom<number>(isShare, "a share from 0 to 1")),
  units: v.optional(v.strictObject({ distance: v.optional(v.string()), demand: v.optional(v.string()) })),
};

/** The amount that a service level asks for, where 0.666666666667 is two thirds. */
export const shareOf = (service: number, demand: number) => withoutNoise(loosenedBound(service, -1) * demand);

export const SERVICE_ROW = "service level";

/** A distance that only rounding puts past the radius is within it. */
export const reachOf = (radius: number) => radius * (1 + 1e-12);

/** `need` is the flag that asks for it. */
export function radiusFor(need: string, { within }: ServiceFields): number {
  if (within === undefined) throw new InputError(`${need} needs a distance; add --within D`);
  return reachOf(within);
}

export const noDistances = (need: string) =>
  new InputError(
    `${need} needs distances, and the model has neither those nor coordinates; in tables, add them, or name their column with --column distance=HEADER`,
  );

/** Coordinates say nothing of the unit of distances that are listed. */
export const distanceUnit = ({
  units,
  coordinates,
  distance,
  lanes,
}: ServiceFields & { coordinates?: { geographic?: boolean }; distance?: unknown; lanes?: { distance?: unknown } }) =>
  units ? units.distance : coordinates?.geographic && !(distance ?? lanes?.distance) ? "km" : undefined;

/** The objective counts no costs. */
export const isForService = ({ objective = "cost" }: { readonly objective?: ObjectiveName }) => objective !== "cost";
