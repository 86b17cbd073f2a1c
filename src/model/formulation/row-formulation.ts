import { findContradiction } from "../presolve/contradiction.js";
import type { Vector } from "../vectors.js";
import type { Formulation } from "./formulation.js";
import { Objective } from "./objective.js";
import { buildProgram, type Columns, type Row } from "./program.js";

interface RowModel {
  readonly columns: Columns;
  readonly names: readonly string[];
  readonly rows: readonly Row[];
  readonly knapsacks: readonly Vector[];
  /** The rows of the printed LP subproblem. */
  readonly printedRows: readonly Row[];
}

/** The formulation of a model whose columns are all x: the knapsack takes (c − w)·x and the LP w·v. */
export function formulateRows({
  columns,
  names,
  rows,
  knapsacks,
  printedRows,
}: RowModel): Omit<Formulation, "solution"> {
  const program = buildProgram(columns, rows);
  const { lower, upper, integer } = program;
  return {
    objective: new Objective("max"),
    box: { lower, upper },
    integer,
    structure: { type: "rows", program, knapsacks },
    ownProfit: Array.from(program.profit),
    wSign: 1,
    contradiction: findContradiction(program, integer, names, rows),
    printedLp: () => buildProgram({ profit: new Float64Array(lower.length), lower, upper }, printedRows),
  };
}
