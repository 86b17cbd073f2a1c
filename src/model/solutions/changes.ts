import { ALL_CHOICES, problemOf } from "../formulation/problem.js";
import { kindOf, type Model } from "../kinds/index.js";
import type { Solution } from "./solution.js";

/** One variable of x that differs between two solutions. */
export interface Change {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** A function that compares the whole-numbered choices of two solutions. Without a first one, that is all 0. */
export function changeFinder(model: Model): (before: Solution | null, after: Solution) => Change[] {
  const names = kindOf(model).variableNames(model);
  const { columns, integer } = problemOf(model, ALL_CHOICES);
  const choices = columns.filter((column, j) => column >= 0 && integer[j]);
  return (before, after) =>
    choices.flatMap((j) => {
      const [from, to] = [before?.values[j] ?? 0, after.values[j]];
      return from === to ? [] : { name: names[j], from, to };
    });
}
