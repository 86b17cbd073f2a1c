import type { Box } from "../model/box.js";
import { ExpandingCore } from "./core.js";
import { Pieces } from "./pieces.js";

export interface KnapsackOptions {
  /** Solve the LP relaxation instead. */
  readonly relaxed?: boolean;
  /** States after which `solve` settles for an upper bound. */
  readonly workLimit?: number;
}

/**
 * max profit·x with weight·x ≤ capacity over a finite box, where x is whole wherever `integer` says so.
 * Weights and profits are real and of any sign; a ≥ row is the negated one.
 */
export class Knapsack {
  readonly profit: Float64Array;
  readonly weight: Float64Array;
  capacity = 0;
  /** A feasible x of the last solve; optimal unless the work limit struck. */
  readonly solution: Float64Array;
  /** Counted work, over all solves. */
  work = 0;
  box: Box;
  /** The free variables, kept sorted by falling rate so that a similar solve finds them nearly in order. */
  private readonly free: Int32Array;
  private freeCount = 0;
  private readonly rate: Float64Array;
  private readonly whole = new Pieces();
  private readonly divisible = new Pieces();
  private readonly core = new ExpandingCore(this.whole, this.divisible);
  readonly relaxed: boolean;
  private readonly workLimit: number;
  /** The greedy solution, and the LP's dual price of capacity. */
  private greedyProfit = 0;
  private slack = 0;
  private breakRate = 0;

  constructor(
    private readonly integer: Uint8Array,
    { relaxed = false, workLimit = Infinity }: KnapsackOptions = {},
  ) {
    const size = integer.length;
    this.profit = new Float64Array(size);
    this.weight = new Float64Array(size);
    this.solution = new Float64Array(size);
    this.rate = new Float64Array(size);
    this.free = new Int32Array(size);
    this.box = { lower: this.solution, upper: this.solution };
    this.relaxed = relaxed;
    this.workLimit = workLimit;
  }

  setBox(box: Box): void {
    this.box = box;
    this.freeCount = 0;
    for (let j = 0; j < this.integer.length; j++) if (box.lower[j] < box.upper[j]) this.free[this.freeCount++] = j;
  }

  /** The optimum, or −∞ if nothing fits. */
  solve(): number {
    this.sortByRate();
    return this.search(-Infinity, Infinity);
  }

  /** After a solve, and with the box narrowed in place since: may some x beat `floor`? If so, `solution` does or is near. */
  exceeds(floor: number): boolean {
    return this.search(floor, floor) > floor;
  }

  /** At least `floor`; and once a solution is past `enough`, its value. */
  private search(floor: number, enough: number): number {
    this.cutIntoPieces();
    if (this.slack < 0) return -Infinity;
    this.takeGreedily();
    const { core, greedyProfit, slack, breakRate } = this;
    this.work += this.integer.length + 4 * this.freeCount;
    if (this.relaxed || breakRate === 0) {
      this.adaptDivisible(slack);
      return greedyProfit + slack * breakRate;
    }
    const gain = core.run(slack, breakRate, floor - greedyProfit, enough - greedyProfit, this.workLimit);
    core.applyBest(this.solution);
    this.adaptDivisible(core.bestSlack);
    this.work += 2 * core.work;
    return gain > floor - greedyProfit ? greedyProfit + gain : floor;
  }

  /** The LP optimum of the last solve. */
  relaxedValue(): number {
    return this.greedyProfit + this.slack * this.breakRate;
  }

  /** What raising x_j by one does to that LP's Lagrangian. */
  reducedProfit(j: number): number {
    return this.profit[j] - this.breakRate * this.weight[j];
  }

  /** The rate is gain per weight when moving a variable away from its lighter end. */
  private sortByRate(): void {
    const { free, freeCount, rate, profit, weight } = this;
    for (let k = 0; k < freeCount; k++) {
      const j = free[k];
      rate[j] = weight[j] === 0 ? 0 : profit[j] / weight[j];
    }
    for (let k = 1, moves = 0; k < freeCount; k++) {
      const j = free[k];
      let place = k;
      for (; place > 0 && rate[free[place - 1]] < rate[j]; place--) free[place] = free[place - 1];
      free[place] = j;
      moves += k - place;
      if (moves > 64 * freeCount) {
        free.subarray(0, freeCount).sort((left, right) => rate[right] - rate[left]);
        return;
      }
    }
  }

  /** Puts each variable at its lighter end and cuts the rest of its range into pieces of 1, 2, 4, … units. */
  private cutIntoPieces(): void {
    const { free, rate, profit, weight, solution } = this;
    const { lower, upper } = this.box;
    this.slack = this.capacity;
    this.greedyProfit = 0;
    for (let j = 0; j < solution.length; j++) {
      solution[j] = weight[j] < 0 || (weight[j] === 0 && profit[j] > 0) ? upper[j] : lower[j];
      this.slack -= weight[j] * solution[j];
      this.greedyProfit += profit[j] * solution[j];
    }
    this.whole.clear();
    this.divisible.clear();
    for (let k = 0; k < this.freeCount && rate[free[k]] > 0; k++) {
      const j = free[k];
      const isWhole = this.integer[j] === 1 && !this.relaxed;
      const pieces = isWhole ? this.whole : this.divisible;
      for (let rest = upper[j] - lower[j], units = isWhole ? 1 : rest; rest > 0; rest -= units, units *= 2) {
        const step = (weight[j] > 0 ? 1 : -1) * Math.min(units, rest);
        pieces.add(j, step, weight[j] * step, profit[j] * step, rate[j]);
      }
    }
  }

  private takeGreedily(): void {
    const { whole, divisible } = this;
    for (;;) {
      const pieces = whole.nextRate() > divisible.nextRate() ? whole : divisible;
      const k = pieces.taken;
      this.breakRate = pieces.nextRate();
      if (k === pieces.count || pieces.weight[k] > this.slack) return;
      this.slack -= pieces.weight[k];
      this.greedyProfit += pieces.gain[k];
      this.solution[pieces.variable[k]] += pieces.step[k];
      pieces.taken++;
    }
  }

  /** Fills the slack with divisible pieces, or gives some up to remove overweight. */
  private adaptDivisible(slack: number): void {
    const { count, taken, weight, variable, step } = this.divisible;
    const direction = slack > 0 ? 1 : -1;
    let rest = Math.abs(slack);
    for (let k = slack > 0 ? taken : taken - 1; rest > 0 && k >= 0 && k < count; k += direction) {
      this.solution[variable[k]] += direction * Math.min(1, rest / weight[k]) * step[k];
      rest -= weight[k];
    }
  }
}
