// The bounded dual simplex on a compact tableau. The tableau's losses are never negative, so its objective bounds the
// node, though some basic variables may be out of their bounds. A step takes the one whose repair loses most, and
// pushes it back by the columns that repair it at the least loss. A column that reaches its other bound first just
// flips, and the next one goes on: the bound-flipping ratio test. The column that finishes the repair enters the basis.
// The objective falls with each step, and the test knows by how much, so a node is often cut off without a pivot.

import { addressOf, Doubles, doubles, Ints, ints, larger, sortByFallingKey, withRoom } from "../arrays";
import { Certificate } from "./certificate";
import { Tableau, WORTH_OFFSET } from "./tableau";
import { entryAt, findExtremes } from "./vectors";

/** CUT_OFF and INFEASIBLE are proven. After FAILED the node's tableau is of no use. */
export const OPTIMAL = 0;
export const CUT_OFF = 1;
export const INFEASIBLE = 2;
export const FAILED = 3;
export const UNFINISHED = 4;

const SMALLEST_PIVOT: f64 = 1e-10;
/** After this many flips in one ratio test, sorting the rest is cheaper than scanning it for each. */
const MOST_SCANS = 24;
const MOST_COMPARED = 16;

export class DualSimplex {
  certificate: Certificate;
  /** How far a basic variable may be out of its bounds. */
  @exposed tolerance: f64 = 1e-9;
  /** The objective at which the last solve ended. */
  reached: f64 = 0;
  private pivotsLeft: i32 = 0;
  /** By row, after `findRates`: the most that it can fall and rise for a unit of loss; the first is positive, the second negative. */
  fastestFall: Doubles = doubles(0);
  fastestRise: Doubles = doubles(0);
  /** The columns that the ratio test flips; and for a long test, all candidates, with their repair for a unit of loss. */
  private flipped: Ints = ints(0);
  private flipCount: i32 = 0;
  private candidates: Ints = ints(0);
  private rate: Doubles = doubles(0);
  private violated: Ints = ints(0);
  private step: f64 = 0;

  constructor(private tableau: Tableau) {
    this.certificate = new Certificate(tableau);
  }

  reset(): void {
    const subproblem = this.tableau.subproblem;
    this.candidates = withRoom(this.candidates, subproblem.variables + 1);
    this.flipped = withRoom(this.flipped, subproblem.variables + 1);
    this.rate = withRoom(this.rate, subproblem.variables + 1);
    this.violated = withRoom(this.violated, subproblem.rows + 1);
    this.fastestFall = withRoom(this.fastestFall, subproblem.rows + 4);
    this.fastestRise = withRoom(this.fastestRise, subproblem.rows + 4);
    this.certificate.reset();
    this.renewPatience();
  }

  @inline renewPatience(): void {
    this.pivotsLeft = 50 + 10 * this.tableau.rows + this.tableau.count;
  }

  /** Pivots until the node is optimal or its bound is down to `cutoff`, or the tableau's work reaches `workLimit`. */
  @exposed solve(cutoff: f64, workLimit: f64): i32 {
    const tableau = this.tableau;
    for (; this.pivotsLeft > 0; this.pivotsLeft--) {
      const row = this.leavingRow();
      this.reached = tableau.objective;
      if (row < 0) return OPTIMAL;
      if (tableau.work > workLimit) return UNFINISHED;
      const side = tableau.value(row) > tableau.upper(row) ? 1.0 : -1.0;
      const violation = side > 0 ? tableau.value(row) - tableau.upper(row) : tableau.lower(row) - tableau.value(row);
      const entering = this.ratioTest(row, side, violation);
      if (entering < 0) {
        this.reached = cutoff;
        return this.certificate.boundAlong(0, row, side, 1) < 0 ? INFEASIBLE : FAILED;
      }
      if (this.reached <= cutoff && this.certificate.boundAlong(1, row, side, this.step) <= cutoff) return CUT_OFF;
      for (let c = 0; c < this.flipCount; c++) tableau.flip(tableau.column(this.flipped[c]));
      tableau.exchange(row, entering, side);
    }
    return FAILED;
  }

  /** For the four rows from `first` on. */
  @inline findRates(first: i32): void {
    const tableau = this.tableau;
    const offset = usize(first) << 3;
    const end = tableau.column(tableau.count);
    findExtremes(
      addressOf(this.fastestRise, first),
      addressOf(this.fastestFall, first),
      tableau.column(0) + offset,
      end,
      tableau.stride,
      tableau.width + WORTH_OFFSET - offset,
    );
    tableau.work += 4 * tableau.count;
  }

  @inline private violationOf(row: i32): f64 {
    return larger(this.tableau.lower(row) - this.tableau.value(row), this.tableau.value(row) - this.tableau.upper(row));
  }

  /** The greatest loss takes fewer pivots than the greatest violation, and reaches the cutoff sooner. */
  private leavingRow(): i32 {
    const tableau = this.tableau;
    const violated = this.violated;
    let found = 0;
    for (let row = 0; row < tableau.rows; row++) {
      violated[found] = row;
      found += i32(this.violationOf(row) > this.tolerance);
    }
    if (found <= 1) return found === 0 ? -1 : violated[0];
    // While many rows are violated, as at the start, the comparison would cost more than the pivot.
    const comparesLoss = found <= MOST_COMPARED;
    let best = -1;
    let greatest = -1.0;
    for (let v = 0, known = -1; v < found; v++) {
      const row = violated[v];
      let merit = this.violationOf(row);
      if (comparesLoss) {
        if ((row & ~3) !== known) this.findRates(row & ~3);
        known = row & ~3;
        merit /= abs(tableau.value(row) > tableau.upper(row) ? this.fastestFall[row] : this.fastestRise[row]);
      }
      best = select(row, best, merit > greatest);
      greatest = larger(merit, greatest);
    }
    return best;
  }

  /** Passes the columns in order of repair for their loss, while flipping them leaves the row violated. Returns the one that enters, or −1. */
  private ratioTest(row: i32, side: f64, violation: f64): i32 {
    const tableau = this.tableau;
    let rest = violation;
    let candidates = 0;
    this.step = 0;
    for (this.flipCount = 0; this.flipCount <= tableau.count; this.flipCount++) {
      if (this.flipCount === MOST_SCANS) candidates = this.sortCandidates();
      const sorted = this.flipCount - MOST_SCANS;
      const k =
        this.flipCount === 0
          ? this.rateColumns(row, side)
          : sorted < 0
            ? this.bestRated()
            : sorted < candidates
              ? this.candidates[sorted]
              : -1;
      if (k < 0) return -1;
      const column = tableau.column(k);
      const repair = side * entryAt(column, row);
      const ratio = abs(tableau.loss(column)) / repair;
      this.reached -= rest * (ratio - this.step);
      this.step = ratio;
      rest -= repair * abs(tableau.reach(column));
      if (rest <= this.tolerance) return k;
      this.flipped[this.flipCount] = k;
      this.rate[k] = 0;
    }
    return -1;
  }

  /** Sets each column's rate, and returns the best column. Positive doubles order as their bits do, which needs no branch. */
  @inline private rateColumns(row: i32, side: f64): i32 {
    const tableau = this.tableau;
    const rate = this.rate;
    const stride = tableau.stride;
    const count = tableau.count;
    const worthOffset = tableau.width + WORTH_OFFSET - (usize(row) << 3);
    let best = -1;
    let highest: i64 = 0;
    for (let k = 0, at = tableau.column(0) + (usize(row) << 3); k < count; k++, at += stride) {
      const own = (side * load<f64>(at) - SMALLEST_PIVOT) * load<f64>(at + worthOffset);
      rate[k] = own;
      best = select(k, best, reinterpret<i64>(own) > highest);
      highest = max(reinterpret<i64>(own), highest);
    }
    tableau.work += 4 * count;
    return best;
  }

  private bestRated(): i32 {
    const rate = this.rate;
    let best = -1;
    let highest: i64 = 0;
    for (let k = 0, count = this.tableau.count; k < count; k++) {
      const own = reinterpret<i64>(rate[k]);
      best = select(k, best, own > highest);
      highest = max(own, highest);
    }
    this.tableau.work += 2 * this.tableau.count;
    return best;
  }

  private sortCandidates(): i32 {
    let found = 0;
    for (let k = 0; k < this.tableau.count; k++) if (this.rate[k] > 0) this.candidates[found++] = k;
    sortByFallingKey(this.candidates, found, this.rate);
    this.tableau.work += 40 * found;
    return found;
  }
}
