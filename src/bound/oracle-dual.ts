import type { Kernel } from "../kernel/kernel.js";
import type { Selection } from "../knapsack/knapsack.js";
import { LevelMethod, type LevelSettings, type Oracle } from "../level/level-method.js";
import type { Box } from "../model/formulation/box.js";
import type { Steps } from "../model/steps.js";
import type { DualFunction, DualRun } from "./relaxation.js";

/** An oracle whose value is one knapsack plus a remainder. Its primal point is the knapsack's x. */
export interface KnapsackOracle extends Oracle {
  /** How many cuts the level method keeps. */
  readonly cuts: number;
  /** Both as the last evaluation left them. */
  readonly knapsack: Selection;
  readonly remainder: number;
  /** Counted work, over all evaluations. */
  readonly work: number;
  setBox(box: Box): void;
  coldStart(): Float64Array;
  /** After an evaluation at the best multipliers: a better bound than their value, where a dualised row can be kept exactly. */
  sharpen?(multipliers: Float64Array, box: Box, cutoff: number): Partial<DualRun> | undefined;
}

/** A dual function that is evaluated in JavaScript, and fixes variables by its knapsack. */
export class OracleDual implements DualFunction {
  readonly size: number;
  readonly memorySize: number;
  private readonly level: LevelMethod;

  constructor(
    kernel: Kernel,
    private readonly oracle: KnapsackOracle,
  ) {
    this.size = oracle.unit.length;
    this.level = new LevelMethod(kernel, oracle, oracle.cuts);
    this.memorySize = this.level.memorySize;
  }

  coldStart(): Float64Array {
    return this.oracle.coldStart();
  }

  *minimiseDual(box: Box, multipliers: Float64Array, settings: LevelSettings): Steps<DualRun> {
    const { oracle, level } = this;
    const workBefore = oracle.work + level.work;
    oracle.setBox(box);
    const outcome = yield* level.minimise(multipliers, settings);
    multipliers.set(level.centre);
    const isAtCentre = level.value < Infinity && level.revisitCentre();
    const point = isAtCentre ? level.averageWitness() : undefined;
    const isOpen = isAtCentre && outcome !== "cutoff";
    const sharpened = isOpen && !level.interrupted ? oracle.sharpen?.(multipliers, box, settings.cutoff) : undefined;
    if (isOpen && settings.cutoff > -Infinity && (sharpened?.bound ?? level.value) > settings.cutoff)
      oracle.knapsack.narrow(settings.cutoff - oracle.remainder, box);
    return {
      bound: level.value,
      outcome,
      isInterrupted: level.interrupted,
      iterations: level.iterations,
      work: oracle.work + level.work - workBefore,
      profit: oracle.knapsack.profit.slice(),
      candidate: oracle.primalPoint.slice(),
      point,
      ...sharpened,
    };
  }
}
