import { nodeHost } from "../io/node/host.js";
import type { KindName } from "../model/kinds/index.js";
import type { ModelInput } from "../model/validation/input.js";
import type { SolveOptions } from "../solve/options.js";
import type { ResultFor } from "../solve/result.js";
import { runSolve } from "../solve/run.js";
import { HEARTBEAT, SILENCE } from "./protocol.js";
import { RedisLink, within } from "./redis-link.js";
import { RedisPool } from "./redis-pool.js";
import { SolveWorker } from "./solve-worker.js";

export interface ClusterOptions {
  /** Hears of solves joined and of trouble with Redis; never of credentials. */
  readonly onNote?: (note: string) => void;
}

/** `solve`, with the help of whatever workers serve this Redis. This process searches too, on one thread. */
export async function solveOnCluster<K extends KindName>(
  model: ModelInput<K>,
  url: string,
  options: SolveOptions & ClusterOptions = {},
): Promise<ResultFor<K>> {
  const link = await RedisLink.open(url, options.onNote);
  try {
    return await runSolve(model, options, {
      ...nodeHost,
      cluster: async (setup, listener) => new RedisPool(link, setup, listener),
    });
  } finally {
    link.close();
  }
}

/** Works on every solve that is announced on this Redis, until the signal aborts. */
export async function serveCluster(
  url: string,
  { signal, onNote }: ClusterOptions & { readonly signal?: AbortSignal } = {},
): Promise<void> {
  const link = await RedisLink.open(url, onNote);
  const workers = new Map<string, SolveWorker>();
  const leave = async (solve: string) => {
    const worker = workers.get(solve);
    if (!workers.delete(solve)) return;
    await worker?.end();
    // A queue's worker can bring keys back after the coordinator has removed them, and a dead one removes none.
    await within(SILENCE / 5, link.sweep()).catch(link.complain);
  };
  link.listen((message) => {
    const { type, solve } = message;
    if (type === "announced" && !workers.has(solve) && !signal?.aborted)
      workers.set(solve, new SolveWorker(link, solve, onNote));
    if (type === "ended") leave(solve);
    else workers.get(solve)?.hear(message);
  });
  onNote?.(`waiting for solves at ${link.address}`);
  while (!signal?.aborted) {
    await new Promise((resolve) => setTimeout(resolve, HEARTBEAT / 5));
    for (const [solve, { lastHeard }] of workers) if (performance.now() - lastHeard > SILENCE + HEARTBEAT) leave(solve);
  }
  await Promise.all([...workers.keys()].map(leave));
  link.close();
}
