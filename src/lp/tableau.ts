import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Box } from "../model/formulation/box.js";
import { buildProgram, type Program, type Row } from "../model/formulation/program.js";
import { indices } from "../model/vectors.js";

/** Beyond these, a pivot of the dense tableau costs more than a call to HiGHS. Logic rows stay sparse in it, so more of them fit. */
const MOST_ROWS = 200;
const MOST_ENTRIES = 100_000;
const MOST_ENTRIES_WITH_LOGIC = 3e6;
/** A model with at most this many rows besides its logic rows is one of few rows. */
const FEW_ROWS = 40;
/** With at most this many rows in all, the dense tableau serves at any width. */
export const ALWAYS_DENSE_ROWS = 30;

/** Two integer variables, as in "A needs B"; or at most one of a group. */
export function isLogicRow(
  { rowStart, column, coefficient, integer, rowLower, rowUpper }: Program,
  i: number,
): boolean {
  const entries = indices(rowStart[i + 1] - rowStart[i], rowStart[i]);
  const isGroup = rowLower[i] === -Infinity && rowUpper[i] === 1 && entries.every((k) => coefficient[k] === 1);
  return (entries.length <= 2 || isGroup) && entries.every((k) => integer[column[k]]);
}

/** The most entries that a subproblem's tableau may have. */
function mostEntriesOf(program: Program): number {
  const rows = program.rowLower.length;
  if (rows <= ALWAYS_DENSE_ROWS) return Infinity;
  if (indices(rows).filter((i) => !isLogicRow(program, i)).length <= FEW_ROWS) return MOST_ENTRIES_WITH_LOGIC;
  return rows <= MOST_ROWS ? MOST_ENTRIES : MOST_ENTRIES / 2;
}

/** The program with each gated y replaced by t = x − y, as kernel/rows/program.ts wants it. */
function withGatesFolded(program: Program): Program {
  const { gate, rowStart, column, coefficient } = program;
  if (gate.every((x) => x < 0)) return program;
  const fold = (entries: Iterable<readonly [number, number]>) => {
    const folded = new Map<number, number>();
    for (const [j, value] of entries) {
      const own = gate[j] >= 0 ? gate[j] : j;
      folded.set(own, (folded.get(own) ?? 0) + value);
      if (gate[j] >= 0) folded.set(j, -value);
    }
    return folded;
  };
  const rows = Array.from(program.rowLower, (lower, i): Row => {
    const entries = fold(indices(rowStart[i + 1] - rowStart[i], rowStart[i]).map((k) => [column[k], coefficient[k]]));
    return { variables: [...entries.keys()], coefficients: [...entries.values()], lower, upper: program.rowUpper[i] };
  });
  const profit = fold(program.profit.entries());
  return buildProgram({ ...program, profit: program.profit.map((_, j) => profit.get(j) ?? 0) }, rows);
}

/** A program inside a kernel, with the tableau of kernel/rows on which it is solved. */
export class Tableau {
  readonly node: native.Node;
  private program!: Program;
  private mostEntries = 0;

  constructor(kernel: Kernel, program: Program, twinClass?: Int32Array) {
    this.node = native.newNode(kernel);
    this.load(program, twinClass);
  }

  /** Counted work, over all programs. */
  get work(): number {
    return this.node.tableau.work;
  }

  /** Replaces the program, in the same memory as far as that goes. */
  load(original: Program, twinClass?: Int32Array, mostEntries = mostEntriesOf(original)): void {
    const inner = this.node.program;
    const program = withGatesFolded(original);
    this.program = original;
    this.mostEntries = mostEntries;
    inner.resize({ columns: program.profit.length, rows: program.rowLower.length, entries: program.column.length });
    for (const field of ["profit", "gate", "rowLower", "rowUpper", "rowStart", "column", "coefficient"] as const)
      inner[field].set(program[field]);
    inner.isInteger.set(program.integer);
    inner.twinClass.view.fill(-1).set(twinClass ?? []);
  }

  /** Sets the bounds of the first columns; the others keep the program's. */
  setBox(box: Box): void {
    for (const end of ["lower", "upper"] as const) this.node.program[end].set(this.program[end]).set(box[end]);
  }

  /** Narrows the box by the rows, and returns it for the first `size` columns. Undefined if a row cannot hold. A cutoff is one more row for the wide ranges. */
  propagate(size: number, cutoff = -Infinity): Box | undefined {
    return this.node.program.propagate(cutoff) ? this.boxOf(this.node.program, size) : undefined;
  }

  /** Whether what the box leaves of the program suits the dense tableau. `counts` adds a row for the number of items. */
  select(counts = false): boolean {
    return this.node.subproblem.select({ counts, mostEntries: this.mostEntries }) === 0;
  }

  /** The node that the tableau is at: its box on the first `size` columns, its point, and the multipliers of its last bound. */
  describe(size: number): { box: Box; point: Float64Array; multipliers: Float64Array } {
    const { node, program } = this;
    node.describe();
    return {
      box: this.boxOf(node, size),
      point: node.point.copy(program.profit.length),
      multipliers: node.multipliers.copy(program.rowLower.length),
    };
  }

  private boxOf({ lower, upper }: native.Program | native.Node, size: number): Box {
    return { lower: lower.copy(size), upper: upper.copy(size) };
  }
}
