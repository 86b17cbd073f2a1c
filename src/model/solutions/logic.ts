// The rows that are logic and no budget: "A needs B", "at most one of", "always" and "never".

import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { kindOf, type Model } from "../kinds/index.js";
import { asInequality, columnsOf, type NamedRow } from "../kinds/linear-view.js";
import { namedRules } from "../kinds/site-model.js";
import { memoised, type Vector } from "../vectors.js";

export interface LogicRule {
  /** The row's. */
  readonly name: string;
  /** With "needs", the first variable needs the second. */
  readonly type: "always" | "never" | "needs" | "at most one" | "exactly one" | "at least one";
  readonly variables: Vector;
}

function asLogic(row: Row, mostOf: (j: number) => number): Omit<LogicRule, "name"> | undefined {
  const { variables, coefficients } = row;
  const [sign] = coefficients;
  if (Math.abs(sign) === 1 && coefficients.every((own, k) => own === sign && mostOf(variables[k]) === 1)) {
    const [least, most] = sign > 0 ? [lowerOf(row), upperOf(row)] : [-upperOf(row), -lowerOf(row)];
    const isLone = variables.length === 1;
    if (least === 1 && most >= variables.length) return { variables, type: isLone ? "always" : "at least one" };
    if (least === 1 && most === 1) return { variables, type: "exactly one" };
    if (least <= 0 && most === Number(!isLone)) return { variables, type: isLone ? "never" : "at most one" };
  }
  const link = variables.length === 2 ? asInequality(row) : undefined;
  const k = Number(Number(link?.coefficients[1]) > 0);
  const isLink =
    link?.upper === 0 &&
    link.coefficients[k] === 1 &&
    mostOf(variables[1 - k]) >= 1 &&
    -link.coefficients[1 - k] === mostOf(variables[k]);
  return isLink ? { type: "needs", variables: [variables[k], variables[1 - k]] } : undefined;
}

/** The model's own rows on x, and the most that each x can be if it is whole and starts at 0. */
export const rowsOnChoices = memoised((model: Model): { rows: readonly NamedRow[]; mostOf(j: number): number } => {
  if (model.kind === "facility-location" || model.kind === "network")
    return { rows: namedRules(model), mostOf: (site) => (model.kind === "network" && model.maxUnits?.[site]) || 1 };
  const [linear, size] = [kindOf(model).toLinear(model, false), kindOf(model).variableNames(model).length];
  const { integer, lower, upper } = columnsOf(linear);
  const rows = linear.rows.flatMap((row, i) =>
    row.variables.every((j) => j < size) ? { ...row, name: row.name ?? `row${i + 1}` } : [],
  );
  return { rows, mostOf: (j) => (integer[j] && lower[j] >= 0 ? upper[j] : Number.NaN) };
});

export const logicRulesOf = memoised((model: Model): LogicRule[] => {
  const { rows, mostOf } = rowsOnChoices(model);
  return rows.flatMap((row) => {
    const rule = asLogic(row, mostOf);
    return rule ? { name: row.name, ...rule } : [];
  });
});
