// Reads CPLEX LP by recursive descent over a stream of tokens. The format reserves no words, so a keyword opens a section only where
// a section could end. Where other programs read a construct in another way, the reader says so in a note.

import { InputError } from "../model/errors.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { listSome } from "../model/naming.js";
import { MAX_MAGNITUDE } from "../model/validation/limits.js";
import type { Reader, ReadOptions } from "../options/read-options.js";
import { NumberReader, quoted } from "../text/numbers.js";
import { checkCoefficient, DROPPED_CUTS, INFINITE_WORD, LinearBuilder, refuse } from "./linear-builder.js";
import { checkVariableCount, type Dialect, dialectOf } from "./lp-dialect.js";
import { type Token, TokenStream, withoutComments } from "./lp-tokens.js";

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

function* numbersIn(text: string, dialect: Dialect): Generator<string> {
  const tokens = new TokenStream(text, dialect);
  for (let token = tokens.take(); token; token = tokens.take()) if (token.type === "number") yield token.text;
}

class LpParser {
  private readonly tokens: TokenStream;
  private readonly builder = new LinearBuilder();
  private readonly binaries = new Set<number>();
  private readonly readings = new Map<string, Set<string>>();
  private section = "";
  /** The sum being read, and by variable its place in that sum, which is stale unless the variable stands there. */
  private readonly terms = { variables: [] as number[], coefficients: [] as number[], places: [] as number[] };

  constructor(
    text: string,
    readonly numbers: NumberReader,
    private readonly dialect: Dialect,
    private readonly options: ReadOptions,
  ) {
    this.tokens = new TokenStream(text, dialect);
  }

  parse(): void {
    try {
      while (this.readSection());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`line ${this.tokens.line}: ${error.message}`);
    }
  }

  build(): LinearModel {
    this.applyBinaryBounds();
    for (const [reading, names] of this.readings) this.options.onNote?.(`${reading}: ${listSome([...names], 3)}`);
    return this.builder.build(this.options.onNote);
  }

  /** Notes what is unusual, or read in other ways by other programs. */
  private remark(reading: string, name: string): void {
    this.readings.set(reading, (this.readings.get(reading) ?? new Set<string>()).add(name));
  }

  private applyBinaryBounds(): void {
    const { lower, upper, columns } = this.builder;
    for (let j = 0; j < lower.length; j++) {
      const name = columns.names[j];
      if (upper[j] < 0 && lower[j] === 0)
        this.remark("a negative upper bound leaves the default lower bound of 0", name);
      if (!this.binaries.has(j)) continue;
      if (lower[j] > 0 || upper[j] < 1)
        this.remark("binary variables keep their narrower bounds, unlike in GLPK", name);
      [lower[j], upper[j]] = [Math.max(lower[j], 0), Math.min(upper[j], 1)];
    }
  }

  /** The section that the next token opens, at a place where a section could end. A keyword may also be a name. */
  private nextSection(): string | undefined {
    const token = this.tokens.at(0);
    if (token?.type === "section") return token.text;
    if (!token?.heading || this.peek("colon", 1) || this.peek("relation", 1)) return undefined;
    const next = this.tokens.at(1);
    const j = this.builder.columns.find(token.text);
    if (!next) return token.heading;
    if (this.section === "integers" || this.section === "binaries")
      return j < 0 || this.builder.integer[j] ? token.heading : undefined;
    const goesOn = this.section === "bounds" ? j >= 0 && /^free$/i.test(next.text) : next.type === "sign";
    // A row or a bound may start with a sign too.
    const isName = goesOn && (next.line === token.line || !/^(rows|bounds)$/.test(token.heading));
    return isName ? undefined : token.heading;
  }

  /** In the objective, a keyword after a number is its variable unless it starts a line and the sum ends there. */
  private endsSum(): boolean {
    if (this.peek("section") || this.peek("relation")) return true;
    const token = this.tokens.at(0);
    if (this.section === "rows" || this.section === "user cuts" || !token?.heading) return false;
    const next = this.tokens.at(1);
    const isBeforeRows = (next?.type === "section" ? next.text : next?.heading) === "rows" && !this.peek("colon", 2);
    return !next || (token.startsLine === true && !isBeforeRows && this.nextSection() !== undefined);
  }

  private peek(type: Token["type"], ahead = 0): boolean {
    return this.tokens.at(ahead)?.type === type;
  }

  private expect(type: Token["type"], expected: string): Token {
    const token = this.tokens.at(0);
    if (!token) throw new InputError("the file ends without End");
    if (token.type !== "section" || type === "section") this.tokens.take();
    if (token.type === type) return token;
    if (token.text.endsWith("->")) refuse("indicator constraints");
    if (token.text === "*" && this.peek("number"))
      throw new InputError("write the coefficient before its variable, as in 2 x");
    if (token.type === "other" && "[^*".includes(token.text)) refuse("quadratic terms");
    throw new InputError(
      `expected ${expected}, found ${token.type === "section" ? "the next section" : quoted(token.text)}`,
    );
  }

  private readSection(): boolean {
    const section = this.nextSection() ?? this.expect("section", "+, - or a section such as Subject To").text;
    this.tokens.take();
    this.section = section;
    if (section === "max" || section === "min") this.readObjective(section);
    else if (section !== "end") while (!this.nextSection()) this.readEntry(section);
    else if (this.tokens.take()) throw new InputError("expected nothing after End");
    return section !== "end";
  }

  private readEntry(section: string): void {
    if (section === "rows") this.readRow();
    else if (section === "user cuts") {
      this.readRow();
      this.remark(DROPPED_CUTS, this.builder.rows.pop()?.name ?? `line ${this.tokens.line}`);
    } else if (section === "bounds") this.readBound();
    else if (section === "integers" || section === "binaries") {
      const token = this.tokens.at(0);
      if (token?.heading) this.remark("taken for variables, not for headings", token.text);
      for (const j of this.readListed()) {
        this.builder.integer[j] = true;
        if (section === "binaries") this.binaries.add(j);
      }
    } else refuse(section);
  }

  private readLabel(): string | undefined {
    if (!this.peek("colon", 1) || this.peek("section")) return undefined;
    const label = this.tokens.take()?.text;
    this.tokens.take();
    if (this.peek("colon") || (this.peek("colon", 1) && this.peek("colon", 2))) refuse("SOS constraints");
    return label;
  }

  private readSigns(): number {
    let sign = 1;
    while (this.peek("sign")) if (this.tokens.take()?.text === "-") sign = -sign;
    return sign;
  }

  private valueOf({ source, start, end }: Token, what: string): number {
    return this.numbers.readAt(source, start, end, what);
  }

  private columnOf(token: Token): number {
    const { start, end, hash } = token;
    return hash === undefined
      ? this.builder.column(token.text)
      : this.builder.columnAt(this.tokens.words, start, end, hash);
  }

  private readValue(what: string): number {
    const sign = this.readSigns();
    if (!INFINITE_WORD.test(this.tokens.at(0)?.text ?? ""))
      return sign * this.valueOf(this.expect("number", `a number for ${what}`), what);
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
  private readSum(): { variables: number[]; coefficients: number[]; constant: number } {
    const { variables, coefficients, places } = this.terms;
    const isObjective = this.section === "min" || this.section === "max";
    let [size, constant] = [0, 0];
    for (let goesOn = !this.endsSum(); goesOn; goesOn = this.peek("sign")) {
      const sign = this.readSigns();
      const hasNumber = this.peek("number");
      const factor = sign * (hasNumber ? this.valueOf(this.expect("number", ""), "a coefficient") : 1);
      if (!isObjective) checkCoefficient(factor);
      if (hasNumber && this.peek("other") && this.tokens.at(0)?.text === "*" && this.peek("name", 1))
        this.tokens.take();
      if (hasNumber && (!this.peek("name") || this.peek("colon", 1) || this.endsSum())) {
        constant += checkCoefficient(factor);
        continue;
      }
      const name = this.expect("name", "a variable");
      const j = this.columnOf(name);
      if (name.end - name.start <= 8 && /^(nan|inf|infinity)$/i.test(name.text))
        throw new InputError(`expected a coefficient or a variable, found ${name.text}`);
      while (places.length <= j) places.push(0);
      if (places[j] >= size || variables[places[j]] !== j) {
        variables[size] = j;
        coefficients[size] = 0;
        places[j] = size++;
      }
      coefficients[places[j]] += factor;
    }
    return { variables: variables.slice(0, size), coefficients: coefficients.slice(0, size), constant };
  }

  private readObjective(sense: "min" | "max"): void {
    const { builder } = this;
    if (this.tokens.at(0)?.text === "multi" && this.tokens.at(2)?.text === "objectives") refuse("several objectives");
    this.readLabel();
    const { variables, coefficients, constant } = this.readSum();
    for (let k = 0; k < variables.length; k++) builder.objective[variables[k]] = coefficients[k];
    builder.sense = sense;
    builder.constant = constant;
  }

  private readRow(): void {
    const name = this.readLabel();
    const sides = { lower: -Infinity, upper: Infinity };
    const isRange = this.startsWithValue() && !this.endsAfterOneValue();
    if (isRange) this.readLeftSide(sides);
    const { variables, coefficients, constant } = this.readSum();
    if (!isRange || this.peek("relation"))
      constrain(sides, this.expect("relation", "+, -, <=, >= or =").text, this.readValue("the right-hand side"));
    this.expectEndOfEntry();
    if (constant !== 0 && this.dialect.isFromPulp)
      this.remark(
        "a number on the left is taken for a constant; if it is a variable, give it a name with a letter",
        name ?? "a row",
      );
    const [lower, upper] = [sides.lower - constant, sides.upper - constant];
    this.builder.rows.push({ name, variables, coefficients, lower, upper });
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
    constrain(sides, this.expect("relation", "<=, >= or =").text, value, true);
  }

  /** Otherwise `x <= 3 y` or `x <= 3 + 4` would lend its tail to the next entry. */
  private expectEndOfEntry(): void {
    const next = this.tokens.at(0);
    if (next?.line !== this.tokens.line || this.nextSection() || this.peek("colon", 1)) return;
    this.expect("section", "the end of the line after the number");
  }

  /** A word with semicolons that is no variable is a list of them. */
  private readListed(): number[] {
    const { columns } = this.builder;
    const word = this.tokens.at(0)?.text ?? "";
    if (!word.includes(";") || columns.has(word) || this.dialect.isFromPulp)
      return [this.declared(this.expect("name", "a variable"))];
    this.tokens.take();
    return word.split(";").map((name) => this.builder.column(name));
  }

  private declared(name: Token): number {
    const known = this.builder.lower.length;
    const j = this.columnOf(name);
    if (j === known) this.remark("in no row and not in the objective", name.text);
    return j;
  }

  private readBound(): void {
    const { lower, upper } = this.builder;
    const sides = { lower: Number.NaN, upper: Number.NaN };
    const hasLeft = this.startsWithValue();
    if (hasLeft) this.readLeftSide(sides);
    const name = this.expect("name", "a variable");
    const j = this.declared(name);
    if (!hasLeft && /^free$/i.test(this.tokens.at(0)?.text ?? "")) {
      this.tokens.take();
      // CBC writes the range (−∞, u] as `x <= u` and then `x Free`.
      sides.lower = -Infinity;
      if (upper[j] < MAX_MAGNITUDE)
        this.remark("free variables keep their earlier upper bound, unlike in HiGHS", name.text);
    } else if (!hasLeft || this.peek("relation"))
      constrain(sides, this.expect("relation", "<=, >=, = or free").text, this.readValue("the bound"));
    if (!Number.isNaN(sides.lower)) lower[j] = sides.lower;
    if (!Number.isNaN(sides.upper)) upper[j] = sides.upper;
  }
}

/** The CPLEX LP format. */
export const readLp: Reader = (file, options) => {
  const text = withoutComments(file, options.onNote);
  if (text.trimEnd().endsWith(";") && !/\bend[\s;]*$/i.test(text)) {
    throw new InputError(
      "this is lp_solve's LP format, not CPLEX's; convert it with: lp_solve -S3 -parse FILE -wfmps model.mps",
    );
  }
  checkVariableCount(text);
  const dialect = dialectOf(file, text);
  const parserWith = (words: Iterable<string>) =>
    new LpParser(text, new NumberReader(words, options), dialect, options);
  // Commas are mostly parts of names, so the numbers are searched for a decimal mark only if one of them is not plain.
  const mayHaveMark = text.includes(",");
  const first = parserWith([]);
  try {
    first.parse();
    if (!first.numbers.hasMetDressed || !mayHaveMark) return [first.build()];
  } catch (error) {
    if (!(error instanceof InputError && mayHaveMark)) throw error;
  }
  const second = parserWith(numbersIn(text, dialect));
  second.parse();
  return [second.build()];
};
