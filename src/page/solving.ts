// Plans, sweeps and comparisons: the worker's long jobs, and what they leave.

import { batch, computed, signal } from "@preact/signals";
import type { Work } from "#forms";
import type { Input, Solved } from "./protocol.js";
import { advance, ask, stop } from "./solver.js";
import { failure, input, scenarios, setWork, step, view, whenRead, work } from "./state.js";
import type { Extras, Outcome } from "./worker/tasks.js";

export type Plan = Outcome<"solve"> & Solved & { readonly extras: Extras; readonly before?: Plan };
/** A sweep or a comparison. */
export interface Series {
  readonly name: string;
  readonly html: string;
  readonly command: string;
  readonly workbook?: Uint8Array;
  /** What it was made from. */
  readonly basis: readonly unknown[];
}

/** What the worker is doing, apart from reading and writing. */
export const job = signal<string | undefined>(undefined);
export const plan = signal<Plan | undefined>(undefined);
export const series = signal<Series | undefined>(undefined);

export const isStale = computed(() => plan.value?.input.work !== work.value);
const basisOf = (name: string) => [work.value, name === "scenarios" && JSON.stringify(scenarios.value)];
export const isOutdated = ({ name, basis }: Series) => basisOf(name).some((part, k) => part !== basis[k]);

let running = Promise.resolve();
/** Goes up when a new problem is begun. What was begun before is then dropped. */
let era = 0;

export function forgetPlans(): void {
  era++;
  if (job.value) stop();
  plan.value = series.value = undefined;
}

/** Runs one job at a time, and shows what goes wrong. */
function run<Value>(label: string, action: () => Promise<Value>, onDone: (value: Value) => void): Promise<void> {
  if (job.value) return running;
  const began = era;
  batch(() => {
    job.value = label;
    failure.value = advance.value = undefined;
  });
  running = action()
    .then((value) => (began === era ? batch(() => onDone(value)) : undefined))
    .catch((error) => {
      if (began === era) failure.value = error.message;
    })
    .finally(() => {
      job.value = undefined;
    });
  return running;
}

export function runSeries(label: string, name: string, make: () => Promise<Omit<Series, "name" | "basis">>) {
  const basis = basisOf(name);
  return run(label, make, (made) => {
    series.value = { ...made, name, basis };
    scrollTo(0, 0);
  });
}

const readsAlike = (left: Work, right: Work) =>
  (["files", "stored", "answers", "edits"] as const).every((key) => left[key] === right[key]);
const solvedOf = ({ input, result }: Plan): Solved => ({ input, result });
let solving: Input | undefined;

/**
 * The new plan is set beside the last one that had a solution, if only the rules differ. A solve of older input is stopped,
 * and one of the same work that was cut short goes on.
 */
export async function solve(more: Extras = {}): Promise<void> {
  await whenRead();
  // The messages that say why there is no model are on the earlier steps.
  if (!view.value?.outline) {
    if (step.value !== "Check") step.value = "Rules";
    return;
  }
  step.value = "Plan";
  if (job.value && solving === input.value) return;
  if (job.value) stop();
  await running;
  const [given, last] = [input.value, plan.value];
  const same = last?.input.work === given.work ? last : undefined;
  const earlier = same || !last?.result.solution ? last?.before : last;
  const before = earlier && readsAlike(earlier.input.work, given.work) ? earlier : undefined;
  const extras = { ...same?.extras, ...more };
  const goesOn = same?.input.search.engine === given.search.engine && !extras.alternatives && !extras.explain;
  const from = goesOn && same?.checkpoint ? { resume: same.checkpoint } : { start: same?.result.solution ?? undefined };
  solving = given;
  await run(
    extras.explain ? "Reversing each decision" : "Solving",
    () => ask("solve", given, { ...extras, ...from }, before && solvedOf(before)),
    (outcome) => {
      // A search for more that was cut short must not cost the proof.
      if (same?.result.status === "optimal" && outcome.result.limit)
        failure.value = "That search was stopped before its end, so the proven plan stays as it was.";
      else plan.value = { ...outcome, input: given, extras, before };
      series.value = undefined;
    },
  );
  solving = undefined;
}

export function backToPlanBefore(): void {
  const before = plan.value?.before;
  if (!before || job.value || isStale.value) return;
  batch(() => {
    setWork(before.input.work);
    [plan.value, series.value] = [before, undefined];
  });
}

/** The last plans, as far as they have the data and the reading of this work. */
export function plansLike(own: Work): Solved[] {
  const all: Plan[] = [];
  for (let each = plan.value; each; each = each.before) all.push(each);
  return all.filter(({ input }) => readsAlike(input.work, own)).map(solvedOf);
}
