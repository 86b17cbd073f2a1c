import * as native from "../kernel/generated/handles.js";
import type { Doubles } from "../kernel/handle.js";
import type { Kernel } from "../kernel/kernel.js";
import type { TransportStructure } from "../model/formulation/formulation.js";
import { commonUnit, sum } from "../model/vectors.js";
import { type BoundGains, type Metric, Sites } from "./sites.js";

/** A transport structure inside a kernel. */
export class Facilities extends Sites<TransportStructure> {
  readonly inner: native.Facilities;
  /** At site·customers + customer. */
  readonly costs: Doubles;
  private ownSplitGains: native.SplitGains | undefined;

  static of(kernel: Kernel, structure: TransportStructure): Facilities {
    return kernel.once(structure, () => new Facilities(kernel, structure));
  }

  constructor(kernel: Kernel, structure: TransportStructure) {
    super(kernel, structure);
    const { capacity, fixedCost, demand, unitCost } = structure;
    this.costs = kernel.doubles(unitCost.length * demand.length);
    const target = this.costs.view;
    for (const [site, costs] of unitCost.entries()) {
      const first = site * demand.length;
      target.set(costs as readonly number[], first);
      for (let j = costs.indexOf(null); j >= 0; j = costs.indexOf(null, j + 1)) target[first + j] = Infinity;
    }
    this.inner = native.newFacilities(kernel, { capacity, fixedCost, demand, costBySite: this.costs });
  }

  get splitGains(): native.SplitGains {
    this.ownSplitGains ??= native.newSplitGains(this.kernel, this.inner);
    return this.ownSplitGains;
  }

  /** Then the covering row alone decides whether demand can be met. */
  get hasAllLanes(): boolean {
    const { capacity, demand } = this.structure;
    const countPositive = (values: Float64Array) => values.filter((value) => value > 0).length;
    return this.inner.laneStart.view[demand.length] === countPositive(capacity) * countPositive(demand);
  }

  boundGains(relaxed: boolean): BoundGains {
    const { kernel, inner: facilities, structure } = this;
    if (!structure.singleSource) return { gains: this.splitGains };
    const gains = native.newSingleGains(kernel, { facilities, relaxed, demandUnit: commonUnit(structure.demand) });
    return { gains, single: { gains, choice: native.newLaneChoice(kernel, { facilities, gains }) } };
  }

  plainPrices(): Float64Array {
    const { sites, tiers, demand } = this.structure;
    const [{ count }] = tiers;
    const prices = this.kernel.doubles(demand.length);
    // With p sites open at random, the nearest one has about the rank sites / p; a good choice does better.
    const rank = count && count.max < sites ? Math.ceil((0.7 * sites) / (count.max || 1)) : 0;
    this.inner.plainPrices({ rank, prices });
    return prices.copy();
  }

  metric(): Metric {
    const { demand, singleSource } = this.structure;
    const unitOf = (amount: number) => amount ** (singleSource ? -0.75 : -0.5);
    return {
      rowUnits: demand.map((amount) => (amount > 0 ? unitOf(amount) : 0)),
      surchargeUnits: [2 * unitOf(sum(demand) / demand.length || 1)],
      surcharged: new Int32Array(demand.length).fill(1),
    };
  }
}
