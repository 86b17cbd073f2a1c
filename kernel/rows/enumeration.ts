// Depth-first enumeration with the LP bound at every node. A node is solved by a few dual pivots from its parent's
// tableau, bounded by a certificate, narrowed by its reduced profits, and split: the first child in a copy of the
// tableau, the second later in the parent's own. The loop returns to its caller for whatever concerns the rest of the
// solver: a solution, a node that the arithmetic cannot decide, and what is left when the work is used up.
//
// The number of items chosen is whole too. Where the LP has a fraction of it and one way to round is hopeless, the
// count is bounded to the other. That splits no variants, and closes the gap of a tight budget.

import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Branching } from "./branching";
import { CUT_OFF, FAILED, INFEASIBLE, OPTIMAL, UNFINISHED } from "./dual-simplex";
import { Node } from "./node";
import { VariantCounter } from "./variant-counter";

/** Why `run` returns. Until the next call, the node that it means is the tableau's. */
export const EXHAUSTED = 0;
export const WHOLE_POINT = 1;
export const UNDECIDED = 2;
export const POSTPONED = 3;
export const PAUSED = 4;
/** The node is dealt with, or ready to be split. */
const CLOSED = 5;
const SOLVED = 6;

/** Deeper nodes are postponed. */
export const MOST_DEPTH = 200;
/** The work after which the first LP pauses. */
const SLICE: f64 = 2e7;

/** On an endless range the count could be bounded anew for ever, and a path could go on for ever. */
const MOST_COUNT_BOUNDS = 100;
const LONGEST_PATH = 10 * MOST_DEPTH;

/** Below the first node, a way to round the count is tried only if its penalty is this share of the gap. */
const SUSPECT_PENALTY: f64 = 0.1;

@exposed
export class Enumeration {
  @exposed branching: Branching;
  @exposed infeasible: VariantCounter = new VariantCounter();
  @exposed mirrored: VariantCounter = new VariantCounter();
  @exposed nodes: f64 = 0;
  /** Of the node at hand: its own bound once it is solved, and until then its parent's. */
  @exposed bound: f64 = Infinity;
  private depth: i32 = 0;
  private isOpen: bool = false;
  private isFirst: bool = false;
  private hasBoundedCount: bool = false;
  private mayPause: bool = false;
  /** By depth, for a node whose second child is still to come: its columns, its row, that child's way, and its bound. */
  private counts: Ints = ints(MOST_DEPTH);
  private rowAt: Ints = ints(MOST_DEPTH);
  private goesUpAt: Ints = ints(MOST_DEPTH);
  private bounds: Doubles = doubles(MOST_DEPTH);
  private penalties: Doubles = doubles(MOST_DEPTH);
  /** The split that made the node at hand, until its loss is known. */
  private splitColumn: i32 = -1;
  private splitShift: f64 = 0;
  private expected: f64 = 0;
  private seed: u32 = 1;

  constructor(public node: Node) {
    this.branching = new Branching(node);
  }

  /** Starts on the subproblem that was selected. */
  @exposed begin(bound: f64): void {
    this.node.start(MOST_DEPTH);
    this.infeasible.clear(this.node.subproblem.variables);
    this.mirrored.clear(this.node.subproblem.variables);
    this.bound = bound;
    this.nodes = this.depth = 0;
    this.splitColumn = -1;
    this.isOpen = this.isFirst = true;
    this.hasBoundedCount = false;
  }

  /** Solves the first node alone. Returns EXHAUSTED if that settles it, and POSTPONED if it is ready to be split. */
  @exposed solveFirst(cutoff: f64): i32 {
    this.mayPause = true;
    const event = this.solveNode(cutoff);
    this.mayPause = false;
    this.isOpen = event !== CLOSED && event !== UNDECIDED;
    return event === SOLVED ? POSTPONED : event === CLOSED ? EXHAUSTED : event;
  }

  /** Nodes are opened until the tableau's work reaches `workLimit`. */
  @exposed run(cutoff: f64, workLimit: f64): i32 {
    const tableau = this.node.tableau;
    while (this.isOpen || this.backtrack()) {
      this.isOpen = false;
      if (tableau.work > workLimit && !this.isFirst) return POSTPONED;
      const isFirst = this.isFirst;
      this.isFirst = false;
      const event = isFirst ? this.examine(cutoff) : this.solveNode(cutoff);
      if (event === CLOSED) continue;
      if (event !== SOLVED) return event;
      const row = this.branching.choose(this.bound - cutoff);
      if (row < 0) return WHOLE_POINT;
      if (this.depth === MOST_DEPTH || !tableau.hasRoomForChild) return isFirst ? UNDECIDED : POSTPONED;
      this.branch(row, this.branching.goesUpFirst);
    }
    return EXHAUSTED;
  }

  /**
   * Knuth's estimate of the work that `run` would take from the solved node, were the cutoff this high: the mean over
   * random paths, on which each node stands for as many as the choices above it allow.
   */
  @exposed estimateWork(cutoff: f64, paths: i32): f64 {
    const tableau = this.node.tableau;
    const count = tableau.count;
    const bound = this.bound;
    let total = 0.0;
    this.isFirst = false;
    for (let path = 0; path < paths && tableau.hasRoomForChild; path++) {
      tableau.push();
      total += this.followPath(cutoff);
      tableau.pop(count);
    }
    this.bound = bound;
    this.isFirst = true;
    return tableau.hasRoomForChild ? total / paths : Infinity;
  }

  /** A child that is closed at once is a leaf, and then its sibling is the only way on. */
  private followPath(cutoff: f64): f64 {
    const tableau = this.node.tableau;
    let total = 0.0;
    for (let weight = 1.0, depth = 0; tableau.hasRoomForChild && depth < LONGEST_PATH; depth++) {
      const before = tableau.work;
      const row = this.examine(cutoff) === SOLVED ? this.branching.choose(this.bound - cutoff) : -1;
      if (row < 0) break;
      const survivesDown = this.survives(row, false, cutoff);
      const survivesUp = this.survives(row, true, cutoff);
      total += weight * (tableau.work - before);
      if (!survivesDown && !survivesUp) break;
      this.seed = this.seed * 1664525 + 1013904223;
      this.node.restrict(row, survivesDown && survivesUp ? this.seed >> 31 === 1 : survivesUp);
      if (survivesDown && survivesUp) weight *= 2;
    }
    return total;
  }

  /** Whether a child may beat the cutoff. The node is left as it was. */
  private survives(row: i32, goesUp: bool, cutoff: f64): bool {
    const tableau = this.node.tableau;
    const count = tableau.count;
    tableau.push();
    this.node.restrict(row, goesUp);
    const outcome = this.node.simplex.solve(cutoff, Infinity);
    tableau.pop(count);
    return outcome !== CUT_OFF && outcome !== INFEASIBLE;
  }

  @inline private solveNode(cutoff: f64): i32 {
    const event = this.examine(cutoff);
    if (event !== PAUSED) this.nodes++;
    if (event === CLOSED && this.bound === -Infinity && !this.hasBoundedCount) this.infeasible.add(this.node);
    return event;
  }

  /** Solves and narrows the node. If it is CLOSED as infeasible, its bound is −∞. */
  private examine(cutoff: f64): i32 {
    const node = this.node;
    for (let countBounds = 0; countBounds <= MOST_COUNT_BOUNDS; countBounds++) {
      const outcome = node.simplex.solve(cutoff, this.mayPause ? node.tableau.work + SLICE : Infinity);
      if (this.splitColumn >= 0) this.learn(cutoff);
      if (outcome === UNFINISHED) return PAUSED;
      if (outcome === FAILED) return UNDECIDED;
      const bound = outcome === OPTIMAL ? node.certificate.bound() : outcome === CUT_OFF ? cutoff : -Infinity;
      if (!(bound < Infinity)) return UNDECIDED;
      this.bound = bound;
      if (bound <= cutoff) return CLOSED;
      // Only rounding keeps it open, as at an optimum of 0. The caller has a finer margin.
      if (bound - 2 * node.certificate.margin <= cutoff) return UNDECIDED;
      node.fixByLoss(bound - cutoff);
      this.branching.findPenalties();
      if (countBounds === MOST_COUNT_BOUNDS || !this.boundCount(cutoff)) break;
    }
    return SOLVED;
  }

  /** At the first node both ways to round are tried; below it, only one with a high penalty. */
  @inline private boundCount(cutoff: f64): bool {
    const tableau = this.node.tableau;
    const subproblem = this.node.subproblem;
    let row = subproblem.countRow < 0 ? -1 : tableau.rows - 1;
    while (row >= 0 && tableau.basic(row) !== subproblem.variables + subproblem.countRow) row--;
    if (row < 0 || !this.branching.isFractional(row) || !tableau.hasRoomForChild) return false;
    const goesUp = this.branching.penalty(row, true) > this.branching.penalty(row, false);
    if (!this.isFirst && this.branching.penalty(row, goesUp) < SUSPECT_PENALTY * (this.bound - cutoff)) return false;
    const isHopeless = !this.survives(row, goesUp, cutoff);
    if (isHopeless || (this.isFirst && !this.survives(row, !goesUp, cutoff))) {
      this.node.restrict(row, goesUp !== isHopeless);
      this.hasBoundedCount = cutoff > -Infinity;
      return true;
    }
    // The trials have left other rates behind.
    this.branching.findPenalties();
    return false;
  }

  @inline private learn(cutoff: f64): void {
    const loss = this.expected - larger(this.node.simplex.reached, cutoff);
    this.branching.learn(this.splitColumn, this.splitShift > 0, loss / larger(abs(this.splitShift), 0.01));
    this.splitColumn = -1;
  }

  @inline private branch(row: i32, goesUp: bool): void {
    const depth = this.depth++;
    this.counts[depth] = this.node.tableau.count;
    this.rowAt[depth] = row;
    this.goesUpAt[depth] = i32(!goesUp);
    this.bounds[depth] = this.bound;
    this.penalties[depth] = this.branching.penalty(row, !goesUp);
    this.node.tableau.push();
    this.enter(row, goesUp, this.branching.penalty(row, goesUp));
  }

  @inline private backtrack(): bool {
    if (this.depth === 0) return false;
    const depth = --this.depth;
    this.node.tableau.pop(this.counts[depth]);
    this.bound = this.bounds[depth];
    this.enter(this.rowAt[depth], this.goesUpAt[depth] === 1, this.penalties[depth]);
    return true;
  }

  private enter(row: i32, goesUp: bool, penalty: f64): void {
    const node = this.node;
    const value = node.tableau.value(row);
    const variable = node.tableau.basic(row);
    this.splitColumn = node.subproblem.columnOf[variable];
    this.splitShift = Math.floor(value) + f64(goesUp) - value;
    this.expected = node.tableau.objective - smaller(penalty, 1e100);
    const upper = node.tableau.upper(row);
    node.restrict(row, goesUp);
    if (!goesUp && node.twinClassOf(variable) >= 0) this.mirrored.addMirrored(node, row, upper);
    this.isOpen = true;
  }
}
