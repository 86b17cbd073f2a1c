// The model as HiGHS gets it: its own linear form, scaled by powers of two, on the box that holds all open subgraphs.

import { type Box, clamp } from "../model/formulation/box.js";
import type { Problem } from "../model/formulation/problem.js";
import { buildProgram, lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import { loosenedRows, unrounded } from "../model/formulation/rounding.js";
import { kindOf } from "../model/kinds/index.js";
import { columnsOf, effectiveRows, type LinearColumns } from "../model/kinds/linear-view.js";
import { dot, indices, scaled, type Vector } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";
import type { MipTask } from "./run.js";

/** HiGHS's tolerances are absolute. They suit numbers between these sizes. */
const [SMALL, LARGE] = [1e-3, 1e7];
/** Where the numbers of a row, or the costs, differ by a larger factor, HiGHS has been seen to cut off the best plan. */
const WIDEST = 1e8;
/** The least that the largest cost is scaled to, since HiGHS takes objectives within 1e-6 of each other for equal. */
const LEAST_COST = 64;

const powerOfTwo = (value: number) => 2 ** Math.round(Math.log2(value));

/** The smallest and the largest size among those that are finite and not 0. */
function rangeOf(values: Vector): [least: number, most: number] {
  let [least, most] = [Infinity, 0];
  for (const value of values)
    if (value !== 0 && Number.isFinite(value))
      [least, most] = [Math.min(least, Math.abs(value)), Math.max(most, Math.abs(value))];
  return [least, most];
}

function scaledRow(row: Row): Row {
  const [least, most] = rangeOf(row.coefficients);
  if (least >= SMALL && most <= LARGE) return row;
  const factor = powerOfTwo(Math.min(1 / least, LARGE / most));
  const [lower, upper] = [factor * lowerOf(row), factor * upperOf(row)];
  return { ...row, coefficients: scaled(row.coefficients, factor), lower, upper };
}

function isTame(values: Vector, sides: Vector): boolean {
  const [[least, most], [leastSide, mostSide]] = [
    rangeOf(values),
    rangeOf(sides.filter((side) => Math.abs(side) > 1e-13)),
  ];
  return most <= WIDEST * least && leastSide >= SMALL / 10 && mostSide <= 100 * LARGE;
}

export class MipForm {
  readonly columns: LinearColumns;
  readonly rows: readonly Row[];
  /** Otherwise HiGHS's plans are welcome, but its bounds and verdicts are not taken. */
  readonly isTame: boolean;
  /** HiGHS's profit is factor·(score + shift). */
  private readonly factor: number;
  private readonly shift: number;
  /** The choices of x that are left out, as the values of the columns. */
  private readonly excluded: Vector[] = [];

  constructor(private readonly problem: Problem) {
    const { model, objective } = problem;
    const linear = kindOf(model).toLinear(model, true);
    this.columns = columnsOf(linear);
    this.rows = loosenedRows(effectiveRows(linear), this.columns).map(scaledRow);
    const { profit, lower, upper } = this.columns;
    const [, dearest] = rangeOf(profit);
    this.factor = dearest > 0 ? powerOfTwo(clamp(dearest, LEAST_COST, 10 * LARGE) / dearest) : 1;
    this.shift = -objective.toScore(linear.constant ?? 0);
    this.isTame =
      isTame(profit, [...lower, ...upper]) &&
      this.rows.every((row) => isTame(row.coefficients, [lowerOf(row), upperOf(row)]));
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

  /** Leaves this choice out of later tasks, so that they find the next best. */
  exclude(values: Vector): void {
    this.excluded.push(values);
  }

  /** The columns' bounds within a box on x. */
  boundsIn(box: Box): { lower: number[]; upper: number[] } {
    const [lower, upper] = [this.columns.lower.slice(), this.columns.upper.slice()];
    for (const [j, column] of this.problem.columns.entries())
      if (column >= 0 && this.problem.integer[j]) [lower[column], upper[column]] = [box.lower[j], box.upper[j]];
    return { lower, upper };
  }

  /** Undefined if a choice cannot be left out, because an integer has no finite range. */
  taskFor(state: SearchState): Pick<MipTask, "program" | "cutoff" | "start"> | undefined {
    const { problem, factor, shift } = this;
    const { point, cutoff, alternatives } = state.incumbent;
    const columns = {
      ...this.boundsIn(hullOf(state)),
      profit: scaled(this.columns.profit, factor).slice(),
      integer: this.columns.integer.slice(),
    };
    const cuts = this.excluded.flatMap((values) => rowsAgainst(values, this.choiceColumns(), columns));
    if (cuts.some(({ coefficients }) => !coefficients.every(Number.isFinite))) return undefined;
    const start =
      point && alternatives === 0 && kindOf(problem.model).toColumns(problem.model, problem.solution(point));
    return {
      program: buildProgram(columns, [...this.rows, ...cuts]),
      cutoff: factor * (cutoff + shift),
      start: start ? Float64Array.from(start) : undefined,
    };
  }

  /** The columns in which alternatives differ. */
  private choiceColumns(): Vector {
    const { columns, integer, isAssignment } = this.problem;
    return isAssignment
      ? indices(this.columns.integer.length).filter((column) => this.columns.integer[column])
      : columns.filter((column, j) => column >= 0 && integer[j]);
  }
}

/** The smallest box around the open subgraphs and the best plan, from which HiGHS's heuristics start. */
function hullOf(state: SearchState): Box {
  const { box: root } = state.problem;
  const best = state.incumbent.point
    ?.slice(0, root.lower.length)
    .map((value, j) => clamp(value, root.lower[j], root.upper[j]));
  const hull = { lower: best?.slice() ?? root.upper.slice(), upper: best ?? root.lower.slice() };
  for (const { box } of state.snapshot().open)
    for (let j = 0; j < root.lower.length; j++) {
      hull.lower[j] = Math.min(hull.lower[j], box.lower[j]);
      hull.upper[j] = Math.max(hull.upper[j], box.upper[j]);
    }
  return hull;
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
