// A compact simplex tableau. Row i says basic_i = value_i − Σ_k entry_ik·step_k, where step_k ≥ 0 is how far the
// nonbasic variable of column k moves from the bound at which it rests. One more row says the same of the objective,
// so its entries are what a step loses, and none is negative. Only variables that can still move have a column.
// So a pivot is one vector operation a column, moving to the other bound is a negation, fixing a variable drops its
// column, and a node's child is one contiguous copy on top of a stack.
//
// Variables are numbered as in the subproblem. After those, each row has a logical: its activity.

import { Doubles, doubles, larger, smaller, withRoom } from "../arrays";
import { Subproblem } from "./subproblem";
import { addScaled, copyShort, entryAt, GrowingBuffer, setEntry, setScaled } from "./vectors";

/** Before its columns a node has these vectors by row: values, fixed columns' sum, bounds, and basic variables. */
const HEAD_VECTORS = 5;
const MOST_STACK_BYTES: f64 = 48e6;

/** After its entries a column has a label: where its variable rests, its reach, its worth, and the variable. */
export const LABEL_BYTES: usize = 32;
export const WORTH_OFFSET: usize = 16;

export function restOf(label: usize): f64 {
  return load<f64>(label);
}

export function reachOf(label: usize): f64 {
  return load<f64>(label, 8);
}

export function variableOf(label: usize): i32 {
  return load<i32>(label, 24);
}

export class Tableau {
  rows: i32 = 0;
  count: i32 = 0;
  /** The bytes of a column's entries, and from one column to the next. */
  width: usize = 0;
  stride: usize = 0;
  /** The node at hand. */
  base: usize = 0;
  /** By variable, once it has been dropped. */
  fixedValue: Doubles = doubles(0);
  /** Added to each loss, so that among equal ratios the largest pivot wins. */
  tie: f64 = 0;
  @exposed work: f64 = 0;
  private lossOffset: usize = 0;
  private stack: GrowingBuffer = new GrowingBuffer();
  private stackEnd: usize = 0;
  private pivotColumn: usize = 0;

  constructor(public subproblem: Subproblem) {}

  @inline column(k: i32): usize {
    return this.base + usize(k + HEAD_VECTORS) * this.stride;
  }

  @inline loss(column: usize): f64 {
    return load<f64>(column + this.lossOffset);
  }

  /** The bound at which the column's variable rests. */
  @inline rest(column: usize): f64 {
    return restOf(column + this.width);
  }

  /** From there to its other bound; the sign is the direction of a step. */
  @inline reach(column: usize): f64 {
    return reachOf(column + this.width);
  }

  @inline variable(column: usize): i32 {
    return variableOf(column + this.width);
  }

  /** Steps for each unit of loss; 0 for a column that cannot move. The ratio test multiplies by this in place of dividing. */
  @inline worth(column: usize): f64 {
    return load<f64>(column + this.width, WORTH_OFFSET);
  }

  @inline setLoss(column: usize, loss: f64): void {
    store<f64>(column + this.lossOffset, loss);
  }

  @inline label(column: usize, variable: i32, rest: f64, reach: f64): void {
    const label = column + this.width;
    store<f64>(label, rest);
    store<f64>(label, reach, 8);
    store<f64>(label, f64(reach !== 0) / (abs(this.loss(column)) + this.tie), WORTH_OFFSET);
    store<i32>(label, variable, 24);
  }

  @inline value(row: i32): f64 {
    return entryAt(this.base, row);
  }

  @inline get objective(): f64 {
    return load<f64>(this.base + this.lossOffset);
  }

  /** Σ value·(original column) over all fixed variables. */
  @inline get fixedSum(): usize {
    return this.base + this.stride;
  }

  @inline lower(row: i32): f64 {
    return entryAt(this.base + 2 * this.stride, row);
  }

  @inline upper(row: i32): f64 {
    return entryAt(this.base + 3 * this.stride, row);
  }

  @inline basic(row: i32): i32 {
    return load<i32>(this.base + 4 * this.stride + (usize(row) << 2));
  }

  @inline setBasic(row: i32, variable: i32, lower: f64, upper: f64): void {
    setEntry(this.base + 2 * this.stride, row, lower);
    setEntry(this.base + 3 * this.stride, row, upper);
    store<i32>(this.base + 4 * this.stride + (usize(row) << 2), variable);
  }

  /** The basis of the logicals, with each variable at the bound that its profit favours. There is room for `depth` children. */
  reset(depth: i32): void {
    const subproblem = this.subproblem;
    const program = subproblem.program;
    this.rows = subproblem.rows;
    this.width = subproblem.width;
    this.lossOffset = usize(this.rows) << 3;
    this.stride = this.width + LABEL_BYTES;
    this.tie = 1e-14 * (subproblem.largestProfit > 0 ? subproblem.largestProfit : 1);
    const nodeBytes = f64(this.stride) * (subproblem.variables + HEAD_VECTORS + 1);
    const size = usize(nodeBytes + min(nodeBytes * depth, max(MOST_STACK_BYTES, nodeBytes)));
    this.pivotColumn = this.stack.reserve(size + 2 * this.stride);
    this.base = this.pivotColumn + this.stride;
    this.stackEnd = this.base + size - usize(nodeBytes);
    this.fixedValue = withRoom(this.fixedValue, subproblem.variables);
    memory.copy(this.base, subproblem.column(-1), this.width);
    memory.copy(this.fixedSum, subproblem.column(-1), this.width);
    for (let i = 0; i < this.rows; i++)
      this.setBasic(i, subproblem.variables + i, subproblem.rowLower[i], subproblem.rowUpper[i]);
    this.count = 0;
    for (let variable = 0; variable < subproblem.variables; variable++) {
      this.fixedValue[variable] = 0;
      if (subproblem.isDormant[variable]) continue;
      const j = subproblem.columnOf[variable];
      const restsAbove = program.profit[j] > 0 || program.lower[j] === -Infinity;
      const rest = restsAbove ? program.upper[j] : program.lower[j];
      const column = this.column(this.count++);
      addScaled(this.base, rest, subproblem.column(variable), this.width);
      setScaled(column, restsAbove ? 1 : -1, subproblem.column(variable), this.width);
      this.label(column, variable, rest, (restsAbove ? program.lower[j] : program.upper[j]) - rest);
    }
    this.work += f64(this.rows + 8) * subproblem.variables;
  }

  @inline get hasRoomForChild(): bool {
    return this.column(this.count) <= this.stackEnd;
  }

  /** Goes on in a copy of the node. */
  @inline push(): void {
    const child = this.column(this.count);
    memory.copy(child, this.base, child - this.base);
    this.base = child;
  }

  /** Returns to the node that had this many columns. */
  @inline pop(count: i32): void {
    this.count = count;
    this.base -= usize(count + HEAD_VECTORS) * this.stride;
  }

  /** Moves the column's variable to its other bound. */
  flip(column: usize): void {
    const rest = this.rest(column);
    const reach = this.reach(column);
    const variable = this.variable(column);
    this.moveValues(abs(reach), column);
    setScaled(column, -1, column, this.width);
    this.label(column, variable, rest + reach, -reach);
  }

  /** Lets the column's variable rest so much further along. */
  advance(column: usize, step: f64): void {
    const shift = copysign(step, this.reach(column));
    this.moveValues(step, column);
    this.label(column, this.variable(column), this.rest(column) + shift, this.reach(column) - shift);
  }

  /** Fixes the variable of column k where it rests. The last column takes its place. */
  drop(k: i32): void {
    const column = this.column(k);
    const last = this.column(--this.count);
    const variable = this.variable(column);
    const value = this.rest(column);
    this.fixedValue[variable] = value;
    if (value !== 0) addScaled(this.fixedSum, value, this.subproblem.column(variable), this.width);
    copyShort(column, last, this.stride);
  }

  /** Column k enters the basis. The variable of `row` leaves for its upper bound if `side` is +1, else for its lower. */
  exchange(row: i32, k: i32, side: f64): void {
    const width = this.width;
    const entering = this.column(k);
    const pivot = this.pivotColumn;
    const rest = this.rest(entering);
    const reach = this.reach(entering);
    const inverse = 1 / entryAt(entering, row);
    const rate = copysign(1.0, reach) * inverse;
    const leaving = this.basic(row);
    const bound = side > 0 ? this.upper(row) : this.lower(row);
    const range = this.upper(row) - this.lower(row);
    const excess = this.value(row) - bound;
    setScaled(pivot, inverse, entering, width);
    setEntry(pivot, row, 1 - rate);
    addScaled(this.base, -excess, pivot, width);
    setEntry(this.base, row, rest + rate * excess);
    const end = this.column(this.count);
    const entryOffset = usize(row) << 3;
    const lossOffset = this.lossOffset;
    const tie = this.tie;
    let changed = 0;
    for (let column = this.column(0); column < end; column += width + LABEL_BYTES) {
      const entry = load<f64>(column + entryOffset);
      if (entry === 0) continue;
      addScaled(column, -entry, pivot, width);
      if (reachOf(column + width) !== 0)
        store<f64>(column + width, 1 / (abs(load<f64>(column + lossOffset)) + tie), WORTH_OFFSET);
      changed++;
    }
    this.setBasic(row, this.variable(entering), smaller(rest, rest + reach), larger(rest, rest + reach));
    setScaled(entering, side, pivot, width);
    setEntry(entering, row, -side * rate);
    this.label(entering, leaving, bound, -side * range);
    // A logical keeps its column even without a range, since the column holds its row's multiplier.
    if (range === 0 && leaving < this.subproblem.variables) this.drop(k);
    this.work += changed * (this.rows + 4) + 4 * this.count + 60;
  }

  /** Adds a column for a dormant variable, which rests at 0 and may go up to 1. The logicals' columns are B⁻¹. */
  wake(variable: i32): void {
    const original = this.subproblem.column(variable);
    const logicals = this.subproblem.variables;
    const added = this.column(this.count);
    memory.fill(added, 0, this.width);
    for (let k = 0; k < this.count; k++) {
      const column = this.column(k);
      const row = this.variable(column) - logicals;
      if (row >= 0) addScaled(added, -copysign(1.0, this.reach(column)) * entryAt(original, row), column, this.width);
    }
    for (let i = 0; i < this.rows; i++)
      if (this.basic(i) >= logicals)
        setEntry(added, i, entryAt(added, i) - entryAt(original, this.basic(i) - logicals));
    this.setLoss(added, max(0, this.loss(added) - entryAt(original, this.rows)));
    this.label(added, variable, 0, 1);
    this.count++;
    this.work += this.rows * this.rows + 3 * this.count;
  }

  @inline private moveValues(step: f64, column: usize): void {
    addScaled(this.base, -step, column, this.width);
  }
}
