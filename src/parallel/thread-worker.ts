import { BroadcastChannel, workerData } from "node:worker_threads";
import { JobRunner } from "./job-runner.js";
import type { ThreadData, ThreadMessage } from "./threads.js";
import type { Job } from "./worker-pool.js";

// Tinypool puts its own data first.
const { setup, channel: name } = workerData[1] as ThreadData;
const channel = new BroadcastChannel(name);
const post = (message: ThreadMessage) => channel.postMessage(message);
const runner = await JobRunner.create(setup, post);

channel.onmessage = (event) => {
  const { data } = event as { data: ThreadMessage };
  if (data.type !== "ready") runner.hear(data);
};
post({ type: "ready" });

export default (job: Job) => runner.run(job);
