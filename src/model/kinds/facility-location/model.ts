import * as v from "valibot";
import { InputError } from "../../errors.js";
import type { LaneRow } from "../../formulation/lane-table.js";
import type { Sense } from "../../formulation/objective.js";
import * as schema from "../../validation/schema.js";
import type { Vector } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import { OBJECTIVES, type ObjectiveName, serviceSchemas } from "../service.js";
import {
  checkSides,
  checkSiteFields,
  countRows,
  namedRules,
  type SiteCount,
  type SiteModel,
  siteSchemas,
} from "../site-model.js";
import { withSizeRules } from "../sizes.js";
import { addMatrixOnDemand, checkLanes, type LaneFields, laneSchemas, outdatedLaneFields } from "./lanes.js";

/** P2: open sites and serve all demand from them at the least fixed and transport cost; or site them for service. */
export interface PackingFields {
  /** By site and customer: the capacity that all of its demand takes there. null, and the default, is the demand. */
  readonly use?: readonly LaneRow[];
  /** By site: if it is open, its capacity must be used up exactly. */
  readonly filled?: readonly boolean[];
}

const packingSchemas = { use: v.optional(v.array(schema.listOf(schema.amountOrNull))), filled: schema.flags };

function checkPacking({ use, filled, capacity, demand }: FacilityFields): void {
  schema.expectLength("use", use, capacity.length, "site");
  schema.expectRows("use", use ?? [], demand.length, "customer");
  schema.expectLength("filled", filled, capacity.length, "site");
  const endless = capacity.findIndex((size, site) => size === null && filled?.[site]);
  if (endless >= 0) throw new InputError(`filled[${endless}]: the site has no capacity to fill`);
}

export interface FacilityFields extends SiteModel, LaneFields, PackingFields {
  readonly kind: "facility-location";
  readonly demand: Vector;
  readonly count?: SiteCount;
  /** By customer: the cost of each unit left unserved; null if it must be served. With `singleSource`, all or nothing. */
  readonly unmetCost?: readonly (number | null)[];
  /** Default: the cost. */
  readonly objective?: ObjectiveName;
  /** With "max" the objective is minus the cost: what a lane earns is a negative cost. */
  readonly sense?: Sense;
}

/** A valid model. Where it states its lanes in another way, `unitCost` is made when it is read. */
export interface FacilityLocationModel extends FacilityFields {
  readonly unitCost: NonNullable<LaneFields["unitCost"]>;
}

const shape = v.strictObject({
  kind: v.literal("facility-location"),
  ...schema.common,
  capacity: siteSchemas.capacity,
  fixedCost: schema.vector,
  demand: schema.listOf(schema.amount),
  ...laneSchemas,
  ...packingSchemas,
  count: v.optional(v.strictObject(siteSchemas.count)),
  ...siteSchemas.choices,
  unmetCost: v.optional(schema.listOf(schema.numberOrNull)),
  objective: v.optional(v.picklist(OBJECTIVES)),
  sense: v.optional(v.picklist(["min", "max"])),
  ...serviceSchemas,
  names: v.optional(v.strictObject(siteSchemas.names)),
  ids: siteSchemas.ids,
  coordinates: siteSchemas.coordinates,
});

/** `isShown`: a copy or the JSON of the model gets the matrix too. */
export function withUnitCost(fields: FacilityFields, isShown = false): FacilityLocationModel {
  if (!fields.unitCost) addMatrixOnDemand(fields, isShown);
  return fields as FacilityLocationModel;
}

const without = <T extends object>(fields: T, ...keys: string[]) =>
  Object.fromEntries(
    Object.keys(fields).flatMap((key) => (keys.includes(key) ? [] : [[key, fields[key as keyof T]]])),
  ) as T;

export function validate(data: unknown): FacilityLocationModel {
  const outdated = outdatedLaneFields(data);
  const model = schema.parse(shape, outdated.length > 0 ? without(data as object, ...outdated) : data, "model");
  const { objective = "cost", service, unmetCost } = model;
  checkSiteFields(model);
  checkLanes(model);
  checkPacking(model);
  if (model.sense && objective !== "cost") throw new InputError(`sense: it goes with the cost, not with ${objective}`);
  schema.expectLength("unmetCost", unmetCost, model.demand.length, "customer");
  checkSides("count", model.count?.min, model.count?.max);
  if (service !== undefined && objective !== "cost" && objective !== "fewest-sites")
    throw new InputError(`--service goes with the cost or with --objective fewest-sites, not with ${objective}`);
  if (unmetCost?.some((cost) => cost !== null) && objective !== "cost" && objective !== "most-covered")
    throw new InputError(
      `--objective ${objective} counts no costs, so demand cannot go unmet at one; leave out --unmet-cost, or pass --column unmet-cost=none${objective === "fewest-sites" ? "; --service 90% lets a share go unreached" : ""}`,
    );
  return withUnitCost(withSizeRules(model));
}

/** The count and the rules as named rows on x. */
export const ruleRows = (model: FacilityFields): NamedRow[] => [
  ...countRows("open sites", [...model.capacity.keys()], model.count),
  ...namedRules(model),
];
