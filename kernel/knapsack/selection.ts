import { Doubles, doubles } from "../arrays";

/** max profit·x over a box and one simple constraint: the integer subproblem of a decomposition. */
export abstract class Selection {
  @exposed profit: Doubles;
  /** The box. `narrow` changes it in place. */
  @exposed lower: Doubles;
  @exposed upper: Doubles;
  /** A feasible x of the last solve. */
  @exposed solution: Doubles;
  /** After `narrow`: for each free two-valued variable, an upper bound on the optimum with its other value. */
  flippedValue: Doubles;
  /** While this is set, `solve` may give the LP's optimum in place of its own. */
  @exposed isRough: bool = false;
  /** Counted work, over all solves. */
  @exposed work: f64 = 0;

  constructor(size: i32) {
    this.profit = doubles(size);
    this.lower = doubles(size);
    this.upper = doubles(size);
    this.solution = doubles(size);
    this.flippedValue = doubles(size);
  }

  /** To be called once the box has been set. */
  /* @exposed */ abstract begin(): void;
  /** An upper bound on the optimum, which is usually the optimum itself; −∞ if nothing fits. */
  /* @exposed */ abstract solve(): f64;
  /** After a solve: narrows the box to the values with which the optimum can be above `floor`. */
  /* @exposed */ abstract narrow(floor: f64): void;
}
