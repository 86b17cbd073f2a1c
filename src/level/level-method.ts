import type { Kernel } from "../kernel/kernel.js";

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
}

export type LevelOutcome = "cutoff" | "converged" | "stopped";

/** By the kernel's codes. At 0 the run goes on. */
export const OUTCOMES = [undefined, "cutoff", "converged", "stopped"] as const;

/** Work that pauses between its steps. Resuming it with `true` asks it to wrap up at once. */
export type Steps<Result> = Generator<void, Result, boolean | undefined>;

/** The level method of kernel/level, for a function that is evaluated in JavaScript. */
export class LevelMethod {
  /** Whether the last run was told to wrap up. */
  interrupted = false;
  private readonly address: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly oracle: Oracle,
    cuts: number,
  ) {
    const { call } = kernel;
    this.address = call.newLevel(oracle.unit.length, oracle.witness.length, cuts);
    kernel.doubles(call.levelUnit(this.address)).set(oracle.unit);
    kernel.doubles(call.levelSign(this.address)).set(oracle.sign ?? []);
  }

  /** The best point of the last run. */
  get centre(): Float64Array {
    return this.kernel.doubles(this.kernel.call.levelCentre(this.address)).slice();
  }

  get value(): number {
    return this.kernel.call.levelValue(this.address);
  }

  get iterations(): number {
    return this.kernel.call.levelIterations(this.address);
  }

  /** Counted work, over all runs and without the oracle's. */
  get work(): number {
    return this.kernel.call.levelWork(this.address);
  }

  *minimise(start: ArrayLike<number>, { cutoff, iterations }: LevelSettings): Steps<LevelOutcome> {
    const { kernel, oracle, address } = this;
    const { call } = kernel;
    const trial = new Float64Array(start.length);
    this.interrupted = false;
    kernel.doubles(call.levelTrial(address)).set(start);
    call.beginLevel(address, cutoff, Math.min(iterations, 1e9));
    for (;;) {
      trial.set(kernel.doubles(call.levelTrial(address)));
      while (oracle.advance?.(trial) === false) if (yield) return this.interrupt();
      const value = oracle.evaluate(trial);
      kernel.doubles(call.levelSubgradient(address)).set(oracle.subgradient);
      kernel.doubles(call.levelWitness(address)).set(oracle.witness);
      const outcome = OUTCOMES[call.tellLevel(address, value)];
      if (outcome) return outcome;
      if (yield) return this.interrupt();
    }
  }

  /** The witnesses of the last run, averaged by the weights of their cuts. */
  averageWitness(): Float64Array {
    const { kernel, address } = this;
    kernel.doubles(kernel.call.levelWitness(address)).set(this.oracle.witness);
    kernel.call.averageLevelWitness(address);
    return kernel.doubles(kernel.call.levelWitness(address)).slice();
  }

  /** Leaves the oracle as it is at the best point. False if a slow oracle did not get there in one go. */
  revisitCentre(): boolean {
    if (this.kernel.call.levelIsAtCentre(this.address) && !this.interrupted) return true;
    const { centre } = this;
    if (this.oracle.advance?.(centre) === false) return false;
    this.oracle.evaluate(centre);
    return true;
  }

  private interrupt(): LevelOutcome {
    this.interrupted = true;
    return "stopped";
  }
}
