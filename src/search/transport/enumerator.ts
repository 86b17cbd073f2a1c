import { plainPrices, SiteGains } from "../../bound/transport/site-gains.js";
import { SAFETY } from "../../lp/dual-bound.js";
import { type Box, copyBox } from "../../model/box.js";
import type { TransportStructure } from "../../model/formulation.js";
import { dot, sum } from "../../model/vectors.js";
import { type Count, rescale } from "../count.js";
import type { Books, Enumeration } from "../explorer.js";
import { Fate } from "../ledger.js";
import type { Subgraph } from "../subgraph.js";
import type { Pricer } from "./pricer.js";

/** Work after which the rest of a subgraph goes back to the frontier. */
const STRETCH = 2e6;
const MOST_DEPTH = 2000;

/**
 * Walks the variants of a subgraph depth first under fixed prices μ. A variant scores at most
 * Σ (w_i − c_i)·x_i − μ·b, so each site set against its sign costs |w_i − c_i| of the bound.
 */
export class SiteEnumerator {
  private ownWork = 0;
  private readonly gains: SiteGains;
  private readonly plain: Float64Array;
  private readonly profit: Float64Array;
  private readonly totalDemand: number;
  private subgraph!: Subgraph;
  private box!: Box;
  /** The free sites, clearest decision first. */
  private free: number[] = [];
  private open: Subgraph[] = [];
  private nodes = 0;
  private workLimit = 0;

  constructor(
    private readonly structure: TransportStructure,
    private readonly books: Books,
    private readonly pricer: Pricer,
  ) {
    this.gains = new SiteGains(structure);
    this.plain = plainPrices(structure);
    this.profit = new Float64Array(structure.capacity.length);
    this.totalDemand = sum(structure.demand);
  }

  get work(): number {
    return this.ownWork + this.gains.work + this.pricer.transport.work;
  }

  enumerate(subgraph: Subgraph, prices = this.plain): Enumeration {
    const { capacity } = this.structure;
    const { lower, upper } = subgraph.box;
    const bound = this.priceSites(subgraph.box, prices);
    this.subgraph = subgraph;
    this.box = copyBox(subgraph.box);
    this.free = [...capacity.keys()].filter((i) => lower[i] < upper[i]);
    this.free.sort((left, right) => Math.abs(this.profit[right]) - Math.abs(this.profit[left]));
    this.open = [];
    this.nodes = 0;
    this.workLimit = this.work + STRETCH;
    this.visit(0, subgraph.count, bound, dot(capacity, upper) * (1 + 1e-12) - this.totalDemand);
    return { open: this.open.reverse(), nodes: this.nodes };
  }

  /** Sets each site's profit and returns the bound of the box. */
  private priceSites({ lower, upper }: Box, prices: Float64Array): number {
    const { demand, fixedCost } = this.structure;
    this.gains.setPrices(prices);
    let bound = -dot(prices, demand);
    let magnitude = dot(prices.map(Math.abs), demand);
    for (let i = 0; i < fixedCost.length; i++) {
      if (upper[i] === 0) continue;
      const gain = this.gains.gainOf(i);
      this.profit[i] = gain - fixedCost[i];
      bound += lower[i] === 1 ? this.profit[i] : Math.max(0, this.profit[i]);
      magnitude += gain + Math.abs(fixedCost[i]);
    }
    return bound + SAFETY * magnitude;
  }

  /** `spare` is the capacity beyond the demand with all undecided sites open. */
  private visit(depth: number, count: Count, bound: number, spare: number): void {
    const { ledger, incumbent } = this.books;
    const { lower, upper } = this.box;
    if (this.work > this.workLimit || depth > MOST_DEPTH) {
      const { bound: inherited, warmStart } = this.subgraph;
      this.open.push({ box: copyBox(this.box), count, bound: Math.min(bound, inherited), warmStart });
      return;
    }
    this.nodes++;
    this.ownWork += 20;
    if (spare < 0) ledger.record(Fate.infeasible, count);
    else if (bound <= incumbent.cutoff) ledger.record(Fate.prices, count);
    else if (depth === this.free.length) {
      this.pricer.price(upper);
      ledger.record(Fate.enumerated, 1);
    } else {
      const site = this.free[depth];
      const half = rescale(count, 2, 1);
      const preferred = this.profit[site] > 0 ? 1 : 0;
      for (const value of [preferred, 1 - preferred]) {
        lower[site] = upper[site] = value;
        const loss = value === preferred ? 0 : Math.abs(this.profit[site]);
        this.visit(depth + 1, half, bound - loss, spare - (1 - value) * this.structure.capacity[site]);
      }
      lower[site] = 0;
      upper[site] = 1;
    }
  }
}
