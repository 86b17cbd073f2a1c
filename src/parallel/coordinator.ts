import type { SearchState, Snapshot } from "../search/state.js";
import type { Subgraph } from "../search/subgraph.js";
import { Waiter } from "../search/waiter.js";
import type { Broadcast, PoolFactory, PoolListener, WorkerPool, WorkerSetup } from "./worker-pool.js";

/** One running and one waiting, since this thread searches too and is slow to answer. */
const JOBS_A_WORKER = 2;
const LARGEST_BATCH = 1024;

/** Lends subgraphs of a running search to idle workers and takes their results in. */
export class Coordinator implements PoolListener {
  private pool: WorkerPool | undefined;
  private jobs = 0;
  /** Subgraphs in a job: enough that a worker is still busy when its time is up. */
  private batch = 4;
  private failure: { error: unknown } | undefined;
  private readonly waiter = new Waiter();

  constructor(private readonly state: SearchState) {}

  async start(create: PoolFactory, setup: WorkerSetup): Promise<void> {
    this.pool = await create(setup, this);
    this.state.incumbent.onFound = (point) => this.pool?.post({ type: "solution", point: Array.from(point) });
  }

  hear(broadcast: Broadcast): void {
    if (this.pool && broadcast.type === "solution") this.state.incumbent.adopt(Float64Array.from(broadcast.point));
  }

  fail(error: unknown): void {
    if (this.pool) this.failure ??= { error };
  }

  /** Keeps each worker supplied with jobs, as far as the frontier can spare them. */
  lend(): void {
    const { pool, state } = this;
    if (this.failure) throw this.failure.error;
    while (pool && state.lent.size < JOBS_A_WORKER * pool.size && state.frontier.size > 1) {
      const id = this.jobs++;
      const depthFirst = state.frontier.isDepthFirst;
      const open = this.takeBatch();
      const part = { open, settled: [], counts: { visited: 0, representative: 0 }, ...state.solutions() };
      state.lent.set(id, open);
      pool
        .run({ id, part, depthFirst })
        .then((result) => this.receive(id, result))
        .catch((error) => this.fail(error));
    }
  }

  /** For a search that has run dry: asks for the lent work back, and waits a moment for it. */
  async recall(): Promise<void> {
    this.pool?.post({ type: "recall", upTo: this.jobs - 1 });
    await this.waiter.wait();
  }

  /** Jobs still out count as open, as they were lent. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.close();
  }

  /** Every other one of the best subgraphs, so that both sides get promising work. */
  private takeBatch(): Subgraph[] {
    const { frontier } = this.state;
    const pairs = Math.min(this.batch, Math.floor(frontier.size / 2));
    const best = Array.from({ length: 2 * pairs }, () => frontier.takeLargest() as Subgraph);
    for (const subgraph of best.filter((_, k) => k % 2 === 1)) frontier.add(subgraph);
    return best.filter((_, k) => k % 2 === 0);
  }

  private receive(id: number, result: Snapshot): void {
    if (!this.pool || !this.state.lent.delete(id)) return;
    this.state.absorb(result);
    this.batch = result.open.length === 0 ? Math.min(2 * this.batch, LARGEST_BATCH) : Math.ceil(0.8 * this.batch);
    this.waiter.wake();
  }
}
