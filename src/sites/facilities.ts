import * as native from "../kernel/generated/handles.js";
import type { Doubles } from "../kernel/handle.js";
import type { Kernel } from "../kernel/kernel.js";
import type { TransportStructure } from "../model/formulation/formulation.js";
import { denseRow, lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import { indices } from "../model/vectors.js";

/** Sites count as enough for a demand that is above their capacity by this share; the kernel allows a site the same. */
export const CAPACITY_SLACK = 1e-9;
/** The work between two pauses. */
export const SLICE = 2e6;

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
export class Facilities {
  readonly inner: native.Facilities;
  readonly rules: native.Rules;
  readonly rows: readonly Row[];
  private ownSplitGains: native.SplitGains | undefined;

  static of(kernel: Kernel, structure: TransportStructure): Facilities {
    return kernel.once(structure, () => new Facilities(kernel, structure));
  }

  private constructor(
    readonly kernel: Kernel,
    readonly structure: TransportStructure,
  ) {
    const { capacity, fixedCost, demand } = structure;
    this.inner = native.Facilities.create(kernel, { capacity, fixedCost, demand, costBySite: this.copyCosts() });
    this.rows = siteRows(structure);
    this.rules = this.copyRules();
  }

  /** The sites' continuous knapsacks. */
  get splitGains(): native.SplitGains {
    this.ownSplitGains ??= native.SplitGains.create(this.kernel, this.inner);
    return this.ownSplitGains;
  }

  /** Prices from the plain LP's dual. */
  plainPrices(): Float64Array {
    const prices = this.kernel.doubles(this.structure.demand.length);
    const { sites, count } = this.structure;
    // With p sites open at random, the nearest one has about the rank sites / p; a good choice does better.
    const rank = count && count.max < sites ? Math.ceil((0.7 * sites) / (count.max || 1)) : 0;
    this.inner.plainPrices({ rank, prices });
    return prices.copy();
  }

  /** Writes values of x to a kernel array over all sites. The site of unmet demand is always open. */
  setSites(target: Doubles, values: ArrayLike<number>): void {
    target.view.fill(1, values.length).set(values);
  }

  getSites(source: Doubles): Float64Array {
    return source.copy(this.structure.sites);
  }

  private copyCosts(): Doubles {
    const { unitCost, demand } = this.structure;
    const matrix = this.kernel.doubles(unitCost.length * demand.length);
    const target = matrix.view;
    for (const [site, costs] of unitCost.entries()) {
      const first = site * demand.length;
      target.set(costs as readonly number[], first);
      for (let j = costs.indexOf(null); j >= 0; j = costs.indexOf(null, j + 1)) target[first + j] = Infinity;
    }
    return matrix;
  }

  private copyRules(): native.Rules {
    const { kernel, rows } = this;
    const entries = Array.from(this.structure.capacity, (): [rule: number, weight: number][] => []);
    for (const [r, row] of rows.entries())
      for (const [k, site] of row.variables.entries()) entries[site].push([r, row.coefficients[k]]);
    const start = [0];
    for (const own of entries) start.push(start[start.length - 1] + own.length);
    const all = entries.flat();
    return native.Rules.create(kernel, {
      start,
      rule: all.map(([rule]) => rule),
      weight: all.map(([, weight]) => weight),
      lower: rows.map(lowerOf),
      upper: rows.map(upperOf),
    });
  }
}
