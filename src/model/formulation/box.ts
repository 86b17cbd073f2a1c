import type { Lanes } from "./lanes.js";

/** Bounds on the variables x. The variants of a box are its integer points, each with every choice of `lanes`. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly lanes?: Lanes;
}

export function copyBox({ lower, upper, lanes }: Box): Box {
  return lanes ? { lower: lower.slice(), upper: upper.slice(), lanes } : { lower: lower.slice(), upper: upper.slice() };
}

/** The smallest box that holds all of these, of which there is at least one. */
export function hullOf(boxes: readonly Box[]): Box {
  const hull = copyBox(boxes[0]);
  const bits = hull.lanes?.bits.slice();
  for (const { lower, upper, lanes } of boxes) {
    for (let j = 0; j < lower.length; j++) {
      hull.lower[j] = Math.min(hull.lower[j], lower[j]);
      hull.upper[j] = Math.max(hull.upper[j], upper[j]);
    }
    for (let word = 0; bits && lanes && word < bits.length; word++) bits[word] |= lanes.bits[word];
  }
  return hull.lanes && bits ? { ...hull, lanes: { ...hull.lanes, bits } } : hull;
}

export function binaryBox(size: number): Box {
  return { lower: new Float64Array(size), upper: new Float64Array(size).fill(1) };
}

/** The box of the one variant nearest to `values`; continuous variables keep their range. */
export function variantBox(box: Box, integer: Uint8Array, values: ArrayLike<number>): Box {
  const fixed = copyBox(box);
  for (let j = 0; j < box.lower.length; j++) {
    if (integer[j]) fixed.lower[j] = fixed.upper[j] = Math.round(values[j]) + 0;
  }
  return fixed;
}

export function isBounded({ lower, upper }: Box): boolean {
  return lower.every(Number.isFinite) && upper.every(Number.isFinite);
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.max(lower, Math.min(value, upper));
}

/** The integer variables without a finite range. */
export function endlessVariables({ lower, upper }: Box, integer: ArrayLike<number | boolean>): number[] {
  return [...lower.keys()].filter((j) => integer[j] && upper[j] - lower[j] === Infinity);
}
