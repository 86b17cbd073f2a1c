// What a run of the level method leaves to a later one on the same function, besides its best point: the level's distance, and some cuts.
// The first is the average of all by their weights. By itself it gives the same next point as they do together. The others are those
// that were in use last, as many as a small budget holds. Each is kept as its height below the best value, and its slope.

import { addMultiple, Doubles, dot, doubles, Ints, ints, larger, smaller, sortByFallingKey } from "../arrays";
import { Bundle } from "./bundle";

/** The numbers that the slopes may take, unless one alone takes more. */
const BUDGET = 600;
const DISTANCE = 0;
const FAILURES = 1;
const COUNT = 2;
const HEADER = 3;

@exposed
export class RunMemory {
  /** The header, the averaged primal point, and for each cut its height, its share and its slope. */
  @exposed numbers: Doubles;
  private room: i32;
  private order: Ints;
  private merit: Doubles;
  private slope: Doubles;
  private primalPoint: Doubles;

  constructor(mostDimensions: i32, primalSize: i32, cuts: i32) {
    const room = max(1, min(cuts - 2, BUDGET / max(1, mostDimensions)));
    this.numbers = doubles(HEADER + primalSize + room * (2 + mostDimensions));
    this.room = room;
    this.order = ints(cuts);
    this.merit = doubles(cuts);
    this.slope = doubles(mostDimensions);
    this.primalPoint = doubles(primalSize);
  }

  get distance(): f64 {
    return this.numbers[DISTANCE];
  }

  get failures(): i32 {
    return i32(larger(0, smaller(this.numbers[FAILURES], 1e6)));
  }

  /** `unit` is that of the bundle's slopes. They are kept without it, since a later run may have another. */
  store(bundle: Bundle, unit: Doubles, best: f64, distance: f64, failures: i32): void {
    const numbers = this.numbers;
    numbers.fill(0);
    if (!isFinite(best)) return;
    numbers[DISTANCE] = distance;
    numbers[FAILURES] = failures;
    this.primalPoint.fill(0);
    bundle.average(this.primalPoint);
    for (let j = 0; j < this.primalPoint.length; j++) numbers[HEADER + j] = this.primalPoint[j];
    const weight = bundle.weight;
    let total = 0.0;
    let others = 0;
    for (let k = 0; k < bundle.count; k++) {
      total += weight[k];
      this.merit[k] = weight[k] > 0 ? weight[k] : -bundle.idle[k];
      if (k !== bundle.anchor) this.order[others++] = k;
    }
    if (!(total > 0 && total < Infinity)) return;
    this.slope.fill(0);
    for (let k = 0; k < bundle.count; k++)
      addMultiple(this.slope, weight[k] / total, bundle.slope[k], bundle.dimension);
    const share = dot(weight, bundle.share, bundle.count) / total;
    this.put(dot(weight, bundle.value, bundle.count) / total - share * best, share, this.slope, unit, bundle.dimension);
    sortByFallingKey(this.order, others, this.merit);
    for (let place = 0; place < others && place < this.room - 1; place++) {
      const k = this.order[place];
      this.put(bundle.value[k] - bundle.share[k] * best, bundle.share[k], bundle.slope[k], unit, bundle.dimension);
    }
  }

  /** Adds the cuts to a bundle whose centre has the value `best`. `atCentre` is a step of 0. */
  restore(bundle: Bundle, unit: Doubles, best: f64, atCentre: Doubles): void {
    const numbers = this.numbers;
    for (let j = 0; j < this.primalPoint.length; j++) this.primalPoint[j] = numbers[HEADER + j];
    for (let k = 0; k < this.room && k < numbers[COUNT]; k++) {
      const at = this.placeOf(k);
      const share = larger(0, smaller(1, numbers[at + 1]));
      for (let i = 0; i < bundle.dimension; i++) this.slope[i] = numbers[at + 2 + i] * unit[i];
      bundle.add(smaller(0, numbers[at]) + share * best, this.slope, atCentre, this.primalPoint, share);
    }
  }

  private placeOf(cut: i32): i32 {
    return HEADER + this.primalPoint.length + cut * (2 + this.slope.length);
  }

  private put(height: f64, share: f64, slope: Doubles, unit: Doubles, dimension: i32): void {
    const numbers = this.numbers;
    const at = this.placeOf(i32(numbers[COUNT]));
    numbers[COUNT] += 1;
    numbers[at] = height;
    numbers[at + 1] = share;
    for (let i = 0; i < dimension; i++) numbers[at + 2 + i] = unit[i] > 0 ? slope[i] / unit[i] : 0;
  }
}
