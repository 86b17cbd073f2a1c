import type { Formulation } from "../../formulation/formulation.js";
import { denseRow, type Row } from "../../formulation/program.js";
import { formulateRows } from "../../formulation/row-formulation.js";
import { distinct, named, namesOr } from "../../naming.js";
import type { Solution } from "../../solutions/solution.js";
import { expectLength } from "../../validation/schema.js";
import { dot, indices, type Vector } from "../../vectors.js";
import type { Kind, LinearModel } from "../kind.js";
import { linear } from "../linear/kind.js";
import { columnsOf } from "../linear-view.js";
import { generator } from "./generate.js";
import { type InvestmentProgramModel, validate } from "./model.js";

const variableNames = (model: InvestmentProgramModel) => namesOr(model.names?.variables, "x", model.profit.length);

/** The rows (23) with y at its maximum, which is never worse since y is free of cost; then (24) and (25). */
function rowsOf(model: InvestmentProgramModel): { resources: Row[]; limits: Row[]; targets: Row[] } {
  const { resourceUse = [], resourceMax = [], limits, targets } = model;
  let count = 0;
  const nextName = (ours: string) => model.names?.rows?.[count++] ?? ours;
  return {
    resources: resourceUse.flatMap((period, t) =>
      period.map((use, i) =>
        denseRow(use, { name: nextName(`resource${i + 1}_period${t + 1}`), upper: resourceMax[t][i] }),
      ),
    ),
    limits:
      limits?.usage.map((use, l) => denseRow(use, { name: nextName(`limit${l + 1}`), upper: limits.available[l] })) ??
      [],
    targets:
      targets?.contribution.map((gain, l) =>
        denseRow(gain, { name: nextName(`target${l + 1}`), lower: targets.required[l] }),
      ) ?? [],
  };
}

/** The model over x alone. */
function withoutResourceColumns(model: InvestmentProgramModel, rows: readonly Row[]): LinearModel {
  const { name, profit: objective, lower, upper, integer = objective.map(() => true) } = model;
  return {
    kind: "linear",
    name,
    sense: "max",
    objective,
    lower,
    upper,
    integer,
    rows,
    names: { variables: variableNames(model) },
  };
}

/** y = max(minimum, use), the least that x needs. */
function solutionOf(model: InvestmentProgramModel, values: Vector): Solution {
  const { resourceUse, resourceMin = [] } = model;
  const resources = resourceUse?.map((period, t) =>
    period.map((use, i) => Math.max(resourceMin[t][i], dot(use, values))),
  );
  return { values, ...named(model.names?.variables), resources: resources ?? [] };
}

function formulate(model: InvestmentProgramModel): Formulation {
  const { resources, limits, targets } = rowsOf(model);
  const rows = [...resources, ...limits, ...targets];
  const knapsacks = [
    indices(limits.length, resources.length),
    indices(targets.length, resources.length + limits.length),
  ];
  const columns = columnsOf(withoutResourceColumns(model, rows));
  const formulation = formulateRows({
    ...{ columns, rows, knapsacks },
    names: variableNames(model),
    printedRows: resources.length,
    solutionOf: (values) => solutionOf(model, values),
  });
  const minima = model.resourceMin?.flat() ?? [];
  const empty = resources.find((row, r) => minima[r] > Number(row.upper));
  return {
    ...formulation,
    lpIsZ1: true,
    contradiction: empty ? `${empty.name} has its minimum above its maximum ${empty.upper}` : formulation.contradiction,
  };
}

function toLinear(model: InvestmentProgramModel): LinearModel {
  const { resources, limits, targets } = rowsOf(model);
  const size = model.profit.length;
  const supplied = resources.map((row, r) => ({
    name: row.name,
    variables: [...row.variables, size + r],
    coefficients: [...row.coefficients, -1],
    upper: 0,
  }));
  const base = withoutResourceColumns(model, [...supplied, ...limits, ...targets]);
  return {
    ...base,
    objective: [...model.profit, ...resources.map(() => 0)],
    lower: [...model.lower, ...(model.resourceMin?.flat() ?? [])],
    upper: [...model.upper, ...(model.resourceMax?.flat() ?? [])],
    integer: [...(base.integer ?? []), ...resources.map(() => false)],
    names: { variables: distinct([...variableNames(model), ...resources.map((row) => `supply_${row.name}`)]) },
  };
}

export const investmentProgram: Kind<InvestmentProgramModel> = {
  validate,
  variableNames,
  formulate,
  toLinear,
  generator,
  isInteger: (model, j) => model.integer?.[j] ?? true,
  toColumns: (model, { values }) => [...values, ...(solutionOf(model, values).resources?.flat() ?? [])],
  fromColumns: (model, columns) => solutionOf(model, columns.slice(0, model.profit.length)),

  audit(model, solution, audit) {
    const { resources, limits, targets } = rowsOf(model);
    const needed = solutionOf(model, solution.values).resources?.flat() ?? [];
    const [supplied, uses] = [solution.resources?.flat() ?? needed, model.resourceUse?.flat() ?? []];
    expectLength("resources", supplied, needed.length, "resource and period");
    for (const [r, row] of resources.entries()) {
      // The row itself is checked below, and decides whether what x needs is too much.
      const most = Math.max(Number(row.upper), dot(uses[r], solution.values));
      audit.variable(`the supply of ${row.name}`, supplied[r], needed[r], most, false);
    }
    return linear.audit(withoutResourceColumns(model, [...resources, ...limits, ...targets]), solution, audit);
  },
};
