// The states of the expanding core as a table, for whole weights. Where rates are nearly equal, the Pareto lists hold
// most of the weights in some band, and vector instructions fill a row of that band many times faster than a list is
// merged. Row k has the best gain for each exact use of capacity after k pieces, or −∞. Its ends are cut off as far
// as their LP bound cannot beat the best solution. All rows are kept, so that a solution can be traced back.

import { addressOf, Doubles, doubles, Ints, ints, larger, smaller, withRoom } from "../arrays";

const MOST_ENTRIES = 2e6;
/** The ends are cut off in steps of this many entries. */
const BLOCK = 16;

/** target[k] = max(kept[k] + keptGain, toggled[k] + gain), for k below `length`. */
function combine(table: Doubles, target: i32, kept: i32, keptGain: f64, toggled: i32, gain: f64, length: i32): void {
  let k = 0;
  if (ASC_FEATURE_SIMD) {
    const keptGains = f64x2.splat(keptGain);
    const gains = f64x2.splat(gain);
    let to = addressOf(table, target);
    let left = addressOf(table, kept);
    let right = addressOf(table, toggled);
    for (; k + 4 <= length; k += 4, to += 32, left += 32, right += 32) {
      v128.store(to, f64x2.pmax(f64x2.add(v128.load(left), keptGains), f64x2.add(v128.load(right), gains)));
      v128.store(to, f64x2.pmax(f64x2.add(v128.load(left, 16), keptGains), f64x2.add(v128.load(right, 16), gains)), 16);
    }
  }
  for (; k < length; k++) table[target + k] = larger(table[kept + k] + keptGain, table[toggled + k] + gain);
}

function largest(table: Doubles, first: i32, end: i32): f64 {
  let best = -Infinity;
  let k = first;
  if (ASC_FEATURE_SIMD) {
    let even = f64x2.splat(best);
    let odd = even;
    for (; k + 4 <= end; k += 4) {
      even = f64x2.pmax(even, v128.load(addressOf(table, k)));
      odd = f64x2.pmax(odd, v128.load(addressOf(table, k), 16));
    }
    const pair = f64x2.pmax(even, odd);
    best = larger(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }
  for (; k < end; k++) best = larger(best, table[k]);
  return best;
}

/** The highest LP bound of some entries, of which the first leaves `slack` and each further one 1 less. */
function boundOf(table: Doubles, first: i32, length: i32, slack: f64, addRate: f64, removeRate: f64): f64 {
  // 0·∞ is no number.
  const steepest = smaller(removeRate, 1e150);
  let best = -Infinity;
  let k = 0;
  if (ASC_FEATURE_SIMD) {
    let pair = f64x2.splat(best);
    for (let rest = f64x2(slack, slack - 1); k + 2 <= length; k += 2, rest = f64x2.sub(rest, f64x2.splat(2))) {
      const worth = f64x2.pmin(f64x2.mul(rest, f64x2.splat(addRate)), f64x2.mul(rest, f64x2.splat(steepest)));
      pair = f64x2.pmax(pair, f64x2.add(v128.load(addressOf(table, first + k)), worth));
    }
    best = larger(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  }
  for (; k < length; k++)
    best = larger(best, table[first + k] + smaller((slack - k) * addRate, (slack - k) * steepest));
  return best;
}

/** A use is a weight beyond that of the greedy solution. */
export class BandedTable {
  rows: i32 = 0;
  /** By row: the piece that made it. */
  piece: Ints = ints(0);
  /** By row: its least and greatest use, where use 0 would stand in the table, and its piece's weight, signed. */
  private least: Ints = ints(0);
  private most: Ints = ints(0);
  private origin: Ints = ints(0);
  private shift: Ints = ints(0);
  private table: Doubles = doubles(0);
  private size: i32 = 0;
  private slack: f64 = 0;

  get width(): i32 {
    return this.most[this.rows - 1] - this.least[this.rows - 1] + 1;
  }

  get isFull(): bool {
    return this.size > i32(MOST_ENTRIES);
  }

  /** Starts with an empty first row. `slack` is that of the greedy solution. */
  begin(least: i32, most: i32, slack: f64, pieces: i32): void {
    this.piece = withRoom(this.piece, pieces + 1);
    this.least = withRoom(this.least, pieces + 1);
    this.most = withRoom(this.most, pieces + 1);
    this.origin = withRoom(this.origin, pieces + 1);
    this.shift = withRoom(this.shift, pieces + 1);
    this.rows = this.size = 0;
    this.slack = slack;
    this.addRow(least, most);
    this.table.fill(-Infinity, 0, this.size);
  }

  @inline setFirst(use: i32, gain: f64): void {
    this.table[this.origin[0] + use] = gain;
  }

  add(piece: i32, shift: i32, gain: f64): void {
    const row = this.rows;
    const least = this.least[row - 1];
    const width = this.width;
    const start = this.size;
    this.addRow(least + min(shift, 0), least + width - 1 + max(shift, 0));
    this.piece[row] = piece;
    this.shift[row] = shift;
    const table = this.table;
    const source = this.origin[row - 1] + least;
    // The row before appears twice, `distance` apart: alone at the two ends, and twice over between them.
    const distance = abs(shift);
    const alone = min(distance, width);
    const lowGain = shift < 0 ? gain : 0;
    const highGain = shift < 0 ? 0 : gain;
    combine(table, start, source, lowGain, source, lowGain, alone);
    combine(table, start + distance, source + distance, lowGain, source, highGain, width - distance);
    table.fill(-Infinity, start + alone, start + distance);
    combine(table, this.size - alone, source + width - alone, highGain, source + width - alone, highGain, alone);
  }

  /** The best gain of the last row that fits. */
  bestGain(): f64 {
    const row = this.rows - 1;
    const last = min(this.most[row], i32(Math.floor(this.slack)));
    return largest(this.table, this.origin[row] + this.least[row], this.origin[row] + last + 1);
  }

  /** The least use at which the last row has this gain. */
  useOf(gain: f64): i32 {
    let use = this.least[this.rows - 1];
    while (use < this.most[this.rows - 1] && this.table[this.origin[this.rows - 1] + use] !== gain) use++;
    return use;
  }

  /** Cuts off the ends whose bound is at most `floor`, and returns the highest such bound. */
  trim(floor: f64, addRate: f64, removeRate: f64): f64 {
    const row = this.rows - 1;
    const table = this.table;
    const origin = this.origin[row];
    const slack = this.slack;
    let least = this.least[row];
    let most = this.most[row];
    let dropped = -Infinity;
    for (; least <= most; least += BLOCK) {
      const bound = boundOf(table, origin + least, min(BLOCK, most - least + 1), slack - least, addRate, removeRate);
      if (bound > floor) break;
      dropped = larger(dropped, bound);
    }
    for (; most - BLOCK >= least; most -= BLOCK) {
      const first = most - BLOCK + 1;
      const bound = boundOf(table, origin + first, BLOCK, slack - first, addRate, removeRate);
      if (bound > floor) break;
      dropped = larger(dropped, bound);
    }
    this.least[row] = least;
    this.most[row] = most;
    return dropped;
  }

  /** The use in the row before of the entry at `use`. It differs if the row's piece was toggled. */
  useBefore(row: i32, use: i32): i32 {
    const isKept =
      use >= this.least[row - 1] &&
      use <= this.most[row - 1] &&
      this.table[this.origin[row - 1] + use] === this.table[this.origin[row] + use];
    return isKept ? use : use - this.shift[row];
  }

  private addRow(least: i32, most: i32): void {
    const row = this.rows++;
    this.least[row] = least;
    this.most[row] = most;
    this.origin[row] = this.size - least;
    this.size += most - least + 1;
    this.table = withRoom(this.table, this.size);
  }
}
