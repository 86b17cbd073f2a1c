export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k];
  return total;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < left.length; k++) total += left[k] * right[k];
  return total;
}

export function listOf<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}

export function indices(length: number, first = 0): number[] {
  return listOf(length, (index) => first + index);
}

/** `factor`·values, without negative zeros. */
export function scaled(values: Vector, factor: number): number[] {
  return values.map((value) => factor * value + 0);
}

/** The greatest common divisor, or 0 unless every value is a whole number and one is not 0. */
export function commonDivisor(values: Iterable<number>): number {
  let divisor = 0;
  for (const value of values) {
    if (!Number.isSafeInteger(value)) return 0;
    for (let rest = Math.abs(value); rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}
