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
  if (rows <= 30) return Infinity;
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
  /** The kernel's Node. */
  readonly address: number;
  private program!: Program;
  private mostEntries = 0;

  constructor(
    readonly kernel: Kernel,
    program: Program,
    twinClass?: Int32Array,
  ) {
    this.address = kernel.call.newNode();
    this.load(program, twinClass);
  }

  /** Counted work, over all programs. */
  get work(): number {
    return this.kernel.call.nodeWork(this.address);
  }

  /** Replaces the program, in the same memory as far as that goes. */
  load(original: Program, twinClass?: Int32Array): void {
    const { kernel, address } = this;
    const { call } = kernel;
    const program = withGatesFolded(original);
    this.program = original;
    this.mostEntries = mostEntriesOf(original);
    call.resizeProgram(address, program.profit.length, program.rowLower.length, program.column.length);
    kernel.doubles(call.programProfit(address)).set(program.profit);
    kernel.ints(call.programIsInteger(address)).set(program.integer);
    kernel.ints(call.programGate(address)).set(program.gate);
    kernel
      .ints(call.programTwinClass(address))
      .fill(-1)
      .set(twinClass ?? []);
    kernel.doubles(call.programRowLower(address)).set(program.rowLower);
    kernel.doubles(call.programRowUpper(address)).set(program.rowUpper);
    kernel.ints(call.programRowStart(address)).set(program.rowStart);
    kernel.ints(call.programColumn(address)).set(program.column);
    kernel.doubles(call.programCoefficient(address)).set(program.coefficient);
  }

  /** Sets the bounds of the first columns; the others keep the program's. */
  setBox(box: Box): void {
    const { kernel, address, program } = this;
    const [lower, upper] = [
      kernel.doubles(kernel.call.programLower(address)),
      kernel.doubles(kernel.call.programUpper(address)),
    ];
    lower.set(program.lower);
    upper.set(program.upper);
    lower.set(box.lower);
    upper.set(box.upper);
  }

  /** Narrows the box by the rows, and returns it for the first `size` columns. Undefined if a row cannot hold. */
  propagate(size: number): Box | undefined {
    const { call } = this.kernel;
    return call.propagateRows(this.address)
      ? this.boxFrom(call.programLower(this.address), call.programUpper(this.address), size)
      : undefined;
  }

  /** Whether what the box leaves of the program suits the dense tableau. `counts` adds a row for the number of items. */
  select(counts = false): boolean {
    return this.kernel.call.selectSubproblem(this.address, counts, this.mostEntries) === 0;
  }

  /** The node that the tableau is at: its box on the first `size` columns, its point, and the prices of its last bound. */
  describe(size: number): { box: Box; point: Float64Array; prices: Float64Array } {
    const { kernel, address, program } = this;
    const { call } = kernel;
    call.describeNode(address);
    return {
      box: this.boxFrom(call.nodeLower(address), call.nodeUpper(address), size),
      point: kernel.doubles(call.nodePoint(address)).slice(0, program.profit.length),
      prices: kernel.doubles(call.nodePrices(address)).slice(0, program.rowLower.length),
    };
  }

  private boxFrom(lower: number, upper: number, size: number): Box {
    return { lower: this.kernel.doubles(lower).slice(0, size), upper: this.kernel.doubles(upper).slice(0, size) };
  }
}
