import { InputError } from "../../errors.js";
import { binaryBox } from "../../formulation/box.js";
import type { Formulation } from "../../formulation/formulation.js";
import { Objective } from "../../formulation/objective.js";
import { buildProgram, denseRow, type Row } from "../../formulation/program.js";
import { loosenedRows } from "../../formulation/rounding.js";
import { distinct, named, namesOr } from "../../naming.js";
import { findContradiction } from "../../presolve/contradiction.js";
import type { Solution } from "../../solutions/solution.js";
import { expectLength } from "../../validation/schema.js";
import { dot, indices, listOf, scaled, type Vector } from "../../vectors.js";
import type { Kind } from "../kind.js";
import { generator } from "./generate.js";
import { type FixedChargeModel, validate } from "./model.js";

const variableNames = (model: FixedChargeModel) => namesOr(model.names?.variables, "x", model.revenue.length);
const rowNames = (model: FixedChargeModel) => namesOr(model.names?.rows, "row", model.usage.length);

function fromColumns(model: FixedChargeModel, columns: Vector): Solution {
  const size = model.revenue.length;
  return { values: columns.slice(0, size), ...named(model.names?.variables), levels: columns.slice(size) };
}

/** The rows (2), (3) and (4) over the columns x, then y. */
function rowsOf(model: FixedChargeModel): { budget: Row; resources: Row[]; links: Row[] } {
  const size = model.revenue.length;
  const link = (name: string, j: number) => ({ name: `link_${name}`, variables: [j, size + j], coefficients: [-1, 1] });
  return {
    budget: denseRow(model.weight, { name: "budget", upper: model.budget }),
    resources: rowNames(model).map((name, i) => denseRow(model.usage[i], { name, upper: model.available[i] }, size)),
    links: variableNames(model).map((name, j) => ({ ...link(name, j), upper: 0 })),
  };
}

function formulate(model: FixedChargeModel): Formulation {
  const size = model.revenue.length;
  const ownProfit = scaled(model.charge, -1);
  const { budget, resources, links } = rowsOf(model);
  // An item that earns or frees budget while idle cannot be a gate; it keeps its row y ≤ x.
  const isGate = (j: number) => model.charge[j] >= 0 && model.weight[j] >= 0;
  const rows = [budget, ...resources, ...links.filter((_, j) => !isGate(j))];
  const bounds = binaryBox(2 * size);
  const integer = listOf(2 * size, (j) => j < size);
  const gate = listOf(2 * size, (j) => (j >= size && isGate(j - size) ? j - size : -1));
  const loosened = loosenedRows(rows, { integer });
  const program = buildProgram({ profit: [...ownProfit, ...model.revenue], ...bounds, integer, gate }, loosened);
  return {
    objective: new Objective("max"),
    box: binaryBox(size),
    integer: program.integer.slice(0, size),
    structure: { type: "rows", program, rows: loosened, knapsacks: [[0]] },
    ownProfit,
    wSign: -1,
    contradiction: findContradiction(program, program.integer, [], [budget, ...resources]),
    isLoosened: loosened !== rows,
    printedLp: () =>
      buildProgram({ profit: [...scaled(ownProfit, 0), ...model.revenue], ...bounds }, [
        ...loosened.slice(1, 1 + resources.length),
        ...links,
      ]),
    solution: (point) => fromColumns(model, Array.from(point)),
  };
}

export const fixedCharge: Kind<FixedChargeModel> = {
  validate,
  variableNames,
  formulate,
  generator,
  toColumns: (_, { values, levels = [] }) => [...values, ...levels],
  fromColumns,

  audit(model, { values, levels }, audit) {
    if (!levels) throw new InputError("levels: missing");
    expectLength("levels", levels, values.length, "variable");
    for (const [j, name] of variableNames(model).entries()) {
      audit.variable(name, values[j], 0, 1, true);
      audit.variable(`the level of ${name}`, levels[j], 0, values[j], false);
    }
    const variables = indices(values.length);
    audit.row("budget", { variables, coefficients: model.weight, upper: model.budget }, values);
    for (const [i, name] of rowNames(model).entries())
      audit.row(name, { variables, coefficients: model.usage[i], upper: model.available[i] }, levels, { integer: [] });
    return dot(model.revenue, levels) - dot(model.charge, values);
  },

  toLinear(model) {
    const { budget, resources, links } = rowsOf(model);
    const names = variableNames(model);
    const columns = indices(2 * names.length);
    return {
      kind: "linear",
      name: model.name,
      sense: "max",
      objective: [...scaled(model.charge, -1), ...model.revenue],
      upper: columns.map(() => 1),
      integer: columns.map((j) => j < names.length),
      rows: [budget, ...resources, ...links],
      names: { variables: distinct([...names, ...names.map((name) => `level_${name}`)]) },
    };
  },
};
