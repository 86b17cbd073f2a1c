const BLOCK_ENTRIES = 2 ** 14;
const SHORT_ROW = 256;

interface Block {
  /** For each entry its row, and then its column. */
  readonly places: Int32Array;
  readonly values: Float64Array;
  count: number;
}

const emptyBlock = (): Block => ({
  places: new Int32Array(2 * BLOCK_ENTRIES),
  values: new Float64Array(BLOCK_ENTRIES),
  count: 0,
});

/** The entries of a sparse matrix in the order in which they come. They are kept in blocks, so that none is ever copied. */
export class Entries {
  private last = emptyBlock();
  private readonly blocks = [this.last];

  add(row: number, column: number, value: number): void {
    if (this.last.count === BLOCK_ENTRIES) {
      this.last = emptyBlock();
      this.blocks.push(this.last);
    }
    const { last } = this;
    last.places[2 * last.count] = row;
    last.places[2 * last.count + 1] = column;
    last.values[last.count++] = value;
  }

  /** The lists of each row, which has `sizes[row]` entries. They have just the room that they need. */
  byRows(sizes: readonly number[]): { variables: number[][]; coefficients: number[][] } {
    // Slicing is the quickest way to a short list. It keeps the source's layout, of small integers or of doubles.
    const [variables, coefficients] = [0, 0.5].map((filler) => {
      const filledList = (size: number) => new Array<number>(size).fill(filler);
      const source = filledList(SHORT_ROW);
      return sizes.map((size) => (size > SHORT_ROW ? filledList(size) : source.slice(0, size)));
    });
    const filled = new Int32Array(sizes.length);
    for (const block of this.blocks) scatter(block, variables, coefficients, filled);
    return { variables, coefficients };
  }
}

function scatter(
  { places, values, count }: Block,
  variables: number[][],
  coefficients: number[][],
  filled: Int32Array,
) {
  for (let k = 0; k < count; k++) {
    const row = places[2 * k];
    variables[row][filled[row]] = places[2 * k + 1];
    coefficients[row][filled[row]++] = values[k];
  }
}
