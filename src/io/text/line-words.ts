// Large files have millions of words, so a line is split into places in the text, and no string is made of a word until one is needed.

import { listOf } from "../../model/vectors.js";
import { PLAIN } from "./numbers.js";

const [LINE_FEED, BLANK, PLUS, MINUS, POINT, ZERO, OTHER] = [10, 32, 43, 45, 46, 48, 127];
/** Each is exact in floating point. */
const POWERS_OF_TEN = listOf(23, (power) => Number(`1e${power}`));

const FIRST_HASH = 0x811c9dc5 | 0;

/** One byte for a character: a blank for any white space but the line feed, and one code for all that is not printable ASCII. */
const codeOf = (character: string) =>
  character === "\n" || /[!-~]/.test(character) ? character.charCodeAt(0) : /\s/.test(character) ? BLANK : OTHER;

/** FNV-1a, with a name's own characters. */
export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = FIRST_HASH;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** The value of digits with perhaps a sign, a point and an exponent; otherwise NaN. */
export function plainNumberAt(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start);
  let at = first === PLUS || first === MINUS ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (digit === POINT - ZERO && point < 0) point = digits;
    else break;
  }
  if (digits === 0) return Number.NaN;
  let power = point < 0 ? 0 : point - digits;
  if (end - at === 4 && (text.charCodeAt(at) | 32) === 101) {
    // As in 1.500000000000e+02, which PuLP writes.
    const sign = text.charCodeAt(at + 1);
    const tens = text.charCodeAt(at + 2) - ZERO;
    const ones = text.charCodeAt(at + 3) - ZERO;
    if ((sign === PLUS || sign === MINUS) && tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9) {
      power += (sign === PLUS ? 1 : -1) * (10 * tens + ones);
      at = end;
    }
  }
  // One operation on two exact numbers rounds correctly (Clinger's fast path).
  if (at === end && digits <= 15 && Math.abs(power) < POWERS_OF_TEN.length) {
    const value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return first === MINUS ? 0 - value : value;
  }
  const word = text.slice(start, end);
  const value = PLAIN.test(word) ? Number(word) : Number.NaN;
  return Number.isFinite(value) ? value + 0 : Number.NaN;
}

/** The words of one line after another. White space parts them, and so does `separator`. */
export class LineWords {
  /** Of the line in hand, from 1. */
  number = 0;
  start = 0;
  end = -1;
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly hashes: number[] = [];
  /** The text with a line feed after it. Bytes are scanned about three times as fast as a string. */
  readonly codes: Uint8Array;
  /** Each code is its character, so that equal codes mean equal words. */
  readonly isAscii: boolean;

  constructor(
    readonly text: string,
    separator?: string,
  ) {
    const odd = new RegExp(`[^ -~\\n\\t]${separator ? `|${separator}` : ""}`, "g");
    const plain = text.replace(odd, (own) => String.fromCharCode(own === separator ? BLANK : codeOf(own)));
    this.isAscii = plain === text;
    this.codes = new Uint8Array(text.length + 1);
    new TextEncoder().encodeInto(plain, this.codes);
    this.codes[text.length] = LINE_FEED;
  }

  /** Goes to the next line that has a word, and says whether there is one. */
  next(): boolean {
    const { codes, starts, ends, hashes } = this;
    let count = 0;
    while (count === 0 && this.end < codes.length - 1) {
      let at = this.end + 1;
      this.start = at;
      this.number++;
      for (let code = codes[at]; code !== LINE_FEED; ) {
        if (code <= BLANK) {
          code = codes[++at];
          continue;
        }
        let hash = FIRST_HASH;
        starts[count] = at;
        for (; code > BLANK; code = codes[++at]) hash = Math.imul(hash ^ code, 0x01000193);
        ends[count] = at;
        hashes[count] = this.isAscii ? hash : hashOf(this.text, starts[count], at);
        count++;
      }
      this.end = at;
    }
    this.count = count;
    return count > 0;
  }

  get line(): string {
    return this.text.slice(this.start, this.end);
  }

  word(k: number): string {
    return this.text.slice(this.starts[k], this.ends[k]);
  }

  firstCode(k: number): number {
    return this.codes[this.starts[k]];
  }

  plainNumber(k: number): number {
    return plainNumberAt(this.text, this.starts[k], this.ends[k]);
  }
}
