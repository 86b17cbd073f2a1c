// Splits an LP file into tokens, a line at a time and only as far as the parser looks ahead. What a name may hold depends on the tool that
// wrote the file, which the dialect tells. A token that could be a keyword or a name says so, and the parser decides.

import { InputError } from "../model/errors.js";
import { LineWords } from "../text/line-words.js";
import { plainNumberAt, quoted } from "../text/numbers.js";
import type { Dialect } from "./lp-dialect.js";

type TokenType = "number" | "name" | "sign" | "relation" | "colon" | "section" | "other";

/** A stretch of `source`. For a section that is its canonical name. */
export class Token {
  /** For a name that is also a keyword: the section that it may open. The parser decides which it is. */
  heading: string | undefined = undefined;
  startsLine = false;

  constructor(
    readonly type: TokenType,
    readonly line: number,
    readonly source: string,
    readonly start = 0,
    readonly end = source.length,
    /** Of a name, if it is known. */
    readonly hash: number | undefined = undefined,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }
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

const LONGEST_KEYWORD = "generals".length;

function withHeading(token: Token, startsLine: boolean): Token {
  if (token.type !== "name" || token.end - token.start > LONGEST_KEYWORD || !KEYWORD.test(token.text)) return token;
  return Object.assign(token, { startsLine, heading: KEYWORDS.find(([pattern]) => pattern.test(token.text))?.[1] });
}

/** A word that starts with a digit: one of the file's names, or a number and perhaps its variable. */
function parted({ text, line }: Token, { digitNames }: Dialect): Token[] {
  const number = String(LEADING_NUMBER.exec(text)?.[0]);
  const name = digitNames.has(text) ? text : text.slice(number.length);
  return [
    ...(name === text ? [] : [new Token("number", line, number)]),
    ...(/^;*$/.test(name) ? [] : [new Token("name", line, name)]),
  ];
}

const [PLUS, MINUS, ZERO, NINE, COLON] = [43, 45, 48, 57, 58];
/** By character code: 1 if it may stand in a name, and 2 if it may also start one. */
const IN_NAMES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z_]/.test(character) ? 2 : Number(/[\d.,()[\]#'$&@{}~!]/.test(character));
});
/** A name that may be the first word of a heading of several. */
const STARTS_PHRASE = /^(?:subject|such|s\.t\.|st\.|lazy|general|user)$/i;

/**
 * The tokens of a CPLEX LP file without comments, from its objective on; what comes before is a title. It looks ahead by
 * lines, so that a large file's tokens are never all in memory.
 */
export class TokenStream {
  /** The line of the token taken last. */
  line = 1;
  private ahead: Token[] = [];
  private position = 0;
  private hasBegun = false;
  readonly words: LineWords;
  private readonly pattern: RegExp;
  private readonly firstLine: number;

  constructor(
    text: string,
    private readonly dialect: Dialect,
  ) {
    [this.words, this.pattern] = [new LineWords([text]), tokenPattern(dialect)];
    // "Maximize the profit" above the real heading is a title too.
    const top = text.slice(0, 1000).split(/[<>=]/, 1)[0];
    this.firstLine = text.slice(0, Math.max(0, top.search(/^[ \t]*(max|min)imi[sz]e[ \t]*$/im))).split("\n").length;
    if (!this.at(0)) throw new InputError(`line 1: expected Minimize or Maximize, found ${quoted(text.trim())}`);
  }

  at(offset: number): Token | undefined {
    while (this.position + offset >= this.ahead.length) if (!this.readLine()) return undefined;
    return this.ahead[this.position + offset];
  }

  take(): Token | undefined {
    const token = this.at(0);
    if (!token) return undefined;
    this.position++;
    this.line = token.line;
    return token;
  }

  private readLine(): boolean {
    if (!this.words.next()) return false;
    this.ahead = this.ahead.slice(this.position);
    this.position = 0;
    const { length } = this.ahead;
    if (this.words.number < this.firstLine || (this.hasBegun && this.readPlainWords())) return true;
    this.ahead.length = length;
    this.readByPattern();
    return true;
  }

  /** Programs write blanks between the tokens, and that needs no pattern. False for a line with any other word. */
  private readPlainWords(): boolean {
    const { ahead, words } = this;
    const { text, codes, starts, ends, hashes, number: line } = words;
    // These blanks may group the digits of a number.
    if (!words.isAscii && /[\u00a0\u202f]/.test(words.line)) return false;
    for (let k = 0; k < words.count; k++) {
      let start = starts[k];
      let end = ends[k];
      let code = codes[start];
      if (code === PLUS || code === MINUS) {
        ahead.push(new Token("sign", line, text, start, ++start));
        if (start === end) continue;
        code = codes[start];
      }
      if (code >= ZERO && code <= NINE) {
        if (this.dialect.digitNames.size > 0 || Number.isNaN(plainNumberAt(text, start, end))) return false;
        ahead.push(new Token("number", line, text, start, end));
      } else if (IN_NAMES[code] === 2) {
        const isLabel = codes[end - 1] === COLON;
        if (isLabel) end--;
        for (let at = start + 1; at < end; at++) if (!IN_NAMES[codes[at]]) return false;
        const token = new Token("name", line, text, start, end, isLabel || start > starts[k] ? undefined : hashes[k]);
        if (end - start <= LONGEST_KEYWORD && STARTS_PHRASE.test(token.text)) return false;
        ahead.push(withHeading(token, k === 0 && start === starts[0]));
        if (isLabel) ahead.push(new Token("colon", line, text, end, end + 1));
      } else if (/^[<>]?=$/.test(words.word(k))) ahead.push(new Token("relation", line, text, start, end));
      else return false;
    }
    return true;
  }

  private readByPattern(): void {
    const { ahead, dialect, words } = this;
    const [line, { length }] = [words.number, ahead];
    // "Subject to" is unmistakable even in the middle of a line.
    for (const part of words.line.trim().split(/\s(?=subject\s+to\b)/i)) {
      const [section, rest] = sectionOf(part.trim(), !this.hasBegun) ?? [undefined, part];
      if (section) ahead.push(new Token("section", line, section));
      this.hasBegun ||= section !== undefined;
      for (const match of this.hasBegun ? rest.matchAll(this.pattern) : []) {
        const type = TYPES[match.findIndex((group, k) => k > 0 && group !== undefined) - 1];
        const token = withHeading(new Token(type, line, match[0]), ahead.length === length);
        ahead.push(...(type === "number" && dialect.digitNames.size > 0 ? parted(token, dialect) : [token]));
      }
    }
  }
}
