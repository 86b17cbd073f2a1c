// What the tables are to each other: the customers, the tiers of sites, and the legs between them.

import { InputError } from "../../../model/errors.js";
import { isForService } from "../../../model/kinds/service.js";
import { listSome } from "../../../model/naming.js";
import { upstreamFirst } from "../../../model/vectors.js";
import { roughNumber } from "../../cells/amounts.js";
import { looseKeyOf, wordsOf } from "../../cells/headers.js";
import type { Sheet, SheetOptions } from "../../cells/sheet.js";
import { columnRemedy, type Diagnostics, type Remedy } from "../../diagnostics.js";
import type { ReadOptions } from "../../source.js";
import { cellsOf, SAMPLE } from "../column.js";
import { POSITION, stageOf } from "../roles.js";
import type { Table } from "../table.js";
import type { Views } from "../views.js";
import { type Key, keysOf, refersTo, type Side, shareIn, shareNoun, sideOf } from "./keys.js";
import {
  areParts,
  type End,
  evidenceOf,
  holdsCapacities,
  isLog,
  isMatrixOfUses,
  type Leg,
  legOf,
  measuresOf,
  namesIn,
  nounsAtEnds,
  saysLanes,
  setsAt,
  unlisted,
  unlistedSites,
} from "./legs.js";
import { gather, namesOf, nounsOfSet, type PlaceSet, sizeOf } from "./sets.js";
import { type Given, hasDemand, hasSiteData, type Relation, survey } from "./shapes.js";

export interface Structure {
  /** Upstream first. One set may be the sites and the customers. */
  readonly tiers: readonly PlaceSet[];
  readonly customers: PlaceSet;
  /** Each list holds the tables of one leg. */
  readonly legs: readonly (readonly Leg[])[];
  /** All tables, used or not. */
  readonly tables: readonly Table[];
}

export interface Context {
  readonly place: string;
  readonly options: SheetOptions;
  readonly views: Views;
  readonly diagnostics: Diagnostics;
}

const sheetOf = ({ listings }: PlaceSet) => listings[0].table.sheet;
const hasPositions = ({ listings }: PlaceSet) => listings.some(({ table }) => table.has(...POSITION));
const has = (set: PlaceSet, test: (table: Table) => boolean) => set.listings.some(({ table }) => test(table));
const stageOfSet = (set: PlaceSet) => stageOf(nounsOfSet(set).join(" "));

const isTold = ({ table, matrix }: Relation) => !matrix && (table.given("from") ?? table.given("to")) !== undefined;

/** The flags say that the customers' own places may be the sites. */
const choosesPlaces = (options: ReadOptions) => options.open !== undefined || isForService(options);

/** Asks which of the rivals is meant. Where they are all that their part has, one is named; else the others are left out. */
function askWhich(
  { place, diagnostics }: Context,
  part: "sites" | "customers" | "costs",
  rivals: readonly Sheet[],
  areAll: boolean,
  more: readonly Remedy[] = [],
  areMoreFirst = false,
): void {
  const each = rivals.map((sheet) =>
    areAll
      ? sheet.remedyAs(part)
      : {
          change: { ignore: rivals.flatMap((other) => (other === sheet ? [] : other.file)) },
          meaning: `take ${sheet.label}`,
        },
  );
  diagnostics.ask(
    "which-table",
    { table: place },
    `${rivals.map(({ label }) => label).join(" or ")} could be the ${part}`,
    areMoreFirst ? [...more, ...each] : [...each, ...more],
  );
}

const allOf = (part: "sites" | "customers" | "costs", sheets: readonly Sheet[], meaning: string): Remedy => ({
  change: { [part]: [...new Set(sheets.map(({ file }) => file))] },
  meaning,
});
const sheetsOf = ({ listings, byProduct }: PlaceSet) => [...listings, ...byProduct].map(({ table }) => table.sheet);

/** The places with a demand; without one, those at the end of the lanes, or those that are not sites. */
function findCustomers(sets: PlaceSet[], legs: readonly Leg[], context: Context): PlaceSet | undefined {
  const { options } = context;
  const isAt = (set: PlaceSet, end: "from" | "to") => legs.some((leg) => setsAt(leg[end]).includes(set));
  const evidence = (set: PlaceSet) =>
    100 * Number(set.listings[0].side !== undefined) +
    20 * Number(has(set, hasDemand)) +
    8 * Number(isAt(set, "from") || isAt(set, "to")) +
    4 * Number(set.side === "customer" || sideOf(nounsOfSet(set)) === "customer") +
    2 * Number(isAt(set, "to")) -
    2 * Number(isAt(set, "from")) +
    Number(hasPositions(set)) -
    4 * Number(sideOf(nounsOfSet(set)) === "site") -
    1 / (2 + sizeOf(set));
  // The start of the lanes is told, or the only side of an assignment that has a table: more likely the people, with their hours.
  const isStart = (set: PlaceSet) =>
    set.side === undefined &&
    !has(set, hasDemand) &&
    legs.some(({ relation, from, to }) => {
      const [own, other] = setsAt(from).includes(set) ? [from, to] : [to, from];
      if (!setsAt(own).includes(set) || other.targets.length > 0) return false;
      if (isTold(relation)) return own === from;
      const isOfWork = options.problem === "assignment" || relation.table.has("use");
      return isOfWork && sideOf(nounsOfSet(set)) !== "customer" && sideOf(other.key.nouns) !== "site";
    });
  const isPossible = (set: PlaceSet) =>
    set.side !== "site" &&
    !isStart(set) &&
    (set.side !== undefined || isAt(set, "from") || isAt(set, "to") || hasPositions(set));
  const ranked = sets.filter(isPossible).sort((left, right) => evidence(right) - evidence(left));
  const [best] = ranked;
  if (!best) {
    // A lone list of places with coordinates, or with lanes among them, is both.
    const lone = sets.filter((set) => set.side === "site");
    const isBoth =
      lone.length === 1 &&
      !legs.some(({ relation }) => relation.table.has("use")) &&
      (choosesPlaces(options) || options.columns?.demand !== undefined) &&
      legs.every((leg) => leg.to.targets.length > 0);
    return isBoth ? lone[0] : undefined;
  }
  const rivals = [
    ...ranked
      .filter(
        (set) => set === best || (set.side === best.side && has(set, hasDemand) && evidence(set) > evidence(best) - 6),
      )
      .map(sheetOf),
    ...best.rivals.map(({ table }) => table.sheet),
  ];
  const other = ranked.find(
    (set) =>
      set !== best &&
      has(set, hasDemand) &&
      has(best, hasDemand) &&
      set.side === "customer" &&
      shareIn(namesOf(set)[0], namesOf(best)[0]) === 0 &&
      legs.some((leg) => setsAt(leg.to).includes(set) && leg.relation.isGiven === (options.costs !== undefined)),
  );
  if (other && isAt(best, "to"))
    throw new InputError(
      `${context.place}: lanes lead to demands in both ${sheetOf(best).label} and ${sheetOf(other).label}; put all customers in one table, or pass --customers. A place that also passes goods on, or has a supply of its own, needs a row as a site for each, and a lane to itself as a customer`,
    );
  const sum =
    best.rivals.length > 0 ? [allOf("customers", [...sheetsOf(best), ...rivals], "add up their demands")] : [];
  if (rivals.length > 1) askWhich(context, "customers", rivals, best.listings.length === 1, sum);
  return best;
}

/** Turns the legs towards the customers, and gives places that no table lists a set of their own. */
function alongTheChain(found: readonly Leg[], sets: PlaceSet[], customers: PlaceSet, isClosed: boolean): Leg[] {
  const steps = new Map([[customers, 0]]);
  const stepsTo = (end: End) => Math.min(...setsAt(end).map((set) => steps.get(set) ?? Infinity));
  const isSite = (set: PlaceSet) => set !== customers && set.side !== "customer";
  const [legs, open] = [[] as Leg[], new Set(found)];
  const admit = (leg: Leg, mayBeUnlisted: boolean) => {
    const { relation, isAllPairs } = leg;
    const [first, second] = [stepsTo(leg.from), stepsTo(leg.to)];
    const [upper, lower] = [leg.from, leg.to].map((end) => Math.max(-1, ...setsAt(end).map(stageOfSet)));
    const areStaged = Math.min(upper, lower) >= 0 && upper !== lower;
    const isTurned =
      Math.min(first, second) === 0 && first !== second
        ? first === 0
        : relation.isDirected && !relation.matrix
          ? false
          : first === second || (areStaged && Math.max(first, second) < Infinity)
            ? areStaged && upper > lower
            : first < second;
    let [from, to] = isTurned ? [leg.to, leg.from] : [leg.from, leg.to];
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
        ) ?? unlistedSites(leg, from.key);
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
    legs.push({ ...leg, from, to });
    open.delete(leg);
  };
  const admitAll = () => {
    for (let before = -1; before < legs.length; ) {
      before = legs.length;
      for (const mayBeUnlisted of [false, true]) for (const leg of open) admit(leg, mayBeUnlisted);
    }
  };
  admitAll();
  // The last leg may be left to the coordinates.
  const last = sets
    .filter((set) => set.side === "site" && hasPositions(set))
    .sort((left, right) => stageOfSet(right) - stageOfSet(left))[0];
  if (last && hasPositions(customers) && !legs.some(({ isAllPairs }) => !isAllPairs)) {
    steps.set(last, 1);
    admitAll();
  }
  return legs;
}

/** An all-pairs table starts at whichever sites it has. A lane to "Lyon" may lead to a site of the sites' own table. */
function withAllTargets(leg: Leg, tiers: readonly PlaceSet[], customers: PlaceSet): Leg {
  const targetsIn = (key: Key, sets: readonly PlaceSet[]) =>
    sets.flatMap((set) => {
      const best = namesOf(set).reduce((most, own) => (shareIn(own, key) > shareIn(most, key) ? own : most));
      return shareIn(best, key) > 0 ? { set, key: best } : [];
    });
  const { from, to, relation } = leg;
  if (leg.isAllPairs) {
    const isOfCustomers = (key: Key) =>
      key.isNumbered && sideOf(key.nouns) === "customer" && !tiers.includes(customers);
    const starts = isOfCustomers(from.key) ? [] : targetsIn(from.key, tiers);
    return {
      ...leg,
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
    ...leg,
    from: { ...from, targets: starts },
    to: { ...to, targets: [...to.targets, ...(mayBeSites ? from.targets : [])] },
  };
}

/** The sets of sites that the lanes reach, or that coordinates can link. */
function findTiers(sets: readonly PlaceSet[], legs: readonly Leg[], customers: PlaceSet, context: Context): PlaceSet[] {
  const { options, diagnostics, place } = context;
  const others = sets.filter((set) => set !== customers && set.side !== "customer");
  const isOn = (set: PlaceSet, leg: Leg) =>
    leg.isAllPairs
      ? set.side === "site" && namesOf(set).some((key) => shareIn(key, leg.from.key) > 0.5)
      : [...setsAt(leg.from), ...setsAt(leg.to)].includes(set);
  const reached = others.filter((set) => legs.some((leg) => isOn(set, leg)));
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
    legs.length === 0 &&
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
function inOrder(tiers: readonly PlaceSet[], legs: readonly Leg[]): PlaceSet[] {
  const feeds = (set: PlaceSet, other: PlaceSet) =>
    set !== other &&
    legs.some(
      (leg) =>
        !leg.isAllPairs &&
        setsAt(leg.from).includes(set) &&
        setsAt(leg.to).includes(other) &&
        !setsAt(leg.to).includes(set),
    );
  return upstreamFirst(
    tiers.toSorted((left, right) => stageOfSet(left) - stageOfSet(right)),
    feeds,
  );
}

/** Of the tables for one leg: one with costs or several to be summed, and one with distances. */
function chooseTables(group: readonly Leg[], all: readonly Leg[], products: readonly Key[], context: Context): Leg[] {
  const { rate, costs: given } = context.options;
  const overlap = (own: Leg, other: Leg) =>
    (["from", "to"] as const).every(
      (end) => own[end].targets[0]?.key !== other[end].targets[0]?.key || shareIn(own[end].key, other[end].key) > 0,
    ) &&
    (productOf(own, products) ?? productOf(other, products)) ===
      (productOf(other, products) ?? productOf(own, products));
  const pick = (own: readonly Leg[], maySum: boolean) => {
    const plain = own.some(({ relation }) => !isLog(relation)) ? own.filter(({ relation }) => !isLog(relation)) : own;
    const rivals = plain
      .filter((leg) => plain.some((other) => other !== leg && overlap(leg, other)))
      .sort((left, right) => evidenceOf(right) - evidenceOf(left));
    if (given !== undefined && maySum) return [...own];
    const isSum = maySum && areParts(rivals.map(({ relation }) => relation));
    const sheetsIn = (legs: readonly Leg[]) => legs.map(({ relation }) => relation.table.sheet);
    const sum = maySum
      ? [allOf("costs", sheetsIn(all.filter((leg) => !own.includes(leg) || plain.includes(leg))), "their sum")]
      : [];
    if (rivals.length > 1)
      askWhich(context, "costs", sheetsIn(rivals), rivals.length === all.length && given === undefined, sum, isSum);
    return plain.filter((leg) => isSum || !rivals.includes(leg) || leg === rivals[0]);
  };
  const costs = group.filter(({ relation }) => measuresOf(relation).hasCost);
  const distances = group.filter(
    ({ relation }) => measuresOf(relation).hasDistance && (rate !== undefined || !measuresOf(relation).hasCost),
  );
  const isOnlyUses = ({ relation }: Leg) =>
    relation.table.has("use") && group.length > 1 && !measuresOf(relation).hasCost;
  const capacities = group.filter(
    (leg) => holdsCapacities(leg.relation) || isMatrixOfUses(leg.relation) || isOnlyUses(leg),
  );
  const unknown = group.filter((leg) => ![costs, distances, capacities].some((own) => own.includes(leg)));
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
export function productOf({ relation }: Leg, products: readonly Key[]): string | undefined {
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

function missing(part: string, tables: readonly Table[], { place }: Context): never {
  const found = tables.map(
    ({ sheet, columns }) =>
      `${sheet.label} (${listSome(
        columns.map(({ header }) => header || "no header"),
        6,
      )})`,
  );
  throw new InputError(
    `${place}: no table of ${part} found; pass --${part} FILE, say what the tables mean with "dmethod draft", or see "dmethod template". The tables are: ${listSome(found, 8) || "none"}`,
  );
}

/** Places that lanes lead both to and from are sites, even if no table lists them. */
function withPassingPlaces(relations: readonly Relation[], sets: PlaceSet[]): Leg[] {
  const open = relations
    .map((relation) => legOf(relation, sets))
    .flatMap((leg) => {
      const [known] = [leg.from, leg.to].flatMap(setsAt);
      return [leg.from, leg.to].flatMap(({ key, targets }) => (targets.length === 0 ? { leg, key, known } : []));
    });
  const added: Key[] = [];
  const areSame = (key: Key, other: Key) =>
    refersTo(key, other) && (!key.isNumbered || shareNoun(key.nouns, other.nouns));
  for (const { leg, key, known } of open.toSorted((left, right) => right.key.values.size - left.key.values.size)) {
    if (
      added.some((own) => areSame(key, own)) ||
      !open.some((other) => other.leg !== leg && other.known !== known && areSame(other.key, key))
    )
      continue;
    added.push(key);
    sets.push(unlistedSites(leg, key));
  }
  return relations.map((relation) => legOf(relation, sets));
}

/** Nothing says which end is which, and that at `start` is taken for the sites. */
function doubtEnds({ ends, table, matrix }: Relation, start: number): void {
  const [sites, customers] = [ends[start], ends[1 - start]];
  const [from, to] = [sites, customers].map(({ column }) => String(column?.header));
  const [first, second] = [sites, customers].map((key) => listSome(namesIn(key), 3));
  const text = `${second} are taken for the customers, and ${first} for the sites; if not, ${matrix ? 'write what the rows are, "site" or "customer", in the corner' : "pass --column from=SITES and to=CUSTOMERS with the two headers"}`;
  const remedies = [
    { change: { columns: { from, to } }, meaning: `${first} are the sites` },
    { change: { columns: { from: to, to: from } }, meaning: `${second} are the sites` },
  ];
  table.sheet.diagnostics?.doubt(
    { table: table.sheet.file, row: table.layout.header.number },
    text,
    matrix ? [] : remedies,
  );
}

/** Only a table of lanes names the customers. Unless the sites' table or its headers say otherwise, they are the more numerous end. */
function customersIn({ relation, from, to }: Leg): PlaceSet {
  const { ends, table, matrix } = relation;
  const isListed = [from, to].map(({ targets }) => targets.length > 0);
  const sides = isListed.includes(true)
    ? isListed.map((own) => (own ? "site" : "customer"))
    : isTold(relation)
      ? ["site", "customer"]
      : nounsAtEnds(relation).map(sideOf);
  const isSquare =
    shareIn(ends[0], ends[1]) > 0.5 &&
    shareIn(ends[1], ends[0]) > 0.5 &&
    !(
      ends[0].isNumbered &&
      ((sides[0] !== sides[1] && !isTold(relation)) || ends[0].values.size !== ends[1].values.size)
    );
  const said = sides[0] === sides[1] ? undefined : Number(sides[0] === "site" || sides[1] === "customer");
  const end = said ?? Number(ends[1].values.size >= ends[0].values.size);
  const names = (isSquare ? ends : [ends[end]]).flatMap(namesIn);
  const set = unlisted(
    relation,
    [...new Map(names.map((name) => [looseKeyOf(name), name])).values()],
    isSquare ? "place" : "customer",
  );
  if (said === undefined && !isSquare) doubtEnds(relation, 1 - end);
  const [lone] =
    isSquare && matrix
      ? ends.flatMap((key, k) => namesIn(key).filter((name) => !ends[1 - k].values.has(looseKeyOf(name))))
      : [];
  if (lone) table.sheet.warn(`"${lone}" is only on one side of the matrix, and is taken for a place like the others`);
  return { ...set, side: isSquare ? "both" : "customer" };
}

/** Lanes that have only some of the places at one end say that those alone are candidates. */
function amongCustomers(leg: Leg, customers: PlaceSet): Leg {
  const [few, many] = [leg.from, leg.to].sort((left, right) => left.key.values.size - right.key.values.size);
  const isPartial =
    few.key.values.size < many.key.values.size - 1 && (few.key.isNumbered || shareIn(few.key, many.key) === 1);
  return isPartial && !has(customers, hasSiteData)
    ? { ...leg, from: { ...few, targets: [] }, to: many, isAllPairs: false }
    : { ...leg, isAllPairs: true };
}

/** Two columns of large and nearly equal numbers, or of negative ones, are more likely coordinates than distances. */
function doubtMatrix({ table, matrix = [] }: Relation): void {
  const isCoordinate = ({ column }: (typeof matrix)[0]) => {
    const values = cellsOf(column).slice(0, SAMPLE).map(roughNumber);
    return Math.min(...values) < 0 || (values.length > 3 && Math.min(...values) > 0.7 * Math.max(...values));
  };
  if (matrix.length !== 2 || table.given("x") !== undefined || !matrix.some(isCoordinate)) return;
  const [x, y] = matrix.map(({ column }) => column.header);
  table.ask("meaning", `"${x}" and "${y}" may be coordinates, or the distances to two sites`, [
    {
      change: { columns: { x, y } },
      meaning: "on a plane; for degrees say longitude and latitude",
    },
    columnRemedy("x", "none", "distances"),
  ]);
}

export function structureOf(given: readonly Given[], context: Context): Structure {
  const { options } = context;
  const { listings, relations, tables } = survey(given);
  const closed = (["site", "customer"] as Side[]).filter((side) => options[`${side}s`] !== undefined);
  const sets = gather(listings, relations, closed);
  const found = withPassingPlaces(
    relations.filter(
      (own) => own.isGiven || options.costs === undefined || holdsCapacities(own) || own.table.has("use"),
    ),
    sets,
  );
  if (given.length === 1) for (const relation of relations) doubtMatrix(relation);
  const mayBeUnlisted =
    (found.length === 1 && choosesPlaces(options)) ||
    options.problem === "assignment" ||
    relations.some(({ table }) => table.has("use"));
  const customers =
    findCustomers(sets, found, context) ??
    (mayBeUnlisted && found.length > 0 ? customersIn(found[0]) : missing("customers", tables, context));
  if (!sets.includes(customers)) sets.push(customers);
  customers.side = customers.side === "site" ? "both" : (customers.side ?? "customer");
  const hasSiteSets = sets.some((set) => set !== customers && set.side === "site");
  const isAmongCustomers = ({ from, to }: Leg) =>
    [from, to].every((end) => setsAt(end).length === 1 && setsAt(end)[0] === customers);
  const scored = found
    .map(({ relation }) => legOf(relation, sets))
    .map((leg) => (!hasSiteSets && isAmongCustomers(leg) ? amongCustomers(leg, customers) : leg));
  const chain = alongTheChain(scored, sets, customers, closed.includes("site"));
  const tiers = inOrder(findTiers(sets, chain, customers, context), chain);
  const isPlaced = options.rate !== undefined && [customers, ...tiers].every(hasPositions);
  const isIdleCost = (own: Relation) =>
    isForService(options) &&
    !own.isGiven &&
    !options.columns?.distance &&
    measuresOf(own).hasCost &&
    !measuresOf(own).hasDistance;
  const usable = chain
    .map((leg) => withAllTargets(leg, tiers, customers))
    .filter(
      (leg) => leg.from.targets.length > 0 && (!isPlaced || (saysLanes(leg.relation) && !isIdleCost(leg.relation))),
    );
  const groups = new Map<string, Leg[]>();
  for (const leg of usable) {
    const placesAt = (end: End) =>
      String(
        setsAt(end)
          .map((set) => sets.indexOf(set))
          .sort(),
      );
    const name =
      tiers.length === 1 && setsAt(leg.to).includes(customers) ? "" : `${placesAt(leg.from)} ${placesAt(leg.to)}`;
    groups.set(name, [...(groups.get(name) ?? []), leg]);
  }
  const legs = [...groups.values()].map((group) => chooseTables(group, usable, productKeysOf(tables), context));
  const hasOwnData = (table: Table) => hasSiteData(table) && table.given("capacity") === undefined;
  for (const { relation, from } of legs.flat()) {
    const isUnnamed =
      nounsAtEnds(relation).every((nouns) => !sideOf(nouns)) && !relation.isDirected && !relation.matrix;
    const isListed = setsAt(from).some((set) => has(set, hasOwnData)) || has(customers, hasDemand);
    if (isUnnamed && !isListed && (relation.table.has("use") || options.problem === "assignment"))
      doubtEnds(relation, relation.ends.indexOf(from.key));
  }
  const stray = scored.find(
    (leg) =>
      !chain.some(({ relation }) => relation === leg.relation) &&
      (leg.relation.isGiven || (chain.length === 0 && !isPlaced && saysLanes(leg.relation) && !isAmongCustomers(leg))),
  );
  if (stray && (stray.relation.isGiven || ![customers, ...tiers].every(hasPositions))) {
    const end = [stray.from, stray.to].find(({ targets }) => targets.length === 0) ?? stray.from;
    const names = (key: Key) => listSome([...key.values.values()], 3);
    stray.relation.table.sheet.fail(
      `its lanes lead from no site to a customer: it has ${names(end.key)}, but the sites are ${names(namesOf(tiers[0])[0])} and the customers ${names(namesOf(customers)[0])}`,
    );
  }
  return { tiers, customers, legs, tables };
}
