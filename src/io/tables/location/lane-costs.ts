import { InputError } from "../../../model/errors.js";
import { distanceFor } from "../../../model/kinds/facility-location/distance.js";
import type { Position } from "../../../model/kinds/site-model.js";
import type { ReadOptions } from "../../source.js";
import { headingOf } from "../headers.js";
import type { Inquiry } from "../questions.js";
import type { Grid, LaneData, LaneValues } from "./lanes.js";
import type { Places } from "./places.js";

export interface LaneRequest {
  readonly place: string;
  readonly sites: Places;
  readonly customers: Places;
  /** By customer, over all products. */
  readonly demand: readonly number[];
  readonly options: ReadOptions;
  readonly inquiry: Inquiry;
}

/** How a grid's entries stand for lanes. */
interface Shape {
  /** The lanes' lengths by the coordinates, if there are any. */
  measure(): LaneValues | undefined;
  /** What a total cost is for. */
  demandOf(line: number, entry: number): number;
}

/** `gridOf` gets the positions of the sites and then of the customers. */
export function straightDistances(
  sites: Places,
  customers: Places,
  gridOf: (distance: ReturnType<typeof distanceFor>, places: readonly Position[]) => Grid,
): LaneValues | undefined {
  if (!sites.positions || !customers.positions || sites.onGlobe !== customers.onGlobe) return undefined;
  return {
    grid: gridOf(distanceFor(sites.onGlobe), [...sites.positions, ...customers.positions]),
    heading: headingOf(sites.onGlobe ? "km" : ""),
  };
}

/** By site and customer, from tables of which one may hold the costs and another the distances. */
export function laneCosts(tables: readonly LaneData[], request: LaneRequest): Grid {
  const { place, sites, customers, demand, inquiry } = request;
  const [costs, distances] = (["cost", "distance"] as const).map((role) => tables.flatMap((data) => data[role] ?? []));
  const rivals = (costs.length > 0 ? costs : distances).flatMap(({ sheet }) => sheet ?? []);
  if (rivals.length > 1)
    inquiry.ask(
      `${place}: ${rivals.map(({ file }) => file).join(" or ")} could be the costs`,
      rivals.map((sheet) => sheet.answerFor("--costs")),
    );
  const count = sites.names.length;
  return unitCosts({ cost: costs[0], distance: distances[0] }, request, {
    measure: () =>
      straightDistances(sites, customers, (distance, places) =>
        places.slice(0, count).map((site) => Float64Array.from(demand, (_, j) => distance(site, places[count + j]))),
      ),
    demandOf: (_, customer) => demand[customer],
  });
}

/** The cost of a unit on each lane, from costs, from distances and a rate, or from the coordinates. */
export function unitCosts(
  { cost, distance: listed }: LaneData,
  { place, sites, options, inquiry }: LaneRequest,
  shape: Shape,
): Grid {
  const { maxDistance = Infinity, rate = 1 } = options;
  const isPerDistance = !cost || cost.heading.isPerDistance;
  const distance = listed ?? (isPerDistance || maxDistance < Infinity ? shape.measure() : undefined);
  if (!distance && (isPerDistance || maxDistance < Infinity)) {
    const need = cost
      ? isPerDistance
        ? "the costs are per distance"
        : "--max-distance needs distances"
      : "there is no cost table; pass --costs";
    throw new InputError(
      `${place}: ${need}, and there are no distances; sites and customers do not both have x and y or latitude and longitude`,
    );
  }
  const measure = listed ? "unit of distance" : sites.onGlobe ? "great-circle kilometre" : "unit of straight distance";
  if (!cost && options.rate === undefined) {
    const text = listed
      ? `${listed.sheet?.file}: it seems to hold distances; pass --rate`
      : `${place}: there is no cost table; pass --costs, or --rate to use the coordinates`;
    inquiry.ask(text, [{ flags: ["--rate", "1"], meaning: `put in what one unit costs for each ${measure}` }]);
  }
  const isTotal = options.totalCosts ?? cost?.heading.isTotal ?? false;
  // A cost per mile over kilometres, or the other way round.
  const conversion =
    cost?.heading.kilometres && distance?.heading.kilometres
      ? distance.heading.kilometres / cost.heading.kilometres
      : 1;
  const grid = ((cost ?? distance) as LaneValues).grid.map((values, i) =>
    values.map((value, j) => {
      const length = distance?.grid[i][j];
      if (length !== undefined && !(length <= maxDistance) && (isPerDistance || maxDistance < Infinity))
        return Number.NaN;
      const factor =
        (cost ? (isPerDistance ? conversion * Number(length) : 1) : rate) /
        (isTotal ? shape.demandOf(i, j) || Infinity : 1);
      return value * factor;
    }),
  );
  const missing = grid.reduce((count, costs) => count + costs.filter(Number.isNaN).length, 0);
  const basis = `${cost ? "a cost is" : `the rate of ${rate} is`} for ${isTotal ? "a customer's whole demand" : "one unit"}${isPerDistance ? ` and each ${cost?.heading.kilometres === 1 ? "kilometre" : cost?.heading.kilometres ? "mile" : measure}` : ""}`;
  inquiry.note(
    `${(cost ?? distance)?.sheet?.file ?? place}: ${basis}${missing > 0 ? `; ${missing} pairs have no lane` : ""}`,
  );
  return grid;
}
