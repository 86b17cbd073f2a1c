import type { Bounder, BoundReport } from "../bound/bounder.js";
import { bounderFor } from "../bound/create.js";
import type { Steps } from "../level/level-method.js";
import { type Deadline, NO_DEADLINE } from "../lp/solver.js";
import { copyBox } from "../model/box.js";
import { Objective } from "../model/objective.js";
import type { Problem } from "../model/problem.js";
import type { Books, Explorer } from "./explorer.js";
import { Fate } from "./ledger.js";
import type { Pace } from "./pace.js";
import { RowExplorer } from "./rows/explorer.js";
import type { SearchSettings } from "./settings.js";
import { Splitter } from "./split.js";
import type { SearchState } from "./state.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";
import { Threshold } from "./threshold.js";
import { TransportExplorer } from "./transport/explorer.js";

async function explorerFor(
  problem: Problem,
  books: Books,
  settings: SearchSettings,
  deadline: Deadline,
): Promise<Explorer> {
  const { structure } = problem;
  if (structure.type === "rows") return RowExplorer.create(problem, structure.program, books, deadline);
  return new TransportExplorer(structure, books, settings.bound !== "paper");
}

/** The D-method: bound and split the representative subgraphs, enumerate the others. */
export class Search {
  private readonly splitter: Splitter;
  private readonly threshold: Threshold;

  static async create(state: SearchState, settings: SearchSettings, deadline = NO_DEADLINE): Promise<Search> {
    const explorer = await explorerFor(state.problem, state, settings, deadline);
    try {
      // The search compares scores, so it asks for bounds on the score.
      const bounder = await bounderFor({ ...state.problem, objective: new Objective("max") }, settings.bound, deadline);
      return new Search(state, settings, explorer, bounder);
    } catch (error) {
      explorer.dispose();
      throw error;
    }
  }

  private constructor(
    private readonly state: SearchState,
    private readonly settings: SearchSettings,
    readonly explorer: Explorer,
    private readonly bounder: Bounder,
  ) {
    this.splitter = new Splitter(state.problem.integer, explorer.splitWeight, explorer.twins);
    this.threshold = new Threshold(settings.threshold, explorer);
  }

  /** Looks for a first solution, and may find out that there is none. */
  async begin(pace: Pace): Promise<void> {
    const reason = await pace.follow(this.explorer.begin());
    if (reason) this.state.refute(reason);
    const finite = this.explorer.finitePart?.();
    if (finite) this.state.confineTo(finite);
  }

  /** Deals with one subgraph. At every pause of `pace` the state is whole. False if none was open. */
  async step(pace: Pace): Promise<boolean> {
    const { state } = this;
    const subgraph = state.frontier.take();
    if (!subgraph) return false;
    state.inHand = subgraph;
    let open: readonly Subgraph[] = [];
    if (subgraph.bound <= state.incumbent.cutoff) state.ledger.record(Fate.incumbent, subgraph.count);
    else if (this.threshold.isRepresentative(subgraph.count)) {
      const report = await pace.follow(this.bound(subgraph));
      // An infinite bound gives nothing to split by; enumeration finds out why it is infinite.
      open =
        report.bound === Infinity && !pace.stopped ? await this.enumerate(subgraph) : this.divide(subgraph, report);
    } else open = await this.enumerate(subgraph);
    state.inHand = undefined;
    for (const child of open) state.frontier.add(child);
    return true;
  }

  dispose(): void {
    this.explorer.dispose();
    this.bounder.dispose();
  }

  private *bound({ box, warmStart: inherited }: Subgraph): Steps<BoundReport> {
    const { incumbent } = this.state;
    const factor = inherited ? 1 : this.explorer.rootFactor;
    const iterations = factor * this.settings.iterations;
    const { cutoff } = incumbent;
    const report = yield* this.bounder.steps({
      box,
      warmStart: this.settings.warmStart ? inherited : undefined,
      cutoff,
      iterations,
    });
    this.threshold.recordBound(report.work / factor);
    if (report.bound > cutoff) this.explorer.improve(report);
    // The root's first solution moves the cutoff so far that another round pays.
    const goesAgain = !inherited && incumbent.cutoff > cutoff && report.bound > incumbent.cutoff;
    if (!goesAgain || (yield)) return report;
    const second = yield* this.bounder.steps({
      box,
      warmStart: report.warmStart,
      cutoff: incumbent.cutoff,
      iterations,
    });
    if (second.bound > incumbent.cutoff) this.explorer.improve(second);
    return second;
  }

  /** Prunes the subgraph, or narrows it by the report's fixings and splits what is left. */
  private divide(subgraph: Subgraph, report: BoundReport): Subgraph[] {
    const { ledger, incumbent, problem, counts } = this.state;
    counts.visited++;
    counts.representative++;
    this.splitter.learn(subgraph, Math.max(report.bound, incumbent.cutoff));
    if (report.bound <= incumbent.cutoff) {
      ledger.record(report.outcome === "infeasible" ? Fate.infeasible : Fate.decomposition, subgraph.count);
      return [];
    }
    const box = copyBox(subgraph.box);
    for (const { variable, lower, upper } of report.fixings) {
      box.lower[variable] = lower;
      box.upper[variable] = upper;
    }
    const narrowed = subgraphOf(box, problem.integer, Math.min(report.bound, subgraph.bound), report.warmStart);
    ledger.record(Fate.fixing, subgraph.count, narrowed.count);
    return narrowed.count === 1 ? [narrowed] : this.splitter.split(narrowed, report.point, ledger);
  }

  private async enumerate(subgraph: Subgraph): Promise<readonly Subgraph[]> {
    const { state } = this;
    const { open, unsettled = [], unbounded, nodes } = await this.explorer.enumerate(subgraph);
    state.counts.visited += nodes;
    state.unsettled.push(...unsettled);
    if (unbounded) state.unbounded = true;
    return open;
  }
}
