// Large files have millions of words, so a line is split into places in the text, and no string is made of a word until one is needed.

import { plainNumberAt } from "./numbers.js";

const [LINE_FEED, BLANK] = [10, 32];
const FIRST_HASH = 0x811c9dc5 | 0;

/** One byte in place of a character that is not printable ASCII: a blank for white space, and DEL for any other. */
const standInFor = (character: string) => (/\s/.test(character) ? " " : "\x7f");

/** FNV-1a, with a name's own characters. */
export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = FIRST_HASH;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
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
  /** The text, with a line feed at its end. Bytes are scanned faster than a string. */
  readonly codes: Uint8Array;
  /** Each code is its character, so that equal codes mean equal words. */
  readonly isAscii: boolean;

  /** `bytes`, if given, are the text's characters one by one. */
  constructor(
    readonly text: string,
    separator?: string,
    bytes?: Uint8Array,
  ) {
    const odd = new RegExp(`[^ -~\\n\\t]${separator ? `|${separator}` : ""}`, "g");
    const plain = text.replace(odd, (own) => (own === separator ? " " : standInFor(own)));
    this.isAscii = plain === text;
    const isAtHand = bytes && this.isAscii && text.endsWith("\n");
    this.codes = isAtHand
      ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)
      : new Uint8Array(text.length + 1);
    if (isAtHand) return;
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
