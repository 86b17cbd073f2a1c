import { randomUUID } from "node:crypto";
import type { Worker } from "bullmq";
import { JobRunner } from "../parallel/job-runner.js";
import { storeSnapshot } from "../search/stored-snapshot.js";
import type { Connection } from "./connection.js";
import { BLOCK, briefKey, type Message, parseSetup, QUEUE_OPTIONS, restoreJob } from "./protocol.js";
import { type RedisLink, within } from "./redis-link.js";

/** A job whose lock has lapsed is given to another worker. The lock is renewed at half this time. */
const LOCK = 2000;

/** A worker process's part in one solve. */
export class SolveWorker {
  lastHeard = performance.now();
  private readonly id = randomUUID();
  /** An attempt to join that is under way. After a failed one, the next call for workers brings another. */
  private joining: Promise<void> | undefined;
  private hasEnded = false;
  private runner: JobRunner | undefined;
  private worker: Worker | undefined;
  private connection: Connection | undefined;

  constructor(
    private readonly link: RedisLink,
    private readonly solve: string,
    private readonly onNote?: (note: string) => void,
  ) {
    this.join();
  }

  hear(message: Message): void {
    if (message.type === "solution" || message.type === "recall") this.runner?.hear(message);
    if (message.type !== "announced") return;
    this.lastHeard = performance.now();
    if (this.worker) this.link.announce({ type: "ready", solve: this.solve, worker: this.id });
    else this.join();
  }

  /** Hands the running job back first, if Redis answers. */
  async end(): Promise<void> {
    this.hasEnded = true;
    await this.joining;
    this.link.announce({ type: "leaving", solve: this.solve, worker: this.id });
    this.runner?.hear({ type: "recall", upTo: Infinity });
    await within(LOCK, Promise.resolve(this.worker?.pause())).catch(this.link.complain);
    // Only a forced close stops BullMQ's timers without waiting for Redis.
    await this.worker?.close(true);
    this.connection?.hangUp();
    this.runner?.dispose();
  }

  private join(): void {
    if (this.hasEnded) return;
    this.joining ??= this.start()
      .catch(this.link.complain)
      .finally(() => {
        this.joining = undefined;
      });
  }

  private async start(): Promise<void> {
    const { link, solve } = this;
    const setup = await within(LOCK, link.redis.get(briefKey(solve)));
    if (setup === null) return;
    const runner = await JobRunner.create(parseSetup(setup), (broadcast) =>
      link.announce({ ...broadcast, solve } as Message),
    );
    const { formulated } = runner.state;
    const work = async ({ data }: { data: unknown }) =>
      storeSnapshot(await runner.run(restoreJob(data, formulated)), formulated);
    const timing = { lockDuration: LOCK, stalledInterval: LOCK / 4, maxStalledCount: 3, drainDelay: BLOCK / 1000 };
    this.runner = runner;
    this.connection = link.redis.clone();
    this.worker = new link.bullmq.Worker(solve, work, { ...QUEUE_OPTIONS, connection: this.connection, ...timing });
    this.worker.on("error", (error) => {
      // When a solve ends, its keys vanish under the job that is still running.
      if (!/Missing (key|lock)|could not renew/.test(error.message)) link.complain(error);
    });
    this.hear({ type: "announced", solve });
    this.onNote?.(`joined solve ${solve} (${formulated.kind})`);
  }
}
