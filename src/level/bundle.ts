import { Projection } from "./projection.js";

function dot(left: Float64Array, right: Float64Array): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < left.length; i += 2) {
    even += left[i - 1] * right[i - 1];
    odd += left[i] * right[i];
  }
  return even + odd + (i === left.length ? left[i - 1] * right[i - 1] : 0);
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/**
 * A bounded memory of cuts, written around a centre: value_k + slope_k·step ≤ share_k·level.
 * The share is 1 for a cut of the function and 0 for a wall of its domain.
 */
export class Bundle {
  private count = 0;
  private newest = 0;
  /** The centre's own cut. It is never given up, so the centre always lies above a lower level. */
  private anchor = 0;
  private readonly slope: Float64Array[];
  /** The subproblem's solution that gave each cut. */
  private readonly witness: Float64Array[];
  private readonly value: Float64Array;
  private readonly share: Float64Array;
  /** Projections since the cut last had weight. */
  private readonly idle: Int32Array;
  private readonly projection: Projection;

  constructor(
    private readonly room: number,
    dimension: number,
    witnessSize: number,
  ) {
    this.slope = Array.from({ length: room }, () => new Float64Array(dimension));
    this.witness = Array.from({ length: room }, () => new Float64Array(witnessSize));
    this.value = new Float64Array(room);
    this.share = new Float64Array(room);
    this.idle = new Int32Array(room);
    this.projection = new Projection(room);
  }

  clear(): void {
    this.count = 0;
  }

  /** Adds the cut that has `value` at centre + step. A wall has no witness. */
  add(value: number, slope: Float64Array, step: Float64Array, witness?: Float64Array): void {
    const k = this.count < this.room ? this.count++ : this.vacate();
    this.newest = k;
    this.slope[k].set(slope);
    if (witness) this.witness[k].set(witness);
    else this.witness[k].fill(0);
    this.value[k] = value - dot(slope, step);
    this.share[k] = witness ? 1 : 0;
    this.idle[k] = 0;
    this.projection.weight[k] = 0;
    this.updateGram(k);
  }

  /** Moves the centre to where the newest cut was made. */
  moveCentre(step: Float64Array): void {
    this.anchor = this.newest;
    for (let k = 0; k < this.count; k++) this.value[k] += dot(this.slope[k], step);
  }

  /** The shortest step from the centre to where no cut is above `level`. False if there is no such place. */
  project(level: number, step: Float64Array): boolean {
    const { weight, excess } = this.projection;
    for (let k = 0; k < this.count; k++) excess[k] = this.value[k] - this.share[k] * level;
    if (!this.projection.solve(this.count)) return false;
    step.fill(0);
    for (let k = 0; k < this.count; k++) {
      this.idle[k] = weight[k] > 0 ? 0 : this.idle[k] + 1;
      if (weight[k] > 0) addMultiple(step, -weight[k], this.slope[k]);
    }
    return true;
  }

  /** The witnesses averaged by their cuts' weights: nearly a primal solution. Leaves `target` if no cut has weight. */
  average(target: Float64Array): void {
    const { weight } = this.projection;
    let total = 0;
    for (let k = 0; k < this.count; k++) total += weight[k] * this.share[k];
    if (!(total > 0 && total < Infinity)) return;
    target.fill(0);
    for (let k = 0; k < this.count; k++) if (weight[k] > 0) addMultiple(target, weight[k] / total, this.witness[k]);
  }

  private updateGram(k: number): void {
    const { gram } = this.projection;
    for (let l = 0; l < this.count; l++)
      gram[k * this.room + l] = gram[l * this.room + k] = dot(this.slope[k], this.slope[l]);
  }

  /** Frees the place of the longest idle cut. If all have weight, merging the two lightest keeps the projection. */
  private vacate(): number {
    const { weight } = this.projection;
    const precedes = (k: number, l: number) =>
      weight[k] === weight[l] ? this.idle[k] > this.idle[l] : weight[k] < weight[l];
    const lightestBut = (other: number) => {
      let found = -1;
      for (let k = 0; k < this.room; k++)
        if (k !== this.anchor && k !== other && (found < 0 || precedes(k, found))) found = k;
      return found;
    };
    const lightest = lightestBut(-1);
    if (!(weight[lightest] > 0)) return lightest;
    const next = lightestBut(lightest);
    const part = weight[lightest] / (weight[lightest] + weight[next]);
    for (const vectors of [this.slope, this.witness]) {
      const [into, from] = [vectors[next], vectors[lightest]];
      for (let i = 0; i < into.length; i++) into[i] += part * (from[i] - into[i]);
    }
    for (const numbers of [this.value, this.share]) numbers[next] += part * (numbers[lightest] - numbers[next]);
    weight[next] += weight[lightest];
    this.updateGram(next);
    return lightest;
  }
}
