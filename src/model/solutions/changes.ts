import { ALL_CHOICES, problemOf } from "../formulation/problem.js";
import { kindOf, type Model } from "../kinds/index.js";
import { customerNames, type SiteModel } from "../kinds/site-model.js";
import type { Solution } from "./solution.js";

/** One variable of x, or one pair of an assignment, that differs between two solutions. */
export interface Change {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A function that compares the whole-numbered choices of two solutions. Without a first one, that is all 0. */
export function changeFinder(model: Model): (before: Solution | null, after: Solution) => Change[] {
  const names = kindOf(model).variableNames(model);
  const { columns, integer, isAssignment } = problemOf(model, ALL_CHOICES);
  if (isAssignment && model.kind !== "linear") {
    const [sites, customers] = [names, customerNames(model as SiteModel)];
    const pairsIn = (own: Solution | null) =>
      new Set(own?.flows?.map(({ site, customer }) => `${customers[customer]} to ${sites[site]}`));
    return (before, after) => {
      const [old, now] = [pairsIn(before), pairsIn(after)];
      return [...new Set([...old, ...now])].flatMap((name) =>
        old.has(name) === now.has(name) ? [] : { name, from: Number(old.has(name)), to: Number(now.has(name)) },
      );
    };
  }
  const choices = isAssignment ? [...names.keys()] : columns.filter((column, j) => column >= 0 && integer[j]);
  return (before, after) =>
    choices.flatMap((j) => {
      const [from, to] = [before?.values[j] ?? 0, after.values[j]];
      return from === to ? [] : { name: names[j], from, to };
    });
}
