// Walks the variants of a subgraph depth first under fixed multipliers μ and λ. A variant scores at most
// Σ (w_i − c_i − λ·a_i)·x_i − μ·b + λ·side, so each site set against its sign costs its profit of the bound.

import type { Doubles } from "../../kernel/kernel.js";
import { SAFETY } from "../../lp/dual-bound.js";
import { type Box, copyBox } from "../../model/formulation/box.js";
import { lowerOf, upperOf } from "../../model/formulation/program.js";
import type { Steps } from "../../model/steps.js";
import { dot, largestOf, sum } from "../../model/vectors.js";
import type { LoadedSites } from "../../sites/sites.js";
import { type Count, rescale } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, type Ledger } from "../ledger.js";
import type { Enumeration } from "../structure-handler.js";
import type { Subgraph } from "../subgraph.js";
import type { EvaluationOutcome, Evaluator } from "./evaluator.js";

/** Work after which the rest of a subgraph goes back to the frontier. */
const STRETCH = 2e6;
const MOST_DEPTH = 2000;

/** One side of a rule as Σ weight·x ≤ side. `room` is what is left with every undecided site at its lighter value. */
interface Limit {
  readonly side: number;
  room: number;
}

export class SiteEnumerator {
  private ownWork = 0;
  private readonly plain: Float64Array;
  private readonly profit: Float64Array;
  private readonly buffers: { readonly multiplier: Doubles; readonly upper: Doubles; readonly gain: Doubles };
  private readonly limits: Limit[] = [];
  private readonly limitsOfSite: { readonly limit: Limit; readonly weight: number }[][];
  private subgraph!: Subgraph;
  private ledger!: Ledger;
  private box!: Box;
  /** The free sites, clearest decision first. */
  private free: number[] = [];
  private open: Subgraph[] = [];
  private unsettled: Subgraph[] = [];
  private multipliers!: Float64Array;
  private nodes = 0;
  private workLimit = 0;

  constructor(
    private readonly loaded: LoadedSites,
    private readonly incumbent: Incumbent,
    private readonly evaluator: Evaluator,
  ) {
    const { sites, capacity, demand } = loaded.structure;
    this.plain = loaded.plainMultipliers();
    this.profit = new Float64Array(sites);
    const [multiplier, upper, gain] = [demand, capacity, capacity].map(({ length }) => loaded.kernel.doubles(length));
    this.buffers = { multiplier, upper, gain };
    this.limitsOfSite = Array.from(this.profit, () => []);
    for (const row of loaded.rows) {
      const rounding = 1e-12 * sum(row.coefficients.map(Math.abs));
      for (const [sign, side] of [
        [1, upperOf(row)],
        [-1, -lowerOf(row)],
      ].filter(([, end]) => end < Infinity)) {
        const limit = { side: side + rounding, room: 0 };
        this.limits.push(limit);
        for (const [k, site] of row.variables.entries())
          this.limitsOfSite[site].push({ limit, weight: sign * row.coefficients[k] });
      }
    }
  }

  get work(): number {
    return this.ownWork + this.evaluator.work;
  }

  /** `multipliers` are those of the structure's rows, and perhaps of the rules after them. */
  *enumerate(subgraph: Subgraph, ledger: Ledger, multipliers = this.plain): Steps<Enumeration> {
    const { lower, upper } = subgraph.box;
    const bound = this.findProfits(subgraph.box, multipliers);
    const nodesBefore = this.nodes + this.evaluator.nodes;
    Object.assign(this, {
      subgraph,
      ledger,
      box: copyBox(subgraph.box),
      multipliers,
      open: [],
      unsettled: [],
      workLimit: this.work + STRETCH,
    });
    this.free = [...lower.keys()].filter((i) => lower[i] < upper[i]);
    this.free.sort((left, right) => Math.abs(this.profit[right]) - Math.abs(this.profit[left]));
    for (const limit of this.limits) limit.room = limit.side;
    for (const [site, own] of this.limitsOfSite.entries()) {
      for (const { limit, weight } of own) limit.room -= Math.min(weight * lower[site], weight * upper[site]);
    }
    yield* this.visit(
      0,
      subgraph.count,
      bound,
      this.limits.every(({ room }) => room >= 0),
    );
    return {
      open: this.open.reverse(),
      unsettled: this.unsettled,
      nodes: this.nodes + this.evaluator.nodes - nodesBefore,
    };
  }

  /** Sets each site's profit and returns the bound of the box. */
  private findProfits({ lower, upper }: Box, multipliers: Float64Array): number {
    const { loaded, profit } = this;
    const { rows } = loaded;
    const { demand, fixedCost, sites } = loaded.structure;
    const ofRows = multipliers.subarray(0, demand.length);
    this.buffers.multiplier.set(ofRows);
    loaded.setSites(this.buffers.upper, upper);
    loaded.continuousGains.findGains(this.buffers);
    const gain = this.buffers.gain.copy();
    let bound = (gain[sites] ?? 0) - dot(ofRows, demand);
    let magnitude =
      dot(ofRows.map(Math.abs), demand.map(Math.abs)) +
      sum(gain.map(Math.abs)) +
      loaded.continuousGains.magnitude +
      dot(upper, fixedCost.map(Math.abs));
    for (let i = 0; i < sites; i++) profit[i] = gain[i] - fixedCost[i];
    for (const [r, multiplier] of multipliers.subarray(demand.length).entries()) {
      const { variables, coefficients } = rows[r];
      const side = multiplier > 0 ? upperOf(rows[r]) : lowerOf(rows[r]);
      if (multiplier === 0 || !Number.isFinite(side)) continue;
      bound += multiplier * side;
      magnitude += Math.abs(multiplier) * (Math.abs(side) + variables.length * largestOf(coefficients));
      for (const [k, site] of variables.entries()) profit[site] -= multiplier * coefficients[k];
    }
    for (let i = 0; i < sites; i++) bound += Math.max(lower[i] * profit[i], upper[i] * profit[i]);
    this.ownWork += 30 * (demand.length + sites);
    return bound + SAFETY * magnitude;
  }

  private readonly postpone = (box: Box, count: Count, bound: number): void => {
    const { bound: inherited, warmStart } = this.subgraph;
    this.open.push({ box, count, bound: Math.min(bound, inherited), warmStart });
  };

  private *visit(depth: number, count: Count, bound: number, mayHold: boolean): Steps<void> {
    const { ledger, box } = this;
    if (this.work > this.workLimit || depth > MOST_DEPTH) {
      this.postpone(copyBox(box), count, bound);
      return;
    }
    this.nodes++;
    this.ownWork += 20;
    if (!mayHold) ledger.record(Cause.infeasible, count);
    else if (bound <= this.incumbent.cutoff) ledger.record(Cause.prices, count);
    else if (depth < this.free.length) yield* this.branch(depth, count, bound);
    else {
      const outcome = yield* this.settle(count);
      if (outcome !== "settled") this.postpone(copyBox(box), count, bound);
      if (outcome === "stopped") this.workLimit = 0;
      if (outcome === "undecided") this.unsettled.push(this.open.pop() as Subgraph);
    }
  }

  /** All sites are fixed. */
  private *settle(count: Count): Steps<EvaluationOutcome> {
    const { ledger, box, multipliers, postpone } = this;
    if (box.lanes) return yield* this.evaluator.enumerateLanes({ box, count, multipliers, ledger, postpone });
    const outcome = yield* this.evaluator.evaluate(box.upper, { multipliers });
    if (outcome === "settled") ledger.record(Cause.enumerated, 1);
    return outcome;
  }

  private *branch(depth: number, count: Count, bound: number): Steps<void> {
    const { lower, upper } = this.box;
    const site = this.free[depth];
    const own = this.limitsOfSite[site];
    const rooms = own.map(({ limit }) => limit.room);
    const [least, most] = [lower[site], upper[site]];
    const part = rescale(count, most - least + 1, 1);
    for (let steps = 0; steps <= most - least; steps++) {
      const value = this.profit[site] > 0 ? most - steps : least + steps;
      lower[site] = upper[site] = value;
      let mayHold = true;
      for (let k = 0; k < own.length; k++) {
        const { limit, weight } = own[k];
        limit.room = rooms[k] - weight * (value - (weight > 0 ? least : most));
        mayHold &&= limit.room >= 0;
      }
      yield* this.visit(depth + 1, part, bound - steps * Math.abs(this.profit[site]), mayHold);
    }
    for (let k = 0; k < own.length; k++) own[k].limit.room = rooms[k];
    [lower[site], upper[site]] = [least, most];
  }
}
