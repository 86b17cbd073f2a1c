import { type FacilityLocationModel, withUnitCost } from "../../../model/kinds/facility-location/model.js";
import type { NetworkModel } from "../../../model/kinds/network/model.js";
import { siteGraphOf } from "../../../model/kinds/network/tiers.js";
import { isForService } from "../../../model/kinds/service.js";
import { largestOf, sum } from "../../../model/vectors.js";
import type { Context, Structure } from "../links/structure.js";
import { lanesInGrid } from "../network/lanes.js";
import { askAboutLegs, askAboutSources, laneFields, siteFields } from "../network/model.js";
import { readSiteProducts } from "../network/site-products.js";
import { type Directory, readDirectory } from "./directory.js";
import { denseLanes, listedLanes, mapLanes, unitOf } from "./facility-lanes.js";
import type { LaneRequest } from "./lane-costs.js";
import type { Grid } from "./lanes.js";
import { readLegs } from "./legs.js";
import type { SiteOption } from "./sites.js";
import { useFields, withRates } from "./uses.js";

/** Fixed costs below this share of the cheapest lanes' cost decide nothing. */
const NEGLIGIBLE = 5e-4;

function commonFields(options: readonly SiteOption[], { sites, customers }: LaneRequest) {
  const { positions } = sites;
  const hasMap =
    positions?.every(([x]) => !Number.isNaN(x)) && customers.positions && sites.onGlobe === customers.onGlobe;
  const ids = {
    ...(sites.ids && { sites: options.map(({ id }) => String(id)) }),
    ...(customers.ids && { customers: customers.ids }),
  };
  return {
    capacity: options.map(({ capacity }) => capacity),
    fixedCost: options.map(({ fixedCost }) => fixedCost),
    ...(options.some(({ open }) => open !== null) && { open: options.map(({ open }) => open) }),
    names: { sites: options.map(({ name }) => name), customers: customers.names },
    ...((sites.ids ?? customers.ids) && { ids }),
    ...(hasMap &&
      positions && {
        coordinates: {
          sites: options.map(({ place }) => positions[place]),
          customers: customers.positions,
          ...(sites.onGlobe && { geographic: true }),
        },
      }),
  };
}

/** Fixed costs that vanish beside the lanes' are likely in thousands, or the lanes' costs are totals. */
function checkFixedCosts(grid: Grid, sizes: readonly SiteOption[], directory: Directory, request: LaneRequest): void {
  const { demand, options, inquiry, place } = request;
  const cheapest = new Float64Array(demand.length).fill(Infinity);
  for (const costs of grid) for (let j = 0; j < costs.length; j++) if (costs[j] < cheapest[j]) cheapest[j] = costs[j];
  const [fixed, lanes] = [
    largestOf(sizes.map(({ fixedCost }) => fixedCost)),
    sum(demand.map((amount, j) => (cheapest[j] < Infinity ? amount * cheapest[j] : 0))),
  ];
  if (fixed === 0 || fixed >= NEGLIGIBLE * lanes || options.totalCosts !== undefined) return;
  const [{ table }] = directory.siteTables;
  const columns = table.columns.filter((column) => table.used.get(column) === "fixed-cost");
  const text = `the fixed costs are tiny beside those of the lanes; are they in thousands, or is a lane's cost for the whole demand?`;
  if (
    directory.isInThousands &&
    inquiry.questions.length > 0 &&
    columns.length > 0 &&
    columns.every((column) => table.factorOf(column) === 1)
  )
    inquiry.ask(`${place}: ${text}`, [
      {
        flags: columns.flatMap(({ header }) => ["--scale", `${header}=1000`]),
        meaning: "in thousands, like the capacities",
      },
      { flags: ["--unit-costs"], meaning: "all is as it stands" },
      { flags: ["--total-costs"] },
    ]);
  else inquiry.warn(place, `${text} See --scale and --total-costs; --unit-costs says that all is as it stands`);
}

/** Facility location or a network. `isNetwork`: the latter, even if the former could hold it. */
export function locationFrom(
  structure: Structure,
  context: Context,
  isNetwork: boolean,
): FacilityLocationModel | NetworkModel {
  const directory = readDirectory(structure);
  const { products, demand, unmetCost, places, hasSeveralProducts } = directory.customers;
  const request = { ...context, sites: directory.sites, customers: places, demand: demand.map(sum) };
  const hasSiteProducts = structure.tiers.some(({ byProduct }) => byProduct.length > 0);
  const legs = readLegs(
    structure,
    directory,
    request,
    isNetwork,
    !hasSeveralProducts && !hasSiteProducts && !directory.hasMinimums,
  );
  const { grid, lengths, lanes, hasTiers, uses } = legs;
  const areTasks = uses.length > 0 && directory.customers.unit === "customers";
  if (areTasks)
    context.inquiry.note(
      `${context.place}: each task goes whole to one agent${unmetCost || context.options.unmetCost !== undefined || !legs.areGains ? "" : "; with --unmet-cost 0 it may be left out"}`,
    );
  const { options: sizes, fields } = directory.optionsOf(hasTiers);
  const { options } = context;
  const units = (options.within !== undefined ||
    isForService(options) ||
    (legs.measure && unitOf(legs.measure) && (lengths || hasTiers))) && {
    distance: legs.measure ? unitOf(legs.measure) : directory.sites.onGlobe ? "km" : undefined,
    demand: directory.customers.unit,
  };
  const common = { ...commonFields(sizes, request), ...fields, ...(units && { units }) };
  if (grid && !isForService(options)) checkFixedCosts(grid, sizes, directory, request);
  if (
    legs.isFacility ||
    (grid && !hasSeveralProducts && !hasSiteProducts && sizes.every(({ minimum }) => minimum === 0))
  ) {
    askAboutLegs(sizes, () => false, request);
    const packing = grid && uses.length > 0 ? useFields(uses, grid, sizes, request) : undefined;
    return withUnitCost({
      kind: "facility-location",
      ...common,
      demand: request.demand,
      ...(grid
        ? denseLanes(grid, lengths, sizes, request)
        : lanes
          ? listedLanes(lanes, sizes, request)
          : mapLanes(sizes, request)),
      ...packing,
      ...(grid && packing && areTasks && { unitCost: withRates(grid, packing.use, sizes) }),
      ...((grid || lanes) &&
        !areTasks &&
        !isForService(options) &&
        sizes.some(({ unitCost }) => unitCost) && { handlingInCost: sizes.map(({ unitCost }) => unitCost) }),
      ...(areTasks && { singleSource: true }),
      ...(legs.areGains && { sense: "max" as const }),
      ...(unmetCost && { unmetCost: unmetCost.map((own) => own.find((cost) => cost !== null) ?? null) }),
      ...(isForService(options) && { objective: options.objective }),
    });
  }
  const model: NetworkModel = {
    kind: "network",
    ...common,
    ...siteFields(sizes, readSiteProducts(structure.tiers, directory)),
    demand,
    ...(unmetCost && { unmetCost }),
    lanes: laneFields(lanes ?? lanesInGrid(grid ?? [], demand.length, null, lengths), request, sizes, products.count),
    names: { ...common.names, ...(products.names.length > 0 && { products: products.names }) },
  };
  askAboutLegs(sizes, (site) => !siteGraphOf(model).isSource[site], request);
  askAboutSources(model, sizes, request);
  return model;
}
