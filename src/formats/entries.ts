/** The entries of a sparse matrix in the order in which they come, in typed arrays that double when they are full. */
export class Entries {
  private count = 0;
  /** For each entry its row, and then its column. */
  private places = new Int32Array(2 * 1024);
  private values = new Float64Array(1024);

  add(row: number, column: number, value: number): void {
    if (this.count === this.values.length) {
      const { places, values } = this;
      [this.places, this.values] = [new Int32Array(2 * places.length), new Float64Array(2 * values.length)];
      this.places.set(places);
      this.values.set(values);
    }
    this.places[2 * this.count] = row;
    this.places[2 * this.count + 1] = column;
    this.values[this.count++] = value;
  }

  /** Hands over each row in turn. Its lists have just the room that they need. */
  forEachRow(rowCount: number, take: (row: number, variables: number[], coefficients: number[]) => void): void {
    const { places, values, count } = this;
    const starts = new Int32Array(rowCount + 2);
    for (let k = 0; k < count; k++) starts[places[2 * k] + 2]++;
    for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
    const order = new Int32Array(count);
    for (let k = 0; k < count; k++) order[starts[places[2 * k] + 1]++] = k;
    const [variables, coefficients] = [[] as number[], [] as number[]];
    for (let i = 0; i < rowCount; i++) {
      const size = starts[i + 1] - starts[i];
      for (let k = 0; k < size; k++) {
        variables[k] = places[2 * order[starts[i] + k] + 1];
        coefficients[k] = values[order[starts[i] + k]];
      }
      take(i, variables.slice(0, size), coefficients.slice(0, size));
    }
  }
}
