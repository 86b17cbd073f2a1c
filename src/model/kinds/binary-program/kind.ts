import { binaryBox } from "../../formulation/box.js";
import { denseRow } from "../../formulation/program.js";
import { formulateRows } from "../../formulation/row-formulation.js";
import { named, namesOr } from "../../naming.js";
import { dot, indices, type Vector } from "../../vectors.js";
import type { Kind } from "../kind.js";
import { generator } from "./generate.js";
import { type BinaryProgramModel, validate } from "./model.js";

const variableNames = (model: BinaryProgramModel) => namesOr(model.names?.variables, "x", model.profit.length);
const rowNames = (model: BinaryProgramModel) => namesOr(model.names?.rows, "row", model.usage.length);
const fromColumns = (model: BinaryProgramModel, values: Vector) => ({ values, ...named(model.names?.variables) });

function rowsOf(model: BinaryProgramModel) {
  return rowNames(model).map((name, k) => denseRow(model.usage[k], { name, upper: model.available[k] }));
}

export const binaryProgram: Kind<BinaryProgramModel> = {
  validate,
  variableNames,
  generator,
  toColumns: (_, { values }) => values,
  fromColumns,

  formulate(model) {
    const { profit } = model;
    const columns = { profit, ...binaryBox(profit.length), integer: profit.map(() => true) };
    const rows = rowsOf(model);
    return formulateRows({
      columns,
      names: variableNames(model),
      rows,
      solutionOf: (values) => fromColumns(model, values),
    });
  },

  audit(model, { values }, audit) {
    for (const [j, name] of variableNames(model).entries()) audit.variable(name, values[j], 0, 1, true);
    const variables = indices(values.length).filter((j) => values[j] !== 0);
    for (const [k, name] of rowNames(model).entries()) {
      const coefficients = variables.map((j) => model.usage[k][j]);
      audit.row(name, { variables, coefficients, upper: model.available[k] }, values);
    }
    return dot(model.profit, values);
  },

  toLinear: (model) => ({
    kind: "linear",
    name: model.name,
    sense: "max",
    objective: model.profit,
    upper: model.profit.map(() => 1),
    integer: model.profit.map(() => true),
    rows: rowsOf(model),
    names: { variables: variableNames(model) },
  }),
};
