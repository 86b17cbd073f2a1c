// Walks the assignments to one set of open sites depth first. With the LP's multipliers t on the capacities, an assignment
// costs at least Σ_j b_j·(r_ij + t_i) − Σ_i t_i·a_i, so each customer's choice has a loss of its own.

import { SAFETY } from "../../lp/dual-bound.js";
import type { Box } from "../../model/formulation/box.js";
import { type TransportStructure, useIn } from "../../model/formulation/formulation.js";
import { assignLane, copyLanes, type Lanes, sitesOf } from "../../model/formulation/lanes.js";
import { dot, indices } from "../../model/vectors.js";
import { CAPACITY_SLACK } from "../../sites/sites.js";
import { type Count, rescale } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, type Ledger } from "../ledger.js";
import type { LaneTask } from "../sites/evaluator.js";

const NODES_A_STRETCH = 20_000;
const MOST_DEPTH = 2000;

interface Choice {
  readonly site: number;
  /** What the bound loses against the customer's best site. */
  readonly loss: number;
}

export class AssignmentEnumerator {
  private nodes = 0;
  private box!: Box;
  private ledger!: Ledger;
  private postpone!: LaneTask["postpone"];
  private customers: { readonly index: number; readonly choices: readonly Choice[] }[] = [];
  private readonly siteOf: Int32Array;
  private room = new Float64Array(0);
  private nodeLimit = 0;

  constructor(
    private readonly structure: TransportStructure,
    private readonly incumbent: Incumbent,
    private readonly offer: (open: Float64Array, siteOf: Int32Array) => void,
  ) {
    this.siteOf = new Int32Array(structure.demand.length);
  }

  /** Returns the number of nodes. */
  enumerate({ box, count, ledger, postpone }: LaneTask, capacityMultiplier: Float64Array): number {
    Object.assign(this, { box, ledger, postpone, nodes: 0, nodeLimit: NODES_A_STRETCH });
    this.visitFirst(count, this.listChoices(box, capacityMultiplier));
    return this.nodes;
  }

  /** Lists each customer's choices, the largest customers first, and returns the bound of the box. */
  private listChoices(box: Box, capacityMultiplier: Float64Array): number {
    const { capacity, demand, costs: unitCost, fixedCost, packing } = this.structure;
    const ifOpen = (size: number, site: number) => (box.upper[site] ?? 1) * size * (1 + CAPACITY_SLACK);
    const outletMultiplier = dot(capacityMultiplier, capacity.map(ifOpen));
    this.room = (packing?.limit ?? capacity).map(ifOpen);
    let bound = outletMultiplier - dot(box.upper, fixedCost);
    let magnitude = outletMultiplier + dot(box.upper, fixedCost.map(Math.abs));
    this.customers = indices(demand.length)
      .filter((j) => demand[j] > 0)
      .map((index) => {
        const costs = sitesOf(box.lanes as Lanes, index).map((site) => ({
          site,
          cost: demand[index] * (unitCost.at(site, index) + capacityMultiplier[site]),
        }));
        const [{ cost: least }] = costs.sort((left, right) => left.cost - right.cost);
        bound -= least;
        magnitude += Math.abs(least);
        return { index, choices: costs.map(({ site, cost }) => ({ site, loss: cost - least })) };
      })
      .sort(
        (left, right) =>
          Number(right.choices.length === 1) - Number(left.choices.length === 1) ||
          demand[right.index] - demand[left.index],
      );
    this.siteOf.fill(-1);
    return bound + SAFETY * magnitude;
  }

  /** Customers without a choice take their room first, and do not count towards the depth. */
  private visitFirst(count: Count, bound: number): void {
    const settled = this.customers.filter(({ choices }) => choices.length === 1);
    for (const { index, choices } of settled) {
      this.siteOf[index] = choices[0].site;
      this.room[choices[0].site] -= useIn(this.structure, choices[0].site, index);
    }
    this.customers = this.customers.slice(settled.length);
    if (this.room.some((left) => left < 0)) this.ledger.record(Cause.infeasible, count);
    else this.visit(0, count, bound);
  }

  private visit(depth: number, count: Count, bound: number): void {
    const { ledger, box } = this;
    if (bound <= this.incumbent.cutoffIn(box)) ledger.record(Cause.prices, count);
    else if (++this.nodes > this.nodeLimit || depth > MOST_DEPTH) this.postpone(this.currentBox(depth), count, bound);
    else if (depth < this.customers.length) this.branch(depth, count, bound);
    else {
      this.offer(box.upper, this.siteOf);
      this.nodeLimit -= this.siteOf.length / 10;
      ledger.record(Cause.enumerated, 1);
    }
  }

  private branch(depth: number, count: Count, bound: number): void {
    const { ledger, room, siteOf } = this;
    const { index, choices } = this.customers[depth];
    const part = rescale(count, choices.length, 1);
    for (const { site, loss } of choices) {
      const before = room[site];
      siteOf[index] = site;
      room[site] -= useIn(this.structure, site, index);
      if (room[site] < 0) ledger.record(Cause.infeasible, part);
      else this.visit(depth + 1, part, bound - loss);
      room[site] = before;
    }
  }

  private currentBox(depth: number): Box {
    const lanes = copyLanes(this.box.lanes as Lanes);
    for (const { index } of this.customers.slice(0, depth)) assignLane(lanes, index, this.siteOf[index]);
    return { lower: this.box.lower.slice(), upper: this.box.upper.slice(), lanes };
  }
}
