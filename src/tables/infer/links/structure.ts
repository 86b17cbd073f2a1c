// What the tables are to each other: the customers, the tiers of sites, and the legs between them. The tables are first sorted into
// lists of places and tables of pairs, and the lists about the same places are gathered into sets. One set is then chosen as the
// customers. From there the tables of pairs are followed upstream, which gives the tiers. Last, each leg gets its tables.

import { InputError } from "../../../model/errors.js";
import { isForService } from "../../../model/kinds/service.js";
import { listSome } from "../../../model/naming.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import { roughNumber } from "../../../sheets/amounts.js";
import { cellsOf, SAMPLE } from "../column.js";
import type { Table } from "../table.js";
import {
  alongTheChain,
  amongCustomers,
  chooseTables,
  productKeysOf,
  withAllTargets,
  withPassingPlaces,
} from "./chain.js";
import { customersIn, doubtEnds, findCustomers } from "./customers.js";
import { choosesPlaces, has, hasPositions, type InferContext } from "./evidence.js";
import { type Key, type Side, sideOf } from "./keys.js";
import {
  type End,
  holdsCapacities,
  measuresOf,
  nounsAtEnds,
  type PairTable,
  pairTableOf,
  saysLanes,
  setsAt,
} from "./pair-tables.js";
import { gather, namesOf, type PlaceSet } from "./sets.js";
import { type Given, hasDemand, hasSiteData, type Relation, survey } from "./shapes.js";
import { findTiers, inOrder } from "./tiers.js";

export interface Structure {
  /** Upstream first. One set may be the sites and the customers. */
  readonly tiers: readonly PlaceSet[];
  readonly customers: PlaceSet;
  /** Each list holds the tables of one leg. */
  readonly legs: readonly (readonly PairTable[])[];
  /** All tables, used or not. */
  readonly tables: readonly Table[];
}

function missing(part: string, tables: readonly Table[], { place }: InferContext): never {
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

export function structureOf(given: readonly Given[], context: InferContext): Structure {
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
  const isAmongCustomers = ({ from, to }: PairTable) =>
    [from, to].every((end) => setsAt(end).length === 1 && setsAt(end)[0] === customers);
  const scored = found
    .map(({ relation }) => pairTableOf(relation, sets))
    .map((pairTable) =>
      !hasSiteSets && isAmongCustomers(pairTable) ? amongCustomers(pairTable, customers) : pairTable,
    );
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
    .map((pairTable) => withAllTargets(pairTable, tiers, customers))
    .filter(
      (pairTable) =>
        pairTable.from.targets.length > 0 &&
        (!isPlaced || (saysLanes(pairTable.relation) && !isIdleCost(pairTable.relation))),
    );
  const groups = new Map<string, PairTable[]>();
  for (const pairTable of usable) {
    const placesAt = (end: End) =>
      String(
        setsAt(end)
          .map((set) => sets.indexOf(set))
          .sort(),
      );
    const name =
      tiers.length === 1 && setsAt(pairTable.to).includes(customers)
        ? ""
        : `${placesAt(pairTable.from)} ${placesAt(pairTable.to)}`;
    groups.set(name, [...(groups.get(name) ?? []), pairTable]);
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
    (pairTable) =>
      !chain.some(({ relation }) => relation === pairTable.relation) &&
      (pairTable.relation.isGiven ||
        (chain.length === 0 && !isPlaced && saysLanes(pairTable.relation) && !isAmongCustomers(pairTable))),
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
