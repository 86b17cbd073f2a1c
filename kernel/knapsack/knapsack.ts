// A knapsack with real weights over a box of whole and continuous variables. Each variable starts at its lighter end, and the rest of
// its range is cut into pieces. The greedy solution takes those in order of rate, and core.ts improves it to the optimum.

import { Bytes, bytes, copyDoubles, Doubles, dot, doubles, Ints, ints, smaller, sortByFallingKey } from "../arrays";
import { ExpandingCore } from "./core";
import { Selection } from "./selection";

/** The work after which `narrow` stops probing. */
const PROBING_WORK: f64 = 2e6;

/**
 * max profit·x with weight·x ≤ capacity over a finite box, where x is whole wherever `integer` says so.
 * Weights and profits are real and of any sign; a ≥ row is the negated one.
 */
@exposed
export class Knapsack extends Selection {
  @exposed weight: Doubles;
  @exposed capacity: f64 = 0;
  /** States after which `solve` settles for an upper bound. */
  @exposed workLimit: f64 = Infinity;
  /** The free variables, kept sorted by falling rate so that a similar solve finds them nearly in order. */
  private free: Ints;
  private freeCount: i32 = 0;
  private rate: Doubles;
  private core: ExpandingCore = new ExpandingCore();
  /** The solution before this one, or the best one while probing. */
  private remembered: Doubles;
  private hasSolution: bool = false;
  private isCleared: Bytes;
  /** The greedy solution, and the LP's multiplier of capacity. */
  private greedyProfit: f64 = 0;
  private slack: f64 = 0;
  private breakRate: f64 = 0;
  private value: f64 = 0;

  /** `relaxed`: solve the LP instead. */
  constructor(
    private integer: Bytes,
    private relaxed: bool,
  ) {
    super(integer.length);
    const size = integer.length;
    this.weight = doubles(size);
    this.rate = doubles(size);
    this.remembered = doubles(size);
    this.free = ints(size);
    this.isCleared = bytes(size);
  }

  @inline private get isLp(): bool {
    return this.relaxed || this.isRough;
  }

  begin(): void {
    this.freeCount = 0;
    this.hasSolution = false;
    for (let j = 0; j < this.integer.length; j++) if (this.lower[j] < this.upper[j]) this.free[this.freeCount++] = j;
  }

  /** The last solution in the same box is usually still good, and as a floor it spares most of the states. */
  solve(): f64 {
    const size = this.integer.length;
    this.sortByRate();
    const fits = this.hasSolution && !this.isLp && dot(this.weight, this.solution, size) <= this.capacity;
    const floor = fits ? dot(this.profit, this.solution, size) : -Infinity;
    copyDoubles(this.remembered, this.solution, size);
    this.value = this.search(floor, Infinity);
    if (fits && dot(this.profit, this.solution, size) < floor) copyDoubles(this.solution, this.remembered, size);
    this.hasSolution = this.value > -Infinity && !this.isLp;
    return this.value;
  }

  /** By the LP's reduced profits where that is enough, then by solving again with a variable's other value. */
  narrow(floor: f64): void {
    const relaxedValue = this.greedyProfit + this.slack * this.breakRate;
    for (let k = 0; k < this.freeCount; k++) {
      const j = this.free[k];
      const slope = this.profit[j] - this.breakRate * this.weight[j];
      const agrees = this.solution[j] === (slope > 0 ? this.upper[j] : this.lower[j]);
      this.flippedValue[j] = agrees ? smaller(this.value, relaxedValue - abs(slope)) : this.value;
      const units = Math.floor((relaxedValue - floor) / abs(slope));
      if (!this.integer[j] || !(units >= 0 && units < this.upper[j] - this.lower[j] && units < 1e15)) continue;
      if (slope > 0) this.lower[j] = this.upper[j] - units;
      else this.upper[j] = this.lower[j] + units;
    }
    if (!this.isLp) this.probe(floor);
    this.hasSolution = false;
  }

  /** A probe that beats the floor clears all the values that it uses. */
  private probe(floor: f64): void {
    const size = this.integer.length;
    const best = this.remembered;
    const workLimit = this.work + PROBING_WORK;
    copyDoubles(best, this.solution, size);
    this.isCleared.fill(0);
    for (let j = 0; j < size && this.work < workLimit; j++) {
      const least = this.lower[j];
      const most = this.upper[j];
      if (this.isCleared[j] || most - least !== 1 || !this.integer[j] || (best[j] !== least && best[j] !== most))
        continue;
      this.lower[j] = this.upper[j] = least + most - best[j];
      if (this.search(floor, floor) > floor) {
        this.lower[j] = least;
        this.upper[j] = most;
        for (let k = j + 1; k < size; k++) if (this.solution[k] !== best[k]) this.isCleared[k] = 1;
      } else this.lower[j] = this.upper[j] = best[j];
    }
    copyDoubles(this.solution, best, size);
  }

  /** At least `floor`; and once a solution is past `enough`, its value. */
  private search(floor: f64, enough: f64): f64 {
    this.cutIntoPieces();
    if (this.slack < 0) return floor;
    this.takeGreedily();
    const core = this.core;
    const greedyProfit = this.greedyProfit;
    this.work += this.integer.length + 4 * this.freeCount;
    if (this.isLp || this.breakRate === 0) {
      this.adaptDivisible(this.slack);
      return greedyProfit + this.slack * this.breakRate;
    }
    const gain = core.run(this.slack, this.breakRate, floor - greedyProfit, enough - greedyProfit, this.workLimit);
    core.applyBest(this.solution);
    this.adaptDivisible(core.bestSlack);
    this.work += 2 * core.work;
    return gain > floor - greedyProfit ? greedyProfit + gain : floor;
  }

  /** The rate is gain per weight when moving a variable away from its lighter end. */
  private sortByRate(): void {
    for (let k = 0; k < this.freeCount; k++) {
      const j = this.free[k];
      this.rate[j] = this.weight[j] === 0 ? 0 : this.profit[j] / this.weight[j];
    }
    sortByFallingKey(this.free, this.freeCount, this.rate);
  }

  /** Puts each variable at its lighter end and cuts the rest of its range into pieces of 1, 2, 4, … units. */
  private cutIntoPieces(): void {
    const size = this.integer.length;
    const weight = this.weight;
    const profit = this.profit;
    for (let j = 0; j < size; j++)
      this.solution[j] = weight[j] < 0 || (weight[j] === 0 && profit[j] > 0) ? this.upper[j] : this.lower[j];
    this.slack = this.capacity - dot(weight, this.solution, size);
    this.greedyProfit = dot(profit, this.solution, size);
    this.core.whole.clear();
    this.core.divisible.clear();
    for (let k = 0; k < this.freeCount && this.rate[this.free[k]] > 0; k++) {
      const j = this.free[k];
      const isWhole = this.integer[j] === 1 && !this.isLp;
      const pieces = isWhole ? this.core.whole : this.core.divisible;
      let rest = this.upper[j] - this.lower[j];
      for (let units = isWhole ? 1.0 : rest; rest > 0; units *= 2) {
        const step = copysign(smaller(units, rest), weight[j]);
        pieces.add(j, step, weight[j] * step, profit[j] * step, this.rate[j]);
        rest -= units;
      }
    }
  }

  private takeGreedily(): void {
    const whole = this.core.whole;
    const divisible = this.core.divisible;
    while (true) {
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
  private adaptDivisible(slack: f64): void {
    const pieces = this.core.divisible;
    const direction = slack > 0 ? 1 : -1;
    let rest = abs(slack);
    for (let k = slack > 0 ? pieces.taken : pieces.taken - 1; rest > 0 && k >= 0 && k < pieces.count; k += direction) {
      this.solution[pieces.variable[k]] += direction * smaller(1, rest / pieces.weight[k]) * pieces.step[k];
      rest -= pieces.weight[k];
    }
  }
}
