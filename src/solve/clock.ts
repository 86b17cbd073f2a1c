import type { Deadline } from "../lp/solver.js";
import { turnEventLoop } from "../search/scheduler.js";
import type { SolveOptions } from "./options.js";

/** The limits of a solve that depend on the outside world: the time and the signal. It starts when it is made. */
export class Clock implements Deadline {
  readonly breathe = turnEventLoop;

  constructor(
    private readonly limits: Pick<SolveOptions, "timeLimit" | "signal">,
    readonly began = performance.now(),
  ) {}

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  secondsLeft(): number {
    const { signal, timeLimit = Infinity } = this.limits;
    return signal?.aborted ? 0 : timeLimit - this.seconds;
  }

  limit(): "interrupt" | "time" | null {
    return this.limits.signal?.aborted ? "interrupt" : this.secondsLeft() <= 0 ? "time" : null;
  }
}
