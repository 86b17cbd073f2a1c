// The public two-stage networks, whose models are built here.
import { join } from "node:path";
import { listOf, numbersOf } from "./location-data.js";
import { publicInstances } from "./public-data.js";

/**
 * `plants depots customers`, and perhaps products; demands; then for plants and for depots: each one's capacities and
 * fixed cost, and for each product the unit costs to the next tier.
 */
function twoStageModel(path) {
  const numbers = numbersOf(path);
  let next = 0;
  const take = (count) => listOf(count, () => numbers[next++]);
  const [plants, depots, customers, products = 1] = take(/products/.test(path) ? 4 : 3);
  const demand = listOf(customers, () => take(products));
  const lanes = { from: [], to: [], cost: [], product: [] };
  const tierOf = (first, count, heads) => {
    const own = listOf(count, () => take(products + 1));
    for (let k = 0; k < products * count * heads; k++) {
      lanes.from.push(first + (Math.floor(k / heads) % count));
      lanes.to.push(first + count + (k % heads));
      lanes.product.push(Math.floor(k / heads / count));
      lanes.cost.push(numbers[next++]);
    }
    return own;
  };
  const sites = [...tierOf(0, plants, depots), ...tierOf(plants, depots, customers)];
  return {
    kind: "network",
    capacity: sites.map(([capacity]) => (products > 1 ? null : capacity)),
    ...(products > 1 && { productCapacity: sites.map((own) => own.slice(0, -1)) }),
    fixedCost: sites.map((own) => own.at(-1)),
    demand,
    lanes,
  };
}

/** The instances of `two-stage` or `two-stage-products` whose path matches. */
export const networkInstances = (data, folder, pattern) =>
  publicInstances(join(data, folder), pattern).map((instance) => ({
    ...instance,
    load: async () => twoStageModel(instance.path),
  }));
