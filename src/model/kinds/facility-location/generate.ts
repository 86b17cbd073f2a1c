import type { Position } from "../../formulation/distance.js";
import { checkSize } from "../../validation/limits.js";
import { listOf, sum } from "../../vectors.js";
import type { ModelGenerator } from "../kind.js";
import type { FacilityLocationModel } from "./model.js";

/** Klose's recipe: points on a grid, fixed costs that grow with √capacity, a unit cost of 0.01 per distance. */
export const generator: ModelGenerator<FacilityLocationModel> = {
  parameters: {
    sites: { meaning: "sites", default: 20, least: 1 },
    customers: { meaning: "customers", default: 50, least: 1 },
    ratio: { meaning: "total capacity over total demand", default: 3, least: 0, most: 1e6, fractional: true },
  },
  make({ sites, customers, ratio }, draw) {
    checkSize("sites", sites, customers);
    const place = (): Position => [draw(0, 999), draw(0, 999)];
    const coordinates = { sites: listOf(sites, place), customers: listOf(customers, place) };
    const demand = listOf(customers, () => draw(5, 35));
    const size = listOf(sites, () => draw(10, 160));
    const scale = (ratio * sum(demand)) / sum(size);
    const cost = ([x, y]: Position, [u, v]: Position) => Math.round(100 * Math.sqrt((x - u) ** 2 + (y - v) ** 2)) / 1e4;
    return {
      kind: "facility-location",
      capacity: size.map((raw) => Math.ceil(raw * scale)),
      fixedCost: size.map((raw) => Math.round(draw(100, 109) * Math.sqrt(raw)) + draw(0, 89)),
      demand,
      unitCost: coordinates.sites.map((site) => coordinates.customers.map((customer) => cost(site, customer))),
      coordinates,
    };
  },
};
