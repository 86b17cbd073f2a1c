import type { Steps } from "../model/steps.js";

/** Milliseconds of work between turns of the event loop. */
const BREATH = 8;

/** Lets timers, signals and messages run. A browser has no setImmediate and slows nested timeouts down. */
export function turnEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

/** Decides when work pauses and when it stops. Pausing never changes the course of a search. */
export class Scheduler {
  stopped = false;
  /** The counted work of all the searches that run under it, inner ones too. */
  work = 0;
  private nextPause = performance.now() + BREATH;

  /** `onPause` runs after each turn of the event loop, and returns true to stop. */
  constructor(private readonly onPause: () => boolean | Promise<boolean>) {}

  get isDue(): boolean {
    return performance.now() >= this.nextPause;
  }

  async pause(): Promise<void> {
    await turnEventLoop();
    if (await this.onPause()) this.stopped = true;
    this.nextPause = performance.now() + BREATH;
  }

  /** Runs `steps` to their end, telling them to wrap up once stopped. */
  async follow<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const step = steps.next(this.stopped);
      if (step.done) return step.value;
      if (step.value) await step.value;
      if (!this.stopped && this.isDue) await this.pause();
    }
  }
}
