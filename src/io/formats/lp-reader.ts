import { InputError } from "../../model/errors.js";
import type { LinearModel } from "../../model/kind.js";
import { listSome } from "../../model/naming.js";
import { NumberReader, quoted } from "../numbers.js";
import type { Reader, ReadOptions } from "../source.js";
import { checkCoefficient, INFINITE_WORD, LinearBuilder, refuse } from "./linear-builder.js";
import { type Token, TokenStream, tokenise } from "./lp-tokens.js";

interface Sides {
  lower: number;
  upper: number;
}

/** Applies `x relation value`, or `value relation x` if mirrored. */
function constrain(sides: Sides, relation: string, value: number, mirrored = false): void {
  const [atMost, atLeast] = mirrored ? ["<", ">"] : [">", "<"];
  if (!relation.includes(atMost)) sides.upper = value;
  if (!relation.includes(atLeast)) sides.lower = value;
}

function* numbersIn(text: string): Generator<string> {
  for (const token of tokenise(text)) if (token.type === "number") yield token.text;
}

class LpParser {
  private readonly tokens: TokenStream;
  private readonly builder = new LinearBuilder();
  private readonly binaries = new Set<number>();
  private readonly strays: string[] = [];
  private readonly numbers: NumberReader;

  constructor(
    text: string,
    private readonly options: ReadOptions,
  ) {
    this.tokens = new TokenStream(text);
    this.numbers = new NumberReader(text.includes(",") ? numbersIn(text) : [], options);
  }

  parse(): LinearModel {
    try {
      while (this.readSection());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`line ${this.tokens.line}: ${error.message}`);
    }
    const { lower, upper } = this.builder;
    for (const j of this.binaries) [lower[j], upper[j]] = [Math.max(lower[j], 0), Math.min(upper[j], 1)];
    if (this.strays.length > 0)
      this.options.onNote?.(`in no row and not in the objective: ${listSome(this.strays, 3)}`);
    return this.builder.build();
  }

  private peek(type: Token["type"], ahead = 0): boolean {
    return this.tokens.at(ahead)?.type === type;
  }

  private expect(type: Token["type"], expected: string): string {
    const token = this.tokens.at(0);
    if (!token) throw new InputError("the file ends without End");
    if (token.type !== "section" || type === "section") this.tokens.take();
    if (token.type === type) return token.text;
    if (token.text.endsWith("->")) refuse("indicator constraints");
    if (token.type === "other" && "[^*".includes(token.text)) refuse("quadratic terms");
    throw new InputError(
      `expected ${expected}, found ${token.type === "section" ? "the next section" : quoted(token.text)}`,
    );
  }

  private readSection(): boolean {
    const section = this.expect("section", "+, − or a section such as Subject To");
    if (section === "max" || section === "min") this.readObjective(section);
    else if (section !== "end") while (!this.peek("section")) this.readEntry(section);
    else if (this.tokens.take()) throw new InputError("expected nothing after End");
    return section !== "end";
  }

  private readEntry(section: string): void {
    if (section === "rows") this.readRow();
    else if (section === "bounds") this.readBound();
    else if (section === "integers" || section === "binaries") {
      const j = this.readDeclared();
      this.builder.integer[j] = true;
      if (section === "binaries") this.binaries.add(j);
    } else refuse(section);
  }

  private readLabel(): string | undefined {
    if (!this.peek("colon", 1) || this.peek("section")) return undefined;
    const label = this.tokens.take();
    this.tokens.take();
    if (this.peek("colon") || (this.peek("colon", 1) && this.peek("colon", 2))) refuse("SOS constraints");
    return label;
  }

  private readSigns(): number {
    let sign = 1;
    while (this.peek("sign")) sign *= this.tokens.take() === "-" ? -1 : 1;
    return sign;
  }

  private readValue(what: string): number {
    const sign = this.readSigns();
    if (!INFINITE_WORD.test(this.tokens.at(0)?.text ?? ""))
      return sign * this.numbers.read(this.expect("number", `a number for ${what}`), what);
    this.tokens.take();
    return sign * Infinity;
  }

  /** Whether a value and a relation come next, as in `−3 <= x`. */
  private startsWithValue(): boolean {
    const ahead = this.peek("sign") ? 1 : 0;
    const isValue = this.peek("number", ahead) || INFINITE_WORD.test(this.tokens.at(ahead)?.text ?? "");
    return isValue && this.peek("relation", ahead + 1);
  }

  /** A variable that is named twice gets the sum. */
  private readSum(): { terms: Map<number, number>; constant: number } {
    const terms = new Map<number, number>();
    let constant = 0;
    if (this.peek("section") || this.peek("relation")) return { terms, constant };
    do {
      const sign = this.readSigns();
      const hasNumber = this.peek("number");
      const factor =
        sign * (hasNumber ? checkCoefficient(this.numbers.read(this.expect("number", ""), "a coefficient")) : 1);
      if (hasNumber && (!this.peek("name") || this.peek("colon", 1))) constant += factor;
      else {
        const name = this.expect("name", "a variable");
        if (/^(nan|inf|infinity)$/i.test(name))
          throw new InputError(`expected a coefficient or a variable, found ${name}`);
        const j = this.builder.column(name);
        terms.set(j, (terms.get(j) ?? 0) + factor);
      }
    } while (this.peek("sign"));
    return { terms, constant };
  }

  private readObjective(sense: "min" | "max"): void {
    const { builder } = this;
    this.readLabel();
    const { terms, constant } = this.readSum();
    for (const [j, coefficient] of terms) builder.objective[j] = coefficient;
    builder.sense = sense;
    builder.constant = constant;
  }

  private readRow(): void {
    const name = this.readLabel();
    const sides = { lower: -Infinity, upper: Infinity };
    const isRange = this.startsWithValue() && !this.endsAfterOneValue();
    if (isRange) this.readLeftSide(sides);
    const { terms, constant } = this.readSum();
    if (!isRange || this.peek("relation"))
      constrain(sides, this.expect("relation", "+, −, <=, >= or ="), this.readValue("the right-hand side"));
    this.expectEndOfEntry();
    const [lower, upper] = [sides.lower - constant, sides.upper - constant];
    this.builder.rows.push({ name, variables: [...terms.keys()], coefficients: [...terms.values()], lower, upper });
  }

  /** `0 <= 5` is a row without variables and not the start of a range. */
  private endsAfterOneValue(): boolean {
    const { tokens } = this;
    const line = tokens.at(0)?.line;
    for (let ahead = 0; tokens.at(ahead)?.line === line; ahead++) if (this.peek("name", ahead)) return false;
    return tokens.at(this.peek("sign") ? 3 : 2)?.line === line;
  }

  private readLeftSide(sides: Sides): void {
    const value = this.readValue("the left-hand side");
    constrain(sides, this.expect("relation", "<=, >= or ="), value, true);
  }

  /** Otherwise `x <= 3 y` or `x <= 3 + 4` would lend its tail to the next entry. */
  private expectEndOfEntry(): void {
    const next = this.tokens.at(0);
    if (next?.line !== this.tokens.line || this.peek("section") || this.peek("colon", 1)) return;
    this.expect("section", "the end of the line after the number");
  }

  private readDeclared(): number {
    const name = this.expect("name", "a variable");
    if (!this.builder.columns.has(name)) this.strays.push(name);
    return this.builder.column(name);
  }

  private readBound(): void {
    const { lower, upper } = this.builder;
    const sides = { lower: Number.NaN, upper: Number.NaN };
    const hasLeft = this.startsWithValue();
    if (hasLeft) this.readLeftSide(sides);
    const j = this.readDeclared();
    if (!hasLeft && /^free$/i.test(this.tokens.at(0)?.text ?? "")) {
      this.tokens.take();
      Object.assign(sides, { lower: -Infinity, upper: Infinity });
    } else if (!hasLeft || this.peek("relation"))
      constrain(sides, this.expect("relation", "<=, >=, = or free"), this.readValue("the bound"));
    if (!Number.isNaN(sides.lower)) lower[j] = sides.lower;
    if (!Number.isNaN(sides.upper)) upper[j] = sides.upper;
  }
}

/** The CPLEX LP format. */
export const readLp: Reader = (text, options) => [new LpParser(text, options).parse()];
