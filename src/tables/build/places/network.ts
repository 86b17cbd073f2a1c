// The fields of a network that facility location lacks.

import { InputError } from "../../../model/errors.js";
import type { NetworkLanes, NetworkModel, Resource } from "../../../model/kinds/network/model.js";
import { siteGraphOf } from "../../../model/kinds/network/tiers.js";
import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { groupBy, indices, listOf } from "../../../model/vectors.js";
import { keyOf } from "../../../sheets/headers.js";
import { Cursor } from "../../problem/row-set.js";
import type { SiteProductsSpec } from "../../problem/schema.js";
import { RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import { isCheapest } from "./facility.js";
import type { LaneRole } from "./lane-set.js";
import type { Lanes } from "./lanes.js";
import type { PlaceIndex } from "./pairs.js";
import { placesIn, type SiteOption, type Sites } from "./sites.js";

/**
 * The lanes that the model lists, in its order. Those of a matrix go by site, with the customers first. A closed lane stays,
 * with a capacity of 0, where it has a row of its own or leads to a site: its end is still no source.
 */
function lanesInOrder({ set: lanes, legs }: Lanes, sites: number, isPlain: boolean): number[] {
  const rankOf = (lane: number) => (lanes.to[lane] < sites ? 2 ** 31 : 0) + lanes.to[lane];
  const sorted = (own: number[]) =>
    own
      .filter(
        (lane) =>
          (lanes.at("cost", lane) < Infinity || lanes.to[lane] < sites) && (!isPlain || isCheapest(lanes, lane)),
      )
      .sort((left, right) => lanes.from[left] - lanes.from[right] || rankOf(left) - rankOf(right));
  if (isPlain) return sorted(indices(lanes.size));
  // The tiers of one table, or of the coordinates, make one matrix.
  const runs = legs.filter(
    ({ parts, isListed }, k) => k === 0 || isListed || legs[k - 1].parts[0].set !== parts[0].set,
  );
  return runs.flatMap(({ start, isListed }, k) => {
    const own = indices((runs[k + 1]?.start ?? lanes.size) - start, start);
    return isListed ? own : sorted(own);
  });
}

/** `isPlain`: the lanes have nothing but a cost and a distance, and all lead to customers. A site in several sizes has each of its lanes once for each. */
export function networkLanes(
  read: Lanes,
  { sites, customers }: PlaceIndex,
  isPlain: boolean,
  { place }: Context,
): NetworkLanes {
  const [lanes, { options }] = [read.set, sites];
  const sizesOf = groupBy(sites.names.length, indices(options.length), (site) => options[site].place);
  const endsOf = (own: number) => sizesOf[own] ?? [options.length + own - sites.names.length];
  // A lane for one product takes the place of a lane for all, for that product.
  const productsOn = (lane: number): (number | null)[] => {
    if (lanes.at("product", lane) >= 0) return [lanes.at("product", lane)];
    const taken = new Set<number>();
    for (let other = lanes.lastBetween(lanes.from[lane], lanes.to[lane]); other >= 0; other = lanes.parallelTo(other))
      if (other !== lane && lanes.at("mode", other) === lanes.at("mode", lane)) taken.add(lanes.at("product", other));
    const rest = taken.size === 0 ? [null] : indices(customers.products.count).filter((product) => !taken.has(product));
    if (
      taken.size === 0 ||
      rest.length === 0 ||
      !(lanes.at("capacity", lane) > 0 && lanes.at("capacity", lane) < Infinity)
    )
      return rest;
    const ends = [lanes.from[lane], lanes.to[lane]]
      .map((own) => `"${[...sites.names, ...customers.names][own]}"`)
      .join(" to ");
    throw new InputError(
      `${place}: the lane from ${ends} has a capacity for all products, and rows for some; give each product its row, or none`,
    );
  };
  const [source, from, to, product] = [[] as number[], [] as number[], [] as number[], [] as (number | null)[]];
  for (const lane of lanesInOrder(read, sites.names.length, isPlain))
    for (const own of productsOn(lane))
      for (const start of endsOf(lanes.from[lane]))
        for (const end of endsOf(lanes.to[lane])) {
          source.push(lane);
          from.push(start);
          to.push(end);
          product.push(own);
        }
  const isClosed = (lane: number) => lanes.at("cost", lane) === Infinity;
  const finite = (value: number) => (value < Infinity ? value : null);
  const unlessNull = (list: (number | null)[]) => (list.some((own) => own !== null) ? list : undefined);
  const amounts = (role: LaneRole) =>
    source.some((lane) => lanes.at(role, lane) > 0)
      ? source.map((lane) => (isClosed(lane) ? 0 : lanes.at(role, lane)))
      : undefined;
  const truckload = unlessNull(source.map((lane) => finite(lanes.at("truckload", lane))));
  const lists = {
    product: unlessNull(product),
    capacity: unlessNull(source.map((lane) => (isClosed(lane) ? 0 : finite(lanes.at("capacity", lane))))),
    distance: unlessNull(source.map((lane) => finite(lanes.at("distance", lane)))),
    charge: amounts("charge"),
    minimum: amounts("minimum"),
    truckload,
    truckCost: amounts("truckCost") ?? (lanes.has("truckCost") ? truckload?.map(() => 0) : undefined),
  };
  const cost = source.map((lane) => (isClosed(lane) ? 0 : lanes.at("cost", lane)));
  return { from, to, cost, ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list)) };
}

/** What each site can make or pass on, and at what cost. A site that has rows has no other products. */
export function siteProductFields(
  entries: readonly { spec: SiteProductsSpec; field: string }[],
  { sites, customers: { products } }: PlaceIndex,
  { tables }: Context,
) {
  const capacity = sites.names.map(() => listOf(products.count, () => Infinity));
  const cost = capacity.map((own) => own.map(() => 0));
  for (const { spec, field } of entries) {
    const set = tables.where(
      tables.at(`${field}.table`, () => tables.get(spec.table)),
      spec.where,
      `${field}.where`,
    );
    const [scope, isMeant] = [
      new RowScope(tables, new Cursor(set)),
      spec.tier === undefined ? undefined : placesIn(sites, [spec.tier], `${field}.tier`),
    ];
    const [siteAt, productAt] = [scope.text(`${field}.site`, spec.site), scope.text(`${field}.product`, spec.product)];
    const [most, charge] = [
      scope.number(`${field}.capacity`, spec.capacity ?? Infinity, "limit"),
      scope.number(`${field}.cost`, spec.cost ?? 0),
    ];
    const rowOf = sites.names.map(() => new Map<number | undefined, number>());
    for (const row of set.rows) {
      const id = siteAt(scope.at(row));
      const found = sites.lists.map(({ entities, first }) =>
        entities
          .finder()(id)
          ?.map((entity) => first + entity),
      );
      const [site, other] = found.flatMap((places) => places?.filter((place) => isMeant?.[place] !== false) ?? []);
      if (!found.some(Boolean)) set.fail(row, `unknown site "${id}"${didYouMean(id, sites.names)}`);
      if (other !== undefined)
        set.fail(
          row,
          `"${id}" may be ${sites.names[site]} or ${sites.names[other]}; say which with "tier" under ${field}`,
        );
      if (site === undefined) continue;
      const own = products.find(productAt(), set, row);
      if (own === undefined) rowOf[site].set(own, row);
      for (const each of own === null ? capacity[site].keys() : own === undefined ? [] : [own]) {
        if (rowOf[site].has(each))
          set.fail(
            row,
            `duplicate product of "${sites.names[site]}", also in row ${set.numberOf(Number(rowOf[site].get(each)))}`,
          );
        rowOf[site].set(each, row);
        capacity[site][each] = Math.min(capacity[site][each], most());
        cost[site][each] += charge();
      }
    }
    const lacking = rowOf.flatMap((own, site) =>
      [...capacity[site].keys()].filter((each) => own.size > 0 && !own.has(each)).map((each) => ({ site, each })),
    );
    for (const { site, each } of lacking) capacity[site][each] = 0;
    if (lacking.length > 0)
      set.frame.sheet.note(
        `a site with rows here has no other products: ${sites.names[lacking[0].site]} has no ${products.names[lacking[0].each]}`,
      );
  }
  return {
    ...(capacity.flat().some(Number.isFinite) && {
      productCapacity: sites.options.map(({ place }) => capacity[place].map((most) => (most < Infinity ? most : null))),
    }),
    ...(cost.flat().some(Boolean) && { productCost: sites.options.map(({ place }) => cost[place]) }),
  };
}

/** A site of a tier that does not state a resource has no limit on it. */
function resourcesOf({ sites, customers: { products } }: PlaceIndex): Resource[] {
  const names = new Set(sites.lists.flatMap(({ spec }) => Object.keys(spec.resources ?? {})));
  return [...names].map((name) => {
    const readers = new Map(
      sites.lists.map((list) => {
        const [spec, field] = [list.spec.resources?.[name], `${list.entities.field}.resources.${name}`];
        const { scope, moveTo } = products.bind(list.entities.scope());
        const [most, use] = [
          scope.number(`${field}.capacity`, spec?.capacity ?? Infinity, "limit"),
          scope.number(`${field}.use`, spec?.use ?? 0, "amount"),
        ];
        return [
          list,
          (row: number) => ({
            most: most(scope.at(row)),
            use: listOf(products.count, (product) => use(moveTo(product))),
          }),
        ];
      }),
    );
    const all = sites.options.flatMap(({ list, row }) => readers.get(list)?.(row) ?? []);
    return { name, capacity: all.map(({ most }) => (most < Infinity ? most : null)), use: all.map(({ use }) => use) };
  });
}

export function networkSiteFields(placeIndex: PlaceIndex): Partial<NetworkModel> {
  const [{ options, tierOf, hasTiers }, resources] = [placeIndex.sites, resourcesOf(placeIndex)];
  const unless = (usual: number, field: keyof SiteOption & keyof NetworkModel) =>
    options.some((site) => site[field] !== usual) && { [field]: options.map((site) => site[field]) };
  return {
    ...unless(0, "minimum"),
    ...unless(0, "handlingCost"),
    ...(hasTiers && tierOf.every(Boolean) && { tier: options.map(({ place }) => tierOf[place]) }),
    ...unless(1, "yield"),
    ...unless(1, "maxUnits"),
    ...(resources.length > 0 && { resources }),
  };
}

/** Sources beside sites that need supply: in the same tier, or without named tiers, with the same places to serve. */
function doubtfulSources(model: NetworkModel): number[] {
  const { lanes, tier } = model;
  const { isSource, lanesOut, cycle } = siteGraphOf(model);
  const supplied = [...isSource.keys()].filter((site) => !isSource[site]);
  const tiers = new Set(supplied.map((site) => tier?.[site]));
  const served = new Set(
    supplied.flatMap((site) =>
      lanesOut[site].map((lane) => lanes.to[lane]).filter((place) => cycle[place] !== cycle[site]),
    ),
  );
  const standsBeside = (site: number) =>
    tier
      ? tiers.has(tier[site])
      : lanesOut[site].every((lane) => served.has(lanes.to[lane]) || lanes.to[lane] >= isSource.length);
  return [...isSource.keys()].filter(
    (site) =>
      supplied.length > 0 &&
      isSource[site] &&
      lanesOut[site].length > 0 &&
      model.open?.[site] !== false &&
      standsBeside(site),
  );
}

/** A depot whose lanes in are missing would make its goods for nothing, and the plan would use it gladly. */
export function askAboutSources(model: NetworkModel, sites: Sites, { place, options, diagnostics }: Context): void {
  const { source = [], forceClosed = [] } = options;
  const known = new Set([...sites.names, ...(sites.ids ?? [])].map(keyOf));
  const unknown = source.find((name) => !known.has(keyOf(name)));
  if (unknown !== undefined)
    throw new InputError(`--source: there is no site "${unknown}"${didYouMean(unknown, sites.names)}`);
  diagnostics.claim("source");
  const answered = new Set([...source, ...forceClosed].map(keyOf));
  const isAnswered = ({ place: own, name, id = "" }: SiteOption) =>
    [sites.names[own], name, id, sites.ids?.[own] ?? ""].some((each) => answered.has(keyOf(each)));
  const open = doubtfulSources(model)
    .map((site) => sites.options[site])
    .filter((site) => !isAnswered(site));
  const names = [...new Set(open.map((site) => sites.names[site.place]))];
  if (names.length === 0) return;
  diagnostics.ask(
    "no-lane-in",
    { table: place },
    `no lane leads to ${listSome(names)}, though lanes lead to other sites of the same tier; add the lanes that are missing, or say what is meant`,
    [
      { change: { forceClosed: names }, meaning: "nothing can reach it, so it is left out" },
      { change: { source: names }, meaning: "it is a source, and needs no supply" },
    ],
  );
}
