// Finds which sets of places are the tiers of sites, and puts them in order.

import { isForService } from "../../../model/kinds/service.js";
import { upstreamFirst } from "../../../model/vectors.js";
import {
  allOf,
  askWhich,
  choosesPlaces,
  has,
  hasPositions,
  type InferContext,
  sheetOf,
  sheetsOf,
  stageOfSet,
} from "./evidence.js";
import { shareIn } from "./keys.js";
import { type PairTable, setsAt } from "./pair-tables.js";
import { namesOf, type PlaceSet } from "./sets.js";
import { hasSiteData } from "./shapes.js";

/** The sets of sites that the lanes reach, or that coordinates can link. */
export function findTiers(
  sets: readonly PlaceSet[],
  pairTables: readonly PairTable[],
  customers: PlaceSet,
  context: InferContext,
): PlaceSet[] {
  const { options, diagnostics, place } = context;
  const others = sets.filter((set) => set !== customers && set.side !== "customer");
  const isOn = (set: PlaceSet, pairTable: PairTable) =>
    pairTable.isAllPairs
      ? set.side === "site" && namesOf(set).some((key) => shareIn(key, pairTable.from.key) > 0.5)
      : [...setsAt(pairTable.from), ...setsAt(pairTable.to)].includes(set);
  const reached = others.filter((set) => pairTables.some((pairTable) => isOn(set, pairTable)));
  const usesPositions = options.rate !== undefined || reached.length === 0;
  const listed = others.filter((set) => set.side !== undefined && !reached.includes(set));
  const hasOwnSites = customers.side === "both" || customers.side === "site";
  const spare =
    listed.length + reached.length > 0 || hasOwnSites || (options.open !== undefined && !isForService(options))
      ? listed
      : others.filter(hasPositions).slice(0, 1);
  const isOwnStage = (set: PlaceSet) =>
    stageOfSet(set) >= 0 && reached.every((other) => stageOfSet(other) >= 0 && stageOfSet(other) !== stageOfSet(set));
  const isGiven = (set: PlaceSet) => set.listings[0].side !== undefined;
  const twinsOf = (set: PlaceSet) =>
    spare.filter(
      (other) =>
        shareIn(namesOf(other)[0], namesOf(set)[0]) === 1 &&
        !namesOf(set)[0].isNumbered &&
        has(other, hasSiteData) &&
        !isOwnStage(other),
    );
  let tiers = [
    ...reached,
    ...spare.filter(
      (set) => isGiven(set) || (reached.length > 0 && usesPositions && hasPositions(set) && isOwnStage(set)),
    ),
  ];
  if (tiers.length === 0) {
    const full =
      spare.filter((set) => has(set, hasSiteData)).length > 0 && !spare.every((set) => stageOfSet(set) >= 0)
        ? spare.filter((set) => has(set, hasSiteData))
        : spare;
    const placed = full.some(hasPositions) ? full.filter(hasPositions) : full;
    const stages = new Set(placed.map(stageOfSet));
    const isChain = stages.size === placed.length && !stages.has(-1);
    if (placed.length > 1 && !isChain)
      askWhich(
        context,
        "sites",
        placed.map(sheetOf),
        placed.every(({ listings }) => listings.length === 1),
        [allOf("sites", placed.flatMap(sheetsOf), "all of them")],
      );
    tiers = isChain ? placed : placed.slice(0, 1);
  }
  for (const set of tiers) {
    const rivals = [
      sheetOf(set),
      ...set.rivals.map(({ table }) => table.sheet),
      ...twinsOf(set)
        .filter((own) => !tiers.includes(own))
        .map(sheetOf),
    ];
    if (rivals.length > 1) askWhich(context, "sites", rivals, tiers.length === 1 && set.listings.length === 1);
  }
  if (tiers.length > 0) return tiers;
  if (
    pairTables.length === 0 &&
    hasPositions(customers) &&
    !has(customers, hasSiteData) &&
    (options.objective ?? options.rate) === undefined
  )
    diagnostics.ask("which-aim", { table: place }, "it has places and no costs; what is wanted?", [
      { change: { objective: "cost" }, meaning: "the least travel, weighted by demand" },
      { change: { objective: "most-covered" }, meaning: "the most demand within a given reach" },
      { change: { objective: "fewest-sites" }, meaning: "the fewest sites that reach everyone" },
      { change: { objective: "longest-distance" }, meaning: "the longest trip as short as it can be" },
    ]);
  if (!hasOwnSites && !choosesPlaces(options) && !has(customers, hasSiteData))
    diagnostics.ask(
      "which-amount",
      { table: place },
      "no table of sites found; pass --sites FILE, or --open N to choose N of the customers' places",
      [{ change: { open: 1 }, meaning: "put in your own number", isExample: true }],
    );
  return [customers];
}

/** Upstream first: by the lanes, and where there are none by the sites' nouns. */
export function inOrder(tiers: readonly PlaceSet[], pairTables: readonly PairTable[]): PlaceSet[] {
  const feeds = (set: PlaceSet, other: PlaceSet) =>
    set !== other &&
    pairTables.some(
      (pairTable) =>
        !pairTable.isAllPairs &&
        setsAt(pairTable.from).includes(set) &&
        setsAt(pairTable.to).includes(other) &&
        !setsAt(pairTable.to).includes(set),
    );
  return upstreamFirst(
    tiers.toSorted((left, right) => stageOfSet(left) - stageOfSet(right)),
    feeds,
  );
}
