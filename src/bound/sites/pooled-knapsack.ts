// The multiple knapsack: an item takes and earns the same at every site, and may be left out. Pooling all the room gives
// one knapsack, whose optimum is a bound. With several items to a site it is mostly the optimum too, as they can be packed.

import type { Kernel } from "../../kernel/kernel.js";
import { Knapsack } from "../../knapsack/knapsack.js";
import { SAFETY } from "../../lp/dual-bound.js";
import type { Box } from "../../model/formulation/box.js";
import { type TransportStructure, useIn } from "../../model/formulation/formulation.js";
import { type Lanes, sitesOf } from "../../model/formulation/lanes.js";
import { GOLDEN, indices, sum } from "../../model/vectors.js";
import { CAPACITY_SLACK } from "../../sites/sites.js";
import { KNAPSACK_WORK_LIMIT } from "../relaxation.js";

const PACKINGS = 3;

/** Whether some customers may be left out, and each costs and takes the same wherever it goes. */
export function isMultipleKnapsack(structure: TransportStructure): boolean {
  const { sites, capacity, demand, costs, singleSource } = structure;
  if (!singleSource || capacity.length === sites) return false;
  return demand.every((_, j) => {
    const [first, ...others] = indices(sites).filter((site) => costs.at(site, j) < Infinity);
    return others.every(
      (site) => costs.at(site, j) === costs.at(first, j) && useIn(structure, site, j) === useIn(structure, first, j),
    );
  });
}

export class PooledKnapsack {
  private readonly pooled: Knapsack;
  private readonly single: Knapsack;
  /** Of the last box: each customer's sites, and the room that those with one site leave. */
  private choices: number[][] = [];
  private room: number[] = [];
  private packings = 0;
  private ownWork = 0;

  constructor(
    kernel: Kernel,
    private readonly structure: TransportStructure,
  ) {
    const whole = new Uint8Array(structure.demand.length).fill(1);
    [this.pooled, this.single] = [0, 1].map(() => new Knapsack(kernel, whole, { workLimit: KNAPSACK_WORK_LIMIT }));
  }

  get work(): number {
    return this.ownWork + this.pooled.work + this.single.work;
  }

  /** On the score. */
  bound({ lower, upper }: Box, lanes: Lanes): number {
    const { structure, pooled } = this;
    const { sites, demand, costs, fixedCost, packing, capacity } = structure;
    const box = { lower: demand.map(() => 0), upper: demand.map(() => 0) };
    const [offered, limits] = [new Float64Array(sites), packing?.limit ?? capacity];
    this.choices = indices(demand.length).map((j) => sitesOf(lanes, j));
    this.room = indices(sites).map((site) => upper[site] * limits[site] * (1 + CAPACITY_SLACK));
    const terms = indices(sites).map((site) => -Math.min(lower[site] * fixedCost[site], upper[site] * fixedCost[site]));
    for (const [j, [first, ...others]] of this.choices.entries()) {
      if (first === undefined) continue;
      const mayBeLeft = others.at(-1) === sites;
      terms.push(-demand[j] * costs.at(mayBeLeft ? sites : first, j));
      if (first === sites) continue;
      const use = useIn(structure, first, j);
      if (others.length === 0) this.room[first] -= use;
      else {
        [box.lower[j], box.upper[j], pooled.weight[j]] = [Number(!mayBeLeft), 1, use];
        pooled.profit[j] = mayBeLeft ? demand[j] * (costs.at(sites, j) - costs.at(first, j)) : 0;
        for (const site of this.choices[j])
          if (site < sites && use <= limits[site] * (1 + CAPACITY_SLACK)) offered[site] += use;
      }
    }
    pooled.capacity = sum(this.room.map((room, site) => Math.min(room, offered[site] * (1 + CAPACITY_SLACK))));
    pooled.setBox(box);
    this.ownWork += 10 * (demand.length * sites);
    return sum(terms) + pooled.solve() + SAFETY * (sum(terms.map(Math.abs)) + sum(pooled.profit.map(Math.abs)));
  }

  /** By customer: a site, for as many of the last bound's items as go in. Site after site is filled as full as it can be. */
  pack(): Int32Array {
    const tries = indices(PACKINGS).map(() => this.packOnce());
    const lossOf = (siteOf: Int32Array) => sum(this.pooled.profit.filter((_, j) => siteOf[j] === this.structure.sites));
    return tries.reduce((best, own) => (lossOf(own) < lossOf(best) ? own : best));
  }

  private packOnce(): Int32Array {
    const { pooled, single, choices, room } = this;
    const { sites } = this.structure;
    const siteOf = Int32Array.from(choices, (own) =>
      own.length === 1 || own.at(-1) === sites ? Number(own.at(-1)) : -1,
    );
    const waiting = pooled.solution.slice();
    const noise = (k: number) => (++this.packings * (k + 1) * GOLDEN) % 1;
    const order = indices(sites).map((site) => ({ site, key: room[site] * (0.5 + noise(site)) }));
    const mean = sum(pooled.weight) / pooled.weight.length || 1;
    single.weight.set(pooled.weight);
    for (const { site } of order.sort((left, right) => left.key - right.key)) {
      // Large items go first, since small ones fit the last gaps.
      single.profit.set(pooled.weight.map((use, j) => use * (1 + (2e-3 * noise(j) * use) / mean)));
      single.capacity = room[site];
      single.setBox({
        lower: waiting.map(() => 0),
        upper: waiting.map((is, j) => Number(is > 0 && choices[j].includes(site))),
      });
      if (single.solve() === -Infinity) continue;
      for (const [j, isTaken] of single.solution.entries()) if (isTaken) [siteOf[j], waiting[j]] = [site, 0];
    }
    this.ownWork += 40 * sites * waiting.length;
    return siteOf;
  }
}
