import { type Box, copyBox } from "../../model/formulation/box.js";
import { assignLane, copyLanes, withoutClosedSites } from "../../model/formulation/lanes.js";
import { listOf } from "../../model/vectors.js";

/** With one site a customer: how many closed sites may open, as a share of the open ones that are set free. */
const CLOSED_SHARE = 0.5;

/**
 * The solution at `point`, with all fixed but a region: the first `size` of the `nearest` sites. With one site a
 * customer, `size` counts the customers who may move, and they are those of the region's open sites.
 */
export function regionAround(
  root: Box,
  point: Float64Array,
  nearest: readonly number[],
  size: number,
  customerOf: (key: number) => number,
): Box {
  const sites = root.lower.length;
  const box = copyBox({ lower: point.subarray(0, sites), upper: point.subarray(0, sites) });
  const release = (site: number) => {
    box.lower[site] = root.lower[site];
    box.upper[site] = Math.max(1, root.upper[site]);
  };
  if (!root.lanes) {
    nearest.slice(0, size).forEach(release);
    return box;
  }
  const served = listOf(sites + 1, (): number[] => []);
  for (let k = sites; k < point.length; k += 3)
    if (customerOf(point[k + 1]) >= 0) served[point[k]].push(customerOf(point[k + 1]));
  const region = new Set([sites]);
  let movable = 0;
  for (const site of nearest) {
    if (point[site] === 0 || (movable >= size && region.size > 2)) continue;
    region.add(site);
    movable += new Set(served[site]).size;
  }
  const closed = nearest.filter((site) => point[site] === 0).slice(0, Math.ceil(CLOSED_SHARE * region.size));
  for (const site of [...region, ...closed]) if (site < sites) release(site);
  const lanes = copyLanes(root.lanes);
  for (const [site, own] of served.entries()) if (!region.has(site)) for (const j of own) assignLane(lanes, j, site);
  return { ...box, lanes: withoutClosedSites(lanes, box.upper) };
}
