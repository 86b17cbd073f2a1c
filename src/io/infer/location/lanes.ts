import type { Heading } from "../../cells/headers.js";
import type { Sheet } from "../../cells/sheet.js";

/** By the site's place, and then by customer; in a network the sites follow the customers. NaN is no lane, and Infinity one that is too long. */
export type Grid = Float64Array[];

/** Numbers on the lanes, and what their header or their sheet says about them. */
export interface LaneValues {
  readonly grid: Grid;
  readonly heading: Heading;
  readonly sheet?: Sheet;
  /** They are the negatives of values, such as profits, whose sum is to be as large as it can. */
  readonly areGains?: boolean;
}

/** What the tables give for the lanes. */
export interface LaneData {
  readonly cost?: LaneValues;
  readonly distance?: LaneValues;
  /** What a whole customer takes of the site's capacity. */
  readonly use?: LaneValues;
}

export const emptyGrid = (sites: number, width: number): Grid =>
  Array.from({ length: sites }, () => new Float64Array(width).fill(Number.NaN));

/** Tables that share a lane are parts of its cost, and a lane must be in each. Others add lanes of their own. */
export function combined(grid: Grid, other: Grid): Grid {
  const overlap = grid.some((costs, i) => costs.some((cost, j) => !Number.isNaN(cost + other[i][j])));
  return grid.map((costs, i) =>
    costs.map((cost, j) => (overlap ? cost + other[i][j] : Number.isNaN(cost) ? other[i][j] : cost)),
  );
}

export const HALF_MATRIX = "warning: each pair of places is given once, and is taken for both ways";

export const asGains = (values: LaneValues): LaneValues => ({
  ...values,
  grid: values.grid.map((line) => line.map((value) => 0 - value)),
  areGains: true,
});
