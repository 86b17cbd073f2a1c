/** Work that pauses between its steps. Resuming it with `true` asks it to wrap up at once. If it yields a promise, it must wait for that. */
// biome-ignore lint/suspicious/noConfusingVoidType: a bare yield gives void
export type Steps<Result> = Generator<Promise<unknown> | void, Result, boolean | undefined>;

/** Runs the steps without a pause. They must have nothing to wait for. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same steps, which pause but do not hear that they should wrap up. */
export function* toTheEnd<Result>(steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
  }
}

/** A pass over a model pauses after so many rows. */
export const ROWS_A_STEP = 4096;
