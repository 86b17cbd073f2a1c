// The kernel is AssemblyScript: TypeScript's syntax, compiled to WebAssembly. Indexing is unchecked and nothing is
// ever freed, so arrays are allocated once and reused. Without SIMD, as in the JavaScript fallback, the scalar tail
// of each vector loop does all the work.

export type Doubles = StaticArray<f64>;
export type Ints = StaticArray<i32>;
export type Bytes = StaticArray<u8>;

/** Bounds are raised by this share of the magnitudes that went into them, which covers rounding. */
export const SAFETY: f64 = 2e-14;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function ints(length: i32): Ints {
  return new StaticArray<i32>(length);
}

export function bytes(length: i32): Bytes {
  return new StaticArray<u8>(length);
}

export function addressOf(array: Doubles, index: i32): usize {
  return changetype<usize>(array) + (usize(index) << 3);
}

/** One instruction each. The built-ins spend several on NaN, and a comparison would become a branch. */
export function larger(left: f64, right: f64): f64 {
  if (ASC_FEATURE_SIMD) return f64x2.extract_lane(f64x2.pmax(f64x2.splat(right), f64x2.splat(left)), 0);
  return left > right ? left : right;
}

export function smaller(left: f64, right: f64): f64 {
  if (ASC_FEATURE_SIMD) return f64x2.extract_lane(f64x2.pmin(f64x2.splat(right), f64x2.splat(left)), 0);
  return left < right ? left : right;
}

export function copyDoubles(target: Doubles, source: Doubles, length: i32): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), usize(length) << 3);
}

export function filled(length: i32, value: f64): Doubles {
  return new StaticArray<f64>(length).fill(value);
}

/** The same array if it has room, else a larger one that starts alike. */
export function withRoom<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  if (array.length >= length) return array;
  const grown = new StaticArray<T>(2 * length);
  memory.copy(changetype<usize>(grown), changetype<usize>(array), usize(array.length) << alignof<T>());
  return grown;
}

export function sum(values: Doubles): f64 {
  let total = 0.0;
  for (let k = 0; k < values.length; k++) total += values[k];
  return total;
}

export function dot(left: Doubles, right: Doubles, length: i32): f64 {
  let total = 0.0;
  let k = 0;
  if (ASC_FEATURE_SIMD) {
    let even = f64x2.splat(0);
    let odd = even;
    for (; k + 4 <= length; k += 4) {
      const a = addressOf(left, k);
      const b = addressOf(right, k);
      even = f64x2.add(even, f64x2.mul(v128.load(a), v128.load(b)));
      odd = f64x2.add(odd, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    }
    even = f64x2.add(even, odd);
    total = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  }
  for (; k < length; k++) total += left[k] * right[k];
  return total;
}

/** target += factor·source. */
export function addMultiple(target: Doubles, factor: f64, source: Doubles, length: i32): void {
  let k = 0;
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (; k + 4 <= length; k += 4) {
      const to = addressOf(target, k);
      const from = addressOf(source, k);
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(factors, v128.load(from))));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(factors, v128.load(from, 16))), 16);
    }
  }
  for (; k < length; k++) target[k] += factor * source[k];
}

/** Sorts the first `count` items by falling key. By insertion while they are nearly in order, else by Shell's gaps. */
export function sortByFallingKey(items: Ints, count: i32, key: Doubles): void {
  if (insertAtGap(items, count, key, 1, 8 * count + 64)) return;
  let gap = 1;
  while (gap < count / 4) gap = (9 * gap) / 4 + 2;
  for (; gap > 1; gap = (4 * (gap - 1)) / 9) insertAtGap(items, count, key, gap, i32.MAX_VALUE);
  insertAtGap(items, count, key, 1, i32.MAX_VALUE);
}

/** False if it gave up after `mostMoves`. */
function insertAtGap(items: Ints, count: i32, key: Doubles, gap: i32, mostMoves: i32): bool {
  for (let k = gap, moves = 0; k < count; k++) {
    const item = items[k];
    const own = key[item];
    let place = k;
    for (; place >= gap && key[items[place - gap]] < own; place -= gap) {
      items[place] = items[place - gap];
      moves++;
    }
    items[place] = item;
    if (moves > mostMoves) return false;
  }
  return true;
}

/** The runtime calls this when an array is too large to allocate. */
export function fail(_message: string | null, _file: string | null, _line: u32, _column: u32): void {
  unreachable();
}
