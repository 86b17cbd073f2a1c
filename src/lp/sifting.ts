// An LP whose solution uses few of its columns, and where a good guess at those is at hand. Only the guessed ones are
// given to the solver, and an equality that has just one of them decides it beforehand; so the solver's LP is a small
// share of the whole. Its multipliers then show which columns are missing, until none is.

import type { Box } from "../model/formulation/box.js";
import { addRow, buildProgram, type Program, type Row } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import { type DualBound, dualBound } from "./dual-bound.js";
import { type LpResult, type LpSolver, solveOnce } from "./solver.js";

/** A row without a guessed column may be off by this share of its terms. */
const TOLERANCE = 1e-11;
/** A column is missing if it would add this share of its own profit. */
const GAIN = 1e-10;

export interface SiftingTask {
  readonly program: Program;
  /** Finite. A column that is left out stays at its lower end. */
  readonly box: Box;
  /** The columns that are free in the box, the likeliest first; and how many of them to start with. */
  readonly ranking: ArrayLike<number>;
  readonly guessed: number;
  /** It ends as soon as the bound is down to this. */
  readonly cutoff: number;
  solverFor(program: Program): Steps<LpSolver>;
}

export interface Sifted {
  readonly status: "optimal" | "cut off" | "infeasible" | "unfinished" | "failed";
  readonly bound: number;
  readonly point: Float64Array;
  readonly work: number;
}

/** The LP of the columns that are in play. */
class Restriction {
  readonly point: Float64Array;
  /** Undefined if a row cannot hold without more columns. */
  readonly lp: Program | undefined;
  /** The program's columns and rows that the LP has, and the entries by which a row has decided a column. */
  private readonly columns: number[] = [];
  private readonly rows: number[] = [];
  private readonly deciding: { row: number; entry: number }[] = [];

  /** `decides`: lone columns of equalities are taken out. */
  constructor(
    private readonly program: Program,
    private readonly box: Box,
    private readonly isFree: Uint8Array,
    decides: boolean,
  ) {
    this.point = box.lower.slice();
    const all = [...program.rowLower.keys()];
    const rows = all.filter((i) => !(decides && this.decide(i))).map((i) => this.restrict(i));
    if (rows.includes("broken")) return;
    const place = new Map<number, number>();
    for (let j = 0; j < isFree.length; j++) if (isFree[j]) place.set(j, this.columns.push(j) - 1);
    const [profit, lower, upper] = [program.profit, box.lower, box.upper].map((values) =>
      this.columns.map((j) => values[j]),
    );
    const kept = rows
      .filter((row) => typeof row === "object")
      .map((row) => ({ ...row, variables: row.variables.map((j) => Number(place.get(j))) }));
    this.lp = buildProgram({ profit, lower, upper }, kept);
  }

  /** Takes over the LP's solution, and returns multipliers for all rows. A deciding row's multiplier leaves its column no reduced profit. */
  extend({ point, multipliers: own }: LpResult): Float64Array {
    const { program } = this;
    const [multipliers, reduced] = [new Float64Array(program.rowLower.length), program.profit.slice()];
    const setMultiplier = (row: number, multiplier: number) => {
      multipliers[row] = multiplier;
      if (multiplier !== 0) addRow(program, row, -multiplier, reduced);
    };
    for (const [k, j] of this.columns.entries()) this.point[j] = point[k];
    for (const [k, row] of this.rows.entries()) setMultiplier(row, own[k]);
    for (const { row, entry } of this.deciding.toReversed())
      setMultiplier(row, reduced[program.column[entry]] / program.coefficient[entry]);
    return multipliers;
  }

  private decide(row: number): boolean {
    const { rowStart, column, coefficient, rowLower, rowUpper } = this.program;
    if (rowLower[row] !== rowUpper[row]) return false;
    let [entry, rest] = [-1, rowLower[row]];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (!this.isFree[column[k]]) rest -= coefficient[k] * this.point[column[k]];
      else if (entry >= 0) return false;
      else entry = k;
    }
    const [j, value] = [column[entry], rest / coefficient[entry]];
    if (!(entry >= 0 && value >= this.box.lower[j] && value <= this.box.upper[j])) return false;
    this.point[j] = value;
    this.isFree[j] = 0;
    this.deciding.push({ row, entry });
    return true;
  }

  private restrict(row: number): Row | "holds" | "broken" {
    const { rowStart, column, coefficient, rowLower, rowUpper } = this.program;
    const [variables, coefficients] = [[] as number[], [] as number[]];
    let [fixed, size] = [0, 0];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (this.isFree[column[k]]) coefficients[variables.push(column[k]) - 1] = coefficient[k];
      else {
        fixed += coefficient[k] * this.point[column[k]];
        size += Math.abs(coefficient[k] * this.point[column[k]]);
      }
    }
    const [lower, upper] = [rowLower[row] - fixed, rowUpper[row] - fixed];
    if (variables.length === 0) return Math.max(lower, -upper) > TOLERANCE * size ? "broken" : "holds";
    this.rows.push(row);
    return { variables, coefficients, lower, upper };
  }
}

const NOTHING: LpResult = { status: "optimal", multipliers: new Float64Array(0), point: new Float64Array(0), work: 0 };

function* solveRestricted({ solverFor }: SiftingTask, lp: Program | undefined): Steps<LpResult> {
  if (!lp || lp.profit.length === 0) return lp ? NOTHING : { ...NOTHING, status: "infeasible" };
  return yield* solveOnce(yield* solverFor(lp), lp);
}

/** Returns how many it has added. */
function addMissing({ program, ranking }: SiftingTask, isGuessed: Uint8Array, { reducedProfit }: DualBound): number {
  let added = 0;
  for (let k = 0; k < ranking.length; k++) {
    const j = ranking[k];
    if (isGuessed[j] || !(reducedProfit[j] > GAIN * Math.abs(program.profit[j]))) continue;
    isGuessed[j] = 1;
    added++;
  }
  return added;
}

/** Each round adds a column or ends, and the last one that can be needed has them all, with nothing decided beforehand. */
export function* sift(task: SiftingTask): Steps<Sifted> {
  const { program, box, ranking, cutoff } = task;
  const isGuessed = new Uint8Array(program.profit.length);
  for (let [guessed, work, isWhole] = [task.guessed, 0, false]; ; ) {
    for (let k = 0; k < guessed && k < ranking.length; k++) isGuessed[ranking[k]] = 1;
    const restriction = new Restriction(program, box, isGuessed.slice(), !isWhole);
    const result = yield* solveRestricted(task, restriction.lp);
    const { point } = restriction;
    work += result.work + 20 * program.column.length;
    if (result.status === "optimal") {
      const dual = dualBound(program, box, restriction.extend(result));
      if (dual.bound <= cutoff) return { status: "cut off", bound: dual.bound, point, work };
      if (addMissing(task, isGuessed, dual) === 0) return { status: "optimal", bound: dual.bound, point, work };
    } else if (isWhole || result.status === "unfinished") {
      return { status: result.status === "unbounded" ? "failed" : result.status, bound: Infinity, point, work };
    } else {
      guessed = Math.ceil(1.5 * guessed) + 10;
      isWhole = guessed >= ranking.length;
    }
    if (yield) return { status: "unfinished", bound: Infinity, point, work };
  }
}
