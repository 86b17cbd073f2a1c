import { indices } from "../vectors.js";

export interface Need {
  readonly customer: number;
  readonly product: number;
  readonly amount: number;
  /** What must be served, and the cost of each unit of the rest that is not; null if there is no rest. */
  readonly least: number;
  readonly unmetCost: number | null;
}

export interface ArcTable {
  readonly products: number;
  readonly needs: readonly Need[];
  /** By site and by outlet, at site·products + product: the most that a best plan needs to send from it. */
  readonly capacity: Float64Array;
  readonly outletLimit: Float64Array;
  /** Outlet o's arcs are start[o] … start[o + 1] − 1. */
  readonly start: Int32Array;
  /** By arc. A head is a need, or from the number of needs on an outlet. Unmet demand has the lane −1. */
  readonly outlet: Int32Array;
  readonly head: Int32Array;
  readonly lane: Int32Array;
  readonly cost: Float64Array;
  readonly limit: Float64Array;
}

export const siteOfArc = ({ outlet, products }: ArcTable, arc: number) => Math.floor(outlet[arc] / products);
export const arcsOfSite = ({ start, products }: ArcTable, site: number) =>
  indices(start[(site + 1) * products] - start[site * products], start[site * products]);
