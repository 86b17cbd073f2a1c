import { firstOf, hashOf, type LineWords } from "./line-words.js";

const LINE_FEED = 10;
/** For each slot: a hash, and 1 more than a name's number. */
const SLOT = 2;

/**
 * Numbers names in the order in which they come. Unlike a Map, it finds a name by its place in a text, and keeps no hold on that text.
 * It hashes with linear probing.
 */
export class NameTable {
  size = 0;
  /** The names in UTF-8, each with a line feed after it. A name that is sought as a string is spelt out behind them. */
  private codes = new Uint8Array(4096);
  private view = new DataView(this.codes.buffer);
  /** Where each name starts, and then where the next will. */
  private starts = new Int32Array(256);
  private slots = new Int32Array(SLOT * 512);
  private decoded: string[] = [];

  /** It takes a pass over all names whenever there are new ones. */
  get names(): string[] {
    if (this.decoded.length < this.size)
      this.decoded = new TextDecoder().decode(this.codes.subarray(0, this.starts[this.size] - 1)).split("\n");
    return this.decoded;
  }

  has(name: string): boolean {
    return this.find(name) >= 0;
  }

  /** The name's number. If it has none, that is −1, or with `adds` the next one. */
  find(name: string, adds = false): number {
    const start = this.starts[this.size];
    this.makeRoom(3 * name.length);
    const { codes, view } = this;
    let end = start;
    for (let k = 0; k < name.length && name.charCodeAt(k) < 128; k++) codes[end++] = name.charCodeAt(k);
    if (end - start < name.length) end = start + new TextEncoder().encodeInto(name, codes.subarray(start)).written;
    return this.findCodes(view, start, end, hashOf(view, start, end), adds);
  }

  /** The same for the name that stands at a place. */
  findAt(words: LineWords, start: number, end: number, hash: number, adds = false): number {
    return words.isAscii
      ? this.findCodes(words.view, start, end, hash, adds)
      : this.find(words.text.slice(start, end), adds);
  }

  private findCodes(source: DataView, start: number, end: number, hash: number, adds: boolean): number {
    const { slots, view, starts } = this;
    let slot = this.firstSlot(hash);
    for (; slots[slot + 1] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot] !== hash) continue;
      const number = slots[slot + 1] - 1;
      const shift = starts[number] - start;
      if (starts[number + 1] !== end + shift + 1) continue;
      let at = start;
      while (at + 4 <= end && source.getInt32(at, true) === view.getInt32(at + shift, true)) at += 4;
      const unlike = source.getInt32(at, true) ^ view.getInt32(at + shift, true);
      if (end - at < 4 && firstOf(unlike, end - at) === 0) return number;
    }
    if (!adds) return -1;
    slots[slot] = hash;
    slots[slot + 1] = this.size + 1;
    return this.append(source, start, end);
  }

  private append(source: DataView, start: number, end: number): number {
    this.makeRoom(end - start);
    const { view } = this;
    const shift = this.starts[this.size] - start;
    for (let at = start; at < end; at += 4) view.setInt32(at + shift, source.getInt32(at, true), true);
    this.codes[end + shift] = LINE_FEED;
    this.starts[++this.size] = end + shift + 1;
    if (this.size === this.starts.length - 1) this.grow();
    return this.size - 1;
  }

  /** Bytes are read and written four at a time. */
  private makeRoom(length: number): void {
    const { codes } = this;
    const needed = this.starts[this.size] + length + 4;
    if (needed <= codes.length) return;
    this.codes = new Uint8Array(4 * needed);
    this.codes.set(codes);
    this.view = new DataView(this.codes.buffer);
  }

  /** At most half of the slots are taken. */
  private grow(): void {
    const { starts, slots: old } = this;
    this.starts = new Int32Array(2 * starts.length);
    this.starts.set(starts);
    const slots = new Int32Array(2 * old.length);
    this.slots = slots;
    for (let taken = 0; taken < old.length; taken += SLOT) {
      if (old[taken + 1] === 0) continue;
      let slot = this.firstSlot(old[taken]);
      while (slots[slot + 1] !== 0) slot = (slot + SLOT) & (slots.length - 1);
      slots[slot] = old[taken];
      slots[slot + 1] = old[taken + 1];
    }
  }

  private firstSlot(hash: number): number {
    return Math.imul(hash ^ (hash >>> 15), SLOT) & (this.slots.length - 1);
  }
}
