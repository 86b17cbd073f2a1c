// The solve's end of a run of HiGHS: in a worker, which can wait and be ended, or failing that on this thread.

import { Waiter } from "../search/waiter.js";
import { failure, type MipReport, type MipRequest, type MipTask, runMip } from "./run.js";

/** As much of a web worker as is used. Its script imports `dmethod/highs-worker`. */
export interface HighsWorker {
  postMessage(message: unknown): void;
  terminate(): unknown;
  addEventListener(type: "message" | "error", listener: (event: object) => void): void;
}

/** Undefined if this platform has none. */
export type WorkerSource = () => HighsWorker | undefined | Promise<HighsWorker | undefined>;

/** Milliseconds for which a worker is kept for the next run. */
const KEPT = 2000;

interface Slot {
  readonly worker: HighsWorker;
  hear?: (report: MipReport) => void;
  timer?: ReturnType<typeof setTimeout>;
}

const idle = new WeakMap<WorkerSource, Slot>();

async function slotFrom(source: WorkerSource): Promise<Slot | undefined> {
  const kept = idle.get(source);
  idle.delete(source);
  clearTimeout(kept?.timer);
  const worker = kept ? undefined : await source();
  if (!worker) return kept;
  const slot: Slot = { worker };
  worker.addEventListener("message", (event) => slot.hear?.((event as { data: MipReport }).data));
  worker.addEventListener("error", (event) =>
    slot.hear?.(failure((event as { message?: string }).message ?? "its worker did not start")),
  );
  return slot;
}

function keep(source: WorkerSource, slot: Slot): void {
  idle.set(source, slot);
  slot.timer = setTimeout(() => {
    idle.delete(source);
    slot.worker.terminate();
  }, KEPT);
  slot.timer.unref?.();
}

export class MipChannel {
  private readonly queue: MipReport[] = [];
  private readonly granted =
    typeof SharedArrayBuffer === "function" ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  private slot: Slot | undefined;
  private taken = 0;
  private isAtRest = false;
  private readonly waiter = new Waiter();

  constructor(private readonly source: WorkerSource) {}

  get hasWorker(): boolean {
    return this.slot !== undefined;
  }

  /** The worker starts, and loads HiGHS, while the task is put together. */
  async open(): Promise<void> {
    this.slot = await slotFrom(this.source);
  }

  /** Without a worker HiGHS cannot wait for its next turn, so it runs at once, and stops at these limits. */
  async start(task: MipTask, limits: { effort: number; seconds: number }): Promise<void> {
    const hear = (report: MipReport) => {
      this.queue.push(report);
      this.isAtRest = report.outcome !== undefined && report.outcome !== "failed";
      this.waiter.wake();
      return report.effort < limits.effort;
    };
    if (!this.slot) return runMip({ ...task, seconds: limits.seconds }, hear);
    this.slot.hear = hear;
    this.slot.worker.postMessage({ task, granted: this.granted } satisfies MipRequest);
  }

  /** Lets HiGHS work up to its next report. Undefined if that takes more than a moment; then ask again. */
  async next(): Promise<MipReport | undefined> {
    const { granted, queue } = this;
    if (granted) {
      Atomics.store(granted, 0, this.taken);
      Atomics.notify(granted, 0);
    }
    if (queue.length === 0) await this.waiter.wait();
    if (queue.length > 0) this.taken++;
    return queue.shift();
  }

  close(): void {
    const { slot, source } = this;
    this.slot = undefined;
    if (!slot) return;
    slot.hear = undefined;
    if (this.isAtRest && !idle.has(source)) keep(source, slot);
    else slot.worker.terminate();
  }
}
