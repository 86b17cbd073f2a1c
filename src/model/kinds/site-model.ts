// What facility location and networks have in common: sites that are open or closed, and rules on them.

import * as v from "valibot";
import { InputError } from "../errors.js";
import { type Box, binaryBox } from "../formulation/box.js";
import type { Coordinates } from "../formulation/distance.js";
import type { Row } from "../formulation/program.js";
import { AGREEMENT, isLong } from "../formulation/rounding.js";
import { namesOr } from "../naming.js";
import type { Audit } from "../solutions/audit.js";
import * as schema from "../validation/schema.js";
import { memoised, type Vector } from "../vectors.js";
import type { Described } from "./kind.js";
import type { NamedRow } from "./linear-view.js";
import type { ServiceFields } from "./service.js";
import type { SizedSite } from "./sizes.js";

/** How many sites are open. */
export interface SiteCount {
  readonly min?: number;
  readonly max?: number;
}

export interface SiteModel extends Described, ServiceFields {
  /** null is unlimited. */
  readonly capacity: readonly (number | null)[];
  readonly fixedCost: Vector;
  /** By customer. */
  readonly demand: readonly unknown[];
  /** By site: forced open, forced closed, or null for free. */
  readonly open?: readonly (boolean | null)[];
  readonly sizes?: readonly SizedSite[];
  /** Rows on the sites, such as a budget or "A needs B". */
  readonly rules?: readonly Row[];
  /** One site serves all of a customer's demand. By default demand may be split. */
  readonly singleSource?: boolean;
  readonly names?: { readonly sites?: readonly string[]; readonly customers?: readonly string[] };
  /** Second names, which rules and stored plans may use too. */
  readonly ids?: SiteModel["names"];
  /** For the report's map, and for the distances that the model does not list. */
  readonly coordinates?: Coordinates;
}

const positions = v.array(v.pipe(schema.vector, v.strictTuple([schema.number, schema.number])));

/** The schemas of the common fields. Each kind lists them in its own order, which is that of its JSON. */
export const siteSchemas = {
  capacity: schema.listOf(schema.amountOrNull),
  count: { min: v.optional(schema.index), max: v.optional(schema.index) },
  choices: {
    open: v.optional(v.array(v.nullable(v.boolean()))),
    sizes: v.optional(
      v.array(v.strictObject({ name: v.string(), id: v.optional(v.string()), variables: schema.listOf(schema.index) })),
    ),
    rules: v.optional(schema.rows),
    singleSource: v.optional(v.boolean()),
  },
  names: { sites: schema.labels, customers: schema.labels },
  ids: v.optional(v.strictObject({ sites: schema.labels, customers: schema.labels })),
  coordinates: v.optional(
    v.strictObject({
      sites: positions,
      customers: positions,
      geographic: v.optional(v.boolean()),
      rounded: v.optional(v.boolean()),
    }),
  ),
};

export function checkSides(place: string, lower: number | null | undefined, upper: number | null | undefined): void {
  if ((lower ?? -Infinity) > (upper ?? Infinity))
    throw new InputError(`${place}: the minimum ${lower} is above the maximum ${upper}`);
}

export function checkSiteFields(model: SiteModel): void {
  const [sites, customers] = [model.capacity.length, model.demand.length];
  schema.expectLength("fixedCost", model.fixedCost, sites, "site");
  schema.expectNames("names.sites", model.names?.sites, sites, "site");
  schema.expectNames("names.customers", model.names?.customers, customers, "customer");
  schema.expectLength("ids.sites", model.ids?.sites, sites, "site");
  schema.expectLength("ids.customers", model.ids?.customers, customers, "customer");
  schema.expectLength("coordinates.sites", model.coordinates?.sites, sites, "site");
  schema.expectLength("coordinates.customers", model.coordinates?.customers, customers, "customer");
  schema.expectLength("open", model.open, sites, "site");
  schema.expectRowsOn("rules", model.rules ?? [], sites, "site");
  for (const [r, { lower, upper }] of model.rules?.entries() ?? []) checkSides(`rules[${r}]`, lower, upper);
}

export const siteNames = memoised((model: SiteModel) => namesOr(model.names?.sites, "site", model.capacity.length));
export const customerNames = memoised((model: SiteModel) =>
  namesOr(model.names?.customers, "customer", model.demand.length),
);

export const namedRules = ({ rules = [] }: SiteModel): NamedRow[] =>
  rules.map((rule, r) => ({ ...rule, name: rule.name ?? `rule${r + 1}` }));

/** No row if the count says nothing. */
export function countRows(name: string, variables: Vector, { min, max }: SiteCount = {}): NamedRow[] {
  return min === undefined && max === undefined
    ? []
    : [{ name, variables, coefficients: variables.map(() => 1), lower: min, upper: max }];
}

/** The bounds on x that `open` leaves. */
export function siteBox({
  capacity,
  open,
  maxUnits,
}: Pick<SiteModel, "capacity" | "open"> & { readonly maxUnits?: Vector }): Box {
  const box = binaryBox(capacity.length);
  if (maxUnits) box.upper.set(maxUnits);
  for (const [site, isOpen] of open?.entries() ?? []) {
    if (isOpen === true) box.lower[site] = 1;
    else if (isOpen === false) box.upper[site] = 0;
  }
  return box;
}

export function auditRules(rows: readonly NamedRow[], values: Vector, audit: Audit): void {
  for (const row of rows) audit.row(row.name, row, values);
}

/** Where amounts are rounded, sites that are exactly full may look short. Their limits then get this factor, and else 1. */
export const roomForRounding = (...amounts: (readonly (number | null)[] | undefined)[]) =>
  amounts.some((list) => list?.some(isLong)) ? 1 + AGREEMENT : 1;
