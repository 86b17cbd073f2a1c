import { randomUUID } from "node:crypto";
import { BroadcastChannel } from "node:worker_threads";
import { Tinypool } from "tinypool";
import type { Brief, Bulletin, Hire } from "./crew.js";

export interface ThreadData {
  readonly brief: Brief;
  readonly channel: string;
}

export type ThreadMessage = Bulletin | { readonly type: "ready" };

/** Workers on threads of this process. */
export function hireThreads(count: number): Hire {
  return async (brief, listener) => {
    const workerData: ThreadData = { brief, channel: `dmethod-${randomUUID()}` };
    const channel = new BroadcastChannel(workerData.channel);
    let ready = 0;
    channel.onmessage = (event) => {
      const { data } = event as { data: ThreadMessage };
      if (data.type === "ready") ready++;
      else listener.hear(data);
    };
    const filename = new URL("./thread-worker.js", import.meta.url).href;
    const pool = new Tinypool({ filename, minThreads: count, maxThreads: count, workerData, execArgv: [] });
    pool.on("error", (error) => listener.fail(error));
    return {
      get size() {
        return ready;
      },
      run: (job) => pool.run(job),
      post: (bulletin) => channel.postMessage(bulletin),
      async close() {
        channel.close();
        await pool.destroy();
      },
    };
  };
}
