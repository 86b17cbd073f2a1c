import type { Sense } from "../model/formulation/objective.js";
import type { KindName, Model } from "../model/kinds/index.js";
import { type Breakdown, breakdownOf, namedFlows } from "../model/solutions/breakdown.js";
import type { Change } from "../model/solutions/changes.js";
import { auditSolution, LENIENT } from "../model/solutions/check.js";
import { overspending } from "../model/solutions/mandatory.js";
import type { Solution } from "../model/solutions/solution.js";
import { withoutNoise } from "../model/vectors.js";
import { bitsOf } from "../search/count.js";
import { type LedgerEntry, PRUNE_CAUSES, totalOf } from "../search/ledger.js";
import type { SearchState, SubgraphCounts } from "../search/state.js";
import { variantsIn } from "../search/stored-snapshot.js";

/** `cutoff`: no plan is better than that option. */
export type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "unknown" | "cutoff";
/** `numerics`: some variant's LP could not be solved reliably, so it stays open. */
export type Limit = "time" | "gap" | "subgraphs" | "memory" | "interrupt" | "numerics";

/** One decision, and the best plan that takes it the other way. */
export interface Reversal {
  /** Its place in the solution's `values`, and its value in the best plan. */
  readonly variable: number;
  readonly name: string;
  readonly value: number;
  /** `feasible` and `unknown` mean that a limit struck; `bound` is then the best that such a plan can be. */
  readonly status: Exclude<Status, "unbounded">;
  readonly objective: number | null;
  readonly bound: number | null;
  /** What else differs from the best plan. */
  readonly changes: readonly Change[];
  /** Why there is no such plan. */
  readonly reason?: string;
  /** Present if the proof rests on HiGHS. */
  readonly usedHighs?: true;
}

export interface Progress {
  /** The best solution's objective, and the best that any solution can have. null where unknown. */
  readonly objective: number | null;
  readonly bound: number | null;
  /** |objective − bound| / |objective| */
  readonly gap: number | null;
  readonly subgraphs: Readonly<SubgraphCounts>;
  readonly seconds: number;
}

/** total = Σ pruned + enumerated + open. */
export interface Variants {
  readonly total: bigint;
  /** `strategy` is there if the caller's own bound has pruned any. */
  readonly pruned: Readonly<Record<(typeof PRUNE_CAUSES)[number], bigint> & { strategy?: bigint }>;
  readonly enumerated: bigint;
  readonly open: bigint;
}

export interface Trace {
  /** The objective and the bound as they changed. */
  readonly history: readonly Progress[];
  /** The ledger by cause and subgraph size. */
  readonly ledger: readonly LedgerEntry[];
  /** The counted operations of the D-method on the first thread. Unlike the time, they repeat exactly. */
  readonly work: number;
}

/** What HiGHS's MIP solver did in a solve. */
export interface HighsWork {
  /** Of its own search tree. They are not among the subgraphs. */
  readonly nodes: number;
  readonly foundPlan: boolean;
  /** It settled the last open variants; or, in a solve that was stopped, the bound is its own. */
  readonly gaveProof: boolean;
}

export interface Alternative {
  readonly objective: number;
  readonly solution: Solution;
}

export interface Result extends Progress {
  readonly kind: KindName;
  /** Present if `kind` was recognised in a linear model. The solution then has that model's variables. */
  readonly recognised?: true;
  /** Whether a larger objective is better, or a smaller. */
  readonly sense: Sense;
  readonly status: Status;
  readonly limit: Limit | null;
  /** Why there is no plan, if the status is `infeasible` or `cutoff`. */
  readonly reason?: string;
  /** The model's: what was left out or assumed when it was read. */
  readonly warnings?: readonly string[];
  readonly solution: Solution | null;
  /** null if an integer variable has no finite range. */
  readonly variants: Variants | null;
  /** With a solution: what it costs and uses. */
  readonly breakdown?: Breakdown;
  /** If asked for: the next best choices of x, best first. The list is proven if the status is `optimal`. */
  readonly alternatives?: readonly Alternative[];
  /** If asked for, with a solution: each decision reversed, in the model's order. */
  readonly explanation?: readonly Reversal[];
  /** Present if HiGHS's MIP solver was called. */
  readonly highs?: HighsWork;
  readonly trace?: Trace;
  /** Present if a checkpoint's file could not be written: its name and the cause. */
  readonly checkpointError?: string;
}

/** What `solve` gives for a model of kind K: a `Result` that its status narrows. */
export type ResultFor<K extends KindName = KindName> = Result &
  (
    | {
        readonly status: "optimal" | "feasible";
        readonly objective: number;
        readonly solution: SolutionFor<K>;
        readonly breakdown: Breakdown;
      }
    | { readonly status: "infeasible" | "unbounded" | "unknown" | "cutoff" }
  );

type SolutionFor<K extends KindName> = K extends "facility-location"
  ? Solution & Required<Pick<Solution, "flows">>
  : K extends "network"
    ? Solution & Required<Pick<Solution, "shipments">>
    : Solution;

/** Makes `JSON.stringify` work on the result and on copies of it: counts of variants become strings. */
export function withJson(result: Result): Result {
  const counted = [result.variants, ...(result.trace?.ledger ?? [])];
  for (const holder of [result.variants?.pruned, ...counted]) {
    if (holder) Object.defineProperty(holder, "toJSON", { value: countsAsText });
  }
  return result;
}

function countsAsText(this: object): object {
  return Object.fromEntries(
    Object.entries(this).map(([key, value]) => [key, typeof value === "bigint" ? String(value) : value]),
  );
}

export function gapBetween(objective: number | null, bound: number | null): number | null {
  if (objective === null || bound === null) return null;
  if (objective === bound) return 0;
  return objective === 0 ? null : Math.abs(objective - bound) / Math.abs(objective);
}

export function progressOf(state: SearchState, seconds: number): Progress {
  const known = (score: number) => (Number.isFinite(score) ? state.formulated.objective.fromScore(score) + 0 : null);
  const [objective, bound] = [known(state.incumbent.score), known(state.bound())];
  return { objective, bound, gap: gapBetween(objective, bound), subgraphs: { ...state.counts }, seconds };
}

function variantsOf(state: SearchState, total: bigint): Variants {
  const { open, settled } = state.snapshot();
  const { variantsEach: each = 1n } = state.formulated;
  const pruned = Object.fromEntries(
    PRUNE_CAUSES.map((cause) => [cause, each * totalOf(settled, cause)]),
  ) as Variants["pruned"];
  const strategy = each * totalOf(settled, "strategy");
  return {
    total: each * total,
    pruned: strategy > 0n ? { ...pruned, strategy } : pruned,
    enumerated: each * totalOf(settled, "enumerated"),
    open: each * (variantsIn(open) ?? 0n),
  };
}

/** The ledger by cause and subgraph size, in the model's variants. */
export function ledgerOf({ ledger, formulated: { variantsEach: each = 1n } }: SearchState): LedgerEntry[] {
  const moreBits = each > 0n ? Math.floor(bitsOf(each)) : 0;
  return ledger
    .entries()
    .map(({ fate, bits, variants }) => ({ fate, bits: bits + moreBits, variants: each * variants }));
}

/** `limit` is null if nothing is open. */
export function resultOf(state: SearchState, limit: Limit | null, total: bigint | null, seconds: number): Result {
  const { formulated, incumbent, highs } = state;
  const [best, ...alternatives] = incumbent.choices.map(({ score, point }) => ({
    objective: formulated.objective.fromScore(score) + 0,
    solution: formulated.solution(point),
  }));
  const verdicts = (best ? [best, ...alternatives] : []).map((own) =>
    auditSolution(formulated.model, own.solution, LENIENT),
  );
  if (!verdicts.every(({ feasible }) => feasible)) throw new Error("the solution failed its check");
  const solution = best?.solution ?? null;
  const status = limit ? (solution ? "feasible" : "unknown") : solution ? "optimal" : "infeasible";
  const { objective, bound, gap, subgraphs } = progressOf(state, seconds);
  const located = incumbent.point && formulated.asLocation?.(incumbent.point);
  return {
    kind: formulated.kind,
    ...(formulated.kind !== formulated.model.kind && { recognised: true }),
    ...(formulated.model.warnings && { warnings: formulated.model.warnings }),
    sense: formulated.objective.sense,
    status,
    limit,
    ...(status === "infeasible" && {
      reason:
        overspending(formulated.model) ??
        inOwnWords(
          state.reason ?? formulated.whyInfeasible ?? "no plan keeps all the limits and rules together",
          formulated.model,
        ),
    }),
    objective,
    bound,
    gap,
    solution,
    ...(incumbent.point && {
      breakdown: {
        ...(located && { ...breakdownOf(located), flows: namedFlows(located) }),
        ...((!formulated.asLocation || formulated.showsColumns) &&
          breakdownOf({ model: formulated.model, solution: best.solution }, verdicts[0].rows)),
      } as Breakdown,
    }),
    ...(incumbent.alternatives > 0 && { alternatives }),
    ...(highs.hasRun && {
      highs: {
        nodes: highs.nodes,
        foundPlan: state.hasHighsPlan,
        gaveProof: limit ? highs.bound < state.ownBound() : highs.hasSettled,
      },
    }),
    variants: total === null ? null : variantsOf(state, total),
    subgraphs,
    seconds,
  };
}

/** A search under a cutoff that ends without a plan has not shown that there is none, unless it has found a `cause`. */
export function belowCutoff(result: Result, cutoff: number, cause?: string): Result {
  const bound = Math.abs(cutoff) < Number.MAX_VALUE ? withoutNoise(cutoff) : null;
  const reason = `no plan is better than the cutoff${bound === null ? "" : ` of ${bound}`}`;
  return {
    ...result,
    status: "cutoff",
    bound,
    reason: cause ? `${reason}, and none is possible at all: ${cause}` : reason,
  };
}

/** Only a linear model's author thinks of rows. */
const inOwnWords = (reason: string, { kind }: Model) =>
  kind === "linear" ? reason : reason.replace(/^row (.+) cannot hold/, 'the limit "$1" cannot hold');
