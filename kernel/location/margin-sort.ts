import { Doubles, doubles, Ints, ints, sortByFallingKey } from "../arrays";

/** An insertion sort of so many lanes may make this many moves before it counts as out of order. */
export function affordableMoves(lanes: i32): i32 {
  return 32 * lanes + 4096;
}

/** Sorts one site's lanes by falling margin, where the order of the last multipliers is too far off for an insertion sort. */
export class MarginSort {
  /** By customer. */
  private margin: Doubles;
  private cost: Doubles;
  private order: Ints;

  /** Customer j's margin is times scale[row + j], if there is one. */
  constructor(
    customers: i32,
    private scale: Doubles = doubles(0),
  ) {
    this.margin = doubles(customers);
    this.cost = doubles(customers);
    this.order = ints(customers);
  }

  /** Returns the work. */
  sort(customer: Ints, cost: Doubles, first: i32, end: i32, multiplier: Doubles, row: i32 = 0): f64 {
    for (let lane = first; lane < end; lane++) {
      const j = customer[lane];
      this.order[lane - first] = j;
      this.cost[j] = cost[lane];
      this.margin[j] = (multiplier[j] - cost[lane]) * (this.scale.length > 0 ? this.scale[row + j] : 1);
    }
    sortByFallingKey(this.order, end - first, this.margin);
    for (let lane = first; lane < end; lane++) {
      customer[lane] = this.order[lane - first];
      cost[lane] = this.cost[customer[lane]];
    }
    return 100 * f64(end - first);
  }
}
