// Short vectors of doubles by their addresses. Every length is in bytes, and a multiple of 32 from 32 on.

/** target += factor·source. */
export function addScaled(target: usize, factor: f64, source: usize, length: usize): void {
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    let at: usize = 0;
    do {
      v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(factors, v128.load(source + at))));
      v128.store(
        target + at,
        f64x2.add(v128.load(target + at, 16), f64x2.mul(factors, v128.load(source + at, 16))),
        16,
      );
      at += 32;
    } while (at < length);
  } else {
    for (let at: usize = 0; at < length; at += 8)
      store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(source + at));
  }
}

/** target = factor·source. */
export function setScaled(target: usize, factor: f64, source: usize, length: usize): void {
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (let at: usize = 0; at < length; at += 32) {
      v128.store(target + at, f64x2.mul(factors, v128.load(source + at)));
      v128.store(target + at, f64x2.mul(factors, v128.load(source + at, 16)), 16);
    }
  } else {
    for (let at: usize = 0; at < length; at += 8) store<f64>(target + at, factor * load<f64>(source + at));
  }
}

/** For a short vector this beats `memory.copy`, which is a call. */
export function copyShort(target: usize, source: usize, length: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < length; at += 32) {
      v128.store(target + at, v128.load(source + at));
      v128.store(target + at, v128.load(source + at, 16), 16);
    }
  } else memory.copy(target, source, length);
}

export function innerProduct(left: usize, right: usize, length: usize): f64 {
  if (ASC_FEATURE_SIMD) {
    let pair = f64x2.splat(0);
    let at: usize = 0;
    do {
      const first = f64x2.mul(v128.load(left + at), v128.load(right + at));
      pair = f64x2.add(pair, f64x2.add(first, f64x2.mul(v128.load(left + at, 16), v128.load(right + at, 16))));
      at += 32;
    } while (at < length);
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }
  let total = 0.0;
  for (let at: usize = 0; at < length; at += 8) total += load<f64>(left + at) * load<f64>(right + at);
  return total;
}

/**
 * For the four doubles at `first` and at every `stride` up to `end`, each times the factor that lies `factorOffset`
 * further on: stores the least and the largest of each, or 0.
 */
export function findExtremes(
  least: usize,
  most: usize,
  first: usize,
  end: usize,
  stride: usize,
  factorOffset: usize,
): void {
  if (ASC_FEATURE_SIMD) {
    let lowFirst = f64x2.splat(0);
    let lowSecond = lowFirst;
    let highFirst = lowFirst;
    let highSecond = lowFirst;
    for (let at = first; at < end; at += stride) {
      const factors = v128.load64_splat(at + factorOffset);
      const one = f64x2.mul(factors, v128.load(at));
      const other = f64x2.mul(factors, v128.load(at, 16));
      lowFirst = f64x2.pmin(lowFirst, one);
      highFirst = f64x2.pmax(highFirst, one);
      lowSecond = f64x2.pmin(lowSecond, other);
      highSecond = f64x2.pmax(highSecond, other);
    }
    v128.store(least, lowFirst);
    v128.store(least, lowSecond, 16);
    v128.store(most, highFirst);
    v128.store(most, highSecond, 16);
  } else {
    for (let i = 0; i < 4; i++) {
      setEntry(least, i, 0);
      setEntry(most, i, 0);
      for (let at = first; at < end; at += stride) {
        setEntry(least, i, min(entryAt(least, i), load<f64>(at + factorOffset) * entryAt(at, i)));
        setEntry(most, i, max(entryAt(most, i), load<f64>(at + factorOffset) * entryAt(at, i)));
      }
    }
  }
}

export function entryAt(vector: usize, i: i32): f64 {
  return load<f64>(vector + (usize(i) << 3));
}

export function setEntry(vector: usize, i: i32, value: f64): void {
  store<f64>(vector + (usize(i) << 3), value);
}

/** A block that only grows. It is not cleared, so pages that are never used cost nothing. */
export class GrowingBuffer {
  address: usize = 0;
  size: usize = 0;

  reserve(size: usize): usize {
    if (size > this.size) {
      this.size = max(size, min(2 * this.size, 1 << 26));
      this.address = heap.alloc(this.size);
    }
    return this.address;
  }
}
