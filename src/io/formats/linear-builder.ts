import { InputError } from "../../model/errors.js";
import type { Sense } from "../../model/formulation/objective.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { checkSize, MAX_MAGNITUDE } from "../../model/validation/limits.js";

export interface OpenRow {
  readonly name?: string;
  readonly variables: number[];
  readonly coefficients: number[];
  lower: number;
  upper: number;
}

export const INFINITE_WORD = /^[+-]?inf(?:inity)?$/i;

export function refuse(feature: string): never {
  throw new InputError(`${feature} are not supported`);
}

export function checkCoefficient(value: number): number {
  if (Math.abs(value) < MAX_MAGNITUDE) return value;
  throw new InputError(`the coefficient ${value} is too large`);
}

function finiteOrNull(bound: number, side: 1 | -1, owner: string): number | null {
  if (-side * bound >= MAX_MAGNITUDE) throw new InputError(`${owner} has an infinite bound on the wrong side`);
  return side * bound >= MAX_MAGNITUDE ? null : bound + 0;
}

/** Collects a linear model whose variables arrive by name. */
export class LinearBuilder {
  name: string | undefined;
  sense: Sense = "min";
  constant = 0;
  readonly objective: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly integer: boolean[] = [];
  readonly rows: OpenRow[] = [];
  readonly columns = new Map<string, number>();

  /** The variable's index; a new one is continuous and not negative. */
  column(name: string): number {
    const known = this.columns.get(name);
    if (known !== undefined) return known;
    checkSize("variables", this.columns.size + 1);
    this.columns.set(name, this.objective.length);
    this.lower.push(0);
    this.upper.push(Infinity);
    this.integer.push(false);
    return this.objective.push(0) - 1;
  }

  build(): LinearModel {
    const variables = [...this.columns.keys()];
    if (variables.length === 0) throw new InputError("the model has no variables");
    const { name, sense, objective, constant, integer } = this;
    return {
      kind: "linear",
      name,
      sense,
      objective,
      constant,
      lower: this.lower.map((bound, j) => finiteOrNull(bound, -1, variables[j])),
      upper: this.upper.map((bound, j) => finiteOrNull(bound, 1, variables[j])),
      integer,
      rows: this.rows.map((row, i) => ({
        ...row,
        lower: finiteOrNull(row.lower, -1, `row ${row.name ?? i + 1}`),
        upper: finiteOrNull(row.upper, 1, `row ${row.name ?? i + 1}`),
      })),
      names: { variables },
    };
  }
}
