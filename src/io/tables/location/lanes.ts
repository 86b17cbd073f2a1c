import { didYouMean } from "../../../model/validation/suggestions.js";
import { type Heading, keyOf } from "../headers.js";
import type { Sheet, SheetRow } from "../sheet.js";
import type { Places } from "./places.js";

/** By the site's place and the customer; null is no lane. */
export type Grid = (number | null)[][];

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
  sites.names.map(() => customers.names.map(() => null));

/** Finds places by name. A long table repeats each name often, so its exact spelling is remembered. */
export function finderOf(sheet: Sheet, { indexOf, role, names }: Places): (name: string, row: SheetRow) => number {
  const known = new Map<string, number>();
  return (name, row) => {
    const index =
      known.get(name) ??
      indexOf.get(keyOf(name)) ??
      sheet.fail(`unknown ${role} "${name}"${didYouMean(name, names)}`, row);
    known.set(name, index);
    return index;
  };
}
