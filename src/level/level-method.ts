import { Bundle } from "./bundle.js";

/** A convex function, known through values and subgradients. */
export interface Oracle {
  /** The natural step length of each coordinate; the projection measures distance in these units. */
  readonly unit: Float64Array;
  /** +1 for a coordinate that must not be negative, −1 for one that must not be positive, else 0. Absent: all 0. */
  readonly sign?: Int8Array;
  /** Written by `evaluate`. */
  readonly subgradient: Float64Array;
  /** Written by `evaluate`: the subproblem's solution, of which the method keeps a weighted average. */
  readonly witness: Float64Array;
  /** For a slow oracle: does a bounded part of the work at `point`, and is true once `evaluate` will be quick. */
  advance?(point: Float64Array): boolean;
  evaluate(point: Float64Array): number;
}

export interface LevelSettings {
  /** Stop at a value this low. */
  readonly cutoff: number;
  /** The cap on evaluations. */
  readonly iterations: number;
  /** Evaluations without progress after which the level's distance is halved. */
  readonly patience: number;
  /** Give up once the level's distance is below this share of the distance to the cutoff. */
  readonly stall: number;
}

export type LevelOutcome = "cutoff" | "converged" | "stopped";

/** Work that pauses between its steps. Resuming it with `true` asks it to wrap up at once. */
export type Steps<Result> = Generator<void, Result, boolean | undefined>;

/** The level's distance, relative to the value, at which the method has converged. */
const TOLERANCE = 1e-9;
/** The first level lies halfway to the cutoff, and at most this share of the value below it. */
const FIRST_DISTANCE = 0.03;
/** The level may pass the cutoff by this share of the first distance to it, or the value would only creep up to it. */
const OVERSHOOT = 0.2;
/** From this patience on, a run has the time to learn from bad steps in place of shortening them. */
const PATIENT = 10;
const WALL_ROUNDS = 3;

/** Doubles the level's distance after a step that gained much of it; shrinks it after one that lost as much, or a run of failures. */
function distanceFactor(gainedShare: number, failures: number, patience: number): number {
  if (gainedShare > 0.4) return 2;
  return (gainedShare < -1 && patience < PATIENT ? 0.7 : 1) * (failures > 0 && failures % patience === 0 ? 0.5 : 1);
}

/**
 * The level method: project the best point onto the set where the cuts stay below a level, and evaluate there.
 * The level lies a distance below the best value, which shrinks when the level proves or seems out of reach.
 */
export class LevelMethod {
  /** The best point, its value, and the evaluations of the last run. */
  readonly centre: Float64Array;
  value = Infinity;
  iterations = 0;
  /** Whether the last run was told to wrap up. */
  interrupted = false;
  private endedAtCentre = false;
  private readonly bundle: Bundle;
  private readonly trial: Float64Array;
  /** trial − centre, and a cut's slope, both in the oracle's units. */
  private readonly step: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly oracle: Oracle,
    cuts: number,
  ) {
    const dimension = oracle.unit.length;
    this.centre = new Float64Array(dimension);
    this.trial = new Float64Array(dimension);
    this.step = new Float64Array(dimension);
    this.slope = new Float64Array(dimension);
    this.bundle = new Bundle(cuts, dimension, oracle.witness.length);
  }

  *minimise(start: ArrayLike<number>, settings: LevelSettings): Steps<LevelOutcome> {
    const { oracle, trial } = this;
    const { cutoff } = settings;
    this.begin(start);
    let distance = 0;
    let overshoot = 0;
    let failures = 0;
    for (;;) {
      while (oracle.advance?.(trial) === false) if (yield) return this.interrupt();
      const gain = this.evaluateTrial();
      if (this.value <= cutoff) return "cutoff";
      if (this.value === Infinity) return "stopped";
      const toCutoff = this.value - cutoff;
      failures = gain > 0 ? 0 : failures + 1;
      if (gain === Infinity) {
        overshoot = OVERSHOOT * toCutoff;
        distance = Math.min(toCutoff / 2, FIRST_DISTANCE * (Math.abs(this.value) || 1));
      } else distance *= distanceFactor(gain / distance, failures, settings.patience);
      distance = this.findTrial(Math.min(distance, toCutoff + overshoot));
      if (distance === 0) return "converged";
      const stalled = toCutoff < Infinity && distance < settings.stall * toCutoff;
      if (stalled || this.iterations >= settings.iterations) return "stopped";
      if (yield) return this.interrupt();
    }
  }

  /** The witnesses of the last run, averaged by the weights of their cuts. */
  averageWitness(): Float64Array {
    const average = this.oracle.witness.slice();
    this.bundle.average(average);
    return average;
  }

  /** Leaves the oracle as it is at the best point. False if a slow oracle did not get there in one go. */
  revisitCentre(): boolean {
    if (this.endedAtCentre && !this.interrupted) return true;
    if (this.oracle.advance?.(this.centre) === false) return false;
    this.oracle.evaluate(this.centre);
    return true;
  }

  private interrupt(): LevelOutcome {
    this.interrupted = true;
    return "stopped";
  }

  private begin(start: ArrayLike<number>): void {
    this.interrupted = false;
    this.value = Infinity;
    this.iterations = 0;
    this.bundle.clear();
    this.trial.set(start);
    this.clipTrial();
    this.centre.set(this.trial);
    this.step.fill(0);
  }

  /** Adds the trial's cut and makes the trial the centre if it is better. Returns by how much it is. */
  private evaluateTrial(): number {
    const { oracle, slope, step } = this;
    const value = oracle.evaluate(this.trial);
    const gain = this.value - value;
    this.iterations++;
    if (Number.isFinite(value)) {
      for (let i = 0; i < slope.length; i++) slope[i] = oracle.subgradient[i] * oracle.unit[i];
      this.bundle.add(value, slope, step, oracle.witness);
    }
    this.endedAtCentre = gain > 0;
    if (gain > 0) {
      this.value = value;
      this.centre.set(this.trial);
      this.bundle.moveCentre(step);
    }
    return gain;
  }

  /** Projects onto the lowest level, at most `farthest` away, that the cuts allow. Returns its distance, or 0. */
  private findTrial(farthest: number): number {
    const least = TOLERANCE * Math.abs(this.value) + 1e-14;
    for (let distance = farthest; distance > least; distance /= 2) {
      if (this.projectOnto(this.value - distance)) return distance;
    }
    return 0;
  }

  /** Where the projection leaves the domain, the violated signs are summed into one wall and it is tried again. */
  private projectOnto(level: number): boolean {
    const { trial, centre, step, slope } = this;
    const { unit, sign } = this.oracle;
    for (let round = 1; ; round++) {
      if (!this.bundle.project(level, step)) return false;
      for (let i = 0; i < trial.length; i++) trial[i] = centre[i] + step[i] * unit[i];
      let violation = 0;
      for (let i = 0; sign && i < trial.length; i++) {
        slope[i] = sign[i] * trial[i] < 0 && unit[i] > 0 ? trial[i] / unit[i] : 0;
        violation += slope[i] * slope[i];
      }
      if (violation === 0) return true;
      if (round > WALL_ROUNDS) break;
      this.bundle.add(violation, slope, step);
    }
    this.clipTrial();
    for (let i = 0; i < trial.length; i++) step[i] = unit[i] > 0 ? (trial[i] - centre[i]) / unit[i] : 0;
    return true;
  }

  private clipTrial(): void {
    const { sign } = this.oracle;
    for (let i = 0; sign && i < sign.length; i++) if (sign[i] * this.trial[i] < 0) this.trial[i] = 0;
  }
}
