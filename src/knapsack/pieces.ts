/** Items with positive weight and gain, in order of falling gain per weight. */
export class Pieces {
  count = 0;
  /** The greedy solution takes the pieces before this one. */
  taken = 0;
  readonly weight: number[] = [];
  readonly gain: number[] = [];
  readonly rate: number[] = [];
  readonly variable: number[] = [];
  /** What taking the piece adds to its variable. */
  readonly step: number[] = [];

  clear(): void {
    this.count = 0;
    this.taken = 0;
  }

  add(variable: number, step: number, weight: number, gain: number, rate: number): void {
    const k = this.count++;
    this.variable[k] = variable;
    this.step[k] = step;
    this.weight[k] = weight;
    this.gain[k] = gain;
    this.rate[k] = rate;
  }

  /** The rate of the first piece that the greedy solution leaves. */
  nextRate(): number {
    return this.taken < this.count ? this.rate[this.taken] : 0;
  }
}
