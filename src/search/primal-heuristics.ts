import type { Decomposition } from "../bound/decomposition.js";
import { GOLDEN } from "../model/vectors.js";
import { Aspiration } from "./aspiration.js";
import type { Explorer } from "./explorer.js";
import { NeighbourhoodSchedule } from "./neighbourhood-search.js";
import type { Scheduler } from "./scheduler.js";
import { dive } from "./sites/dive.js";
import { SearchState } from "./state.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";

/** After this much aspiration the search proper takes a step, and so looks at its limits. */
const SLICE = 3e7;

/** What the primal heuristics use of the search proper. */
export interface Host {
  readonly explorer: Explorer;
  readonly bounder: Decomposition;
  work(): number;
  visit(state: SearchState, subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]>;
}

/** Short searches for better solutions, which the ledger does not see: neighbourhoods, and for an assignment dives and aspiration. */
export class PrimalHeuristics {
  readonly neighbourhoods: NeighbourhoodSchedule;
  private aspiration: Aspiration | undefined;
  private turns = 0;
  private diveWork = 0;

  constructor(
    private readonly state: SearchState,
    private readonly host: Host,
  ) {
    this.neighbourhoods = new NeighbourhoodSchedule(state.problem);
  }

  /** Of the search proper and of these. */
  get work(): number {
    return this.host.work() + this.diveWork;
  }

  /** To be told of the root, once it has its bound. It must be all that is open, since the passes bound the whole graph. */
  startFrom(root: Subgraph): void {
    const { problem, frontier, lent, unsettled } = this.state;
    const isAll = frontier.size + lent.size + unsettled.length === 0 && !problem.isStandIn;
    if (isAll && this.host.explorer.dives) this.aspiration = new Aspiration(this.state, root);
  }

  /** For a step of the search proper. */
  earn(boundWork: number): void {
    this.neighbourhoods.earn(boundWork);
    this.aspiration?.earn(boundWork);
  }

  /** Does what is due before this subgraph's turn. */
  async run({ bound, warmStart }: Subgraph, scheduler: Scheduler): Promise<void> {
    const { aspiration, neighbourhoods, state } = this;
    if (bound <= state.incumbent.cutoff) return;
    if (neighbourhoods.isDue) await this.searchNeighbourhood(warmStart, scheduler);
    for (const end = this.work + SLICE; aspiration?.due && !scheduler.stopped && this.work < end; ) {
      const workBefore = this.work;
      await this.step(aspiration.due, scheduler);
      aspiration.record(this.work - workBefore + 1);
      neighbourhoods.earn(this.work - workBefore);
      if (neighbourhoods.isDue) await this.searchNeighbourhood(aspiration.root.warmStart, scheduler);
    }
  }

  /** False if nothing was open. */
  private async step(inner: SearchState, scheduler: Scheduler): Promise<boolean> {
    const wasOpen = await inner.deal((subgraph) => this.host.visit(inner, subgraph, scheduler));
    if (wasOpen && scheduler.isDue) await scheduler.pause();
    return wasOpen;
  }

  /** The same search on a small part around the best solution, or at the end of a dive, for a while. */
  private async searchNeighbourhood(warmStart: Float64Array | undefined, scheduler: Scheduler): Promise<void> {
    const { neighbourhoods, aspiration } = this;
    const { problem, incumbent } = this.state;
    const [workBefore, scoreBefore] = [this.work, incumbent.score];
    const isDive = aspiration !== undefined && ++this.turns % 2 === 1;
    const start = isDive
      ? await this.dive(aspiration.root, scheduler)
      : { box: this.host.explorer.neighbourhood?.(neighbourhoods.size), warmStart };
    if (!start.box && !isDive) return;
    const inner = new SearchState(problem, 0, incumbent);
    const region = start.box && subgraphOf(start.box, problem.integer, Infinity, start.warmStart);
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
    const { turns: turn, state, host } = this;
    const size = (0.25 + 0.5 * ((turn * GOLDEN) % 1)) * Number(root.box.lanes?.needed);
    const box = (turn % 8 === 1 ? undefined : host.explorer.neighbourhood?.(size)) ?? root.box;
    const { work, ...end } = await scheduler.follow(
      dive(host.bounder, { ...root, box, cutoff: state.incumbent.cutoff, turn }),
    );
    this.diveWork += work;
    return end;
  }
}
