import type { Formulation } from "../formulation/formulation.js";
import type { Sense } from "../formulation/objective.js";
import type { Row } from "../formulation/program.js";
import type { Audit } from "../solutions/audit.js";
import type { Solution } from "../solutions/solution.js";
import type { Steps } from "../steps.js";
import type { Vector } from "../vectors.js";

export interface Described {
  /** The version of the stored format. */
  readonly version?: 1;
  readonly name?: string;
  /** What its reader left out or assumed, and could change the plan. A result repeats them. */
  readonly warnings?: readonly string[];
}

export interface Names {
  readonly variables?: readonly string[];
  readonly rows?: readonly string[];
}

/** A general mixed-integer linear model. It is also what every kind is exported as and recognised in. */
export interface LinearModel extends Described {
  readonly kind: "linear";
  readonly sense: Sense;
  readonly objective: Vector;
  readonly constant?: number;
  /** null is no bound. The defaults are 0, null and continuous. */
  readonly lower?: readonly (number | null)[];
  readonly upper?: readonly (number | null)[];
  readonly integer?: readonly boolean[];
  readonly rows: readonly Row[];
  readonly names?: Pick<Names, "variables">;
}

/** Random whole numbers from `least` to `most`. */
export type Draw = (least: number, most: number) => number;

export interface GeneratorParameter {
  readonly meaning: string;
  readonly default: number;
  readonly least: number;
  readonly most?: number;
  readonly fractional?: boolean;
}

export interface ModelGenerator<M> {
  readonly parameters: Readonly<Record<string, GeneratorParameter>>;
  make(parameters: Readonly<Record<string, number>>, draw: Draw): M;
}

/** How one kind of model is validated, formulated, checked and exported. */
export interface Kind<M> {
  /** Throws an InputError that names the faulty field. */
  validate(data: unknown): M;
  /** The user's names of x, or ours. */
  variableNames(model: M): readonly string[];
  /** Whether x_j must be whole. Absent: all must. */
  isInteger?(model: M, j: number): boolean;
  formulate(model: M): Formulation;
  /** Checks a solution against the model itself and returns its objective. */
  audit(model: M, solution: Solution, audit: Audit): number;
  /** The model as a linear one whose first columns are x. `tight` adds implied rows that help a MIP solver. */
  toLinear(model: M, tight: boolean): LinearModel;
  /** A solution as the values of `toLinear`'s columns, and back. */
  toColumns(model: M, solution: Solution): Vector;
  fromColumns(model: M, values: Vector): Solution;
  /** Derives, with pauses, the memoised parts that `formulate` would take long for. */
  prepare?(model: M): Steps<void>;
  readonly generator?: ModelGenerator<M>;
}
