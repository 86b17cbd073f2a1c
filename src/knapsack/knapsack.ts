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
  private readonly address: number;

  constructor(
    private readonly kernel: Kernel,
    integer: Uint8Array,
    { relaxed = false, workLimit = Infinity }: KnapsackOptions = {},
  ) {
    this.workLimit = workLimit;
    this.profit = new Float64Array(integer.length);
    this.weight = new Float64Array(integer.length);
    this.solution = new Float64Array(integer.length);
    this.address = kernel.call.newKnapsack(kernel.newBytes(integer), relaxed, workLimit);
  }

  /** Counted work, over all solves. */
  get work(): number {
    return this.kernel.call.selectionWork(this.address);
  }

  setBox({ lower, upper }: Box): void {
    const { kernel, address } = this;
    kernel.doubles(kernel.call.selectionLower(address)).set(lower);
    kernel.doubles(kernel.call.selectionUpper(address)).set(upper);
    kernel.call.beginSelection(address);
  }

  /** The optimum, or −∞ if nothing fits. */
  solve(): number {
    const { kernel, address } = this;
    kernel.doubles(kernel.call.selectionProfit(address)).set(this.profit);
    kernel.doubles(kernel.call.knapsackWeight(address)).set(this.weight);
    kernel.call.setKnapsackLimits(address, this.capacity, this.workLimit);
    const value = kernel.call.solveSelection(address);
    this.solution.set(kernel.doubles(kernel.call.selectionSolution(address)));
    return value;
  }

  /** After a solve: narrows `box`, on the first variables, to the values with which the optimum can be above `floor`. */
  narrow(floor: number, { lower, upper }: Box): void {
    const { kernel, address } = this;
    kernel.call.narrowSelection(address, floor);
    lower.set(kernel.doubles(kernel.call.selectionLower(address)).subarray(0, lower.length));
    upper.set(kernel.doubles(kernel.call.selectionUpper(address)).subarray(0, upper.length));
  }
}
