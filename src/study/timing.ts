// A machine's speed drifts, so that one task's runs in a row agree far better than its runs a second apart. So all tasks are timed
// in turns, for several rounds, and a margin of error comes from the spread of the rounds.

import { Bench } from "tinybench";
import { indices, sum } from "../model/vectors.js";
import { turnEventLoop } from "../search/scheduler.js";

/** The true mean lies within `margin` of `seconds`, with 95% confidence. Without two rounds there is no margin. */
export interface Timing {
  readonly seconds: number;
  readonly margin: number | null;
}

export interface TimedTask {
  readonly rounds: number;
  run(): Promise<unknown>;
}

/** Student's t for 95%, by the number of rounds. */
const STUDENT = [null, null, 12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365];
export const ROUNDS = { few: 3, usual: STUDENT.length - 1 };
/** In each round, a short task is repeated for so many milliseconds. */
const TURN = 15;

function timingOf(means: readonly number[]): Timing | undefined {
  const [seconds, factor] = [sum(means) / means.length, STUDENT[means.length]];
  const variance = sum(means.map((own) => (own - seconds) ** 2)) / (means.length - 1);
  return means.length > 0 ? { seconds, margin: factor && factor * Math.sqrt(variance / means.length) } : undefined;
}

/** Undefined for a task that has had no round when the signal strikes. */
export async function timeInTurns(tasks: readonly TimedTask[], signal?: AbortSignal): Promise<(Timing | undefined)[]> {
  const means = tasks.map((): number[] => []);
  for (let round = 0; round < ROUNDS.usual; round++) {
    const due = indices(tasks.length).filter((k) => round < tasks[k].rounds);
    for (const k of round % 2 ? due.reverse() : due) {
      const bench = new Bench({ time: TURN, iterations: 1, warmup: false, throws: true });
      const [{ result }] = signal?.aborted
        ? [{ result: undefined }]
        : await bench.add("", tasks[k].run, { async: true }).run();
      await turnEventLoop();
      if (result?.state === "completed" && !signal?.aborted) means[k].push(result.latency.mean / 1000);
    }
  }
  return means.map(timingOf);
}

/** Whether the first is shorter by more than both margins. */
export const isAhead = (first: Timing, second: Timing) =>
  first.seconds + (first.margin ?? Infinity) < second.seconds - (second.margin ?? 0);
