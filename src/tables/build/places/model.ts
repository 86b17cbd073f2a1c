// A model of sites, of a network or of an assignment. It is facility location wherever that can hold it, since that solves fastest.

import { at, InputError } from "../../../model/errors.js";
import { checkPairs } from "../../../model/kinds/facility-location/lanes.js";
import { type FacilityLocationModel, withUnitCost } from "../../../model/kinds/facility-location/model.js";
import type { NetworkModel, SiteGroup } from "../../../model/kinds/network/model.js";
import { isForService } from "../../../model/kinds/service.js";
import { countRows } from "../../../model/kinds/site-model.js";
import { listSome } from "../../../model/naming.js";
import { sum } from "../../../model/vectors.js";
import type { ReadOptions } from "../../../options/read-options.js";
import { keyOf } from "../../../sheets/headers.js";
import type { AssignmentProblem, LanesSpec, PlacesProblem, SitesSpec } from "../../problem/schema.js";
import { RowScope } from "../../problem/scope.js";
import { type Context, entriesOf } from "../context.js";
import { readCustomers, totalCustomer } from "./customers.js";
import { measureOf, rateFor } from "./distances.js";
import { facilityLanes, MOST_DENSE } from "./facility.js";
import { countsAmong, groupsOf, rangeIn, withFlagged } from "./groups.js";
import { type Lanes, readLanes } from "./lanes.js";
import { withLinearRules } from "./linear-rules.js";
import { askAboutSources, networkLanes, networkSiteFields, siteProductFields } from "./network.js";
import { type Pairs, type PlaceIndex, pairsOf } from "./pairs.js";
import { readSites, type Sites, sizeFields } from "./sites.js";

type Located = FacilityLocationModel | NetworkModel;

const WORDS = {
  places: { fields: ["sites", "customers", "lanes"], ends: ["from", "to"], nouns: ["site", "customer"] },
  assignment: { fields: ["agents", "tasks", "pairs"], ends: ["agent", "task"], nouns: ["agent", "task"] },
} as const;

/** Agents are sites, and tasks are customers with a demand of 1. Those without a table are the ones that the pairs name. */
function asPlaces({ agents, tasks = {}, pairs, ...rest }: AssignmentProblem): PlacesProblem {
  const [first] = [pairs].flat();
  const listed = <Spec extends { table?: string }>(spec: Spec, end: "agent" | "task") => {
    if (spec.table === undefined && first?.table === undefined)
      throw new InputError(`${end}s.table: missing, and the pairs have no table either`);
    return spec.table === undefined
      ? { id: first[end], distinct: true, ...spec, table: String(first.table) }
      : { ...spec, table: spec.table };
  };
  const asLanes = ({ agent, task, ...own }: typeof first): LanesSpec => ({
    ...own,
    from: agent,
    to: task,
    between: ["agents", "customers"],
  });
  return {
    ...rest,
    kind: "sites",
    sites: { ...listed(agents, "agent"), tier: "agents" },
    customers: { ...listed(tasks, "task"), demand: 1 },
    lanes: Array.isArray(pairs) ? pairs.map(asLanes) : asLanes(pairs),
  };
}

function commonFields({ sites, customers }: PlaceIndex, { units }: PlacesProblem) {
  const [{ options, positions }, sized] = [sites, sizeFields(sites)];
  const hasMap = positions?.every(([x]) => !Number.isNaN(x)) && sites.onGlobe === customers.onGlobe;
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
      positions &&
      customers.positions && {
        coordinates: {
          sites: options.map(({ place }) => positions[place]),
          customers: customers.positions,
          ...(sites.onGlobe && { geographic: true }),
        },
      }),
    ...sized,
    ...(units && { units }),
  };
}

/** Whether the lanes are just all pairs at their straight distance, which the model can work out by itself. */
function isMap([first, other]: readonly Pairs[], placeIndex: PlaceIndex, { options }: Context): boolean {
  const { between: _, rate, ...roles } = first?.spec ?? {};
  const isBare = first && !other && Object.values(roles).every((own) => own === undefined) && typeof rate !== "string";
  const isPlaced = measureOf(placeIndex) !== undefined && !placeIndex.sites.positions?.some(([x]) => Number.isNaN(x));
  const pairs = placeIndex.sites.names.length * placeIndex.customers.names.length;
  return (
    isBare &&
    isPlaced &&
    first.count === pairs &&
    placeIndex.sites.lists.length === 1 &&
    (pairs > MOST_DENSE || isForService(options))
  );
}

function mapFields(pairs: Pairs, placeIndex: PlaceIndex, context: Context) {
  const [{ sites, customers }, { maxDistance }] = [placeIndex, context.options];
  at(context.place, () => checkPairs(sites.names.length, customers.names.length));
  const handlingCost = sites.options.map((site) => site.handlingCost);
  const rate = () => Number(pairs.spec.rate ?? rateFor(pairs, false, placeIndex, context));
  return {
    ...(!isForService(context.options) && { rate: rate(), ...(handlingCost.some(Boolean) && { handlingCost }) }),
    ...(maxDistance !== undefined && { maxDistance }),
  };
}

const leadToSites = ({ set }: Lanes, sites: Sites) => set.to.some((end) => end < sites.names.length);

/** Nothing but a cost and a distance, from sites to customers. */
function arePlain(lanes: Lanes, sites: Sites, options: ReadOptions): boolean {
  // A dearer mode may be the one that is near enough.
  if (lanes.set.has("mode") && lanes.set.has("distance") && options.within !== undefined && !isForService(options))
    return false;
  const special = ["capacity", "charge", "minimum", "truckload", "truckCost", "product"] as const;
  const namesProducts = lanes.legs.some(({ parts }) => parts.some(({ spec }) => spec.product !== undefined));
  return (
    !leadToSites(lanes, sites) && !lanes.hasBareLeg && !namesProducts && !special.some((role) => lanes.set.has(role))
  );
}

/** What only a network can state about its sites and customers. */
function needsNetwork(problem: PlacesProblem, { sites, customers }: PlaceIndex, groups: readonly SiteGroup[]): boolean {
  const hasSiteFields = sites.options.some(
    (site) => site.minimum > 0 || site.yield !== 1 || site.maxUnits !== 1 || site.list.spec.resources,
  );
  const hasCustomerFields =
    customers.hasSeveralProducts || (customers.minDemand ?? customers.margin ?? problem.total) !== undefined;
  return (
    problem.kind === "network" ||
    hasSiteFields ||
    hasCustomerFields ||
    entriesOf("", problem.siteProducts).length > 0 ||
    groups.some(({ share }) => share)
  );
}

function directoryOf(problem: PlacesProblem, words: (typeof WORDS)[keyof typeof WORDS], context: Context) {
  const { fields, ends, nouns } = words;
  const sites = readSites(entriesOf<SitesSpec>(fields[0], problem.sites), nouns[0], context);
  const total = problem.total && rangeIn(new RowScope(context.tables), "total", problem.total);
  if (problem.customers)
    return {
      placeIndex: {
        sites,
        customers: readCustomers(problem.customers, fields[1], nouns[1], problem.products, context),
        ends,
        nouns,
      },
      total,
    };
  const last = sites.options.filter(({ list }) => list === sites.lists.at(-1));
  const most =
    total?.max ??
    sum(last.map(({ capacity, maxUnits }) => (context.options.capacity ?? capacity ?? Infinity) * maxUnits));
  if (!total || most === Infinity)
    throw new InputError(
      `customers: missing; without them, "total" must say how much the last tier delivers${total ? ' at most, with "max"' : ""}`,
    );
  return { placeIndex: { sites, customers: totalCustomer(most), ends, nouns }, total };
}

function networkOf(
  problem: PlacesProblem,
  placeIndex: PlaceIndex,
  lanes: Lanes,
  more: Partial<NetworkModel>,
  context: Context,
): NetworkModel {
  const { sites, customers } = placeIndex;
  const { demand, unmetCost, minDemand, products } = customers;
  const parts = lanes.legs.flatMap((leg) => leg.parts);
  const packed = parts.find(({ spec }) => spec.use !== undefined);
  // Values are negative costs, and the profit is their sum.
  const margin =
    customers.margin ??
    (parts.some(({ spec }) => spec.value !== undefined) ? demand.map((own) => own.map(() => 0)) : undefined);
  if (packed)
    throw new InputError(
      context.tables.isStated
        ? `${packed.field}: "use" is for one tier of sites and one product, without minimums or limits on lanes; a network has "resources"`
        : `${context.place}: a use that depends on the site is for one tier of sites and one product, without minimums or limits on lanes; to leave it out pass --column use=none`,
    );
  const untiered =
    leadToSites(lanes, sites) && sites.tierOf.some(Boolean)
      ? sites.options.find(({ place }) => sites.tierOf[place] === "")
      : undefined;
  untiered?.list.entities.records.fail(
    untiered.row,
    `"${untiered.name}" has no ${untiered.list.spec.tierBy}; fill it in${context.tables.isStated ? "" : ", or pass --column tier=none"}`,
  );
  const isPlain =
    problem.kind !== "network" && customers.entities !== undefined && arePlain(lanes, sites, context.options);
  const byProduct = siteProductFields(entriesOf("siteProducts", problem.siteProducts), placeIndex, context);
  const common = commonFields(placeIndex, problem);
  const model: NetworkModel = {
    kind: "network",
    ...common,
    ...networkSiteFields(placeIndex),
    ...byProduct,
    demand,
    ...(unmetCost && { unmetCost }),
    ...(minDemand && { minDemand }),
    ...(margin && { margin, objective: "profit" }),
    ...more,
    lanes: networkLanes(lanes, placeIndex, isPlain, context),
    names: { ...common.names, ...(products.names.length > 0 && { products: products.names }) },
  };
  askAboutSources(model, sites, context);
  return model;
}

/** Without customers, the last tier delivers the total. */
function withDeliveries(lanes: Lanes, { lists, names }: Sites): Lanes {
  const start = lanes.set.size;
  for (let place = lists[lists.length - 1].first; place < names.length; place++) lanes.set.add(place, names.length);
  return { ...lanes, legs: [...lanes.legs, { start, parts: [], isListed: true }] };
}

function warnOfLooseEnds({ set }: Lanes, { sites }: PlaceIndex, { place, diagnostics, options }: Context): void {
  const [ends, sources] = [new Set(set.to), new Set(options.source?.map(keyOf))];
  for (const { name, first, entities } of sites.lists.slice(1))
    if (
      entities.ids.every(
        (id, k) => !ends.has(first + k) && !sources.has(keyOf(id)) && !sources.has(keyOf(entities.names[k])),
      )
    )
      diagnostics.warn(
        { table: place },
        `no lane leads to the tier ${name}, so its sites are sources that need no supply`,
      );
  const starts = new Set(set.from);
  const idle = sites.names.filter((_, site) => !starts.has(site));
  if (idle.length > 0)
    diagnostics.warn(
      { table: place },
      `no lane starts at ${listSome(idle, 5)}, so ${idle.length > 1 ? "they" : "it"} can serve nobody`,
    );
}

/** The model before its rules, and the options that are left for those. */
export function buildPlaces(
  stated: PlacesProblem | AssignmentProblem,
  context: Context,
): { model: Located; placeIndex: PlaceIndex; rules: ReadOptions } {
  const [{ options, tables }, areTasks] = [context, stated.kind === "assignment"];
  const [problem, words] = stated.kind === "assignment" ? [asPlaces(stated), WORDS.assignment] : [stated, WORDS.places];
  const { placeIndex, total } = directoryOf(problem, words, context);
  const { sites, customers } = placeIndex;
  const [least, most] = [
    countsAmong(options.minimum ?? {}, "min"),
    countsAmong(typeof options.budget === "object" ? options.budget : {}, "max"),
  ];
  const flagged = [least, most].flatMap((own, k) =>
    own.groups.map((spec) => ({ spec, field: k === 0 ? "--minimum" : "--budget" })),
  );
  const groups = withFlagged(entriesOf("groups", problem.groups), flagged).flatMap(({ spec, field }) =>
    groupsOf(spec, field, sites, context),
  );
  const pairs = pairsOf(entriesOf<LanesSpec>(words.fields[2], problem.lanes ?? {}), placeIndex, context);
  const isNetwork = needsNetwork(problem, placeIndex, groups);
  const read =
    !isNetwork && !areTasks && isMap(pairs, placeIndex, context) ? undefined : readLanes(pairs, placeIndex, context);
  const lanes = read && !customers.entities ? withDeliveries(read, sites) : read;
  if (lanes && tables.isStated) warnOfLooseEnds(lanes, placeIndex, context);
  if (lanes?.set.has("mode") && lanes.set.has("use"))
    throw new InputError(`${words.fields[2]}: "mode" does not go with "use"; keep one row for each pair`);
  const facility = (): Located => {
    const common = commonFields(placeIndex, problem);
    const rules = [
      ...(common.rules ?? []),
      ...groups.flatMap(({ name, sites: own, count }) => countRows(String(name), own, count)),
    ];
    const unmetCost = customers.unmetCost?.map((own) => own.find((cost) => cost !== null) ?? null);
    const isReach = lanes && isForService(options) && !lanes.set.has("distance") && !measureOf(placeIndex);
    return withUnitCost({
      kind: "facility-location",
      ...common,
      ...(rules.length > 0 && { rules }),
      demand: customers.wholeDemand,
      ...(lanes ? facilityLanes(lanes, placeIndex, areTasks, context) : mapFields(pairs[0], placeIndex, context)),
      ...(areTasks && { singleSource: true }),
      ...(!isForService(options) && pairs.some(({ spec }) => spec.value !== undefined) && { sense: "max" as const }),
      ...(unmetCost && { unmetCost }),
      ...(isForService(options) && { objective: options.objective }),
      ...(isReach && { within: 0 }),
    });
  };
  const isFacility = !lanes || (!isNetwork && (arePlain(lanes, sites, options) || (areTasks && lanes.hasBareLeg)));
  const located = isFacility
    ? facility()
    : networkOf(
        problem,
        placeIndex,
        lanes,
        { ...(total && { total }), ...(groups.length > 0 && { groups }), ...(areTasks && { singleSource: true }) },
        context,
      );
  const listed =
    problem.linearRules && tables.at("linearRules.table", () => tables.get(String(problem.linearRules?.table)));
  const { "": plain, ...named } = most.others ?? {};
  const budget =
    typeof options.budget !== "object" ? options.budget : Object.keys(named).length > 0 ? most.others : plain;
  return {
    model: listed?.rows.length ? withLinearRules(located, listed) : located,
    placeIndex,
    rules: { ...options, minimum: least.others, budget, maxDistance: undefined },
  };
}
