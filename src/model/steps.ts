/** Work that pauses between its steps. Resuming it with `true` asks it to wrap up at once. */
export type Steps<Result> = Generator<void, Result, boolean | undefined>;
