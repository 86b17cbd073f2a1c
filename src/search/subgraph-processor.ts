// The step of the D-method: a representative subgraph is bounded, narrowed and split, and any other is enumerated.

import type { ScoreReport } from "../bound/bounder.js";
import type { Decomposition } from "../bound/decomposition.js";
import { type Box, copyBox } from "../model/formulation/box.js";
import type { Steps } from "../model/steps.js";
import { Cause } from "./ledger.js";
import type { SearchSettings } from "./settings.js";
import type { SearchState } from "./state.js";
import type { Visit } from "./steering.js";
import type { StructureHandler } from "./structure-handler.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";
import { Threshold } from "./threshold.js";

/** The root is bounded again while that finds a better solution or closes this share of the gap, and at most so often. */
const ROOT_PROGRESS = 0.15;
const MOST_ROOT_ROUNDS = 12;

function narrowedBox(box: Box, { lanes, fixings }: ScoreReport): Box {
  const narrowed = copyBox(lanes ? { ...box, lanes: lanes.allowed } : box);
  for (const { variable, lower, upper } of fixings)
    [narrowed.lower[variable], narrowed.upper[variable]] = [lower, upper];
  return narrowed;
}

export class SubgraphProcessor {
  boundWork = 0;
  readonly threshold: Threshold;

  /** `keepsRoot` hears of a root that has its last bound. If it returns true, that root is not split. */
  constructor(
    private readonly settings: SearchSettings,
    private readonly handler: StructureHandler,
    private readonly decomposition: Decomposition,
    private readonly keepsRoot?: (state: SearchState, root: Subgraph) => boolean,
  ) {
    this.threshold = new Threshold(settings.threshold, handler);
  }

  /** Returns what is left of the subgraph. */
  *visit(state: SearchState, subgraph: Subgraph): Steps<readonly Subgraph[]> {
    const visit = yield* this.decide(state, subgraph);
    state.steering?.record(subgraph, visit);
    return visit.open;
  }

  private *decide(state: SearchState, given: Subgraph): Steps<Visit> {
    const { ledger, steering } = state;
    const cutoff = state.cutoffIn(given.box);
    const own = steering?.boundOf(given) ?? Infinity;
    if (Math.min(given.bound, own) <= cutoff) {
      const outcome = own <= cutoff ? "strategy" : "incumbent";
      ledger.record(Cause[outcome], given.count);
      return { outcome, open: [] };
    }
    const subgraph = own < given.bound ? { ...given, bound: own } : given;
    // A single variant cannot be split, so it is always evaluated.
    const isRepresentative =
      subgraph.count !== 1 && (steering?.isRepresentative(given) ?? this.threshold.isRepresentative(subgraph.count));
    return yield* isRepresentative ? this.bound(state, subgraph) : this.enumerate(state, subgraph);
  }

  /** Prunes the subgraph, or narrows it by the report's fixings and splits what is left. */
  private *bound(state: SearchState, subgraph: Subgraph): Steps<Visit> {
    const { settings, handler } = this;
    const { ledger, incumbent, counts } = state;
    const { box, warmStart, memory, rounds = warmStart ? undefined : 0 } = subgraph;
    const factor = rounds === undefined ? 1 : handler.rootFactor;
    const cutoffBefore = state.cutoffIn(box);
    const report = yield* this.decomposition.steps({
      box,
      warmStart: settings.warmStart || rounds ? warmStart : undefined,
      memory,
      remembers: rounds !== undefined,
      cutoff: cutoffBefore,
      // A pass is after plans, for which many short runs do more than a few long ones.
      iterations: Math.ceil((state.aim > -Infinity ? 0.5 : factor) * settings.iterations),
    });
    const isStopped = yield;
    this.boundWork += report.work;
    if (rounds !== undefined) state.rootMultipliers = report.warmStart;
    this.threshold.recordBound(report.work / factor, report.iterations > 0 && report.bound <= cutoffBefore);
    // An infinite bound gives nothing to split by; enumeration finds out why it is infinite.
    if (report.bound === Infinity && !isStopped) return yield* this.enumerate(state, subgraph);
    const isWanted = report.bound > cutoffBefore && !(isStopped && incumbent.point);
    const improving = isWanted ? handler.improve(report) : undefined;
    if (improving) yield* improving;
    const cutoff = state.cutoffIn(box);
    counts.visited++;
    counts.representative++;
    handler.splitter.learn(subgraph, Math.max(report.bound, cutoff));
    if (report.bound <= cutoff) {
      const outcome = report.outcome === "infeasible" ? "infeasible" : "decomposition";
      ledger.record(Cause[outcome], subgraph.count);
      return { outcome, open: [], report };
    }
    const bound = Math.min(report.bound, subgraph.bound);
    const narrowed = subgraphOf(narrowedBox(box, report), state.formulated.integer, bound, report.warmStart);
    ledger.record(Cause.fixing, subgraph.count, narrowed.count);
    if (narrowed.count <= 1) return { outcome: "narrowed", open: narrowed.count === 1 ? [narrowed] : [], report };
    // A root that was cut short keeps its round for the solve that resumes it.
    const hasProgressed =
      isStopped ||
      cutoff > cutoffBefore ||
      (factor > 1 && subgraph.bound - report.bound > ROOT_PROGRESS * (subgraph.bound - cutoff));
    if (rounds !== undefined && rounds < MOST_ROOT_ROUNDS && hasProgressed)
      return { outcome: "narrowed", open: [{ ...narrowed, rounds: rounds + 1, memory: report.memory }], report };
    if (rounds !== undefined && this.keepsRoot?.(state, narrowed))
      return { outcome: "narrowed", open: [narrowed], report };
    const preparing = handler.prepareSplit?.(this.decomposition, rounds === undefined ? undefined : narrowed);
    if (preparing) this.boundWork += yield* preparing;
    const split = state.steering?.split(narrowed, report);
    const open = split
      ? handler.splitter.splitAt(narrowed, split, ledger)
      : handler.splitter.splitBounded(narrowed, report, ledger);
    return open ? { outcome: "split", open, report } : { ...(yield* this.enumerate(state, narrowed)), report };
  }

  private *enumerate(state: SearchState, subgraph: Subgraph): Steps<Visit> {
    state.isMidway = true;
    const {
      open,
      unsettled = [],
      unbounded,
      nodes,
      work,
    } = yield* this.handler.enumerate(subgraph, state.ledger, state.aim);
    state.isMidway = false;
    if (open.length === 0) this.threshold.recordEnumeration(work ?? 0);
    state.counts.visited += nodes;
    state.unsettled.push(...unsettled);
    if (unbounded) state.unbounded = true;
    return { outcome: "enumerated", open };
  }
}
