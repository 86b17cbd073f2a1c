import { type Box, copyBox } from "../formulation/box.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { listSome } from "../naming.js";
import { commonUnit } from "../vectors.js";
import { IntegerLattice } from "./lattice.js";

/** Past this many variables times equations, solving them in whole numbers could take seconds. */
const MOST_ENTRIES = 20_000;
/** A side this close to a multiple, relatively, is that multiple. */
const NEARLY = 1e-9;

/** What whole numbers imply beyond the LP. */
export interface Divisibility {
  /** The same rows, with sides that whole values can reach. */
  readonly rows: readonly Row[];
  readonly box: Box;
  readonly contradiction?: string;
}

/** lower ≤ Σ weights·x ≤ upper in coprime whole numbers, and the rows that say so: each is `unit` times this sum. */
interface WholeSum {
  readonly variables: readonly number[];
  readonly weights: readonly number[];
  readonly members: { readonly index: number; readonly unit: number }[];
  lower: number;
  upper: number;
}

const roundedDown = (value: number) => Math.floor(value + NEARLY * Math.max(1, Math.min(Math.abs(value), 1e6)));
const roundedUp = (value: number) => 0 - roundedDown(-value);

/** The rows on integer variables alone. Parallel ones are merged. */
function wholeSums(rows: readonly Row[], integer: ArrayLike<boolean>): WholeSum[] {
  const sums = new Map<string, WholeSum>();
  for (const [index, row] of rows.entries()) {
    const size = row.variables.every((j) => integer[j]) ? commonUnit(row.coefficients) : 0;
    if (size === 0) continue;
    const order = [...row.variables.keys()].sort((left, right) => row.variables[left] - row.variables[right]);
    const unit = size * Math.sign(row.coefficients[order[0]]);
    const variables = order.map((k) => row.variables[k]);
    const weights = order.map((k) => Math.round(row.coefficients[k] / unit));
    const key = `${variables};${weights}`;
    const sum = sums.get(key) ?? { variables, weights, members: [], lower: -Infinity, upper: Infinity };
    const [least, most] = unit > 0 ? [lowerOf(row), upperOf(row)] : [upperOf(row), lowerOf(row)];
    sum.lower = Math.max(sum.lower, roundedUp(least / unit));
    sum.upper = Math.min(sum.upper, roundedDown(most / unit));
    sum.members.push({ index, unit });
    sums.set(key, sum);
  }
  return [...sums.values()];
}

/** Rounds the sides of integer rows and the bounds of integer variables to what the equations among them allow. */
export function applyDivisibility(rows: readonly Row[], box: Box, integer: ArrayLike<boolean>): Divisibility {
  const sums = wholeSums(rows, integer);
  const equations = sums.filter(({ lower, upper }) => lower === upper);
  const variables = [...new Set(equations.flatMap((sum) => sum.variables))];
  const isSmall = variables.length * Math.max(equations.length, 10) <= MOST_ENTRIES;
  const lattice = new IntegerLattice();
  const refuted = (culprits: readonly WholeSum[]) => {
    const names = culprits.flatMap(({ members }) => members.map(({ index }) => rows[index].name ?? `${index + 1}`));
    return {
      rows,
      box,
      contradiction: `no whole numbers meet ${names.length > 1 ? "these rows together" : "this row"}: ${listSome(names)}`,
    };
  };
  for (const [k, sum] of isSmall ? equations.entries() : []) {
    if (!lattice.impose(sum.variables, sum.weights, sum.lower)) return refuted(equations.slice(0, k + 1));
  }
  const tightened = [...rows];
  for (const sum of sums) {
    const [lower, upper] = lattice.reachable(sum.variables, sum.weights, sum.lower, sum.upper);
    if (lower > upper) return refuted(sum.lower > sum.upper ? [sum] : [...equations, sum]);
    for (const { index, unit } of sum.members) {
      const [least, most] = unit > 0 ? [lower * unit, upper * unit] : [upper * unit, lower * unit];
      const row = rows[index];
      // A side moves only by a clear step, so that rounding never cuts a solution off.
      const inward = 1e-6 * Math.abs(unit);
      tightened[index] = {
        ...row,
        lower: lowerOf(row) > -Infinity && least > lowerOf(row) + inward ? least : row.lower,
        upper: upperOf(row) < Infinity && most < upperOf(row) - inward ? most : row.upper,
      };
    }
  }
  const narrowed = copyBox(box);
  for (const j of variables) {
    [narrowed.lower[j], narrowed.upper[j]] = lattice.reachable([j], [1], box.lower[j], box.upper[j]);
    if (narrowed.lower[j] > narrowed.upper[j] && box.lower[j] <= box.upper[j]) return refuted(equations);
  }
  return { rows: tightened, box: narrowed };
}
