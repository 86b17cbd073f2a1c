// Formulas are read into a tree, and never run as code.
//
//   formula = and { "or" and }          and = not { "and" not }          not = "not" not | sum [ comparison sum ]
//   sum = product { + or - product }    product = power { * or / power } power = "-" power | term [ "^" power ]
//   term = number | 'text' | ( formula ) | name( formula, … ) | table[ formula, … ].name | name [ .name ]

import { InputError } from "../../../model/errors.js";
import { keyOf } from "../../../sheets/headers.js";

export type Formula =
  | { readonly type: "number"; readonly value: number }
  | { readonly type: "text"; readonly value: string }
  | { readonly type: "name"; readonly name: string; readonly of?: string }
  | { readonly type: "lookup"; readonly table: string; readonly name: string; readonly parts: readonly Formula[] }
  | { readonly type: "call"; readonly name: string; readonly parts: readonly Formula[] };

const MOST_LENGTH = 20_000;
const MOST_OPERATORS = 1000;
const MOST_DEPTH = 40;
const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(%)?/i;
const QUOTED = /^(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)")/;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*(?: (?!(?:and|or|not)\b)[\p{L}\p{M}\p{N}_]+)*/iu;
const AFTER_NAME = /^ ?(?:[-+*/^)[\],<>=!]|\.(?!\d)|$)|^ (?:and|or)\b/i;
const SYNONYMS: Readonly<Record<string, string>> = { "==": "=", "!=": "<>" };

const call = (name: string, ...parts: Formula[]): Formula => ({ type: "call", name, parts });

class Parser {
  private depth = 0;
  private operators = 0;

  constructor(
    private rest: string,
    private readonly known: readonly string[],
  ) {}

  whole(): Formula {
    const formula = this.formula();
    if (this.rest !== "") throw new InputError(`expected +, -, * or / before "${this.rest}"`);
    return formula;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const found = pattern.exec(this.rest);
    if (found) this.skip(found[0].length);
    return found;
  }

  private skip(length: number): void {
    this.rest = this.rest.slice(length).trimStart();
  }

  private deeper(read: () => Formula): Formula {
    if (++this.depth > MOST_DEPTH) throw new InputError(`the formula is nested more than ${MOST_DEPTH} deep`);
    const formula = read();
    this.depth--;
    return formula;
  }

  private chain(operators: RegExp, operand: () => Formula): Formula {
    let formula = operand();
    for (let found = this.take(operators); found; found = this.take(operators)) {
      if (++this.operators > MOST_OPERATORS)
        throw new InputError(`the formula is too long: it has more than ${MOST_OPERATORS} operators`);
      formula = call(found[0].toLowerCase(), formula, operand());
    }
    return formula;
  }

  private formula(): Formula {
    return this.deeper(() => this.chain(/^or\b/i, () => this.chain(/^and\b/i, () => this.condition())));
  }

  private condition(): Formula {
    if (!this.knownName() && this.take(/^not\b/i))
      return call(
        "not",
        this.deeper(() => this.condition()),
      );
    const sum = () => this.chain(/^[-+]/, () => this.chain(/^[*/]/, () => this.power()));
    const [left, comparison] = [sum(), this.take(/^(?:<=|>=|<>|!=|==|[<>=])/)?.[0]];
    return comparison ? call(SYNONYMS[comparison] ?? comparison, left, sum()) : left;
  }

  private power(): Formula {
    if (!this.knownName() && this.take(/^-/))
      return call(
        "-",
        { type: "number", value: 0 },
        this.deeper(() => this.power()),
      );
    const base = this.term();
    return this.take(/^\^/)
      ? call(
          "^",
          base,
          this.deeper(() => this.power()),
        )
      : base;
  }

  /** A header may hold blanks, signs and brackets itself, so the longest one that fits is taken. */
  private knownName(): string | undefined {
    const { rest } = this;
    return this.known.find(
      (name) => rest.slice(0, name.length).toLowerCase() === name && AFTER_NAME.test(rest.slice(name.length)),
    );
  }

  private name(): string {
    const known = this.knownName();
    if (known) this.skip(known.length);
    const name = known ?? this.take(/^`((?:[^`]|``)*)`/)?.[1].replaceAll("``", "`") ?? this.take(PLAIN_NAME)?.[0];
    if (name !== undefined) return keyOf(name);
    throw new InputError(
      this.rest === "" ? "the formula ends early" : `expected a name or a number before "${this.rest}"`,
    );
  }

  private list(end: RegExp): Formula[] {
    const parts = [this.formula()];
    while (this.take(/^,/)) parts.push(this.formula());
    if (!this.take(end)) throw new InputError("a bracket is not closed");
    return parts;
  }

  private term(): Formula {
    const literal = this.knownName() ? undefined : this.literal();
    if (literal) return literal;
    const name = this.name();
    if (this.take(/^\(/)) return call(name, ...this.list(/^\)/));
    if (!this.take(/^\[/))
      return this.take(/^\./) ? { type: "name", of: name, name: this.name() } : { type: "name", name };
    const parts = this.list(/^]/);
    if (!this.take(/^\./)) throw new InputError(`say which column of ${name} is meant, as in ${name}[key].column`);
    return { type: "lookup", table: name, parts, name: this.name() };
  }

  private literal(): Formula | undefined {
    const [digits, percent] = this.take(NUMBER) ?? [];
    if (digits) return { type: "number", value: Number.parseFloat(digits) / (percent ? 100 : 1) };
    const [quoted, single, double] = this.take(QUOTED) ?? [];
    if (quoted) return { type: "text", value: single?.replaceAll("''", "'") ?? double.replaceAll('""', '"') };
    if (!this.take(/^\(/)) return undefined;
    const [inner, other] = this.list(/^\)/);
    if (other) throw new InputError("a comma stands outside a function; write numbers with a decimal point");
    return inner;
  }
}

/** Letter case counts for nothing, so names come back as keys. The `known` names, which are keys too, need no backticks. */
export function parseFormula(text: string, known: Iterable<string>): Formula {
  if (text.length > MOST_LENGTH)
    throw new InputError(`the formula is too long: it has more than ${MOST_LENGTH} characters`);
  const key = keyOf(text);
  const present = [...known].filter((name) => name !== "" && key.includes(name));
  return new Parser(
    text.normalize("NFC").replace(/\s+/g, " ").trim(),
    present.sort((left, right) => right.length - left.length),
  ).whole();
}

/** The formula and all its parts. */
export const partsOf = (formula: Formula): Formula[] => [
  formula,
  ...("parts" in formula ? formula.parts.flatMap(partsOf) : []),
];

/** A header as it may stand anywhere in a formula. */
export const asName = (header: string) =>
  PLAIN_NAME.exec(header)?.[0] === header && !/^(and|or|not)\b/i.test(header)
    ? header
    : `\`${header.replaceAll("`", "``")}\``;
