import { groupBy, indices, largestOf, memoised, sum, type Vector } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import { arcsOfSite, arcTableOf } from "./arcs.js";
import { type NetworkModel, productNames } from "./model.js";
import { siteGraphOf } from "./tiers.js";

/** Σ what each open site of a tier can send ≥ the demand that has no way around the tier. */
export interface Cover extends NamedRow {
  readonly lower: number;
}

export interface TierCovers {
  readonly total: Cover;
  /** With several products. */
  readonly byProduct: readonly Cover[];
}

/** The needs that must be served, and that no source can reach through the sites that `passes` allows. */
export function needsCutOff(model: NetworkModel, passes: (site: number) => boolean): number[] {
  const table = arcTableOf(model);
  const { needs, products, start, head } = table;
  const { isSource } = siteGraphOf(model);
  const isReached = new Uint8Array(needs.length + start.length);
  const waiting = indices(isSource.length * products).filter((outlet) => isSource[Math.floor(outlet / products)]);
  for (const outlet of waiting) {
    if (!passes(Math.floor(outlet / products))) continue;
    for (let arc = start[outlet]; arc < start[outlet + 1]; arc++) {
      if (!isReached[head[arc]] && head[arc] >= needs.length) waiting.push(head[arc] - needs.length);
      isReached[head[arc]] = 1;
    }
  }
  if (table.capacity.length > isSource.length)
    for (const arc of arcsOfSite(table, isSource.length)) isReached[head[arc]] ||= Number(needs[head[arc]].least === 0);
  return indices(needs.length).filter((need) => !isReached[need]);
}

/** By level: the rows that the user need not write. */
export const coversOf = memoised((model: NetworkModel): TierCovers[] => {
  const { needs, products, capacity, outletLimit } = arcTableOf(model);
  const { level, order } = siteGraphOf(model);
  return groupBy(largestOf(level) + 1, order, (site) => level[site]).map((variables, own) => {
    // A yield above 1 makes goods on the way, so less than the demand may pass a tier.
    const passing = model.yield?.some((own) => own > 1)
      ? []
      : needsCutOff(model, (site) => level[site] !== own).map((need) => needs[need]);
    const cover = (name: string, coefficients: Vector, product?: number): Cover => ({
      name: `cover${own + 1}${name}`,
      variables,
      coefficients,
      lower: sum(
        passing
          .filter((need) => need.product === (product ?? need.product))
          .map(({ amount, least }) => (model.singleSource ? amount : least)),
      ),
    });
    const byProduct = (products > 1 ? productNames(model) : []).map((name, product) =>
      cover(
        `_${name}`,
        variables.map((site) => outletLimit[site * products + product]),
        product,
      ),
    );
    return {
      total: cover(
        "",
        variables.map((site) => capacity[site]),
      ),
      byProduct,
    };
  });
});
