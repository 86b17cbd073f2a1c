import * as v from "valibot";
import { InputError } from "../../errors.js";
import type { Box } from "../../formulation/box.js";
import { lowerOf, type Row, upperOf } from "../../formulation/program.js";
import { namesOr } from "../../naming.js";
import * as schema from "../../validation/schema.js";
import type { Vector } from "../../vectors.js";
import type { Described } from "../kind.js";

export type Position = readonly [x: number, y: number];

/** P2: open sites and serve all demand from them at the least fixed and transport cost. */
export interface FacilityLocationModel extends Described {
  readonly kind: "facility-location";
  /** null is unlimited. */
  readonly capacity: readonly (number | null)[];
  readonly fixedCost: Vector;
  readonly demand: Vector;
  /** By site and customer; null is no lane. */
  readonly unitCost: readonly (readonly (number | null)[])[];
  /** How many sites are open. */
  readonly count?: { readonly min?: number; readonly max?: number };
  /** By site: forced open, forced closed, or null for free. */
  readonly open?: readonly (boolean | null)[];
  /** Rows on the sites, such as a budget or "A needs B". */
  readonly rules?: readonly Row[];
  /** One site serves all of a customer's demand. By default demand may be split. */
  readonly singleSource?: boolean;
  /** By customer: the cost of each unit left unserved; null if it must be served. With `singleSource`, all or nothing. */
  readonly unmetCost?: readonly (number | null)[];
  readonly names?: { readonly sites?: readonly string[]; readonly customers?: readonly string[] };
  /** For the report's map only. With `geographic`, x is the longitude and y the latitude, in degrees. */
  readonly coordinates?: {
    readonly sites: readonly Position[];
    readonly customers: readonly Position[];
    readonly geographic?: boolean;
  };
}

const positions = v.array(v.pipe(schema.vector, v.strictTuple([schema.number, schema.number])));
const shape = v.strictObject({
  kind: v.literal("facility-location"),
  ...schema.common,
  capacity: schema.listOf(schema.amountOrNull),
  fixedCost: schema.vector,
  demand: schema.listOf(schema.amount),
  unitCost: v.array(schema.listOf(schema.numberOrNull)),
  count: v.optional(v.strictObject({ min: v.optional(schema.index), max: v.optional(schema.index) })),
  open: v.optional(v.array(v.nullable(v.boolean()))),
  rules: v.optional(schema.rows),
  singleSource: v.optional(v.boolean()),
  unmetCost: v.optional(schema.listOf(schema.numberOrNull)),
  names: v.optional(v.strictObject({ sites: schema.labels, customers: schema.labels })),
  coordinates: v.optional(
    v.strictObject({ sites: positions, customers: positions, geographic: v.optional(v.boolean()) }),
  ),
});

export function validate(data: unknown): FacilityLocationModel {
  const model = schema.parse(shape, data, "model");
  const [sites, customers] = [model.capacity.length, model.demand.length];
  schema.expectLength("fixedCost", model.fixedCost, sites, "site");
  schema.expectLength("unitCost", model.unitCost, sites, "site");
  schema.expectRows("unitCost", model.unitCost, customers, "customer");
  schema.expectNames("names.sites", model.names?.sites, sites, "site");
  schema.expectNames("names.customers", model.names?.customers, customers, "customer");
  schema.expectLength("coordinates.sites", model.coordinates?.sites, sites, "site");
  schema.expectLength("coordinates.customers", model.coordinates?.customers, customers, "customer");
  schema.expectLength("open", model.open, sites, "site");
  schema.expectLength("unmetCost", model.unmetCost, customers, "customer");
  schema.expectRowsOn("rules", model.rules ?? [], sites, "site");
  const { min = 0, max = Infinity } = model.count ?? {};
  if (min > max) throw new InputError(`count: the minimum ${min} is above the maximum ${max}`);
  for (const [r, rule] of model.rules?.entries() ?? []) {
    if (lowerOf(rule) > upperOf(rule))
      throw new InputError(`rules[${r}]: the minimum ${rule.lower} is above the maximum ${rule.upper}`);
  }
  return model;
}

export const siteNames = (model: FacilityLocationModel) => namesOr(model.names?.sites, "site", model.capacity.length);
export const customerNames = (model: FacilityLocationModel) =>
  namesOr(model.names?.customers, "customer", model.demand.length);

/** The count and the rules as named rows on x. */
export function ruleRows({ count, rules = [], capacity }: FacilityLocationModel): (Row & { name: string })[] {
  const named = rules.map((rule, r) => ({ ...rule, name: rule.name ?? `rule${r + 1}` }));
  if (count?.min === undefined && count?.max === undefined) return named;
  const all = { variables: [...capacity.keys()], coefficients: capacity.map(() => 1) };
  return [{ name: "open sites", ...all, lower: count.min, upper: count.max }, ...named];
}

/** The bounds on x that `open` leaves. */
export function siteBox({ capacity, open }: FacilityLocationModel): Box {
  return {
    lower: Float64Array.from(capacity, (_, site) => Number(open?.[site] === true)),
    upper: Float64Array.from(capacity, (_, site) => Number(open?.[site] !== false)),
  };
}

export const mayGoUnmet = ({ unmetCost }: FacilityLocationModel, customer: number) =>
  (unmetCost?.[customer] ?? null) !== null;
