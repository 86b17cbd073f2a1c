import { type KindName, kindOf, type Model } from "../kinds/index.js";
import type { LinearModel } from "../kinds/kind.js";
import { columnsOf } from "../kinds/linear-view.js";
import type { Total } from "../presolve/reduction.js";
import { recognition } from "../recognition/pipeline.js";
import type { Recognition } from "../recognition/recognition.js";
import type { RecognitionScope } from "../recognition/scope.js";
import { auditSolution, type Verdict } from "../solutions/check.js";
import type { Solved } from "../solutions/site-plan.js";
import { finish, type Steps } from "../steps.js";
import { dot, indices, memoised, type Vector } from "../vectors.js";
import type { Formulation } from "./formulation.js";
import { Objective } from "./objective.js";

/** A plan may pass a bound on the objective by this share of its terms, which count as at least so large. */
const [TOTAL_SLACK, LEAST_TOTAL] = [1e-10, 1000];

/** A valid model together with the formulation that it is solved in. */
export interface FormulatedModel extends Formulation {
  readonly model: Model;
  /** The model's kind, or the one that was recognised in it. */
  readonly kind: KindName;
  readonly scope: RecognitionScope;
  /** For a linear model that is nearly of a faster kind: what prevents that. */
  readonly nearMiss?: string;
  /** The model's variable of each x; −1 for an x that has none and is 1. */
  readonly columns: Vector;
  /** The x that are 1 less their variable. */
  readonly turned?: ReadonlySet<number>;
  /** Only plans that score more than this are allowed. */
  readonly floor?: number;
  /** No plan scores more than this. */
  readonly ceiling?: number;
  /** Where the objective is rounded, so that the structure does not tell: every score is a multiple of this, or it is 0. */
  readonly scoreStep?: number;
  /** A plan is told in the linear model's columns too. */
  readonly showsColumns?: boolean;
  /** For a linear model in which sites were recognised: that model, and a point as its solution. */
  asLocation?(point: Float64Array): Solved;
  /** Its subgraphs stand for those of another model, in which what is symmetric or bounded here need not be. */
  readonly isStandIn?: boolean;
  /** Checks a point against the model's own data. */
  audit(point: Float64Array, tolerance: number): Pick<Verdict, "feasible" | "objective">;
}

/** No structure was recognised, so a point is a value for each column of the model's linear form. */
export const isUnstructured = ({ kind, structure }: FormulatedModel) =>
  (kind === "linear" || kind === "network") && structure.type === "rows";

/** The x in which one plan's choice differs from another's. */
export const choicesOf = memoised(({ integer, choices = integer.length }: FormulatedModel) =>
  indices(choices).filter((j) => integer[j]),
);

/** The value of x_j as that of its variable, and the other way round. */
export const turn = ({ turned }: Pick<FormulatedModel, "turned">, j: number, value: number) =>
  turned?.has(j) ? 1 - value : value;

/** x at these values of the model's columns. */
export const variantAt = (formulated: FormulatedModel, values: ArrayLike<number>) =>
  Float64Array.from(formulated.columns, (column, j) => turn(formulated, j, values[column] ?? 1));

/** What a bounded or whole-numbered total means for the search. */
function termsOfTotal({ worst, grid }: Total, objective: Objective): Pick<FormulatedModel, "floor" | "scoreStep"> {
  const least = worst === undefined ? undefined : objective.toScore(worst);
  const size = Math.max(LEAST_TOTAL, Math.abs(Number(least)), Math.abs(objective.constant));
  return {
    floor: least === undefined ? undefined : least - TOTAL_SLACK * size,
    scoreStep: grid && (Number.isInteger((objective.constant - grid.constant) / grid.step) ? grid.step : 0),
  };
}

/** An objective of one column is no better than that column's own bound. Once it is substituted, that is only one more row. */
function ceilingOf(model: LinearModel, objective: Objective): number | undefined {
  const total = model.objective.findIndex(Boolean);
  if (total < 0 || total !== model.objective.findLastIndex(Boolean)) return undefined;
  const { lower, upper } = columnsOf(model);
  const scoreAt = (end: number) => objective.toScore(model.objective[total] * end + (model.constant ?? 0));
  return Math.max(scoreAt(lower[total]), scoreAt(upper[total]));
}

function asRecognised(model: LinearModel, found: Recognition): Omit<FormulatedModel, "scope"> {
  const special = found.formulation ?? kindOf(found.model).formulate(found.model);
  const { structure, coverings } = special;
  const objective = new Objective(model.sense, new Objective(model.sense, model.constant).fromScore(found.offset ?? 0));
  const solution = (point: Float64Array) => kindOf(model).fromColumns(model, found.expand(special.solution(point)));
  const { total = {}, turned = [], hasMorePlans } = found.reduction ?? {};
  const { floor, scoreStep } = termsOfTotal(total, objective);
  // Split flows are checked leniently either way, and the linear model has a column for every lane. The result is checked there.
  const checksQuickly = structure.type !== "rows" && !structure.singleSource && !hasMorePlans;
  const turnedColumns = new Set(turned);
  return {
    ...special,
    model,
    kind: found.kind ?? found.model.kind,
    columns: found.columns,
    turned: new Set([...found.columns.keys()].filter((j) => turnedColumns.has(found.columns[j]))),
    floor,
    ceiling: ceilingOf(model, objective),
    scoreStep,
    objective,
    // A row kind has turned ≥ rows round, so there the user's own rows explain best.
    contradiction: special.contradiction && (kindOf(model).formulate(model).contradiction ?? special.contradiction),
    ...(floor !== undefined && {
      whyInfeasible: `no plan keeps to all the rows and to the bound of ${total.worst} on the objective`,
    }),
    solution,
    showsColumns: Boolean(found.isIdiom || coverings || (structure.type === "transport" && structure.packing)),
    ...(structure.type !== "rows" &&
      found.hasFlows !== false &&
      !found.hasYields && {
        asLocation: (point) => ({ model: found.model, solution: special.solution(point) }),
      }),
    pointOf: ({ values }) => found.contract && special.pointOf?.(found.contract(values)),
    audit(point, tolerance) {
      if (!checksQuickly && floor === undefined) return auditSolution(model, solution(point), tolerance);
      const { feasible, objective: cost } = auditSolution(found.model, special.solution(point), tolerance);
      // A whole total is rounded up as the solution is restored.
      const value = total.grid
        ? dot(model.objective, solution(point).values) + (model.constant ?? 0)
        : objective.fromScore(special.objective.toScore(cost));
      const quick = { feasible, objective: value };
      const isTooDear = floor !== undefined && objective.toScore(quick.objective) <= floor;
      return checksQuickly || isTooDear ? quick : auditSolution(model, solution(point), tolerance);
    },
  };
}

/** Formulates a model; a linear one goes the way of the special kind that it turns out to be. */
export function* formulation(model: Model, scope: RecognitionScope = {}): Steps<FormulatedModel> {
  const { found, nearMiss } = model.kind === "linear" ? yield* recognition(model, scope) : {};
  const { prepare } = kindOf(found?.model ?? model);
  if (prepare) yield* prepare(found?.model ?? model);
  yield;
  if (found && model.kind === "linear") return { ...asRecognised(model, found), scope, nearMiss };
  const own = kindOf(model).formulate(model);
  return {
    ...own,
    model,
    kind: model.kind,
    scope,
    nearMiss,
    columns: own.columns ?? [...own.integer.keys()],
    audit: (point, tolerance) => auditSolution(model, own.solution(point), tolerance),
  };
}

export const formulatedModelOf = (model: Model, scope?: RecognitionScope) => finish(formulation(model, scope));
