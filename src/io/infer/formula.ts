import { InputError } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { keyOf } from "../cells/headers.js";

/** A value computed from a row's cells, which `cell` gives by the place of their header. */
export type Formula = (cell: (column: number) => number) => number;

const MOST_LENGTH = 2000;
const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i;
const OPERATIONS: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
};

/** Whether a header stands in a formula, or is all of it. */
export function mentions(text: string, header: string): boolean {
  const [whole, part] = [keyOf(text), keyOf(header)];
  const pieces = part === "" ? [] : whole.split(part);
  return pieces.some(
    (before, k) => k + 1 < pieces.length && /(^|[-+*/(]) ?$/.test(before) && /^ ?([-+*/()]|$)/.test(pieces[k + 1]),
  );
}

/** Reads sums, products and brackets of numbers and headers. It is parsed here, and never run as code. */
export class FormulaParser {
  /** The headers that the formula uses. */
  readonly columns = new Set<number>();
  private rest: string;

  /** `headers` and `text` are compared as they are, so both should be keys. */
  constructor(
    text: string,
    private readonly headers: readonly string[],
  ) {
    this.rest = text.trim();
  }

  parse(): Formula {
    if (this.rest.length > MOST_LENGTH) throw new InputError("the formula is too long");
    const formula = this.chain("+-", () => this.chain("*/", () => this.factor()));
    if (this.rest !== "") throw new InputError(`expected +, -, * or / before "${this.rest}"`);
    return formula;
  }

  private skip(length: number): void {
    this.rest = this.rest.slice(length).trimStart();
  }

  private chain(operators: string, operand: () => Formula): Formula {
    let formula = operand();
    while (this.rest !== "" && operators.includes(this.rest[0])) {
      const [operate, left] = [OPERATIONS[this.rest[0]], formula];
      this.skip(1);
      const right = operand();
      formula = (cell) => operate(left(cell), right(cell));
    }
    return formula;
  }

  /** A header may hold blanks, signs and brackets itself, so the longest one that fits is taken. */
  private header(): number | undefined {
    const fits = (header: string) =>
      header !== "" && this.rest.startsWith(header) && /^\s*([-+*/)]|$)/.test(this.rest.slice(header.length));
    const fitting = [...this.headers.keys()].filter((column) => fits(this.headers[column]));
    return fitting.sort((left, right) => this.headers[right].length - this.headers[left].length)[0];
  }

  private factor(): Formula {
    const column = this.header();
    if (column !== undefined) {
      this.columns.add(column);
      this.skip(this.headers[column].length);
      return (cell) => cell(column);
    }
    const [number] = NUMBER.exec(this.rest) ?? [];
    const [opening] = this.rest;
    if (number === undefined && opening !== "-" && opening !== "(") {
      const name = this.rest.split(/\s[-+*/]\s|[+*]/, 1)[0].trim();
      throw new InputError(name ? `no column "${name}"${didYouMean(name, this.headers)}` : "the formula ends early");
    }
    this.skip(number?.length ?? 1);
    if (number !== undefined) return () => Number(number);
    const inner = opening === "-" ? this.factor() : this.chain("+-", () => this.chain("*/", () => this.factor()));
    if (opening === "-") return (cell) => -inner(cell);
    if (!this.rest.startsWith(")")) throw new InputError("a bracket is not closed");
    this.skip(1);
    return inner;
  }
}
