// All that a search has found so far, apart from how it searches. The state accounts for every variant at every moment at which the
// search can pause. So a snapshot of it can be written as a checkpoint, lent to a worker, or merged back, without losing any variant.

import { type Box, hullOf } from "../model/formulation/box.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { Frontier } from "./frontier.js";
import { Incumbent } from "./incumbent.js";
import { Cause, Ledger, type LedgerEntry } from "./ledger.js";
import type { Steering } from "./steering.js";
import { bestBound, type Subgraph, subgraphOf } from "./subgraph.js";

export interface SubgraphCounts {
  /** Subgraphs bounded, and nodes of enumeration. */
  visited: number;
  /** Those bounded by the w-decomposition. */
  representative: number;
}

/**
 * A part of the variant graph and what has been done on it: the settled variants, the open subgraphs, and a
 * solution at least as good as any that they were pruned by. A checkpoint, a job and a job's result are all this.
 */
export interface Snapshot {
  readonly open: readonly Subgraph[];
  readonly settled: readonly LedgerEntry[];
  readonly counts: Readonly<SubgraphCounts>;
  readonly point?: Float64Array;
  readonly runnersUp?: readonly Float64Array[];
}

/** What HiGHS's MIP solver has done for a search. */
export interface HighsAccount {
  hasRun: boolean;
  nodes: number;
  /** On all that is open. */
  bound: number;
  /** Of the last plan with which it beat the incumbent. */
  score: number;
  /** It has settled what was open. */
  hasSettled: boolean;
  /** Its effort in the latest solve that called it, if that brought neither a plan nor a bound. */
  wasted: number;
  /** Why it can do no more here. */
  obstacle?: string;
}

/** Each variant is in exactly one place: the ledger, the frontier, in hand, lent out or unsettled. */
export class SearchState {
  readonly ledger = new Ledger();
  readonly frontier: Frontier;
  readonly counts: SubgraphCounts = { visited: 0, representative: 0 };
  readonly highs: HighsAccount = {
    hasRun: false,
    nodes: 0,
    bound: Infinity,
    score: -Infinity,
    hasSettled: false,
    wasted: 0,
  };
  inHand: Subgraph | undefined;
  /** The ledger already has some variants of the subgraph in hand, so a snapshot would count them twice. */
  isMidway = false;
  steering: Steering | undefined;
  /** With workers, by job. */
  readonly lent = new Map<number, readonly Subgraph[]>();
  readonly unsettled: Subgraph[] = [];
  /** A bound on the whole graph, known before any subgraph was taken. */
  ceiling = Infinity;
  /** The multipliers of the root's last bound. */
  rootMultipliers: Float64Array | undefined;
  unbounded = false;
  /** Why the model is infeasible, if that can be said. */
  reason: string | undefined;

  constructor(
    readonly formulated: FormulatedModel,
    megabytes: number,
    readonly incumbent = new Incumbent(formulated),
    /** A primal heuristic's search may look only for scores above this. */
    readonly aim = -Infinity,
  ) {
    this.frontier = new Frontier(megabytes * 2 ** 20);
  }

  cutoffIn(box: Box): number {
    return Math.max(this.aim, this.incumbent.cutoffIn(box));
  }

  /** Whether HiGHS found the best plan. The D-method may have met it again since, better in its last digits. */
  get hasHighsPlan(): boolean {
    const { score } = this.incumbent;
    return score > -Infinity && score - this.highs.score <= 1e-11 * Math.abs(score);
  }

  /** The best score that a solution can have. */
  bound(): number {
    return this.incumbent.limit(Math.min(this.ownBound(), this.highs.bound));
  }

  /** The same as far as the D-method alone knows, before it is rounded to a score that can exist. */
  ownBound(): number {
    return Math.min(this.ceiling, Math.max(this.frontier.bestBound(), bestBound(this.outsideFrontier())));
  }

  /** Whether `bound()` is HiGHS's work. */
  get restsOnHighs(): boolean {
    return this.highs.hasSettled || this.highs.bound < this.ownBound();
  }

  /** Replaces the next subgraph by what `visit` leaves of it. False if none was open. */
  async deal(visit: (subgraph: Subgraph) => Promise<readonly Subgraph[]>): Promise<boolean> {
    this.inHand = this.frontier.take();
    if (!this.inHand) return false;
    const open = await visit(this.inHand);
    this.inHand = undefined;
    for (const child of open) this.frontier.add(child);
    return true;
  }

  snapshot(): Snapshot {
    const { ceiling } = this;
    const open = [...this.frontier.list(), ...this.outsideFrontier()].map((own) =>
      own.bound > ceiling ? { ...own, bound: ceiling } : own,
    );
    return { open, settled: this.ledger.entries(), counts: { ...this.counts }, ...this.solutions() };
  }

  /** The smallest subgraph that holds all that is open, with the multipliers of its most promising part. */
  hull(): Subgraph {
    const { open } = this.snapshot();
    const best = open.reduce((leader, own) => (own.bound > leader.bound ? own : leader));
    return subgraphOf(hullOf(open.map(({ box }) => box)), this.formulated.integer, best.bound, best.warmStart);
  }

  solutions(): Pick<Snapshot, "point" | "runnersUp"> {
    const [point, ...runnersUp] = this.incumbent.choices.map((choice) => choice.point);
    return { point, ...(runnersUp.length > 0 && { runnersUp }) };
  }

  /** Takes over a part that is disjoint from this one. */
  absorb({ open, settled, counts, point, runnersUp = [] }: Snapshot): void {
    for (const own of point ? [point, ...runnersUp] : []) this.incumbent.adopt(own);
    for (const subgraph of open) this.frontier.add(subgraph);
    this.ledger.absorb(settled);
    this.counts.visited += counts.visited;
    this.counts.representative += counts.representative;
  }

  /** Gives away everything but the incumbent. */
  handOver(): Snapshot {
    const snapshot = this.snapshot();
    this.dropOpen();
    this.ledger.clear();
    this.counts.visited = this.counts.representative = 0;
    return snapshot;
  }

  /** For a search that has stopped: settles all open subgraphs if none of them can beat the incumbent. */
  pruneBeaten(): void {
    if (this.ownBound() <= this.incumbent.cutoff) this.settleOpen("incumbent");
    else if (this.highs.bound <= this.incumbent.cutoff) this.settleOpen("highs");
  }

  /** Settles all that lies outside the box as skipped by multipliers. The variants of an endless graph are not counted. */
  confineTo({ lower, upper }: Box): void {
    const { open } = this.snapshot();
    this.dropOpen();
    for (const subgraph of open) {
      const { box, count, bound, warmStart } = subgraph;
      const part = {
        lower: box.lower.map((own, j) => Math.max(own, lower[j])),
        upper: box.upper.map((own, j) => Math.min(own, upper[j])),
      };
      const inside = subgraphOf(part, this.formulated.integer, bound, warmStart);
      this.ledger.record(Cause.prices, count, inside.count);
      if (inside.count > 0) this.frontier.add(inside);
      this.steering?.record(
        subgraph,
        inside.count > 0 ? { outcome: "narrowed", open: [inside] } : { outcome: "prices", open: [] },
      );
    }
  }

  /** Settles all open variants as infeasible. */
  refute(reason: string): void {
    this.reason = reason;
    this.settleOpen("infeasible");
  }

  settleOpen(cause: "infeasible" | "incumbent" | "highs"): void {
    for (const subgraph of this.snapshot().open) {
      this.ledger.record(Cause[cause], subgraph.count);
      if (cause === "highs") this.highs.hasSettled = true;
      else this.steering?.record(subgraph, { outcome: cause, open: [] });
    }
    this.dropOpen();
  }

  private dropOpen(): void {
    while (this.frontier.take());
    this.lent.clear();
    this.unsettled.length = 0;
  }

  private outsideFrontier(): Subgraph[] {
    return [...(this.inHand ? [this.inHand] : []), ...[...this.lent.values()].flat(), ...this.unsettled];
  }
}
