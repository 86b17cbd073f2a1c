// The D-method on one graph of variants. Each step takes the open subgraph with the best bound, runs the primal heuristics that are
// due, and hands the subgraph to the processor, which bounds or enumerates it. Two shortcuts may take a step over: a root that falls
// into independent parts is searched part by part, and once most sites are closed the search goes on in a core of the others.

import { bounderFor } from "../bound/create.js";
import type { Decomposition } from "../bound/decomposition.js";
import { Kernel } from "../kernel/kernel.js";
import { type Deadline, NO_DEADLINE, runBy } from "../lp/solver.js";
import { handlerFor } from "./handlers.js";
import { PrimalHeuristics } from "./primal-heuristics.js";
import { PartSearch } from "./rows/part-search.js";
import type { Scheduler } from "./scheduler.js";
import type { Searcher } from "./searcher.js";
import type { SearchSettings } from "./settings.js";
import { Core } from "./sites/core.js";
import type { SearchState } from "./state.js";
import { restoreStatistics, type SearchStatistics, type StatisticArrays, statisticsOf } from "./statistics.js";
import type { StructureHandler } from "./structure-handler.js";
import type { Subgraph } from "./subgraph.js";
import { SubgraphProcessor } from "./subgraph-processor.js";

const FEW_OPEN = 4;

/** The D-method: bound and split the representative subgraphs, enumerate the others. */
export class Search implements Searcher {
  private readonly processor: SubgraphProcessor;
  private readonly heuristics: PrimalHeuristics;
  /** The work that the scheduler has been told of. */
  private charged = 0;
  private parts: PartSearch | undefined;
  private inner: { readonly core: Core; readonly search: Search } | undefined;

  static async create(state: SearchState, settings: SearchSettings, deadline = NO_DEADLINE): Promise<Search> {
    const kernel = await Kernel.create();
    const handler = handlerFor(kernel, state, settings, deadline);
    try {
      const bounder = await bounderFor(kernel, state.formulated, settings.bound, deadline);
      return new Search(state, settings, kernel, handler, bounder, deadline);
    } catch (error) {
      handler.dispose();
      throw error;
    }
  }

  private constructor(
    private readonly state: SearchState,
    private readonly settings: SearchSettings,
    private readonly kernel: Kernel,
    readonly handler: StructureHandler,
    private readonly bounder: Decomposition,
    private readonly deadline: Deadline,
  ) {
    this.processor = new SubgraphProcessor(
      settings,
      handler,
      bounder,
      (own, root) => own === state && this.keepsRoot(root),
    );
    this.heuristics = new PrimalHeuristics(state, {
      handler,
      bounder,
      work: () => this.processor.boundWork + handler.work,
      visit: (own, subgraph, scheduler) => scheduler.follow(this.processor.visit(own, subgraph)),
    });
  }

  evaluate(values: ArrayLike<number>, deadline: Deadline): Promise<void> {
    return runBy(deadline, this.handler.evaluate(values));
  }

  repair(values: Float64Array): Float64Array | undefined {
    return this.handler.repair?.(values);
  }

  statistics(): SearchStatistics {
    return statisticsOf(this.statisticArrays());
  }

  restoreStatistics(statistics: SearchStatistics): void {
    restoreStatistics(this.statisticArrays(), statistics);
  }

  async begin(scheduler: Scheduler): Promise<void> {
    this.heuristics.takeLead();
    const { refutation, finitePart, promisingPart } = await scheduler.follow(
      this.handler.begin((bound) => {
        this.state.ceiling = Math.min(this.state.ceiling, bound);
      }),
    );
    this.charge(scheduler);
    if (refutation) this.state.refute(refutation);
    const part = finitePart ?? promisingPart;
    if (part) this.state.confineTo(part);
  }

  resume(): void {
    this.heuristics.takeLead();
    this.handler.resume?.();
  }

  async step(scheduler: Scheduler): Promise<boolean> {
    const { state } = this;
    return state.deal(async (subgraph) => {
      const parts = this.partsFor(subgraph);
      if (parts) return parts.advance(subgraph, scheduler);
      const inner = await this.coreFor(subgraph);
      if (!inner) return this.advance(subgraph, scheduler);
      const open = await inner.search.advance(inner.core.inward(subgraph), scheduler);
      state.absorb({ ...inner.core.state.handOver(), point: undefined });
      return open.map((child) => inner.core.outward(child));
    });
  }

  /** Returns what is left of the subgraph. */
  async advance(subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    await this.heuristics.run(subgraph, scheduler);
    const [boundWorkBefore, workBefore] = [this.processor.boundWork, this.heuristics.work];
    const open = await scheduler.follow(this.processor.visit(this.state, subgraph));
    this.heuristics.earn(this.processor.boundWork - boundWorkBefore, this.heuristics.work - workBefore);
    this.charge(scheduler);
    return open;
  }

  dispose(): void {
    this.inner?.search.dispose();
    this.handler.dispose();
    this.bounder.dispose();
    this.kernel.recycle();
  }

  private charge(scheduler: Scheduler): void {
    scheduler.work += this.heuristics.work - this.charged;
    this.charged = this.heuristics.work;
  }

  private statisticArrays(): StatisticArrays {
    return {
      ...this.handler.splitter.costs.statisticArrays,
      ...this.handler.statisticArrays(),
      age: this.heuristics.age,
      threshold: this.processor.threshold.state,
      neighbourhoods: this.heuristics.neighbourhoods.state,
    };
  }

  private keepsRoot(root: Subgraph): boolean {
    if (this.partsFor(root)) return true;
    this.heuristics.startFrom(root);
    return false;
  }

  /** The root is taken apart once its bound has fixed what it can. Parts that have been given up are not tried again. */
  private partsFor(subgraph: Subgraph): PartSearch | undefined {
    const { state, settings, deadline, parts } = this;
    if (state.steering) return undefined;
    if (parts) return parts.subgraph === subgraph ? parts : undefined;
    const isRoot = state.frontier.size === 0 && !subgraph.origin && subgraph.bound > state.incumbent.cutoff;
    const found = isRoot && settings.threshold === "auto" && subgraph.warmStart && this.handler.partsOf?.(subgraph.box);
    if (found)
      this.parts = new PartSearch(state, found.program, subgraph, found.parts, (own) =>
        Search.create(own, settings, deadline),
      );
    return this.parts;
  }

  /** While few subgraphs are open, it looks whether they have a core, or a smaller one. */
  private async coreFor({ box, warmStart }: Subgraph): Promise<Search["inner"]> {
    const { state, settings, inner } = this;
    const { integer } = state.formulated;
    if (!this.handler.hasCores || settings.bound === "paper" || state.steering) return undefined;
    const isHeld = inner?.core.holds(box);
    const boxes = state.frontier.size < FEW_OPEN && warmStart && [box, ...state.frontier.list().map((own) => own.box)];
    const core = boxes && Core.around(state, boxes, inner && isHeld ? inner.core.kept.length : integer.length);
    if (!core) return isHeld ? inner : undefined;
    this.inner = { core, search: await Search.create(core.state, settings) };
    inner?.search.dispose();
    return this.inner;
  }
}
