import { Knapsack, type KnapsackOptions } from "../../knapsack/knapsack.js";
import type { Steps } from "../../level/level-method.js";
import { SAFETY } from "../../lp/dual-bound.js";
import { lanesOf } from "../../lp/lanes.js";
import { Transport } from "../../lp/transport.js";
import { type Box, binaryBox } from "../../model/box.js";
import type { TransportStructure } from "../../model/formulation.js";
import { sum } from "../../model/vectors.js";
import { type DualFunction, KNAPSACK_WORK_LIMIT, type Opening, type Relaxation } from "../relaxation.js";
import { plainPrices, SiteGains } from "./site-gains.js";

/** The knapsack (15) as a maximisation: −Σ a_i·x_i ≤ −Σ b_j. */
export function coveringKnapsack({ capacity, demand }: TransportStructure, options: KnapsackOptions): Knapsack {
  const knapsack = new Knapsack(new Uint8Array(capacity.length).fill(1), options);
  knapsack.weight.set(capacity.map((size) => -size));
  knapsack.capacity = -sum(demand) + SAFETY * (sum(demand) + sum(capacity));
  return knapsack;
}

/** The demand rows priced by μ: cost ≥ μ·b + min Σ (c_i − w_i(μ))·x_i over the covering knapsack. */
class DemandDual implements DualFunction {
  readonly cuts = 20;
  readonly unit: Float64Array;
  readonly subgradient: Float64Array;
  readonly witness: Float64Array;
  readonly knapsack: Knapsack;
  remainder = 0;
  private readonly gains: SiteGains;
  private readonly plain: Float64Array;
  private box: Box;

  constructor(
    private readonly structure: TransportStructure,
    relaxed: boolean,
  ) {
    this.unit = structure.demand.map((demand) => (demand > 0 ? 1 / Math.sqrt(demand) : 0));
    this.subgradient = new Float64Array(structure.demand.length);
    this.knapsack = coveringKnapsack(structure, { relaxed, workLimit: KNAPSACK_WORK_LIMIT });
    this.witness = this.knapsack.solution;
    this.gains = new SiteGains(structure);
    this.plain = plainPrices(structure);
    this.box = binaryBox(structure.capacity.length);
  }

  get work(): number {
    return this.gains.work + this.knapsack.work;
  }

  setBox(box: Box): void {
    this.box = box;
    this.knapsack.setBox(box);
  }

  coldStart(): Float64Array {
    return this.plain;
  }

  evaluate(price: Float64Array): number {
    const { gains, knapsack, subgradient, witness } = this;
    const { demand, fixedCost } = this.structure;
    const { upper } = this.box;
    let payment = 0;
    let magnitude = 0;
    for (let j = 0; j < demand.length; j++) {
      payment += price[j] * demand[j];
      magnitude += Math.abs(price[j] * demand[j]);
      subgradient[j] = -demand[j];
    }
    gains.setPrices(price);
    for (let i = 0; i < fixedCost.length; i++) {
      const gain = upper[i] > 0 ? gains.gainOf(i) : 0;
      knapsack.profit[i] = gain - fixedCost[i];
      magnitude += gain + upper[i] * Math.abs(fixedCost[i]);
    }
    this.remainder = SAFETY * magnitude - payment;
    const value = this.remainder + knapsack.solve();
    for (let i = 0; i < fixedCost.length; i++) if (witness[i] > 0) gains.addDeliveries(i, witness[i], subgradient);
    return value;
  }
}

export function pricedTransport(structure: TransportStructure, relaxed: boolean): Relaxation {
  const { capacity, demand } = structure;
  const countPositive = (values: Float64Array) => values.filter((value) => value > 0).length;
  // With every lane present, the knapsack's row alone decides feasibility.
  const hasAllLanes = lanesOf(structure).start[demand.length] === countPositive(capacity) * countPositive(demand);
  const transport = hasAllLanes ? undefined : new Transport(structure);
  return {
    duals: [new DemandDual(structure, relaxed)],
    // biome-ignore lint/correctness/useYield: quick enough to need no pause
    *open(box): Steps<Opening> {
      if (!transport) return { work: 0, goesOn: true };
      transport.work = 0;
      const goesOn = transport.solve(box.upper) < Infinity;
      return { bound: goesOn ? Infinity : -Infinity, work: transport.work, goesOn };
    },
    dispose() {},
  };
}
