// The model as HiGHS gets it: its own linear form, scaled by powers of two, on the box that holds all open subgraphs.

import { type Box, clamp, hullOf } from "../model/formulation/box.js";
import { choicesOf, type FormulatedModel, turn } from "../model/formulation/formulated-model.js";
import { buildProgram, type Row } from "../model/formulation/program.js";
import { loosenedRows, unrounded } from "../model/formulation/rounding.js";
import { kindOf } from "../model/kinds/index.js";
import { columnsOf, effectiveRows, type LinearColumns } from "../model/kinds/linear-view.js";
import { dot, indices, largestOf, type Vector } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";
import { isReliable, profitFactor, scaledRow, spreadOf, withoutBigM } from "./numerics.js";
import type { MipTask } from "./run.js";

/** Leaving out a value inside a range takes a big M of that size, and from a few million on HiGHS then loses plans. */
const WIDEST_RANGE = 1e4;

/** The model as columns and rows, with the room that rounded numbers need and the links that help a MIP solver. */
export function linearFormOf({ model }: FormulatedModel) {
  const linear = kindOf(model).toLinear(model, true);
  const columns = columnsOf(linear);
  return { columns, rows: loosenedRows(effectiveRows(linear), columns), constant: linear.constant ?? 0 };
}

export class MipForm {
  /** Otherwise HiGHS's plans are welcome, but its bounds and verdicts are not taken. */
  readonly isReliable: boolean;
  /** The largest factor between two coefficients of a row. */
  readonly spread: number;
  private readonly columns: LinearColumns;
  private readonly rows: readonly Row[];
  /** HiGHS's profit is factor·(score + shift). */
  private readonly factor: number;
  private readonly shift: number;

  /** It holds every plan that could get past the incumbent, now or later. */
  constructor(private readonly state: SearchState) {
    const { choices, alternatives, step } = state.incumbent;
    const { columns, rows, constant } = linearFormOf(state.formulated);
    this.shift = -state.formulated.objective.toScore(constant);
    this.factor = profitFactor(columns.profit);
    this.columns = columns;
    this.rows = withoutBigM(columns, rows, (choices[alternatives]?.score ?? -Infinity) + this.shift).map(scaledRow);
    this.spread = largestOf(this.rows.map(({ coefficients }) => spreadOf(coefficients)));
    this.isReliable = isReliable(columns, this.rows, Number.isInteger(step) ? step : 0);
  }

  scoreOf(profit: number): number {
    return profit / this.factor - this.shift;
  }

  scoreAt(values: Vector): number {
    return dot(this.columns.profit, values) - this.shift;
  }

  /** HiGHS's values without their noise: whole where they must be, and within their bounds. */
  tidy(values: Float64Array): number[] {
    const { integer, lower, upper } = this.columns;
    const tidied = (j: number) => (integer[j] || Math.abs(values[j]) < 1e-11 ? Math.round : unrounded)(values[j]);
    return integer.map((_, j) => clamp(tidied(j), lower[j], upper[j]) + 0);
  }

  /** It leaves out the choices of these plans. Undefined if that cannot be stated, because an integer's range is too wide. */
  taskWithout(excluded: readonly Vector[]): Pick<MipTask, "program" | "cutoff" | "start"> | undefined {
    const { state, factor, shift } = this;
    const { formulated, incumbent } = state;
    const { point, cutoff, alternatives } = incumbent;
    const columns = this.columnsWithin(boxAround(state));
    const cuts = excluded.flatMap((values) => rowsAgainst(values, this.choiceColumns(), columns));
    if (cuts.some(({ coefficients }) => largestOf(coefficients) > WIDEST_RANGE)) return undefined;
    const start =
      point && alternatives === 0 && kindOf(formulated.model).toColumns(formulated.model, formulated.solution(point));
    return {
      program: buildProgram(columns, [...this.rows, ...cuts]),
      // The floor is one of the model's own bounds, which a plan may just meet.
      cutoff: cutoff > incumbent.floor ? factor * (cutoff + shift) : -Infinity,
      start: start ? Float64Array.from(start) : undefined,
    };
  }

  private columnsWithin(box: Box): LinearColumns {
    const { profit, lower, upper, integer } = structuredClone(this.columns);
    const { formulated } = this.state;
    for (const [j, column] of formulated.columns.entries()) {
      if (column < 0 || !formulated.integer[j]) continue;
      const ends = [turn(formulated, j, box.lower[j]), turn(formulated, j, box.upper[j])];
      const [least, most] = formulated.turned?.has(j) ? ends.reverse() : ends;
      lower[column] = Math.max(lower[column], least);
      upper[column] = Math.min(upper[column], most);
    }
    return { profit: profit.map((gain) => this.factor * gain), lower, upper, integer };
  }

  /** The columns in which alternatives differ. */
  private choiceColumns(): Vector {
    const { formulated } = this.state;
    return formulated.isAssignment
      ? indices(this.columns.integer.length).filter((column) => this.columns.integer[column])
      : choicesOf(formulated)
          .map((j) => formulated.columns[j])
          .filter((column) => column >= 0);
  }
}

/** The smallest box around the open subgraphs and the best plan, from which HiGHS's heuristics start. */
function boxAround(state: SearchState): Box {
  const { box: root } = state.formulated;
  const best = state.incumbent.point
    ?.slice(0, root.lower.length)
    .map((value, j) => clamp(value, root.lower[j], root.upper[j]));
  const around = best ? { lower: best, upper: best } : { lower: root.upper, upper: root.lower };
  return hullOf([around, ...state.snapshot().open.map(({ box }) => box)]);
}

/**
 * Rows that hold unless all the chosen columns have these values: Σ |x_j − value_j| ≥ 1. A value inside its range needs two
 * more binaries, which say that x_j is above it or below it. They are added to `columns`.
 */
function rowsAgainst(values: Vector, chosen: Vector, columns: LinearColumns): Row[] {
  const { profit, lower, upper, integer } = columns;
  if (chosen.some((j) => values[j] < lower[j] || values[j] > upper[j])) return [];
  const distance = { variables: [] as number[], coefficients: [] as number[], lower: 1 };
  const rows: Row[] = [distance];
  for (const j of chosen.filter((own) => lower[own] < upper[own])) {
    const [value, sign] = [values[j], Number(values[j] === lower[j]) - Number(values[j] === upper[j])];
    const [above, below] = [profit.length, profit.length + 1];
    distance.variables.push(...(sign === 0 ? [above, below] : [j]));
    distance.coefficients.push(...(sign === 0 ? [1, 1] : [sign]));
    distance.lower += sign * value;
    if (sign !== 0) continue;
    rows.push(
      { variables: [j, above], coefficients: [1, lower[j] - value - 1], lower: lower[j] },
      { variables: [j, below], coefficients: [1, upper[j] - value + 1], upper: upper[j] },
    );
    profit.push(0, 0);
    lower.push(0, 0);
    upper.push(1, 1);
    integer.push(true, true);
  }
  return rows;
}
