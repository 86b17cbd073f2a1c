import type { BoundReport } from "../../bound/bounder.js";
import type { Steps } from "../../level/level-method.js";
import { DenseMatrix, suitsDenseSimplex } from "../../lp/dense-matrix.js";
import { DualSimplex } from "../../lp/dual-simplex.js";
import { HighsLp } from "../../lp/highs.js";
import { clamp, variantBox } from "../../model/box.js";
import type { Formulation } from "../../model/formulation.js";
import type { Program } from "../../model/program.js";
import { dot } from "../../model/vectors.js";
import type { Books, Enumeration, Explorer } from "../explorer.js";
import { Fate, Ledger } from "../ledger.js";
import { Splitter } from "../split.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { coreOf } from "./core.js";
import { DenseEnumerator } from "./dense-enumerator.js";
import { SparseEnumerator } from "./sparse-enumerator.js";
import { findTwins } from "./twins.js";
import { VariantPricer } from "./variant-pricer.js";

/** The work of one stretch of enumeration: a share of the work so far, so that the first solutions come from many places. */
const STRETCH = { share: 0.02, least: 1e6, most: 1e7 };
const CORE_WORK = 2e6;

export class RowExplorer implements Explorer {
  /** The LP's prices are as good a start as a parent's. */
  readonly rootFactor = 1;
  readonly splitWeight: Float64Array;
  readonly twins: Int32Array | undefined;
  private readonly splitter: Splitter;
  private readonly pricer: VariantPricer;
  private readonly simplex: DualSimplex | undefined;
  private readonly dense: DenseEnumerator | undefined;
  private readonly sparse: SparseEnumerator | undefined;

  static async create(formulation: Formulation, program: Program, books: Books): Promise<RowExplorer> {
    const highs = suitsDenseSimplex(program) ? undefined : await HighsLp.create(program);
    return new RowExplorer(formulation, program, books, highs);
  }

  private constructor(
    private readonly formulation: Formulation,
    private readonly program: Program,
    private readonly books: Books,
    private readonly highs: HighsLp | undefined,
  ) {
    const { integer } = formulation;
    this.splitWeight = new Float64Array(integer.length).fill(1);
    this.twins = findTwins(program, integer.length);
    this.splitter = new Splitter(integer, this.splitWeight, this.twins);
    this.pricer = new VariantPricer(program, books.incumbent);
    if (highs) this.sparse = new SparseEnumerator(program, highs, books.incumbent, this.splitter);
    else {
      this.simplex = new DualSimplex(new DenseMatrix(program));
      this.dense = new DenseEnumerator(this.simplex, books.incumbent, this.pricer, this.splitter.costs, this.twins);
    }
  }

  get work(): number {
    return (this.simplex?.work ?? 0) + (this.sparse?.work ?? 0) + this.pricer.work;
  }

  async price(values: ArrayLike<number>): Promise<void> {
    const { box, integer } = this.formulation;
    await this.pricer.price(variantBox(box, integer, values));
  }

  /** Short stretches of enumeration, off the books: of the core, and failing that of everything. */
  *begin(): Steps<undefined> {
    const { box, integer } = this.formulation;
    const core = this.dense && coreOf(this.program, box);
    if (core) this.dense?.enumerate(subgraphOf(core, integer, Infinity), new Ledger(), CORE_WORK);
    if (this.books.incumbent.point || (yield)) return;
    (this.dense ?? this.sparse)?.enumerate(subgraphOf(box, integer, Infinity), new Ledger(), 0);
  }

  improve({ candidate }: BoundReport): void {
    const { box, integer } = this.formulation;
    const isAllOfX = candidate.length === this.program.profit.length;
    if (isAllOfX && dot(this.program.profit, candidate) <= this.books.incumbent.cutoff) return;
    if (this.dense) this.pricer.priceQuickly(variantBox(box, integer, candidate));
  }

  async enumerate(subgraph: Subgraph): Promise<Enumeration> {
    const { ledger } = this.books;
    const found = this.sparse?.enumerate(subgraph, ledger) ?? this.enumerateDensely(subgraph);
    const unsettled: Subgraph[] = [];
    for (const variant of found.unsettled ?? []) {
      if (await this.pricer.price(variant.box)) ledger.record(Fate.enumerated, 1);
      else unsettled.push(variant);
    }
    return { ...found, unsettled };
  }

  dispose(): void {
    this.highs?.dispose();
  }

  /** A doubtful subgraph is split whatever its point, so the doubt ends in single variants at the latest. */
  private enumerateDensely(subgraph: Subgraph): Enumeration {
    const { ledger } = this.books;
    const stretch = clamp(STRETCH.share * this.work, STRETCH.least, STRETCH.most);
    const { open, doubts, nodes } = (this.dense as DenseEnumerator).enumerate(subgraph, ledger, stretch);
    const unsettled: Subgraph[] = [];
    for (const { subgraph: doubtful, point } of doubts) {
      if (doubtful.count === 1) unsettled.push(doubtful);
      else open.push(...this.splitter.split(doubtful, point, ledger));
    }
    return { open, unsettled, nodes };
  }
}
