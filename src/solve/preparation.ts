// Recognising and formulating a large model takes seconds, so the limits are watched from the start.

import { type FormulatedModel, formulation } from "../model/formulation/formulated-model.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import { columnsOf } from "../model/kinds/linear-view.js";
import { siteBox } from "../model/kinds/site-model.js";
import type { RecognitionScope } from "../model/recognition/scope.js";
import { hasSites } from "../model/rules/site-rules.js";
import { breakdownOf } from "../model/solutions/breakdown.js";
import { auditSolution, LENIENT, receivedSolution } from "../model/solutions/check.js";
import type { Solution } from "../model/solutions/solution.js";
import { countVariants } from "../search/count.js";
import { PRUNE_CAUSES } from "../search/ledger.js";
import { Scheduler } from "../search/scheduler.js";
import type { Clock } from "./clock.js";
import type { FullOptions } from "./options.js";
import type { Result, Variants } from "./result.js";

/** A model that is ready within so many seconds is prepared whatever the limit, so that its result has a bound. */
const QUICK = 0.25;

/** Undefined if the time limit or the signal strikes first. */
export async function prepare(
  model: Model,
  scope: RecognitionScope,
  clock: Clock,
): Promise<FormulatedModel | undefined> {
  const scheduler = new Scheduler(() => clock.seconds > QUICK && clock.limit() !== null);
  for (const steps = formulation(model, scope); !scheduler.stopped; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (scheduler.isDue) await scheduler.pause();
  }
  return undefined;
}

/** Those of the model's own integer variables, all open. */
function openVariants(model: Model): Variants | null {
  const columns = hasSites(model) ? undefined : columnsOf(kindOf(model).toLinear(model, false));
  const { lower, upper } = columns ?? siteBox(model as Parameters<typeof siteBox>[0]);
  const integer = new Uint8Array(lower.length).map((_, j) => Number(columns?.integer[j] ?? true));
  const count = countVariants({ lower: Float64Array.from(lower), upper: Float64Array.from(upper) }, integer);
  const pruned = Object.fromEntries(PRUNE_CAUSES.map((cause) => [cause, 0n])) as Variants["pruned"];
  return count === Infinity ? null : { total: BigInt(count), pruned, enumerated: 0n, open: BigInt(count) };
}

/** The caller's start, if it is a whole plan that is feasible as it stands. */
function planIn(model: Model, start: FullOptions["start"]): { solution: Solution; objective: number } | undefined {
  const solution = start && receivedSolution(model, "length" in start ? { values: Array.from(start) } : start);
  if (!solution || (model.kind === "fixed-charge" && !solution.levels)) return undefined;
  if (hasSites(model) && !(solution.flows ?? solution.shipments)) return undefined;
  const { feasible, objective } = auditSolution(model, solution, LENIENT);
  return feasible ? { solution, objective } : undefined;
}

/** The result of a solve that was stopped before its search could begin. */
export function unpreparedResult(model: Model, { start, trace }: FullOptions, clock: Clock): Result {
  const { solution = null, objective = null } = planIn(model, start) ?? {};
  const isMost = hasSites(model)
    ? "objective" in model && (model.objective === "most-covered" || model.objective === "profit")
    : true;
  return {
    kind: model.kind,
    ...(model.warnings && { warnings: model.warnings }),
    sense: ("sense" in model && model.sense) || (isMost ? "max" : "min"),
    status: solution ? "feasible" : "unknown",
    limit: clock.limit(),
    ...{ objective, bound: null, gap: null, solution },
    ...(solution && { breakdown: breakdownOf({ model, solution }) }),
    variants: openVariants(model),
    subgraphs: { visited: 0, representative: 0 },
    seconds: clock.seconds,
    ...(trace && { trace: { history: [], ledger: [], work: 0 } }),
  };
}
