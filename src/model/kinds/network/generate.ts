import type { Position } from "../../formulation/distance.js";
import { checkSize } from "../../validation/limits.js";
import { indices, listOf, sum } from "../../vectors.js";
import type { ModelGenerator } from "../kind.js";
import type { NetworkModel } from "./model.js";

/** A full load between sites costs this share of a delivery, for each unit and distance. */
const TRUNK_SHARE = 0.5;

/** Klose's recipe for each tier, on one map. With several products, a plant makes about three in four, each at its own cost. */
export const generator: ModelGenerator<NetworkModel> = {
  parameters: {
    plants: { meaning: "plants", default: 4, least: 1 },
    hubs: { meaning: "sites of a third tier, between plants and depots", default: 0, least: 0 },
    depots: { meaning: "depots", default: 12, least: 1 },
    customers: { meaning: "customers", default: 40, least: 1 },
    products: { meaning: "products", default: 1, least: 1 },
    ratio: { meaning: "each tier's capacity over total demand", default: 3, least: 0, most: 1e6, fractional: true },
  },
  make({ plants, hubs, depots, customers, products, ratio }, draw) {
    const tiers = Object.entries({ plant: plants, hub: hubs, depot: depots }).filter(([, count]) => count > 0);
    const sites = plants + hubs + depots;
    checkSize("sites", sites, (sites + customers) * products);
    const spots = listOf(sites + customers, (): Position => [draw(0, 999), draw(0, 999)]);
    const demand = listOf(customers, () => listOf(products, () => draw(5, 35)));
    const total = sum(demand.map(sum));
    const capacity = tiers.flatMap(([, count]) => {
      const sizes = listOf(count, () => draw(10, 160));
      return sizes.map((size) => Math.ceil((size * ratio * total) / sum(sizes)));
    });
    const lanes = { from: [] as number[], to: [] as number[], cost: [] as number[] };
    let first = 0;
    for (const [k, [, count]] of tiers.entries()) {
      for (const from of indices(count, first)) {
        for (const to of indices(tiers[k + 1]?.[1] ?? customers, first + count)) {
          const distance = Math.sqrt((spots[from][0] - spots[to][0]) ** 2 + (spots[from][1] - spots[to][1]) ** 2);
          lanes.from.push(from);
          lanes.to.push(to);
          lanes.cost.push(Math.round(100 * distance * (to < sites ? TRUNK_SHARE : 1)) / 1e4);
        }
      }
      first += count;
    }
    const byProduct = <T>(make: (site: number, product: number) => T) =>
      listOf(sites, (site) => listOf(products, (product) => make(site, product)));
    const isMade = (site: number, product: number) => site >= plants || (site + product) % 4 > 0 || plants < 4;
    return {
      kind: "network",
      capacity,
      fixedCost: capacity.map((size) => Math.round(draw(100, 109) * Math.sqrt((size * products) / 2)) + draw(0, 89)),
      tier: tiers.flatMap(([name, count]) => listOf(count, () => name)),
      ...(products > 1 && {
        productCapacity: byProduct((site, product) => (isMade(site, product) ? null : 0)),
        productCost: byProduct((site) => (site < plants ? draw(100, 200) / 100 : 0)),
      }),
      demand,
      lanes,
      coordinates: { sites: spots.slice(0, sites), customers: spots.slice(sites) },
    };
  },
};
