import { InputError } from "../errors.js";

/** Variables, rows, sites or customers of one model. */
export const MAX_COUNT = 5_000_000;
/** Entries of one dense matrix, such as sites × customers. */
export const MAX_ENTRIES = 25_000_000;
/** Sites × customers, where the lanes are a list or follow from coordinates. */
export const MAX_PAIRS = 1_000_000_000;
/** From here on, a number means infinity in the MPS and LP formats. */
export const MAX_MAGNITUDE = 1e20;

/** Of a file, packed or not. */
export const MAX_BYTES = 200 * 2 ** 20;
export const tooLarge = (what: string) => new InputError(`${what} exceeds the limit of ${MAX_BYTES / 2 ** 20} MB`);

/** Call before allocating `count` things of `entriesEach` numbers. */
export function checkSize(what: string, count: number, entriesEach = 1): void {
  if (count > MAX_COUNT) throw new InputError(`${count} ${what} exceed the limit of ${MAX_COUNT}`);
  if (count * entriesEach > MAX_ENTRIES) {
    throw new InputError(`${count} ${what} of ${entriesEach} entries each exceed the limit of ${MAX_ENTRIES} entries`);
  }
}
