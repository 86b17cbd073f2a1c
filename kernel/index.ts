// The kernel holds the solver's inner loops, in AssemblyScript. It knows no model and no search: it is given arrays,
// works for a counted while, and returns an event that says why it stopped. So pauses, limits and solutions all stay
// in src. `knapsack` and `level` serve every bound, `location` the transport structure, and `rows` and
// `meet-in-the-middle` the row structure. JavaScript sees the functions here, and what is marked `@exposed`: scripts/kernel-bindings.js
// writes `exports` from those marks, and a typed handle for each class.

import { Bytes, bytes, Doubles, doubles, Ints, ints } from "./arrays";

export * from "./exports";

export function newDoubles(length: i32): Doubles {
  return doubles(length);
}

export function newInts(length: i32): Ints {
  return ints(length);
}

export function newBytes(length: i32): Bytes {
  return bytes(length);
}

/** Forgets every object. */
export function resetMemory(): void {
  __reset();
}
