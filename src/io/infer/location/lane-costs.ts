import { InputError } from "../../../model/errors.js";
import { distanceFor, type Position } from "../../../model/formulation/distance.js";
import { isForService } from "../../../model/kinds/service.js";
import { sum } from "../../../model/vectors.js";
import { headingOf } from "../../cells/headers.js";
import type { Context } from "../links/structure.js";
import { combined, type Grid, type LaneData, type LaneValues } from "./lanes.js";
import type { Places } from "./places.js";

export interface LaneRequest extends Context {
  readonly sites: Places;
  readonly customers: Places;
  /** By customer, over all products. */
  readonly demand: readonly number[];
}

/** How a grid's entries stand for lanes. */
interface Shape {
  /** The lanes' lengths by the coordinates, if there are any. */
  measure(): LaneValues | undefined;
  /** What a total cost is for. */
  demandOf(line: number, entry: number): number;
}

/** Such as −100.5 and 40.5: within the Earth's ranges, with decimals, and close together far from 0. */
function lookLikeDegrees(positions: readonly Position[]): boolean {
  const axes = [0, 1].map((axis) =>
    positions
      .map((position) => position[axis])
      .filter(Number.isFinite)
      .sort((left, right) => left - right),
  );
  const sizes = axes.map((values) => Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1])));
  const isAside = axes.some((values, k) => sizes[k] > 5 && sizes[k] > 1.5 * (values[values.length - 1] - values[0]));
  const hasDecimals = 2 * axes.flat().filter((value) => !Number.isInteger(10 * value)).length > positions.length;
  return Math.max(...sizes) <= 180 && Math.min(...sizes) <= 90 && isAside && hasDecimals;
}

/** `gridOf` gets the positions of the customers and then of the sites. */
export function straightDistances(
  { sites, customers, place, inquiry }: LaneRequest,
  gridOf: (distance: ReturnType<typeof distanceFor>, places: readonly Position[]) => Grid,
): LaneValues | undefined {
  if (!sites.positions || !customers.positions || sites.onGlobe !== customers.onGlobe) return undefined;
  const places = [...customers.positions, ...sites.positions];
  if (!sites.onGlobe && lookLikeDegrees(places))
    inquiry.warn(
      place,
      "x and y look like degrees, but distances are taken on a plane, in their unit; for kilometres pass --column longitude=HEADER --column latitude=HEADER",
    );
  return {
    grid: gridOf(distanceFor({ geographic: sites.onGlobe }), places),
    heading: headingOf(sites.onGlobe ? "km" : ""),
  };
}

/** As a grid, from the tables of one leg: costs, which are summed, and distances. Without tables, from the coordinates. */
export function laneCosts(tables: readonly LaneData[], request: LaneRequest, width: number): Grid {
  const { sites, demand, place } = request;
  const distances = tables.flatMap(({ cost, distance }) => (cost || !distance ? [] : distance));
  const distance = distances[0] && { ...distances[0], grid: distances.map(({ grid }) => grid).reduce(combined) };
  const shape: Shape = {
    measure: () =>
      straightDistances(request, (between, places) =>
        sites.names.map((_, i) =>
          Float64Array.from({ length: width }, (_, j) => between(places[demand.length + i], places[j])),
        ),
      ),
    demandOf(_, end) {
      if (end >= demand.length) throw new InputError(`${place}: ${TOTAL_TO_SITE}`);
      return demand[end];
    },
  };
  const costs = tables.filter(({ cost }) => cost);
  const parts =
    costs.length > 0 ? costs.map((own) => ({ cost: own.cost, distance: own.distance ?? distance })) : [{ distance }];
  const grids = parts.map((own) => unitCosts(own, request, shape));
  const whole = grids.reduce(combined);
  for (const [k, grid] of grids.length > 1 ? grids.entries() : []) {
    const lost = sum(
      grid.map((own, i) => own.filter((cost, j) => Number.isFinite(cost) && Number.isNaN(whole[i][j])).length),
    );
    if (lost > 0)
      costs[k].cost?.sheet?.note(
        `warning: ${lost} of its lanes are left out, as another part of the cost lacks them; give them a 0 there if they are meant`,
      );
  }
  return whole;
}

export const TOTAL_TO_SITE =
  "a total cost is for a customer's whole demand, and a lane leads to a site; pass --unit-costs";

/** The cost of a unit on each lane, from costs, from distances and a rate, or from the coordinates. */
export function unitCosts(
  { cost, distance: listed }: LaneData,
  { place, sites, demand, options, inquiry }: LaneRequest,
  shape: Shape,
): Grid {
  const { maxDistance = Infinity, rate = 1 } = options;
  const isPerDistance = !cost || cost.heading.isPerDistance;
  const distance = listed ?? (isPerDistance || maxDistance < Infinity ? shape.measure() : undefined);
  if (!distance && (isPerDistance || maxDistance < Infinity)) {
    if (isForService(options))
      throw new InputError(
        `${place}: --objective ${options.objective} needs distances: a table of them, or x and y or latitude and longitude for both the sites and the customers`,
      );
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
      if (Number.isNaN(value)) return value;
      if (length !== undefined && !(length <= maxDistance) && (isPerDistance || maxDistance < Infinity))
        return Infinity;
      const factor =
        (cost ? (isPerDistance ? conversion * Number(length) : 1) : rate) /
        (isTotal ? shape.demandOf(i, j) || Infinity : 1);
      return value * factor;
    }),
  );
  const isPlain = grid.length === sites.names.length && grid[0]?.length === demand.length;
  const missing = isPlain
    ? grid.reduce((count, costs) => count + costs.filter((own) => !Number.isFinite(own)).length, 0)
    : 0;
  const basis = `${cost ? "a cost is" : `the rate of ${rate} is`} for ${isTotal ? "a customer's whole demand" : "one unit"}${isPerDistance ? ` and each ${cost?.heading.kilometres === 1 ? "kilometre" : cost?.heading.kilometres ? "mile" : measure}` : ""}`;
  inquiry.note(
    `${(cost ?? distance)?.sheet?.file ?? place}: ${isForService(options) ? `distances are ${listed ? "as listed" : `in ${sites.onGlobe ? "great-circle kilometres" : "straight lines"}`}` : basis}${missing > 0 ? `; ${missing} pairs have no lane` : ""}`,
  );
  return grid;
}
