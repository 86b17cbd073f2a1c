import type { Decomposition } from "../bound/decomposition.js";
import { GOLDEN } from "../model/vectors.js";
import { AspirationSearch, EAGER, SPARING } from "./aspiration.js";
import { NeighbourhoodSchedule } from "./neighbourhood-search.js";
import type { Scheduler } from "./scheduler.js";
import { dive } from "./sites/dive.js";
import { SearchState } from "./state.js";
import type { StructureHandler } from "./structure-handler.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";

/** After this much work on passes the search proper takes a step, and so looks at its limits. */
const SLICE = 3e7;
/** The work after which a search has proved long enough for passes that only narrow its gap. */
const LONG_WORK = 3e9;

/** What the primal heuristics use of the search proper. */
export interface HeuristicContext {
  readonly handler: StructureHandler;
  readonly bounder: Decomposition;
  work(): number;
  visit(state: SearchState, subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]>;
}

/** Short searches for better solutions, which the ledger does not see: neighbourhoods, and for an assignment dives and the passes of the aspiration search. */
export class PrimalHeuristics {
  readonly neighbourhoods: NeighbourhoodSchedule;
  /** The work of the search proper, in all the runs of a resumed solve. */
  readonly age = new Float64Array(1);
  private aspiration: AspirationSearch | undefined;
  /** Only a search of the whole graph may, since passes bound all of it: not that of a worker. Nor may one whose graph is endless. */
  private mayMakePasses = false;
  private turns = 0;
  private diveWork = 0;

  constructor(
    private readonly state: SearchState,
    private readonly context: HeuristicContext,
  ) {
    this.neighbourhoods = new NeighbourhoodSchedule(state.formulated);
  }

  /** Of the search proper and of these. */
  get work(): number {
    return this.context.work() + this.diveWork;
  }

  /** For the search that begins or resumes a solve. */
  takeLead(): void {
    this.mayMakePasses = !this.state.formulated.isStandIn;
  }

  /** To be told of the root, once it has its bound. */
  startFrom(root: Subgraph): void {
    const { frontier, lent, unsettled } = this.state;
    const isAll = this.mayMakePasses && frontier.size + lent.size + unsettled.length === 0;
    if (isAll && this.context.handler.dives) this.aspiration = new AspirationSearch(this.state, root, EAGER);
  }

  /** For a step of the search proper: the work of its bound, and all its work. */
  earn(boundWork: number, work: number): void {
    this.age[0] += work;
    this.neighbourhoods.earn(boundWork);
    this.aspiration?.earn(this.context.handler.dives ? boundWork : work);
  }

  /** Does what is due before this subgraph's turn. */
  async run({ bound, warmStart }: Subgraph, scheduler: Scheduler): Promise<void> {
    if (bound <= this.state.incumbent.cutoff) return;
    this.aspiration ??= this.lateAspiration();
    const { aspiration, neighbourhoods } = this;
    if (neighbourhoods.isDue) await this.searchNeighbourhood(warmStart, scheduler);
    for (const end = this.work + SLICE; aspiration?.due && !scheduler.stopped && this.work < end; ) {
      const workBefore = this.work;
      await this.step(aspiration.due, scheduler);
      aspiration.record(this.work - workBefore + 1);
      neighbourhoods.earn(this.work - workBefore);
      if (neighbourhoods.isDue) await this.searchNeighbourhood(aspiration.root.warmStart, scheduler);
    }
  }

  /** For enumeration that has proved long, and for an assignment that was resumed past its root. */
  private lateAspiration(): AspirationSearch | undefined {
    const { state, context } = this;
    const isWanted = context.handler.dives || context.handler.variantWork?.() === undefined;
    if (!this.mayMakePasses || !isWanted || this.age[0] < LONG_WORK) return undefined;
    const root = state.hull();
    this.mayMakePasses = root.count < Infinity && root.bound < Infinity;
    return this.mayMakePasses ? new AspirationSearch(state, root, SPARING) : undefined;
  }

  /** False if nothing was open. */
  private async step(inner: SearchState, scheduler: Scheduler): Promise<boolean> {
    const wasOpen = await inner.deal((subgraph) => this.context.visit(inner, subgraph, scheduler));
    if (wasOpen && scheduler.isDue) await scheduler.pause();
    return wasOpen;
  }

  /** The same search on a small part around the best solution, or at the end of a dive, for a while. */
  private async searchNeighbourhood(warmStart: Float64Array | undefined, scheduler: Scheduler): Promise<void> {
    const { neighbourhoods, aspiration } = this;
    const { formulated, incumbent } = this.state;
    const [workBefore, scoreBefore] = [this.work, incumbent.score];
    const isDive = aspiration !== undefined && this.context.handler.dives && ++this.turns % 2 === 1;
    const start = isDive
      ? await this.dive(aspiration.root, scheduler)
      : { box: this.context.handler.neighbourhood?.(neighbourhoods.size), warmStart };
    if (!start.box && !isDive) return;
    const inner = new SearchState(formulated, 0, incumbent);
    const region = start.box && subgraphOf(start.box, formulated.integer, Infinity, start.warmStart);
    if (region && region.count > 0) inner.frontier.add(region);
    for (let steps = 0; steps < neighbourhoods.steps && !scheduler.stopped && (await this.step(inner, scheduler)); )
      steps++;
    neighbourhoods.record(
      this.work - workBefore,
      isDive ? undefined : inner.frontier.size === 0,
      incumbent.score > scoreBefore,
    );
  }

  /** Every fourth starts at the root, and the others free a quarter to three quarters of the best solution. */
  private async dive(root: Subgraph, scheduler: Scheduler): Promise<Partial<Pick<Subgraph, "box" | "warmStart">>> {
    const { turns: turn, state, context } = this;
    const size = (0.25 + 0.5 * ((turn * GOLDEN) % 1)) * Number(root.box.lanes?.needed);
    const box = (turn % 8 === 1 ? undefined : context.handler.neighbourhood?.(size)) ?? root.box;
    const { work, ...end } = await scheduler.follow(
      dive(context.bounder, { ...root, box, cutoff: state.incumbent.cutoff, turn }),
    );
    this.diveWork += work;
    return end;
  }
}
