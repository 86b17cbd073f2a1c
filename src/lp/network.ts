import type { Kernel } from "../kernel/kernel.js";
import type { TransportStructure } from "../model/formulation/formulation.js";
import { denseRow, lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import { indices } from "../model/vectors.js";

/** Sites count as enough for a demand that is above their capacity by this share; the kernel allows a site the same. */
export const CAPACITY_SLACK = 1e-9;

/** The user's rules, the count if there is one, and last the row (14): the open sites can hold the demand. */
export function siteRows({ rules, count, sites, capacity, requiredDemand }: TransportStructure): Row[] {
  const all = indices(sites);
  const counting =
    count &&
    denseRow(
      all.map(() => 1),
      { lower: count.min > 0 ? count.min : null, upper: count.max < sites ? count.max : null },
    );
  const covering = denseRow(
    all.map((site) => capacity[site]),
    { lower: requiredDemand * (1 - CAPACITY_SLACK) },
  );
  return [...rules, ...(counting ? [counting] : []), covering];
}

/** A transport structure inside a kernel. The bound and the search of one solve share it. */
export class Network {
  readonly address: number;
  readonly rules: number;
  readonly rows: readonly Row[];
  private ownSplitGains: number | undefined;

  static of(kernel: Kernel, structure: TransportStructure): Network {
    return kernel.once(structure, () => new Network(kernel, structure));
  }

  private constructor(
    readonly kernel: Kernel,
    readonly structure: TransportStructure,
  ) {
    const { capacity, fixedCost, demand } = structure;
    const vectors = [capacity, fixedCost, demand].map((values) => kernel.newDoubles(values));
    this.address = kernel.call.newNetwork(vectors[0], vectors[1], vectors[2], this.copyCosts());
    this.rows = siteRows(structure);
    this.rules = this.copyRules();
  }

  /** The sites' continuous knapsacks. */
  get splitGains(): number {
    this.ownSplitGains ??= this.kernel.call.newSplitGains(this.address);
    return this.ownSplitGains;
  }

  /** Prices from the plain LP's dual. */
  plainPrices(): Float64Array {
    const { kernel } = this;
    const prices = kernel.call.newDoubles(this.structure.demand.length);
    const { sites, count } = this.structure;
    // With p sites open at random, the nearest one has about the rank sites / p; a good choice does better.
    const rank = count && count.max < sites ? Math.ceil((0.7 * sites) / (count.max || 1)) : 0;
    kernel.call.findPlainPrices(this.address, rank, prices);
    return kernel.doubles(prices).slice();
  }

  /** Writes values of x to a kernel array over all sites. The site of unmet demand is always open. */
  setSites(address: number, values: ArrayLike<number>): void {
    this.kernel.doubles(address).fill(1, values.length).set(values);
  }

  getSites(address: number): Float64Array {
    return this.kernel.doubles(address).slice(0, this.structure.sites);
  }

  private copyCosts(): number {
    const { unitCost, demand } = this.structure;
    const address = this.kernel.call.newDoubles(unitCost.length * demand.length);
    const target = this.kernel.doubles(address);
    for (const [site, costs] of unitCost.entries()) {
      const first = site * demand.length;
      target.set(costs as readonly number[], first);
      for (let j = costs.indexOf(null); j >= 0; j = costs.indexOf(null, j + 1)) target[first + j] = Infinity;
    }
    return address;
  }

  private copyRules(): number {
    const { kernel, rows } = this;
    const entries = Array.from(this.structure.capacity, (): [rule: number, weight: number][] => []);
    for (const [r, row] of rows.entries())
      for (const [k, site] of row.variables.entries()) entries[site].push([r, row.coefficients[k]]);
    const start = [0];
    for (const own of entries) start.push(start[start.length - 1] + own.length);
    const all = entries.flat();
    return kernel.call.newRules(
      kernel.newInts(start),
      kernel.newInts(all.map(([rule]) => rule)),
      kernel.newDoubles(all.map(([, weight]) => weight)),
      kernel.newDoubles(rows.map(lowerOf)),
      kernel.newDoubles(rows.map(upperOf)),
    );
  }
}
