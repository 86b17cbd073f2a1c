// Dynamic programming for the knapsack, over Pareto lists on an expanding core. The greedy solution takes the pieces
// in order of rate up to the first that does not fit: the break. A state is that solution with some pieces toggled.
// Pieces join the core one at a time, outwards from the break, and each doubles the states; those that are dominated,
// or whose LP bound cannot beat the best solution, are dropped at once. Memory follows the number of states that
// survive, not the size of the numbers. Where whole weights make the lists dense, banded-table.ts goes on from them.

import { Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Backpointers, ORIGIN } from "./backpointers";
import { BandedTable } from "./banded-table";
import { Pieces } from "./pieces";

/** The banded table takes over from a list with at least this many states, whose weights are on average less far apart than this. */
const FEWEST_FOR_BAND = 48;
const WIDEST_SPACING: f64 = 16;
const HEAVIEST_IN_BAND: f64 = 5000;

/** Undominated states in order of falling slack and rising gain. */
class States {
  count: i32 = 0;
  slack: Doubles;
  gain: Doubles;
  node: Ints;

  constructor(room: i32) {
    this.slack = doubles(room);
    this.gain = doubles(room);
    this.node = ints(room);
  }
}

export class ExpandingCore {
  whole: Pieces = new Pieces();
  divisible: Pieces = new Pieces();
  /** The best solution's gain over the greedy one, and its slack before the divisible pieces adapt to it. */
  bestGain: f64 = 0;
  bestSlack: f64 = 0;
  /** States examined by the last run. */
  work: f64 = 0;
  private slack: f64 = 0;
  /** Takes over from the lists once they are dense. If it has found the best solution, that is at this row and use. */
  private band: BandedTable = new BandedTable();
  private isBanded: bool = false;
  private bestRow: i32 = -1;
  private bestUse: i32 = 0;
  private bestNode: i32 = ORIGIN;
  private states: States = new States(64);
  private merged: States = new States(64);
  private backpointers: Backpointers = new Backpointers();
  /** The best rate that a piece outside the core can still add at, and the least it can be removed at. */
  private addRate: f64 = 0;
  private removeRate: f64 = 0;

  /**
   * Returns the most that can be gained over the greedy solution, or `floor` if that is more.
   * It stops at a gain past `enough`. After `workLimit` states it returns an upper bound instead.
   */
  run(slack: f64, breakRate: f64, floor: f64, enough: f64, workLimit: f64): f64 {
    const whole = this.whole;
    this.start(slack, floor);
    let mayBand = this.divisible.count === 0;
    let added = whole.taken;
    let removed = whole.taken - 1;
    for (
      let adding = true;
      (this.isBanded ? this.band.width : this.states.count) > 0 && (added < whole.count || removed >= 0);
      adding = !adding
    ) {
      const adds = removed < 0 || (adding && added < whole.count);
      const piece = adds ? added++ : removed--;
      // The LP bound with this piece toggled.
      if (slack * breakRate - abs(whole.gain[piece] - breakRate * whole.weight[piece]) <= this.bestGain) continue;
      this.addRate = added < whole.count ? whole.rate[added] : 0;
      this.removeRate = removed >= 0 ? whole.rate[removed] : Infinity;
      if (mayBand && this.isDense()) {
        mayBand = false;
        if (whole.areWholeUpTo(HEAVIEST_IN_BAND)) this.startBand();
      }
      if (this.isBanded) this.addToBand(piece, adds ? 1 : -1);
      else this.merge(piece, adds ? 1 : -1);
      if (this.bestGain > enough) break;
      if (this.work > workLimit || (this.isBanded && this.band.isFull)) return this.remainingBound();
    }
    return this.bestGain;
  }

  /** Applies the best solution's toggles to the greedy `solution`. */
  applyBest(solution: Doubles): void {
    let use = this.bestUse;
    for (let row = this.bestRow; row > 0; row--) {
      const before = this.band.useBefore(row, use);
      if (before !== use) this.whole.toggle(this.band.piece[row], solution);
      use = before;
    }
    // Rounding can leave two states with one use, of which the later gains more.
    let first = this.states.count - 1;
    while (this.bestRow > 0 && first > 0 && this.useOf(first) !== use) first--;
    for (
      let node = this.bestRow > 0 ? this.states.node[first] : this.bestNode;
      node !== ORIGIN;
      node = this.backpointers.parent[node]
    )
      this.whole.toggle(this.backpointers.piece[node], solution);
  }

  @inline private useOf(state: i32): i32 {
    return i32(nearest(this.slack - this.states.slack[state]));
  }

  @inline private isDense(): bool {
    const states = this.states;
    return (
      states.count >= FEWEST_FOR_BAND &&
      this.slack < HEAVIEST_IN_BAND &&
      abs(states.slack[0]) < 1e9 &&
      states.slack[0] - states.slack[states.count - 1] < WIDEST_SPACING * states.count
    );
  }

  private startBand(): void {
    const count = this.states.count;
    this.band.begin(this.useOf(0), this.useOf(count - 1), this.slack, this.whole.count);
    for (let state = 0; state < count; state++) this.band.setFirst(this.useOf(state), this.states.gain[state]);
    this.isBanded = true;
  }

  private addToBand(piece: i32, direction: f64): void {
    const band = this.band;
    band.add(piece, i32(direction * this.whole.weight[piece]), direction * this.whole.gain[piece]);
    this.work += band.width / 4;
    const gain = band.bestGain();
    if (gain > this.bestGain) {
      this.bestGain = gain;
      this.bestRow = band.rows - 1;
      this.bestUse = band.useOf(gain);
    }
    band.trim(this.bestGain, this.addRate, this.removeRate);
  }

  private start(slack: f64, floor: f64): void {
    const states = this.states;
    states.count = 1;
    states.slack[0] = slack;
    states.gain[0] = 0;
    states.node[0] = ORIGIN;
    this.backpointers.size = 0;
    this.work = 0;
    this.slack = slack;
    this.isBanded = false;
    this.bestRow = -1;
    this.bestNode = ORIGIN;
    this.bestSlack = slack;
    this.bestGain = larger(floor, this.worth(slack, 0, Infinity));
  }

  /** The worth of slack, or the cost of overweight: divisible pieces while they beat the given rate, then that rate. */
  private worth(slack: f64, addRate: f64, removeRate: f64): f64 {
    const pieces = this.divisible;
    let gain = 0.0;
    let rest = slack;
    for (let k = pieces.taken; rest > 0 && k < pieces.count && pieces.rate[k] > addRate; k++) {
      gain += smaller(rest, pieces.weight[k]) * pieces.rate[k];
      rest = larger(0, rest - pieces.weight[k]);
    }
    for (let k = pieces.taken - 1; rest < 0 && k >= 0 && pieces.rate[k] < removeRate; k--) {
      gain -= smaller(-rest, pieces.weight[k]) * pieces.rate[k];
      rest = smaller(0, rest + pieces.weight[k]);
    }
    return gain + rest * (rest >= 0 ? addRate : removeRate);
  }

  /** Merges the states with their toggled copies, keeping those that are undominated and can beat the best. */
  private merge(piece: i32, direction: f64): void {
    this.reserve();
    const count = this.states.count;
    const slack = this.states.slack;
    const gain = this.states.gain;
    const node = this.states.node;
    const merged = this.merged;
    const weightChange = direction * this.whole.weight[piece];
    const gainChange = direction * this.whole.gain[piece];
    const allWhole = this.divisible.count === 0;
    // Past the end stands a state that is never the next one.
    slack[count] = -Infinity;
    let size = 0;
    let lastGain = -Infinity;
    for (let kept = 0, toggled = 0; kept + toggled < 2 * count; ) {
      const toggles = slack[toggled] - weightChange > slack[kept];
      const from = select(toggled, kept, toggles);
      toggled += i32(toggles);
      kept += i32(!toggles);
      const newSlack = slack[from] - f64(toggles) * weightChange;
      const newGain = gain[from] + f64(toggles) * gainChange;
      if (newGain <= lastGain) continue;
      lastGain = newGain;
      const hope = allWhole
        ? newSlack * (newSlack >= 0 ? this.addRate : this.removeRate)
        : this.worth(newSlack, this.addRate, this.removeRate);
      if (newGain + hope <= this.bestGain) continue;
      if (size > 0 && merged.slack[size - 1] === newSlack) size--;
      merged.slack[size] = newSlack;
      merged.gain[size] = newGain;
      merged.node[size] = toggles ? this.backpointers.extend(node[from], piece) : node[from];
      if (toggles && (!allWhole || (newSlack >= 0 && newGain > this.bestGain)))
        this.consider(newSlack, newGain, merged.node[size]);
      size++;
    }
    merged.count = size;
    this.merged = this.states;
    this.states = merged;
    this.work += 2 * count;
  }

  private consider(slack: f64, gain: f64, node: i32): void {
    const total = gain + this.worth(slack, 0, Infinity);
    if (total <= this.bestGain) return;
    this.bestGain = total;
    this.bestSlack = slack;
    this.bestNode = node;
  }

  /** Room for a merge, with one spare place that keeps the best solution alive through a collection. */
  private reserve(): void {
    const count = this.states.count;
    const node = this.states.node;
    if (this.merged.slack.length <= 2 * count) this.merged = new States(4 * count);
    if (this.backpointers.hasRoom(count)) return;
    node[count] = this.bestNode;
    this.backpointers.collect(node, count + 1, count);
    this.bestNode = node[count];
  }

  private remainingBound(): f64 {
    const states = this.states;
    let bound = this.bestGain;
    if (this.isBanded) return larger(bound, this.band.trim(Infinity, this.addRate, this.removeRate));
    for (let k = 0; k < states.count; k++)
      bound = larger(bound, states.gain[k] + this.worth(states.slack[k], this.addRate, this.removeRate));
    return bound;
  }
}
