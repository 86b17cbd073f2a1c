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
/** In each round, a short task is repeated for so many milliseconds, and its median counts. */
const TURN = 25;

function timingOf(times: readonly number[]): Timing | undefined {
  const [seconds, factor] = [sum(times) / times.length, STUDENT[times.length]];
  const variance = sum(times.map((own) => (own - seconds) ** 2)) / (times.length - 1);
  return times.length > 0 ? { seconds, margin: factor && factor * Math.sqrt(variance / times.length) } : undefined;
}

/** Undefined for a task that has had no round when the signal strikes. */
export async function timeInTurns(tasks: readonly TimedTask[], signal?: AbortSignal): Promise<(Timing | undefined)[]> {
  const times = tasks.map((): number[] => []);
  // Round 0 only gets the code of the short tasks compiled.
  for (let round = 0; round <= ROUNDS.usual; round++) {
    const due = indices(tasks.length).filter((k) => tasks[k].rounds >= (round || ROUNDS.usual));
    for (const k of round % 2 ? due.reverse() : due) {
      const bench = new Bench({ time: TURN, iterations: 1, warmup: false, throws: true });
      const [{ result }] = signal?.aborted
        ? [{ result: undefined }]
        : await bench.add("", tasks[k].run, { async: true }).run();
      await turnEventLoop();
      if (round > 0 && result?.state === "completed" && !signal?.aborted) times[k].push(result.latency.p50 / 1000);
    }
  }
  return times.map(timingOf);
}

/** Whether the first is shorter by more than both margins. */
export const isAhead = (first: Timing, second: Timing) =>
  first.seconds + (first.margin ?? Infinity) < second.seconds - (second.margin ?? 0);
