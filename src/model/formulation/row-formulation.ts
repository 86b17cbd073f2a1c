import { findContradiction } from "../presolve/contradiction.js";
import type { Solution } from "../solutions/solution.js";
import { indices, type Vector } from "../vectors.js";
import { clamp } from "./box.js";
import type { Formulation } from "./formulation.js";
import { Objective } from "./objective.js";
import { buildProgram, type Columns, type Row } from "./program.js";
import { loosenedBound, loosenedRows } from "./rounding.js";

interface RowModel {
  readonly columns: Columns;
  readonly names: readonly string[];
  readonly rows: readonly Row[];
  /** The rows of each knapsack. Default: one knapsack of all the rows. */
  readonly knapsacks?: readonly Vector[];
  /** The printed LP subproblem has so many of the first rows. Default: all. */
  readonly printedRows?: number;
  solutionOf(values: number[]): Solution;
}

/** The formulation of a model whose columns are all x: the knapsack takes (c − w)·x and the LP w·v. */
export function formulateRows({ columns, names, rows, knapsacks, printedRows, solutionOf }: RowModel): Formulation {
  const loosened = loosenedRows(rows, columns);
  const program = buildProgram(columns, loosened);
  const { lower, upper, integer } = program;
  const contradiction = findContradiction(program, integer, names, rows);
  for (let j = 0; j < lower.length; j++)
    if (!integer[j]) [lower[j], upper[j]] = [loosenedBound(lower[j], -1), loosenedBound(upper[j], 1)];
  return {
    objective: new Objective("max"),
    box: { lower, upper },
    integer,
    structure: { type: "rows", program, rows: loosened, knapsacks: knapsacks ?? [indices(loosened.length)] },
    ownProfit: Array.from(program.profit),
    wSign: 1,
    contradiction,
    isLoosened: loosened !== rows,
    printedLp: () =>
      buildProgram({ profit: new Float64Array(lower.length), lower, upper }, loosened.slice(0, printedRows)),
    solution: (point) => solutionOf(Array.from(point, (value, j) => clamp(value, columns.lower[j], columns.upper[j]))),
  };
}
