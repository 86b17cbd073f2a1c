export type Sense = "min" | "max";

/**
 * The one place that knows min from max. The solver maximises a score, and
 * objective = ±score + constant.
 */
export class Objective {
  readonly sign: 1 | -1;

  constructor(
    readonly sense: Sense,
    readonly constant = 0,
  ) {
    this.sign = sense === "max" ? 1 : -1;
  }

  fromScore(score: number): number {
    return this.sign * score + this.constant;
  }

  toScore(objective: number): number {
    return this.sign * (objective - this.constant);
  }
}
