// What must be known of a whole LP file before its tokens can be told apart.

import { checkSize, MAX_COUNT } from "../model/validation/limits.js";

export interface Dialect {
  /** PuLP writes a blank after every coefficient, and no constant on the left of a row. */
  readonly isFromPulp: boolean;
  /** Variables such as 20ft, which in other files would be 20 times ft. */
  readonly digitNames: ReadonlySet<string>;
}

/** A word that starts with a digit and is no number, and no row's name. */
const DIGIT_WORD =
  /(?<![^\s+\-<>=:])\d[\d.,]*(?![\d.,]|[eE][+-]?\d+(?![^\s+\-<>=;]))[^\s+\-<>=:*^;'][^\s+\-<>=:*^]*(?![^\s+\-<>=*^])/g;
const LISTS = /^[ \t]*(bounds?|generals?|integers?|binary|binaries)[ \t]*$/im;

/** `file` has the comments, and `text` has none. A word is a name if it follows a coefficient, or stands where no coefficient can. */
export function dialectOf(file: string, text: string): Dialect {
  const isFromPulp =
    /^\\\* .* \*\\\n(Minimize|Maximize)\n\S/.test(file) && /^(OBJ|_C\d+): |\s\d[\d.e+-]* [^\s<>=+-]/m.test(text);
  const words = [...text.matchAll(DIGIT_WORD)];
  const listsAt = words.length > 0 ? text.search(LISTS) : -1;
  const followsNumber = ({ index = 0 }: RegExpMatchArray) =>
    /[\s:+-][\d.]+(e[+-]?\d+)?[ \t]+$/i.test(text.slice(Math.max(0, index - 40), index));
  const isListed = ({ index = 0 }: RegExpMatchArray) => listsAt >= 0 && index > listsAt;
  // Someone may have written a bound 10x <= 20, or added a row 2x + 3y <= 6 to PuLP's file.
  const isInDoubt = isFromPulp ? words.length > 0 : words.some(isListed);
  const plain = new Set(isInDoubt ? text.match(/(?<=\s)[^\s\d.+\-<>=][^\s:]*(?=\s)/g) : []);
  const isMultiple = ([word]: RegExpMatchArray) => plain.has(word.replace(/^[\d.]+/, ""));
  const isName = (word: RegExpMatchArray) =>
    isFromPulp ? isListed(word) || !isMultiple(word) : followsNumber(word) || (isListed(word) && !isMultiple(word));
  const digitNames = new Set(words.filter(isName).map(([word]) => word));
  return { isFromPulp, digitNames };
}

/** These are counted among the names. */
const MOST_KEYWORDS = 50;
const isLetter = (code: number) => ((code | 32) > 96 && (code | 32) < 123) || code === 95 || code > 127;
const endsWord = (code: number) => code <= 32 || code === 43 || code === 45 || (code > 59 && code < 63);

/**
 * Refuses a file with too many variables before the parser takes gigabytes for them.
 * Names count by their hashes, which can only be fewer.
 */
export function checkVariableCount(text: string): void {
  // A shorter file is parsed, and refused, within seconds.
  if (text.length < 8 * MAX_COUNT) return;
  const hashes = new Int32Array(Math.ceil(text.length / 2));
  let words = 0;
  for (let at = 0; at < text.length; at++) {
    if (!isLetter(text.charCodeAt(at))) continue;
    let hash = 0x811c9dc5;
    let isLabel = false;
    for (; at < text.length && !endsWord(text.charCodeAt(at)); at++) {
      hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
      isLabel ||= text.charCodeAt(at) === 58;
    }
    if (!isLabel && text.charCodeAt(at + 1) !== 58) hashes[words++] = hash;
  }
  if (words <= MAX_COUNT) return;
  hashes.subarray(0, words).sort();
  let count = 1 - MOST_KEYWORDS;
  for (let k = 1; k < words; k++) if (hashes[k] !== hashes[k - 1]) count++;
  checkSize("or more variables", count);
}
