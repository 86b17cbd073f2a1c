import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { allowanceAt, isIntegerIn, type Variables } from "../formulation/rounding.js";
import { indices, sum, type Vector } from "../vectors.js";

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

  /** Checks a row on the variables, by the rule of formulation/rounding.ts. */
  row(name: string, row: Row, values: Vector, variables: Variables = {}): void {
    let use = 0;
    let slack = 0;
    let floor = 0;
    for (let k = 0; k < row.variables.length; k++) {
      const j = row.variables[k];
      const term = row.coefficients[k] * values[j];
      const isExact = isIntegerIn(variables, j);
      use += term;
      slack += Math.abs(term) * (isExact ? ROUNDING : this.tolerance);
      if (!isExact) floor = this.tolerance;
    }
    const lower = lowerOf(row);
    const upper = upperOf(row);
    slack = Math.max(slack, floor);
    if (use > upper + slack || use < lower - slack) slack += allowanceAt(row, use > upper ? 1 : -1, values, variables);
    this.addRow({ name, use, lower, upper }, slack);
  }

  /** Checks the sum of continuous amounts, such as flows. */
  total(name: string, amounts: Vector, lower: number, upper: number): void {
    let size = 0;
    for (let k = 0; k < amounts.length; k++) size += Math.abs(amounts[k]);
    this.addRow({ name, use: sum(amounts), lower, upper }, this.tolerance * Math.max(size, Math.sign(amounts.length)));
  }

  /** Checks the sum of whole loads, such as customers that are not split. */
  wholeTotal(name: string, loads: Vector, lower: number, upper: number): void {
    const row = { variables: indices(loads.length), coefficients: loads, lower, upper };
    this.row(
      name,
      row,
      loads.map(() => 1),
    );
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
