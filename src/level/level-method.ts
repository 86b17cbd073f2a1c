import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Steps } from "../model/steps.js";

/** A convex function, known through values and subgradients. */
export interface Oracle {
  /** The natural step length of each coordinate; the projection measures distance in these units. */
  readonly unit: Float64Array;
  /** +1 for a coordinate that must not be negative, −1 for one that must not be positive, else 0. Absent: all 0. */
  readonly sign?: Int8Array;
  /** Written by `evaluate`. */
  readonly subgradient: Float64Array;
  /** Written by `evaluate`: the subproblem's solution, of which the method keeps a weighted average. */
  readonly primalPoint: Float64Array;
  /** For a slow oracle: does a bounded part of the work at `point`, and is true once `evaluate` will be quick. */
  advance?(point: Float64Array): boolean;
  evaluate(point: Float64Array): number;
}

export interface LevelSettings {
  /** Stop at a value this low. */
  readonly cutoff: number;
  /** The cap on evaluations. */
  readonly iterations: number;
  /** Gets what a later run needs to carry on. With `carriesOn`, it holds what an earlier run on the same function has left. */
  readonly memory?: Float64Array;
  readonly carriesOn?: boolean;
  /** The value of a weaker bound at the start, if that is near the minimum. */
  readonly known?: number;
  readonly onIteration?: (figures: LevelFigures) => void;
}

/** After one evaluation. */
export interface LevelFigures {
  readonly value: number;
  readonly best: number;
  /** Where the next step aims. */
  readonly level: number;
  readonly cuts: number;
}

export const figuresOf = ({ lastValue, value, distance, bundle }: native.LevelMethod): LevelFigures => ({
  value: lastValue,
  best: value,
  level: value - distance,
  cuts: bundle.count,
});

/** To be called before a run. */
export function recall(
  level: native.LevelMethod,
  { memory, carriesOn = false, known = Infinity }: LevelSettings,
): void {
  level.carriesOn = carriesOn;
  level.known = known;
  if (memory && carriesOn) level.memory.numbers.set(memory);
}

export type LevelOutcome = "cutoff" | "converged" | "stopped";

/** By the kernel's codes. At 0 the run goes on. */
export const OUTCOMES = [undefined, "cutoff", "converged", "stopped"] as const;

/** The level method of kernel/level, for a function that is evaluated in JavaScript. */
export class LevelMethod {
  /** Whether the last run was told to wrap up. */
  interrupted = false;
  private readonly inner: native.LevelMethod;

  constructor(
    kernel: Kernel,
    private readonly oracle: Oracle,
    cuts: number,
  ) {
    const { unit, primalPoint, sign = [] } = oracle;
    this.inner = native.newLevelMethod(kernel, { mostDimensions: unit.length, primalSize: primalPoint.length, cuts });
    this.inner.unit.set(unit);
    this.inner.sign.set(sign);
  }

  /** The best point of the last run. */
  get centre(): Float64Array {
    return this.inner.centre.copy();
  }

  get value(): number {
    return this.inner.value;
  }

  get iterations(): number {
    return this.inner.iterations;
  }

  /** Counted work, over all runs and without the oracle's. */
  get work(): number {
    return this.inner.work;
  }

  get memorySize(): number {
    return this.inner.memory.numbers.view.length;
  }

  *minimise(start: ArrayLike<number>, settings: LevelSettings): Steps<LevelOutcome> {
    recall(this.inner, settings);
    const outcome = yield* this.run(start, settings);
    if (settings.memory) this.inner.remember();
    settings.memory?.set(this.inner.memory.numbers.view);
    return outcome;
  }

  private *run(start: ArrayLike<number>, { cutoff, iterations, onIteration }: LevelSettings): Steps<LevelOutcome> {
    const { oracle, inner } = this;
    const trial = new Float64Array(start.length);
    this.interrupted = false;
    inner.trial.set(start);
    inner.begin({ dimension: oracle.unit.length, cutoff, mostIterations: Math.min(iterations, 1e9) });
    for (;;) {
      trial.set(inner.trial.view);
      while (oracle.advance?.(trial) === false) if (yield) return this.interrupt();
      const value = oracle.evaluate(trial);
      inner.subgradient.set(oracle.subgradient);
      inner.primalPoint.set(oracle.primalPoint);
      const outcome = OUTCOMES[inner.tell(value)];
      onIteration?.(figuresOf(inner));
      if (outcome) return outcome;
      if (yield) return this.interrupt();
    }
  }

  /** The primal points of the last run, averaged by the weights of their cuts. */
  averageWitness(): Float64Array {
    const { primalPoint, bundle } = this.inner;
    bundle.average(primalPoint.set(this.oracle.primalPoint));
    return primalPoint.copy();
  }

  /** Leaves the oracle as it is at the best point. False if a slow oracle did not get there in one go. */
  revisitCentre(): boolean {
    if (this.inner.isAtCentre && !this.interrupted) return true;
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
