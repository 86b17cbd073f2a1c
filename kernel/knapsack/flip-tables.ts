import { addressOf, Doubles, doubles, smaller, withRoom } from "../arrays";
import { Pieces } from "./pieces";
import { addItem, addItemMirrored, largestSum } from "./table-rows";

/** A capacity is cut into at most this many steps. */
const MOST_STEPS = 1024;
const MOST_ENTRIES = 1 << 20;

/**
 * Upper bounds on a 0-1 knapsack with each item forced in and forced out, all from one forward and one backward table
 * of gains by capacity. Weights are rounded down to a grid, which is exact if they have a common unit.
 */
export class FlipTables {
  with: Doubles = doubles(0);
  without: Doubles = doubles(0);
  work: f64 = 0;
  private table: Doubles = doubles(0);
  private step: f64 = 1;
  private last: i32 = 0;
  private finalRow: i32 = 0;

  /** `unit` divides every weight, or is 0. */
  constructor(private unit: f64) {}

  build(items: Pieces, capacity: f64): void {
    const count = items.count;
    const most = max(1, min(MOST_STEPS, MOST_ENTRIES / (count + 2)));
    this.step = capacity <= this.unit * most ? this.unit : capacity / most;
    const last = i32(capacity / this.step + 1e-6);
    const width = last + 1;
    this.last = last;
    this.finalRow = count * width;
    this.table = withRoom(this.table, (count + 2) * width);
    this.with = withRoom(this.with, count);
    this.without = withRoom(this.without, count);
    const table = this.table;
    const backward = (count + 1) * width;
    memory.fill(addressOf(table, 0), 0, usize(width) << 3);
    memory.fill(addressOf(table, backward), 0, usize(width) << 3);
    for (let k = 0; k < count; k++)
      addItem(table, (k + 1) * width, k * width, 0, last, this.stepsOf(items.weight[k]), items.gain[k]);
    for (let k = count - 1; k >= 0; k--) {
      const steps = this.stepsOf(items.weight[k]);
      this.without[k] = largestSum(table, k * width, backward, width);
      this.with[k] = items.gain[k] + largestSum(table, k * width, backward + steps, width - steps);
      addItemMirrored(table, backward, last, steps, items.gain[k]);
    }
    this.work += count * (width + 20);
  }

  /** The most that the items gain beside one more of this weight. */
  besides(weight: f64): f64 {
    return this.table[this.finalRow + this.last - this.stepsOf(weight)];
  }

  @inline private stepsOf(weight: f64): i32 {
    return i32(smaller(weight / this.step + 1e-11, this.last));
  }
}
