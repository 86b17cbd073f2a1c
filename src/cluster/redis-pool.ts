import { randomUUID } from "node:crypto";
import type { Queue, QueueEvents } from "bullmq";
import { messageOf } from "../model/errors.js";
import { type FormulatedModel, formulatedModelOf } from "../model/formulation/formulated-model.js";
import { parse } from "../model/validation/schema.js";
import type { Broadcast, Job, PoolListener, WorkerPool, WorkerSetup } from "../parallel/worker-pool.js";
import type { Snapshot } from "../search/state.js";
import { restoreSnapshot, storedSnapshot, variantsIn } from "../search/stored-snapshot.js";
import { BLOCK, briefKey, HEARTBEAT, type Message, QUEUE_OPTIONS, SILENCE, storeJob } from "./protocol.js";
import { type RedisLink, within } from "./redis-link.js";

/** Milliseconds after which a job is taken back even though workers are there. */
const OVERDUE = 20_000;
const FAREWELL = 1000;

interface Pending {
  readonly job: Job;
  readonly since: number;
  resolve(result: Snapshot): void;
}

/** The workers of a Redis, reached through a BullMQ queue that lives as long as the solve. */
export class RedisPool implements WorkerPool {
  private readonly solve = randomUUID();
  private readonly formulated: FormulatedModel;
  private readonly queue: Queue;
  private readonly events: QueueEvents;
  /** A job leaves this map at its first report, so a second one counts for nothing. */
  private readonly pending = new Map<string, Pending>();
  private readonly lastSeen = new Map<string, number>();
  private readonly heartbeat: NodeJS.Timeout;
  private isBeating = false;

  constructor(
    private readonly link: RedisLink,
    private readonly setup: WorkerSetup,
    private readonly listener: PoolListener,
  ) {
    const { Queue, QueueEvents } = link.bullmq;
    this.formulated = formulatedModelOf(setup.model, setup.scope);
    const options = { ...QUEUE_OPTIONS, connection: link.redis };
    this.queue = new Queue(this.solve, { ...options, streams: { events: { maxLen: 1000 } } });
    this.events = new QueueEvents(this.solve, { ...options, lastEventId: "0", blockingTimeout: BLOCK });
    this.queue.on("error", link.complain);
    this.events.on("error", link.complain);
    this.events.on("completed", ({ jobId, returnvalue }) => this.receive(jobId, returnvalue));
    this.events.on("failed", ({ jobId, failedReason }) => this.takeBack(jobId, `a job failed: ${failedReason}`));
    link.listen((message) => message.solve === this.solve && this.hear(message));
    this.heartbeat = setInterval(() => this.beat(), HEARTBEAT);
    this.beat();
  }

  get size(): number {
    return this.lastSeen.size;
  }

  run(job: Job): Promise<Snapshot> {
    return new Promise((resolve) => {
      const jobId = `job-${job.id}`;
      this.pending.set(jobId, { job, since: performance.now(), resolve });
      const options = { jobId, removeOnComplete: true, removeOnFail: true };
      this.queue
        .add("explore", storeJob(job, this.formulated), options)
        .catch((error) => this.takeBack(jobId, messageOf(error)));
    });
  }

  post(broadcast: Broadcast): void {
    this.link.announce({ ...broadcast, solve: this.solve } as Message);
  }

  async close(): Promise<void> {
    clearInterval(this.heartbeat);
    const { link, solve } = this;
    const cleanUp = async () => {
      await Promise.all([this.queue.close(), this.events.close()]);
      await link.redis.del(briefKey(solve));
      link.announce({ type: "ended", solve });
      await link.sweep();
    };
    await within(FAREWELL, cleanUp()).catch(link.complain);
  }

  private hear(message: Message): void {
    if (message.type === "ready") this.lastSeen.set(message.worker, performance.now());
    else if (message.type === "leaving") this.lastSeen.delete(message.worker);
    else if (message.type === "solution") this.listener.hear(message);
  }

  /** BullMQ gives a dead worker's job to another. With no other left, or no word for too long, it comes back here. */
  private beat(): void {
    const now = performance.now();
    for (const [worker, seen] of this.lastSeen) if (now - seen > SILENCE) this.lastSeen.delete(worker);
    for (const [jobId, { since }] of this.pending) if (this.size === 0 || now - since > OVERDUE) this.takeBack(jobId);
    if (this.isBeating) return;
    this.isBeating = true;
    this.advertise()
      .catch(this.link.complain)
      .finally(() => {
        this.isBeating = false;
      });
  }

  private async advertise(): Promise<void> {
    const { link, solve } = this;
    if (!(await link.redis.pexpire(briefKey(solve), SILENCE)))
      await link.redis.set(briefKey(solve), JSON.stringify(this.setup), "PX", SILENCE);
    link.announce({ type: "announced", solve });
  }

  private receive(jobId: string, data: unknown): void {
    const pending = this.pending.get(jobId);
    if (!pending) return;
    try {
      const result = restoreSnapshot(
        parse(storedSnapshot, data, "result"),
        this.formulated,
        variantsIn(pending.job.part.open),
      );
      this.pending.delete(jobId);
      pending.resolve(result);
    } catch (error) {
      this.takeBack(jobId, `a job's result was refused: ${messageOf(error)}`);
    }
  }

  private takeBack(jobId: string, trouble?: string): void {
    const pending = this.pending.get(jobId);
    if (!pending) return;
    if (trouble) this.link.complain(trouble);
    this.pending.delete(jobId);
    pending.resolve(pending.job.part);
  }
}
