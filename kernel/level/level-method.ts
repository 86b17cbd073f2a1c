// The level method minimises a convex function that is known only by values and subgradients. Each evaluation gives
// a cut, a linear function below it. The next point is the one nearest to the best point so far, the centre, at which
// no remembered cut is above a level. The level lies some distance below the best value: that distance grows after
// good steps, and shrinks when the level proves or seems out of reach. The caller evaluates the function at `trial`
// and hands the value to `tell`, until that gives an outcome.

import { copyDoubles, Doubles, doubles, larger, smaller } from "../arrays";
import { Bundle } from "./bundle";
import { RunMemory } from "./run-memory";

export const GOES_ON = 0;
export const CUTOFF = 1;
export const CONVERGED = 2;
export const STOPPED = 3;

/** The level's distance, relative to the value, at which the method has converged. */
const TOLERANCE: f64 = 1e-9;
/** The first level lies at the cutoff if the coordinates have ranges, and always at most this share of the value below it. */
const FIRST_DISTANCE: f64 = 0.03;
const LEAST_FIRST: f64 = 1e-4;
/** The level may pass the cutoff by this share of the first distance to it, or the value would only creep up to it. */
const OVERSHOOT: f64 = 0.2;
/** From this patience on, a run has the time to learn from bad steps in place of shortening them. */
const PATIENT = 10;
/** Multipliers with ranges are those of sites without capacities, whose many kinks make most steps fail even at a sound level. */
const CONFINED_PATIENCE = 20;
const FEW_DIMENSIONS = 30;
const LONG_RUN = 100;
const WALL_ROUNDS = 3;
const MOST_HALVINGS = 200;

@exposed
export class LevelMethod {
  /** The natural step length of each coordinate; the projection measures distance in these units. */
  @exposed unit: Doubles;
  /** +1 for a coordinate that must not be negative, −1 for one that must not be positive, else 0. */
  @exposed sign: Doubles;
  /** Where to evaluate next. Before `begin`, the start. */
  @exposed trial: Doubles;
  /** To be filled by each evaluation: the subgradient, and the subproblem's solution, of which an average is kept. */
  @exposed subgradient: Doubles;
  @exposed primalPoint: Doubles;
  /** The best point, its value, and the evaluations of this run. */
  @exposed centre: Doubles;
  @exposed value: f64 = Infinity;
  @exposed iterations: i32 = 0;
  /** Whether the last evaluation was the best. */
  @exposed isAtCentre: bool = false;
  @exposed work: f64 = 0;
  /** The share of the way to the cutoff at which the first level lies. */
  @exposed firstShare: f64 = 0.5;
  @exposed bundle: Bundle;
  /** After `remember`; and before a run that carries on, what an earlier one has left. */
  @exposed memory: RunMemory;
  @exposed carriesOn: bool = false;
  /** Where a run starts at the best multipliers of a weaker bound: that bound. What it gains on it shows how far it may fall. */
  @exposed known: f64 = Infinity;
  /** The value of the last evaluation, and how far the next level lies below the best. */
  @exposed lastValue: f64 = Infinity;
  @exposed distance: f64 = 0;
  /** trial − centre, and a cut's slope, both in units. */
  private step: Doubles;
  private slope: Doubles;
  private dimension: i32 = 0;
  /** No coordinate before this one has a sign. */
  private firstSigned: i32 = 0;
  /** The first `confined` coordinates lie within these. */
  private least: Doubles = doubles(0);
  private most: Doubles = doubles(0);
  private confined: i32 = 0;
  private cutoff: f64 = 0;
  private mostIterations: i32 = 0;
  private overshoot: f64 = 0;
  private failures: i32 = 0;

  constructor(mostDimensions: i32, primalSize: i32, cuts: i32) {
    this.unit = doubles(mostDimensions);
    this.sign = doubles(mostDimensions);
    this.trial = doubles(mostDimensions);
    this.subgradient = doubles(mostDimensions);
    this.primalPoint = doubles(primalSize);
    this.centre = doubles(mostDimensions);
    this.step = doubles(mostDimensions);
    this.slope = doubles(mostDimensions);
    this.bundle = new Bundle(cuts, mostDimensions, primalSize);
    this.memory = new RunMemory(mostDimensions, primalSize, cuts);
  }

  /** Trials are clipped to these ranges. At an end of one, the caller's slope must not lead out of it. */
  confine(least: Doubles, most: Doubles, count: i32): void {
    this.least = least;
    this.most = most;
    this.confined = count;
  }

  /** Starts a run over the first `dimension` coordinates, which ends at a value as low as `cutoff`, or at the cap. */
  @exposed begin(dimension: i32, cutoff: f64, mostIterations: i32): void {
    this.dimension = dimension;
    this.cutoff = cutoff;
    this.mostIterations = mostIterations;
    this.value = Infinity;
    this.iterations = this.failures = this.firstSigned = 0;
    while (this.firstSigned < dimension && this.sign[this.firstSigned] === 0) this.firstSigned++;
    this.bundle.clear(dimension);
    this.clipTrial();
    copyDoubles(this.centre, this.trial, dimension);
    this.step.fill(0, 0, dimension);
  }

  /** Takes the value at `trial`. Unless the run has ended, `trial` is then the next point. */
  @exposed tell(value: f64): i32 {
    const gain = this.record(value);
    if (this.value <= this.cutoff) return CUTOFF;
    if (this.value === Infinity) return STOPPED;
    const toCutoff = this.value - this.cutoff;
    this.failures = gain > 0 ? 0 : this.failures + 1;
    if (gain === Infinity) {
      this.overshoot = OVERSHOOT * toCutoff;
      const size = abs(this.value) > 1e-9 ? abs(this.value) : 1;
      // A value near 0 says nothing about the function's scale, but the way to the cutoff does.
      this.distance = smaller(
        toCutoff * (this.confined > 0 ? 1 : this.firstShare),
        FIRST_DISTANCE * (toCutoff < Infinity ? larger(size, toCutoff) : size),
      );
      if (toCutoff === Infinity)
        this.distance = smaller(this.distance, larger(this.known - this.value, LEAST_FIRST * size));
      // Among many kinks, a long run that aims at a cutoff gets stuck less often if it starts afresh.
      if (this.carriesOn && !(this.confined > 0 && toCutoff < Infinity && this.mostIterations > LONG_RUN))
        this.recall();
    } else this.distance *= this.distanceFactor(gain / this.distance);
    this.distance = this.findTrial(smaller(this.distance, toCutoff + this.overshoot));
    if (this.distance === 0) return CONVERGED;
    // A short run gives up as soon as the cutoff looks out of reach.
    const stall = this.confined > 0 ? 0.01 : this.mostIterations > LONG_RUN ? 0.001 : 0.02;
    const isStalled = toCutoff < Infinity && this.distance < stall * toCutoff;
    return isStalled || this.iterations >= this.mostIterations ? STOPPED : GOES_ON;
  }

  /** After a run, and before `widen`. */
  @exposed remember(): void {
    this.memory.store(this.bundle, this.unit, this.value, this.distance, this.failures);
  }

  /** After a run. Near the centre few cuts have weight, so for an average of the primal points it takes a lower level that they allow. */
  widen(): void {
    const farthest = smaller(0.2 * (this.value - this.cutoff), 1e-3 * abs(this.value));
    for (let distance = farthest, k = 0; distance > this.distance && k < 20; distance /= 2, k++)
      if (this.bundle.project(this.value - distance, this.step)) return;
    this.bundle.project(this.value - this.distance, this.step);
  }

  private recall(): void {
    const memory = this.memory;
    if (memory.distance > 0) this.distance = memory.distance;
    this.failures = memory.failures;
    memory.restore(this.bundle, this.unit, this.value, this.step);
  }

  /** Doubles the distance after a step that gained much of it; shrinks it after one that lost as much, or a run of failures. */
  private distanceFactor(gainedShare: f64): f64 {
    if (gainedShare > 0.4) return 2;
    // With few sides and room for a cut on each, a level that is out of reach soon proves so. Only a run that aims at a cutoff cannot wait.
    const isSmall = this.dimension <= FEW_DIMENSIONS && this.bundle.room > 2 * this.dimension;
    if (isSmall && this.cutoff === -Infinity) return 1;
    // A short run must move its level at the first sign of trouble; a long one can wait for the cuts to gather.
    const patience = max(this.confined > 0 ? CONFINED_PATIENCE : 6, min((this.mostIterations + 40) / 80, 25));
    return (
      (gainedShare < -1 && patience < PATIENT ? 0.7 : 1) *
      (this.failures > 0 && this.failures % patience === 0 ? 0.5 : 1)
    );
  }

  /** Adds the trial's cut and makes the trial the centre if it is better. Returns by how much it is. */
  private record(value: f64): f64 {
    const gain = this.value - value;
    this.iterations++;
    this.lastValue = value;
    this.work += this.dimension * (4 + this.bundle.count / 2) + this.bundle.count * this.bundle.count;
    if (isFinite(value)) {
      for (let i = 0; i < this.dimension; i++) this.slope[i] = this.subgradient[i] * this.unit[i];
      this.bundle.add(value, this.slope, this.step, this.primalPoint, 1);
    }
    this.isAtCentre = gain > 0;
    if (gain > 0) {
      this.value = value;
      copyDoubles(this.centre, this.trial, this.dimension);
      this.bundle.moveCentre();
    }
    return gain;
  }

  /** Projects onto the lowest level, at most `farthest` away, that the cuts allow. Returns its distance, or 0. */
  private findTrial(farthest: f64): f64 {
    const least = TOLERANCE * abs(this.value) + 1e-14;
    for (let distance = farthest, k = 0; distance > least && k < MOST_HALVINGS; distance /= 2, k++) {
      if (this.projectOnto(this.value - distance)) return distance;
    }
    return 0;
  }

  /** Where the projection leaves the domain, the violated signs are summed into one wall and it is tried again. */
  private projectOnto(level: f64): bool {
    const trial = this.trial;
    const unit = this.unit;
    for (let round = 1; ; round++) {
      if (!this.bundle.project(level, this.step)) return false;
      for (let i = 0; i < this.dimension; i++) trial[i] = this.centre[i] + this.step[i] * unit[i];
      let violation = 0.0;
      for (let i = this.firstSigned; i < this.dimension; i++) {
        this.slope[i] = this.sign[i] * trial[i] < 0 && unit[i] > 0 ? trial[i] / unit[i] : 0;
        violation += this.slope[i] * this.slope[i];
      }
      if (violation === 0 && this.confined === 0) return true;
      if (violation === 0 || round > WALL_ROUNDS) break;
      this.slope.fill(0, 0, this.firstSigned);
      this.bundle.add(violation, this.slope, this.step, null, 0);
    }
    this.clipTrial();
    for (let i = 0; i < this.dimension; i++) this.step[i] = unit[i] > 0 ? (trial[i] - this.centre[i]) / unit[i] : 0;
    this.bundle.changeStep(this.step);
    return true;
  }

  private clipTrial(): void {
    for (let i = 0; i < this.confined; i++) this.trial[i] = larger(this.least[i], smaller(this.trial[i], this.most[i]));
    for (let i = this.firstSigned; i < this.dimension; i++) if (this.sign[i] * this.trial[i] < 0) this.trial[i] = 0;
  }
}
