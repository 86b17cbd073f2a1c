import { at, InputError } from "../../../model/errors.js";
import type { FacilityLocationModel } from "../../../model/kinds/facility-location/model.js";
import type { NetworkModel } from "../../../model/kinds/network/model.js";
import { siteGraphOf } from "../../../model/kinds/network/tiers.js";
import { checkSize } from "../../../model/validation/limits.js";
import { sum } from "../../../model/vectors.js";
import type { ReadOptions } from "../../source.js";
import { lanesInGrid, lanesInList, settleEnds } from "../network/lanes.js";
import { askAboutLegs, askAboutSources, laneFields, siteFields } from "../network/model.js";
import { readSiteProducts } from "../network/products.js";
import { columnAnswer, type Inquiry } from "../questions.js";
import type { Source, Table } from "../table.js";
import { prepareCustomers } from "./customers.js";
import { type LaneRequest, laneCosts } from "./lane-costs.js";
import { asMatrices, type LaneList, readLaneList } from "./lane-list.js";
import { matrixHeader, readLaneMatrix } from "./lane-matrix.js";
import type { LaneData } from "./lanes.js";
import { namesIn, type Parts } from "./parts.js";
import { findPositions, joinedTable, nameColumn } from "./places.js";
import { prepareSites, type SiteOption } from "./sites.js";

/** Tonnes beside kilograms, or a month beside a year. */
function askIfUnitsDiffer(
  sites: Table,
  role: "capacity" | "minimum-throughput",
  limit: Source | undefined,
  demand: Source,
): void {
  if (!limit || sites.given(role) !== undefined || demand.formula) return;
  const [own, theirs] = [limit.columns[0], demand.columns[0]];
  const ratio = (unit: "kilograms" | "days") => Number(own.heading[unit]) / Number(theirs.heading[unit]) || 1;
  const factor = Number((ratio("kilograms") / ratio("days")).toPrecision(10));
  if (factor === 1) return;
  sites.ask(`"${own.header}" and "${theirs.header}" are in different units`, [
    columnAnswer(role, `${own.header} * ${factor}`, `convert the ${role}`),
    columnAnswer(role, own.header, "take it as it is"),
  ]);
}

/** A list without a null is made apart, so that it holds its numbers unboxed. */
function withNulls(costs: Float64Array, extra: number): (number | null)[] {
  if (costs.some(Number.isNaN)) return Array.from(costs, (cost) => (Number.isNaN(cost) ? null : cost + extra));
  const list: number[] = new Array(costs.length);
  for (let j = 0; j < costs.length; j++) list[j] = costs[j] + extra;
  return list;
}

function missingPart(place: string, part: "sites" | "customers", hasCustomers: boolean): never {
  const hint = part === "sites" && hasCustomers ? ", or --open N to choose N of the customers' places" : "";
  throw new InputError(`${place}: no table of ${part} found; pass --${part} FILE${hint}`);
}

function readPlaceTables(place: string, parts: Parts) {
  for (const part of ["sites", "customers"] as const)
    if (parts[part].length === 0) missingPart(place, part, parts.customers.length > 0);
  const mentioned = namesIn(parts.costs);
  const isOneTable = parts.sites[0].data === parts.customers[0].data;
  const siteTable = joinedTable(
    isOneTable ? [...new Set([...parts.sites, ...parts.customers])] : parts.sites,
    "site",
    mentioned,
  );
  const customerTable = isOneTable ? siteTable : joinedTable(parts.customers, "customer", mentioned);
  const siteNames = nameColumn(siteTable, "site", mentioned);
  const customerNames =
    isOneTable && siteTable.given("customer") === undefined
      ? siteNames
      : nameColumn(customerTable, "customer", mentioned);
  const sitePositions = findPositions(siteTable);
  const customerColumns = prepareCustomers(
    customerTable,
    customerNames,
    isOneTable ? sitePositions : findPositions(customerTable),
  );
  const siteColumns = prepareSites(siteTable, siteNames, sitePositions);
  askIfUnitsDiffer(siteTable, "capacity", siteColumns.capacity, customerColumns.amount);
  askIfUnitsDiffer(siteTable, "minimum-throughput", siteColumns.minimum, customerColumns.amount);
  const [sites, customers] = [siteColumns.read(), customerColumns.read()];
  for (const table of new Set([siteTable, customerTable])) table.noteColumns();
  if (customers.unmetCost)
    customerTable.sheet.note("demand may go unmet at its penalty; to serve it all, pass --column unmet-cost=none");
  return { sites, customers, isOneTable };
}

function commonFields(options: readonly SiteOption[], { sites, customers }: LaneRequest) {
  const { positions } = sites;
  const hasMap = positions && customers.positions && sites.onGlobe === customers.onGlobe;
  return {
    capacity: options.map(({ capacity }) => capacity),
    fixedCost: options.map(({ fixedCost }) => fixedCost),
    ...(options.some(({ open }) => open !== null) && { open: options.map(({ open }) => open) }),
    names: { sites: options.map(({ name }) => name), customers: customers.names },
    ...(hasMap && {
      coordinates: {
        sites: options.map(({ place }) => positions[place]),
        customers: customers.positions,
        ...(sites.onGlobe && { geographic: true }),
      },
    }),
  };
}

const isList = (table: LaneData): table is LaneList => "table" in table;

/** Facility location or a network, from tables of sites, customers and, unless coordinates serve, costs. */
export function locationFrom(
  place: string,
  parts: Parts,
  options: ReadOptions,
  inquiry: Inquiry,
): FacilityLocationModel | NetworkModel {
  const { sites, customers, isOneTable } = readPlaceTables(place, parts);
  const { products, demand, unmetCost } = customers;
  const request = {
    place,
    sites: sites.places,
    customers: customers.places,
    demand: demand.map(sum),
    options,
    inquiry,
  };
  const tables = parts.costs.map((sheet) => {
    const header = matrixHeader(sheet, sites.places, customers.places);
    return header
      ? readLaneMatrix(sheet, header, sites.places, customers.places)
      : readLaneList(sheet, sites.places, customers.places, parts.costs.length === 1);
  });
  const lists = tables.filter(isList);
  settleEnds(lists, request, sites.tiers);
  const hasTiers = lists.some(({ customer }) => customer.includes(-1));
  const isPlain =
    !hasTiers &&
    lists.every(
      ({ product, capacity, cost, distance }) =>
        !capacity && (cost || distance) && !(product && products.matterIn(product)),
    );
  const gridOf = (own: readonly LaneData[]) => {
    at(place, () => checkSize("sites", sites.places.names.length, demand.length));
    const grid = laneCosts(
      own.map((table) => (isList(table) ? asMatrices(table, sites.places, customers.places) : table)),
      request,
    );
    // A place reaches itself for nothing, which tables of distances seldom say.
    if (isOneTable && grid.length === demand.length) for (const [k, costs] of grid.entries()) costs[k] ||= 0;
    return grid;
  };
  const grid = isPlain ? gridOf(tables) : undefined;
  const { options: sizes, rules } = sites.optionsOf(hasTiers);
  const common = { ...commonFields(sizes, request), ...(rules.length > 0 && { rules }) };
  if (grid && !customers.hasSeveralRows && parts.products.length === 0 && sizes.every(({ minimum }) => minimum === 0)) {
    askAboutLegs(sizes, () => false, request);
    return {
      kind: "facility-location",
      ...common,
      demand: request.demand,
      unitCost: sizes.map(({ place: own, unitCost }) => withNulls(grid[own], unitCost)),
      ...(unmetCost && { unmetCost: unmetCost.map((own) => own.find((cost) => cost !== null) ?? null) }),
    };
  }
  const lanes = grid
    ? lanesInGrid(grid)
    : tables.flatMap((table) =>
        isList(table) ? lanesInList(table, request, products, demand) : lanesInGrid(gridOf([table])),
      );
  const model: NetworkModel = {
    kind: "network",
    ...common,
    ...siteFields(sizes, readSiteProducts(parts.products, sites.places, products)),
    demand,
    ...(unmetCost && { unmetCost }),
    lanes: laneFields(lanes, request, sizes, products.count),
    names: { ...common.names, ...(products.names.length > 0 && { products: products.names }) },
  };
  askAboutLegs(sizes, (site) => !siteGraphOf(model).isSource[site], request);
  askAboutSources(model, sizes, request);
  return model;
}
