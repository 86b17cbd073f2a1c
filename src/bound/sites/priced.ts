// The method `priced` for every structure with gates. The dual function and the level method both run in the kernel. This side copies
// the box and the multipliers in, lets the kernel work in slices so that a solve can pause, and copies the narrowed box and the report out.

import * as native from "../../kernel/generated/handles.js";
import type { Kernel } from "../../kernel/kernel.js";
import { figuresOf, type LevelSettings, OUTCOMES, recall } from "../../level/level-method.js";
import type { Box } from "../../model/formulation/box.js";
import type { Lanes } from "../../model/formulation/lanes.js";
import type { Steps } from "../../model/steps.js";
import { largestOf, sum } from "../../model/vectors.js";
import { type GateStructure, sitesOf } from "../../sites/create.js";
import { LoadedFacilities } from "../../sites/facilities.js";
import { LoadedNetwork } from "../../sites/network.js";
import { type BoundGains, type LoadedSites, SLICE } from "../../sites/sites.js";
import { Transport } from "../../sites/transport.js";
import type { LaneReport } from "../bounder.js";
import type { DualFunction, DualRun, LpStart, Relaxation } from "../relaxation.js";
import { isMultipleKnapsack, PooledKnapsack } from "./pooled-knapsack.js";
import { coveringCount, selectionOf } from "./selection.js";

/** The code of a run that was stopped from outside. */
const STOPPED = OUTCOMES.indexOf("stopped");

/**
 * While this many sites are still to be chosen, the knapsack's best multipliers are nearly its LP's, and the cutoff is far. A short run then
 * iterates on the LP, in shorter steps and with quick bounds on the gains of idle sites, and is exact only at its best multipliers. A longer run is meant to converge.
 */
const [MANY_SITES, SHORT_RUN] = [15, 120];

/** The priced bound of kernel/sites/lagrangean.ts. Its multipliers are those of the structure's rows, and then those of the rules. */
export class Lagrangean implements DualFunction {
  readonly size: number;
  readonly memorySize: number;
  private readonly dual: native.Lagrangean;
  private readonly selection: native.Selection;
  private readonly single: BoundGains["single"];
  private readonly plain: Float64Array;
  private readonly mayBeRough: boolean;
  private readonly pool: PooledKnapsack | undefined;

  constructor(
    private readonly sites: LoadedSites,
    relaxed: boolean,
  ) {
    const { kernel, structure, inner: model, rules } = sites;
    const counts = structure.tiers.map((tier) => coveringCount(structure, tier, relaxed));
    const { gains, single } = sites.boundGains(relaxed);
    const { rowUnits, shiftUnits, shiftBits } = sites.metric();
    const unit = [...Array.from(rowUnits), ...this.ruleUnits(counts), ...shiftUnits];
    this.size = structure.demand.length + sites.ruleCount;
    this.selection = selectionOf(kernel, structure, structure.capacity.length, counts, relaxed);
    this.single = single;
    this.mayBeRough =
      !(sites instanceof LoadedNetwork) && !single && !relaxed && counts.length === 1 && counts[0] === undefined;
    this.dual = native.newLagrangean(kernel, { model, rules, gains, selection: this.selection, unit, shiftBits });
    this.memorySize = this.dual.level.memory.numbers.view.length;
    this.plain = new Float64Array(this.size);
    this.plain.set(sites.plainMultipliers());
    if (sites instanceof LoadedFacilities && !relaxed && isMultipleKnapsack(sites.structure))
      this.pool = new PooledKnapsack(kernel, sites.structure);
  }

  coldStart(): Float64Array {
    return this.plain;
  }

  *minimiseDual(box: Box, multipliers: Float64Array, settings: LevelSettings): Steps<DualRun> {
    const { cutoff, iterations, memory, onIteration } = settings;
    const { sites, dual, selection, single } = this;
    const { work: workBefore, level } = dual;
    sites.setSites(selection.lower, box.lower);
    sites.setSites(selection.upper, box.upper);
    if (box.lanes) single?.gains.lanes.bits.set(box.lanes.bits);
    dual.multipliers.set(multipliers);
    selection.isRough = this.mayBeRough && iterations <= SHORT_RUN && this.sitesToChoose(box) >= MANY_SITES;
    level.firstShare = selection.isRough ? 0.2 : 0.5;
    recall(level, settings);
    if (!dual.begin({ cutoff, iterations: Math.min(iterations, 1e9) }))
      return { bound: -Infinity, outcome: "cutoff", isInterrupted: false, iterations: 0, work: 0 };
    let code = 0;
    do {
      code = dual.advance(onIteration ? 0 : SLICE);
      onIteration?.(figuresOf(level));
    } while (code === 0 && !(yield));
    dual.finish({ outcome: code || STOPPED, remembers: memory !== undefined });
    memory?.set(level.memory.numbers.view);
    multipliers.set(dual.multipliers.view.subarray(0, this.size));
    box.lower.set(sites.getSites(selection.lower));
    box.upper.set(sites.getSites(selection.upper));
    const run: DualRun = {
      bound: level.value,
      outcome: OUTCOMES[code] ?? "stopped",
      isInterrupted: code === 0,
      iterations: level.iterations,
      work: dual.work - workBefore,
      profit: sites.getSites(selection.profit),
      candidate: sites.getSites(level.primalPoint),
      point: sites.getSites(dual.point),
      lanes: box.lanes && this.laneReport(box.lanes),
    };
    return this.pool && level.value > cutoff ? this.pooled(this.pool, box, run, cutoff) : run;
  }

  /** About how many of the free sites it takes to hold the demand. */
  private sitesToChoose({ lower, upper }: Box): number {
    const { capacity, tiers } = this.sites.structure;
    let [rest, free, room] = [tiers[0].demand, 0, 0];
    for (let site = 0; site < lower.length; site++) {
      rest -= lower[site] * capacity[site];
      free += upper[site] - lower[site];
      room += (upper[site] - lower[site]) * capacity[site];
    }
    return (free * rest) / room;
  }

  /** Where the pooled knapsack's bound is the better one, so are its items. */
  private pooled(pool: PooledKnapsack, box: Box, run: DualRun, cutoff: number): DualRun {
    const [{ lanes }, workBefore] = [run, pool.work];
    const bound = Math.min(run.bound, lanes ? pool.bound(box, lanes.allowed) : Infinity);
    const packed = lanes && bound < run.bound && bound > cutoff && { lanes: { ...lanes, suggested: pool.pack() } };
    return { ...run, bound, ...packed, work: run.work + pool.work - workBefore };
  }

  private laneReport(lanes: Lanes): LaneReport | undefined {
    if (!this.single) return undefined;
    const { gains, choice } = this.single;
    choice.review(this.dual.level.primalPoint);
    return {
      allowed: { ...lanes, bits: gains.lanes.bits.copy() },
      favourite: choice.favourite.copy(),
      share: choice.share.copy(),
      suggested: choice.suggested.copy(),
    };
  }

  /**
   * A unit step of a rule's multiplier should move a site's profit about as much as unit steps of its customers' multipliers do.
   * A count that the selection keeps has no multiplier, nor has a row that the flows imply.
   */
  private ruleUnits(counts: readonly (number | undefined)[]): number[] {
    const { structure, rows } = this.sites;
    const { demand, capacity, sites, rules, tiers } = structure;
    const siteSize = Math.min(
      sum(capacity) / (sites || 1),
      sum(demand.map(Math.abs)) / (tiers[0].count?.min || Math.sqrt(sites) || 1),
    );
    const isDualised = [
      ...rules.map(() => true),
      ...tiers.flatMap(({ count }, t) => (count ? counts[t] === undefined : [])),
    ];
    return rows.map(({ coefficients }, r) =>
      isDualised[r] ? (3 * Math.sqrt(siteSize || 1)) / (largestOf(coefficients) || Infinity) : 0,
    );
  }
}

export function pricedSites(kernel: Kernel, structure: GateStructure, relaxed: boolean): Relaxation {
  const sites = sitesOf(kernel, structure);
  const transport =
    sites instanceof LoadedFacilities && !sites.structure.isUncapacitated && !sites.hasAllLanes
      ? new Transport(sites)
      : undefined;
  return {
    duals: [new Lagrangean(sites, relaxed)],
    *open(box): Steps<LpStart> {
      if (!transport) return { work: 0, goesOn: true };
      const workBefore = transport.work;
      const goesOn = (yield* transport.solve(box.upper)) !== Infinity;
      return { bound: goesOn ? Infinity : -Infinity, work: transport.work - workBefore, goesOn };
    },
    dispose() {},
  };
}
