import { hashOf, type LineWords } from "./line-words.js";

/** For each slot: a hash, 1 more than a name's number, and the start and the end of that name in the text, if it came from there. */
const SLOT = 4;

/** Numbers names in the order in which they come. Unlike a Map, it finds a name by its place in a text. It hashes with linear probing. */
export class NameTable {
  readonly names: string[] = [];
  private slots = new Int32Array(SLOT * 256);

  /** The number of the name that stands there, or −1. All places must be in one text. */
  findAt({ text, codes, isAscii }: LineWords, start: number, end: number, hash: number): number {
    const { slots } = this;
    for (let slot = this.firstSlot(hash); slots[slot + 1] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot] !== hash) continue;
      const number = slots[slot + 1] - 1;
      const shift = slots[slot + 2] - start;
      let at = start;
      if (isAscii && slots[slot + 3] === end + shift) while (at < end && codes[at] === codes[at + shift]) at++;
      if (at === end || this.names[number] === text.slice(start, end)) return number;
    }
    return -1;
  }

  find(name: string): number {
    const { slots } = this;
    const hash = hashOf(name);
    for (let slot = this.firstSlot(hash); slots[slot + 1] !== 0; slot = (slot + SLOT) & (slots.length - 1))
      if (slots[slot] === hash && this.names[slots[slot + 1] - 1] === name) return slots[slot + 1] - 1;
    return -1;
  }

  has(name: string): boolean {
    return this.find(name) >= 0;
  }

  /** The name must be new. `start` is its place in the text, where that is known. */
  add(name: string, hash = hashOf(name), start = -1): number {
    const count = this.names.push(name);
    if (2 * SLOT * count > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += SLOT)
        if (old[slot + 1] !== 0) this.place(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
    }
    this.place(hash, count, start, start < 0 ? start : start + name.length);
    return count - 1;
  }

  private firstSlot(hash: number): number {
    return Math.imul(hash ^ (hash >>> 15), SLOT) & (this.slots.length - 1);
  }

  private place(hash: number, count: number, start: number, end: number): void {
    const { slots } = this;
    let slot = this.firstSlot(hash);
    while (slots[slot + 1] !== 0) slot = (slot + SLOT) & (slots.length - 1);
    slots[slot] = hash;
    slots[slot + 1] = count;
    slots[slot + 2] = start;
    slots[slot + 3] = end;
  }
}
