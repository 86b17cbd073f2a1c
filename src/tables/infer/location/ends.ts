// A depot and a customer are often named after the same town. This tells which of them a lane leads to.

import { keyOf } from "../../../sheets/headers.js";
import { isOneOf } from "../../problem/formula/write.js";
import type { LanesSpec } from "../../problem/schema.js";
import { cellsOf, textOf } from "../column.js";
import type { End } from "../links/pair-tables.js";
import { type Directory, targetsOf } from "./directory.js";
import type { LaneTable } from "./lane-table.js";

interface Site {
  /** The same for all rows of one site. */
  readonly id: string;
  readonly name: string;
  /** Empty unless the tiers have names. */
  readonly tier: string;
}

/** The site that a name at one end means. */
export function siteFinderAt(end: End, isStart: boolean, directory: Directory): (name: string) => Site | undefined {
  const [targets, known] = [
    targetsOf(end, isStart, directory).filter(({ isServed }) => !isServed),
    new Map<string, Site | undefined>(),
  ];
  const learn = (text: string) => {
    const { list, key } = targets.find((own) => own.list.rowsBy(own.key).knows(text)) ?? {};
    const row = (key && list?.rowsBy(key).find(text)) ?? 0;
    const site = list && {
      id: `${list.view.name}\n${keyOf(textOf(list.listed.key, row))}`,
      name: textOf(list.listed.name, row),
      tier: directory.hasLabels ? list.tierAt(row) : "",
    };
    return known.set(text, site).get(text);
  };
  return (name) => (known.has(name) ? known.get(name) : learn(name));
}

/**
 * A lane to a name of both kinds leads where its site's other lanes do, to sites or to customers, or else where those of its tier do;
 * a site of the same tier is not meant. A tier that shows neither supplies the next.
 */
export function settleEnds(
  tables: readonly LaneTable[],
  directory: Directory,
): { toSite: Map<LaneTable, LanesSpec["toSite"]>; leadToSites: boolean } {
  const { customers, hasLabels } = directory;
  const finders = tables.map((own) => {
    const [served] = targetsOf(own.pairTable.to, false, directory).filter(({ isServed }) => isServed);
    const [startOf, siteOf] = [
      siteFinderAt(own.pairTable.from, true, directory),
      siteFinderAt(own.pairTable.to, false, directory),
    ];
    const isCustomer = (name: string) => served !== undefined && customers.rowsBy(served.key).knows(name);
    const sites = [...own.pairTable.to.key.values.values()].filter(siteOf);
    return { own, startOf, siteOf, isCustomer, hasBoth: sites.some(isCustomer), hasSites: !sites.every(isCustomer) };
  });
  const toSite = new Map<LaneTable, LanesSpec["toSite"]>(
    finders.flatMap(({ own, hasBoth }) => (hasBoth ? [[own, false]] : [])),
  );
  let leadToSites = finders.some(({ hasSites }) => hasSites);
  const lists = finders.some(({ own, hasBoth }) => own.ends && hasBoth) ? finders.filter(({ own }) => own.ends) : [];
  const [toSites, toCustomers] = [new Map<string, string>(), new Map<string, string>()];
  const unclear = lists.map(({ own, startOf, siteOf, isCustomer }) => {
    const rows = own.view.table.rows.flatMap((row, k) => {
      const [start, end] = (own.ends ?? []).map((column) => textOf(column, k));
      const [from, site] = [startOf(start), siteOf(end)];
      if (!from || !(site || isCustomer(end))) return [];
      if (!isCustomer(end)) toSites.set(from.id, from.tier);
      else if (!site || site.id === from.id || (hasLabels && site.tier === from.tier))
        toCustomers.set(from.id, from.tier);
      else return { row, start, from, site };
      return [];
    });
    return { own, rows };
  });
  const [tiersToSites, tiersToCustomers] = [toSites, toCustomers].map((own) => new Set(own.values()));
  const leadsOf = ({ id, tier }: Site) =>
    toSites.has(id) || toCustomers.has(id) || !hasLabels
      ? [toSites.has(id), toCustomers.has(id)]
      : [tiersToSites.has(tier) || !tiersToCustomers.has(tier), tiersToCustomers.has(tier)];
  const customerNames = new Set(lists.length > 0 ? cellsOf(customers.listed.name) : []);
  for (const { own, rows } of unclear) {
    const { sheet } = own.view.table;
    const inbound = rows.filter(({ row, from, site }) => {
      const [feedsSites, feedsCustomers] = leadsOf(from);
      if (feedsSites && toSites.size === 0)
        sheet.warn(
          `the lanes from the tier ${from.tier} are taken to lead to sites, not to the customers of the same names; if not, pass --column tier=none`,
        );
      if (feedsSites !== feedsCustomers) return feedsSites;
      const doubt = `"${site.name}" is both a site and a customer`;
      if (feedsSites || toSites.size > 0)
        sheet.fail(
          `${doubt}, and a lane from ${from.name} could lead to either; give them different names${feedsSites ? "" : ', or add a column "tier" to the sites'}`,
          row,
        );
      if (!toCustomers.has(site.id) || customerNames.has(from.name)) return false;
      sheet.warn(
        `${doubt}, and the lanes from ${from.name} are taken to lead to customers; if they supply sites, add a column "tier" to the sites`,
      );
      toCustomers.set(from.id, from.tier);
      return false;
    });
    if (inbound.length === 0) continue;
    leadToSites = true;
    const tiers = new Set(inbound.map(({ from }) => from.tier));
    const isByTier =
      hasLabels &&
      rows.filter(({ from }) => tiers.has(from.tier)).length === inbound.length &&
      ![...tiers].some((tier) => tiersToCustomers.has(tier));
    toSite.set(
      own,
      isByTier
        ? isOneOf("from.tier", [...tiers])
        : isOneOf(String(own.roles.from), [...new Set(inbound.map(({ start }) => start))]),
    );
  }
  return { toSite, leadToSites };
}
