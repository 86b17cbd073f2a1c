import type { Basis } from "../../lp/basis.js";
import { affordableUnits } from "../../lp/dual-bound.js";
import type { DualSimplex } from "../../lp/dual-simplex.js";
import { clamp, variantBox } from "../../model/box.js";
import { type Count, rescale } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import { Fate, type Ledger } from "../ledger.js";
import type { PseudoCosts } from "../pseudo-costs.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { offerRounded, WHOLE, withoutNoise } from "./rounding.js";
import type { VariantPricer } from "./variant-pricer.js";

/** Deeper subgraphs go back to the frontier, which bounds both the recursion and the memory for bases. */
const MOST_DEPTH = 200;
/** A few hundredths of a second. */
const MOST_WORK = 2e7;

/** A subgraph that the simplex's arithmetic could not decide, and its last point. */
export interface Doubt {
  readonly subgraph: Subgraph;
  readonly point: Float64Array;
}

export interface DenseEnumeration {
  readonly open: Subgraph[];
  readonly doubts: Doubt[];
  nodes: number;
}

/** Depth-first enumeration that renews the prices at each node by a few dual simplex pivots from the parent's basis. */
export class DenseEnumerator {
  private readonly bases: Basis[] = [];
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly integer: Uint8Array;
  private readonly gated: Int32Array;
  private readonly point: Float64Array;
  /** Column, lower and upper bound before each change on the current path. */
  private readonly undoLog: number[] = [];
  private undoSize = 0;
  private subgraph!: Subgraph;
  private ledger!: Ledger;
  private result!: DenseEnumeration;
  private workLimit = 0;

  constructor(
    private readonly simplex: DualSimplex,
    private readonly incumbent: Incumbent,
    private readonly pricer: VariantPricer,
    private readonly costs: PseudoCosts,
    private readonly twins: Int32Array | undefined,
  ) {
    const { program, columns, rows, gated } = simplex.matrix;
    this.lower = simplex.lower;
    this.upper = simplex.upper;
    this.gated = gated;
    this.integer = new Uint8Array(columns + rows);
    this.integer.set(program.integer);
    this.point = new Float64Array(columns);
  }

  /** Stops opening nodes after about `work`; what is then left of the subgraph is returned, deepest last. */
  enumerate(subgraph: Subgraph, ledger: Ledger, work: number): DenseEnumeration {
    const { simplex } = this;
    this.subgraph = subgraph;
    this.ledger = ledger;
    this.result = { open: [], doubts: [], nodes: 0 };
    this.undoSize = 0;
    simplex.setBox(subgraph.box);
    simplex.reset(this.basisAt(0));
    const workBefore = simplex.work;
    const bound = this.solveNode(this.bases[0], subgraph.count, subgraph.bound);
    // Each subgraph left over will need a first LP like this one, so a stretch must be much longer than that.
    this.workLimit = simplex.work + clamp(30 * (simplex.work - workBefore), work, MOST_WORK);
    if (bound > this.incumbent.cutoff) this.branch(0, subgraph.count, bound);
    this.result.open.reverse();
    return this.result;
  }

  /** Returns the node's bound. If that does not beat the cutoff, the node has been accounted for. */
  private solveNode(basis: Basis, count: Count, inherited: number): number {
    const { cutoff } = this.incumbent;
    this.result.nodes++;
    const outcome = this.simplex.solve(basis, cutoff);
    const bound = outcome === "optimal" ? this.simplex.certificates.bound(basis, cutoff) : -Infinity;
    if (outcome === "failed" || !(bound < Infinity)) {
      this.doubt(basis, inherited);
      return -Infinity;
    }
    if (bound <= cutoff) this.ledger.record(outcome === "infeasible" ? Fate.infeasible : Fate.prices, count);
    return bound;
  }

  /** Explores a solved node: the first child on a copy of the basis, the second in place. */
  private branch(depth: number, nodeCount: Count, nodeBound: number): void {
    const basis = this.bases[depth];
    let count = nodeCount;
    for (let bound = nodeBound; bound > this.incumbent.cutoff; ) {
      count = this.fixByLoss(basis, count, bound - this.incumbent.cutoff);
      const row = this.chooseRow(basis);
      if (row < 0) {
        this.takeWholePoint(basis, count, bound);
        return;
      }
      const column = basis.basic[row];
      const value = basis.value[row];
      const upFirst = this.prefersUp(column, value);
      const mark = this.undoSize;
      const child = this.basisAt(depth + 1);
      child.copyFrom(basis);
      const childCount = this.restrict(child, count, column, value, upFirst);
      const childBound = this.solveChild(child, childCount, bound, column, value, upFirst, depth);
      if (childBound > this.incumbent.cutoff) this.branch(depth + 1, childCount, childBound);
      this.undo(mark);
      count = this.restrict(basis, count, column, value, !upFirst);
      bound = this.solveChild(basis, count, bound, column, value, !upFirst, depth);
    }
  }

  private solveChild(
    basis: Basis,
    count: Count,
    parentBound: number,
    column: number,
    value: number,
    up: boolean,
    depth: number,
  ): number {
    if (this.simplex.work > this.workLimit || depth >= MOST_DEPTH || this.undoSize > 1e5) {
      this.result.open.push(this.currentSubgraph(parentBound));
      return -Infinity;
    }
    const before = basis.objective;
    const bound = this.solveNode(basis, count, parentBound);
    this.costs.learn(
      column,
      Math.floor(value) + +up - value,
      before - Math.max(basis.objective, this.incumbent.cutoff),
    );
    return bound;
  }

  /** Narrows each nonbasic integer column to the steps that cost less than the surplus over the cutoff. */
  private fixByLoss(basis: Basis, before: Count, surplus: number): Count {
    const { lower, upper, gated } = this;
    const { nonbasic, direction, loss } = basis;
    let count = before;
    for (let k = basis.count - 1; k >= 0; k--) {
      const column = nonbasic[k];
      const steps = upper[column] - lower[column];
      if (!(loss[k] * steps > surplus) || !this.integer[column]) continue;
      // Opening a gate may lose less with its column turned down.
      if (
        gated[column] >= 0 &&
        direction[k] > 0 &&
        loss[k] - this.simplex.matrix.reducedProfit(basis.price, gated[column]) <= surplus
      )
        continue;
      const units = affordableUnits(surplus, loss[k]);
      if (!(units < steps && units < 1e15)) continue;
      count = rescale(count, steps + 1, units + 1);
      const atLower = direction[k] > 0;
      if (units === 0) basis.drop(k);
      this.remember(column);
      if (atLower) upper[column] = lower[column] + units;
      else this.raise(basis, column, upper[column] - units);
    }
    this.ledger.record(Fate.prices, before, count);
    return count;
  }

  private chooseRow({ basic, value }: Basis): number {
    let best = -1;
    let bestMerit = -1;
    for (let row = 0; row < basic.length; row++) {
      const column = basic[row];
      const fraction = value[row] - Math.floor(value[row]);
      if (!this.integer[column] || !(fraction > WHOLE && fraction < 1 - WHOLE)) continue;
      if (value[row] < this.lower[column] || value[row] > this.upper[column]) continue;
      const merit = this.costs.merit(column, fraction);
      if (merit > bestMerit) {
        best = row;
        bestMerit = merit;
      }
    }
    return best;
  }

  /** The child that should keep the better bound; but never an endless range first, which might not let go. */
  private prefersUp(column: number, value: number): boolean {
    if (this.upper[column] === Infinity || this.lower[column] === -Infinity) return this.upper[column] < Infinity;
    const shiftDown = Math.floor(value) - value;
    return this.costs.fall(column, shiftDown + 1) < this.costs.fall(column, shiftDown);
  }

  /** Keeps a basic column above or below its fractional value. Returns the child's count. */
  private restrict(basis: Basis, count: Count, column: number, value: number, up: boolean): Count {
    const { lower, upper, twins } = this;
    const [least, most, floor] = [lower[column], upper[column], Math.floor(value)];
    this.remember(column);
    if (up) this.raise(basis, column, floor + 1);
    else upper[column] = floor;
    const own = rescale(count, most - least + 1, upper[column] - lower[column] + 1);
    if (up || !twins) return own;
    // A variant with a twin above the floor is a mirror image of one in the upper child.
    let kept = own;
    for (let twin = twins[column]; twin !== column; twin = twins[twin]) {
      if (lower[twin] !== least || upper[twin] !== most) continue;
      this.remember(twin);
      this.simplex.cap(basis, twin, floor);
      kept = rescale(kept, most - least + 1, floor - least + 1);
    }
    this.ledger.record(Fate.symmetry, own, kept);
    return kept;
  }

  private raise(basis: Basis, column: number, least: number): void {
    this.lower[column] = least;
    const gated = this.gated[column];
    if (gated < 0) return;
    this.remember(gated);
    this.simplex.release(basis, gated);
  }

  /** The LP's optimum is a variant. Unless rounding interferes, nothing else in the node can beat it. */
  private takeWholePoint(basis: Basis, count: Count, bound: number): void {
    this.simplex.readPoint(basis, this.point);
    const { program } = this.simplex.matrix;
    offerRounded(this.incumbent, program, this.point.map(withoutNoise));
    if (bound > this.incumbent.cutoff) this.pricer.priceQuickly(variantBox(program, program.integer, this.point));
    if (bound > this.incumbent.cutoff) {
      this.doubt(basis, bound);
      return;
    }
    this.ledger.record(Fate.enumerated, 1);
    this.ledger.record(Fate.prices, count, 1);
  }

  private doubt(basis: Basis, bound: number): void {
    this.simplex.readPoint(basis, this.point);
    this.result.doubts.push({ subgraph: this.currentSubgraph(bound), point: this.point.slice() });
  }

  private currentSubgraph(bound: number): Subgraph {
    const { box, warmStart, bound: inherited } = this.subgraph;
    const size = box.lower.length;
    const current = { lower: this.lower.slice(0, size), upper: this.upper.slice(0, size) };
    return subgraphOf(current, this.integer.subarray(0, size), Math.min(bound, inherited), warmStart);
  }

  private basisAt(depth: number): Basis {
    if (depth === this.bases.length) this.bases.push(this.simplex.newBasis());
    return this.bases[depth];
  }

  private remember(column: number): void {
    const { undoLog } = this;
    undoLog[this.undoSize++] = column;
    undoLog[this.undoSize++] = this.lower[column];
    undoLog[this.undoSize++] = this.upper[column];
  }

  private undo(mark: number): void {
    const { undoLog } = this;
    for (let at = this.undoSize - 3; at >= mark; at -= 3) {
      const column = undoLog[at] | 0;
      this.lower[column] = undoLog[at + 1];
      this.upper[column] = undoLog[at + 2];
    }
    this.undoSize = mark;
  }
}
