import type { StatisticArrays } from "./statistics.js";

/** Each new sample scales the weight of the older ones by this; they come from other parts of the graph. */
const MEMORY = 0.9;

/** Learns by how much the bound falls, per unit, when a variable is pushed down or up. */
export class PseudoCosts {
  /** By 2·variable, + 1 for up. */
  private readonly total: Float64Array;
  private readonly samples: Float64Array;
  /** The mean fall per unit and weight, by direction: the estimate for a variable without samples of its own. */
  private readonly overallTotal = Float64Array.of(1e-9, 1e-9);
  private readonly overallSamples = Float64Array.of(1e-9, 1e-9);

  constructor(private readonly weight: Float64Array) {
    this.total = new Float64Array(2 * weight.length);
    this.samples = new Float64Array(2 * weight.length);
  }

  get statisticArrays(): StatisticArrays {
    const { total, samples, overallTotal, overallSamples } = this;
    return { total, samples, overallTotal, overallSamples };
  }

  /** Moving `variable` by `shift` lowered the bound by `fall`. */
  learn(variable: number, shift: number, fall: number): void {
    const rate = Math.max(0, fall) / Math.max(Math.abs(shift), 1e-3);
    if (!(rate < Infinity)) return;
    const up = +(shift > 0);
    this.total[2 * variable + up] = MEMORY * this.total[2 * variable + up] + rate;
    this.samples[2 * variable + up] = MEMORY * this.samples[2 * variable + up] + 1;
    this.overallTotal[up] += rate;
    this.overallSamples[up] += this.weight[variable];
  }

  /** The expected fall of the bound when moving `variable` by `shift`. */
  fall(variable: number, shift: number): number {
    const up = +(shift > 0);
    const prior = (this.weight[variable] * this.overallTotal[up]) / this.overallSamples[up];
    return (Math.abs(shift) * (this.total[2 * variable + up] + prior)) / (this.samples[2 * variable + up] + 1);
  }

  /** The merit of splitting at a value with this fractional part: both children should fall. */
  merit(variable: number, fraction: number): number {
    return (this.fall(variable, -fraction) + 1e-12) * (this.fall(variable, 1 - fraction) + 1e-12);
  }
}
