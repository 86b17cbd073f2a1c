// What is left of a program in its box, as a dense matrix: the free columns, and the rows that can still bind. Most
// logic rows cannot, once one of their few variables is fixed. A last row may count the integer variables. Each
// row is scaled by a power of two, which is exact. A column has its profit after its entries.

import { Doubles, doubles, Ints, ints, larger, withRoom } from "../arrays";
import { finiteSize, Program } from "./program";
import { entryAt, GrowingBuffer, setEntry } from "./vectors";

/** What `select` can find. */
export const FITS = 0;
export const TOO_LARGE = 1;
export const NO_START = 2;

export class Subproblem {
  rows: i32 = 0;
  variables: i32 = 0;
  /** The row that counts, or −1. */
  countRow: i32 = -1;
  /** The bytes of a column, which are padded to whole vectors. */
  width: usize = 0;
  /** By variable: the program's column, the variable t of a gate or −1, and whether it is such a t itself. */
  columnOf: Ints = ints(0);
  gated: Ints = ints(0);
  isDormant: Ints = ints(0);
  isInteger: Ints = ints(0);
  /** By row: the program's row and its scale, the scaled sides, and the scale of rounding errors. That of the profit comes last. */
  rowOf: Ints = ints(0);
  rowScale: Doubles = doubles(0);
  rowLower: Doubles = doubles(0);
  rowUpper: Doubles = doubles(0);
  magnitude: Doubles = doubles(0);
  largestProfit: f64 = 0;
  private matrix: usize = 0;
  private buffer: GrowingBuffer = new GrowingBuffer();
  private variableOf: Ints = ints(0);

  constructor(public program: Program) {}

  /** Variable −1 is the sum of the columns that the box fixes. */
  @inline column(variable: i32): usize {
    return this.matrix + usize(variable + 1) * this.width;
  }

  /** Chooses the variables and the rows. The simplex has no first phase, so each column needs an end that its profit favours. */
  @exposed select(counts: bool, mostEntries: f64): i32 {
    const hasStart = this.selectVariables();
    this.selectRows(counts);
    return !hasStart ? NO_START : f64(this.rows) * this.variables > mostEntries ? TOO_LARGE : FITS;
  }

  build(): void {
    const program = this.program;
    this.width = usize((this.rows + 4) & ~3) << 3;
    const size = usize(this.variables + 1) * this.width;
    this.matrix = this.buffer.reserve(size);
    memory.fill(this.matrix, 0, size);
    for (let i = 0; i < this.rows; i++) if (i !== this.countRow) this.copyRow(i);
    let magnitude = 0.0;
    this.largestProfit = 0;
    for (let j = 0; j < program.columns; j++) {
      magnitude += abs(program.profit[j]) * larger(finiteSize(program.lower[j]), finiteSize(program.upper[j]));
      if (this.variableOf[j] >= 0) this.largestProfit = larger(this.largestProfit, abs(program.profit[j]));
      this.place(j, this.rows, program.profit[j]);
    }
    this.magnitude[this.rows] = magnitude;
    if (this.countRow >= 0) this.fillCountRow();
  }

  private selectVariables(): bool {
    const program = this.program;
    const room = program.columns;
    this.variableOf = withRoom(this.variableOf, room);
    this.columnOf = withRoom(this.columnOf, room);
    this.gated = withRoom(this.gated, room);
    this.isDormant = withRoom(this.isDormant, room);
    this.isInteger = withRoom(this.isInteger, room);
    this.variables = 0;
    let hasStart = true;
    for (let j = 0; j < program.columns; j++) {
      const gate = program.gate[j];
      if (gate >= 0) program.upper[j] = program.upper[gate];
      this.variableOf[j] = program.lower[j] < program.upper[j] ? this.variables : -1;
      if (this.variableOf[j] < 0) continue;
      const variable = this.variables++;
      const isDormant = gate >= 0 && this.variableOf[gate] >= 0;
      this.columnOf[variable] = j;
      this.gated[variable] = -1;
      this.isDormant[variable] = i32(isDormant);
      this.isInteger[variable] = program.isInteger[j];
      if (isDormant) this.gated[this.variableOf[gate]] = variable;
      const profit = program.profit[j];
      if (!(profit >= 0 && program.upper[j] < Infinity) && !(profit <= 0 && program.lower[j] > -Infinity))
        hasStart = false;
    }
    return hasStart;
  }

  private selectRows(counts: bool): void {
    const program = this.program;
    const room = program.rows + 2;
    this.rowOf = withRoom(this.rowOf, room);
    this.rowScale = withRoom(this.rowScale, room);
    this.rowLower = withRoom(this.rowLower, room);
    this.rowUpper = withRoom(this.rowUpper, room);
    this.magnitude = withRoom(this.magnitude, room);
    this.rows = 0;
    for (let row = 0; row < program.rows; row++) {
      program.measure(row);
      if (program.least >= program.rowLower[row] && program.most <= program.rowUpper[row]) continue;
      this.magnitude[this.rows] = program.magnitude;
      this.rowOf[this.rows++] = row;
    }
    this.countRow = counts && this.rows > 0 ? this.rows++ : -1;
  }

  private copyRow(i: i32): void {
    const program = this.program;
    const row = this.rowOf[i];
    let largest = 0.0;
    for (let k = program.rowStart[row]; k < program.rowStart[row + 1]; k++)
      if (this.variableOf[program.column[k]] >= 0) largest = larger(largest, abs(program.coefficient[k]));
    // The exponent's bits alone are the power of two just below.
    const scale = largest > 1e-300 ? 1 / reinterpret<f64>(reinterpret<u64>(largest) & 0x7ff0000000000000) : 1;
    for (let k = program.rowStart[row]; k < program.rowStart[row + 1]; k++)
      this.place(program.column[k], i, scale * program.coefficient[k]);
    this.rowScale[i] = scale;
    this.rowLower[i] = scale * program.rowLower[row];
    this.rowUpper[i] = scale * program.rowUpper[row];
    this.magnitude[i] *= scale;
  }

  @inline private place(j: i32, i: i32, entry: f64): void {
    const variable = this.variableOf[j];
    const column = this.column(variable);
    setEntry(column, i, variable >= 0 ? entry : entryAt(column, i) + entry * this.program.lower[j]);
  }

  /** The count has no sides until the search finds some. Its logical is whole. */
  private fillCountRow(): void {
    const row = this.countRow;
    this.rowScale[row] = 1;
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = Infinity;
    this.magnitude[row] = 0;
    for (let variable = 0; variable < this.variables; variable++) {
      const j = this.columnOf[variable];
      if (!this.isInteger[variable]) continue;
      setEntry(this.column(variable), row, 1);
      this.magnitude[row] += 2 * larger(finiteSize(this.program.lower[j]), finiteSize(this.program.upper[j]));
    }
  }
}
