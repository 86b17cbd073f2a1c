import type { Kernel } from "../../kernel/kernel.js";
import { type LevelSettings, OUTCOMES, type Steps } from "../../level/level-method.js";
import { CAPACITY_SLACK, Network } from "../../lp/network.js";
import { Transport } from "../../lp/transport.js";
import type { Box } from "../../model/formulation/box.js";
import type { TransportStructure } from "../../model/formulation/formulation.js";
import type { Lanes } from "../../model/formulation/lanes.js";
import { commonUnit, largestOf, sum } from "../../model/vectors.js";
import type { LaneReport } from "../bounder.js";
import { type Descent, type DualFunction, KNAPSACK_WORK_LIMIT, type Opening, type Relaxation } from "../relaxation.js";

/** The work between two pauses of a run. */
const SLICE = 2e6;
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
  private readonly address: number;
  private readonly selection: number;
  private readonly gains: number;
  private readonly laneChoice: number;
  private readonly plain: Float64Array;

  constructor(
    private readonly network: Network,
    relaxed: boolean,
  ) {
    const { kernel, structure, address, rows } = network;
    const { call } = kernel;
    const { demand, singleSource } = structure;
    const least = coveringCount(structure, relaxed);
    this.size = demand.length + rows.length - 1;
    this.selection = least === undefined ? this.coveringKnapsack(relaxed) : this.bestCount(least);
    this.gains = singleSource ? call.newSingleGains(address, relaxed, commonUnit(demand)) : network.splitGains;
    this.laneChoice = singleSource ? call.newLaneChoice(address, this.gains) : 0;
    const units = kernel.newDoubles(this.stepUnits(least === undefined));
    this.address = call.newDemandDual(address, network.rules, this.gains, this.selection, units);
    this.plain = new Float64Array(this.size);
    this.plain.set(network.plainPrices());
  }

  coldStart(): Float64Array {
    return this.plain;
  }

  *descend(box: Box, multipliers: Float64Array, { cutoff, iterations }: LevelSettings): Steps<Descent> {
    const { network, address, selection } = this;
    const { kernel } = network;
    const { call } = kernel;
    const workBefore = call.dualWork(address);
    network.setSites(call.selectionLower(selection), box.lower);
    network.setSites(call.selectionUpper(selection), box.upper);
    if (box.lanes) kernel.ints(call.gainsBits(this.gains)).set(box.lanes.bits);
    kernel.doubles(call.dualMultipliers(address)).set(multipliers);
    if (!call.beginDual(address, cutoff, Math.min(iterations, 1e9)))
      return { bound: -Infinity, outcome: "cutoff", isInterrupted: false, iterations: 0, work: 0 };
    let code = call.advanceDual(address, SLICE);
    while (code === 0 && !(yield)) code = call.advanceDual(address, SLICE);
    call.finishDual(address, code || STOPPED);
    multipliers.set(kernel.doubles(call.dualMultipliers(address)).subarray(0, this.size));
    box.lower.set(network.getSites(call.selectionLower(selection)));
    box.upper.set(network.getSites(call.selectionUpper(selection)));
    const level = call.dualLevel(address);
    return {
      bound: call.levelValue(level),
      outcome: OUTCOMES[code] ?? "stopped",
      isInterrupted: code === 0,
      iterations: call.levelIterations(level),
      work: call.dualWork(address) - workBefore,
      profit: network.getSites(call.selectionProfit(selection)),
      candidate: network.getSites(call.levelWitness(level)),
      point: network.getSites(call.dualPoint(address)),
      lanes: box.lanes && this.laneReport(box.lanes, call.levelWitness(level)),
    };
  }

  private laneReport(lanes: Lanes, chosen: number): LaneReport {
    const { kernel } = this.network;
    const { call } = kernel;
    call.reviewLanes(this.laneChoice, chosen);
    return {
      allowed: { ...lanes, bits: kernel.ints(call.gainsBits(this.gains)).slice() },
      favourite: kernel.ints(call.laneFavourite(this.laneChoice)).slice(),
      share: kernel.doubles(call.laneShare(this.laneChoice)).slice(),
      suggested: kernel.ints(call.laneSuggested(this.laneChoice)).slice(),
    };
  }

  private coveringKnapsack(relaxed: boolean): number {
    const { kernel, structure } = this.network;
    const { weight, capacity } = coveringRow(structure);
    const integer = kernel.newBytes(structure.capacity.map(() => 1));
    const knapsack = kernel.call.newKnapsack(integer, relaxed, KNAPSACK_WORK_LIMIT);
    kernel.doubles(kernel.call.knapsackWeight(knapsack)).set(weight);
    kernel.call.setKnapsackLimits(knapsack, capacity, KNAPSACK_WORK_LIMIT);
    return knapsack;
  }

  private bestCount(least: number): number {
    const { capacity, sites, count } = this.network.structure;
    const alwaysOpen = capacity.length - sites;
    return this.network.kernel.call.newBestCount(
      capacity.length,
      least + alwaysOpen,
      Math.min(count?.max ?? sites, sites) + alwaysOpen,
    );
  }

  /** For the customers, the rules and the surcharge. A unit step of a rule's price should move a site's profit about as much as unit steps of its customers' prices do. */
  private stepUnits(pricesCount: boolean): number[] {
    const { structure, rows } = this.network;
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
  const network = Network.of(kernel, structure);
  const countPositive = (values: Float64Array) => values.filter((value) => value > 0).length;
  // With every lane present, the knapsack's row alone decides whether demand can be met.
  const hasAllLanes = kernel.call.countLanes(network.address) === countPositive(capacity) * countPositive(demand);
  const transport = hasAllLanes ? undefined : new Transport(network);
  return {
    duals: [new DemandDual(network, relaxed)],
    // biome-ignore lint/correctness/useYield: quick enough to need no pause
    *open(box): Steps<Opening> {
      if (!transport) return { work: 0, goesOn: true };
      const workBefore = transport.work;
      const goesOn = transport.solve(box.upper) < Infinity;
      return { bound: goesOn ? Infinity : -Infinity, work: transport.work - workBefore, goesOn };
    },
    dispose() {},
  };
}
