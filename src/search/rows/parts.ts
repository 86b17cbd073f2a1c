// Columns that no row links are searched apart, so that their trees add up where they would multiply.

import { Components } from "../../model/components.js";
import type { Box } from "../../model/formulation/box.js";
import { type FormulatedModel, formulatedModelOf } from "../../model/formulation/formulated-model.js";
import { extendBox, type Program, type Row } from "../../model/formulation/program.js";
import { NO_RECOGNITION } from "../../model/recognition/scope.js";
import { groupBy, indices, sum } from "../../model/vectors.js";

/** Smaller sets of linked columns are left together: their trees are too small to matter. */
const FEWEST_COLUMNS = 8;

export interface Part {
  readonly columns: readonly number[];
  readonly formulated: FormulatedModel;
}

/** The rows that can still bind in the box, on its free columns. Undefined if the box is sure to break one. */
function liveRows(
  { rowStart, column, coefficient, rowLower, rowUpper }: Program,
  { lower, upper }: Box,
): Row[] | undefined {
  const rows: Row[] = [];
  for (let i = 0; i < rowLower.length; i++) {
    const [variables, coefficients] = [[], []] as number[][];
    let [fixed, least, most] = [0, 0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const [j, weight] = [column[k], coefficient[k]];
      if (lower[j] === upper[j]) fixed += weight * lower[j];
      else if (variables.push(j) && coefficients.push(weight)) {
        least += weight * (weight > 0 ? lower : upper)[j];
        most += weight * (weight > 0 ? upper : lower)[j];
      }
    }
    if (fixed + least >= rowLower[i] && fixed + most <= rowUpper[i]) continue;
    if (variables.length === 0) return undefined;
    // What rounding takes of a side in the subtraction, it gets back.
    const give = Number.isInteger(fixed) ? 0 : 4 * Number.EPSILON * Math.abs(fixed);
    const side = (end: number) => (Number.isFinite(end) ? end - fixed : null);
    rows.push({ variables, coefficients, lower: side(rowLower[i] - give), upper: side(rowUpper[i] + give) });
  }
  return rows;
}

/** By column: the least one that the rows link it with. */
function leadersOf(size: number, rows: readonly Row[]): number[] {
  const components = new Components(size);
  for (const { variables } of rows) components.join(variables);
  return indices(size).map((j) => components.of(j));
}

/** The free columns of the box as models of their own, if at least two are worth it. */
export function partsOf(program: Program, variants: Box): Part[] | undefined {
  const { profit, integer, gate } = program;
  const box = extendBox(program, variants);
  const free = indices(profit.length).filter((j) => box.lower[j] < box.upper[j]);
  const rows = free.length >= 2 * FEWEST_COLUMNS && gate.every((x) => x < 0) ? liveRows(program, box) : undefined;
  if (!rows || rows.some(({ variables }) => variables.length > free.length - FEWEST_COLUMNS)) return undefined;
  const leaders = leadersOf(profit.length, rows);
  const linked = groupBy(profit.length, free, (j) => leaders[j]);
  const isLarge = (columns: readonly number[]) => sum(columns.map((j) => integer[j])) >= FEWEST_COLUMNS;
  const large = linked.filter(isLarge);
  if (large.length < 2) return undefined;
  const groups = [...large, linked.filter((own) => !isLarge(own)).flat()].filter((own) => own.length > 0);
  const [groupOf, placeOf] = [new Int32Array(profit.length), new Int32Array(profit.length)];
  for (const [k, columns] of groups.entries())
    for (const [place, j] of columns.entries()) [groupOf[j], placeOf[j]] = [k, place];
  const rowsOf = groupBy(groups.length, rows, ({ variables }) => groupOf[variables[0]]);
  return groups.map((columns, k) => ({
    columns,
    formulated: formulatedModelOf(
      {
        kind: "linear",
        sense: "max",
        objective: columns.map((j) => profit[j]),
        lower: columns.map((j) => box.lower[j]),
        upper: columns.map((j) => box.upper[j]),
        integer: columns.map((j) => integer[j] === 1),
        rows: rowsOf[k].map((row) => ({ ...row, variables: row.variables.map((j) => placeOf[j]) })),
      },
      NO_RECOGNITION,
    ),
  }));
}
