// Lanes that are priced by their length.

import { InputError } from "../../../model/errors.js";
import { distanceFor, type Position } from "../../../model/formulation/distance.js";
import { isForService } from "../../../model/kinds/service.js";
import type { Context } from "../context.js";
import type { Pairs, PlaceIndex } from "./pairs.js";

/** The straight distance between two places. Undefined unless the sites and the customers have positions of one kind. */
export function measureOf({ sites, customers }: PlaceIndex): ((from: number, to: number) => number) | undefined {
  const ends = customers.entities ? customers : { ...sites, positions: [[Number.NaN, Number.NaN] as Position] };
  if (!sites.positions || !ends.positions || sites.onGlobe !== ends.onGlobe) return undefined;
  const [between, places] = [distanceFor({ geographic: sites.onGlobe }), [...sites.positions, ...ends.positions]];
  return (from, to) => between(places[from], places[to]);
}

export function noDistances(need: string, { place, options, tables }: Context): never {
  const start = tables.isStated ? "" : `${place}: `;
  const columns = "x and y or latitude and longitude";
  if (isForService(options) && !(tables.isStated && options.maxDistance !== undefined))
    throw new InputError(
      `${start}--objective ${options.objective} needs distances: a table of them, or ${columns} for both the sites and the customers`,
    );
  throw new InputError(
    `${start}${need}, and there are no distances; ${tables.isStated ? 'the lanes have no "distance", and ' : ""}sites and customers do not both have ${columns}`,
  );
}

/** The rule that prices lanes by their length, and a note on it. */
export function rateFor(first: Pairs, isListed: boolean, placeIndex: PlaceIndex, context: Context): number {
  const { place, options, diagnostics, tables } = context;
  const [sheet, measure] = [
    first.set?.frame.sheet,
    isListed ? "unit of distance" : placeIndex.sites.onGlobe ? "great-circle kilometre" : "unit of straight distance",
  ];
  const table = sheet?.file ?? place;
  if (options.rate === undefined) {
    const text = tables.isStated
      ? `the lanes have no cost; state "cost" or "rate" under ${first.field}, or pass --rate`
      : isListed
        ? "it seems to hold distances; pass --rate"
        : "there is no cost table; pass --costs, or --rate to use the coordinates, or an --objective that counts no costs";
    diagnostics.ask("which-amount", { table }, text, [
      { change: { rate: 1 }, meaning: `put in what one unit costs for each ${measure}`, isExample: true },
    ]);
  }
  diagnostics.claim("rate");
  diagnostics.note(
    { table },
    `the rate of ${options.rate ?? 1} is for ${first.spec.totalCosts ? "a customer's whole demand" : "one unit"} and each ${measure}`,
  );
  return options.rate ?? 1;
}
