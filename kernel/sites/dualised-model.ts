import { Doubles } from "../arrays";

/** Sites with fixed costs, and the rows that their flows must meet: all that the dual needs to know of a structure. */
export abstract class DualisedModel {
  @exposed sites: i32;

  /** `demand` is each row's side. */
  constructor(
    public fixedCost: Doubles,
    public demand: Doubles,
  ) {
    this.sites = fixedCost.length;
  }

  /** No solution costs more. */
  abstract worstCost(): f64;
  /** Whether the row may be exceeded, so that its multiplier must not be negative. */
  abstract isInequality(row: i32): bool;
}
