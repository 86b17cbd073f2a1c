// The fields that several sections of an MPS file have.

import { InputError } from "../model/errors.js";
import type { NumberReader } from "../text/numbers.js";
import { INFINITE_WORD } from "./linear-builder.js";

export const numberFrom = (numbers: NumberReader, word: string, what: string, name: string) =>
  numbers.readAt(word, 0, word.length, what, name);

/** A side or a bound may be infinite. */
export function limitFrom(numbers: NumberReader, word: string, what: string, name: string): number {
  if (!INFINITE_WORD.test(word)) return numberFrom(numbers, word, what, name);
  return word.startsWith("-") ? -Infinity : Infinity;
}

/** The one vector that each of RHS, RANGES and BOUNDS may have. */
export class MpsVector {
  name: string | undefined;

  constructor(private readonly section: string) {}

  claim(name: string): void {
    this.name ??= name;
    if (name !== this.name) throw new InputError(`${this.section} has two vectors, ${this.name} and ${name}; keep one`);
  }
}
