// The lanes of one tier as the fields of facility location. An objective that counts no costs gets only the distances.

import { at, InputError } from "../../../model/errors.js";
import { checkPairs, type LaneFields } from "../../../model/kinds/facility-location/lanes.js";
import type { PackingFields } from "../../../model/kinds/facility-location/model.js";
import { isForService } from "../../../model/kinds/service.js";
import { checkSize } from "../../../model/validation/limits.js";
import { groupBy, indices } from "../../../model/vectors.js";
import type { Context } from "../context.js";
import type { LaneSet } from "./lane-set.js";
import type { Lanes } from "./lanes.js";
import type { PlaceIndex } from "./pairs.js";
import type { SiteOption } from "./sites.js";

/** With more pairs, lanes that are few, or follow from coordinates, are not spread over a matrix. */
export const MOST_DENSE = 250_000;

/** Of several modes between two places, the cheapest counts. */
export function isCheapest(lanes: LaneSet, lane: number): boolean {
  for (let other = lanes.lastBetween(lanes.from[lane], lanes.to[lane]); other >= 0; other = lanes.parallelTo(other)) {
    const [own, theirs] = [lanes.at("cost", lane), lanes.at("cost", other)];
    if (theirs < own || (theirs === own && other < lane)) return false;
  }
  return true;
}

/** By site of the model, and by customer. A row without a null is made apart, so that it holds its numbers unboxed. */
function matrixOf(
  lanes: LaneSet,
  { sites, customers }: PlaceIndex,
  valueAt: (lane: number, site: SiteOption) => number,
): (number | null)[][] {
  const [first, hasModes] = [sites.names.length, lanes.has("mode")];
  return sites.options.map((site) => {
    const row = customers.names.map((_, j) => {
      let lane = lanes.lastBetween(site.place, first + j);
      while (hasModes && lane >= 0 && !isCheapest(lanes, lane)) lane = lanes.parallelTo(lane);
      return lane < 0 ? Number.NaN : valueAt(lane, site);
    });
    return row.every(Number.isFinite) ? row : row.map((value) => (Number.isFinite(value) ? value : null));
  });
}

const describe = (lanes: LaneSet, lane: number, { sites, customers }: PlaceIndex) =>
  [sites.names[lanes.from[lane]], customers.names[lanes.to[lane] - sites.names.length]].map((name) => `"${name}"`);

/** Whether each open lane has a listed distance, which `--within` needs if any has. */
function hasDistances(lanes: LaneSet, placeIndex: PlaceIndex, { place, options }: Context): boolean {
  if (!lanes.has("distance")) return false;
  const lacking = lanes.from.findIndex(
    (_, lane) => lanes.at("cost", lane) < Infinity && !(lanes.at("distance", lane) < Infinity),
  );
  if (lacking < 0 || options.within === undefined) return lacking < 0;
  throw new InputError(
    `${place}: the lane from ${describe(lanes, lacking, placeIndex).join(" to ")} has a cost but no distance, which --within needs`,
  );
}

function listedLanes(lanes: LaneSet, placeIndex: PlaceIndex, context: Context): LaneFields {
  const { sites } = placeIndex;
  const sizesOf = groupBy(sites.names.length, indices(sites.options.length), (site) => sites.options[site].place);
  const open = indices(lanes.size).filter((lane) => lanes.at("cost", lane) < Infinity && isCheapest(lanes, lane));
  const each = <T>(valueAt: (lane: number, site: number) => T) =>
    open.flatMap((lane) => sizesOf[lanes.from[lane]].map((site) => valueAt(lane, site)));
  const ends = { from: each((_, site) => site), to: each((lane) => lanes.to[lane] - sites.names.length) };
  if (isForService(context.options)) return { lanes: { ...ends, distance: each((lane) => lanes.at("cost", lane)) } };
  const isMeasured = context.options.within !== undefined && hasDistances(lanes, placeIndex, context);
  const cost = each((lane, site) => lanes.at("cost", lane) + sites.options[site].handlingCost);
  return { lanes: { ...ends, cost, ...(isMeasured && { distance: each((lane) => lanes.at("distance", lane)) }) } };
}

/** `areTasks`: a task takes 1 unless its pair says otherwise, and an agent's handling cost is for each unit of that. */
export function facilityLanes(
  { set: lanes, legs }: Lanes,
  placeIndex: PlaceIndex,
  areTasks: boolean,
  context: Context,
): LaneFields & PackingFields {
  const [{ sites, customers }, { place, options }] = [placeIndex, context];
  const [pairs, hasUses] = [sites.names.length * customers.names.length, areTasks || lanes.has("use")];
  const handling = sites.options.map(({ handlingCost }) => handlingCost);
  const shown = !areTasks && !isForService(options) && handling.some(Boolean) && { handlingInCost: handling };
  at(place, () => checkPairs(sites.names.length, customers.names.length));
  if (!hasUses && pairs > MOST_DENSE && 4 * lanes.size < pairs && !legs[0]?.parts[0].set?.frame.isMatrix)
    return { ...listedLanes(lanes, placeIndex, context), ...shown };
  at(place, () => checkSize("sites", sites.names.length, customers.names.length));
  if (isForService(options) && !hasUses)
    return { distance: matrixOf(lanes, placeIndex, (lane) => lanes.at("cost", lane)) };
  const useAt = (lane: number) => {
    const use = lanes.has("use") ? lanes.at("use", lane) : 1;
    if (use < Infinity || lanes.at("cost", lane) === Infinity)
      return lanes.at("cost", lane) < Infinity ? use : Number.NaN;
    const file =
      legs.flatMap(({ parts }) => parts).find(({ spec }) => spec.use !== undefined)?.set?.frame.sheet.file ?? place;
    throw new InputError(
      `${file}: the use of ${describe(lanes, lane, placeIndex).reverse().join(" at ")} is missing, though the pair has a cost`,
    );
  };
  const costs = matrixOf(
    lanes,
    placeIndex,
    (lane, site) =>
      lanes.at("cost", lane) + (isForService(options) ? 0 : site.handlingCost * (areTasks ? useAt(lane) : 1)),
  );
  const use = hasUses && { use: matrixOf(lanes, placeIndex, useAt) };
  if (isForService(options)) return { distance: costs, ...use };
  const distance = hasDistances(lanes, placeIndex, context) && {
    distance: matrixOf(lanes, placeIndex, (lane) => lanes.at("distance", lane)),
  };
  return { unitCost: costs, ...distance, ...use, ...shown };
}
