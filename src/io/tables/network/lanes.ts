import { headingOf } from "../headers.js";
import { type LaneRequest, straightDistances, unitCosts } from "../location/lane-costs.js";
import type { LaneList } from "../location/lane-list.js";
import type { Grid } from "../location/lanes.js";
import { limitIn } from "../location/places.js";
import { isAbsent } from "../marks.js";
import { textOf } from "../table.js";
import type { Products } from "./products.js";

/** Between the tables' places: the sites come first, then the customers. */
export interface Lane {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  readonly product: number | null;
  readonly capacity: number | null;
  /** Its row, for a message. */
  place?(): string;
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
  const unclear = lists.flatMap((list) => {
    const { from, customer, site } = list;
    const rows: number[] = [];
    for (let k = 0; k < from.length; k++) {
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
      if (!toCustomers.has(list.site[k]) || customers.indexOf.knows(sites.names[from])) continue;
      sheet.note(
        `warning: ${doubt}, and the lanes from ${sites.names[from]} are taken to lead to customers; if they supply sites, add a column "tier" to the sites`,
      );
      toCustomers.add(from);
    }
  }
}

/** One lane for all products wherever a grid by site and customer has a cost. */
export function lanesInGrid(grid: Grid): Lane[] {
  return grid.flatMap((costs, from) =>
    [...costs].flatMap((cost, j) =>
      Number.isNaN(cost) ? [] : { from, to: grid.length + j, cost, product: null, capacity: null },
    ),
  );
}

/** A lane that is too long, or marked as absent, keeps its place with a capacity of 0: its end is still no source. */
export function lanesInList(
  list: LaneList,
  request: LaneRequest,
  products: Products,
  demand: readonly (readonly number[])[],
): Lane[] {
  const { table, from, customer, site } = list;
  const { sites, customers, options } = request;
  const to = Array.from(customer, (own, k) => (own < 0 ? site[k] : sites.names.length + own));
  const product = to.map((_, k) => (list.product ? products.find(list.product, k) : null));
  const isBare = !list.cost && !list.distance && options.rate === undefined;
  const [costs] = unitCosts(
    isBare ? { cost: { grid: [new Float64Array(to.length)], heading: headingOf(""), sheet: table.sheet } } : list,
    request,
    {
      measure: () =>
        straightDistances(sites, customers, (distance, places) => [
          Float64Array.from(to, (place, k) => distance(places[from[k]], places[place])),
        ]),
      demandOf(_, k) {
        if (customer[k] < 0)
          table.sheet.fail(
            "a total cost is for a customer's whole demand, and this lane leads to a site; pass --unit-costs",
            table.rows[k],
          );
        return demand[customer[k]][product[k] ?? -1] ?? request.demand[customer[k]];
      },
    },
  );
  if (isBare) table.sheet.note("no column for cost, so the lanes cost nothing");
  return to.flatMap((place, k) => {
    const own = product[k];
    if (place === from[k]) table.sheet.fail(`the lane leads from "${sites.names[place]}" to itself`, table.rows[k]);
    const isUnlimited = list.capacity && !list.capacity.formula && isAbsent(textOf(list.capacity.columns[0], k));
    const capacity = Number.isNaN(costs[k]) ? 0 : isUnlimited ? null : limitIn(table, list.capacity, k, "the capacity");
    return own === undefined
      ? []
      : {
          from: from[k],
          to: place,
          cost: costs[k] || 0,
          product: own,
          capacity,
          place: () => table.sheet.placeOf(table.rows[k]),
        };
  });
}
