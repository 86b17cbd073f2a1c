// The lanes of all legs: as one grid where that can hold them, else one by one.

import { at, InputError } from "../../../model/errors.js";
import { checkPairs } from "../../../model/kinds/facility-location/lanes.js";
import { isForService } from "../../../model/kinds/service.js";
import { listSome } from "../../../model/naming.js";
import { checkSize } from "../../../model/validation/limits.js";
import { indices } from "../../../model/vectors.js";
import type { Heading } from "../../cells/headers.js";
import { holdsCapacities, type Leg, setsAt } from "../links/legs.js";
import { productKeysOf, productOf, type Structure } from "../links/structure.js";
import { type Lane, lanesInGrid, lanesInList, settleEnds } from "../network/lanes.js";
import { namesStages, stageOf } from "../roles.js";
import type { Directory } from "./directory.js";
import { type LaneRequest, laneCosts, straightDistances, unitCosts } from "./lane-costs.js";
import { asMatrices, type LaneList, readLaneList } from "./lane-list.js";
import { readLaneMatrix } from "./lane-matrix.js";
import { combined, type Grid, type LaneData } from "./lanes.js";
import { pricedByUse } from "./uses.js";

/** With more pairs, lanes that are few, or follow from coordinates, are not spread over a grid. */
const MOST_DENSE = 250_000;

/** Costs for different amounts, such as a container and a unit, cannot be added as they are. */
function askIfBasesDiffer(tables: readonly LaneData[]): void {
  const costs = tables.flatMap(({ cost }) => cost ?? []);
  const basisOf = ({ heading }: (typeof costs)[0]) =>
    /\bper (container|truck|truckload|load|trip|shipment|pallet|box|case)\b/.exec(heading.allWords)?.[1];
  const [bulk, plain] = [costs.find(basisOf), costs.find((own) => !basisOf(own) && own.heading.isPerUnit)];
  if (!bulk?.sheet || !plain || Object.keys(bulk.sheet.options.scale ?? {}).some((name) => bulk.sheet?.isCalled(name)))
    return;
  const meanOf = ({ grid }: typeof bulk) =>
    ((all) => all.reduce((total, own) => total + own, 0) / all.length)(
      grid.flatMap((line) => [...line.filter(Number.isFinite)]),
    );
  const units = 10 ** Math.max(0, Math.round(Math.log10(meanOf(bulk) / meanOf(plain)) || 0));
  bulk.sheet.inquiry?.ask(
    `${bulk.sheet.file}: its costs are for a ${basisOf(bulk)}, and those of ${plain.sheet?.label} for a unit; whole loads are not modelled, so how many units share one?`,
    [
      {
        flags: ["--scale", `${bulk.sheet.file}=1/${Number.isFinite(units) ? units : 1}`],
        meaning: "a guess from their sizes: put in your own number",
      },
    ],
  );
}

/** By site: its tier's place in the supply chain, if the tiers' names tell of one. */
function stagesOf({ tierOf }: Directory): number[] | undefined {
  const labels = [...new Set(tierOf)];
  const known = [...new Set(labels.map(stageOf))].sort();
  const isChain = !known.includes(-1) && (namesStages(labels) || known.length > 1);
  return isChain ? tierOf?.map((label) => known.indexOf(stageOf(label))) : undefined;
}

/** Coordinates and all-pairs tables link each site that has no listed lane to the next tier, and the last tier to the customers. */
function byStage(
  grid: Grid,
  stages: readonly number[] | undefined,
  hasLanes: ReadonlySet<number>,
  served: number,
): Grid {
  const last = Math.max(0, ...new Set(stages));
  const isLane = (site: number, end: number) =>
    !hasLanes.has(site) &&
    (end < served ? (stages?.[site] ?? 0) === last : stages?.[end - served] === Number(stages?.[site]) + 1);
  return grid.map((costs, site) => costs.map((cost, end) => (isLane(site, end) ? cost : Number.NaN)));
}

/** A list among many places, without the grid. */
function sparseLanes(list: LaneList, request: LaneRequest, { sites, customers, isOneTable }: Directory): Lane[] {
  const from = list.from.map((site, k) => (list.customer[k] < 0 ? -1 : site));
  const lanes = lanesInList({ ...list, from }, request, customers, {}, null);
  const count = sites.names.length;
  const isHome = (lane: Lane) => isOneTable && lane.to === count + lane.from;
  const listed = new Set(lanes.filter((lane) => isHome(lane) && lane.capacity !== 0).map((lane) => lane.from));
  const homes = indices(isOneTable ? count : 0).filter((site) => !listed.has(site));
  const distance = lanes.some((lane) => lane.distance !== undefined) ? 0 : undefined;
  return [
    ...lanes.filter((lane) => !isHome(lane) || lane.capacity !== 0),
    ...homes.map((site) => ({ from: site, to: count + site, cost: 0, product: null, capacity: null, distance })),
  ];
}

/** `mayBeFacility`: nothing but the lanes could make it a network. It then has neither a grid nor lanes if they follow from the map. */
export function readLegs(
  structure: Structure,
  directory: Directory,
  request: LaneRequest,
  isNetwork: boolean,
  mayBeFacility: boolean,
) {
  const { sites, customers, tierOf, isOneTable } = directory;
  const { place, options, inquiry } = request;
  const limits = structure.legs.flat().filter(({ relation }) => holdsCapacities(relation));
  const given = structure.legs
    .map((group) => group.filter((leg) => !limits.includes(leg)))
    .filter((group) => group.length > 0);
  const [all, served] = [given.flat(), request.demand.length];
  for (const { relation, from } of all.filter(({ isDoubtful, isAllPairs }) => isDoubtful && !isAllPairs)) {
    const [where, example] = [
      relation.matrix
        ? from.key.column
          ? "rows"
          : "columns"
        : `${from.key.isNumbered ? "ids" : "names"} under "${from.key.column?.header}"`,
      [...from.key.values.values()][0],
    ];
    relation.table.sheet.note(
      `warning: ${from.key.isNumbered ? "only numbers name its places" : "both its ends could be the sites"}, and its ${where} are taken for sites such as "${sites.names[directory.siteIn(from, example)[0]]}"; if they are not, ${relation.matrix ? 'write what the rows are, such as "customer", in its corner' : "say in the headers what they are"}`,
    );
  }
  const [isOnlyLeg, hasUses] = [given.length === 1, all.some(({ relation }) => relation.table.has("use"))];
  const lists = new Map(
    all.flatMap((leg) =>
      leg.relation.matrix
        ? []
        : [[leg, readLaneList(leg, directory, hasUses ? all.length === 1 : isOnlyLeg, hasUses)] as const],
    ),
  );
  const listed = [...lists].flatMap(([leg, list]) => (leg.isAllPairs ? [] : list));
  settleEnds(listed, request, tierOf);
  const stages = stagesOf(directory);
  const starts = new Set(
    all.flatMap((leg) =>
      leg.isAllPairs || !leg.relation.matrix
        ? []
        : [...leg.from.key.values.values()].flatMap((name) => directory.siteIn(leg.from, name)),
    ),
  );
  for (const { from } of listed) for (let k = 0; k < from.length; k++) if (from[k] !== from[k - 1]) starts.add(from[k]);
  const tiersWithLanes = new Set([...starts].map((site) => tierOf?.[site]));
  const hasLanes = new Set([...sites.names.keys()].filter((site) => tiersWithLanes.has(tierOf?.[site])));
  const isByPosition =
    all.length === 0 ||
    (options.rate !== undefined &&
      sites.positions !== undefined &&
      hasLanes.size < sites.names.length &&
      !all.some(({ isAllPairs }) => isAllPairs));
  const isStaged =
    stages !== undefined &&
    (isByPosition || all.some(({ isAllPairs }) => isAllPairs)) &&
    stages.some((stage, site) => !hasLanes.has(site) && stages.includes(stage + 1));
  const leadsToSites = (leg: Leg) =>
    !leg.isAllPairs &&
    (lists.get(leg)?.customer.some((own, k) => own < 0 && Number(lists.get(leg)?.from[k]) >= 0) ??
      setsAt(leg.to).some((set) => set !== structure.customers));
  const hasTiers = isStaged || all.some(leadsToSites);
  const width = served + (hasTiers ? sites.names.length : 0);
  if (isStaged)
    inquiry.warn(
      place,
      `no table says who supplies whom, so the goods are taken to go by ${[...new Set(tierOf?.toSorted((left, right) => stageOf(left) - stageOf(right)))].join(", then ")}; if every site serves the customers, pass --column tier=none`,
    );

  const productKeys = productKeysOf(structure.tables);
  const productFor = (leg: Leg) =>
    customers.products.count > 1 ? customers.products.named(productOf(leg, productKeys)) : null;
  const isSpecial = ({ product, capacity, cost, distance, use }: LaneList) =>
    capacity || !(cost || distance || use) || (product && customers.products.matterIn(product));
  const dataOf = (leg: Leg): LaneData => {
    at(place, () => checkSize("sites", sites.names.length, width));
    const list = lists.get(leg);
    return list
      ? asMatrices(list, directory, width)
      : readLaneMatrix(leg, directory, width, all.length === 1 || (isOnlyLeg && options.rate !== undefined), hasUses);
  };

  const measures: Heading[] = [...lists.values()].flatMap(({ distance }) => distance?.heading ?? []);
  const read: LaneData[] = [];
  const gridOf = (legs: readonly Leg[], tables = legs.map(dataOf)) => {
    read.push(...tables);
    at(place, () => checkSize("sites", sites.names.length, width));
    askIfBasesDiffer(tables);
    const grid = laneCosts(
      hasUses && options.rate === undefined ? pricedByUse(tables, directory) : tables,
      request,
      width,
    );
    const listed = tables.flatMap(({ distance }) => distance ?? []);
    const lengths = listed.length > 0 ? listed.map((own) => own.grid).reduce(combined) : undefined;
    measures.push(...listed.map(({ heading }) => heading));
    // A place reaches itself for nothing, which tables of distances seldom say. One without any lane is no candidate.
    if (isOneTable && grid.length === served) {
      const idle = new Set(indices(served).filter((k) => grid[k].every(Number.isNaN)));
      if (idle.size > 1)
        inquiry.warn(
          place,
          `no lane starts at ${listSome(
            [...idle].map((k) => sites.names[k]),
            3,
          )}, so they serve nobody, not even themselves`,
        );
      for (const [k, own] of [...grid.entries(), ...(lengths?.entries() ?? [])])
        if (!Number.isFinite(own[k]) && !(idle.size > 1 && idle.has(k))) own[k] = 0;
    }
    const isByStage = legs.every(({ isAllPairs }) => isAllPairs) && (hasTiers || hasLanes.size > 0);
    return { grid: isByStage ? byStage(grid, stages, hasLanes, served) : grid, lengths };
  };
  const groups = [...given, ...(isByPosition ? [[]] : [])];
  const isPlain =
    !hasTiers &&
    !isNetwork &&
    limits.length === 0 &&
    ![...lists.values()].some(isSpecial) &&
    all.every((leg) => productFor(leg) === null);
  const lanesOf = (group: readonly Leg[]): Lane[] => {
    const isListed = (leg: Leg) => {
      const list = lists.get(leg);
      return list !== undefined && !leg.isAllPairs && (group.length === 1 || Boolean(isSpecial(list)));
    };
    const [own, rest] = [group.filter(isListed), group.filter((leg) => !isListed(leg))];
    if (own.length === 0) {
      const { grid, lengths } = gridOf(group);
      return lanesInGrid(grid, served, group.length > 0 ? productFor(group[0]) : null, lengths);
    }
    const tables = rest.map(dataOf);
    const more = {
      distance: tables.find(({ cost }) => !cost)?.distance,
      cost: tables.some(({ cost }) => cost) ? gridOf(rest, tables).grid : undefined,
    };
    return own.flatMap((leg) => lanesInList(lists.get(leg) as LaneList, request, customers, more, productFor(leg)));
  };
  const byProduct = (group: readonly Leg[]) =>
    [...new Set(group.map(productFor))].map((product) => group.filter((leg) => productFor(leg) === product));
  const pairs = sites.names.length * served;
  const [lone] = groups.length === 1 && all.length === 1 ? lists.values() : [];
  const isFacility = isPlain && mayBeFacility;
  const isMap =
    isFacility &&
    all.length === 0 &&
    !options.totalCosts &&
    (pairs > MOST_DENSE || isForService(options)) &&
    !sites.positions?.some(([x]) => Number.isNaN(x));
  if (hasUses && !isFacility)
    throw new InputError(
      `${place}: a use that depends on the site is for one tier of sites and one product, without minimums or limits on lanes; to leave it out pass --column use=none`,
    );
  const isSparse = isFacility && !hasUses && pairs > MOST_DENSE && lone && !lone.mode && 4 * lone.from.length < pairs;
  if (isMap || isSparse) at(place, () => checkPairs(sites.names.length, served));
  if (isMap) unitCosts({}, request, { measure: () => straightDistances(request, () => []), demandOf: () => 1 });
  const grids = isPlain && !isMap && !isSparse ? groups.map((group) => gridOf(group)) : undefined;
  const [grid, lengths] = (["grid", "lengths"] as const).map((part) => {
    const found = grids?.flatMap((own) => (own[part] ? [own[part]] : [])) ?? [];
    return found.length > 0 ? found.reduce(combined) : undefined;
  });
  const lanes = isSparse
    ? sparseLanes(lone, request, directory)
    : isPlain
      ? undefined
      : groups.flatMap((group) => (group.length > 0 ? byProduct(group) : [group])).flatMap(lanesOf);
  for (const { table } of lists.values()) table.noteColumns();
  const most = limits.flatMap((leg) => readLaneMatrix(leg, directory, width, false).cost?.grid ?? []);
  const limited = (lane: Lane): Lane => {
    const end = lane.to < sites.names.length ? served + lane.to : lane.to - sites.names.length;
    const found = limits.map((_, k) => most[k * sites.names.length + lane.from][end]).filter(Number.isFinite);
    return found.length > 0 ? { ...lane, capacity: Math.min(lane.capacity ?? Infinity, ...found) } : lane;
  };
  return {
    grid,
    lengths,
    lanes: limits.length > 0 ? lanes?.map(limited) : lanes,
    hasTiers,
    isFacility,
    measure: measures[0],
    uses: read.flatMap(({ use }) => use ?? []),
    areGains: read.some(({ cost }) => cost?.areGains),
  };
}
