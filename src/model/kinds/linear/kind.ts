import * as v from "valibot";
import { endlessVariables } from "../../formulation/box.js";
import { Objective } from "../../formulation/objective.js";
import { lowerOf, type Row, upperOf } from "../../formulation/program.js";
import { formulateRows } from "../../formulation/row-formulation.js";
import { named, namesOr } from "../../naming.js";
import { applyDivisibility } from "../../presolve/divisibility.js";
import { closeOpenBounds } from "../../presolve/implied-bounds.js";
import { checkSize } from "../../validation/limits.js";
import * as schema from "../../validation/schema.js";
import { dot, indices, type Vector } from "../../vectors.js";
import type { Kind, LinearModel } from "../kind.js";
import { columnsOf, effectiveRows } from "../linear-view.js";

const bounds = v.optional(schema.listOf(schema.numberOrNull));
const shape = v.strictObject({
  kind: v.literal("linear"),
  ...schema.common,
  sense: v.picklist(["min", "max"]),
  objective: schema.vector,
  constant: v.optional(schema.number),
  lower: bounds,
  upper: bounds,
  integer: schema.flags,
  rows: schema.rows,
  names: v.optional(v.strictObject({ variables: schema.labels })),
});

function validate(data: unknown): LinearModel {
  const model = schema.parse(shape, data, "model");
  const size = model.objective.length;
  checkSize("variables", size);
  for (const field of ["lower", "upper", "integer"] as const)
    schema.expectLength(field, model[field], size, "variable");
  schema.expectNames("names.variables", model.names?.variables, size, "variable");
  schema.expectRowsOn("rows", model.rows, size, "variable");
  return model;
}

const variableNames = (model: LinearModel) => namesOr(model.names?.variables, "x", model.objective.length);
const fromColumns = (model: LinearModel, values: Vector) => ({ values, ...named(model.names?.variables) });

export const linear: Kind<LinearModel> = {
  validate,
  variableNames,
  toLinear: (model) => model,
  toColumns: (_, { values }) => values,
  fromColumns,
  isInteger: (model, j) => model.integer?.[j] ?? false,

  formulate(model) {
    const columns = columnsOf(model);
    const rows = effectiveRows(model);
    closeOpenBounds(columns, rows);
    const base = (own: readonly Row[]) =>
      formulateRows({
        columns,
        names: variableNames(model),
        rows: own,
        knapsacks: [indices(own.length)],
        printedRows: own,
      });
    const plain = base(rows);
    // On a finite graph enumeration settles whatever divisibility could; on an endless one it may never.
    const isEndless = endlessVariables(plain.box, plain.integer).length > 0 && !plain.contradiction;
    const whole = isEndless ? applyDivisibility(rows, plain.box, columns.integer) : undefined;
    return {
      ...(whole ? base(whole.rows) : plain),
      ...(whole && { contradiction: whole.contradiction, searchBox: whole.box }),
      objective: new Objective(model.sense, model.constant),
      solution: (point) => fromColumns(model, Array.from(point)),
    };
  },

  audit(model, { values }, audit) {
    const { lower, upper, integer } = columnsOf(model);
    for (const [j, name] of variableNames(model).entries())
      audit.variable(name, values[j], lower[j], upper[j], integer[j]);
    for (const [i, row] of model.rows.entries()) {
      const terms = row.variables.map((j, k) => row.coefficients[k] * values[j]);
      audit.row(row.name ?? `row${i + 1}`, terms, lowerOf(row), upperOf(row), (k) => integer[row.variables[k]]);
    }
    return dot(model.objective, values) + (model.constant ?? 0);
  },
};
