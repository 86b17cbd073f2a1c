import * as native from "../../kernel/generated/handles.js";
import type { Kernel } from "../../kernel/kernel.js";
import { type LevelSettings, OUTCOMES, type Steps } from "../../level/level-method.js";
import type { Box } from "../../model/formulation/box.js";
import type { TransportStructure } from "../../model/formulation/formulation.js";
import type { Lanes } from "../../model/formulation/lanes.js";
import { commonUnit, largestOf, sum } from "../../model/vectors.js";
import { CAPACITY_SLACK, Facilities, SLICE } from "../../sites/facilities.js";
import { Transport } from "../../sites/transport.js";
import type { LaneReport } from "../bounder.js";
import { type Descent, type DualFunction, KNAPSACK_WORK_LIMIT, type Opening, type Relaxation } from "../relaxation.js";

/** The code of a run that was stopped from outside. */
const STOPPED = OUTCOMES.indexOf("stopped");

/** The row of the knapsack (15) as a ≤ row: −Σ a_i·x_i ≤ −Σ b_j. */
export function coveringRow({ capacity, sites, requiredDemand }: TransportStructure) {
  return { weight: capacity.slice(0, sites).map((size) => -size), capacity: -requiredDemand * (1 - CAPACITY_SLACK) };
}

/** How many of these sites, taken in order, hold the demand; ∞ if all do not. */
function sitesNeeded(sizes: Float64Array, demand: number): number {
  let [count, held] = [0, 0];
  while (held < demand * (1 - CAPACITY_SLACK) && count < sizes.length) held += sizes[count++];
  return held < demand * (1 - CAPACITY_SLACK) ? Infinity : count;
}

/** Where any choice of enough sites holds the demand, the covering knapsack is a count: the least such count. */
function coveringCount(
  { capacity, sites, requiredDemand, count }: TransportStructure,
  relaxed: boolean,
): number | undefined {
  const sizes = capacity.slice(0, sites).sort();
  const always = sitesNeeded(sizes, requiredDemand);
  const fewest = sitesNeeded(sizes.reverse(), requiredDemand);
  // Rounding a count up is the knapsack's doing, so the LP gets none of it.
  const least = Math.max(count?.min ?? 0, relaxed ? Math.min(fewest, 1) : fewest);
  return always <= least && least < Infinity ? least : undefined;
}

/** The priced bound of kernel/location/demand-dual.ts. Its multipliers are the customers' prices, then the rules'. */
class DemandDual implements DualFunction {
  readonly size: number;
  private readonly dual: native.DemandDual;
  private readonly selection: native.Selection;
  /** With one site a customer. */
  private readonly single?: { readonly gains: native.SingleGains; readonly choice: native.LaneChoice };
  private readonly plain: Float64Array;

  constructor(
    private readonly facilities: Facilities,
    relaxed: boolean,
  ) {
    const { kernel, structure, inner, rows, rules } = facilities;
    const { demand, singleSource } = structure;
    const least = coveringCount(structure, relaxed);
    this.size = demand.length + rows.length - 1;
    this.selection = least === undefined ? this.coveringKnapsack(relaxed) : this.bestCount(least);
    if (singleSource) {
      const gains = native.SingleGains.create(kernel, { facilities: inner, relaxed, demandUnit: commonUnit(demand) });
      this.single = { gains, choice: native.LaneChoice.create(kernel, { facilities: inner, gains }) };
    }
    this.dual = native.DemandDual.create(kernel, {
      facilities: inner,
      rules,
      gains: this.single?.gains ?? facilities.splitGains,
      selection: this.selection,
      unit: this.stepUnits(least === undefined),
    });
    this.plain = new Float64Array(this.size);
    this.plain.set(facilities.plainPrices());
  }

  coldStart(): Float64Array {
    return this.plain;
  }

  *descend(box: Box, multipliers: Float64Array, { cutoff, iterations }: LevelSettings): Steps<Descent> {
    const { facilities, dual, selection, single } = this;
    const { work: workBefore, level } = dual;
    facilities.setSites(selection.lower, box.lower);
    facilities.setSites(selection.upper, box.upper);
    if (box.lanes) single?.gains.lanes.bits.set(box.lanes.bits);
    dual.multipliers.set(multipliers);
    if (!dual.begin({ cutoff, iterations: Math.min(iterations, 1e9) }))
      return { bound: -Infinity, outcome: "cutoff", isInterrupted: false, iterations: 0, work: 0 };
    let code = dual.advance(SLICE);
    while (code === 0 && !(yield)) code = dual.advance(SLICE);
    dual.finish(code || STOPPED);
    multipliers.set(dual.multipliers.view.subarray(0, this.size));
    box.lower.set(facilities.getSites(selection.lower));
    box.upper.set(facilities.getSites(selection.upper));
    return {
      bound: level.value,
      outcome: OUTCOMES[code] ?? "stopped",
      isInterrupted: code === 0,
      iterations: level.iterations,
      work: dual.work - workBefore,
      profit: facilities.getSites(selection.profit),
      candidate: facilities.getSites(level.witness),
      point: facilities.getSites(dual.point),
      lanes: box.lanes && this.laneReport(box.lanes),
    };
  }

  private laneReport(lanes: Lanes): LaneReport | undefined {
    if (!this.single) return undefined;
    const { gains, choice } = this.single;
    choice.review(this.dual.level.witness);
    return {
      allowed: { ...lanes, bits: gains.lanes.bits.copy() },
      favourite: choice.favourite.copy(),
      share: choice.share.copy(),
      suggested: choice.suggested.copy(),
    };
  }

  private coveringKnapsack(relaxed: boolean): native.Selection {
    const { kernel, structure } = this.facilities;
    const { weight, capacity } = coveringRow(structure);
    const knapsack = native.Knapsack.create(kernel, { integer: structure.capacity.map(() => 1), relaxed });
    knapsack.weight.set(weight);
    knapsack.capacity = capacity;
    knapsack.workLimit = KNAPSACK_WORK_LIMIT;
    return knapsack;
  }

  private bestCount(least: number): native.Selection {
    const { capacity, sites, count } = this.facilities.structure;
    const alwaysOpen = capacity.length - sites;
    return native.BestCount.create(this.facilities.kernel, {
      size: capacity.length,
      least: least + alwaysOpen,
      most: Math.min(count?.max ?? sites, sites) + alwaysOpen,
    });
  }

  /** For the customers, the rules and the surcharge. A unit step of a rule's price should move a site's profit about as much as unit steps of its customers' prices do. */
  private stepUnits(pricesCount: boolean): number[] {
    const { structure, rows } = this.facilities;
    const { demand, capacity, sites, rules } = structure;
    const siteSize = Math.min(
      sum(capacity) / (sites || 1),
      sum(demand) / (structure.count?.min || Math.sqrt(sites) || 1),
    );
    const pricedRows = pricesCount ? rows.length - 1 : rules.length;
    const priceUnit = (amount: number) => amount ** (structure.singleSource ? -0.75 : -0.5);
    const ruleUnit = (weights: readonly number[]) => (3 * Math.sqrt(siteSize || 1)) / (largestOf(weights) || Infinity);
    return [
      ...demand.map((amount) => (amount > 0 ? priceUnit(amount) : 0)),
      ...rows.map((row, r) => (r < pricedRows ? ruleUnit(row.coefficients) : 0)),
      2 * priceUnit(sum(demand) / demand.length || 1),
    ];
  }
}

export function pricedTransport(kernel: Kernel, structure: TransportStructure, relaxed: boolean): Relaxation {
  const { capacity, demand } = structure;
  const facilities = Facilities.of(kernel, structure);
  const countPositive = (values: Float64Array) => values.filter((value) => value > 0).length;
  // With every lane present, the knapsack's row alone decides whether demand can be met.
  const hasAllLanes =
    facilities.inner.laneStart.view[demand.length] === countPositive(capacity) * countPositive(demand);
  const transport = hasAllLanes ? undefined : new Transport(facilities);
  return {
    duals: [new DemandDual(facilities, relaxed)],
    *open(box): Steps<Opening> {
      if (!transport) return { work: 0, goesOn: true };
      const workBefore = transport.work;
      const goesOn = (yield* transport.solve(box.upper)) !== Infinity;
      return { bound: goesOn ? Infinity : -Infinity, work: transport.work - workBefore, goesOn };
    },
    dispose() {},
  };
}
