// The ways in which a model states its lanes, and the tables of costs and distances that follow.

import * as v from "valibot";
import { InputError } from "../../errors.js";
import { LaneList, LaneMap, LaneMatrix, type LaneRow, type LaneTable } from "../../formulation/lane-table.js";
import { MAX_ENTRIES, MAX_PAIRS } from "../../validation/limits.js";
import * as schema from "../../validation/schema.js";
import { memoised, type Vector } from "../../vectors.js";
import { noDistances } from "../service.js";
import type { SiteModel } from "../site-model.js";

/** The lanes are those of `unitCost`, `lanes` or `distance`; without any of them, all pairs of the coordinates. */
export interface LaneFields {
  /** By site and customer; null is no lane. */
  readonly unitCost?: readonly LaneRow[];
  readonly distance?: readonly LaneRow[];
  /** In place of those two, with an entry for each lane. `to` is a customer. */
  readonly lanes?: { readonly from: Vector; readonly to: Vector; readonly cost?: Vector; readonly distance?: Vector };
  /** Where no costs are listed, a unit costs rate·distance + the site's handling cost. */
  readonly rate?: number;
  readonly handlingCost?: Vector;
  /** By site: the part of each listed cost that is its handling. Only the breakdown uses it. */
  readonly handlingInCost?: Vector;
  /** Longer lanes are left out. */
  readonly maxDistance?: number;
}

type Lanes = LaneFields & Pick<SiteModel, "capacity" | "demand" | "coordinates">;

export const laneSchemas = {
  unitCost: v.optional(v.array(schema.listOf(schema.numberOrNull))),
  distance: v.optional(v.array(schema.listOf(schema.amountOrNull))),
  lanes: v.optional(
    v.strictObject({
      from: schema.listOf(schema.index),
      to: schema.listOf(schema.index),
      cost: v.optional(schema.vector),
      distance: v.optional(schema.listOf(schema.amount)),
    }),
  ),
  rate: v.optional(schema.amount),
  handlingCost: v.optional(schema.vector),
  handlingInCost: v.optional(schema.vector),
  maxDistance: v.optional(schema.amount),
};

/** The fields from which a getter makes, or has made, its matrix. */
const origins = new WeakMap<object, Lanes & { readonly isShown: boolean }>();
const originOf = (model: unknown) => origins.get(Object.getOwnPropertyDescriptor(model, "unitCost")?.get as object);

/** Gives the model a `unitCost` that is made when it is first read. One that is shown is then the caller's, to edit or replace. */
export function addMatrixOnDemand(model: Lanes, isShown: boolean): void {
  const origin = { ...model, isShown };
  let matrix: LaneRow[] | undefined;
  const set = (value: unknown) =>
    Reflect.defineProperty(model, "unitCost", { value, writable: true, enumerable: true });
  const get = () => {
    matrix ??= costsOf(origin).toMatrix();
    origins.set(matrix, origin);
    if (isShown) set(matrix);
    return matrix;
  };
  origins.set(get, origin);
  Object.defineProperty(model, "unitCost", { get, set, enumerable: isShown, configurable: true });
}

/** Of a matrix and the fields that it was made from, the fields that give way: whichever the caller has not touched. */
export function outdatedLaneFields(data: unknown): (keyof LaneFields)[] {
  if (typeof data !== "object" || data === null) return [];
  const [model, unread] = [data as Lanes, originOf(data)];
  if (unread && (!unread.isShown || unread.coordinates === model.coordinates)) return ["unitCost"];
  const origin = origins.get(model.unitCost as object);
  const makers = ["lanes", "rate", "handlingCost"] as const;
  if (!model.unitCost || makers.every((field) => model[field] === undefined)) return [];
  const isRemade = origin && makers.some((field) => model[field] !== undefined && model[field] !== origin[field]);
  const isUntouched = (own: Lanes) =>
    [...makers, "coordinates" as const].every((field) => model[field] === own[field]) &&
    model.unitCost?.length === own.capacity.length &&
    model.unitCost.every((row, site) => row.every((cost, j) => (cost ?? Infinity) === costsOf(own).at(site, j)));
  if (isRemade || (origin && isUntouched(origin))) return ["unitCost"];
  const isApplied = model.maxDistance === origin?.maxDistance || !(model.distance ?? model.coordinates);
  return isApplied ? [...makers, "maxDistance"] : [...makers];
}

export const ownMatrix = (model: LaneFields) => (originOf(model) ? undefined : model.unitCost);

/** As the model lists them. */
const listedIn = memoised((model: Lanes): { cost?: LaneTable; distance?: LaneTable } => {
  const { lanes, capacity, demand } = model;
  const list = (values?: Vector) =>
    lanes && values && LaneList.of(capacity.length, demand.length, lanes.from, lanes.to, (lane) => values[lane]);
  const matrix = (rows?: readonly LaneRow[]) => rows && new LaneMatrix(rows, demand.length);
  const cost = matrix(ownMatrix(model)) ?? list(lanes?.cost);
  return { cost, distance: matrix(model.distance) ?? list(lanes?.distance) };
});

/** The length of any pair, as far as it is known: also of those that have no lane. */
export const measureOf = memoised(
  (model: Lanes): LaneTable | undefined =>
    listedIn(model).distance ?? (model.coordinates && new LaneMap(model.coordinates)),
);

const lengthsOf = memoised((model: Lanes): LaneTable | undefined => {
  const [{ cost }, measure] = [listedIn(model), measureOf(model)];
  const { maxDistance } = model;
  if (!measure || !cost)
    return maxDistance === undefined ? measure : measure?.select((_, __, length) => length, maxDistance);
  return cost.select((site, j) => {
    const length = measure.at(site, j);
    return length <= (maxDistance ?? Infinity) ? length : Infinity;
  });
});

/** Of the lanes. `need` is the flag that asks for them. */
export function distancesOf(model: Lanes, need: string): LaneTable {
  const lengths = lengthsOf(model);
  if (!lengths) throw noDistances(need);
  return lengths;
}

export const hasCosts = (model: Lanes) => model.rate !== undefined || listedIn(model).cost !== undefined;

/** Of a unit on each lane. */
export const costsOf = memoised((model: Lanes): LaneTable => {
  const { cost } = listedIn(model);
  const { rate = 0, handlingCost, maxDistance } = model;
  if (cost && maxDistance === undefined) return cost;
  const lengths = distancesOf(model, "--max-distance");
  if (lengths instanceof LaneMap) return new LaneMap(lengths.coordinates, rate, handlingCost);
  return lengths.select((site, j, length) => cost?.at(site, j) ?? length * rate + (handlingCost?.[site] ?? 0));
});

function checkList(model: Lanes, { from, to, cost, distance }: NonNullable<Lanes["lanes"]>): void {
  if (model.distance) throw new InputError("lanes: they take the place of distance; give one or the other");
  if (!cost && !distance) throw new InputError("lanes: they need a cost or a distance");
  if (from.length > MAX_ENTRIES) throw new InputError(`lanes: ${from.length} exceed the limit of ${MAX_ENTRIES}`);
  for (const [field, list] of Object.entries({ to, cost, distance }))
    schema.expectLength(`lanes.${field}`, list, from.length, "lane");
  schema.expectIndices("lanes.from", from, model.capacity.length, "site");
  schema.expectIndices("lanes.to", to, model.demand.length, "customer");
  const pairs = new Float64Array(from.length).map((_, lane) => from[lane] * model.demand.length + to[lane]);
  const twice = pairs.toSorted().find((pair, k, sorted) => pair === sorted[k - 1]);
  if (twice !== undefined)
    throw new InputError(
      `lanes.to[${pairs.lastIndexOf(twice)}]: the same site and customer as lane ${pairs.indexOf(twice)}`,
    );
}

export function checkPairs(sites: number, customers: number): void {
  if (sites * customers > MAX_PAIRS)
    throw new InputError(
      `${sites} sites and ${customers} customers make more than ${MAX_PAIRS} pairs, which is the limit; take fewer sites, or group the customers`,
    );
}

export function checkLanes(model: Lanes): void {
  const { capacity, demand, unitCost, distance, lanes } = model;
  for (const [field, rows] of Object.entries({ unitCost, distance })) {
    schema.expectLength(field, rows, capacity.length, "site");
    schema.expectRows(field, rows ?? [], demand.length, "customer");
  }
  checkPairs(capacity.length, demand.length);
  schema.expectLength("handlingCost", model.handlingCost, capacity.length, "site");
  schema.expectLength("handlingInCost", model.handlingInCost, capacity.length, "site");
  if (lanes) checkList(model, lanes);
  if (!(unitCost ?? distance ?? lanes) && !(model.coordinates && (model.rate !== undefined || "objective" in model)))
    throw new InputError("unitCost: missing");
  const surplus = (["rate", "handlingCost"] as const).find((field) => model[field] !== undefined);
  if (surplus && lanes?.cost) throw new InputError(`${surplus}: it is for lanes without costs, and these have theirs`);
  for (const [site, costs] of (distance && unitCost?.entries()) ?? []) {
    const j = costs.findIndex((cost, k) => cost !== null && distance?.[site][k] === null);
    if (j >= 0) throw new InputError(`distance[${site}][${j}]: the lane has a cost, so it needs a distance too`);
  }
}
