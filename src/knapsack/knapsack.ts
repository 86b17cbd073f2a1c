import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Box } from "../model/formulation/box.js";

export interface KnapsackOptions {
  /** Solve the LP relaxation instead. */
  readonly relaxed?: boolean;
  /** States after which `solve` settles for an upper bound. */
  readonly workLimit?: number;
}

/** max profit·x over a box and a simple constraint, by one of the selections in kernel/knapsack. */
export class Selection<Inner extends native.Selection = native.Selection> {
  readonly profit: Float64Array;
  /** A feasible x of the last solve; optimal unless the work limit struck. */
  readonly solution: Float64Array;

  constructor(protected readonly inner: Inner) {
    this.profit = inner.profit.copy();
    this.solution = inner.solution.copy();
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

/**
 * max profit·x with weight·x ≤ capacity over a finite box, where x is whole wherever `integer` says so.
 * Weights and profits are real and of any sign; a ≥ row is the negated one.
 */
export class Knapsack extends Selection<native.Knapsack> {
  readonly weight: Float64Array;
  capacity = 0;
  workLimit: number;

  constructor(kernel: Kernel, integer: Uint8Array, { relaxed = false, workLimit = Infinity }: KnapsackOptions = {}) {
    super(native.newKnapsack(kernel, { integer, relaxed }));
    this.workLimit = workLimit;
    this.weight = new Float64Array(integer.length);
  }

  override solve(): number {
    const { inner } = this;
    inner.weight.set(this.weight);
    inner.capacity = this.capacity;
    inner.workLimit = this.workLimit;
    return super.solve();
  }
}

/** Knapsacks side by side, each on columns of its own. */
export class Knapsacks extends Selection<native.Tiers> {
  private readonly parts: readonly native.Knapsack[];

  /** Each column is in exactly one of `members`. */
  constructor(
    kernel: Kernel,
    integer: Uint8Array,
    private readonly members: readonly (readonly number[])[],
    workLimit: number,
  ) {
    super(native.newTiers(kernel, integer.length));
    this.parts = members.map((own) => {
      const selection = native.newKnapsack(kernel, { integer: own.map((j) => integer[j]), relaxed: false });
      selection.workLimit = workLimit;
      this.inner.add({ selection, members: kernel.ints(own) });
      return selection;
    });
  }

  /** `weight` is over all the columns. */
  setRows(weight: Float64Array, capacities: readonly number[]): void {
    for (const [k, part] of this.parts.entries()) {
      const own = part.weight.view;
      for (const [place, j] of this.members[k].entries()) own[place] = weight[j];
      part.capacity = capacities[k];
    }
  }
}
