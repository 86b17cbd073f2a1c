import { formulatedModelOf } from "../formulation/formulated-model.js";
import { kindOf, type Model } from "../kinds/index.js";
import { customerNames, type SiteModel } from "../kinds/site-model.js";
import { memoised } from "../vectors.js";
import type { Solved } from "./site-plan.js";
import type { Solution } from "./solution.js";

/** One variable of x, or one pair of an assignment, that differs between two solutions. */
export interface Change {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A solution's whole-numbered choices by name, in the model's order. */
const choicesIn = memoised((model: Model): ((solution: Solution) => Map<string, number>) => {
  const names = kindOf(model).variableNames(model);
  const { columns, integer, isAssignment } = formulatedModelOf(model, { keepsChoices: true });
  if (isAssignment && model.kind !== "linear") {
    const tasks = customerNames(model as SiteModel);
    return ({ flows = [] }) => new Map(flows.map(({ site, customer }) => [`${tasks[customer]} to ${names[site]}`, 1]));
  }
  const choices = isAssignment
    ? [...names.keys()]
    : columns.filter((column, j) => column >= 0 && column < names.length && integer[j]);
  return ({ values }) => new Map(choices.map((j) => [names[j], values[j]]));
});

/** They go by name, so the two models may differ. Without a first solution, all starts at 0. */
export function changesBetween(before: Solved | undefined, after: Solved): Change[] {
  const [old, now] = [before, after].map((own) =>
    own ? choicesIn(own.model)(own.solution) : new Map<string, number>(),
  );
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((name) => {
    const [from, to] = [old.get(name) ?? 0, now.get(name) ?? 0];
    return from === to ? [] : { name, from, to };
  });
}
