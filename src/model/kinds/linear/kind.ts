import * as v from "valibot";
import { endlessVariables } from "../../formulation/box.js";
import { Objective } from "../../formulation/objective.js";
import type { Row } from "../../formulation/program.js";
import { loosenedRows } from "../../formulation/rounding.js";
import { formulateRows } from "../../formulation/row-formulation.js";
import { named, namesOr } from "../../naming.js";
import { findContradiction } from "../../presolve/contradiction.js";
import { applyDivisibility } from "../../presolve/divisibility.js";
import { closeOpenBounds } from "../../presolve/implied-bounds.js";
import { checkSize } from "../../validation/limits.js";
import * as schema from "../../validation/schema.js";
import { dot, type Vector } from "../../vectors.js";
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
    const [columns, stated] = [columnsOf(model), effectiveRows(model)];
    const rows = loosenedRows(stated, columns);
    closeOpenBounds(columns, rows);
    const names = variableNames(model);
    const base = (own: readonly Row[]) =>
      formulateRows({ columns, names, rows: own, solutionOf: (values) => fromColumns(model, values) });
    const plain = base(rows);
    // On a finite graph enumeration settles whatever divisibility could; on an endless one it may never.
    const isEndless = endlessVariables(plain.box, plain.integer).length > 0 && !plain.contradiction;
    const whole = isEndless ? applyDivisibility(rows, plain.box, columns.integer) : undefined;
    return {
      ...(whole ? base(whole.rows) : plain),
      // The reason quotes the user's own numbers.
      contradiction:
        whole?.contradiction ??
        (plain.contradiction && (findContradiction(plain.box, plain.integer, names, stated) ?? plain.contradiction)),
      searchBox: whole?.box,
      objective: new Objective(model.sense, model.constant),
    };
  },

  audit(model, { values }, audit) {
    const columns = columnsOf(model);
    const { rows } = model;
    const names = variableNames(model);
    for (let j = 0; j < names.length; j++)
      audit.variable(names[j], values[j], columns.lower[j], columns.upper[j], columns.integer[j]);
    for (let i = 0; i < rows.length; i++) audit.row(rows[i].name ?? `row${i + 1}`, rows[i], values, columns);
    return dot(model.objective, values) + (model.constant ?? 0);
  },
};
