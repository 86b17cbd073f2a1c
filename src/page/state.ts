// The piece of work that the page holds, what the worker makes of it, and the changes to it.

import { batch, computed, effect, signal } from "@preact/signals";
import type { ReadOptions } from "dmethod/io";
import { type Change, changed, type KeptScenario, NO_WORK, plainMessage, type Work } from "#forms";
import type { Input, Search } from "./protocol.js";
import { ask } from "./solver.js";
import type { Outcome } from "./worker/tasks.js";

export const STEPS = ["Start", "Check", "Rules", "Plan", "Take away"] as const;
export type Step = (typeof STEPS)[number];

const MOST_UNDONE = 100;

export const step = signal<Step>("Start");
export const failure = signal<string | undefined>(undefined);

export const name = signal("problem");
export const work = signal<Work>(NO_WORK);
export const search = signal<Search>({});
/** Undefined while they are those of the data. */
export const ownScenarios = signal<readonly KeptScenario[] | undefined>(undefined);
/** The keys of the guesses that the user has confirmed. */
export const confirmed = signal<readonly string[]>([]);
export const earlierWork = signal<readonly Work[]>([]);

export const view = signal<Outcome<"view"> | undefined>(undefined);
export const isReading = signal(false);
/** The ids of the fields whose text is no number that they take. */
export const refusedFields = signal<readonly string[]>([]);

export const input = computed((): Input => ({ name: name.value, work: work.value, search: search.value }));
export const rules = computed((): ReadOptions => work.value.rules ?? view.value?.rules ?? {});
export const scenarios = computed(() => ownScenarios.value ?? view.value?.scenarios ?? []);
export const isOfTasks = computed(() => view.value?.kind === "assignment" || view.value?.outline?.subject === "tasks");
export const canSolve = computed(
  () => (view.value?.outline !== undefined || isReading.value) && refusedFields.value.length === 0,
);

/** All that a saved file holds. */
export const contents = computed(() => [work.value, ownScenarios.value, confirmed.value] as const);
export const savedContents = signal(contents.value);
export const isUnsaved = computed(
  () => work.value.files.length > 0 && contents.value.some((part, k) => part !== savedContents.value[k]),
);

export function setWork(next: Work): void {
  batch(() => {
    earlierWork.value = [...earlierWork.value, work.value].slice(-MOST_UNDONE);
    const { maxDistance, within } = next.rules ?? {};
    work.value = (maxDistance ?? within) === undefined || next.usesDistances ? next : { ...next, usesDistances: true };
    failure.value = undefined;
  });
}

export const change = (own: Change) => setWork(changed(work.value, rules.value, own));
export const setRules = (own: ReadOptions) => setWork({ ...work.value, rules: own });
export const setAnswers = (answers: ReadOptions) => setWork({ ...work.value, answers });

export function undoChange(): void {
  batch(() => {
    work.value = earlierWork.value.at(-1) ?? work.value;
    earlierWork.value = earlierWork.value.slice(0, -1);
  });
}

export function showFailure({ message }: Error): void {
  failure.value = message;
}

let lastRead = Promise.resolve();

/** Changes that come during a reading wait for it, and only the last is read. */
export function read(): Promise<void> {
  if (!isReading.peek()) lastRead = readLatest();
  return lastRead;
}

export const whenRead = () => lastRead;

async function readLatest(): Promise<void> {
  isReading.value = true;
  let given: Work;
  let outcome: Outcome<"view"> | undefined;
  do {
    given = work.peek();
    // The tables stay in sight, so that the choice which failed can be taken back.
    const failed = ({ message }: Error): Outcome<"view"> => ({
      ...{ tables: [], rules: {}, scenarios: [], fields: [] },
      ...view.peek(),
      ...{ outline: undefined, details: [], messages: [plainMessage("fault", message)], hasFailed: true },
    });
    outcome = given.files.length > 0 ? await ask("view", given).catch(failed) : undefined;
  } while (given !== work.peek());
  batch(() => {
    view.value = outcome;
    isReading.value = false;
  });
}

effect(() => void (work.value && read()));
