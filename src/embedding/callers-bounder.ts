// The bounder behind `createBounder`. Inside, everything maximises a score over the formulation's own variables. This class validates a
// request, translates its box and its cutoff into those terms, and translates the report back.

import { type BoundMethod, DEFAULT_ITERATIONS, type Evaluation } from "../bound/bounder.js";
import { bounderFor } from "../bound/create.js";
import type { Decomposition } from "../bound/decomposition.js";
import { Kernel } from "../kernel/kernel.js";
import type { LevelFigures } from "../level/level-method.js";
import { loadHighsLp } from "../lp/highs-on-demand.js";
import { ALWAYS_DENSE_ROWS } from "../lp/tableau.js";
import { InputError } from "../model/errors.js";
import { type Box, copyBox } from "../model/formulation/box.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import type { Sense } from "../model/formulation/objective.js";
import { finish } from "../model/steps.js";
import { countVariants } from "../search/count.js";
import type { Bounder, BoundReport, BoundRequest, EnumerationRequest, Plan, Ranges } from "./bounder.js";
import { BoxSearch } from "./box-search.js";
import { multiplierNamer } from "./multipliers.js";
import { checkRequest, readNumbers } from "./request.js";
import { CallersVariables } from "./variables.js";

function mayNeedHighs({ structure }: FormulatedModel): boolean {
  if (structure.type !== "rows")
    return structure.type === "general" || (structure.type === "network" && structure.needsLp);
  return structure.program.integer.includes(0) || structure.program.rowLower.length > ALWAYS_DENSE_ROWS;
}

/** Checks what a caller asks, and answers in the model's own objective and variables. */
export class CallersBounder implements Bounder {
  readonly sense: Sense;
  readonly box: Box;
  readonly integer: readonly boolean[];
  readonly isRecognised: boolean;
  private readonly variables: CallersVariables;
  private byRow: ReturnType<typeof multiplierNamer> | undefined;
  private boxSearch: BoxSearch | undefined;
  private latestMultipliers: Float64Array | undefined;
  private disposed = false;
  /** Counts the requests. */
  private turn = 0;

  static async create(formulated: FormulatedModel, method: BoundMethod): Promise<Bounder> {
    const kernel = await Kernel.create();
    // Enumeration does not wait, so HiGHS must be there before. Where it cannot be loaded, only an LP that needs it fails.
    if (mayNeedHighs(formulated)) await loadHighsLp().catch(() => {});
    return new CallersBounder(kernel, formulated, method, await bounderFor(kernel, formulated, method));
  }

  private constructor(
    private readonly kernel: Kernel,
    private readonly formulated: FormulatedModel,
    private readonly method: BoundMethod,
    private readonly decomposition: Decomposition,
  ) {
    this.variables = new CallersVariables(formulated);
    this.sense = formulated.objective.sense;
    this.box = this.variables.outward(formulated.box);
    this.integer = [...this.variables.integer];
    this.isRecognised = formulated.model.kind === "linear" && formulated.structure.type !== "rows";
  }

  bound(request?: BoundRequest): BoundReport {
    return finish(this.steps(request));
  }

  /** The subproblems hold one box at a time, so a request that is overtaken by a later one cannot go on. */
  *steps(request: BoundRequest = {}): Generator<void, BoundReport, boolean | undefined> {
    const { box, cutoff, warmStart, memory } = this.read(request);
    const { iterations = DEFAULT_ITERATIONS, onIteration } = request;
    const { objective } = this.formulated;
    const turn = this.turn;
    let iteration = 0;
    const tell = ({ value, best, level, cuts }: LevelFigures) => {
      const [bound, strongest, aim] = [value, best, level].map((score) => objective.fromScore(score));
      onIteration?.({ iteration: ++iteration, bound, best: strongest, level: aim, cuts });
      this.checkTurn(turn);
    };
    const asked = { box, cutoff, warmStart, memory, iterations, remembers: true, onIteration: onIteration && tell };
    const steps = this.decomposition.steps(asked);
    let step = steps.next();
    while (!step.done) {
      const stops = yield;
      this.checkTurn(turn);
      step = steps.next(stops);
    }
    const report = step.value;
    const numbers = new Float64Array(this.decomposition.size + this.decomposition.memorySize);
    numbers.set(report.warmStart);
    numbers.set(report.memory?.every(Number.isFinite) ? report.memory : [], report.warmStart.length);
    if (report.iterations > 0) this.latestMultipliers = report.warmStart;
    this.byRow ??= this.method === "paper" ? () => [] : multiplierNamer(this.formulated);
    return { ...this.variables.reportOutward(report), warmStart: numbers, multipliers: this.byRow(report.multipliers) };
  }

  count(ranges?: Ranges): bigint {
    this.checkAlive();
    if ("box" in Object(ranges)) throw new InputError("count takes the box itself, as count({ lower, upper })");
    return this.variantsIn(this.variables.inward(ranges)) * (this.formulated.variantsEach ?? 1n);
  }

  evaluateVariant(x: ArrayLike<number>): Plan | null {
    this.checkAlive();
    const { variables, formulated } = this;
    const values = readNumbers("x", x, variables.integer.length);
    const { lower, upper } = copyBox(variables.box);
    for (const [j, value] of values.entries()) {
      if (!variables.integer[j]) continue;
      if (!Number.isInteger(value)) throw new InputError(`x[${j}]: expected a whole number, found ${value}`);
      lower[j] = upper[j] = value;
    }
    // The box leaves out plans without a site that costs nothing, but they are plans all the same.
    const root = copyBox(formulated.box);
    for (const site of formulated.simplyOpen ?? []) root.lower[site] = 0;
    this.turn++;
    return this.bestIn(variables.inward({ lower, upper }, root), -Infinity);
  }

  enumerate(request: EnumerationRequest = {}): Plan | null {
    const { box, cutoff, warmStart } = this.read(request);
    return this.bestIn(box, cutoff, warmStart);
  }

  evaluate(w: ArrayLike<number>, ranges?: Ranges): Evaluation {
    const { variables } = this;
    const { box } = this.read({ box: ranges });
    const slopes = variables.slopesInward(readNumbers("w", w, variables.integer.length));
    const evaluation = this.decomposition.evaluate(slopes, box);
    return { ...evaluation, subgradient: variables.slopesOutward(evaluation.subgradient) };
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.boxSearch?.dispose();
    this.decomposition.dispose();
  }

  /** Begins a request. A warm start of an earlier release has the multipliers alone. */
  private read(request: BoundRequest) {
    this.checkAlive();
    checkRequest(request);
    const { size, memorySize } = this.decomposition;
    const { warmStart: given, cutoff } = request;
    const numbers = given
      ? readNumbers("warmStart", given, given.length === size ? size : size + memorySize)
      : undefined;
    const box = this.variables.inward(request.box ?? undefined);
    this.turn++;
    return {
      box,
      cutoff: cutoff === undefined ? -Infinity : this.formulated.objective.toScore(cutoff),
      warmStart: numbers?.subarray(0, size),
      memory: numbers?.subarray(size),
    };
  }

  private variantsIn(box: Box): bigint {
    const count = box.lower.some((least, j) => least > box.upper[j]) ? 0 : countVariants(box, this.formulated.integer);
    if (count === Infinity)
      throw new InputError("box: an integer variable has no finite range, so the variants have no end");
    return BigInt(count);
  }

  /** Any multipliers help to skip variants, so without a warm start it takes the latest. */
  private bestIn(box: Box, cutoff: number, warmStart = this.latestMultipliers): Plan | null {
    const { kernel, formulated, decomposition, method } = this;
    if (this.variantsIn(box) === 0n || formulated.contradiction) return null;
    this.boxSearch ??= new BoxSearch(kernel, formulated, decomposition, method);
    return this.boxSearch.best(box, cutoff, warmStart);
  }

  private checkTurn(turn: number): void {
    this.checkAlive();
    if (turn !== this.turn)
      throw new InputError(
        "this request cannot go on, because the bounder has begun another one; finish one before the next, or use two bounders",
      );
  }

  private checkAlive(): void {
    if (this.disposed) throw new InputError("the bounder has been disposed of");
  }
}
