import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import { type FlowRow, MOST_SHIFTS, type NetworkStructure } from "../model/formulation/formulation.js";
import { indices, sum } from "../model/vectors.js";
import { LoadedFacilities } from "./facilities.js";
import { type BoundGains, byColumn, LoadedSites, type Metric } from "./sites.js";

/** A network structure inside a kernel. */
export class LoadedNetwork extends LoadedSites<NetworkStructure> {
  readonly inner: native.Network;
  private ownContinuousGains: native.ArcGains | undefined;

  static of(kernel: Kernel, structure: NetworkStructure): LoadedNetwork {
    return kernel.once(structure, () => new LoadedNetwork(kernel, structure));
  }

  private constructor(kernel: Kernel, structure: NetworkStructure) {
    super(kernel, structure);
    const { arcs, flowRows, fixedCost, demand, order, minimum } = structure;
    this.inner = native.newNetwork(kernel, {
      fixedCost,
      demand,
      order,
      customerOf: arcs.needs.map(({ customer }) => customer),
      throughput: native.newThroughput(kernel, { ...arcs, minimum, isSource: structure.isSource.map(Number) }),
      arcs: native.newArcs(kernel, arcs),
      rows: native.newFlowRows(kernel, {
        ...byColumn(
          arcs.head.length,
          flowRows.map((row) => ({ variables: row.arcs, coefficients: row.weights })),
        ),
        site: flowRows.map(({ site = -1 }) => site),
        siteWeight: flowRows.map(({ siteWeight = 0 }) => siteWeight),
        isEquality: flowRows.map(({ isEquality }) => Number(isEquality)),
      }),
    });
  }

  get continuousGains(): native.ArcGains {
    this.ownContinuousGains ??= native.newArcGains(this.kernel, this.inner);
    return this.ownContinuousGains;
  }

  boundGains(relaxed: boolean): BoundGains {
    const { kernel, inner: network } = this;
    const { delivery, minimum } = this.structure;
    const single = delivery && LoadedFacilities.of(kernel, delivery).boundGains(relaxed).single;
    if (!single) return { gains: native.newArcGains(kernel, network) };
    const ownMinimum = minimum.map((least, site) =>
      delivery.demand.some((_, j) => delivery.costs.at(site, j) < Infinity) ? 0 : least,
    );
    return { gains: native.newSingleSourceArcGains(kernel, { network, single: single.gains, ownMinimum }), single };
  }

  /** The cheapest way to each place, with each site's fixed cost spread over its capacity. */
  plainMultipliers(): Float64Array {
    const { arcs, order, isSource, fixedCost, capacity, demand } = this.structure;
    const { needs, products, start, head, cost } = arcs;
    const multiplier = demand.map(() => Infinity);
    for (const site of order) {
      for (const outlet of indices(products, site * products)) {
        const paid =
          (isSource[site] ? 0 : multiplier[needs.length + outlet]) + Math.max(0, fixedCost[site]) / capacity[site];
        for (let arc = start[outlet]; arc < start[outlet + 1]; arc++)
          multiplier[head[arc]] = Math.min(multiplier[head[arc]], paid + cost[arc]);
      }
    }
    return multiplier.map((own) => (own < Infinity ? own : 0));
  }

  /** A multiplier's step is 1/√(the amount in its row), as for the customers of facility location. */
  metric(): Metric {
    const { arcs, flowRows, level, isSource, tiers, impliedRules = [] } = this.structure;
    const { needs, products, outletLimit, capacity } = arcs;
    const total = sum(needs.map(({ amount }) => amount));
    const unitOf = (amount: number) => (amount > 0 ? amount ** -0.5 : 0);
    const outletUnits = Array.from(outletLimit, (limit, outlet) => {
      const site = Math.floor(outlet / products);
      const share = limit / sum(outletLimit.subarray(site * products, (site + 1) * products));
      return isSource[site]
        ? 0
        : unitOf(Math.min(capacity[site], total / Math.sqrt(tiers[level[site]].sites.length)) * share);
    });
    // Where each product has limits of its own, each has its own valley.
    const groups =
      impliedRules.length > 0 && tiers.length * products <= MOST_SHIFTS && !this.structure.needsLp ? products : 1;
    const levels = indices(Math.min(tiers.length, Math.floor(MOST_SHIFTS / groups)));
    const bitsOf = (product: number, ownLevel: number) =>
      sum(levels.filter((before) => before < ownLevel).map((before) => 1 << (before * groups + (product % groups))));
    return {
      rowUnits: [
        ...needs.map(({ amount }) => unitOf(amount)),
        ...outletUnits,
        ...flowRows.map((row) => unitOf(this.sizeOf(row) || 1)),
      ],
      shiftUnits: indices(levels.length * groups).map(() => 2 * unitOf(total / needs.length || 1)),
      shiftBits: Int32Array.from([
        ...needs.map(({ product }) => bitsOf(product, Infinity)),
        ...outletUnits.map((_, outlet) => bitsOf(outlet % products, level[Math.floor(outlet / products)])),
        ...flowRows.map(() => 0),
      ]),
    };
  }

  /** Σ weight²·amount over the heads of a row's arcs, of which each takes its amount once. */
  private sizeOf({ arcs, weights }: FlowRow): number {
    const { head, limit } = this.structure.arcs;
    const sizes = new Map<number, number>();
    for (const [k, arc] of arcs.entries())
      sizes.set(head[arc], Math.max(sizes.get(head[arc]) ?? 0, weights[k] ** 2 * limit[arc]));
    return sum([...sizes.values()]);
  }
}
