/** Work that pauses between its steps. Resuming it with `true` asks it to wrap up at once. */
export type Steps<Result> = Generator<void, Result, boolean | undefined>;

/** Runs the steps without a pause. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** A pass over a model pauses after so many rows. */
export const ROWS_A_STEP = 4096;
