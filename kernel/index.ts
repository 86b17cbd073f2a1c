// What the kernel exports. To JavaScript every object and array is its address; src/kernel has the other side.

import { Bytes, bytes, Doubles, doubles, Ints, ints } from "./arrays";

export * from "./exports/knapsack";
export * from "./exports/level";
export * from "./exports/location";
export * from "./exports/rows";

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
