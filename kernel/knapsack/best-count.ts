import { dot, Ints, ints, larger, smaller, sortByFallingKey } from "../arrays";
import { Selection } from "./selection";

/** max profit·x over binary x with least ≤ Σ x ≤ most: a knapsack of equal weights, which a sort solves. */
@exposed
export class BestCount extends Selection {
  /** The free variables. Once they are sorted by falling profit, the first `taken` are in the solution. */
  private free: Ints;
  private freeCount: i32 = 0;
  private taken: i32 = 0;
  private fixedOnes: i32 = 0;
  private value: f64 = 0;

  constructor(
    size: i32,
    private least: i32,
    private most: i32,
  ) {
    super(size);
    this.free = ints(size);
  }

  begin(): void {
    this.freeCount = 0;
    this.fixedOnes = 0;
    for (let j = 0; j < this.free.length; j++) {
      this.solution[j] = this.lower[j];
      this.fixedOnes += i32(this.lower[j]);
      if (this.lower[j] < this.upper[j]) this.free[this.freeCount++] = j;
    }
  }

  solve(): f64 {
    const least = max(0, this.least - this.fixedOnes);
    const most = min(this.freeCount, this.most - this.fixedOnes);
    if (least > most) return -Infinity;
    let gaining = 0;
    for (let k = 0; k < this.freeCount; k++) gaining += i32(this.profit[this.free[k]] > 0);
    this.taken = max(least, min(gaining, most));
    const isPlain = this.taken === gaining;
    if (!isPlain) sortByFallingKey(this.free, this.freeCount, this.profit);
    for (let k = 0; k < this.freeCount; k++)
      this.solution[this.free[k]] = f64(isPlain ? this.profit[this.free[k]] > 0 : k < this.taken);
    this.work += this.free.length + (isPlain ? 2 : 10) * this.freeCount;
    this.value = dot(this.profit, this.solution, this.free.length);
    return this.value;
  }

  /** Forcing a variable in pushes the worst one out, if that pays or must be; forcing one out lets the next one in. */
  narrow(floor: f64): void {
    sortByFallingKey(this.free, this.freeCount, this.profit);
    const ones = this.fixedOnes + this.taken;
    const worstIn = this.taken > 0 ? this.profit[this.free[this.taken - 1]] : Infinity;
    const bestOut = this.taken < this.freeCount ? this.profit[this.free[this.taken]] : -Infinity;
    const displaced = ones === this.most ? worstIn : smaller(0, worstIn);
    const admitted = ones === this.least ? bestOut : larger(0, bestOut);
    for (let k = 0; k < this.freeCount; k++) {
      const j = this.free[k];
      this.flippedValue[j] = this.value + (k < this.taken ? admitted - this.profit[j] : this.profit[j] - displaced);
      if (this.flippedValue[j] <= floor) this.lower[j] = this.upper[j] = this.solution[j];
    }
  }
}
