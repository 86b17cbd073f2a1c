import { InputError } from "../model/errors.js";
import { checkSize, MAX_MAGNITUDE } from "../model/validation/limits.js";
import type { ReadOptions } from "../options/read-options.js";
import { linesOf } from "./decode.js";
import { looksNumeric, NumberReader, quoted } from "./numbers.js";

/** A line's words. Semicolons and quotes, as a spreadsheet leaves them, separate like blanks; # and // start a comment. */
export function wordsOf(line: string): string[] {
  if (/^[\d .+-]*$/.test(line)) return line.match(/[^ ]+/g) ?? [];
  const comment = line.search(/#|\/\//);
  const words = (comment < 0 ? line : line.slice(0, comment)).match(/[^ \t\f\v;"]+/g) ?? [];
  return words.map((word) => word.trim()).filter((word) => word !== "" && !/^,+$/.test(word));
}

/** A file of numbers in a known order, read one by one, with the line of each at hand. */
export class Words {
  readonly all: string[] = [];
  position = 0;
  private readonly lineOf: number[] = [];
  private readonly numbers: NumberReader;

  /** Lines of text before the first line of numbers are a title. `isData` can leave out more. */
  constructor(text: string, options: ReadOptions, isData = (_line: string) => true) {
    for (const [line, number] of linesOf(text)) {
      const words = isData(line) ? wordsOf(line) : [];
      if (this.all.length === 0 && !words.every(looksNumeric)) continue;
      for (const word of words) {
        this.all.push(word);
        this.lineOf.push(number);
      }
    }
    this.numbers = new NumberReader(this.all, options, text.includes(";") ? ";" : " ");
  }

  get remaining(): number {
    return this.all.length - this.position;
  }

  startsLine(position: number): boolean {
    return this.lineOf[position] !== this.lineOf[position - 1];
  }

  /** The number of words on the line that starts at `position`. */
  lineLength(position: number): number {
    let end = position;
    while (end < this.all.length && this.lineOf[end] === this.lineOf[position]) end++;
    return end - position;
  }

  fail(message: string, position = this.position - 1): never {
    throw new InputError(`line ${this.lineOf[Math.min(position, this.all.length - 1)] ?? 1}: ${message}`);
  }

  number(what: string): number {
    if (this.remaining <= 0) this.fail(`the file ends before ${what}`);
    let value: number;
    try {
      value = this.numbers.read(this.all[this.position++], what);
    } catch (error) {
      this.fail((error as Error).message);
    }
    return Math.abs(value) < MAX_MAGNITUDE ? value : this.fail(`${value} is too large for ${what}`);
  }

  amount(what: string): number {
    const value = this.number(what);
    return value >= 0 ? value : this.fail(`${what} is negative: ${value}`);
  }

  count(what: string): number {
    const value = this.amount(what);
    return Number.isInteger(value) ? value : this.fail(`expected a whole number for ${what}, found ${value}`);
  }

  /** It grows as it reads, so a false length allocates nothing. */
  vector(length: number, what: string): number[] {
    const values: number[] = [];
    while (values.length < length) values.push(this.number(what));
    return values;
  }

  matrix(rows: number, length: number, what: string): number[][] {
    const matrix: number[][] = [];
    while (matrix.length < rows) matrix.push(this.vector(length, `${what} ${matrix.length + 1}`));
    return matrix;
  }

  end(after: string): void {
    if (this.remaining > 0) this.fail(`unexpected ${quoted(this.all[this.position])} after ${after}`, this.position);
  }
}

/** Two counts that head a matrix, checked against the size limits. */
export function readShape(words: Words, rows: string, columns: string): [number, number] {
  const shape: [number, number] = [words.count(`the number of ${rows}`), words.count(`the number of ${columns}`)];
  try {
    checkSize(columns, shape[1]);
    checkSize(rows, ...shape);
  } catch (error) {
    words.fail((error as Error).message);
  }
  return shape;
}
