import { basename } from "node:path";
import type { ReadOptions } from "../../source.js";
import { holdsNumber } from "../amounts.js";
import { headingOf, looseKeyOf, wordsOf } from "../headers.js";
import { findHeader, roleCount } from "../layout.js";
import type { Inquiry } from "../questions.js";
import { CUSTOMER, isUsualFor, ROLES, type Role, SITE } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, cellsOf, Table } from "../table.js";
import { commonKey, PLACE_ROLES, POSITION_ROLES } from "./places.js";
import { splitTableau } from "./tableau.js";

export const PARTS = ["sites", "customers", "costs"] as const;
export type Part = (typeof PARTS)[number];

/** The sheets of each part. Several of sites or of customers are joined by name. One sheet may be both. `products` are sites by product. */
export type Parts = Record<Part | "products", Sheet[]>;

const NAME_WORDS: Record<Part, RegExp> = {
  sites: new RegExp(`\\b(${SITE}|supply|capacity|capacities|fixed|opening|handling|candidates?)\\b`),
  customers: new RegExp(`\\b(${CUSTOMER}|demands?)\\b`),
  costs: /\b(costs?|lanes?|transport|transportation|shipping|freight|distances?|matrix|routes?|arcs?)\b/,
};

export function hasRole(sheet: Sheet, ...roles: Role[]): boolean {
  const header = findHeader(sheet, ROLES);
  return header !== undefined && roleCount(header, roles, sheet) > 0;
}

/** A bare "cost" may be a lane's, so it does not count. */
function hasSiteData(sheet: Sheet): boolean {
  const isFixed = (cell: string) => isUsualFor("fixed-cost", headingOf(cell)) && headingOf(cell).words !== "cost";
  return (
    hasRole(sheet, "capacity") ||
    (sheet.options.columns?.["fixed-cost"]
      ? hasRole(sheet, "fixed-cost")
      : (findHeader(sheet, ROLES)?.cells.some(isFixed) ?? false))
  );
}

/** What a table is: by its header if that is clear, else by its name. */
function partOf(sheet: Sheet): Part | "places" | undefined {
  const words = wordsOf(sheet.data.name);
  const named = PARTS.filter((part) => NAME_WORDS[part].test(words));
  const [hasDemand, hasSupply] = [hasRole(sheet, "demand"), hasSiteData(sheet)];
  const header = findHeader(sheet, ROLES);
  const isLong =
    header !== undefined &&
    hasRole(sheet, "from") &&
    roleCount(header, ["from", "to"], sheet) > 1 &&
    hasRole(sheet, "cost", "distance");
  if (/\b(fixed|opening|handling)\b/.test(words) && !isLong) return "sites";
  const saysLane =
    header?.cells.filter((cell) => /^(from|origin|source|to|destination|dest)\b/.test(wordsOf(cell))).length === 2;
  if (saysLane && hasSupply && !hasDemand) return "costs";
  const isNarrow = (header?.cells.filter(Boolean).length ?? 0) <= 3;
  if (
    named.includes("costs") &&
    (isLong || named.length === 3 || (named.length === 1 && !(isNarrow && (hasDemand || hasSupply))))
  )
    return "costs";
  if (hasDemand && hasSupply) return named.length === 1 && named[0] !== "costs" ? named[0] : "places";
  if (hasDemand) return "customers";
  if (hasSupply) return named.length === 1 && named[0] === "customers" ? "customers" : "sites";
  return isLong && named.length !== 1 ? "costs" : named.includes("costs") ? "costs" : named[0];
}

/** A row for each site and product, with a capacity, a cost or nothing more. A list of lanes names customers too. */
function listsSiteProducts(sheet: Sheet, customerNames: ReadonlySet<string>): boolean {
  if (!hasRole(sheet, "product") || !hasRole(sheet, "site") || hasRole(sheet, "demand", "to")) return false;
  const { columns } = Table.of(sheet.withoutNotes(), ROLES);
  const others = columns.filter(({ heading }) => !isUsualFor("site", heading) && !isUsualFor("product", heading));
  const isData = ({ header, heading }: Column) =>
    (["capacity", "unit-cost", "cost"] as const).some(
      (role) => isUsualFor(role, heading) || sheet.options.columns?.[role] === header,
    );
  const namesCustomers = (column: Column) =>
    !isData(column) && cellsOf(column).every((cell) => customerNames.has(cell));
  return others.length === 0 || (others.some(isData) && !others.some(namesCustomers));
}

/** The keys of the cells in which a table of costs has its names. */
export function namesIn(sheets: readonly Pick<Sheet, "rows">[]): Set<string> {
  const cells = new Set<string>();
  const mayBeName = (cell: string, column: number) => column < 2 || !/^-?\d*[.,]\d+$/.test(cell);
  for (const { rows } of sheets) {
    for (let k = 0, above: readonly string[] = []; k < rows.length; k++) {
      const own = rows[k].cells;
      for (let column = 0; column < (k < 20 ? own.length : Math.min(4, own.length)); column++)
        if (own[column] !== above[column] && (k < 20 || mayBeName(own[column], column))) cells.add(own[column]);
      above = own;
    }
  }
  return new Set([...cells].map(looseKeyOf));
}

/** A table of lanes names sites and customers, which a table of wages does not. */
function linksPlaces(sheet: Sheet, { sites, customers }: Parts): boolean {
  const names = namesIn([{ rows: sheet.rows.slice(0, 2000) }]);
  const mentions = (place: Sheet) =>
    place.rows
      .slice(1)
      .some(({ cells }) =>
        cells.some((cell, k) => cell !== "" && (k === 0 || !holdsNumber(cell)) && names.has(looseKeyOf(cell))),
      );
  // The first lanes of a network may all lead to sites.
  return sites.some(mentions) && (customers.some(mentions) || (hasRole(sheet, "from") && hasRole(sheet, "to")));
}

/** Whether the other sheet has a row for most rows of the first, and something to add to them. */
function extendsTable(first: Sheet, other: Sheet, roles: readonly Role[]): boolean {
  if (!findHeader(first, ROLES) || !findHeader(other, ROLES) || other.rows.length < 2) return false;
  const isNew =
    roles.some((role) => hasRole(other, role) && !hasRole(first, role)) || !roles.some((role) => hasRole(other, role));
  const quietly = (sheet: Sheet) => Table.of(sheet.withoutNotes(), ROLES);
  return isNew && commonKey(quietly(first), quietly(other)) !== undefined;
}

/** Keeps the sheets that join on to the fullest one. Where two are rivals, it asks. */
function settlePlaces(
  part: "sites" | "customers",
  sheets: Sheet[],
  extras: Sheet[],
  place: string,
  inquiry: Inquiry,
): Sheet[] {
  const [, ...data] = PLACE_ROLES[part === "sites" ? "site" : "customer"];
  const roles = [...data, ...POSITION_ROLES, "open", "must-open"] as const;
  const fullness = (sheet: Sheet) => data.filter((role) => hasRole(sheet, role)).length;
  const [first, ...others] = sheets.toSorted(
    (left, right) =>
      fullness(right) - fullness(left) || Number(hasRole(right, data[0])) - Number(hasRole(left, data[0])),
  );
  if (!first) return [];
  const joined = [...others, ...extras.filter((sheet) => hasRole(sheet, ...roles))].filter((sheet) =>
    extendsTable(first, sheet, roles),
  );
  const rivals = [
    first,
    ...others.filter((sheet) => !joined.includes(sheet) && (fullness(sheet) > 0 || fullness(first) === 0)),
  ];
  if (rivals.length > 1)
    inquiry.ask(
      `${place}: ${rivals.map(({ file }) => basename(file)).join(" or ")} could be the ${part}`,
      rivals.map((sheet) => sheet.answerFor(`--${part}`)),
    );
  return [first, ...joined];
}

/** Sorts the sheets that the user has not named into the parts that are still open. */
export function sortIntoParts(
  place: string,
  found: readonly Sheet[],
  named: Partial<Parts>,
  options: ReadOptions,
  inquiry: Inquiry,
): Parts {
  const candidates = [...found, ...(named.sites ?? [])];
  const customerNames = new Set(
    (candidates.some((sheet) => hasRole(sheet, "product") && hasRole(sheet, "site"))
      ? (named.customers ?? found.filter((sheet) => partOf(sheet) === "customers"))
      : []
    ).flatMap(({ rows }) => rows.flatMap(({ cells }) => cells)),
  );
  const byProduct = candidates.filter((sheet) => listsSiteProducts(sheet, customerNames));
  const hasOwnSites = candidates.some(
    (sheet) =>
      !byProduct.includes(sheet) && (named.sites?.includes(sheet) || /^(sites|places)$/.test(String(partOf(sheet)))),
  );
  const products = hasOwnSites ? byProduct : [];
  const sheets = found.filter((sheet) => !products.includes(sheet));
  const given = { ...named, ...(named.sites && { sites: named.sites.filter((sheet) => !products.includes(sheet)) }) };
  const tableau = sheets.length === 1 && Object.keys(given).length === 0 ? splitTableau(sheets[0]) : undefined;
  if (tableau) return { sites: [tableau.sites], customers: [tableau.customers], costs: [tableau.costs], products: [] };
  const kinds = new Map(sheets.map((sheet) => [sheet, partOf(sheet)]));
  const all = (kind: Part | "places" | undefined) => sheets.filter((sheet) => kinds.get(sheet) === kind);
  // The customers X and Y across a matrix are no coordinates.
  const rowNames = new Set(
    [...all("customers"), ...(given.customers ?? [])].flatMap(({ top }) => top.slice(1).map(({ cells }) => cells[0])),
  );
  const extras = all(undefined).filter(
    (sheet) =>
      !findHeader(sheet, ROLES)
        ?.cells.slice(1)
        .some((cell) => rowNames.has(cell)),
  );
  const [sites, customers] = (["sites", "customers"] as const).map(
    (part) =>
      given[part] ?? settlePlaces(part, all(part).length > 0 ? all(part) : all("places"), extras, place, inquiry),
  );
  // A lone table of places holds the sites too if it has their data, or if their number is all that limits them.
  const isBoth = (own: Sheet[]) =>
    own.some((sheet) => hasRole(sheet, "demand") && (hasSiteData(sheet) || options.open !== undefined));
  const parts = {
    sites: sites.length === 0 && isBoth(customers) ? customers : sites,
    customers: customers.length === 0 && isBoth(sites) ? sites : customers,
    costs: given.costs ?? [],
    products,
  };
  const spare = sheets.filter((sheet) => !parts.sites.includes(sheet) && !parts.customers.includes(sheet));
  if (!given.costs) {
    const [byName, linking] = [all("costs"), spare.filter((sheet) => linksPlaces(sheet, parts))];
    const likely = byName.filter((sheet) => linking.includes(sheet));
    // Without a rate there must be costs, and a table that misspells all names is better refused than passed over.
    const fallback = options.rate !== undefined ? [] : linking.length > 0 ? linking : byName.slice(0, 1);
    parts.costs = likely.length > 0 ? likely : fallback;
  }
  for (const sheet of spare) if (!parts.costs.includes(sheet)) sheet.passOver();
  return parts;
}
