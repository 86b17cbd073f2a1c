// The lanes of all legs, as the entries of a problem.

import { keyOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { asText } from "../../problem/formula/write.js";
import type { LanesSpec } from "../../problem/schema.js";
import { cellsOf } from "../column.js";
import { productKeysOf, productOf } from "../links/chain.js";
import type { InferContext } from "../links/evidence.js";
import { holdsCapacities, type PairTable } from "../links/pair-tables.js";
import type { Structure } from "../links/structure.js";
import { namesStages, stageOf } from "../roles.js";
import { type Directory, endsOf } from "./directory.js";
import { settleEnds, siteFinderAt } from "./ends.js";
import { findLaneList } from "./lane-list.js";
import { findLaneMatrix } from "./lane-matrix.js";
import type { LaneTable } from "./lane-table.js";
import { pricedByUse } from "./uses.js";

type Between = NonNullable<LanesSpec["between"]>;

/** Costs for different amounts, such as a container and a unit, cannot be added as they are. */
function askIfBasesDiffer(tables: readonly LaneTable[]): void {
  const basisOf = ({ cost }: LaneTable) =>
    /\bper (container|truck|truckload|load|trip|shipment|pallet|box|case)\b/.exec(cost?.heading.allWords ?? "")?.[1];
  const [bulk, plain] = [tables.find(basisOf), tables.find((own) => !basisOf(own) && own.cost?.heading.isPerUnit)];
  const sheet = bulk?.view.table.sheet;
  if (!sheet || !plain || Object.keys(sheet.options.scale ?? {}).some((name) => sheet.isCalled(name))) return;
  sheet.ask(
    "which-unit",
    `its costs are for a ${basisOf(bulk)}, and those of ${plain.view.table.sheet.label} for a unit; how many units share one?`,
    [{ change: { scale: { [sheet.file]: 1 / 1000 } }, meaning: "put in your own number", isExample: true }],
  );
}

function warnOfDoubt({ relation, from }: PairTable, directory: Directory): void {
  const where = relation.matrix
    ? from.key.column
      ? "rows"
      : "columns"
    : `${from.key.isNumbered ? "ids" : "names"} under "${from.key.column?.header}"`;
  const example = siteFinderAt(from, true, directory)([...from.key.values.values()][0])?.name;
  relation.table.sheet.warn(
    `${from.key.isNumbered ? "only numbers name its places" : "both its ends could be the sites"}, and its ${where} are taken for sites such as "${example}"; if they are not, ${relation.matrix ? 'write what the rows are, such as "customer", in its corner' : "say in the headers what they are"}`,
  );
}

/** The tiers by their places in the supply chain, if their names tell of one. */
function stagesOf(tiers: readonly string[]): string[][] {
  const known = [...new Set(tiers.map(stageOf))].sort();
  const isChain = !known.includes(-1) && (namesStages(tiers) || known.length > 1);
  return isChain ? known.map((stage) => tiers.filter((tier) => stageOf(tier) === stage)) : [[...tiers]];
}

/** What one table says of its lanes' numbers. `lengths` is what the leg's distances are given in. */
function measuresIn(
  { cost, value, distance, use, view }: LaneTable,
  lengths: number | undefined,
  directory: Directory,
  { options }: InferContext,
): LanesSpec {
  const totalCosts = ((cost ?? value ?? distance) && (options.totalCosts ?? cost?.heading.isTotal)) || undefined;
  const { isPerDistance, kilometres } = cost?.heading ?? {};
  // A cost per mile over kilometres, or the other way round.
  const conversion = kilometres && lengths && lengths !== kilometres ? ` * ${lengths} / ${kilometres}` : "";
  const measure = kilometres === 1 ? "kilometre" : kilometres ? "mile" : "unit of distance";
  if (cost)
    view.table.sheet.note(
      `a cost is for ${totalCosts ? "a customer's whole demand" : "one unit"}${isPerDistance ? ` and each ${measure}` : ""}`,
    );
  const isForEachUnit = use?.heading.isPerUnit && directory.demand.amount.columns.length > 0;
  return {
    ...(isPerDistance ? { rate: `${cost?.formula}${conversion}` } : { cost: cost?.formula }),
    value: value?.formula,
    distance: distance?.formula,
    use: isForEachUnit ? `${use.formula} * to.${demandColumn(directory)}` : use?.formula,
    totalCosts,
  };
}

/** The customers' demand as one column, which a lane's formula can name. */
export function demandColumn({ demand, customers }: Directory): string {
  if (!demand.amount.formula) return demand.roles.demand;
  customers.view.state("whole demand", { formula: demand.roles.demand });
  return "whole demand";
}

/** A network keeps the distances that `convert` has written, though nothing needs them. */
function shownDistance({ view, distance, ends }: LaneTable): string | undefined {
  const [shown] =
    distance || !ends ? [] : view.table.candidates("distance").filter(({ header }) => header === "distance");
  return view.amount(shown && view.table.use("distance", shown), { are: isAbsent, mean: "unlimited" });
}

/** Whether a list's column of products names more than the one that there is. */
function productsMatter({ product }: LaneTable, { products }: Directory): boolean {
  const hasSeveral = product !== undefined && new Set(cellsOf(product).map(keyOf)).size > 1;
  if (hasSeveral && products.count === 0)
    product.sheet.warn(`the customers have no column for the product, so "${product.header}" counts for nothing`);
  return product !== undefined && (products.count > 1 || (hasSeveral && products.count > 0));
}

/** Coordinates and all-pairs tables link each tier that has no listed lane to the next, and the last to the customers. */
function chainOf(tables: readonly LaneTable[], directory: Directory, { options, diagnostics, place }: InferContext) {
  const { sites, hasLabels } = directory;
  const tiers = hasLabels ? [...new Set(sites.flatMap((list) => list.tiers))] : [""];
  const listed = tables.filter(({ pairTable }) => !pairTable.isAllPairs);
  const started = new Set(
    listed.flatMap(({ pairTable: { from } }) =>
      [...from.key.values.values()].map(siteFinderAt(from, true, directory)).flatMap((site) => site?.tier ?? []),
    ),
  );
  const hasAllPairs = listed.length < tables.length;
  const isByPosition =
    tables.length === 0 ||
    (options.rate !== undefined &&
      sites.some(({ positions }) => positions.length > 0) &&
      started.size < tiers.length &&
      !hasAllPairs);
  const stages = options.problem === "sites" ? [tiers] : stagesOf(tiers);
  const isStaged =
    (isByPosition || hasAllPairs) && stages.slice(0, -1).some((stage) => stage.some((tier) => !started.has(tier)));
  if (isStaged)
    diagnostics.warn(
      { table: place },
      `no table says who supplies whom, so the goods are taken to go by ${stages.flat().join(", then ")}; if every site serves the customers, pass --column tier=none`,
    );
  const links = stages.flatMap((stage, k): Between[] => {
    const free = stage.filter((tier) => !started.has(tier));
    return free.length > 0 ? [[free, stages[k + 1] ?? ["customers"]]] : [];
  });
  const direct: Between[] = [[sites.map(({ view }) => view.name), ["customers"]]];
  return {
    isByPosition,
    isStaged,
    links: hasLabels && (isStaged || started.size > 0) ? links : started.size > 0 ? [] : direct,
  };
}

export function findLanes(structure: Structure, directory: Directory, context: InferContext, isNetwork: boolean) {
  const [{ options, views, place }, { sites, customers, products, hasUses }] = [context, directory];
  const given = structure.legs
    .map((group) => group.filter(({ relation }) => !holdsCapacities(relation)))
    .filter((group) => group.length > 0);
  const [isOnlyLeg, isOnlyTable] = [given.length === 1, given.flat().length === 1];
  for (const pairTable of given.flat())
    if (pairTable.isDoubtful && !pairTable.isAllPairs) warnOfDoubt(pairTable, directory);
  const tableOf = (pairTable: PairTable) =>
    pairTable.relation.matrix
      ? findLaneMatrix(pairTable, views, isOnlyTable || (isOnlyLeg && options.rate !== undefined), hasUses)
      : findLaneList(pairTable, views, hasUses ? isOnlyTable : isOnlyLeg, hasUses);
  const groups = structure.legs.map((group) => {
    const own = group.map(tableOf);
    askIfBasesDiffer(own);
    return hasUses && options.rate === undefined ? pricedByUse(own, directory, place) : own;
  });
  const isLimit = ({ pairTable }: LaneTable) => holdsCapacities(pairTable.relation);
  const tables = groups.flat().filter((own) => !isLimit(own));
  const { toSite, leadToSites } = settleEnds(
    groups.flat().filter(({ pairTable }) => !pairTable.isAllPairs),
    directory,
  );
  const { isByPosition, isStaged, links } = chainOf(tables, directory, context);
  const productKeys = productKeysOf(structure.tables);
  const productFor = ({ pairTable }: LaneTable) =>
    [productOf(pairTable, productKeys) ?? []].flat().find((name) => products.count > 1 && products.has(name));
  const isSpecial = (own: LaneTable) =>
    own.ends !== undefined &&
    (own.roles.capacity !== undefined ||
      !(own.cost ?? own.value ?? own.distance ?? own.use) ||
      productsMatter(own, directory));
  const hasTiers = isStaged || leadToSites;
  const isPlain =
    !hasTiers && !isNetwork && !groups.flat().some((own) => isLimit(own) || isSpecial(own) || productFor(own));

  const entriesFor = (parts: readonly LaneTable[], between?: Between): LanesSpec[] => {
    const lengths =
      parts.find(({ distance }) => distance)?.distance?.heading.kilometres ??
      (parts.some(({ distance }) => distance) || customers.positions[0]?.[0] !== "longitude" ? undefined : 1);
    const isListed = !isPlain && parts[0].ends && !parts[0].pairTable.isAllPairs;
    return parts.map((own, k) => {
      const [named, measures] = [productFor(own), measuresIn(own, lengths, directory, context)];
      return {
        table: own.view.name,
        ...own.roles,
        ...endsOf(own, directory),
        ...(between && { between, fromKey: undefined, toKey: undefined, skipUnknown: true }),
        toSite: toSite.get(own),
        adds: k > 0 || undefined,
        ...measures,
        distance: measures.distance ?? (isListed ? shownDistance(own) : undefined),
        product: own.product && !isPlain ? own.view.text(own.product) : named && asText(named),
        toItself: (k === 0 && !isListed && !hasTiers && sites.length === 1 && sites[0] === customers) || undefined,
      };
    });
  };
  // The tables that make the lanes come first, and those that only add to them after.
  const rankOf = ({ cost, value, distance, use }: LaneTable) => ((cost ?? value) ? 0 : distance ? 1 : use ? 2 : 3);
  const legsOf = (group: readonly LaneTable[]): LanesSpec[] => {
    const [limits, own] = [
      group.filter(isLimit),
      group.filter((table) => !isLimit(table)).sort((left, right) => rankOf(left) - rankOf(right)),
    ];
    return [...new Set(own.map(productFor))].flatMap((product) => {
      const parts = own.filter((table) => productFor(table) === product);
      if (parts.every(({ pairTable }) => pairTable.isAllPairs))
        return links.flatMap((between) => entriesFor([...parts, ...limits], between));
      const [special, rest] = [parts.filter(isSpecial), [...parts.filter((table) => !isSpecial(table)), ...limits]];
      return special.length > 0 ? special.flatMap((first) => entriesFor([first, ...rest])) : entriesFor(rest);
    });
  };
  const loneLimits = groups.filter((group) => group.every(isLimit)).flat();
  const placed = (isByPosition ? links : []).flatMap((between) => [
    { between, totalCosts: options.totalCosts || undefined },
    ...(loneLimits.length > 0 ? entriesFor(loneLimits, between).map((entry) => ({ ...entry, adds: true })) : []),
  ]);
  const lanes: LanesSpec[] = [...groups.flatMap(legsOf), ...placed];
  for (const { view, ends } of tables) if (ends) view.table.noteColumns();
  const measured = tables.find(({ distance }) => distance);
  const usesPositions =
    isByPosition || (!measured && (options.maxDistance !== undefined || lanes.some(({ rate }) => rate)));
  return { lanes, hasTiers, usesPositions, isPlain, measure: measured?.distance?.heading };
}
