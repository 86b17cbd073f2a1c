import { addMultiple, copyDoubles, Doubles, dot, doubles, Ints, ints } from "../arrays";
import { Projection } from "./projection";

/**
 * A bounded memory of cuts, written around a centre: value_k + slope_k·step ≤ share_k·level.
 * The share is 1 for a cut of the function and 0 for a wall of its domain.
 */
export class Bundle {
  @exposed count: i32 = 0;
  dimension: i32 = 0;
  private newest: i32 = 0;
  /** The centre's own cut. It is never given up, so the centre always lies above a lower level. */
  anchor: i32 = 0;
  slope: StaticArray<Doubles>;
  /** The subproblem's solution that gave each cut. */
  private primalPoint: StaticArray<Doubles>;
  value: Doubles;
  /** The value at centre + step, where the next cut will be made. */
  private valueAtStep: Doubles;
  share: Doubles;
  /** Projections since the cut last had weight. */
  idle: Ints;
  private projection: Projection;

  constructor(
    public room: i32,
    mostDimensions: i32,
    private primalSize: i32,
  ) {
    this.slope = new StaticArray<Doubles>(room);
    this.primalPoint = new StaticArray<Doubles>(room);
    this.value = doubles(room);
    this.valueAtStep = doubles(room);
    this.share = doubles(room);
    this.idle = ints(room);
    this.projection = new Projection(room);
    for (let k = 0; k < room; k++) {
      this.slope[k] = doubles(mostDimensions);
      this.primalPoint[k] = doubles(primalSize);
    }
  }

  /** By cut: its weight in the last projection. */
  get weight(): Doubles {
    return this.projection.weight;
  }

  clear(dimension: i32): void {
    this.count = 0;
    this.dimension = dimension;
  }

  /** Adds the cut that has `value` at centre + step. A wall has no primal point. */
  add(value: f64, slope: Doubles, step: Doubles, primalPoint: Doubles | null, share: f64): void {
    const k = this.count < this.room ? this.count++ : this.vacate();
    this.newest = k;
    copyDoubles(this.slope[k], slope, this.dimension);
    this.primalPoint[k].fill(0);
    if (primalPoint) addMultiple(this.primalPoint[k], share, primalPoint, this.primalSize);
    this.valueAtStep[k] = value;
    this.value[k] = value - dot(slope, step, this.dimension);
    this.share[k] = share;
    this.idle[k] = 0;
    this.projection.weight[k] = 0;
    for (let l = 0; l < this.count; l++) this.setGram(k, l, dot(slope, this.slope[l], this.dimension));
    this.projection.forget(k);
  }

  /** Moves the centre to where the newest cut was made. */
  moveCentre(): void {
    this.anchor = this.newest;
    copyDoubles(this.value, this.valueAtStep, this.count);
  }

  /** The shortest step from the centre to where no cut is above `level`. False if there is no such place. */
  project(level: f64, step: Doubles): bool {
    const projection = this.projection;
    for (let k = 0; k < this.count; k++) projection.excess[k] = this.value[k] - this.share[k] * level;
    if (!projection.solve(this.count)) return false;
    memory.fill(changetype<usize>(step), 0, usize(this.dimension) << 3);
    for (let k = 0; k < this.count; k++) {
      const weight = projection.weight[k];
      this.idle[k] = weight > 0 ? 0 : this.idle[k] + 1;
      this.valueAtStep[k] = this.value[k] + projection.changeOf(k);
      if (weight > 0) addMultiple(step, -weight, this.slope[k], this.dimension);
    }
    return true;
  }

  /** For a step that is not the one that `project` gave. */
  changeStep(step: Doubles): void {
    for (let k = 0; k < this.count; k++) this.valueAtStep[k] = this.value[k] + dot(this.slope[k], step, this.dimension);
  }

  /** The primal points averaged by their cuts' weights: nearly a primal solution. Leaves `target` if no cut has weight. */
  @exposed average(target: Doubles): void {
    const weight = this.projection.weight;
    const total = dot(weight, this.share, this.count);
    if (!(total > 0 && total < Infinity)) return;
    target.fill(0);
    for (let k = 0; k < this.count; k++)
      if (weight[k] > 0) addMultiple(target, weight[k] / total, this.primalPoint[k], this.primalSize);
  }

  @inline private setGram(k: i32, l: i32, product: f64): void {
    this.projection.gram[k * this.room + l] = product;
    this.projection.gram[l * this.room + k] = product;
  }

  private lightestBut(other: i32): i32 {
    const weight = this.projection.weight;
    let found = -1;
    for (let k = 0; k < this.room; k++) {
      if (k === this.anchor || k === other) continue;
      if (found < 0 || (weight[k] === weight[found] ? this.idle[k] > this.idle[found] : weight[k] < weight[found]))
        found = k;
    }
    return found;
  }

  /** Frees the place of the longest idle cut. If all have weight, merging the two lightest keeps the projection. */
  private vacate(): i32 {
    const weight = this.projection.weight;
    const from = this.lightestBut(-1);
    if (!(weight[from] > 0)) return from;
    const into = this.lightestBut(from);
    const part = weight[from] / (weight[from] + weight[into]);
    blend(this.slope[into], this.slope[from], part, this.dimension);
    blend(this.primalPoint[into], this.primalPoint[from], part, this.primalSize);
    this.value[into] += part * (this.value[from] - this.value[into]);
    this.valueAtStep[into] += part * (this.valueAtStep[from] - this.valueAtStep[into]);
    this.share[into] += part * (this.share[from] - this.share[into]);
    weight[into] += weight[from];
    const gram = this.projection.gram;
    for (let l = 0; l < this.room; l++)
      if (l !== into)
        this.setGram(into, l, (1 - part) * gram[into * this.room + l] + part * gram[from * this.room + l]);
    this.setGram(into, into, dot(this.slope[into], this.slope[into], this.dimension));
    this.projection.forget(into);
    return from;
  }
}

function blend(into: Doubles, from: Doubles, part: f64, length: i32): void {
  for (let i = 0; i < length; i++) into[i] += part * (from[i] - into[i]);
}
