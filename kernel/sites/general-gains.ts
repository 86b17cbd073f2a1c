// The gains of the general form. At multipliers μ a continuous column earns the margin μ·a − c for each unit, within its limit.
// The columns of a block share one capacity C, so the block's best earnings W(C) are a continuous knapsack, and concave in C.
// C is a base plus what each unit of its gates adds. With C₀ the capacity at the box's lower ends, concavity gives
//   W(C) ≤ W(C₀) + Σ_i (x_i − lower_i)·(W(C₀ + capacity_i) − W(C₀)),
// which is exact for one binary gate, and for any gates once they are fixed. The constant part goes to a last gate that is always 1.

import { copyDoubles, Doubles, doubles, Ints, ints, larger, smaller, sortByFallingKey } from "../arrays";
import { Selection } from "../knapsack/selection";
import { BlockGains } from "./block-gains";
import { DualisedModel } from "./dualised-model";

/** Beyond this length a list is sorted at once, and not by insertion. */
const LONG_LIST = 100;

/** Each column's entries in the dualised rows: the first by itself, with the weight 0 if there is none, and then the others. */
@exposed
export class Entries {
  constructor(
    public firstRow: Ints,
    public firstWeight: Doubles,
    public start: Ints,
    public row: Ints,
    public weight: Doubles,
  ) {}
}

/** Block b has the columns from start[b], and the gates from gateStart[b]. A gate's `capacity` is that of one unit. A column's `size` is its load at its limit. */
@exposed
export class Blocks {
  constructor(
    public start: Ints,
    public base: Doubles,
    public gateStart: Ints,
    public gate: Ints,
    public capacity: Doubles,
    public cost: Doubles,
    public load: Doubles,
    public size: Doubles,
  ) {}
}

@exposed
export class GeneralModel extends DualisedModel {
  /** `mass` is each row's Σ |weight|·limit, and `costMass` the costs'. They are the scales of the rounding errors. */
  constructor(
    fixedCost: Doubles,
    demand: Doubles,
    public isEquality: Ints,
    public blocks: Blocks,
    public ofColumns: Entries,
    public ofGates: Entries,
    public mass: Doubles,
    public costMass: f64,
  ) {
    super(fixedCost, demand);
  }

  worstCost(): f64 {
    return this.costMass;
  }

  isInequality(row: i32): bool {
    return !this.isEquality[row];
  }
}

@exposed
export class GeneralGains extends BlockGains {
  /** By column: its margin; if that is above 0, for each unit of load. */
  @exposed rate: Doubles;
  private lower: Doubles;
  /** From each block's start: its columns by falling rate, of which the first `count` earn something and may fit. */
  private ranked: Ints;
  private count: Ints;
  private sorted: Ints;
  private activity: Doubles;

  constructor(private model: GeneralModel) {
    super(model.demand.length);
    const columns = model.blocks.cost.length;
    this.rate = doubles(columns);
    this.lower = doubles(model.sites);
    this.ranked = ints(columns);
    this.sorted = ints(columns);
    this.count = ints(model.blocks.base.length);
    this.activity = doubles(model.demand.length);
    this.dualisedCount = model.demand.length;
    for (let row = 0; row < this.dualisedCount; row++) this.dualised[row] = row;
  }

  begin(lower: Doubles, _upper: Doubles): bool {
    copyDoubles(this.lower, lower, this.lower.length);
    return true;
  }

  findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void {
    const model = this.model;
    const blocks = model.blocks;
    const last = model.sites - 1;
    let size = 0.0;
    for (let row = 0; row < this.dualisedCount; row++) size += abs(multiplier[row]) * model.mass[row];
    this.magnitude = size + model.costMass;
    for (let i = 0; i <= last; i++) gain[i] = earnings(model.ofGates, i, multiplier);
    for (let b = 0; b < this.count.length; b++) {
      this.count[b] = 0;
      if (this.capacityAt(b, upper) === 0) continue;
      const least = this.capacityAt(b, this.lower);
      let step = 0.0;
      for (let k = blocks.gateStart[b]; k < blocks.gateStart[b + 1]; k++)
        if (upper[blocks.gate[k]] > this.lower[blocks.gate[k]]) step = larger(step, blocks.capacity[k]);
      this.rank(b, multiplier, least + step);
      const earned = this.fill(b, least, 0);
      gain[last] += earned;
      for (let k = blocks.gateStart[b]; k < blocks.gateStart[b + 1]; k++) {
        const i = blocks.gate[k];
        if (upper[i] <= this.lower[i]) continue;
        const more = this.fill(b, least + blocks.capacity[k], 0) - earned;
        gain[i] += more;
        gain[last] -= more * this.lower[i];
      }
    }
  }

  refine(_chosen: Doubles, _gain: Doubles): bool {
    return false;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const blocks = this.model.blocks;
    for (let b = 0; b < this.count.length; b++) {
      if (this.count[b] === 0) continue;
      const least = this.capacityAt(b, this.lower);
      let rest = 1.0;
      for (let k = blocks.gateStart[b]; k < blocks.gateStart[b + 1]; k++) {
        const units = chosen[blocks.gate[k]] - this.lower[blocks.gate[k]];
        if (units > 0) this.fill(b, least + blocks.capacity[k], units);
        rest -= units;
      }
      if (rest !== 0) this.fill(b, least, rest);
    }
    for (let i = 0; i < this.model.sites; i++) deliver(this.model.ofGates, i, chosen[i], this.activity);
    for (let row = 0; row < this.dualisedCount; row++) delivered[row] += this.activity[row];
    this.activity.fill(0);
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  /** For one variant: takes each block's capacity multiplier off its columns' rates, which ranks them by their use. It is −∞ in a block that is shut. */
  @exposed findSlacks(multiplier: Doubles, open: Doubles): void {
    const blocks = this.model.blocks;
    for (let b = 0; b < this.count.length; b++) {
      let room = this.capacityAt(b, open);
      let capacityMultiplier = room === 0 ? Infinity : 0.0;
      this.rank(b, multiplier, room);
      for (let place = blocks.start[b]; room > 0 && place < blocks.start[b] + this.count[b]; place++) {
        const j = this.ranked[place];
        room -= blocks.size[j];
        if (room < 0) capacityMultiplier = this.rate[j];
      }
      for (let j = blocks.start[b]; j < blocks.start[b + 1]; j++) this.rate[j] -= capacityMultiplier;
    }
  }

  private capacityAt(b: i32, x: Doubles): f64 {
    const blocks = this.model.blocks;
    let capacity = blocks.base[b];
    for (let k = blocks.gateStart[b]; k < blocks.gateStart[b + 1]; k++)
      capacity += blocks.capacity[k] * x[blocks.gate[k]];
    return capacity;
  }

  private rank(b: i32, multiplier: Doubles, room: f64): void {
    const blocks = this.model.blocks;
    const entries = this.model.ofColumns;
    const first = blocks.start[b];
    const end = blocks.start[b + 1];
    const rate = this.rate;
    const sorted = this.sorted;
    const cost = blocks.cost;
    const firstRow = entries.firstRow;
    const firstWeight = entries.firstWeight;
    let count = 0;
    for (let j = first; j < end; j++) rate[j] = multiplier[firstRow[j]] * firstWeight[j] - cost[j];
    if (entries.start[end] > entries.start[first])
      for (let j = first; j < end; j++)
        for (let k = entries.start[j]; k < entries.start[j + 1]; k++)
          rate[j] += multiplier[entries.row[k]] * entries.weight[k];
    for (let j = first; j < end; j++) {
      sorted[count] = j;
      count += i32(rate[j] > 0);
    }
    for (let k = 0; k < count; k++) rate[sorted[k]] /= blocks.load[sorted[k]];
    this.count[b] = this.keepBest(first, count, room);
    this.work += end - first + entries.start[end] - entries.start[first] + 8 * count + 10;
  }

  /** Puts the best of the `count` listed columns in order, as many as fill the room. Returns how many those are. */
  private keepBest(first: i32, count: i32, room: f64): i32 {
    const blocks = this.model.blocks;
    const ranked = this.ranked;
    const rate = this.rate;
    let end = first;
    let threshold = 0.0;
    for (let k = 0, held = 0.0; k < count; k++) {
      const j = this.sorted[k];
      if (rate[j] <= threshold) continue;
      if (end - first === LONG_LIST) return this.keepAll(first, count);
      let place = end++;
      for (; place > first && rate[ranked[place - 1]] < rate[j]; place--) ranked[place] = ranked[place - 1];
      ranked[place] = j;
      held += blocks.size[j];
      // The margin covers the rounding of `held`, so that no column is dropped which the room has a place for.
      while (end > first + 1 && held - blocks.size[ranked[end - 1]] > room * (1 + 1e-9))
        held -= blocks.size[ranked[--end]];
      if (held > room * (1 + 1e-9)) threshold = rate[ranked[end - 1]];
    }
    return end - first;
  }

  private keepAll(first: i32, count: i32): i32 {
    sortByFallingKey(this.sorted, count, this.rate);
    for (let k = 0; k < count; k++) this.ranked[first + k] = this.sorted[k];
    return count;
  }

  /** Returns W(capacity), and adds `share` times that solution to the rows' activities. */
  private fill(b: i32, capacity: f64, share: f64): f64 {
    const blocks = this.model.blocks;
    let earned = 0.0;
    for (let place = blocks.start[b], room = capacity; room > 0 && place < blocks.start[b] + this.count[b]; place++) {
      const j = this.ranked[place];
      const taken = smaller(room, blocks.size[j]);
      earned += taken * this.rate[j];
      room = larger(0, room - taken);
      if (share !== 0) deliver(this.model.ofColumns, j, (share * taken) / blocks.load[j], this.activity);
    }
    return earned;
  }
}

function earnings(entries: Entries, j: i32, multiplier: Doubles): f64 {
  let total = multiplier[entries.firstRow[j]] * entries.firstWeight[j];
  for (let k = entries.start[j]; k < entries.start[j + 1]; k++) total += multiplier[entries.row[k]] * entries.weight[k];
  return total;
}

function deliver(entries: Entries, j: i32, amount: f64, activity: Doubles): void {
  activity[entries.firstRow[j]] += amount * entries.firstWeight[j];
  for (let k = entries.start[j]; k < entries.start[j + 1]; k++) activity[entries.row[k]] += amount * entries.weight[k];
}
