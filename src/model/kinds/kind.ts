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

/** A model of a special kind found in a linear one, with the same score but for `offset`. */
export interface Recognition<M> {
  readonly model: M;
  /** Default: that of the model's kind. */
  readonly formulation?: Formulation;
  /** The linear model's column of each x; −1 for an x that has none and is 1. */
  readonly columns: Vector;
  /** The values of all the linear model's columns. */
  expand(solution: Solution): number[];
  /** The reverse, where x alone does not decide a solution. */
  contract?(values: Vector): Solution;
  /** By how much the linear model's score is higher. Default: 0. */
  readonly offset?: number;
  /** It shows only once helper columns are taken away or added. */
  readonly hasHelpers?: boolean;
  /** False if the linear model has no flows, so that a plan is told in its columns alone. */
  readonly hasFlows?: boolean;
  /** The first version of checkpoints whose search was on this model and not on the linear one. Default: 1. */
  readonly firstVersion?: number;
}

/** What keeps a linear model from being of a kind that it nearly is: the first row or column at fault. */
export class Obstacle {
  constructor(readonly reason: string) {}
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

/** All that the package knows about one kind of model. */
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
  /** Must match exactly or not at all. It pauses between its passes over the model, and is abandoned at a limit. */
  recognise?(linear: LinearModel): Steps<Recognition<M> | Obstacle | undefined>;
  /** Derives, with pauses, the memoised parts that `formulate` would take long for. */
  prepare?(model: M): Steps<void>;
  readonly generator?: ModelGenerator<M>;
}
