import type { Pieces } from "./pieces.js";
import { ORIGIN, Trail } from "./trail.js";

/** Undominated states in order of falling slack and rising gain. */
class States {
  count = 0;
  readonly slack: Float64Array;
  readonly gain: Float64Array;
  readonly node: Int32Array;

  constructor(room: number) {
    this.slack = new Float64Array(room);
    this.gain = new Float64Array(room);
    this.node = new Int32Array(room);
  }
}

/**
 * Dynamic programming over Pareto lists on an expanding core. It starts from the greedy solution and toggles
 * whole pieces outwards from the break. Memory follows the number of undominated states, not the size of the numbers.
 */
export class ExpandingCore {
  /** The best solution's gain over the greedy one, and its slack before the divisible pieces adapt to it. */
  bestGain = 0;
  bestSlack = 0;
  /** States examined by the last run. */
  work = 0;
  private bestNode = ORIGIN;
  private states = new States(64);
  private merged = new States(64);
  private readonly trail = new Trail();
  /** The best rate that a piece outside the core can still add at, and the least it can be removed at. */
  private addRate = 0;
  private removeRate = 0;

  constructor(
    private readonly whole: Pieces,
    private readonly divisible: Pieces,
  ) {}

  /**
   * Returns the most that can be gained over the greedy solution, or `floor` if that is more.
   * It stops at a gain past `enough`. After `workLimit` states it returns an upper bound instead.
   */
  run(slack: number, breakRate: number, floor: number, enough: number, workLimit: number): number {
    const { whole } = this;
    this.start(slack, floor);
    let added = whole.taken;
    let removed = whole.taken - 1;
    for (let adding = true; this.states.count > 0 && (added < whole.count || removed >= 0); adding = !adding) {
      const adds = removed < 0 || (adding && added < whole.count);
      const piece = adds ? added++ : removed--;
      // The LP bound with this piece toggled.
      if (slack * breakRate - Math.abs(whole.gain[piece] - breakRate * whole.weight[piece]) <= this.bestGain) continue;
      this.addRate = added < whole.count ? whole.rate[added] : 0;
      this.removeRate = removed >= 0 ? whole.rate[removed] : Infinity;
      this.merge(piece, adds ? 1 : -1);
      if (this.bestGain > enough) break;
      if (this.work > workLimit) return this.remainingBound();
    }
    return this.bestGain;
  }

  /** Applies the best solution's toggles to the greedy `solution`. */
  applyBest(solution: Float64Array): void {
    const { whole, trail } = this;
    for (let node = this.bestNode; node !== ORIGIN; node = trail.parent[node]) {
      const piece = trail.piece[node];
      solution[whole.variable[piece]] += piece < whole.taken ? -whole.step[piece] : whole.step[piece];
    }
  }

  private start(slack: number, floor: number): void {
    const { states } = this;
    states.count = 1;
    states.slack[0] = slack;
    states.gain[0] = 0;
    states.node[0] = ORIGIN;
    this.trail.size = 0;
    this.work = 0;
    this.bestNode = ORIGIN;
    this.bestSlack = slack;
    this.bestGain = Math.max(floor, this.worth(slack, 0, Infinity));
  }

  /** The worth of slack, or the cost of overweight: divisible pieces while they beat the given rate, then that rate. */
  private worth(slack: number, addRate: number, removeRate: number): number {
    const { count, taken, rate, weight } = this.divisible;
    let gain = 0;
    let rest = slack;
    for (let k = taken; rest > 0 && k < count && rate[k] > addRate; k++) {
      gain += Math.min(rest, weight[k]) * rate[k];
      rest = Math.max(0, rest - weight[k]);
    }
    for (let k = taken - 1; rest < 0 && k >= 0 && rate[k] < removeRate; k--) {
      gain -= Math.min(-rest, weight[k]) * rate[k];
      rest = Math.min(0, rest + weight[k]);
    }
    return gain + rest * (rest >= 0 ? addRate : removeRate);
  }

  /** Merges the states with their toggled copies, keeping those that are undominated and can beat the best. */
  private merge(piece: number, direction: number): void {
    this.reserve();
    const { count, slack, gain, node } = this.states;
    const { merged, addRate, removeRate } = this;
    const weightChange = direction * this.whole.weight[piece];
    const gainChange = direction * this.whole.gain[piece];
    const allWhole = this.divisible.count === 0;
    let size = 0;
    let lastGain = -Infinity;
    for (let kept = 0, toggled = 0; kept < count || toggled < count; ) {
      const toggles = kept === count || (toggled < count && slack[toggled] - weightChange > slack[kept]);
      const from = toggles ? toggled++ : kept++;
      const newSlack = toggles ? slack[from] - weightChange : slack[from];
      const newGain = toggles ? gain[from] + gainChange : gain[from];
      if (newGain <= lastGain) continue;
      lastGain = newGain;
      const hope = allWhole
        ? newSlack * (newSlack >= 0 ? addRate : removeRate)
        : this.worth(newSlack, addRate, removeRate);
      if (newGain + hope <= this.bestGain) continue;
      if (size > 0 && merged.slack[size - 1] === newSlack) size--;
      merged.slack[size] = newSlack;
      merged.gain[size] = newGain;
      merged.node[size] = toggles ? this.trail.extend(node[from], piece) : node[from];
      if (toggles && (newSlack >= 0 || !allWhole)) this.consider(newSlack, newGain, merged.node[size]);
      size++;
    }
    merged.count = size;
    this.merged = this.states;
    this.states = merged;
    this.work += 2 * count;
  }

  private consider(slack: number, gain: number, node: number): void {
    const total = gain + this.worth(slack, 0, Infinity);
    if (total <= this.bestGain) return;
    this.bestGain = total;
    this.bestSlack = slack;
    this.bestNode = node;
  }

  /** Room for a merge, with one spare place that keeps the best solution alive through a collection. */
  private reserve(): void {
    const { count, node } = this.states;
    if (this.merged.slack.length <= 2 * count) this.merged = new States(4 * count);
    if (this.trail.hasRoom(count)) return;
    node[count] = this.bestNode;
    this.trail.collect(node, count + 1, count);
    this.bestNode = node[count];
  }

  private remainingBound(): number {
    const { count, slack, gain } = this.states;
    let bound = this.bestGain;
    for (let k = 0; k < count; k++)
      bound = Math.max(bound, gain[k] + this.worth(slack[k], this.addRate, this.removeRate));
    return bound;
  }
}
