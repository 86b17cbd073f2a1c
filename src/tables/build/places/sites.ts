// The sites of all tiers, each in each of its sizes.

import { InputError } from "../../../model/errors.js";
import type { Row } from "../../../model/formulation/program.js";
import { type SizedSite, sizeRule } from "../../../model/kinds/sizes.js";
import { groupBy, indices } from "../../../model/vectors.js";
import { keyOf } from "../../../sheets/headers.js";
import { openOrClosed, yesOrNo } from "../../../sheets/marks.js";
import type { SitesSpec } from "../../problem/schema.js";
import type { Context } from "../context.js";
import { Entities } from "../entities.js";
import { type Places, placesOf, together } from "./places.js";

/** The sites of one entry of the problem. */
export interface SiteList {
  readonly name: string;
  readonly spec: SitesSpec;
  readonly entities: Entities;
  /** Where they start among all places. */
  readonly first: number;
}

/** One site of the model: a place, in one size. */
export interface SiteOption {
  readonly name: string;
  readonly id?: string;
  readonly place: number;
  readonly list: SiteList;
  /** Its row in the list's table. */
  readonly row: number;
  readonly capacity: number | null;
  readonly fixedCost: number;
  readonly handlingCost: number;
  readonly minimum: number;
  readonly yield: number;
  readonly maxUnits: number;
  open: boolean | null;
}

export interface Sites extends Places {
  readonly lists: readonly SiteList[];
  /** By place: its tier, which is empty where `tierBy` gives none. */
  readonly tierOf: readonly string[];
  /** The model names the tiers. */
  readonly hasTiers: boolean;
  readonly options: readonly SiteOption[];
}

/** By record: forced open, forced closed, or null for free. */
function statesOf({ entities, spec }: SiteList): (boolean | null)[] {
  const { records } = entities;
  const [opens, closes] = [
    entities.conditions("mustOpen", spec.mustOpen),
    entities.conditions("mustClose", spec.mustClose),
  ];
  const scope = entities.scope();
  const status = spec.status === undefined ? undefined : scope.compile(`${entities.field}.status`, spec.status);
  const cells = entities.texts("status", spec.status);
  return records.rows.map((row, k) => {
    if (opens?.[k] && closes?.[k])
      records.fail(row, `"${entities.names[entities.entityOf[k]]}" is forced both open and closed`);
    scope.at(row);
    const state = status?.hasMeaning?.()
      ? status.holds?.()
      : cells
        ? (openOrClosed(cells[k]) ?? yesOrNo(cells[k]))
        : null;
    if (state === undefined)
      records.fail(row, `expected open, closed, yes, no or nothing under "${spec.status}", found "${cells?.[k]}"`);
    return opens?.[k] ? true : closes?.[k] ? false : (state ?? null);
  });
}

function optionsOf(list: SiteList, places: Places): SiteOption[] {
  const { entities, spec, first } = list;
  const { records } = entities;
  const sizes = Object.entries(spec.sizes ?? { "": {} }).map(([label, size]) => {
    const [path, offered] = [label && `sizes.${label}.`, entities.conditions(`sizes.${label}.where`, size.where)];
    const set = offered ? records.only(records.rows.filter((_, k) => offered[k])) : records;
    const [capacity, fixedCost] = [
      entities.numbers(`${path}capacity`, size.capacity ?? spec.capacity, "limit", set),
      entities.numbers(`${path}fixedCost`, size.fixedCost ?? spec.fixedCost, "any", set),
    ];
    return { label, capacity, fixedCost, placeOf: new Map(set.rows.map((row, k) => [row, k])) };
  });
  const [labels, states] = [entities.texts("size", spec.size), statesOf(list)];
  const [handling, minimum, yields, units] = [
    entities.numbers("handlingCost", spec.handlingCost),
    entities.numbers("minimum", spec.minimum, "amount"),
    entities.numbers("yield", spec.yield, "amount"),
    entities.numbers("maxUnits", spec.maxUnits, "whole"),
  ];
  return records.rows.flatMap((row, k) =>
    sizes.flatMap(({ label, capacity, fixedCost, placeOf }): SiteOption[] => {
      const [own, place] = [placeOf.get(row), first + entities.entityOf[k]];
      if (own === undefined) return [];
      const size = [labels?.[k], label].filter(Boolean).join(", ");
      const sized = (name: string) => (size ? `${name} (${size})` : name);
      const [name, most, least] = [sized(places.names[place]), capacity?.[own] ?? Infinity, minimum?.[k] ?? 0];
      if (least > most)
        records.fail(row, `the minimum throughput of "${name}", ${least}, is above its capacity of ${most}`);
      if (yields?.[k] === 0) records.fail(row, `"${name}" has a yield of 0, and would pass nothing on`);
      return [
        {
          ...{ name, id: places.ids && sized(places.ids[place]), place, list, row },
          capacity: most < Infinity ? most : null,
          fixedCost: fixedCost?.[own] ?? 0,
          handlingCost: handling?.[k] ?? 0,
          minimum: least,
          yield: yields?.[k] ?? 1,
          maxUnits: units?.[k] || 1,
          open: units?.[k] === 0 ? false : states[k],
        },
      ];
    }),
  );
}

export function readSites(
  entries: readonly { spec: SitesSpec; field: string }[],
  noun: string,
  { tables }: Context,
): Sites {
  if (entries.length === 0) throw new InputError("sites: the list is empty");
  let count = 0;
  const lists = entries.map(({ spec, field }): SiteList => {
    const entities = new Entities(field, spec, tables, { noun, apart: spec.size });
    count += entities.ids.length;
    return { name: spec.tier ?? spec.table, spec, entities, first: count - entities.ids.length };
  });
  const twin = lists.find(
    ({ name }, k) =>
      lists.findIndex((other) => keyOf(other.name) === keyOf(name)) < k ||
      (keyOf(name) === "customers" && lists.length > 1),
  );
  if (twin)
    throw new InputError(
      `${twin.entities.field}.tier: the name "${twin.name}" is taken; give these sites one of their own`,
    );
  const places = together(
    lists.map(({ entities, spec }) => placesOf(entities, spec)),
    lists.map(({ name }) => name),
  );
  const written = lists.flatMap(
    ({ entities, spec, name }) =>
      entities.texts("tierBy", spec.tierBy, entities.firsts) ?? entities.ids.map(() => name),
  );
  const spellings = new Map(written.toReversed().map((tier) => [keyOf(tier), tier]));
  return {
    ...places,
    lists,
    tierOf: written.map((tier) => String(spellings.get(keyOf(tier)))),
    hasTiers: lists.length > 1 || lists[0].spec.tierBy !== undefined,
    options: lists.flatMap((list) => optionsOf(list, places)),
  };
}

/** Whether each place is in one of these tiers. `field` is where the problem names them. */
export function placesIn({ lists, tierOf }: Sites, tiers: readonly string[], field: string): boolean[] {
  const [keys, known] = [tiers.map(keyOf), [...new Set([...lists.map(({ name }) => name), ...tierOf])].filter(Boolean)];
  const unknown = tiers.find((tier) => !known.some((own) => keyOf(own) === keyOf(tier)));
  if (unknown !== undefined)
    throw new InputError(`${field}: there is no tier "${unknown}"; the tiers are ${known.join(", ")}`);
  return lists.flatMap(({ name, entities, first }) =>
    entities.ids.map((_, k) => keys.includes(keyOf(name)) || keys.includes(keyOf(tierOf[first + k]))),
  );
}

/** The places that come in named sizes. At most one size of a place is built; exactly one if all its sizes are forced open. */
export function sizeFields({ options, names, ids }: Sites): { sizes?: SizedSite[]; rules?: Row[] } {
  const sizes = groupBy(names.length, indices(options.length), (site) => options[site].place).flatMap(
    (variables, place): SizedSite[] =>
      variables.some((site) => options[site].name !== names[place])
        ? [{ name: names[place], ...(ids && { id: ids[place] }), variables }]
        : [],
  );
  const rules = sizes
    .filter(({ variables }) => variables.length > 1)
    .map((sized) => {
      const isForced = sized.variables.every((site) => options[site].open);
      for (const site of isForced ? sized.variables : []) options[site].open = null;
      return sizeRule(sized, isForced);
    });
  return { ...(sizes.length > 0 && { sizes }), ...(rules.length > 0 && { rules }) };
}
