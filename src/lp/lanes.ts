import type { TransportStructure } from "../model/formulation.js";

/** Each customer's lanes, cheapest first. A customer without demand and a site without capacity have none. */
export interface Lanes {
  /** Customer j's lanes are start[j] … start[j + 1] − 1. */
  readonly start: Int32Array;
  readonly site: Int32Array;
  readonly cost: Float64Array;
}

const cache = new WeakMap<TransportStructure, Lanes>();

/** Sorts the first `count` sites by cost: a counting sort into buckets, then insertion within them. */
function sortByCost(sites: Int32Array, count: number, cost: Float64Array, sorted: Int32Array, next: Int32Array): void {
  let [least, most] = [Infinity, -Infinity];
  for (let k = 0; k < count; k++) {
    least = Math.min(least, cost[sites[k]]);
    most = Math.max(most, cost[sites[k]]);
  }
  const bucket = (site: number) => (((cost[site] - least) / (most - least)) * (count - 1)) | 0;
  next.fill(0);
  for (let k = 0; k < count; k++) next[bucket(sites[k]) + 1]++;
  for (let k = 1; k < count; k++) next[k] += next[k - 1];
  for (let k = 0; k < count; k++) sorted[next[bucket(sites[k])]++] = sites[k];
  for (let k = 1, moves = 0; k < count; k++) {
    const site = sorted[k];
    let place = k;
    for (; place > 0 && cost[sorted[place - 1]] > cost[site]; place--) sorted[place] = sorted[place - 1];
    sorted[place] = site;
    moves += k - place;
    // One huge cost crowds all others into a single bucket.
    if (moves > 16 * count) return void sorted.subarray(0, count).sort((left, right) => cost[left] - cost[right]);
  }
}

function sortLanes({ capacity, demand, unitCost }: TransportStructure): Lanes {
  const sites = capacity.length;
  const room = sites * demand.length;
  const lanes = { start: new Int32Array(demand.length + 1), site: new Int32Array(room), cost: new Float64Array(room) };
  const [reachable, sorted, buckets] = [new Int32Array(sites), new Int32Array(sites), new Int32Array(sites + 1)];
  const costs = new Float64Array(sites);
  for (let j = 0, lane = 0; j < demand.length; j++) {
    let count = 0;
    for (let i = 0; i < sites && demand[j] > 0; i++) {
      const cost = unitCost[i][j];
      if (cost === null || capacity[i] === 0) continue;
      costs[i] = cost;
      reachable[count++] = i;
    }
    sortByCost(reachable, count, costs, sorted, buckets);
    for (let k = 0; k < count; k++, lane++) {
      lanes.site[lane] = sorted[k];
      lanes.cost[lane] = costs[sorted[k]];
    }
    lanes.start[j + 1] = lane;
  }
  return lanes;
}

export function lanesOf(structure: TransportStructure): Lanes {
  const lanes = cache.get(structure) ?? sortLanes(structure);
  cache.set(structure, lanes);
  return lanes;
}
