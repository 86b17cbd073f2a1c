// Finds which set of places is the customers.

import { InputError } from "../../../model/errors.js";
import { listSome } from "../../../model/naming.js";
import { looseKeyOf } from "../../../sheets/headers.js";
import {
  allOf,
  askWhich,
  choosesPlaces,
  has,
  hasPositions,
  type InferContext,
  isTold,
  sheetOf,
  sheetsOf,
} from "./evidence.js";
import { shareIn, sideOf } from "./keys.js";
import { namesIn, nounsAtEnds, type PairTable, setsAt, unlisted } from "./pair-tables.js";
import { namesOf, nounsOfSet, type PlaceSet, sizeOf } from "./sets.js";
import { hasDemand, type Relation } from "./shapes.js";

/** The places with a demand; without one, those at the end of the lanes, or those that are not sites. */
export function findCustomers(
  sets: PlaceSet[],
  pairTables: readonly PairTable[],
  context: InferContext,
): PlaceSet | undefined {
  const { options } = context;
  const isAt = (set: PlaceSet, end: "from" | "to") =>
    pairTables.some((pairTable) => setsAt(pairTable[end]).includes(set));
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
    pairTables.some(({ relation, from, to }) => {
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
      !pairTables.some(({ relation }) => relation.table.has("use")) &&
      (choosesPlaces(options) || options.columns?.demand !== undefined) &&
      pairTables.every((pairTable) => pairTable.to.targets.length > 0);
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
      pairTables.some(
        (pairTable) =>
          setsAt(pairTable.to).includes(set) && pairTable.relation.isGiven === (options.costs !== undefined),
      ),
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

/** Nothing says which end is which, and that at `start` is taken for the sites. */
export function doubtEnds({ ends, table, matrix }: Relation, start: number): void {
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
export function customersIn({ relation, from, to }: PairTable): PlaceSet {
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
