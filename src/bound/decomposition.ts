import { narrowByReducedProfit } from "../lp/dual-bound.js";
import { InputError } from "../model/errors.js";
import { type Box, clamp, copyBox } from "../model/formulation/box.js";
import type { Formulation } from "../model/formulation/formulation.js";
import type { Sense } from "../model/formulation/objective.js";
import type { Steps } from "../model/steps.js";
import { finish } from "../model/steps.js";
import type { Bounder, BoundReport, BoundRequest, Evaluation, Fixing, LaneReport, Ranges } from "./bounder.js";
import type { Descent, Relaxation } from "./relaxation.js";
import { checkRequest, readBox, readNumbers } from "./request.js";

const DEFAULT_ITERATIONS = 1000;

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
  lanes?: LaneReport;
}

function addDescent(draft: Draft, descent: Descent): void {
  const isBest = descent.bound < draft.bound;
  draft.bound = Math.min(draft.bound, descent.bound);
  draft.iterations += descent.iterations;
  draft.work += descent.work;
  draft.converged &&= descent.outcome === "converged";
  draft.point ??= descent.point;
  draft.lanes = descent.lanes;
  if (isBest || !draft.candidate) draft.candidate = descent.candidate;
  if (isBest) draft.profit = descent.profit;
}

/** Minimises a relaxation's dual functions by the level method, and fixes variables by their reduced profits. */
export class Decomposition implements Bounder {
  readonly sense: Sense;
  readonly box: Box;
  readonly integer: readonly boolean[];
  private readonly multipliers: number;
  private disposed = false;
  /** Counts the requests. */
  private turn = 0;

  /** Without a relaxation, the model is known to be infeasible. */
  constructor(
    private readonly formulation: Formulation,
    private readonly relaxation?: Relaxation,
  ) {
    this.sense = formulation.objective.sense;
    this.box = copyBox(formulation.box);
    this.integer = Array.from(formulation.integer, Boolean);
    this.multipliers = relaxation?.duals.reduce((total, { size }) => total + size, 0) ?? 0;
  }

  bound(request?: BoundRequest): BoundReport {
    return finish(this.steps(request));
  }

  /** The subproblems hold one box at a time, so a request that is overtaken by a later one cannot go on. */
  *steps(request: BoundRequest = {}): Steps<BoundReport> {
    this.checkAlive();
    checkRequest(request);
    const [steps, turn] = [this.descend(request), ++this.turn];
    for (let step = steps.next(); ; ) {
      if (step.done) return step.value;
      const stops = yield;
      this.checkAlive();
      if (turn !== this.turn)
        throw new InputError(
          "this request cannot go on, because the bounder has begun another one; finish one before the next, or use two bounders",
        );
      step = steps.next(stops);
    }
  }

  private *descend(request: BoundRequest): Steps<BoundReport> {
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
    for (const dual of relaxation.duals) {
      const multipliers = warmStart.subarray(offset, offset + dual.size);
      offset += multipliers.length;
      if (!goesOn || draft.bound <= cutoff) break;
      if (!given) multipliers.set(dual.coldStart());
      const descent = yield* dual.descend(draft.box, multipliers, { cutoff, iterations });
      addDescent(draft, descent);
      if (descent.isInterrupted) break;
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
    this.turn++;
    return relaxation.evaluate(readNumbers("w", w, box.lower.length), box);
  }

  dispose(): void {
    this.disposed = true;
    this.relaxation?.dispose();
  }

  private checkAlive(): void {
    if (this.disposed) throw new InputError("the bounder has been disposed of");
  }

  private report(draft: Draft, asked: Box): BoundReport {
    const { objective, ownProfit, wSign } = this.formulation;
    const { box, cutoff, lanes, profit, iterations, warmStart, work } = draft;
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
    const bound =
      fixings.length > 0 || (lanes && draft.bound > -Infinity) ? Math.max(draft.bound, cutoff) : draft.bound;
    const open = draft.converged ? "converged" : "stopped";
    const outcome = bound === -Infinity ? "infeasible" : bound <= cutoff ? "cutoff" : open;
    return {
      outcome,
      bound: objective.fromScore(bound),
      iterations,
      w,
      warmStart,
      fixings,
      point,
      candidate,
      work,
      ...(lanes && { lanes }),
    };
  }
}
