import { arcsOfSite, siteOfArc } from "../../formulation/arc-table.js";
import { lowerOf, type Row, upperOf } from "../../formulation/program.js";
import { AGREEMENT } from "../../formulation/rounding.js";
import { groupBy, indices, largestOf, memoised, sum, type Vector } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import { arcTableOf, flowRows } from "./arcs.js";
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

/**
 * A row Σ a·flow ≤ side on the arcs into one need, such as a mean delivery time, holds only if some arc with a·amount ≤ side is used.
 * So one of those arcs' sites is open.
 */
export function reachRows(model: NetworkModel): Row[] {
  const table = arcTableOf(model);
  const { needs, head } = table;
  const own = flowRows(model).filter(
    ({ variables }) => needs[head[variables[0]]] && variables.every((arc) => head[arc] === head[variables[0]]),
  );
  const entering =
    own.length > 0 ? groupBy(needs.length + table.start.length, indices(head.length), (arc) => head[arc]) : [];
  return own.flatMap((row) => {
    const [need, weights] = [
      head[row.variables[0]],
      new Map(row.variables.map((arc, k) => [arc, row.coefficients[k]])),
    ];
    const termOf = (arc: number) => (weights.get(arc) ?? 0) * needs[need].amount;
    const sides = [
      (arc: number) => termOf(arc) - AGREEMENT * Math.abs(termOf(arc)) <= upperOf(row),
      (arc: number) => termOf(arc) + AGREEMENT * Math.abs(termOf(arc)) >= lowerOf(row),
    ];
    return sides.flatMap((fits) => {
      const variables = [...new Set(entering[need].filter(fits).map((arc) => siteOfArc(table, arc)))];
      const isAlwaysMet = entering[need].every(fits) || variables.includes(model.capacity.length);
      return isAlwaysMet ? [] : { variables, coefficients: variables.map(() => 1), lower: 1 };
    });
  });
}
