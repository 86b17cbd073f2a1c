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

/** The largest absolute value, or 0. */
export function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export function listOf<T>(length: number, make: (index: number) => T): T[] {
  const list: T[] = [];
  for (let index = 0; index < length; index++) list.push(make(index));
  return list;
}

export function indices(length: number, first = 0): number[] {
  return listOf(length, (index) => first + index);
}

/** The items in `size` lists, each in the one that `keyOf` gives it. */
export function groupBy<T>(size: number, items: readonly T[], keyOf: (item: T) => number): T[][] {
  const groups = listOf(size, (): T[] => []);
  for (const item of items) groups[keyOf(item)].push(item);
  return groups;
}

/** Derives something once from an object that never changes, such as a valid model. */
export function memoised<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, derive(key))).get(key) as Value;
}

/** `factor`·values, without negative zeros. */
export function scaled(values: Vector, factor: number): number[] {
  return values.map((value) => factor * value + 0);
}

/** The greatest common divisor, or 0 unless every value is a whole number and one is not 0. */
export function commonDivisor(values: ArrayLike<number>): number {
  let divisor = 0;
  for (let k = 0; k < values.length; k++) {
    if (!Number.isSafeInteger(values[k])) return 0;
    for (let rest = divisor === 1 ? 0 : Math.abs(values[k]); rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}

const MOST_DECIMALS = 6;

/** The least power of ten that makes every value whole but for rounding, or 0 if they have too many decimals. */
function decimalScale(values: ArrayLike<number>): number {
  let scale = 1;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    while (Math.abs(value * scale - Math.round(value * scale)) > 1e-15 * Math.abs(value * scale)) {
      scale *= 10;
      if (scale > 10 ** MOST_DECIMALS || Math.abs(value * scale) > 1e12) return 0;
    }
  }
  return scale;
}

/** The largest decimal number of which every value is a multiple, such as 0.05; or 0. */
export function commonUnit(values: readonly number[] | Float64Array): number {
  const scale = decimalScale(values);
  return scale && commonDivisor(values.map((value) => Math.round(value * scale))) / scale;
}

/** Another solver's integers are often off by up to 1e-5. This is the whole number if the value is that near one. */
export const withoutNearMiss = (value: number) =>
  Math.abs(value - Math.round(value)) <= 1e-5 ? Math.round(value) + 0 : value;

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

/** To 15 digits, so that a product of decimals is the decimal that it should be. */
export const withoutNoise = (value: number) =>
  Number.isInteger(value) && Math.abs(value) < 1e15 ? value + 0 : Number(value.toPrecision(15));

/** Its multiples, less their whole parts, spread evenly between 0 and 1. */
export const GOLDEN = 0.6180339887;

/** Each item after all that feed it, and otherwise in the given order. In a circle, the first that is left goes next. */
export function upstreamFirst<Item>(items: readonly Item[], feeds: (own: Item, other: Item) => boolean): Item[] {
  const rest = [...items];
  const isSource = (own: Item) => !rest.some((other) => feeds(other, own));
  return items.map(() => rest.splice(Math.max(0, rest.findIndex(isSource)), 1)[0]);
}
