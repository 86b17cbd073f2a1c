import * as v from "valibot";
import { InputError } from "../../errors.js";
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
import { checkLanes, costsOf, type LaneFields, laneSchemas } from "./lanes.js";

/** P2: open sites and serve all demand from them at the least fixed and transport cost; or site them for service. */
export interface FacilityFields extends SiteModel, LaneFields {
  readonly kind: "facility-location";
  readonly demand: Vector;
  readonly count?: SiteCount;
  /** By customer: the cost of each unit left unserved; null if it must be served. With `singleSource`, all or nothing. */
  readonly unmetCost?: readonly (number | null)[];
  /** Default: the cost. */
  readonly objective?: ObjectiveName;
}

/** A valid model. Where it states its lanes in another way, `unitCost` is made when it is read, and is not enumerable. */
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
  count: v.optional(v.strictObject(siteSchemas.count)),
  ...siteSchemas.choices,
  unmetCost: v.optional(schema.listOf(schema.numberOrNull)),
  objective: v.optional(v.picklist(OBJECTIVES)),
  ...serviceSchemas,
  names: v.optional(v.strictObject(siteSchemas.names)),
  ids: siteSchemas.ids,
  coordinates: siteSchemas.coordinates,
});

export function withUnitCost(fields: FacilityFields): FacilityLocationModel {
  if (fields.unitCost) return fields as FacilityLocationModel;
  let matrix: LaneFields["unitCost"];
  const model = { ...fields };
  return Object.defineProperty(model, "unitCost", {
    get: () => (matrix ??= costsOf(model).toMatrix()),
  }) as FacilityLocationModel;
}

export function validate(data: unknown): FacilityLocationModel {
  const isDerived = Object.getOwnPropertyDescriptor(data, "unitCost")?.enumerable === false;
  const model = schema.parse(shape, isDerived ? { ...(data as object) } : data, "model");
  const { objective = "cost", service, unmetCost } = model;
  checkSiteFields(model);
  checkLanes(model);
  schema.expectLength("unmetCost", unmetCost, model.demand.length, "customer");
  checkSides("count", model.count?.min, model.count?.max);
  if (service !== undefined && objective !== "cost" && objective !== "fewest-sites")
    throw new InputError(`--service goes with the cost or with --objective fewest-sites, not with ${objective}`);
  if (unmetCost?.some((cost) => cost !== null) && objective !== "cost" && objective !== "most-covered")
    throw new InputError(
      `--objective ${objective} counts no costs, so demand cannot go unmet at one; leave out --unmet-cost, or pass --column unmet-cost=none${objective === "fewest-sites" ? "; --service 90% lets a share go unreached" : ""}`,
    );
  return withUnitCost(model);
}

/** The count and the rules as named rows on x. */
export const ruleRows = (model: FacilityFields): NamedRow[] => [
  ...countRows("open sites", [...model.capacity.keys()], model.count),
  ...namedRules(model),
];
