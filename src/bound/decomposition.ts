import { fixByProbing } from "../knapsack/probing.js";
import { LevelMethod, type LevelSettings, type Steps } from "../level/level-method.js";
import { narrowByReducedProfit } from "../lp/dual-bound.js";
import { type Box, clamp, copyBox } from "../model/box.js";
import { InputError } from "../model/errors.js";
import type { Formulation } from "../model/formulation.js";
import type { Sense } from "../model/objective.js";
import type { Bounder, BoundReport, BoundRequest, Evaluation, Fixing, Ranges } from "./bounder.js";
import type { DualFunction, Relaxation } from "./relaxation.js";
import { checkRequest, readBox, readNumbers } from "./request.js";

const DEFAULT_ITERATIONS = 1000;
const PROBING_WORK = 2e6;

/** A report in the making, in scores. Its bound holds for the narrowed box. */
interface Draft {
  readonly box: Box;
  readonly cutoff: number;
  readonly warmStart: Float64Array;
  bound: number;
  converged: boolean;
  iterations: number;
  work: number;
  /** The knapsack's profits and solution at the best multipliers. */
  profit?: Float64Array;
  candidate?: Float64Array;
  point?: Float64Array;
}

/** A short run must move its level at the first sign of trouble; a long one can wait for the cuts to gather. */
function levelSettings(cutoff: number, iterations: number): LevelSettings {
  const patience = clamp(Math.round(iterations / 80), 6, 25);
  return { cutoff, iterations, patience, stall: iterations > 100 ? 0.001 : 0.02 };
}

/** Minimises a relaxation's dual functions by the level method, and fixes variables by their reduced profits. */
export class Decomposition implements Bounder {
  readonly sense: Sense;
  readonly box: Box;
  readonly integer: readonly boolean[];
  private readonly levels: LevelMethod[];
  private readonly multipliers: number;
  private disposed = false;

  /** Without a relaxation, the model is known to be infeasible. */
  constructor(
    private readonly formulation: Formulation,
    private readonly relaxation?: Relaxation,
  ) {
    this.sense = formulation.objective.sense;
    this.box = copyBox(formulation.box);
    this.integer = Array.from(formulation.integer, Boolean);
    this.levels = relaxation?.duals.map((dual) => new LevelMethod(dual, dual.cuts)) ?? [];
    this.multipliers = this.levels.reduce((total, { centre }) => total + centre.length, 0);
  }

  bound(request?: BoundRequest): BoundReport {
    const steps = this.steps(request);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  *steps(request: BoundRequest = {}): Steps<BoundReport> {
    this.checkAlive();
    checkRequest(request);
    const { relaxation, formulation } = this;
    const asked = readBox(formulation, request.box);
    const { warmStart: given, iterations = DEFAULT_ITERATIONS } = request;
    const cutoff = request.cutoff === undefined ? -Infinity : formulation.objective.toScore(request.cutoff);
    const warmStart = given ? readNumbers("warmStart", given, this.multipliers) : new Float64Array(this.multipliers);
    const draft: Draft = {
      box: copyBox(asked),
      cutoff,
      warmStart,
      bound: -Infinity,
      converged: true,
      iterations: 0,
      work: 0,
    };
    if (!relaxation || asked.lower.some((lower, j) => lower > asked.upper[j])) return this.report(draft, asked);

    const { bound = Infinity, reducedProfit, point, work, goesOn } = yield* relaxation.open(asked);
    Object.assign(draft, { bound, profit: reducedProfit, point, work, converged: bound < Infinity || goesOn });
    if (reducedProfit && bound > cutoff) {
      narrowByReducedProfit(draft.box, formulation.integer, bound - cutoff, (j) => reducedProfit[j]);
    }
    let offset = 0;
    for (const [k, dual] of relaxation.duals.entries()) {
      const multipliers = warmStart.subarray(offset, offset + dual.unit.length);
      offset += multipliers.length;
      if (!goesOn || draft.bound <= cutoff) break;
      if (!given) multipliers.set(dual.coldStart());
      yield* this.descend(dual, this.levels[k], multipliers, iterations, draft);
      if (this.levels[k].interrupted) break;
    }
    return this.report(draft, asked);
  }

  evaluate(w: ArrayLike<number>, ranges?: Ranges): Evaluation {
    this.checkAlive();
    const { formulation, relaxation } = this;
    const box = readBox(formulation, ranges);
    if (!relaxation) throw new InputError(`the model is infeasible: ${formulation.contradiction}`);
    if (!relaxation.evaluate) throw new InputError('evaluate needs the method "paper" and finite bounds');
    if (box.lower.some((lower, j) => lower > box.upper[j])) throw new InputError("box: it is empty");
    return relaxation.evaluate(readNumbers("w", w, box.lower.length), box);
  }

  dispose(): void {
    this.disposed = true;
    this.relaxation?.dispose();
  }

  private checkAlive(): void {
    if (this.disposed) throw new InputError("the bounder has been disposed of");
  }

  /** Improves `multipliers` in place, and adds what they show to the draft. */
  private *descend(
    dual: DualFunction,
    level: LevelMethod,
    multipliers: Float64Array,
    iterations: number,
    draft: Draft,
  ): Steps<void> {
    const workBefore = dual.work;
    dual.setBox(draft.box);
    const outcome = yield* level.minimise(multipliers, levelSettings(draft.cutoff, iterations));
    multipliers.set(level.centre);
    draft.iterations += level.iterations;
    draft.converged &&= outcome === "converged";
    const isBest = level.value < draft.bound;
    draft.bound = Math.min(draft.bound, level.value);
    const isAtCentre = level.value < Infinity && level.revisitCentre();
    if (isAtCentre) draft.point ??= level.averageWitness();
    if (isBest || !draft.candidate) draft.candidate = dual.witness.slice();
    if (isBest) draft.profit = dual.knapsack.profit.slice();
    if (isAtCentre && outcome !== "cutoff" && draft.cutoff > -Infinity) this.narrow(dual, draft);
    draft.work +=
      dual.work - workBefore + level.iterations * Math.min(dual.cuts, level.iterations) * multipliers.length;
  }

  /** Fixes variables at the best multipliers: by the knapsack's LP where that is enough, then by the knapsack itself. */
  private narrow({ knapsack, remainder }: DualFunction, { box, cutoff }: Draft): void {
    const { integer } = this.formulation;
    const floor = cutoff - remainder;
    const own = knapsack.box;
    narrowByReducedProfit(own, integer, knapsack.relaxedValue() - floor, (j) => knapsack.reducedProfit(j));
    if (!knapsack.relaxed) fixByProbing(knapsack, integer, floor, knapsack.work + PROBING_WORK);
    if (own === box) return;
    box.lower.set(own.lower.subarray(0, integer.length));
    box.upper.set(own.upper.subarray(0, integer.length));
  }

  private report(draft: Draft, asked: Box): BoundReport {
    const { objective, ownProfit, wSign } = this.formulation;
    const { box, cutoff, profit, iterations, warmStart, work } = draft;
    const size = ownProfit.length;
    const fixings: Fixing[] = [];
    const [w, point, candidate] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    for (let j = 0; j < size; j++) {
      const [lower, upper] = [box.lower[j], box.upper[j]];
      if (lower !== asked.lower[j] || upper !== asked.upper[j]) fixings.push({ variable: j, lower, upper });
      if (profit) w[j] = wSign * (ownProfit[j] - profit[j]) + 0;
      point[j] = clamp(draft.point?.[j] || 0, lower, upper);
      candidate[j] = clamp(draft.candidate?.[j] ?? Math.round(point[j]), lower, upper);
    }
    // The variants that were fixed away may reach the cutoff.
    const bound = fixings.length > 0 ? Math.max(draft.bound, cutoff) : draft.bound;
    const open = draft.converged ? "converged" : "stopped";
    const outcome = bound === -Infinity ? "infeasible" : bound <= cutoff ? "cutoff" : open;
    return { outcome, bound: objective.fromScore(bound), iterations, w, warmStart, fixings, point, candidate, work };
  }
}
