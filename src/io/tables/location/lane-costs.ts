import { InputError } from "../../../model/errors.js";
import { distanceFor } from "../../../model/kinds/facility-location/distance.js";
import type { ReadOptions } from "../../source.js";
import { headingOf } from "../headers.js";
import type { Inquiry } from "../questions.js";
import type { Sheet } from "../sheet.js";
import { readLaneList } from "./lane-list.js";
import { matrixHeader, readLaneMatrix } from "./lane-matrix.js";
import type { Grid, LaneData, LaneValues } from "./lanes.js";
import type { Places } from "./places.js";

function distancesBetween(sites: Places, customers: Places): LaneValues | undefined {
  const [from, to] = [sites.positions, customers.positions];
  if (!from || !to || sites.onGlobe !== customers.onGlobe) return undefined;
  const distance = distanceFor(sites.onGlobe);
  return {
    grid: from.map((site) => Float64Array.from(to, (customer) => distance(site, customer))),
    heading: headingOf(sites.onGlobe ? "km" : ""),
  };
}

export interface LaneRequest {
  readonly place: string;
  readonly sheets: readonly Sheet[];
  readonly sites: Places;
  readonly customers: Places;
  readonly demand: readonly number[];
  readonly options: ReadOptions;
  readonly inquiry: Inquiry;
}

function readLaneData({ place, sheets, sites, customers, inquiry }: LaneRequest): LaneData {
  const all = sheets.map((sheet) => {
    const header = matrixHeader(sheet, sites, customers);
    return header
      ? readLaneMatrix(sheet, header, sites, customers)
      : readLaneList(sheet, sites, customers, sheets.length === 1);
  });
  const [costs, distances] = (["cost", "distance"] as const).map((role) => all.flatMap((data) => data[role] ?? []));
  const rivals = (costs.length > 0 ? costs : distances).flatMap(({ sheet }) => sheet ?? []);
  if (rivals.length > 1)
    inquiry.ask(
      `${place}: ${rivals.map(({ file }) => file).join(" or ")} could be the costs`,
      rivals.map((sheet) => sheet.answerFor("--costs")),
    );
  return { cost: costs[0], distance: distances[0] };
}

/** The cost of a unit on each lane, from costs, from distances and a rate, or from the coordinates. */
export function laneCosts(request: LaneRequest): Grid {
  const { place, sites, customers, demand, options, inquiry } = request;
  const { maxDistance = Infinity, rate = 1 } = options;
  const { cost, distance: listed } = readLaneData(request);
  const isPerDistance = !cost || cost.heading.isPerDistance;
  const distance = listed ?? (isPerDistance || maxDistance < Infinity ? distancesBetween(sites, customers) : undefined);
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
        (cost ? (isPerDistance ? conversion * Number(length) : 1) : rate) / (isTotal ? demand[j] || Infinity : 1);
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
