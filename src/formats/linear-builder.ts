import { InputError } from "../model/errors.js";
import type { Sense } from "../model/formulation/objective.js";
import type { Row } from "../model/formulation/program.js";
import { vouchedFor } from "../model/kinds/index.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { listSome } from "../model/naming.js";
import { checkSize, MAX_COUNT, MAX_MAGNITUDE } from "../model/validation/limits.js";
import type { LineWords } from "../text/line-words.js";
import { NameTable } from "../text/name-table.js";

export interface OpenRow {
  readonly name?: string;
  readonly variables: number[];
  readonly coefficients: number[];
  lower: number;
  upper: number;
}

export const INFINITE_WORD = /^[+-]?inf(?:inity)?$/i;

export const DROPPED_CUTS = "user cuts are left out, as they rule out no solution";
export const FORBIDDEN = "a cost of 1e20 or more forbids a choice, so these are fixed at 0";

export function refuse(feature: string): never {
  throw new InputError(`${feature} are not supported`);
}

export function checkCoefficient(value: number): number {
  if (Math.abs(value) < MAX_MAGNITUDE) return value;
  throw new InputError(`the coefficient ${value} is too large`);
}

function finiteOrNull(bound: number, side: 1 | -1, owner: string | number, kind = ""): number | null {
  if (-side * bound >= MAX_MAGNITUDE) throw new InputError(`${kind}${owner} has an infinite bound on the wrong side`);
  return side * bound >= MAX_MAGNITUDE ? null : bound + 0;
}

/** In place, as there may be millions. */
function closed(row: OpenRow, i: number): Row {
  const own: { lower: number | null; upper: number | null } = row;
  own.lower = finiteOrNull(row.lower, -1, row.name ?? i + 1, "row ");
  own.upper = finiteOrNull(row.upper, 1, row.name ?? i + 1, "row ");
  return row;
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
  readonly columns = new NameTable();

  /** The variable's index; a new one is continuous and not negative. */
  column(name: string): number {
    return this.declared(this.columns.find(name, true));
  }

  /** The same for a name that stands in a text. */
  columnAt(words: LineWords, start: number, end: number, hash: number): number {
    return this.declared(this.columns.findAt(words, start, end, hash, true));
  }

  /** Names may be added straight to `columns`. This makes room for all up to `j` at once, which leaves no outgrown lists behind. */
  declared(j: number): number {
    const { objective, lower, upper, integer } = this;
    const known = objective.length;
    if (j < known) return j;
    checkSize("variables", j + 1);
    if (j > known) for (const list of [objective, lower, upper, integer]) list.length = j + 1;
    for (let k = known; k <= j; k++) {
      objective[k] = 0;
      lower[k] = 0;
      upper[k] = Infinity;
      integer[k] = false;
    }
    return j;
  }

  build(onNote?: (note: string) => void): LinearModel {
    const variables = this.columns.names;
    const forbidden = variables.filter(
      (name, j) => Math.abs(this.objective[j]) >= MAX_MAGNITUDE && this.forbid(name, j),
    );
    if (forbidden.length > 0) onNote?.(`${FORBIDDEN}: ${listSome(forbidden, 3)}`);
    if (variables.length === 0) throw new InputError("the model has no variables");
    const { name, sense, objective, constant, integer } = this;
    const model: LinearModel = {
      kind: "linear",
      name,
      sense,
      objective,
      constant,
      lower: this.lower.map((bound, j) => finiteOrNull(bound, -1, variables[j])),
      upper: this.upper.map((bound, j) => finiteOrNull(bound, 1, variables[j])),
      integer,
      rows: this.rows.map(closed),
      names: { variables },
    };
    return this.isWithinLimits() ? vouchedFor(model) : model;
  }

  /** All else that validation asks for holds by the way in which the model is built. */
  private isWithinLimits(): boolean {
    const isSmall = (value: number) => Math.abs(value) < MAX_MAGNITUDE;
    const isSound = ({ lower, upper, coefficients }: OpenRow) =>
      !Number.isNaN(lower) && !Number.isNaN(upper) && coefficients.every(isSmall);
    return (
      this.rows.length <= MAX_COUNT &&
      isSmall(this.constant) &&
      this.objective.every(isSmall) &&
      this.rows.every(isSound)
    );
  }

  /** An infinite cost keeps a variable at 0, if it is a cost and 0 is the variable's lower bound. */
  private forbid(name: string, j: number): true {
    const cost = this.sense === "min" ? this.objective[j] : -this.objective[j];
    if (cost < 0 || this.lower[j] !== 0)
      throw new InputError(
        `the coefficient ${this.objective[j]} of ${name} in the objective is too large; from 1e20 on it can only forbid a variable that starts at 0`,
      );
    [this.objective[j], this.upper[j]] = [0, Math.min(0, this.upper[j])];
    return true;
  }
}
