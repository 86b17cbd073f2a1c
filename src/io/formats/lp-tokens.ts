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
export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (const [content, line] of linesOf(withoutComments(text))) {
    // "Subject to" and a last "End" are unmistakable even in the middle of a line.
    for (const part of content.trim().split(/\s(?=subject\s+to\b)|(?<=\d)\s(?=end$)/i)) {
      const continues = tokens.at(-1)?.type === "sign";
      const [section, rest] = (continues ? undefined : sectionOf(part.trim(), tokens.length === 0)) ?? [
        undefined,
        part,
      ];
      // "Maximize the profit" above the real heading is a title too.
      if (
        tokens.length > 0 &&
        tokens.length < 20 &&
        /^(max|min)imi[sz]e$/i.test(part) &&
        tokens.every((token) => token.line === tokens[0].line)
      ) {
        tokens.splice(0, Infinity, { type: "section", text: part.slice(0, 3).toLowerCase(), line });
        continue;
      }
      if (section) tokens.push({ type: "section", text: section, line });
      if (tokens.length === 0) continue;
      for (const match of rest.matchAll(TOKEN)) {
        tokens.push({
          type: TYPES[match.findIndex((group, k) => k > 0 && group !== undefined) - 1],
          text: match[0],
          line,
        });
      }
    }
  }
  if (tokens.length === 0) throw new InputError(`line 1: expected Minimize or Maximize, found ${quoted(text.trim())}`);
  return tokens;
}
