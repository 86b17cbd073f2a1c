import { InputError } from "../../model/errors.js";
import { linesOf } from "../text/decode.js";
import { quoted } from "../text/numbers.js";
import type { Dialect } from "./lp-dialect.js";

export interface Token {
  readonly type: "number" | "name" | "sign" | "relation" | "colon" | "section" | "other";
  /** For a section, its canonical name. */
  readonly text: string;
  readonly line: number;
  /** For a name that is also a keyword: the section that it may open. The parser decides which it is. */
  readonly heading?: string;
  readonly startsLine?: boolean;
}

const NUMBER = /(?:\d|[.,]\d)(?:[\d.,]|['\u00a0\u202f](?=\d{3}))*(?:[eE][+-]?\d+)?/;
/** Modelling tools put indices in brackets, and anything but blanks in those. A semicolon may join two parts of a name. */
const REST_OF_NAME = /(?:\[[^\s\]]{0,200}\]|\([^\s)]{0,200}\)|[^\s+\-<>=:*^;]|;(?=[^\s\d.+\-<>=:*^;]))*/;
/** PuLP puts blanks around every name, and lets any semicolon stand. */
const REST_OF_PULP_NAME = /(?:\[[^\s\]]{0,200}\]|\([^\s)]{0,200}\)|[^\s+\-<>=:*^])*/;

/** `digitNames` are variables such as 20ft. Any word before a colon is a row's name, whatever it starts with. */
function tokenPattern({ isFromPulp, digitNames }: Dialect): RegExp {
  const rest = (isFromPulp ? REST_OF_PULP_NAME : REST_OF_NAME).source;
  const number = `(?![\\d.][^\\s+\\-<>=:*^]*:)${NUMBER.source}`;
  const name = `[^\\s+\\-<>=:*^[\\];.\\d]${rest}|[\\d.][^\\s+\\-<>=:*^]*(?=:)`;
  const joined = digitNames.size > 0 ? `(?:${rest})` : "";
  return new RegExp(`(${number}${joined})|(${name})|(<->|->|[*^[\\].])|([+-])|(<=|=<|>=|=>|==|[<>=])|(:)`, "g");
}
const LEADING_NUMBER = new RegExp(`^${NUMBER.source}`);
const TYPES = ["number", "name", "other", "sign", "relation", "colon"] as const;

/** Headings that no name can be. Gurobi puts a level after that of lazy rows. */
const PHRASES: readonly [RegExp, string][] = [
  [/^(subject\s+to\b|such\s+that\b|s\.t\.(?=[\s:]|$)|st\.(?=[\s:]|$)|lazy\s+constraints\b(\s+-?\d\s*$)?)/i, "rows"],
  [/^general\s+constraints\b/i, "general constraints"],
  [/^semi-continuous\b/i, "semi-continuous variables"],
  [/^user\s+cuts\b/i, "user cuts"],
];

const KEYWORDS: readonly [RegExp, string][] = [
  [/^st$/i, "rows"],
  [/^bounds?$/i, "bounds"],
  [/^gencons$/i, "general constraints"],
  [/^(generals?|gen|integers?|int)$/i, "integers"],
  [/^(binary|binaries|bin)$/i, "binaries"],
  [/^semis?$/i, "semi-continuous variables"],
  [/^sos$/i, "SOS constraints"],
  [/^pwlobj$/i, "piecewise-linear objectives"],
  [/^end$/i, "end"],
];
const KEYWORD = new RegExp(KEYWORDS.map(([pattern]) => pattern.source).join("|"), "i");

const OBJECTIVE = /^(max|min)(?:imi[sz]e|imum)?(?:\s*:|\s|;|$)/i;

/** The section that a line opens beyond doubt, and the rest of the line. */
function sectionOf(line: string, isFirst: boolean): [section: string, rest: string] | undefined {
  if (isFirst) {
    const [keyword, sense] = OBJECTIVE.exec(line) ?? [];
    return keyword === undefined ? undefined : [String(sense).toLowerCase(), line.slice(keyword.length)];
  }
  for (const [pattern, section] of PHRASES) {
    const keyword = pattern.exec(line)?.[0];
    if (keyword !== undefined) return [section, line.slice(keyword.length).replace(/^\s*:/, "")];
  }
  return undefined;
}

/** A backslash comments out the rest of its line, and no more. HiGHS also has the comments of C. */
export function withoutComments(text: string, onNote?: (note: string) => void): string {
  const lineAt = (offset: number) => text.slice(0, offset).split("\n").length;
  let hasNoted = false;
  return text.replace(/\\.*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))/g, (comment, offset: number) => {
    if (comment.startsWith("/") && !/..\*\/$/s.test(comment))
      throw new InputError(`line ${lineAt(offset)}: the comment that starts with /* is never closed`);
    if (!hasNoted && comment.startsWith("\\*") && /\*\\\s*[^\s\\*]/.test(comment)) {
      hasNoted = true;
      onNote?.(`line ${lineAt(offset)}: a comment runs to the end of its line, so what follows *\\ is not read`);
    }
    return comment.replace(/[^\n]+/g, " ");
  });
}

export const hasLpObjective = (text: string) => /(^|\*\/)[ \t]*(max|min)(imi[sz]e|imum)?([\s:;\\]|$)/im.test(text);

function tokenOf(match: RegExpMatchArray, line: number, startsLine: boolean): Token {
  const type = TYPES[match.findIndex((group, k) => k > 0 && group !== undefined) - 1];
  const [text] = match;
  if (type !== "name" || !KEYWORD.test(text)) return { type, text, line };
  return { type, text, line, startsLine, heading: KEYWORDS.find(([pattern]) => pattern.test(text))?.[1] };
}

/** A word that starts with a digit: one of the file's names, or a number and perhaps its variable. */
function parted({ text, line }: Token, { digitNames }: Dialect): Token[] {
  const number = String(LEADING_NUMBER.exec(text)?.[0]);
  const name = digitNames.has(text) ? text : text.slice(number.length);
  return [
    ...(name === text ? [] : [{ type: "number" as const, text: number, line }]),
    ...(/^;*$/.test(name) ? [] : [{ type: "name" as const, text: name, line }]),
  ];
}

/** The tokens of a CPLEX LP file without comments, from its objective on; what comes before is a title. */
export function* tokenise(text: string, dialect: Dialect): Generator<Token, undefined> {
  const pattern = tokenPattern(dialect);
  // "Maximize the profit" above the real heading is a title too.
  const top = text.slice(0, 1000).split(/[<>=]/, 1)[0];
  const firstLine = text.slice(0, Math.max(0, top.search(/^[ \t]*(max|min)imi[sz]e[ \t]*$/im))).split("\n").length;
  let last: Token | undefined;
  for (const [content, line] of linesOf(text)) {
    // "Subject to" is unmistakable even in the middle of a line.
    for (const part of line < firstLine ? [] : content.trim().split(/\s(?=subject\s+to\b)/i)) {
      const [section, rest] = sectionOf(part.trim(), !last) ?? [undefined, part];
      if (section) {
        last = { type: "section", text: section, line };
        yield last;
      }
      for (const match of last ? rest.matchAll(pattern) : []) {
        last = tokenOf(match, line, last?.line !== line);
        if (last.type === "number" && dialect.digitNames.size > 0) yield* parted(last, dialect);
        else yield last;
      }
    }
  }
  if (!last) throw new InputError(`line 1: expected Minimize or Maximize, found ${quoted(text.trim())}`);
}

/** Tokens with a look ahead, so that a large file's are never all in memory. */
export class TokenStream {
  /** The line of the token taken last. */
  line = 1;
  private readonly ahead: (Token | undefined)[] = [];
  private readonly tokens: Generator<Token, undefined>;

  constructor(text: string, dialect: Dialect) {
    this.tokens = tokenise(text, dialect);
    this.at(0);
  }

  at(offset: number): Token | undefined {
    while (this.ahead.length <= offset) this.ahead.push(this.tokens.next().value);
    return this.ahead[offset];
  }

  take(): string {
    const { text = "", line = this.line } = this.at(0) ?? {};
    this.ahead.shift();
    this.line = line;
    return text;
  }
}
