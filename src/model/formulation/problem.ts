import { GENERAL_FORM, recogniseGates } from "../gates/formulate.js";
import { recognise as recogniseLocation } from "../kinds/facility-location/recognise/index.js";
import { KIND_NAMES, type KindName, kindOf, type Model } from "../kinds/index.js";
import type { LinearModel, Recognition } from "../kinds/kind.js";
import { Obstacle } from "../kinds/kind.js";
import { type Reduced, withoutHelpers, withShortages } from "../presolve/helpers.js";
import type { Solved } from "../solutions/breakdown.js";
import { auditSolution, type Verdict } from "../solutions/check.js";
import { finish, type Steps } from "../steps.js";
import { indices, type Vector } from "../vectors.js";
import type { Formulation } from "./formulation.js";
import { Objective } from "./objective.js";

/** A checkpoint's boxes belong to a formulation, so whenever more is recognised, this goes up. */
export const RECOGNITION_VERSION = GENERAL_FORM;
/** The last version that keeps all binaries of a covering or an assignment as choices, and the last that leaves coverings to the rows. */
export const [ALL_CHOICES, NO_COVERINGS] = [4, 3];
export const NO_RECOGNITION = 0;
/** The first version that substitutes helper columns away. */
const WITHOUT_HELPERS = 3;

/** A valid model together with the formulation that it is solved in. */
export interface Problem extends Formulation {
  readonly model: Model;
  /** The model's kind, or the one that was recognised in it. */
  readonly kind: KindName;
  readonly recognitionVersion: number;
  /** For a linear model that is nearly of a faster kind: what prevents that. */
  readonly nearMiss?: string;
  /** The model's variable of each x; −1 for an x that has none and is 1. */
  readonly columns: Vector;
  /** For a linear model in which sites were recognised: that model, and a point as its solution. */
  asLocation?(point: Float64Array): Solved;
  /** Its subgraphs stand for those of another problem, in which what is symmetric or bounded here need not be. */
  readonly isStandIn?: boolean;
  /** Checks a point against the model's own data. */
  audit(point: Float64Array, tolerance: number): Pick<Verdict, "feasible" | "objective">;
}

/** No structure was recognised, so a point is a value for each of the model's own columns. */
export const isUnstructured = ({ kind, structure }: Problem) => kind === "linear" && structure.type === "rows";

interface Recognised {
  found?: Recognition<Model>;
  nearMiss?: string;
}

/** The first kind that the model is as it stands, and what kept it from an earlier one that it nearly is. */
function* firstKindOf(linear: LinearModel, version: number): Steps<Recognised> {
  let nearMiss: string | undefined;
  for (const kind of KIND_NAMES) {
    const { recognise: recogniseKind } = kindOf({ kind });
    const found = recogniseKind && (yield* recogniseKind(linear));
    // A network includes facility location, so whatever it finds says more.
    if (found && kind === "network") nearMiss = undefined;
    if (found instanceof Obstacle)
      nearMiss ??= `this is nearly ${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind} model, but ${found.reason}`;
    else if (found && (found.firstVersion ?? 1) <= version) return { found, nearMiss };
  }
  return { nearMiss };
}

function withHelpers(
  found: Recognition<Model>,
  { model, kept, restore, reduce }: Reduced,
  linear: LinearModel,
): Recognition<Model> {
  const { contract } = found;
  return {
    ...found,
    hasHelpers: true,
    columns: found.columns.map((column) => kept[column] ?? -1),
    expand: (solution) => restore(found.expand(solution)),
    contract: contract && ((values) => contract(reduce(values))),
    offset: (found.offset ?? 0) + new Objective(linear.sense, linear.constant).toScore(model.constant ?? 0),
  };
}

/** The same, or an earlier kind that it is without its helper columns. */
function* recognition(linear: LinearModel, version: number): Steps<Recognised> {
  const rankOf = ({ found }: Recognised) => KIND_NAMES.indexOf(found?.model.kind ?? "linear");
  let best = yield* firstKindOf(linear, version);
  if (version < WITHOUT_HELPERS || rankOf(best) === 0) return best;
  yield;
  const size = linear.objective.length;
  let last: Reduced = {
    model: linear,
    kept: indices(size),
    restore: (values) => values.slice(0, size),
    reduce: (values) => [...values],
  };
  let plainest = last;
  for (last of withoutHelpers(linear)) {
    if (!last.hasFewerVariants && !last.hidesRounding) plainest = last;
    const own = yield* firstKindOf(last.model, version);
    // The rows enumerate such an integer as well as any other, and count it in the ledger.
    const isOfSites = rankOf(own) <= KIND_NAMES.indexOf("network");
    // Only the amounts of sites and flows have room for rounding that no longer shows in their digits.
    const losesRounding =
      last.hidesRounding && (!isOfSites || (own.found && "rules" in own.found.model && own.found.model.rules?.length));
    const isWorthIt = rankOf(own) < rankOf(best) && (!last.hasFewerVariants || isOfSites) && !losesRounding;
    if (own.found && isWorthIt) best = { ...own, found: withHelpers(own.found, last, linear) };
    else if (!best.found) best.nearMiss ??= own.nearMiss;
    if (rankOf(best) === 0) return best;
  }
  const selling = rankOf(best) > KIND_NAMES.indexOf("binary-program") && withShortages(last);
  const found = selling && (yield* recogniseLocation(selling.model));
  if (found && !(found instanceof Obstacle) && found.hasFlows !== false)
    return { found: withHelpers(found, selling, linear) };
  const general = !best.found && version >= GENERAL_FORM && (yield* recogniseGates(plainest.model));
  return general ? { ...best, found: withHelpers(general, plainest, linear) } : best;
}

/** Only as one of the kinds. */
export const recognise = (linear: LinearModel, version = GENERAL_FORM - 1) => finish(recognition(linear, version));

function asRecognised(model: LinearModel, found: Recognition<Model>): Omit<Problem, "recognitionVersion"> {
  const special = found.formulation ?? kindOf(found.model).formulate(found.model);
  const objective = new Objective(model.sense, new Objective(model.sense, model.constant).fromScore(found.offset ?? 0));
  const solution = (point: Float64Array) => kindOf(model).fromColumns(model, found.expand(special.solution(point)));
  // Split flows are checked leniently either way, and the linear model has a column for every lane. The result is checked there.
  const checksQuickly = special.structure.type !== "rows" && !special.structure.singleSource;
  return {
    ...special,
    model,
    kind: found.model.kind,
    columns: found.columns,
    objective,
    // A row kind has turned ≥ rows round, so there the user's own rows explain best.
    contradiction: special.contradiction && (kindOf(model).formulate(model).contradiction ?? special.contradiction),
    solution,
    ...(special.structure.type !== "rows" &&
      found.hasFlows !== false && {
        asLocation: (point) => ({ model: found.model, solution: special.solution(point) }),
      }),
    pointOf: ({ values }) => found.contract && special.pointOf?.(found.contract(values)),
    audit(point, tolerance) {
      if (!checksQuickly) return auditSolution(model, solution(point), tolerance);
      const { feasible, objective: cost } = auditSolution(found.model, special.solution(point), tolerance);
      return { feasible, objective: objective.fromScore(special.objective.toScore(cost)) };
    },
  };
}

/** Formulates a model; a linear one goes the way of the special kind that it turns out to be. */
export function* formulation(model: Model, recognitionVersion = RECOGNITION_VERSION): Steps<Problem> {
  const { found, nearMiss } =
    model.kind === "linear" && recognitionVersion > NO_RECOGNITION ? yield* recognition(model, recognitionVersion) : {};
  const { prepare } = kindOf(found?.model ?? model);
  if (prepare) yield* prepare(found?.model ?? model);
  yield;
  if (found && model.kind === "linear") return { ...asRecognised(model, found), recognitionVersion, nearMiss };
  const own = kindOf(model).formulate(model);
  return {
    ...own,
    model,
    kind: model.kind,
    recognitionVersion,
    nearMiss,
    columns: [...own.integer.keys()],
    audit: (point, tolerance) => auditSolution(model, own.solution(point), tolerance),
  };
}

export const problemOf = (model: Model, recognitionVersion?: number) => finish(formulation(model, recognitionVersion));
