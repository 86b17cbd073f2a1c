import { didYouMean } from "../../../model/validation/suggestions.js";
import type { Heading } from "../headers.js";
import type { SheetRow } from "../rows.js";
import type { Sheet } from "../sheet.js";
import type { Places } from "./places.js";

/** By the site's place and the customer; NaN is no lane. */
export type Grid = Float64Array[];

/** Numbers on the lanes, and what their header or their sheet says about them. */
export interface LaneValues {
  readonly grid: Grid;
  readonly heading: Heading;
  readonly sheet?: Sheet;
}

/** What the tables give for the lanes. */
export interface LaneData {
  readonly cost?: LaneValues;
  readonly distance?: LaneValues;
}

export const emptyGrid = (sites: Places, customers: Places): Grid =>
  sites.names.map(() => new Float64Array(customers.names.length).fill(Number.NaN));

/** Finds places by name. A long table repeats each name often, so its exact spelling is remembered. */
export function finderOf(sheet: Sheet, { indexOf, role, names }: Places): (name: string, row: SheetRow) => number {
  const known = new Map<string, number>();
  const learn = (name: string, row: SheetRow) => {
    known.set(name, indexOf.find(name) ?? sheet.fail(`unknown ${role} "${name}"${didYouMean(name, names)}`, row));
    return known.get(name) as number;
  };
  return (name, row) => known.get(name) ?? learn(name, row);
}
