// Large files have millions of words, so a line is split into places in the text, and no string is made of a word until one is needed.

import { plainNumberAt } from "./numbers.js";

const [LINE_FEED, BLANK] = [10, 32];
const [FIRST_HASH, HIGHEST_BITS] = [1, 0x80808080 | 0];

/** One byte in place of a character that is not printable ASCII: a blank for white space, and DEL for any other. */
const standInFor = (character: string) => (/\s/.test(character) ? " " : "\x7f");

const mixed = (hash: number, four: number) => Math.imul(hash ^ (hash >>> 15) ^ four, 0x9e3779b1);

/** Of four bytes, the first `count`. */
export const firstOf = (four: number, count: number) => four & ((1 << (8 * count)) - 1);

/** It takes four bytes at a time, so there must be room for that many behind the end. */
export function hashOf(view: DataView, start: number, end: number): number {
  let [hash, at] = [FIRST_HASH, start];
  for (; at + 4 <= end; at += 4) hash = mixed(hash, view.getInt32(at, true));
  return mixed(hash, firstOf(view.getInt32(at, true), end - at));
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
  /** The piece that holds the line. All places are in it. */
  text = "";
  /** A byte for each of its characters, and then a line feed. Bytes are scanned faster than a string. */
  codes = new Uint8Array(0);
  view = new DataView(this.codes.buffer);
  /** Each code is its character, so that equal codes mean equal words. */
  isAscii = true;
  private readonly pieces: Iterator<string>;
  private readonly odd: RegExp;

  /** `pieces` are the text, cut after line feeds. */
  constructor(
    pieces: Iterable<string>,
    private readonly separator?: string,
  ) {
    this.pieces = pieces[Symbol.iterator]();
    this.odd = new RegExp(`[^ -~\\n\\t]${separator ? `|${separator}` : ""}`, "g");
  }

  /** Goes to the next line that has a word, and says whether there is one. */
  next(): boolean {
    const { starts, ends, hashes } = this;
    let count = 0;
    while (count === 0 && (this.end < this.text.length - 1 || this.nextPiece())) {
      const { codes, view } = this;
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
        let four = view.getInt32(at, true);
        // No code has its highest bit, so adding 95 sets that for each one above the blank.
        for (; ((four + 0x5f5f5f5f) & HIGHEST_BITS) === HIGHEST_BITS; four = view.getInt32(at, true)) {
          hash = mixed(hash, four);
          at += 4;
        }
        const last = at;
        for (code = codes[at]; code > BLANK; ) code = codes[++at];
        ends[count] = at;
        hashes[count++] = mixed(hash, firstOf(four, at - last));
      }
      this.end = at;
    }
    this.count = count;
    return count > 0;
  }

  private nextPiece(): boolean {
    const piece = this.pieces.next();
    if (piece.done) return false;
    const text = piece.value;
    const plain = text.replace(this.odd, (own) => (own === this.separator ? " " : standInFor(own)));
    if (this.codes.length < text.length + 4) {
      this.codes = new Uint8Array(text.length + 1024);
      this.view = new DataView(this.codes.buffer);
    }
    new TextEncoder().encodeInto(plain, this.codes);
    this.codes[text.length] = LINE_FEED;
    [this.text, this.isAscii, this.end] = [text, plain === text, -1];
    return true;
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
