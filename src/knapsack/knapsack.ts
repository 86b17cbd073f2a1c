import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Box } from "../model/formulation/box.js";

export interface KnapsackOptions {
  /** Solve the LP relaxation instead. */
  readonly relaxed?: boolean;
  /** States after which `solve` settles for an upper bound. */
  readonly workLimit?: number;
}

/**
 * max profit·x with weight·x ≤ capacity over a finite box, where x is whole wherever `integer` says so.
 * Weights and profits are real and of any sign; a ≥ row is the negated one. The algorithm is in kernel/knapsack.
 */
export class Knapsack {
  readonly profit: Float64Array;
  readonly weight: Float64Array;
  capacity = 0;
  workLimit: number;
  /** A feasible x of the last solve; optimal unless the work limit struck. */
  readonly solution: Float64Array;
  private readonly inner: native.Knapsack;

  constructor(kernel: Kernel, integer: Uint8Array, { relaxed = false, workLimit = Infinity }: KnapsackOptions = {}) {
    this.workLimit = workLimit;
    this.profit = new Float64Array(integer.length);
    this.weight = new Float64Array(integer.length);
    this.solution = new Float64Array(integer.length);
    this.inner = native.Knapsack.create(kernel, { integer, relaxed });
  }

  /** Counted work, over all solves. */
  get work(): number {
    return this.inner.work;
  }

  setBox({ lower, upper }: Box): void {
    this.inner.lower.set(lower);
    this.inner.upper.set(upper);
    this.inner.begin();
  }

  /** The optimum, or −∞ if nothing fits. */
  solve(): number {
    const { inner } = this;
    inner.profit.set(this.profit);
    inner.weight.set(this.weight);
    inner.capacity = this.capacity;
    inner.workLimit = this.workLimit;
    const value = inner.solve();
    this.solution.set(inner.solution.view);
    return value;
  }

  /** After a solve: narrows `box`, on the first variables, to the values with which the optimum can be above `floor`. */
  narrow(floor: number, { lower, upper }: Box): void {
    this.inner.narrow(floor);
    lower.set(this.inner.lower.view.subarray(0, lower.length));
    upper.set(this.inner.upper.view.subarray(0, upper.length));
  }
}
