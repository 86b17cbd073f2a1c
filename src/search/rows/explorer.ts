import type { BoundReport } from "../../bound/bounder.js";
import type { Steps } from "../../level/level-method.js";
import { DenseLp } from "../../lp/dense-lp.js";
import { DenseMatrix, suitsDenseSimplex } from "../../lp/dense-matrix.js";
import { dualBound } from "../../lp/dual-bound.js";
import { DualSimplex } from "../../lp/dual-simplex.js";
import { HighsLp } from "../../lp/highs.js";
import { type Deadline, solveInSteps } from "../../lp/solver.js";
import { type Box, clamp, endlessVariables, variantBox } from "../../model/box.js";
import { LENIENT } from "../../model/check.js";
import type { Formulation } from "../../model/formulation.js";
import type { Program } from "../../model/program.js";
import { dot } from "../../model/vectors.js";
import type { Enumeration, Explorer } from "../explorer.js";
import type { Incumbent } from "../incumbent.js";
import { Fate, Ledger } from "../ledger.js";
import { Splitter } from "../split.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { coreOf } from "./core.js";
import { DenseEnumerator } from "./dense-enumerator.js";
import { neighbourhood, proximityRadius } from "./proximity.js";
import { offerRounded } from "./rounding.js";
import { SparseEnumerator } from "./sparse-enumerator.js";
import { findTwins } from "./twins.js";
import { VariantPricer } from "./variant-pricer.js";

/** The work of one stretch of enumeration: a share of the work so far, so that the first solutions come from many places. */
const STRETCH = { share: 0.02, least: 1e6, most: 1e7 };
const CORE_WORK = 2e6;
/** An endless range cannot be split down to single variants, so doubt about it is given up on in the end. */
const MOST_ENDLESS_DOUBTS = 1000;
const START_RADII = [2, 8, 32, 256, 4096];

export class RowExplorer implements Explorer {
  /** The LP's prices are as good a start as a parent's. */
  readonly rootFactor = 1;
  readonly splitter: Splitter;
  private readonly nodeSplitter: Splitter;
  private readonly pricer: VariantPricer;
  private readonly simplex: DualSimplex | undefined;
  private readonly dense: DenseEnumerator | undefined;
  private readonly sparse: SparseEnumerator | undefined;

  private endlessDoubts = 0;
  /** Of an endless graph: the optimum of its LP, if that has been confirmed. */
  private lpOptimum: Float64Array | undefined;

  static async create(
    formulation: Formulation,
    program: Program,
    incumbent: Incumbent,
    deadline: Deadline,
  ): Promise<RowExplorer> {
    const highs = suitsDenseSimplex(program) ? undefined : await HighsLp.create(program, deadline);
    return new RowExplorer(formulation, program, incumbent, highs, deadline);
  }

  private constructor(
    private readonly formulation: Formulation,
    private readonly program: Program,
    private readonly incumbent: Incumbent,
    private readonly highs: HighsLp | undefined,
    deadline: Deadline,
  ) {
    const { integer } = formulation;
    const weight = new Float64Array(integer.length).fill(1);
    const twins = findTwins(program, integer.length);
    this.nodeSplitter = new Splitter(integer, weight, twins);
    this.splitter = new Splitter(integer, weight, twins);
    this.pricer = new VariantPricer(program, incumbent, deadline);
    if (highs) this.sparse = new SparseEnumerator(program, highs, incumbent, this.nodeSplitter);
    else {
      this.simplex = new DualSimplex(new DenseMatrix(program));
      this.dense = new DenseEnumerator(this.simplex, incumbent, this.pricer, this.nodeSplitter.costs, twins);
    }
  }

  get work(): number {
    return (this.simplex?.work ?? 0) + (this.sparse?.work ?? 0) + this.pricer.work;
  }

  async price(values: ArrayLike<number>): Promise<void> {
    const { box, integer } = this.formulation;
    const { program, incumbent } = this;
    const isSettled = await this.pricer.price(variantBox(box, integer, values));
    // Out of time, the given continuous values are better than none.
    if (!isSettled && values.length === program.profit.length)
      offerRounded(incumbent, program, Float64Array.from(values), LENIENT);
  }

  /** Short stretches of enumeration, off the books: of the core, and failing that of everything. */
  *begin(): Steps<undefined> {
    const { box, integer } = this.formulation;
    if (endlessVariables(box, integer).length > 0) return yield* this.beginNearLpOptimum();
    const core = this.dense && coreOf(this.program, box);
    if (core) this.dense?.enumerate(subgraphOf(core, integer, Infinity), new Ledger(), CORE_WORK);
    if (this.incumbent.point || (yield)) return;
    (this.dense ?? this.sparse)?.enumerate(subgraphOf(box, integer, Infinity), new Ledger(), 0);
  }

  finitePart(): Box | undefined {
    const { box, searchBox = box, integer } = this.formulation;
    const radius = this.lpOptimum && proximityRadius(this.program);
    return this.lpOptimum && radius ? neighbourhood(searchBox, integer, this.lpOptimum, radius) : undefined;
  }

  improve({ candidate }: BoundReport): void {
    const { box, integer } = this.formulation;
    const isAllOfX = candidate.length === this.program.profit.length;
    if (isAllOfX && dot(this.program.profit, candidate) <= this.incumbent.cutoff) return;
    if (this.dense) this.pricer.priceQuickly(variantBox(box, integer, candidate));
  }

  async enumerate(subgraph: Subgraph, ledger: Ledger): Promise<Enumeration> {
    const found = this.sparse?.enumerate(subgraph, ledger) ?? this.enumerateDensely(subgraph, ledger);
    const unsettled: Subgraph[] = [];
    for (const variant of found.unsettled ?? []) {
      if (variant.count === 1 && (await this.pricer.price(variant.box))) ledger.record(Fate.enumerated, 1);
      else unsettled.push(variant);
    }
    return { ...found, unsettled };
  }

  dispose(): void {
    this.highs?.dispose();
  }

  /** Depth first, a search could follow an endless range for ever, so it starts in ever wider finite parts. */
  private *beginNearLpOptimum(): Steps<undefined> {
    const { program, incumbent } = this;
    const { box, searchBox = box, integer } = this.formulation;
    const { status, prices, point } = yield* solveInSteps(this.highs ?? new DenseLp(program), searchBox);
    if (status !== "optimal") return;
    const value = dot(program.profit, point);
    if (dualBound(program, searchBox, prices).bound - value <= 1e-9 * Math.abs(value) + incumbent.resolution)
      this.lpOptimum = point;
    for (const radius of START_RADII) {
      if (incumbent.point || (yield)) return;
      const near = subgraphOf(neighbourhood(searchBox, integer, point, radius), integer, Infinity);
      (this.dense ?? this.sparse)?.enumerate(near, new Ledger(), CORE_WORK);
    }
  }

  /** A doubtful subgraph is split whatever its point, so the doubt ends in single variants at the latest. */
  private enumerateDensely(subgraph: Subgraph, ledger: Ledger): Enumeration {
    const stretch = clamp(STRETCH.share * this.work, STRETCH.least, STRETCH.most);
    const { open, doubts, nodes } = (this.dense as DenseEnumerator).enumerate(subgraph, ledger, stretch);
    const unsettled: Subgraph[] = [];
    for (const { subgraph: doubtful, point } of doubts) {
      if (doubtful.count === 1 || (doubtful.count === Infinity && ++this.endlessDoubts > MOST_ENDLESS_DOUBTS))
        unsettled.push(doubtful);
      else open.push(...this.nodeSplitter.split(doubtful, point, ledger));
    }
    return { open, unsettled, nodes };
  }
}
