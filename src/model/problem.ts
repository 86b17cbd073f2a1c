import type { Formulation } from "./formulation.js";
import type { LinearModel, Recognition } from "./kind.js";
import { KIND_NAMES, type KindName, kindOf, type Model } from "./kinds/index.js";
import { Objective } from "./objective.js";
import type { Vector } from "./vectors.js";

/** A valid model together with the formulation that it is solved in. */
export interface Problem extends Formulation {
  readonly model: Model;
  /** The model's kind, or the one that was recognised in it. */
  readonly kind: KindName;
  /** x, picked from the values of the model's variables. */
  variantOf(values: Vector): Vector;
}

function recognise(linear: LinearModel): Recognition<Model> | undefined {
  for (const kind of KIND_NAMES) {
    const recognition = kindOf({ kind }).recognise?.(linear);
    if (recognition) return recognition;
  }
  return undefined;
}

/** Formulates a model; a linear one goes the way of the special kind that it turns out to be. */
export function problemOf(model: Model): Problem {
  const found = model.kind === "linear" && recognise(model);
  if (!found) return { ...kindOf(model).formulate(model), model, kind: model.kind, variantOf: (values) => values };
  const special = kindOf(found.model).formulate(found.model);
  return {
    ...special,
    model,
    kind: found.model.kind,
    // The special kind has turned ≥ rows round, so the user's own rows explain best.
    contradiction: special.contradiction && (kindOf(model).formulate(model).contradiction ?? special.contradiction),
    objective: new Objective(model.sense, model.constant),
    solution: (point) => kindOf(model).fromColumns(model, found.expand(special.solution(point))),
    variantOf: (values) => found.columns.map((j) => values[j]),
  };
}
