import * as native from "../kernel/generated/handles.js";
import type { Doubles, Kernel } from "../kernel/kernel.js";
import type { Packing, TransportStructure } from "../model/formulation/formulation.js";
import { LaneList, LaneMap, LaneMatrix, type LaneTable } from "../model/formulation/lane-table.js";
import { commonUnit, dot, indices, sum, type Vector } from "../model/vectors.js";
import { type BoundGains, LoadedSites, type Metric } from "./sites.js";

/** Of a map's lanes, the kernel lists at least so many for each customer, and if more, at most so many in all. */
const FEWEST_LISTED = 48;
const MOST_LISTED = 8_000_000;
/** A penalty for less than this share of a limit would drown the costs in rounding. */
const FINEST_LACK = 1e-5;

/** At site·customers + customer. */
function fillMatrix(target: Float64Array, costs: LaneTable): void {
  for (let site = 0, first = 0; site < costs.sites; site++, first += costs.customers) {
    if (costs instanceof LaneMatrix && !costs.rows[site].includes(null)) target.set(costs.rows[site] as Vector, first);
    else {
      target.fill(Infinity, first, first + costs.customers);
      costs.each(site, (j, cost) => {
        target[first + j] = cost;
      });
    }
  }
}

/** With one site a customer, the kernel needs a matrix. */
function sparseLanes(
  kernel: Kernel,
  { capacity, fixedCost, demand, costs, singleSource, tiers: [tier] }: TransportStructure,
) {
  if (costs instanceof LaneMatrix || singleSource) return undefined;
  if (costs instanceof LaneMap) {
    const { sitePoints, customerPoints, radius, rate, handling, longest, last = [] } = costs;
    const order = indices(handling.length).sort((left, right) => sitePoints[3 * left] - sitePoints[3 * right]);
    const [isRounded, unmetCost] = [costs.coordinates.rounded === true, last.map((cost) => cost ?? Infinity)];
    // With p sites open, a customer's second one has about the rank 2·sites / p.
    const wanted = Math.min((2.5 * capacity.length) / (tier.count?.max || Infinity), MOST_LISTED / demand.length);
    const listed = Math.ceil(Math.min(capacity.length, Math.max(FEWEST_LISTED, wanted)));
    const map = { sitePoints, customerPoints, order, radius, isRounded, rate, handling, unmetCost, longest, listed };
    return native.newLaneMap(kernel, { capacity, fixedCost, demand, ...map });
  }
  const isWhole = costs instanceof LaneList && !capacity.includes(0) && !demand.includes(0);
  const { start, customer, value } = isWhole
    ? costs
    : costs.select((site, j, cost) => (capacity[site] > 0 && demand[j] > 0 ? cost : Infinity));
  return native.newLaneList(kernel, { capacity, fixedCost, demand, start, customer, unitCost: value });
}

/** A transport structure inside a kernel. */
export class LoadedFacilities extends LoadedSites<TransportStructure> {
  readonly inner: native.Facilities;
  private readonly matrix: Doubles;
  private ownContinuousGains: native.ContinuousGains | undefined;
  private plain: Float64Array | undefined;

  static of(kernel: Kernel, structure: TransportStructure): LoadedFacilities {
    return kernel.once(structure, () => new LoadedFacilities(kernel, structure));
  }

  constructor(kernel: Kernel, structure: TransportStructure) {
    super(kernel, structure);
    const { capacity, fixedCost, demand, costs } = structure;
    const sparse = sparseLanes(kernel, structure);
    this.matrix = kernel.doubles(sparse ? 0 : costs.sites * costs.customers);
    if (!sparse) fillMatrix(this.matrix.view, costs);
    this.inner = sparse ?? native.newLaneMatrix(kernel, { capacity, fixedCost, demand, costBySite: this.matrix });
    if (structure.packing) this.setPacking(structure.packing);
  }

  /** The kernel divides by uses, so 0 becomes next to nothing. To lack the least amount must cost more than any plan does. */
  private setPacking({ use, limit, filled }: Packing): void {
    const { costs, demand, fixedCost } = this.structure;
    const nothing = 1e-30 * use.reduce((least, own) => (own > 0 && own < least ? own : least), 1);
    const dearest = new Float64Array(demand.length);
    for (let site = 0; site < costs.sites; site++)
      costs.each(site, (j, cost) => {
        dearest[j] = Math.max(dearest[j], Math.abs(cost));
      });
    const [spread, unit] = [1 + dot(dearest, demand) + sum(fixedCost.map(Math.abs)), commonUnit(use)];
    const penalty = (site: number) => (3 * spread) / Math.max(unit, FINEST_LACK * limit[site]);
    this.inner.setPacking({
      use: this.kernel.doubles(use.map((own) => own || nothing)),
      limit: this.kernel.doubles(limit.map((own) => own || 1e10 * nothing)),
      lackPenalty: this.kernel.doubles(filled.includes(true) ? filled.map((is, site) => (is ? penalty(site) : 0)) : []),
    });
  }

  /** For a matrix: `raise` adds to the structure's costs, at site·customers + customer. */
  raiseCosts(raise: (costs: Float64Array) => void): void {
    fillMatrix(this.matrix.view, this.structure.costs);
    raise(this.matrix.view);
    (this.inner as native.LaneMatrix).listAllLanes();
  }

  get continuousGains(): native.ContinuousGains {
    this.ownContinuousGains ??= native.newContinuousGains(this.kernel, this.inner);
    return this.ownContinuousGains;
  }

  /** Then the covering row alone decides whether demand can be met. */
  get hasAllLanes(): boolean {
    const { capacity, demand, costs } = this.structure;
    if (costs instanceof LaneMap && !costs.last) return true;
    const countPositive = (values: Float64Array) => values.filter((value) => value > 0).length;
    return this.inner.laneStart.view[demand.length] === countPositive(capacity) * countPositive(demand);
  }

  boundGains(relaxed: boolean): BoundGains {
    const { kernel, inner: facilities, structure } = this;
    if (structure.isUncapacitated)
      return { gains: native.newUncapacitatedGains(kernel, { facilities, gains: this.continuousGains }) };
    if (!structure.singleSource) return { gains: this.continuousGains };
    const useUnit = commonUnit(structure.packing?.use ?? structure.demand);
    const gains = native.newSingleSourceGains(kernel, { facilities, relaxed, useUnit });
    return { gains, single: { gains, choice: native.newLaneChoice(kernel, { facilities, gains }) } };
  }

  plainMultipliers(): Float64Array {
    const { sites, tiers, demand } = this.structure;
    const [{ count }] = tiers;
    if (this.plain) return this.plain;
    const multipliers = this.kernel.doubles(demand.length);
    // With p sites open at random, the nearest one has about the rank sites / p; a good choice does better.
    const rank = count && count.max < sites ? Math.ceil((0.7 * sites) / (count.max || 1)) : 0;
    this.inner.plainMultipliers({ rank, multipliers });
    this.plain = multipliers.copy();
    return this.plain;
  }

  metric(): Metric {
    const { demand, singleSource, isUncapacitated } = this.structure;
    const unitOf = (amount: number) => amount ** (singleSource ? -0.75 : -0.5);
    return {
      rowUnits: demand.map((amount) => (amount > 0 ? unitOf(amount) : 0)),
      shiftUnits: [isUncapacitated ? 0 : 2 * unitOf(sum(demand) / demand.length || 1)],
      shiftBits: new Int32Array(demand.length).fill(1),
    };
  }
}
