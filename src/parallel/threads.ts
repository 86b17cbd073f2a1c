import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { BroadcastChannel, Worker } from "node:worker_threads";
import type { HighsWorker } from "../mip/channel.js";
import type { Broadcast, PoolFactory, WorkerSetup } from "./worker-pool.js";

export interface ThreadData {
  readonly setup: WorkerSetup;
  readonly channel: string;
}

export type ThreadMessage = Broadcast | { readonly type: "ready" };

/** Undefined in a bundle, which has left the file behind. */
function besideThis(name: string): URL | undefined {
  const file = import.meta.url ? new URL(name, import.meta.url) : undefined;
  return file && existsSync(file) ? file : undefined;
}

/** Undefined where threads are not permitted. */
function threadOn(file: URL): Worker | undefined {
  try {
    return new Worker(file, { execArgv: [] });
  } catch {
    return undefined;
  }
}

/** It does not keep the process alive: whoever waits for it has a timer. */
export function highsThread(): HighsWorker | undefined {
  const file = besideThis("thread-highs.js");
  const thread = file && threadOn(file);
  return (
    thread && {
      postMessage: (message) => thread.postMessage(message),
      terminate: () => thread.terminate(),
      addEventListener: (type, listener) =>
        thread.on(type, (data) => listener(type === "message" ? { data } : data)).unref(),
    }
  );
}

/** Workers on threads of this process. */
export function threadPool(count: number): PoolFactory {
  return async (setup, listener) => {
    const file = besideThis("thread-worker.js");
    if (!file) throw new Error("the worker's file is not beside the program; when bundling, leave dmethod external");
    const { Tinypool } = await import("tinypool");
    const workerData: ThreadData = { setup, channel: `dmethod-${randomUUID()}` };
    const channel = new BroadcastChannel(workerData.channel);
    let ready = 0;
    channel.onmessage = (event) => {
      const { data } = event as { data: ThreadMessage };
      if (data.type === "ready") ready++;
      else listener.hear(data);
    };
    const pool = new Tinypool({ filename: file.href, minThreads: count, maxThreads: count, workerData, execArgv: [] });
    pool.on("error", (error) => listener.fail(error));
    return {
      get size() {
        return ready;
      },
      run: (job) => pool.run(job),
      post: (broadcast) => channel.postMessage(broadcast),
      async close() {
        channel.close();
        await pool.destroy();
      },
    };
  };
}
