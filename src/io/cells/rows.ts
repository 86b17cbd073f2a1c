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

/** The cells of some rows as one text. A string and an array for each would take ten times the memory. */
class Block {
  private readonly text: string;
  /** Where each cell starts in the text, and each row among the cells; then the ends of the last. */
  private readonly cellStart: Uint32Array;
  private readonly rowStart: Uint32Array;
  readonly numbers: Uint32Array;

  constructor(
    private readonly packer: RowPacker,
    { cells, rowStart, numbers }: Waiting,
  ) {
    this.text = cells.join("");
    this.cellStart = new Uint32Array(cells.length + 1);
    for (let k = 0; k < cells.length; k++) this.cellStart[k + 1] = this.cellStart[k] + cells[k].length;
    this.rowStart = new Uint32Array(rowStart);
    this.numbers = new Uint32Array(numbers);
  }

  cellsOf(row: PackedRow, index: number): readonly string[] {
    const { packer, text, cellStart } = this;
    if (packer.last.row === row) return packer.last.cells;
    const first = this.rowStart[index];
    const cells: string[] = new Array(this.rowStart[index + 1] - first);
    for (let k = 0; k < cells.length; k++) cells[k] = text.slice(cellStart[first + k], cellStart[first + k + 1]);
    packer.last.row = row;
    packer.last.cells = packer.padded(cells);
    return cells;
  }
}

class PackedRow implements SheetRow {
  constructor(
    private readonly block: Block,
    private readonly index: number,
  ) {}

  get cells(): readonly string[] {
    return this.block.cellsOf(this, this.index);
  }

  get number(): number {
    return this.block.numbers[this.index];
  }
}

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

  private pack(): void {
    const block = new Block(this, this.waiting);
    for (let index = 0; index < block.numbers.length; index++) this.rows.push(new PackedRow(block, index));
    this.waiting = new Waiting();
  }
}
