import { InputError } from "../../model/errors.js";
import { linesOf } from "../decode.js";
import { quoted } from "../numbers.js";

export interface Token {
  readonly type: "number" | "name" | "sign" | "relation" | "colon" | "section" | "other";
  /** For a section, its canonical name. */
  readonly text: string;
  readonly line: number;
}

const NUMBER = /(?:\d|[.,]\d)(?:[\d.,]|['\u00a0\u202f](?=\d{3}))*(?:[eE][+-]?\d+)?/;
/** Modelling tools put indices in brackets, and anything but blanks in those. */
const NAME = /[^\s\d.+\-<>=:*^[\];](?:\[[^\s\]]{0,200}\]|\([^\s)]{0,200}\)|[^\s+\-<>=:*^;])*/;
const TOKEN = new RegExp(
  `(${NUMBER.source})|(${NAME.source})|(<->|->|[*^[\\].])|([+-])|(<=|=<|>=|=>|==|[<>=])|(:)`,
  "g",
);
const TYPES = ["number", "name", "other", "sign", "relation", "colon"] as const;

const SECTIONS: readonly [RegExp, string][] = [
  [/^max(imi[sz]e|imum)?\b/i, "max"],
  [/^min(imi[sz]e|imum)?\b/i, "min"],
  [/^(subject\s+to\b|such\s+that\b|s\.t\.|st\.|st\b|lazy\s+constraints\b)/i, "rows"],
  [/^bounds?\b/i, "bounds"],
  [/^(general\s+constraints|gencons)\b/i, "general constraints"],
  [/^(generals?|gen|integers?)\b/i, "integers"],
  [/^(binary|binaries|bin)\b/i, "binaries"],
  [/^(semi-continuous|semis?)\b/i, "semi-continuous variables"],
  [/^sos\b/i, "SOS constraints"],
  [/^user\s+cuts\b/i, "user cuts"],
  [/^pwlobj\b/i, "piecewise-linear objectives"],
  [/^end\b/i, "end"],
];

/** The section that a line opens, and the rest of the line. A keyword that is used like a name opens none. */
function sectionOf(line: string, isFirst: boolean): [section: string, rest: string] | undefined {
  for (const [pattern, section] of SECTIONS) {
    const keyword = pattern.exec(line)?.[0];
    const isObjective = section === "max" || section === "min";
    if (keyword === undefined || isObjective !== isFirst) continue;
    const rest = line.slice(keyword.length);
    if (/^\s*:?[\s;]*$/.test(rest) && (isObjective || !rest.includes(":") || /\s|\./.test(keyword)))
      return [section, ""];
    if (isObjective) return /^[\s:]/.test(rest) ? [section, rest.replace(/^\s*:/, "")] : undefined;
    const isName = !/^\s/.test(rest) || /^\s*([:<>=+-]|free\b)/i.test(rest);
    return isName && !/\s/.test(keyword) ? undefined : [section, rest];
  }
  return undefined;
}

const withoutComments = (text: string) =>
  text.replace(/\\\*(?:(?!\\\*)[\s\S])*?\*\\|\\.*/g, (comment) => comment.replace(/[^\n]+/g, " "));

export const hasLpObjective = (text: string) => /^[ \t]*(max|min)(imi[sz]e|imum)?([\s:;\\]|$)/im.test(text);

/** The tokens of a CPLEX LP file, from its objective on; what comes before is a title. */
export function* tokenise(file: string): Generator<Token, undefined> {
  const text = withoutComments(file);
  // "Maximize the profit" above the real heading is a title too.
  const start = Math.max(0, text.slice(0, 1000).search(/^[ \t]*(max|min)imi[sz]e[ \t]*$/im));
  const firstLine = text.slice(0, start).split("\n").length;
  let last: Token | undefined;
  for (const [content, line] of linesOf(text)) {
    // "Subject to" and a last "End" are unmistakable even in the middle of a line.
    for (const part of line < firstLine ? [] : content.trim().split(/\s(?=subject\s+to\b)|(?<=\d)\s(?=end$)/i)) {
      const [section, rest] = (last?.type === "sign" ? undefined : sectionOf(part.trim(), !last)) ?? [undefined, part];
      if (section) {
        last = { type: "section", text: section, line };
        yield last;
      }
      for (const match of last ? rest.matchAll(TOKEN) : []) {
        last = { type: TYPES[match.findIndex((group, k) => k > 0 && group !== undefined) - 1], text: match[0], line };
        yield last;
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

  constructor(text: string) {
    this.tokens = tokenise(text);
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
