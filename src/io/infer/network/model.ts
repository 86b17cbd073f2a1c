import { InputError } from "../../../model/errors.js";
import type { NetworkModel } from "../../../model/kinds/network/model.js";
import { siteGraphOf } from "../../../model/kinds/network/tiers.js";
import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { groupBy, indices } from "../../../model/vectors.js";
import { keyOf } from "../../cells/headers.js";
import type { LaneRequest } from "../location/lane-costs.js";
import type { SiteOption } from "../location/sites.js";
import { columnAnswer } from "../../questions.js";
import { namesStages } from "../roles.js";
import type { Lane } from "./lanes.js";
import type { SiteProducts } from "./site-products.js";

/** A lane for one product takes the place of a lane for all, for that product. */
function withoutOverlaps(lanes: readonly Lane[], places: readonly string[], products: number): Lane[] {
  const keyFor = ({ from, to, mode }: Lane, product: number | null) => {
    const key = (from * places.length + to) * (products + 1) + (product ?? products);
    return mode ? `${key} ${keyOf(mode)}` : key;
  };
  const known = new Map<number | string, Lane>();
  const fail = (lane: Lane, fault: string) => {
    throw new InputError(
      `${lane.place?.() ?? "the costs"}: ${fault.replace("LANE", () => `lane from "${places[lane.from]}" to "${places[lane.to]}"`)}`,
    );
  };
  for (const lane of lanes) {
    const earlier = known.get(keyFor(lane, lane.product));
    if (earlier)
      lane.refuseAsDuplicate?.(`from "${places[lane.from]}" to "${places[lane.to]}"`, earlier.place?.() ?? "a matrix");
    if (earlier) fail(lane, `duplicate LANE, also in ${earlier.place?.() ?? "a matrix"}`);
    known.set(keyFor(lane, lane.product), lane);
  }
  return lanes.flatMap((lane) => {
    const rest = lane.product === null ? indices(products).filter((product) => !known.has(keyFor(lane, product))) : [];
    if (lane.product !== null || rest.length === products) return lane;
    if (lane.capacity && rest.length > 0)
      fail(lane, "the LANE has a capacity for all products, and rows for some; give each product its row, or none");
    return rest.map((product) => ({ ...lane, product }));
  });
}

/** A site in several sizes has each of its lanes once for each. */
export function laneFields(
  all: readonly Lane[],
  { sites, customers }: LaneRequest,
  options: readonly SiteOption[],
  products: number,
): NetworkModel["lanes"] {
  const sizesOf = groupBy(sites.names.length, indices(options.length), (site) => options[site].place);
  const endsOf = (place: number) => sizesOf[place] ?? [options.length + place - sites.names.length];
  const lanes = withoutOverlaps(all, [...sites.names, ...customers.names], products).flatMap((lane) =>
    endsOf(lane.from).flatMap((from) => endsOf(lane.to).map((to) => ({ lane, from, to }))),
  );
  const [product, capacity] = [lanes.map(({ lane }) => lane.product), lanes.map(({ lane }) => lane.capacity)];
  return {
    from: lanes.map(({ from }) => from),
    to: lanes.map(({ to }) => to),
    cost: lanes.map(({ lane }) => lane.cost),
    ...(product.some((own) => own !== null) && { product }),
    ...(capacity.some((own) => own !== null) && { capacity }),
    ...(lanes.some(({ lane }) => lane.distance !== undefined) && {
      distance: lanes.map(({ lane }) => lane.distance ?? null),
    }),
  };
}

/** The fields by site that facility location lacks. */
export function siteFields(options: readonly SiteOption[], { capacity, cost }: SiteProducts) {
  return {
    ...(options.some(({ minimum }) => minimum > 0) && { minimum: options.map(({ minimum }) => minimum) }),
    ...(options.some(({ unitCost }) => unitCost !== 0) && { handlingCost: options.map(({ unitCost }) => unitCost) }),
    ...(options.every(({ tier }) => tier) && { tier: options.map(({ tier }) => String(tier)) }),
    ...(capacity.flat().some((most) => most !== null) && {
      productCapacity: options.map(({ place }) => capacity[place]),
    }),
    ...(cost.flat().some(Boolean) && { productCost: options.map(({ place }) => cost[place]) }),
  };
}

/** Sources beside sites that need supply: in the same tier, or without named tiers, with the same places to serve. */
function doubtfulSources(model: NetworkModel): number[] {
  const { lanes, tier } = model;
  const { isSource, lanesOut, cycle } = siteGraphOf(model);
  const supplied = [...isSource.keys()].filter((site) => !isSource[site]);
  const tiers = new Set(supplied.map((site) => tier?.[site]));
  const served = new Set(
    supplied.flatMap((site) =>
      lanesOut[site].map((lane) => lanes.to[lane]).filter((place) => cycle[place] !== cycle[site]),
    ),
  );
  const standsBeside = (site: number) =>
    tier
      ? tiers.has(tier[site])
      : lanesOut[site].every((lane) => served.has(lanes.to[lane]) || lanes.to[lane] >= isSource.length);
  return [...isSource.keys()].filter(
    (site) =>
      supplied.length > 0 &&
      isSource[site] &&
      lanesOut[site].length > 0 &&
      model.open?.[site] !== false &&
      standsBeside(site),
  );
}

/** Where a whole leg is missing, two tiers have no lane in. But a column "tier" may also just sort sites into classes. */
export function askAboutLegs(
  sizes: readonly SiteOption[],
  isSupplied: (site: number) => boolean,
  { place, sites, options, inquiry }: LaneRequest,
): void {
  const answered = new Set(options.source?.map(keyOf));
  const supplied = new Set(sizes.filter((_, site) => isSupplied(site)).map(({ tier }) => tier));
  const lone = sizes.filter(
    ({ tier, place: own }) =>
      !supplied.has(tier) && !answered.has(keyOf(sites.names[own])) && !answered.has(keyOf(sites.ids?.[own] ?? "")),
  );
  const tiers = [...new Set(lone.flatMap(({ tier }) => tier || []))];
  if (tiers.length < 2) return;
  const text = `no lane leads to a site of the tiers ${listSome(tiers)}, so each would be a source that needs no supply`;
  if (supplied.size === 0 && !namesStages(tiers)) inquiry.note(`${place}: warning: ${text}`);
  else
    inquiry.ask(`${place}: ${text}; list the lanes between them, or say what is meant`, [
      columnAnswer("tier", "none", "all of them are sources"),
    ]);
}

/** A depot whose lanes in are missing would make its goods for nothing, and the plan would use it gladly. */
export function askAboutSources(
  model: NetworkModel,
  sizes: readonly SiteOption[],
  { place, sites, options, inquiry }: LaneRequest,
): void {
  const { source = [], forceClosed = [] } = options;
  const known = new Set([...sites.names, ...(sites.ids ?? [])].map(keyOf));
  const unknown = source.find((name) => !known.has(keyOf(name)));
  if (unknown !== undefined)
    throw new InputError(`--source: there is no site "${unknown}"${didYouMean(unknown, sites.names)}`);
  const answered = new Set([...source, ...forceClosed].map(keyOf));
  const placeName = (site: number) => sites.names[sizes[site].place];
  const open = doubtfulSources(model).filter(
    (site) =>
      ![placeName(site), sizes[site].name, sizes[site].id ?? "", sites.ids?.[sizes[site].place] ?? ""].some((name) =>
        answered.has(keyOf(name)),
      ),
  );
  const names = [...new Set(open.map(placeName))];
  const each = (flag: string) => names.flatMap((name) => [flag, name]);
  if (names.length === 0) return;
  inquiry.ask(
    `${place}: no lane leads to ${listSome(names)}, though lanes lead to other sites of the same tier; add the lanes that are missing, or say what is meant`,
    [
      { flags: each("--force-closed"), meaning: "nothing can reach it, so it is left out" },
      { flags: each("--source"), meaning: "it is a source, and needs no supply" },
    ],
  );
}
