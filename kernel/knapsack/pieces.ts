import { Doubles, doubles, Ints, ints, withRoom } from "../arrays";

/** Items with positive weight and gain, in order of falling gain per weight. */
export class Pieces {
  count: i32 = 0;
  /** The greedy solution takes the pieces before this one. */
  taken: i32 = 0;
  weight: Doubles = doubles(0);
  gain: Doubles = doubles(0);
  rate: Doubles = doubles(0);
  variable: Ints = ints(0);
  /** What taking the piece adds to its variable. */
  step: Doubles = doubles(0);

  clear(): void {
    this.count = 0;
    this.taken = 0;
  }

  @inline add(variable: i32, step: f64, weight: f64, gain: f64, rate: f64): void {
    const k = this.count++;
    if (k === this.rate.length) this.grow();
    this.variable[k] = variable;
    this.step[k] = step;
    this.weight[k] = weight;
    this.gain[k] = gain;
    this.rate[k] = rate;
  }

  /** The rate of the first piece that the greedy solution leaves. */
  @inline nextRate(): f64 {
    return this.taken < this.count ? this.rate[this.taken] : 0;
  }

  /** Changes the greedy `solution` by one piece. */
  toggle(piece: i32, solution: Doubles): void {
    solution[this.variable[piece]] += piece < this.taken ? -this.step[piece] : this.step[piece];
  }

  areWholeUpTo(heaviest: f64): bool {
    for (let k = 0; k < this.count; k++)
      if (this.weight[k] > heaviest || this.weight[k] !== Math.floor(this.weight[k])) return false;
    return true;
  }

  private grow(): void {
    this.variable = withRoom(this.variable, this.count);
    this.step = withRoom(this.step, this.count);
    this.weight = withRoom(this.weight, this.count);
    this.gain = withRoom(this.gain, this.count);
    this.rate = withRoom(this.rate, this.count);
  }
}
