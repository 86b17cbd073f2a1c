// Gathers the listings that are about the same places. Two listings are about the same places if their keys
// share their values, unless lanes join the two, or only their numbering is alike. A second table of the same amounts is a rival.

import { roughNumber } from "../../../sheets/amounts.js";
import { keyOf } from "../../../sheets/headers.js";
import { type Column, cellsOf } from "../column.js";
import { countsPeople } from "../ranking.js";
import { PLACE_DATA, POSITION, type Role, stageOf } from "../roles.js";
import {
  isId,
  type Key,
  keysOf,
  mayMean,
  nounsIn,
  nounsOf,
  placeKeysOf,
  refersTo,
  type Side,
  shareIn,
  shareNoun,
  sideOf,
} from "./keys.js";
import {
  factsAbout,
  hasDemand,
  hasSiteData,
  type Listing,
  listingOf,
  nounsOfListing,
  type Relation,
} from "./shapes.js";

/** Places of one kind: the customers, or the sites of one table or tier. */
export interface PlaceSet {
  /** Undefined until the lanes or the other sets tell. */
  side?: Side | "both";
  /** The first has the rows, and the others are joined on. */
  readonly listings: Listing[];
  /** Those with a row for each site and product. */
  readonly byProduct: Listing[];
  /** Those that say again what another says. */
  readonly rivals: Listing[];
}

export const namesOf = ({ listings, byProduct }: PlaceSet) => [...listings, ...byProduct].flatMap(({ names }) => names);
export const nounsOfSet = ({ listings }: PlaceSet) => [...new Set(listings.flatMap(nounsOfListing))];
export const sizeOf = ({ listings }: PlaceSet) => listings[0].names[0].values.size;
export const setOf = (listing: Listing, side?: PlaceSet["side"]): PlaceSet => ({
  side,
  listings: [listing],
  byProduct: [],
  rivals: [],
});

const rolesIn = ({ table }: Listing) => PLACE_DATA.filter((role) => table.has(role));
const productKeyOf = ({ table }: Listing) => keysOf(table).find(({ kind }) => kind === "product");

/** By its amounts, and where they leave it open by the table's name. */
function sideIn({ table, side }: Listing): PlaceSet["side"] {
  const { name } = table.sheet.data;
  const named =
    sideOf(nounsIn(name)) ?? (/demand/i.test(name) ? "customer" : /candidate/i.test(name) ? "site" : undefined);
  const [isServed, serves] = [hasDemand(table), hasSiteData(table)];
  return side ?? (isServed && serves ? (named ?? "both") : isServed ? "customer" : serves ? "site" : named);
}

/** The keys by which most of the places find a row in the listing. */
export function commonKey(own: readonly Key[], { names }: Listing): [own: Key, theirs: Key] | undefined {
  const pairs = own.flatMap((key) =>
    names.map((theirs) => ({ key, theirs, share: shareIn(key, theirs) - (key.isNumbered ? 0.01 : 0) })),
  );
  const fits = ({ key, theirs }: (typeof pairs)[0]) =>
    !key.isNumbered ||
    key === own[0] ||
    isId(key) ||
    key.column?.header === theirs.column?.header ||
    shareNoun(key.nouns, nounsOf(theirs));
  const best = pairs.filter(fits).reduce((most, pair) => (pair.share > most.share ? pair : most), pairs[0]);
  return best?.share > 0.5 ? [best.key, best.theirs] : undefined;
}

function isBetween(relations: readonly Relation[], own: readonly string[], theirs: readonly string[]): boolean {
  return relations.some(({ ends, table }) => {
    const said = [...ends.flatMap(({ nouns }) => nouns), ...nounsIn(table.sheet.data.name)];
    return shareNoun(said, own) && shareNoun(said, theirs);
  });
}

/** Depots and warehouses are different things if lanes join them, or if only their numbering is alike. */
function areApart(set: PlaceSet, listing: Listing, relations: readonly Relation[]): boolean {
  const [own, theirs] = [nounsOfSet(set), nounsOfListing(listing)];
  if (own.length === 0 || theirs.length === 0 || shareNoun(own, theirs)) return false;
  const [key] = listing.names;
  if ((mayMean(own, sideOf(theirs)) || mayMean(theirs, sideOf(own))) && !isBetween(relations, own, theirs))
    return key.isNumbered && key.values.size !== sizeOf(set);
  const repeatsRole = rolesIn(listing).some((role) => set.listings.some(({ table }) => table.has(role)));
  const addsNothing = repeatsRole || rolesIn(listing).length === 0;
  return (
    (set.side !== "customer" && isBetween(relations, own, theirs)) ||
    (addsNothing && !listing.side && (repeatsRole || key.isNumbered)) ||
    (key.isNumbered && key.values.size !== sizeOf(set))
  );
}

/** A second table of capacities is a rival. A second kind of cost is not: it may have to be added. */
function isRival(set: PlaceSet, listing: Listing): boolean {
  const headersOf = (own: Listing, role: Role) =>
    own.table.columnsFor(role).map((column: Column) => (role.endsWith("cost") ? keyOf(column.header) : role));
  const isOld = (role: Role) =>
    set.listings.some((own) => headersOf(own, role).some((header) => headersOf(listing, role).includes(header)));
  const roles = rolesIn(listing);
  return !listing.side && roles.length > 0 && (roles.every(isOld) || !commonKey(namesOf(set), listing));
}

/** Sites by product give their capacities and costs apart; what holds for the whole site makes a listing of its own. */
function listsProducts(listing: Listing, hasProducts: boolean): boolean {
  const { table, names } = listing;
  const isCatalogue = productKeyOf(listing)?.isDistinct && names[0].nouns.length === 0;
  const hasData = table.has("capacity", "unit-cost", "cost") || (table.columns.length === 2 && !isCatalogue);
  return productKeyOf(listing) !== undefined && !hasDemand(table) && hasData && (hasProducts || !names[0].isDistinct);
}

/** Both number their places alike, and the first lies elsewhere. */
function lieApart(...listings: Listing[]): boolean {
  const [own, theirs] = listings.map(({ table, names }) => ({
    id: cellsOf(names[0].column as Column)[0],
    position: table.columnsFor(...POSITION).map((column) => roughNumber(cellsOf(column)[0])),
  }));
  const isPlaced = own.position.length > 0 && theirs.position.length > 0;
  return isPlaced && own.id === theirs.id && !own.position.every((value) => theirs.position.includes(value));
}

/** A listing without a side serves every set whose places it has. Any listing lends its coordinates, by name. */
function lend(set: PlaceSet, listing: Listing, isFree: boolean, relations: readonly Relation[]): boolean {
  const { table, names } = listing;
  const pair = names[0].isDistinct
    ? commonKey(
        set.listings.flatMap((own) => [own.names[0], ...placeKeysOf(own.table)]),
        listing,
      )
    : undefined;
  if (!pair || set.listings.includes(listing)) return false;
  const isWhole = shareIn(...pair) === 1;
  const hasPositions = set.listings.some((own) => own.table.has(...POSITION));
  const isOwnKey = namesOf(set).includes(pair[0]);
  const matters =
    table.has("open", "must-open", "unit-cost", "unmet-cost", "minimum-throughput") ||
    (!hasPositions && table.has(...POSITION));
  const isOtherSide =
    set.side === "site"
      ? table.has("unmet-cost")
      : set.side === "customer" && table.has("unit-cost", "open", "must-open");
  const isOtherThing =
    pair[0].isNumbered &&
    (isOwnKey
      ? areApart(set, listing, relations) ||
        (nounsOfSet(set).length === 0 &&
          sideOf(nounsOfListing(listing)) === (set.side === "site" ? "customer" : "site"))
      : !refersTo(...pair));
  if (isOtherThing || (pair[0].isNumbered && lieApart(set.listings[0], listing))) return false;
  if (
    isFree &&
    !isOtherSide &&
    (isOwnKey ? isWhole || matters : isWhole && matters) &&
    !(hasPositions && table.has(...POSITION) && !isOwnKey)
  ) {
    const columns = hasPositions
      ? table.columns.filter((own) => !table.columnsFor(...POSITION).includes(own))
      : table.columns;
    set.listings.push({ ...listing, table: table.withColumns(columns), isLent: true });
    return true;
  }
  if (hasPositions || !isWhole || pair[0].isNumbered || !table.has(...POSITION)) return false;
  const columns = [pair[1].column as Column, ...table.columnsFor(...POSITION)];
  set.listings.push(...listingOf({ table: table.select({ columns }) }).map((own) => ({ ...own, isLent: true })));
  return false;
}

/** `closed`: the sides whose tables the user has named. */
export function gather(all: readonly Listing[], relations: readonly Relation[], closed: readonly Side[]): PlaceSet[] {
  // With one product, a table that names it is a plain list of sites, unless there is another.
  const hasProducts = all.some((own) =>
    hasDemand(own.table) ? (productKeyOf(own)?.values.size ?? 0) > 1 : !productKeyOf(own) && own.table.has("capacity"),
  );
  const isStray = (own: Listing) =>
    !own.names[0].isDistinct && rolesIn(own).length === 0 && !own.side && productKeyOf(own) !== undefined;
  const byProduct = all.filter(
    (own) =>
      listsProducts(own, hasProducts) && sideIn(own) !== "customer" && sideOf(nounsOfListing(own)) !== "customer",
  );
  const fullness = (own: Listing) =>
    own.side
      ? 100
      : 10 * Number(hasDemand(own.table)) +
        rolesIn(own).length +
        Number(own.table.has("capacity")) / 2 +
        (own.names[0].isDistinct
          ? 0
          : Math.min(1, rolesIn(own).length) *
            (keysOf(own.table).some(({ kind }) => kind === "product" || kind === "size") ? 4 : -2)) -
        Number(own.table.columns.some(({ isGuessed }) => isGuessed)) / 4 -
        Number(own.table.sheet.file.includes("@")) / 8;
  const listings = all
    .filter((own) => !byProduct.includes(own) && !isStray(own))
    .sort((left, right) => fullness(right) - fullness(left));
  const isOpen = (own: Listing, side = sideIn(own)) =>
    own.side !== undefined || !closed.some((other) => other === side || (side === "both" && closed.length > 1));
  const sets: PlaceSet[] = [];
  const homeOf = (listing: Listing, side: PlaceSet["side"]) =>
    sets.find((set) => {
      const overlaps = commonKey(namesOf(set), listing) ?? commonKey(listing.names.slice(0, 1), set.listings[0]);
      const isOfSide = set.side === side || (set.side === "both" && rolesIn(listing).length === 0);
      // Where other tables have its noun, it belongs with those.
      const [own, theirs] = [nounsOfListing(listing), nounsOfSet(set)];
      const hasKin = (nouns: readonly string[], but: Listing) =>
        all.some((other) => other !== but && shareNoun(nounsOfListing(other), nouns));
      const areTwoTiers =
        [own, theirs].every((nouns) => stageOf(nouns.join()) >= 0) &&
        !shareNoun(own, theirs) &&
        (hasKin(own, listing) || hasKin(theirs, set.listings[0]));
      return isOfSide && overlaps && !areTwoTiers && !areApart(set, listing, relations);
    });
  for (const listing of listings.filter((own) => sideIn(own) && isOpen(own))) {
    // A store's own capacity does not make it a site.
    const isStore =
      !listing.side && sideOf(nounsIn(listing.table.sheet.data.name)) === "customer" && !hasDemand(listing.table);
    const home = (isStore ? homeOf(listing, "customer") : undefined) ?? homeOf(listing, sideIn(listing));
    if (!home) sets.push(setOf(listing, sideIn(listing)));
    else if (isRival(home, listing) && !isStore) home.rivals.push(listing);
    else if (
      listing.side ||
      rolesIn(listing).length > 0 ||
      (listing.names[0].isDistinct && commonKey(namesOf(home), listing))
    )
      home.listings.push(listing);
  }
  for (const listing of byProduct.filter((own) => isOpen(own, "site"))) {
    const { table, names } = listing;
    const homes = sets.filter((set) => set.side !== "customer" && namesOf(set).some((key) => refersTo(names[0], key)));
    const home =
      homes.find((set) => shareNoun(nounsOfSet(set), names[0].nouns)) ??
      homes.find((set) => !names[0].isNumbered || !isBetween(relations, nounsOfSet(set), names[0].nouns));
    const ofSite = table.columns.filter(
      (own) =>
        own !== names[0].column &&
        table.columnsFor("fixed-cost", "tier", "minimum-throughput", "name", ...POSITION).includes(own) &&
        own.heading.words !== "cost",
    );
    const [facts] = listingOf({ table: factsAbout(table, names[0], ofSite), part: "site" }, names);
    if (!home) sets.push({ ...setOf(facts, "site"), byProduct: [listing] });
    else {
      home.byProduct.push(listing);
      if (rolesIn(facts).some((role) => !home.listings.some((own) => own.table.has(role)))) home.listings.push(facts);
    }
  }
  for (const listing of listings) {
    const isFree = sideIn(listing) === undefined;
    const takers = sets.filter((set) => lend(set, listing, isFree && !closed.includes(set.side as Side), relations));
    // The villages lend their coordinates to the few that are candidates, and are still the customers.
    const mayBeCustomers =
      !sets.some(({ side }) => side === "customer" || side === "both") &&
      takers.every((set) => sizeOf(set) < listing.names[0].values.size) &&
      (relations.length === 0 || listing.table.columns.some(countsPeople));
    if (isFree && (takers.length === 0 || mayBeCustomers)) sets.push(setOf(listing));
  }
  return sets;
}
