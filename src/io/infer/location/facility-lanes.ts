// The lanes of one tier as the fields of facility location. An objective that counts no costs gets only the distances.

import { InputError } from "../../../model/errors.js";
import type { LaneFields } from "../../../model/kinds/facility-location/lanes.js";
import { isForService } from "../../../model/kinds/service.js";
import type { Heading } from "../../cells/headers.js";
import type { Lane } from "../network/lanes.js";
import { laneFields } from "../network/model.js";
import type { LaneRequest } from "./lane-costs.js";
import type { Grid } from "./lanes.js";
import type { SiteOption } from "./sites.js";

/** A list without a null is made apart, so that it holds its numbers unboxed. */
function withNulls(costs: Float64Array, extra: number): (number | null)[] {
  if (!costs.every(Number.isFinite)) return Array.from(costs, (cost) => (Number.isFinite(cost) ? cost + extra : null));
  const list: number[] = new Array(costs.length);
  for (let j = 0; j < costs.length; j++) list[j] = costs[j] + extra;
  return list;
}

const noDistance = ({ place, customers }: LaneRequest, site: SiteOption, customer: number) =>
  new InputError(
    `${place}: the lane from "${site.name}" to "${customers.names[customer]}" has a cost but no distance, which --within needs`,
  );

export function denseLanes(
  grid: Grid,
  lengths: Grid | undefined,
  sizes: readonly SiteOption[],
  request: LaneRequest,
): LaneFields {
  const costs = (extraOf: (site: SiteOption) => number) =>
    sizes.map((site) => withNulls(grid[site.place], extraOf(site)));
  if (isForService(request.options)) return { distance: costs(() => 0) };
  for (const site of lengths ? sizes : []) {
    const customer = grid[site.place].findIndex((cost, j) => cost < Infinity && Number.isNaN(lengths?.[site.place][j]));
    if (customer >= 0 && request.options.within === undefined) return denseLanes(grid, undefined, sizes, request);
    if (customer >= 0) throw noDistance(request, site, customer);
  }
  return {
    unitCost: costs(({ unitCost }) => unitCost),
    ...(lengths && { distance: sizes.map(({ place }) => withNulls(lengths[place], 0)) }),
  };
}

export function listedLanes(all: readonly Lane[], sizes: readonly SiteOption[], request: LaneRequest): LaneFields {
  const { from, to, cost, capacity, distance } = laneFields(all, request, sizes, 1);
  const kept = [...from.keys()].filter((lane) => capacity?.[lane] !== 0);
  const ends = { from: kept.map((lane) => from[lane]), to: kept.map((lane) => to[lane] - sizes.length) };
  if (isForService(request.options)) return { lanes: { ...ends, distance: kept.map((lane) => cost[lane]) } };
  const lengths = request.options.within === undefined ? undefined : distance && kept.map((lane) => distance[lane]);
  const lacking = lengths?.indexOf(null) ?? -1;
  if (lacking >= 0) throw noDistance(request, sizes[ends.from[lacking]], ends.to[lacking]);
  const costs = kept.map((lane) => cost[lane] + sizes[from[lane]].unitCost);
  return { lanes: { ...ends, cost: costs, ...(lengths && { distance: lengths as number[] }) } };
}

export function mapLanes(sizes: readonly SiteOption[], { options }: LaneRequest): LaneFields {
  const { rate = 1, maxDistance } = options;
  const handlingCost = sizes.map(({ unitCost }) => unitCost);
  return {
    ...(!isForService(options) && { rate, ...(handlingCost.some(Boolean) && { handlingCost }) }),
    ...(maxDistance !== undefined && { maxDistance }),
  };
}

const TIMES: Readonly<Record<number, string>> = { 1: "seconds", 60: "minutes", 3600: "hours", 86400: "days" };

/** What a result calls the distances under this heading. */
export function unitOf({ kilometres, seconds = 0, allWords }: Heading): string | undefined {
  if (kilometres) return kilometres === 1 ? "km" : "miles";
  return TIMES[seconds] ?? (/\b(meters|metres)\b/.test(allWords) ? "m" : undefined);
}
