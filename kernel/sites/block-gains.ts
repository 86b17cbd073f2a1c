import { Doubles, doubles, Ints, ints } from "../arrays";
import { Selection } from "../knapsack/selection";

/** What each site can earn if each customer, or other row, pays its multiplier for a unit: the w of the decomposition. */
export abstract class BlockGains {
  /** The rows that have a multiplier. Multipliers and deliveries are indexed by the place in this list. */
  dualised: Ints;
  dualisedCount: i32 = 0;
  /** After `begin`, unless they are empty: the range of each multiplier. */
  leastMultiplier: Doubles = doubles(0);
  mostMultiplier: Doubles = doubles(0);
  /** After `findGains`: the cost of serving the other customers, and the size of the terms that cancel in it and in the gains. */
  settledCost: f64 = 0;
  @exposed magnitude: f64 = 0;
  @exposed work: f64 = 0;
  /** While this is set, a site that has not been chosen lately may get a quick upper bound. */
  isRough: bool = false;

  constructor(rows: i32) {
    this.dualised = ints(rows);
  }

  /** Starts on a box of sites, and may narrow it. False if it holds no solution. */
  abstract begin(lower: Doubles, upper: Doubles): bool;
  /** Sets an upper bound on the gain of each site that may open. */
  /* @exposed */ abstract findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void;
  /** Makes the gains of the chosen sites exact. False if they were already. */
  abstract refine(chosen: Doubles, gain: Doubles): bool;
  /** Adds what the chosen sites deliver, each by its share. */
  abstract addDeliveries(chosen: Doubles, delivered: Doubles): void;
  /** At the best multipliers, with `value` the selection's optimum: rules out what would bring that down to `floor`. */
  abstract narrow(selection: Selection, value: f64, floor: f64): void;
}
