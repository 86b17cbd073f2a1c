// Turns the tables of lanes towards the customers, and chooses among those that belong to the same leg.

import { wordsOf } from "../../../sheets/headers.js";
import type { Table } from "../table.js";
import { allOf, askWhich, has, hasPositions, type InferContext, sheetOf, stageOfSet } from "./evidence.js";
import { type Key, keysOf, refersTo, shareIn, shareNoun, sideOf } from "./keys.js";
import {
  areParts,
  type End,
  evidenceOf,
  holdsCapacities,
  isLog,
  isMatrixOfUses,
  measuresOf,
  nounsAtEnds,
  type PairTable,
  pairTableOf,
  setsAt,
  unlistedSites,
} from "./pair-tables.js";
import { namesOf, type PlaceSet } from "./sets.js";
import { hasSiteData, type Relation } from "./shapes.js";

/** Places that lanes lead both to and from are sites, even if no table lists them. */
export function withPassingPlaces(relations: readonly Relation[], sets: PlaceSet[]): PairTable[] {
  const open = relations
    .map((relation) => pairTableOf(relation, sets))
    .flatMap((pairTable) => {
      const [known] = [pairTable.from, pairTable.to].flatMap(setsAt);
      return [pairTable.from, pairTable.to].flatMap(({ key, targets }) =>
        targets.length === 0 ? { pairTable, key, known } : [],
      );
    });
  const added: Key[] = [];
  const areSame = (key: Key, other: Key) =>
    refersTo(key, other) && (!key.isNumbered || shareNoun(key.nouns, other.nouns));
  for (const { pairTable, key, known } of open.toSorted(
    (left, right) => right.key.values.size - left.key.values.size,
  )) {
    if (
      added.some((own) => areSame(key, own)) ||
      !open.some((other) => other.pairTable !== pairTable && other.known !== known && areSame(other.key, key))
    )
      continue;
    added.push(key);
    sets.push(unlistedSites(pairTable, key));
  }
  return relations.map((relation) => pairTableOf(relation, sets));
}

/** Lanes that have only some of the places at one end say that those alone are candidates. */
export function amongCustomers(pairTable: PairTable, customers: PlaceSet): PairTable {
  const [few, many] = [pairTable.from, pairTable.to].sort(
    (left, right) => left.key.values.size - right.key.values.size,
  );
  const isPartial =
    few.key.values.size < many.key.values.size - 1 && (few.key.isNumbered || shareIn(few.key, many.key) === 1);
  return isPartial && !has(customers, hasSiteData)
    ? { ...pairTable, from: { ...few, targets: [] }, to: many, isAllPairs: false }
    : { ...pairTable, isAllPairs: true };
}

/** Turns the legs towards the customers, and gives places that no table lists a set of their own. */
export function alongTheChain(
  found: readonly PairTable[],
  sets: PlaceSet[],
  customers: PlaceSet,
  isClosed: boolean,
): PairTable[] {
  const steps = new Map([[customers, 0]]);
  const stepsTo = (end: End) => Math.min(...setsAt(end).map((set) => steps.get(set) ?? Infinity));
  const isSite = (set: PlaceSet) => set !== customers && set.side !== "customer";
  const [pairTables, open] = [[] as PairTable[], new Set(found)];
  const admit = (pairTable: PairTable, mayBeUnlisted: boolean) => {
    const { relation, isAllPairs } = pairTable;
    const [first, second] = [stepsTo(pairTable.from), stepsTo(pairTable.to)];
    const [upper, lower] = [pairTable.from, pairTable.to].map((end) => Math.max(-1, ...setsAt(end).map(stageOfSet)));
    const areStaged = Math.min(upper, lower) >= 0 && upper !== lower;
    const isTurned =
      Math.min(first, second) === 0 && first !== second
        ? first === 0
        : relation.isDirected && !relation.matrix
          ? false
          : first === second || (areStaged && Math.max(first, second) < Infinity)
            ? areStaged && upper > lower
            : first < second;
    let [from, to] = isTurned ? [pairTable.to, pairTable.from] : [pairTable.from, pairTable.to];
    if (stepsTo(to) === Infinity) return;
    if (from.targets.length === 0) {
      // Free sites that serve the customers beside the listed ones are more likely competitors, or misspelt.
      const hasSites = sets.some((set) => set.side === "site" || (isSite(set) && steps.has(set)));
      if (!mayBeUnlisted || (stepsTo(to) === 0 ? hasSites : isClosed && !relation.isGiven)) return;
      const set =
        sets.find(
          (own) =>
            isSite(own) &&
            sheetOf(own).data.name === "" &&
            !from.key.isNumbered &&
            shareIn(from.key, namesOf(own)[0]) === 1,
        ) ?? unlistedSites(pairTable, from.key);
      if (!sets.includes(set)) sets.push(set);
      from = { ...from, targets: [{ set, key: namesOf(set)[0] }] };
    }
    if (
      !isAllPairs &&
      !setsAt(from).some(isSite) &&
      !(setsAt(from).includes(customers) && customers.side !== "customer")
    )
      return;
    for (const set of [...setsAt(from), ...setsAt(to)].filter(isSite))
      if (!steps.has(set)) steps.set(set, stepsTo(to) + 1);
    pairTables.push({ ...pairTable, from, to });
    open.delete(pairTable);
  };
  const admitAll = () => {
    for (let before = -1; before < pairTables.length; ) {
      before = pairTables.length;
      for (const mayBeUnlisted of [false, true]) for (const pairTable of open) admit(pairTable, mayBeUnlisted);
    }
  };
  admitAll();
  // The last leg may be left to the coordinates.
  const last = sets
    .filter((set) => set.side === "site" && hasPositions(set))
    .sort((left, right) => stageOfSet(right) - stageOfSet(left))[0];
  if (last && hasPositions(customers) && !pairTables.some(({ isAllPairs }) => !isAllPairs)) {
    steps.set(last, 1);
    admitAll();
  }
  return pairTables;
}

/** An all-pairs table starts at whichever sites it has. A lane to "Lyon" may lead to a site of the sites' own table. */
export function withAllTargets(pairTable: PairTable, tiers: readonly PlaceSet[], customers: PlaceSet): PairTable {
  const targetsIn = (key: Key, sets: readonly PlaceSet[]) =>
    sets.flatMap((set) => {
      const best = namesOf(set).reduce((most, own) => (shareIn(own, key) > shareIn(most, key) ? own : most));
      return shareIn(best, key) > 0 ? { set, key: best } : [];
    });
  const { from, to, relation } = pairTable;
  if (pairTable.isAllPairs) {
    const isOfCustomers = (key: Key) =>
      key.isNumbered && sideOf(key.nouns) === "customer" && !tiers.includes(customers);
    const starts = isOfCustomers(from.key) ? [] : targetsIn(from.key, tiers);
    return {
      ...pairTable,
      from: { ...from, targets: starts },
      to: { ...to, targets: targetsIn(to.key, [...new Set([...tiers, customers])]) },
    };
  }
  const mayBeSites =
    tiers.length === 1 &&
    !relation.matrix &&
    !setsAt(to).includes(tiers[0]) &&
    sideOf(nounsAtEnds(relation)[relation.ends.indexOf(to.key)]) !== "customer";
  const starts = from.targets.filter(({ set }) => tiers.includes(set));
  return {
    ...pairTable,
    from: { ...from, targets: starts },
    to: { ...to, targets: [...to.targets, ...(mayBeSites ? from.targets : [])] },
  };
}

/** Of the tables for one leg: one with costs or several to be summed, and one with distances. */
export function chooseTables(
  group: readonly PairTable[],
  all: readonly PairTable[],
  products: readonly Key[],
  context: InferContext,
): PairTable[] {
  const { rate, costs: given } = context.options;
  const overlap = (own: PairTable, other: PairTable) =>
    (["from", "to"] as const).every(
      (end) => own[end].targets[0]?.key !== other[end].targets[0]?.key || shareIn(own[end].key, other[end].key) > 0,
    ) &&
    (productOf(own, products) ?? productOf(other, products)) ===
      (productOf(other, products) ?? productOf(own, products));
  const pick = (own: readonly PairTable[], maySum: boolean) => {
    const plain = own.some(({ relation }) => !isLog(relation)) ? own.filter(({ relation }) => !isLog(relation)) : own;
    const rivals = plain
      .filter((pairTable) => plain.some((other) => other !== pairTable && overlap(pairTable, other)))
      .sort((left, right) => evidenceOf(right) - evidenceOf(left));
    if (given !== undefined && maySum) return [...own];
    const isSum = maySum && areParts(rivals.map(({ relation }) => relation));
    const sheetsIn = (pairTables: readonly PairTable[]) => pairTables.map(({ relation }) => relation.table.sheet);
    const sum = maySum
      ? [
          allOf(
            "costs",
            sheetsIn(all.filter((pairTable) => !own.includes(pairTable) || plain.includes(pairTable))),
            "their sum",
          ),
        ]
      : [];
    if (rivals.length > 1)
      askWhich(context, "costs", sheetsIn(rivals), rivals.length === all.length && given === undefined, sum, isSum);
    return plain.filter((pairTable) => isSum || !rivals.includes(pairTable) || pairTable === rivals[0]);
  };
  const costs = group.filter(({ relation }) => measuresOf(relation).hasCost);
  const distances = group.filter(
    ({ relation }) => measuresOf(relation).hasDistance && (rate !== undefined || !measuresOf(relation).hasCost),
  );
  const isOnlyUses = ({ relation }: PairTable) =>
    relation.table.has("use") && group.length > 1 && !measuresOf(relation).hasCost;
  const capacities = group.filter(
    (pairTable) => holdsCapacities(pairTable.relation) || isMatrixOfUses(pairTable.relation) || isOnlyUses(pairTable),
  );
  const unknown = group.filter((pairTable) => ![costs, distances, capacities].some((own) => own.includes(pairTable)));
  if (rate !== undefined && distances.length > 0) return [...pick(distances, false), ...capacities];
  const main =
    costs.length > 0
      ? [...costs, ...unknown.filter(({ relation }) => relation.isGiven)]
      : distances.length > 0
        ? unknown.filter(({ relation }) => relation.isGiven || relation.matrix)
        : unknown;
  const isDistanceNeeded =
    main.length === 0 ||
    (context.options.maxDistance ?? context.options.within) !== undefined ||
    costs.some(({ relation }) => relation.table.columns.some(({ heading }) => heading.isPerDistance));
  return [
    ...pick(main, rate === undefined || costs.length > 0),
    ...(isDistanceNeeded ? pick(distances, false) : []),
    ...capacities,
  ];
}

/** The one product that a table's name speaks of, as in "costs Frozen". */
export function productOf({ relation }: PairTable, products: readonly Key[]): string | undefined {
  const name = ` ${wordsOf(relation.table.sheet.data.name)} `;
  const found = products.flatMap(({ values, isNumbered }) =>
    [...values.values()].filter(
      (own) => !/^(cost|lane)s?$/i.test(own) && name.includes(` ${isNumbered ? "product " : ""}${wordsOf(own)} `),
    ),
  );
  return new Set(found).size === 1 ? found[0] : undefined;
}

export const productKeysOf = (tables: readonly Table[]) =>
  tables.flatMap(keysOf).filter(({ kind }) => kind === "product");
