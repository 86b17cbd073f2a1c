import type { Vector } from "../vectors.js";

/** How much of a constraint a solution uses. A missing side is infinite. */
export interface RowUse {
  readonly name: string;
  readonly use: number;
  readonly lower: number;
  readonly upper: number;
}

/** Relative error that rounding alone can cause in a sum of exact terms. */
export const ROUNDING = 1e-14;

/** Collects what a solution uses and what it violates. */
export class Audit {
  readonly rows: RowUse[] = [];
  readonly violations: string[] = [];

  /** `tolerance` applies to continuous terms only, so a big M never hides a violation. */
  constructor(private readonly tolerance: number) {}

  /** Checks lower ≤ value ≤ upper for one variable, and that it is whole if it must be. */
  variable(name: string, value: number, lower: number, upper: number, integer: boolean): void {
    if (integer && !Number.isInteger(value)) this.violations.push(`${name} is ${value}, not a whole number`);
    if (value >= lower && value <= upper) return;
    this.compare({ name, use: value, lower, upper }, integer ? 0 : this.tolerance * Math.max(1, Math.abs(value)));
  }

  /** Checks a row that is the sum of `terms`, of which those with `isExact` come from integer variables. */
  row(name: string, terms: Vector, lower: number, upper: number, isExact: (term: number) => boolean): void {
    let use = 0;
    let slack = 0;
    let floor = 0;
    for (let k = 0; k < terms.length; k++) {
      const exact = isExact(k);
      use += terms[k];
      slack += Math.abs(terms[k]) * (exact ? ROUNDING : this.tolerance);
      if (!exact) floor = this.tolerance;
    }
    this.addRow({ name, use, lower, upper }, Math.max(slack, floor));
  }

  /** The same for a dense row on integer variables. */
  wholeRow(name: string, coefficients: Vector, values: Vector, lower: number, upper: number): void {
    let use = 0;
    let size = 0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      use += coefficients[j] * values[j];
      size += Math.abs(coefficients[j] * values[j]);
    }
    this.addRow({ name, use, lower, upper }, ROUNDING * size);
  }

  private addRow(row: RowUse, slack: number): void {
    this.rows.push(row);
    this.compare(row, slack);
  }

  private compare({ name, use, lower, upper }: RowUse, slack: number): void {
    if (!(use <= upper + slack)) this.violations.push(`${name} is ${use}, above its limit of ${upper}`);
    else if (use < lower - slack) this.violations.push(`${name} is ${use}, below its minimum of ${lower}`);
  }
}

export function products(coefficients: Vector, values: Vector): number[] {
  return coefficients.map((coefficient, j) => coefficient * values[j]);
}
