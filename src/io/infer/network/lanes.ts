import { textOf } from "../column.js";
import { headingOf } from "../../cells/headers.js";
import { type LaneRequest, straightDistances, TOTAL_TO_SITE, unitCosts } from "../location/lane-costs.js";
import { duplicateLane, type LaneList } from "../location/lane-list.js";
import type { Grid, LaneValues } from "../location/lanes.js";
import { limitIn } from "../location/places.js";
import { isAbsent } from "../../cells/marks.js";
import type { Products } from "./products.js";

/** Between the tables' places: the sites come first, then the customers. */
export interface Lane {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  readonly product: number | null;
  readonly capacity: number | null;
  readonly distance?: number;
  /** Lanes between the same two places differ in it. */
  readonly mode?: string;
  /** Its row, for a message. */
  place?(): string;
  refuseAsDuplicate?(ends: string, earlier: string): never;
}

/**
 * A depot and a customer are often named after the same town. A lane to such a name leads where its site's other lanes
 * do, to sites or to customers, or else where those of its tier do; a site of the same tier is not meant. A tier that
 * shows neither supplies the next. Rewrites `customer` to −1 for the lanes to sites.
 */
export function settleEnds(
  lists: readonly LaneList[],
  { sites, customers }: LaneRequest,
  tiers: readonly string[] | undefined,
): void {
  const [toSites, toCustomers] = [new Set<number>(), new Set<number>()];
  const customerNames = new Set(customers.names);
  const unclear = lists.flatMap((list) => {
    const { from, customer, site } = list;
    const rows: number[] = [];
    for (let k = 0; k < from.length; k++) {
      if (from[k] < 0) continue;
      if (customer[k] < 0) toSites.add(from[k]);
      else if (site[k] < 0 || site[k] === from[k] || (tiers && tiers[site[k]] === tiers[from[k]]))
        toCustomers.add(from[k]);
      else rows.push(k);
    }
    return { list, rows };
  });
  const [tiersToSites, tiersToCustomers] = [toSites, toCustomers].map(
    (own) => new Set([...own].flatMap((site) => tiers?.[site] ?? [])),
  );
  const leadsOf = (from: number) =>
    toSites.has(from) || toCustomers.has(from) || !tiers
      ? [toSites.has(from), toCustomers.has(from)]
      : [tiersToSites.has(tiers[from]) || !tiersToCustomers.has(tiers[from]), tiersToCustomers.has(tiers[from])];
  for (const { list, rows } of unclear) {
    const { sheet } = list.table;
    for (const k of rows) {
      const from = list.from[k];
      const [feedsSites, feedsCustomers] = leadsOf(from);
      if (feedsSites && !feedsCustomers) list.customer[k] = -1;
      if (feedsSites && toSites.size === 0)
        sheet.note(
          `warning: the lanes from the tier ${tiers?.[from]} are taken to lead to sites, not to the customers of the same names; if not, pass --column tier=none`,
        );
      if (feedsSites !== feedsCustomers) continue;
      const doubt = `"${sites.names[list.site[k]]}" is both a site and a customer`;
      if (feedsSites || toSites.size > 0)
        sheet.fail(
          `${doubt}, and a lane from ${sites.names[from]} could lead to either; give them different names${feedsSites ? "" : ', or add a column "tier" to the sites'}`,
          list.table.rows[k],
        );
      if (!toCustomers.has(list.site[k]) || customerNames.has(sites.names[from])) continue;
      sheet.note(
        `warning: ${doubt}, and the lanes from ${sites.names[from]} are taken to lead to customers; if they supply sites, add a column "tier" to the sites`,
      );
      toCustomers.add(from);
    }
    for (let k = 0; k < list.site.length; k++) if (list.customer[k] >= 0) list.site[k] = -1;
  }
}

const known = (length = Number.NaN) => (Number.isNaN(length) ? undefined : length);

/** A lane that is too long keeps its place with a capacity of 0: its end is still no source. */
export function lanesInGrid(grid: Grid, customers: number, product: number | null = null, lengths?: Grid): Lane[] {
  return grid.flatMap((costs, from) =>
    [...costs].flatMap((cost, j) => {
      const to = j < customers ? grid.length + j : j - customers;
      const isTooLong = cost === Infinity;
      return Number.isNaN(cost) || (isTooLong && j < customers)
        ? []
        : {
            from,
            to,
            cost: isTooLong ? 0 : cost,
            product,
            capacity: isTooLong ? 0 : null,
            distance: known(lengths?.[from][j]),
          };
    }),
  );
}

/** What other tables of the leg add to a list: their distances, and the sum of their costs. */
export interface Additions {
  readonly distance?: LaneValues;
  readonly cost?: Grid;
}

/** The same holds for a lane that is marked as absent. `only` is the product that the whole table is for. */
export function lanesInList(
  list: LaneList,
  request: LaneRequest,
  { products, demand }: { products: Products; demand: readonly (readonly number[])[] },
  more: Additions,
  only: number | null,
): Lane[] {
  const { table, from, customer, site, mode } = list;
  const { sites, options } = request;
  const served = request.demand.length;
  const ends = Array.from(customer, (own, k) => (own < 0 ? served + site[k] : own));
  const lookUp = (grid: Grid) => Float64Array.from(ends, (end, k) => (from[k] < 0 ? Number.NaN : grid[from[k]][end]));
  const product = ends.map((_, k) => (from[k] < 0 ? undefined : list.product ? products.find(list.product, k) : only));
  const distance = list.distance ?? (more.distance && { ...more.distance, grid: [lookUp(more.distance.grid)] });
  const isBare = !list.cost && !distance && options.rate === undefined;
  const cost = isBare
    ? { grid: [new Float64Array(ends.length)], heading: headingOf(""), sheet: table.sheet }
    : list.cost;
  const [costs] = unitCosts({ cost, distance }, request, {
    measure: () =>
      straightDistances(request, (between, places) => [
        Float64Array.from(ends, (end, k) =>
          from[k] < 0 ? Number.NaN : between(places[served + from[k]], places[end]),
        ),
      ]),
    demandOf(_, k) {
      if (from[k] < 0) return 1;
      if (customer[k] < 0) table.sheet.fail(TOTAL_TO_SITE, table.rows[k]);
      return demand[customer[k]][product[k] ?? -1] ?? request.demand[customer[k]];
    },
  });
  const added = more.cost && lookUp(more.cost);
  const [shown] = list.distance ? [] : table.candidates("distance").filter(({ header }) => header === "distance");
  const lengths = shown && table.use("distance", shown);
  if (isBare && !added) table.sheet.note("warning: no column for cost, so the lanes cost nothing");
  return ends.flatMap((end, k) => {
    const own = product[k];
    const to = end < served ? sites.names.length + end : end - served;
    if (own === undefined) return [];
    if (to === from[k]) table.sheet.fail(`the lane leads from "${sites.names[to]}" to itself`, table.rows[k]);
    const total = costs[k] + (added?.[k] ?? 0);
    const isUnlimited = list.capacity && !list.capacity.formula && isAbsent(textOf(list.capacity.columns[0], k));
    return {
      from: from[k],
      to,
      cost: Number.isFinite(total) ? total : 0,
      product: own,
      capacity: !Number.isFinite(total) ? 0 : isUnlimited ? null : limitIn(table, list.capacity, k, "the capacity"),
      distance:
        lengths && !isAbsent(textOf(shown, k)) ? table.number(lengths, k, "the distance") : known(distance?.grid[0][k]),
      mode: mode && textOf(mode, k),
      place: () => table.sheet.placeOf(table.rows[k]),
      refuseAsDuplicate: (names: string, earlier: string) => duplicateLane(list, names, earlier, k),
    };
  });
}
