// Dynamic programming by capacity, for weights that are whole steps. Rows lie in one array, each known by its offset.

import { addressOf, Doubles, larger } from "../arrays";

/** best[c] = max(before[c], before[c − steps] + gain), for c from `first` to `last`. */
export function addItem(table: Doubles, best: i32, before: i32, first: i32, last: i32, steps: i32, gain: f64): void {
  const least = max(first, steps);
  let c = last;
  if (ASC_FEATURE_SIMD) {
    const gains = f64x2.splat(gain);
    for (; c > least; c -= 2) {
      const taken = f64x2.add(v128.load(addressOf(table, before + c - 1 - steps)), gains);
      v128.store(addressOf(table, best + c - 1), f64x2.pmax(v128.load(addressOf(table, before + c - 1)), taken));
    }
  }
  for (; c >= least; c--) table[best + c] = larger(table[before + c], table[before + c - steps] + gain);
  for (; c >= first; c--) table[best + c] = table[before + c];
}

/** The same for a table that is stored from its last entry to its first. */
export function addItemMirrored(table: Doubles, first: i32, last: i32, steps: i32, gain: f64): void {
  let c = 0;
  if (ASC_FEATURE_SIMD) {
    const gains = f64x2.splat(gain);
    for (; c + steps < last; c += 2) {
      const at = addressOf(table, first + c);
      v128.store(at, f64x2.pmax(v128.load(at), f64x2.add(v128.load(addressOf(table, first + c + steps)), gains)));
    }
  }
  for (; c + steps <= last; c++) table[first + c] = larger(table[first + c], table[first + c + steps] + gain);
}

export function largestSum(table: Doubles, left: i32, right: i32, length: i32): f64 {
  let best = -Infinity;
  let c = 0;
  if (ASC_FEATURE_SIMD) {
    let pair = f64x2.splat(best);
    for (; c + 2 <= length; c += 2)
      pair = f64x2.pmax(pair, f64x2.add(v128.load(addressOf(table, left + c)), v128.load(addressOf(table, right + c))));
    best = larger(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }
  for (; c < length; c++) best = larger(best, table[left + c] + table[right + c]);
  return best;
}
