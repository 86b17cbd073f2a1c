// One bound on one box, for every structure and method. The relaxation first solves its LP, if it has one. The level method then
// minimises each dual function from the warm start, until the bound reaches the cutoff or the iterations are used up. The reduced
// profits at the best multipliers fix variables, and the averaged solutions of the knapsack give the point to split at.

import { narrowByReducedProfit } from "../lp/dual-bound.js";
import { InputError } from "../model/errors.js";
import { type Box, clamp, copyBox } from "../model/formulation/box.js";
import type { Formulation } from "../model/formulation/formulation.js";
import type { Steps } from "../model/steps.js";
import { sum } from "../model/vectors.js";
import type { Evaluation, Fixing, LaneReport, ScoreReport, ScoreRequest } from "./bounder.js";
import type { DualRun, Relaxation } from "./relaxation.js";

/** A report in the making, in scores. Its bound holds for the narrowed box. */
interface PartialReport {
  readonly box: Box;
  readonly cutoff: number;
  readonly warmStart: Float64Array;
  readonly memory?: Float64Array;
  multipliers?: Float64Array;
  bound: number;
  converged: boolean;
  iterations: number;
  work: number;
  /** The knapsack's profits and solution at the best multipliers. */
  profit?: Float64Array;
  candidate?: Float64Array;
  point?: Float64Array;
  lanes?: LaneReport;
}

function addRun(partial: PartialReport, run: DualRun): void {
  const isBest = run.bound < partial.bound;
  partial.bound = Math.min(partial.bound, run.bound);
  partial.iterations += run.iterations;
  partial.work += run.work;
  partial.converged &&= run.outcome === "converged";
  partial.point ??= run.point;
  partial.lanes = run.lanes;
  if (isBest || !partial.candidate) partial.candidate = run.candidate;
  if (isBest) partial.profit = run.profit;
}

/** Tells boxes apart, but for a rare collision. That would only cost a run some iterations. */
function keyOf({ lower, upper, lanes }: Box): number {
  let key = 1;
  for (const words of [new Int32Array(lower.slice().buffer), new Int32Array(upper.slice().buffer), lanes?.bits ?? []])
    for (let k = 0; k < words.length; k++)
      key = Math.imul(key ^ (key >>> 15) ^ words[k] ^ (words[k] >>> 16), 0x2c1b3c6d) + 1;
  return key >>> 8;
}

/** A memory begins with the keys of the box that was asked about, and of what its fixings left. */
const KEYS = 2;

/** Minimises a relaxation's dual functions by the level method, and fixes variables by their reduced profits. */
export class Decomposition {
  /** The lengths of a warm start and of a memory. */
  readonly size: number;
  readonly memorySize: number;

  /** Without a relaxation, the model is known to be infeasible. */
  constructor(
    private readonly formulation: Formulation,
    private readonly relaxation?: Relaxation,
  ) {
    const duals = relaxation?.duals ?? [];
    this.size = sum(duals.map(({ size }) => size));
    this.memorySize = KEYS + sum(duals.map(({ memorySize }) => memorySize));
  }

  /** The subproblems hold one box at a time, so an earlier request cannot go on once this has begun. */
  *steps(request: ScoreRequest): Steps<ScoreReport> {
    const { relaxation, formulation } = this;
    const { box: asked, warmStart: given, cutoff, iterations, onIteration } = request;
    if (given && given.length !== this.size)
      throw new InputError(`warmStart: expected ${this.size} numbers, found ${given.length}`);
    // The cuts of another box may lie above this one's function.
    const carriesOn = request.memory?.subarray(0, KEYS).includes(keyOf(asked)) ?? false;
    const memory = carriesOn
      ? request.memory?.slice()
      : request.remembers
        ? new Float64Array(this.memorySize)
        : undefined;
    const partial: PartialReport = {
      box: copyBox(asked),
      cutoff,
      warmStart: given?.slice() ?? new Float64Array(this.size),
      memory,
      bound: -Infinity,
      converged: true,
      iterations: 0,
      work: 0,
    };
    if (!relaxation || asked.lower.some((lower, j) => lower > asked.upper[j])) return this.report(partial, asked);

    const { bound = Infinity, reducedProfit, point, multipliers, work, goesOn } = yield* relaxation.open(asked);
    const converged = bound < Infinity || goesOn;
    Object.assign(partial, { bound, profit: reducedProfit, point, multipliers, work, converged });
    if (reducedProfit && bound > cutoff) {
      narrowByReducedProfit(partial.box, formulation.integer, bound - cutoff, (j) => reducedProfit[j]);
    }
    let [offset, memoryOffset] = [0, KEYS];
    for (const dual of relaxation.duals) {
      const own = partial.warmStart.subarray(offset, offset + dual.size);
      const ownMemory = memory?.subarray(memoryOffset, memoryOffset + dual.memorySize);
      [offset, memoryOffset] = [offset + dual.size, memoryOffset + dual.memorySize];
      if (!goesOn || partial.bound <= cutoff) break;
      if (!given) own.set(dual.coldStart());
      const run = yield* dual.minimiseDual(partial.box, own, {
        cutoff,
        iterations,
        memory: ownMemory,
        carriesOn,
        known: bound,
        onIteration:
          onIteration && ((figures) => onIteration({ ...figures, best: Math.min(figures.best, partial.bound) })),
      });
      if (run.bound < partial.bound) partial.multipliers = own;
      addRun(partial, run);
      if (run.isInterrupted) break;
    }
    memory?.set([keyOf(asked), keyOf({ ...partial.box, lanes: partial.lanes?.allowed ?? asked.lanes })]);
    return this.report(partial, asked);
  }

  evaluate(w: Float64Array, box: Box): Evaluation {
    const { formulation, relaxation } = this;
    if (!relaxation) throw new InputError(`the model is infeasible: ${formulation.contradiction}`);
    if (!relaxation.evaluate) throw new InputError('evaluate needs the method "paper" and finite bounds');
    if (box.lower.some((lower, j) => lower > box.upper[j])) throw new InputError("box: it is empty");
    return relaxation.evaluate(w, box);
  }

  dispose(): void {
    this.relaxation?.dispose();
  }

  private report(partial: PartialReport, asked: Box): ScoreReport {
    const { ownProfit, wSign } = this.formulation;
    const { box, cutoff, lanes, profit, iterations, warmStart, memory, multipliers, work } = partial;
    const size = ownProfit.length;
    const fixings: Fixing[] = [];
    const [w, point, candidate] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    for (let j = 0; j < size; j++) {
      const [lower, upper] = [box.lower[j], box.upper[j]];
      if (lower !== asked.lower[j] || upper !== asked.upper[j]) fixings.push({ variable: j, lower, upper });
      if (profit) w[j] = wSign * (ownProfit[j] - profit[j]) + 0;
      point[j] = clamp(partial.point?.[j] || 0, lower, upper);
      candidate[j] = clamp(partial.candidate?.[j] ?? Math.round(point[j]), lower, upper);
    }
    // The variants that were fixed away may reach the cutoff.
    const bound =
      fixings.length > 0 || (lanes && partial.bound > -Infinity) ? Math.max(partial.bound, cutoff) : partial.bound;
    const open = partial.converged ? "converged" : "stopped";
    const outcome = bound === -Infinity ? "infeasible" : bound <= cutoff ? "cutoff" : open;
    return {
      outcome,
      bound,
      iterations,
      w,
      warmStart,
      memory,
      multipliers,
      fixings,
      point,
      candidate,
      work,
      ...(lanes && { lanes }),
    };
  }
}
