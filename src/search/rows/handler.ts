// The search's view of a model that is only rows. A subgraph is enumerated by the dense simplex in the kernel, or by HiGHS's LP where
// the tableau would be too large. Plans come from core problems: ever larger boxes around the root LP's point, which are searched
// between the stretches of enumeration. An integer without a finite range needs care, since splitting it may never end.

import type { ScoreReport } from "../../bound/bounder.js";
import { isMostlyBlocks } from "../../bound/rows/blocks.js";
import { MERGE_WORK_LIMIT } from "../../bound/rows/merge.js";
import type { Kernel } from "../../kernel/kernel.js";
import { DenseLp } from "../../lp/dense-lp.js";
import { dualBound, narrowByReducedProfit } from "../../lp/dual-bound.js";
import type { HighsLp } from "../../lp/highs.js";
import { highsLp } from "../../lp/highs-on-demand.js";
import { type Deadline, solveInSteps } from "../../lp/solver.js";
import { type Box, clamp, copyBox, endlessVariables, isBounded, variantBox } from "../../model/formulation/box.js";
import type { Formulation, RowStructure } from "../../model/formulation/formulation.js";
import { extendBox, type Program } from "../../model/formulation/program.js";
import { LENIENT } from "../../model/solutions/check.js";
import type { Steps } from "../../model/steps.js";
import { dot } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, Ledger } from "../ledger.js";
import { Splitter } from "../split.js";
import type { StatisticArrays } from "../statistics.js";
import type { Enumeration, RootFindings, StructureHandler } from "../structure-handler.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { coresOf } from "./cores.js";
import { DenseEnumerator, type Stretch } from "./dense-enumerator.js";
import { RowEvaluator } from "./evaluator.js";
import { partsOf } from "./parts.js";
import { neighbourhood, proximityRadius } from "./proximity.js";
import { offerRounded, repaired } from "./rounding.js";
import { SparseEnumerator } from "./sparse-enumerator.js";
import { findTwins } from "./twins.js";

/** The work of one stretch of enumeration: a share of the work so far, so that the first solutions come from many places. */
const STRETCH = { share: 0.02, least: 1e6, most: 4e7 };
/** The first core may take this much work, and each further one CORE_GROWTH times as much. */
const CORE_WORK = 1e6;
const CORE_GROWTH = 3;
/** The next core is due once the search has done this many times the work of the last. */
const CORE_WAIT = 2;
/** An LP of the whole model that takes more work than this is not to be solved twice. */
const DEAR_LP = 3e6;
const [ENUMERATED, CORES_DONE, CORE_DELAY] = [0, 1, 2];
/** Finite, so that a checkpoint can hold it. */
const NEVER = 1e300;
const START_RADII = [2, 8, 32, 256, 4096];
/** An endless range cannot be split down to single variants, so undecided ones are given up on in the end. */
const MOST_ENDLESS_SPLITS = 1000;

export interface RowContext {
  readonly kernel: Kernel;
  readonly incumbent: Incumbent;
  readonly deadline: Deadline;
  /** What the table of meet-in-the-middle may take. */
  readonly megabytes: number;
  /** The bound is the priced one, and is asked for. */
  readonly usesKnapsacks: boolean;
}

export class RowHandler implements StructureHandler {
  /** The LP's multipliers are as good a start as a parent's. */
  readonly rootFactor = 1;
  readonly splitter: Splitter;
  private readonly incumbent: Incumbent;
  private readonly evaluator: RowEvaluator;
  private readonly dense: DenseEnumerator;
  private readonly rootLp: DenseLp;
  private readonly suitsDense: boolean;
  /** Then the w-bound is the main tool, and finds the solutions too; until the blocks prove too many to merge. */
  private hasBlocks: boolean;
  private highs: HighsLp | undefined;
  private sparse: SparseEnumerator | undefined;
  private endlessSplits = 0;
  /** The cores that are still to be searched. */
  private cores: Generator<Box, undefined> | undefined;
  /** A resumed search finds its cores again only once the next one is due. */
  private hasPendingCores = false;
  /** The work of the search proper so far, the cores that have been searched, and the work that is to pass before the next. */
  private readonly progress = new Float64Array(3);

  constructor(
    private readonly formulation: Formulation,
    private readonly program: Program,
    private readonly context: RowContext,
  ) {
    const { integer } = formulation;
    const { kernel, incumbent, deadline, megabytes } = context;
    // A mirror image is another choice of x, so it counts as a runner-up.
    const twins = incumbent.alternatives > 0 ? undefined : findTwins(program, integer.length);
    this.incumbent = incumbent;
    this.splitter = new Splitter(integer, new Float64Array(integer.length).fill(1), twins?.next);
    this.evaluator = new RowEvaluator(kernel, program, incumbent, deadline);
    this.dense = new DenseEnumerator(kernel, program, integer, incumbent, this.evaluator, {
      twinClass: twins?.classOf,
      megabytes,
    });
    this.rootLp = new DenseLp(kernel, program);
    this.suitsDense = this.rootLp.suits(program);
    this.hasBlocks = context.usesKnapsacks && isMostlyBlocks(formulation.structure as RowStructure);
  }

  get work(): number {
    return this.dense.work + (this.sparse?.work ?? 0) + this.evaluator.work;
  }

  statisticArrays(): StatisticArrays {
    return { enumeration: this.dense.pseudoCosts, progress: this.progress };
  }

  partsOf(box: Box) {
    const { program } = this;
    const parts = isBounded(extendBox(program, box)) ? partsOf(program, box) : undefined;
    return parts && { program, parts };
  }

  variantWork(): number | undefined {
    return this.hasBlocks && this.incumbent.point ? this.program.column.length : undefined;
  }

  *evaluate(values: ArrayLike<number>): Steps<void> {
    const { box, integer } = this.formulation;
    const { program, incumbent } = this;
    const isSettled = yield* this.evaluator.evaluate(variantBox(box, integer, values));
    // Out of time, the given continuous values are better than none.
    if (!isSettled && values.length === program.profit.length)
      offerRounded(incumbent, program, Float64Array.from(values), LENIENT);
  }

  /** Short searches that the ledger does not see: of the first core, and failing that a dive. */
  *begin(onBound: (bound: number) => void): Steps<RootFindings> {
    const { program, incumbent } = this;
    const { box, searchBox = box, integer } = this.formulation;
    if (!this.suitsDense) yield* this.sparseEnumerator();
    const { status, multipliers, point, work } = yield* solveInSteps(this.highs ?? this.rootLp, searchBox);
    // Any multipliers give a bound, those of an unfinished LP too.
    const { bound, reducedProfit } = dualBound(program, extendBox(program, searchBox), multipliers);
    if (bound < Infinity) onBound(bound);
    if (status !== "optimal") return {};
    if (endlessVariables(box, integer).length > 0) return yield* this.beginNear(point, bound);
    this.progress.fill(0);
    this.cores = coresOf(program, box, { point, multipliers, reducedProfit });
    if (this.hasBlocks) return {};
    yield* this.searchCore();
    if (!incumbent.point) yield* this.searchForPlans(box, { work: 4 * CORE_WORK, dives: true });
    if (work < DEAR_LP) return {};
    // The better the solution, the less of the model is left for the next LP.
    while (this.cores && this.work < work && !(yield)) yield* this.searchCore();
    const promisingPart = copyBox(box);
    if (bound > incumbent.cutoff)
      narrowByReducedProfit(promisingPart, integer, bound - incumbent.cutoff, (j) => reducedProfit[j]);
    return { promisingPart: this.dense.propagate(promisingPart) ?? promisingPart };
  }

  resume(): void {
    this.hasPendingCores = this.suitsDense && this.progress[CORES_DONE] > 0;
  }

  improve({ candidate, work }: ScoreReport): undefined {
    this.hasBlocks &&= work < MERGE_WORK_LIMIT;
    const { box, integer } = this.formulation;
    const isAllOfX = candidate.length === this.program.profit.length;
    if (isAllOfX && dot(this.program.profit, candidate) <= this.incumbent.cutoff) return;
    if (this.hasBlocks) offerRounded(this.incumbent, this.program, repaired(this.program, candidate));
    else if (this.suitsDense) this.evaluator.evaluateQuickly(variantBox(box, integer, candidate));
  }

  *enumerate(subgraph: Subgraph, ledger: Ledger, aim?: number): Steps<Enumeration> {
    const { progress } = this;
    if (progress[CORE_DELAY] <= 0 && this.variantWork() === undefined) {
      if (this.hasPendingCores) yield* this.findCoresAgain();
      if (this.cores) yield* this.searchCore();
    }
    const workBefore = this.work;
    const work = clamp(STRETCH.share * Math.max(this.work, progress[ENUMERATED]), STRETCH.least, STRETCH.most);
    const found = yield* this.enumerateOnce(subgraph, ledger, { work, aim });
    progress[ENUMERATED] += this.work - workBefore;
    progress[CORE_DELAY] -= this.work - workBefore;
    const unsettled: Subgraph[] = [];
    for (const variant of found.unsettled ?? []) {
      if (variant.count === 1 && (yield* this.evaluator.evaluate(variant.box))) ledger.record(Cause.enumerated, 1);
      else unsettled.push(variant);
    }
    return { ...found, unsettled, work: found.nodes > 1 ? this.work - workBefore : 0 };
  }

  dispose(): void {
    this.highs?.dispose();
  }

  private *sparseEnumerator(): Steps<SparseEnumerator> {
    const { program, incumbent } = this;
    this.highs ??= yield* highsLp(program, this.context.deadline);
    this.sparse ??= new SparseEnumerator(program, this.highs, incumbent, this.splitter);
    return this.sparse;
  }

  /** An undecided subgraph is split whatever its point, so that ends in single variants at the latest. */
  private *enumerateOnce(subgraph: Subgraph, ledger: Ledger, stretch: Stretch): Steps<Enumeration> {
    const dense = yield* this.dense.enumerate(subgraph, ledger, stretch);
    if (!dense) return (yield* this.sparseEnumerator()).enumerate(subgraph, ledger);
    const { open, undecided, nodes } = dense;
    const unsettled: Subgraph[] = [];
    for (const { subgraph: own, point } of undecided) {
      if (own.count === 1 || (own.count === Infinity && ++this.endlessSplits > MOST_ENDLESS_SPLITS))
        unsettled.push(own);
      else open.push(...this.splitter.split(own, point, ledger));
    }
    return { open, unsettled, nodes };
  }

  private *findCoresAgain(): Steps<void> {
    const { program } = this;
    const { box } = this.formulation;
    this.hasPendingCores = false;
    const { status, multipliers, point } = yield* solveInSteps(this.rootLp, box);
    if (status !== "optimal") return;
    const { reducedProfit } = dualBound(program, extendBox(program, box), multipliers);
    this.cores = coresOf(program, box, { point, multipliers, reducedProfit }, this.progress[CORES_DONE]);
  }

  private *searchCore(): Steps<void> {
    const { progress } = this;
    const core = this.cores?.next().value;
    const workBefore = this.work;
    if (!core) this.cores = undefined;
    else yield* this.searchForPlans(core, { work: CORE_WORK * CORE_GROWTH ** progress[CORES_DONE]++ });
    progress[CORE_DELAY] = core ? CORE_WAIT * (this.work - workBefore) : NEVER;
  }

  /** Depth first, for about the stretch's work. It keeps no account: only solutions count. */
  private *searchForPlans(box: Box, stretch: Stretch): Steps<void> {
    const open = [subgraphOf(box, this.formulation.integer, Infinity)];
    const ledger = new Ledger();
    for (const limit = this.work + stretch.work; open.length > 0 && this.work < limit && !(yield); ) {
      const next = open.pop() as Subgraph;
      if (next.bound <= this.incumbent.cutoff) continue;
      const found = yield* this.enumerateOnce(next, ledger, {
        ...stretch,
        work: Math.min(limit - this.work, STRETCH.most),
      });
      if (found.unbounded) return;
      open.push(...found.open);
    }
  }

  /** Depth first, a search could follow an endless range for ever, so it starts in ever wider finite parts. */
  private *beginNear(point: Float64Array, bound: number): Steps<RootFindings> {
    const { program, incumbent } = this;
    const { box, searchBox = box, integer } = this.formulation;
    for (const radius of START_RADII) {
      if (!incumbent.point)
        yield* this.searchForPlans(neighbourhood(searchBox, integer, point, radius), { work: 2 * CORE_WORK });
    }
    if (incumbent.alternatives > 0) return {};
    const value = dot(program.profit, point);
    const radius =
      bound - value <= 1e-9 * Math.abs(value) + incumbent.resolution ? proximityRadius(program) : undefined;
    return radius ? { finitePart: neighbourhood(searchBox, integer, point, radius) } : {};
  }
}
