import { bounderFor } from "../bound/create.js";
import type { Decomposition } from "../bound/decomposition.js";
import { Kernel } from "../kernel/kernel.js";
import { type Deadline, NO_DEADLINE, runBy } from "../lp/solver.js";
import { type Experience, experienceOf, type Learned, recall } from "./experience.js";
import type { Explorer } from "./explorer.js";
import { explorerFor } from "./explorers.js";
import { PrimalHeuristics } from "./primal-heuristics.js";
import { PartSearch } from "./rows/part-search.js";
import type { Scheduler } from "./scheduler.js";
import type { SearchSettings } from "./settings.js";
import { Core } from "./sites/core.js";
import type { SearchState } from "./state.js";
import type { Subgraph } from "./subgraph.js";
import { Visitor } from "./visitor.js";

const FEW_OPEN = 4;

/** What a solve, or a worker, asks of its search. */
export type Searcher = Pick<Search, "begin" | "step" | "evaluate" | "experience" | "recall" | "dispose"> &
  Partial<Pick<Search, "resume">> &
  Pick<Explorer, "repair">;

/** The D-method: bound and split the representative subgraphs, enumerate the others. */
export class Search {
  private readonly visitor: Visitor;
  private readonly heuristics: PrimalHeuristics;
  /** The work that the scheduler has been told of. */
  private charged = 0;
  private parts: PartSearch | undefined;
  private inner: { readonly core: Core; readonly search: Search } | undefined;

  static async create(state: SearchState, settings: SearchSettings, deadline = NO_DEADLINE): Promise<Search> {
    const kernel = await Kernel.create();
    const explorer = explorerFor(kernel, state, settings, deadline);
    try {
      const bounder = await bounderFor(kernel, state.problem, settings.bound, deadline);
      return new Search(state, settings, kernel, explorer, bounder, deadline);
    } catch (error) {
      explorer.dispose();
      throw error;
    }
  }

  private constructor(
    private readonly state: SearchState,
    private readonly settings: SearchSettings,
    private readonly kernel: Kernel,
    readonly explorer: Explorer,
    private readonly bounder: Decomposition,
    private readonly deadline: Deadline,
  ) {
    this.visitor = new Visitor(settings, explorer, bounder, (own, root) => own === state && this.keepsRoot(root));
    this.heuristics = new PrimalHeuristics(state, {
      explorer,
      bounder,
      work: () => this.visitor.boundWork + explorer.work,
      visit: (own, subgraph, scheduler) => scheduler.follow(this.visitor.visit(own, subgraph)),
    });
  }

  /** Offers the best solution with the integer variables of `values`, if there is one. */
  evaluate(values: ArrayLike<number>, deadline: Deadline): Promise<void> {
    return runBy(deadline, this.explorer.evaluate(values));
  }

  repair(values: Float64Array): Float64Array | undefined {
    return this.explorer.repair?.(values);
  }

  /** Plain data. */
  experience(): Experience {
    return experienceOf(this.learned());
  }

  recall(experience: Experience): void {
    recall(this.learned(), experience);
  }

  /** Looks for a first solution, and may find out that there is none. */
  async begin(scheduler: Scheduler): Promise<void> {
    this.heuristics.takeLead();
    const { refutation, finitePart, promisingPart } = await scheduler.follow(
      this.explorer.begin((bound) => {
        this.state.ceiling = bound;
      }),
    );
    this.charge(scheduler);
    if (refutation) this.state.refute(refutation);
    const part = finitePart ?? promisingPart;
    if (part) this.state.confineTo(part);
  }

  /** In place of `begin`, for a search that a checkpoint has left under way. */
  async resume(scheduler: Scheduler): Promise<void> {
    this.heuristics.takeLead();
    const steps = this.explorer.resume?.();
    if (steps) await scheduler.follow(steps);
  }

  /** Deals with one subgraph. At every pause of `scheduler` the state is whole. False if none was open. */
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
    const [boundWorkBefore, workBefore] = [this.visitor.boundWork, this.heuristics.work];
    const open = await scheduler.follow(this.visitor.visit(this.state, subgraph));
    this.heuristics.earn(this.visitor.boundWork - boundWorkBefore, this.heuristics.work - workBefore);
    this.charge(scheduler);
    return open;
  }

  dispose(): void {
    this.inner?.search.dispose();
    this.explorer.dispose();
    this.bounder.dispose();
    this.kernel.recycle();
  }

  private charge(scheduler: Scheduler): void {
    scheduler.work += this.heuristics.work - this.charged;
    this.charged = this.heuristics.work;
  }

  private learned(): Learned {
    return {
      ...this.explorer.splitter.costs.learned,
      ...this.explorer.learned(),
      threshold: this.visitor.threshold.state,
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
    const found =
      isRoot && settings.threshold === "auto" && subgraph.warmStart && this.explorer.partsOf?.(subgraph.box);
    if (found)
      this.parts = new PartSearch(state, found.program, subgraph, found.parts, (own) =>
        Search.create(own, settings, deadline),
      );
    return this.parts;
  }

  /** While few subgraphs are open, it looks whether they have a core, or a smaller one. */
  private async coreFor({ box, warmStart }: Subgraph): Promise<Search["inner"]> {
    const { state, settings, inner } = this;
    const { integer } = state.problem;
    if (!this.explorer.hasCores || settings.bound === "paper" || state.steering) return undefined;
    const isHeld = inner?.core.holds(box);
    const boxes = state.frontier.size < FEW_OPEN && warmStart && [box, ...state.frontier.list().map((own) => own.box)];
    const core = boxes && Core.around(state, boxes, inner && isHeld ? inner.core.kept.length : integer.length);
    if (!core) return isHeld ? inner : undefined;
    this.inner = { core, search: await Search.create(core.state, settings) };
    inner?.search.dispose();
    return this.inner;
  }
}
