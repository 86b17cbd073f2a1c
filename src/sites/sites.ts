import * as native from "../kernel/generated/handles.js";
import type { Doubles, Kernel } from "../kernel/kernel.js";
import type { SiteStructure, Tier } from "../model/formulation/formulation.js";
import { lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import type { Vector } from "../model/vectors.js";

/** Sites count as enough for a demand that is above their capacity by this share; the kernel allows a site the same. */
export const CAPACITY_SLACK = 1e-9;
/** The work between two pauses. */
export const SLICE = 2e6;

/** The level method's natural step lengths, as kernel/sites/lagrangean.ts takes them. */
export interface Metric {
  readonly rowUnits: ArrayLike<number>;
  readonly shiftUnits: Vector;
  readonly shiftBits: Int32Array;
}

/** The sites' knapsacks of a bound. With one site a customer, `single` is the part that decides the lanes. */
export interface BoundGains {
  readonly gains: native.BlockGains;
  readonly single?: { readonly gains: native.SingleSourceGains; readonly choice: native.LaneChoice };
}

/** Entries by column: those of column j are start[j] … start[j + 1] − 1. */
export function byColumn(columns: number, rows: readonly Pick<Row, "variables" | "coefficients">[]) {
  const start = new Int32Array(columns + 1);
  for (const { variables } of rows) for (const j of variables) start[j + 1]++;
  for (let j = 0; j < columns; j++) start[j + 1] += start[j];
  const [next, row, weight] = [start.slice(), new Int32Array(start[columns]), new Float64Array(start[columns])];
  for (const [r, { variables, coefficients }] of rows.entries()) {
    for (const [k, j] of variables.entries()) {
      row[next[j]] = r;
      weight[next[j]++] = coefficients[k];
    }
  }
  return { start, row, weight };
}

/** The row (14): a tier's open sites can hold its demand. */
function coveringRow({ capacity }: SiteStructure, { sites, demand }: Tier) {
  const variables = sites.filter((site) => capacity[site] > 0);
  return { variables, coefficients: variables.map((site) => capacity[site]), lower: demand * (1 - CAPACITY_SLACK) };
}

/** A structure of sites inside a kernel. The bound and the search of one solve share it. */
export abstract class LoadedSites<Structure extends SiteStructure = SiteStructure> {
  /** The user's rules and the tiers' counts, which are the first `ruleCount`; then the rows that the flows imply. */
  readonly rows: readonly Row[];
  readonly ruleCount: number;
  readonly rules: native.Rules;
  abstract readonly inner: native.DualisedModel;

  protected constructor(
    readonly kernel: Kernel,
    readonly structure: Structure,
  ) {
    const { rules, tiers, impliedRules = [], capacity } = structure;
    const counts = tiers.flatMap(({ sites: variables, count }) => {
      const sides = count && {
        lower: count.min > 0 ? count.min : null,
        upper: count.max < variables.length ? count.max : null,
      };
      return sides ? { variables, coefficients: variables.map(() => 1), ...sides } : [];
    });
    const implied = impliedRules.map((row) => ({ ...row, lower: lowerOf(row) * (1 - CAPACITY_SLACK) }));
    this.rows = [...rules, ...counts, ...tiers.map((tier) => coveringRow(structure, tier)), ...implied];
    this.ruleCount = rules.length + counts.length;
    const { start, row: rule, weight } = byColumn(capacity.length, this.rows);
    this.rules = native.newRules(kernel, {
      start,
      rule,
      weight,
      lower: this.rows.map(lowerOf),
      upper: this.rows.map(upperOf),
    });
  }

  /** The sites' continuous knapsacks, with a multiplier for every row. */
  abstract get continuousGains(): native.BlockGains;
  /** `relaxed`: no knapsack is whole. */
  abstract boundGains(relaxed: boolean): BoundGains;
  /** Multipliers from the plain LP's dual. */
  abstract plainMultipliers(): Float64Array;
  abstract metric(): Metric;

  /** Writes values of x to a kernel array over all sites. The site of unmet demand is always open. */
  setSites(target: Doubles, values: ArrayLike<number>): void {
    target.view.fill(1, values.length).set(values);
  }

  getSites(source: Doubles): Float64Array {
    return source.copy(this.structure.sites);
  }
}
