/** So many rows at the top, which are read again and again, stay arrays. */
const PLAIN_ROWS = 64;
const BLOCK_CELLS = 2 ** 14;

export interface SheetRow {
  readonly cells: readonly string[];
  /** Its line in the file, or its row in the workbook's sheet. */
  readonly number: number;
  /** For a row that was put together from elsewhere: where each cell stands in the file. */
  addressOf?(column: number): string;
}

/** Merged cells: rows by their numbers, and columns counted from 0. */
export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export const columnLetters = (column: number): string =>
  column < 0 ? "" : columnLetters(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));
export const addressOf = (column: number, row: number) => `${columnLetters(column)}${row}`;
export const addressIn = (row: SheetRow, column: number) => row.addressOf?.(column) ?? addressOf(column, row.number);
export const rangeOf = ({ top, bottom, left, right }: Merge) => `${addressOf(left, top)}:${addressOf(right, bottom)}`;

/** Rows that are not packed yet. */
class Waiting {
  readonly cells: string[] = [];
  readonly rowStart = [0];
  readonly numbers: number[] = [];
}

/** Rows as places in a text. */
export interface Spans {
  readonly text: string;
  /** Where each cell starts and ends, in turns. */
  readonly edges: Uint32Array;
  /** Each row's first cell, and then the number of cells. */
  readonly rowStart: Uint32Array;
  readonly numbers: Uint32Array;
}

function spansOf({ cells, rowStart, numbers }: Waiting): Spans {
  const edges = new Uint32Array(2 * cells.length);
  for (let k = 0, at = 0; k < cells.length; k++) {
    edges[2 * k] = at;
    at += cells[k].length;
    edges[2 * k + 1] = at;
  }
  return { text: cells.join(""), edges, rowStart: new Uint32Array(rowStart), numbers: new Uint32Array(numbers) };
}

/** A string and an array for each cell and row would take ten times the memory of these rows. */
class PackedRow implements SheetRow {
  constructor(
    private readonly block: Spans & { readonly packer: RowPacker },
    private readonly index: number,
  ) {}

  get cells(): readonly string[] {
    const { last } = this.block.packer;
    if (last.row !== this) {
      const cells: string[] = new Array(this.width);
      for (let column = 0; column < cells.length; column++) cells[column] = this.cell(column);
      last.row = this;
      last.cells = this.block.packer.padded(cells);
    }
    return last.cells;
  }

  get number(): number {
    return this.block.numbers[this.index];
  }

  get width(): number {
    return this.block.rowStart[this.index + 1] - this.block.rowStart[this.index];
  }

  cell(column: number): string {
    const { text, edges, rowStart } = this.block;
    const at = 2 * (rowStart[this.index] + column);
    return column >= 0 && column < this.width ? text.slice(edges[at], edges[at + 1]) : "";
  }
}

/** Quicker than `row.cells[column]` where a large table is read column by column. A missing cell is empty. */
export const cellIn = (row: SheetRow, column: number) =>
  row instanceof PackedRow ? row.cell(column) : (row.cells[column] ?? "");

/**
 * Derives something once from each different cell of a column. A long table repeats a cell, or goes through the same cells in the same order
 * again and again. So the last cell and the one that came after it before are tried first, as comparing is quicker than hashing.
 */
export function oncePerCell<Value>(derive: (cell: string) => Value): (cell: string) => Value {
  interface Known {
    readonly cell: string;
    readonly value: Value;
    next: Known | undefined;
  }
  const known = new Map<string, Known>();
  let last: Known | undefined;
  return (cell) => {
    if (cell === last?.cell) return last.value;
    let found = cell === last?.next?.cell ? last.next : known.get(cell);
    if (!found) {
      found = { cell, value: derive(cell), next: undefined };
      known.set(cell, found);
    }
    if (last) last.next = found;
    last = found;
    return found.value;
  };
}

/** Whether it has something at this column or beyond. */
export const reaches = (row: SheetRow, column: number) =>
  !(row instanceof PackedRow && row.width <= column) && row.cells.findLastIndex(Boolean) >= column;

/** Gathers a sheet's rows in little memory. They unpack their cells when asked, so they are best read row by row. */
export class RowPacker {
  width = 0;
  count = 0;
  /** The row that was unpacked last. */
  readonly last: { row?: SheetRow; cells: readonly string[] } = { cells: [] };
  private readonly rows: SheetRow[] = [];
  private waiting = new Waiting();

  /** `isRectangle`: all rows are as wide as the widest. */
  constructor(private readonly isRectangle = false) {}

  add(cells: string[], number: number): void {
    this.width = Math.max(this.width, cells.length);
    if (this.count++ < PLAIN_ROWS) this.rows.push({ cells, number });
    else {
      const { waiting } = this;
      for (let k = 0; k < cells.length; k++) waiting.cells.push(cells[k]);
      waiting.rowStart.push(waiting.cells.length);
      waiting.numbers.push(number);
      if (waiting.cells.length >= BLOCK_CELLS) this.pack();
    }
  }

  finish(): SheetRow[] {
    this.pack();
    for (const { cells } of this.rows.slice(0, PLAIN_ROWS)) this.padded(cells as string[]);
    return this.rows;
  }

  padded(cells: string[]): string[] {
    while (this.isRectangle && cells.length < this.width) cells.push("");
    return cells;
  }

  /** For rows that stand in a text as they are. They must be the only ones. */
  addSpans(spans: Spans): void {
    this.addBlock(spans);
    for (const [k, { cells, number }] of this.rows.slice(0, PLAIN_ROWS).entries()) this.rows[k] = { cells, number };
  }

  private pack(): void {
    this.addBlock(spansOf(this.waiting));
    this.waiting = new Waiting();
  }

  private addBlock(spans: Spans): void {
    const block = { ...spans, packer: this };
    const { rows } = this;
    const first = rows.length;
    rows.length += spans.numbers.length;
    for (let index = 0; first + index < rows.length; index++) rows[first + index] = new PackedRow(block, index);
  }
}
