import type { Bounder, BoundReport } from "../bound/bounder.js";
import { bounderFor } from "../bound/create.js";
import { Kernel } from "../kernel/kernel.js";
import { type Deadline, NO_DEADLINE } from "../lp/solver.js";
import { copyBox } from "../model/formulation/box.js";
import { Objective } from "../model/formulation/objective.js";
import { type Experience, experienceOf, type Learned, recall } from "./experience.js";
import type { Explorer } from "./explorer.js";
import { explorerFor } from "./explorers.js";
import { Cause } from "./ledger.js";
import { PrimalHeuristics } from "./primal-heuristics.js";
import { PartSearch } from "./rows/part-search.js";
import type { Scheduler } from "./scheduler.js";
import type { SearchSettings } from "./settings.js";
import { Core } from "./sites/core.js";
import type { SearchState } from "./state.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";
import { Threshold } from "./threshold.js";

/** The root is bounded again while that finds a better solution or closes this share of the gap, and at most so often. */
const ROOT_PROGRESS = 0.15;
const MOST_ROOT_ROUNDS = 12;
const FEW_OPEN = 4;

/** What a solve, or a worker, asks of its search. */
export interface Searcher extends Pick<Search, "begin" | "step" | "experience" | "recall" | "dispose"> {
  readonly explorer: Pick<Explorer, "evaluate" | "repair">;
}

/** The D-method: bound and split the representative subgraphs, enumerate the others. */
export class Search {
  private readonly threshold: Threshold;
  private readonly heuristics: PrimalHeuristics;
  private boundWork = 0;
  /** The work that the scheduler has been told of. */
  private charged = 0;
  /** Only a search of the whole graph begins: not that of a worker. */
  private hasBegun = false;

  private parts: PartSearch | undefined;
  private inner: { readonly core: Core; readonly search: Search } | undefined;

  static async create(state: SearchState, settings: SearchSettings, deadline = NO_DEADLINE): Promise<Search> {
    const kernel = await Kernel.create();
    const explorer = await explorerFor(kernel, state, settings, deadline);
    try {
      // The search compares scores, so it asks for bounds on the score.
      const bounder = await bounderFor(
        kernel,
        { ...state.problem, objective: new Objective("max") },
        settings.bound,
        deadline,
      );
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
    private readonly bounder: Bounder,
    private readonly deadline: Deadline,
  ) {
    this.heuristics = new PrimalHeuristics(state, {
      explorer,
      bounder,
      work: () => this.boundWork + explorer.work,
      visit: this.visit.bind(this),
    });
    this.threshold = new Threshold(settings.threshold, explorer);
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
    this.hasBegun = true;
    const { refutation, finitePart, promisingPart } = await this.explorer.begin(scheduler, (bound) => {
      this.state.ceiling = bound;
    });
    this.charge(scheduler);
    if (refutation) this.state.refute(refutation);
    const part = finitePart ?? promisingPart;
    if (part) this.state.confineTo(part);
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
    const workBefore = this.boundWork;
    const open = await this.visit(this.state, subgraph, scheduler);
    this.heuristics.earn(this.boundWork - workBefore);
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
      neighbourhoods: this.heuristics.neighbourhoods.state,
    };
  }

  /** The root is taken apart once its bound has fixed what it can. Parts that have been given up are not tried again. */
  private partsFor(subgraph: Subgraph): PartSearch | undefined {
    const { state, settings, deadline, parts } = this;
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
    if (!this.explorer.hasCores || settings.bound === "paper") return undefined;
    const isHeld = inner?.core.holds(box);
    const boxes = state.frontier.size < FEW_OPEN && warmStart && [box, ...state.frontier.list().map((own) => own.box)];
    const core = boxes && Core.around(state, boxes, inner && isHeld ? inner.core.kept.length : integer.length);
    if (!core) return isHeld ? inner : undefined;
    this.inner = { core, search: await Search.create(core.state, settings) };
    inner?.search.dispose();
    return this.inner;
  }

  private async visit(state: SearchState, subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    if (subgraph.bound > state.cutoffIn(subgraph.box))
      return this.threshold.isRepresentative(subgraph.count)
        ? this.bound(state, subgraph, scheduler)
        : this.enumerate(state, subgraph, scheduler);
    state.ledger.record(Cause.incumbent, subgraph.count);
    return [];
  }

  /** Prunes the subgraph, or narrows it by the report's fixings and splits what is left. */
  private async bound(state: SearchState, subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    const { settings, explorer } = this;
    const { ledger, incumbent, counts } = state;
    const { box, warmStart, rounds = warmStart ? undefined : 0 } = subgraph;
    const factor = rounds === undefined ? 1 : explorer.rootFactor;
    const cutoffBefore = state.cutoffIn(box);
    const request = {
      box,
      warmStart: settings.warmStart || rounds ? warmStart : undefined,
      cutoff: cutoffBefore,
      iterations: factor * settings.iterations,
    };
    const report = await scheduler.follow(this.bounder.steps(request));
    this.boundWork += report.work;
    if (rounds !== undefined) state.rootMultipliers = report.warmStart;
    this.threshold.recordBound(report.work / factor, report.iterations > 0 && report.bound <= cutoffBefore);
    // An infinite bound gives nothing to split by; enumeration finds out why it is infinite.
    if (report.bound === Infinity && !scheduler.stopped) return this.enumerate(state, subgraph, scheduler);
    const isWanted = report.bound > cutoffBefore && !(scheduler.stopped && incumbent.point);
    const improving = isWanted ? explorer.improve(report) : undefined;
    if (improving) await scheduler.follow(improving);
    const cutoff = state.cutoffIn(box);
    counts.visited++;
    counts.representative++;
    explorer.splitter.learn(subgraph, Math.max(report.bound, cutoff));
    if (report.bound <= cutoff) {
      ledger.record(report.outcome === "infeasible" ? Cause.infeasible : Cause.decomposition, subgraph.count);
      return [];
    }
    const narrowed = this.narrow(subgraph, report);
    ledger.record(Cause.fixing, subgraph.count, narrowed.count);
    if (narrowed.count <= 1) return narrowed.count === 1 ? [narrowed] : [];
    const hasProgressed =
      cutoff > cutoffBefore ||
      (factor > 1 && subgraph.bound - report.bound > ROOT_PROGRESS * (subgraph.bound - cutoff));
    if (rounds !== undefined && rounds < MOST_ROOT_ROUNDS && hasProgressed)
      return [{ ...narrowed, rounds: rounds + 1 }];
    const isRoot = rounds !== undefined && state === this.state;
    if (isRoot && this.partsFor(narrowed)) return [narrowed];
    if (isRoot && this.hasBegun) this.heuristics.startFrom(narrowed);
    return explorer.splitter.splitBounded(narrowed, report, ledger) ?? this.enumerate(state, narrowed, scheduler);
  }

  private narrow(subgraph: Subgraph, report: BoundReport): Subgraph {
    const box = copyBox(report.lanes ? { ...subgraph.box, lanes: report.lanes.allowed } : subgraph.box);
    for (const { variable, lower, upper } of report.fixings) {
      box.lower[variable] = lower;
      box.upper[variable] = upper;
    }
    return subgraphOf(box, this.state.problem.integer, Math.min(report.bound, subgraph.bound), report.warmStart);
  }

  private async enumerate(state: SearchState, subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    const {
      open,
      unsettled = [],
      unbounded,
      nodes,
      work,
    } = await this.explorer.enumerate(subgraph, state.ledger, scheduler);
    if (open.length === 0) this.threshold.recordEnumeration(work ?? 0);
    state.counts.visited += nodes;
    state.unsettled.push(...unsettled);
    if (unbounded) state.unbounded = true;
    return open;
  }
}
