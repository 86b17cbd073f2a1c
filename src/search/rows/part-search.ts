import { type Box, copyBox } from "../../model/formulation/box.js";
import { extendBox, type Program } from "../../model/formulation/program.js";
import { LENIENT } from "../../model/solutions/check.js";
import { dot, sum } from "../../model/vectors.js";
import { Incumbent } from "../incumbent.js";
import { Cause } from "../ledger.js";
import type { Scheduler } from "../scheduler.js";
import type { Searcher } from "../searcher.js";
import { SearchState } from "../state.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import type { Part } from "./parts.js";

/** Of a part in its turn. */
const STEPS = { first: 4, later: 12 };

interface Progress extends Part {
  readonly state: SearchState;
  /** Its search so far, for the next one to go on from. */
  statistics?: ReturnType<Searcher["statistics"]>;
}

const isSolved = ({ state }: Progress) => state.frontier.size === 0;

/** Searches the independent parts of one subgraph in turns. A part that is solved is fixed in the subgraph, so a checkpoint keeps it. */
export class PartSearch {
  /** What the last turn has left, unless this search has ended. */
  subgraph: Subgraph | undefined;
  private readonly parts: readonly Progress[];
  /** The fixed columns' values, with 0 for the parts'. */
  private readonly base: Float64Array;
  private turns = 0;

  constructor(
    private readonly outer: SearchState,
    private readonly program: Program,
    subgraph: Subgraph,
    parts: readonly Part[],
    private readonly searchOf: (state: SearchState) => Promise<Searcher>,
  ) {
    this.subgraph = subgraph;
    this.base = extendBox(program, subgraph.box).lower.slice();
    this.parts = parts.map((part) => {
      const { formulated, columns } = part;
      const state = new SearchState(
        formulated,
        outer.frontier.budgetBytes / 2 ** 20 / parts.length,
        new Incumbent(formulated, outer.incumbent.alternatives),
      );
      if (!formulated.contradiction) state.frontier.add(subgraphOf(formulated.box, formulated.integer, Infinity));
      for (const j of columns) this.base[j] = 0;
      return { ...part, state };
    });
  }

  /** Gives every part a turn at first, and then the next one. Returns what is left of the subgraph. */
  async advance(subgraph: Subgraph, scheduler: Scheduler): Promise<readonly Subgraph[]> {
    const { outer, parts } = this;
    this.subgraph = undefined;
    const waiting = parts.filter((part) => !isSolved(part));
    for (const part of this.turns === 0 ? waiting : [waiting[this.turns % waiting.length]])
      await this.search(part, scheduler);
    this.turns++;
    if (parts.some(({ state }) => state.unsettled.length > 0 || state.unbounded)) return [subgraph];
    if (parts.some((part) => isSolved(part) && !part.state.incumbent.point)) {
      outer.ledger.record(Cause.infeasible, subgraph.count);
      return [];
    }
    if (this.combinations().some((point) => outer.incumbent.offer(point, LENIENT) === -Infinity)) return [subgraph];
    const sumOfBounds = dot(this.program.profit, this.base) + sum(parts.map(({ state }) => state.bound()));
    const open = parts.filter((part) => !isSolved(part));
    const mayFix = outer.incumbent.alternatives === 0;
    if (open.length === 0 || (mayFix && sumOfBounds <= outer.incumbent.cutoff)) {
      outer.ledger.record(Cause.decomposition, subgraph.count);
      return [];
    }
    const bound = Math.min(subgraph.bound, sumOfBounds + 1e-12 * Math.abs(sumOfBounds));
    const left = subgraphOf(
      mayFix ? this.withSolvedFixed(subgraph.box) : subgraph.box,
      outer.formulated.integer,
      bound,
      subgraph.warmStart,
    );
    outer.ledger.record(Cause.fixing, subgraph.count, left.count);
    // The last part is better off in the main search, which has threads and checkpoints.
    if (open.length > 1 || !mayFix) this.subgraph = left;
    return [left];
  }

  private async search(part: Progress, scheduler: Scheduler): Promise<void> {
    const { state, statistics } = part;
    const search = await this.searchOf(state);
    try {
      search.restoreStatistics(statistics ?? {});
      if (!statistics) await search.begin(scheduler);
      for (
        let step = 0;
        step < (statistics ? STEPS.later : STEPS.first) && (await search.step(scheduler)) && !scheduler.stopped;
        step++
      )
        if (scheduler.isDue) await scheduler.pause();
      part.statistics = search.statistics();
    } finally {
      search.dispose();
    }
    this.outer.absorb({ open: [], settled: [], counts: state.counts });
    state.counts.visited = state.counts.representative = 0;
  }

  /** The best ways to take one solution of each part, as many as are wanted. */
  private combinations(): Float64Array[] {
    let best = [{ score: 0, point: this.base }];
    for (const { columns, state } of this.parts) {
      best = best
        .flatMap((before) => state.incumbent.choices.map((own) => ({ before, own, score: before.score + own.score })))
        .sort((left, right) => right.score - left.score)
        .slice(0, this.outer.incumbent.alternatives + 1)
        .map(({ before, own, score }) => {
          const point = before.point.slice();
          for (const [place, j] of columns.entries()) point[j] = own.point[place];
          return { score, point };
        });
    }
    return best.map(({ point }) => point);
  }

  private withSolvedFixed(box: Box): Box {
    const fixed = copyBox(box);
    for (const { columns, state } of this.parts.filter(isSolved)) {
      for (const [place, j] of columns.entries())
        if (this.program.integer[j]) fixed.lower[j] = fixed.upper[j] = Number(state.incumbent.point?.[place]);
    }
    return fixed;
  }
}
