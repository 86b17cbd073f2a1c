import { BroadcastChannel, workerData } from "node:worker_threads";
import type { Job } from "./crew.js";
import { JobRunner } from "./job-runner.js";
import type { ThreadData, ThreadMessage } from "./threads.js";

// Tinypool puts its own data first.
const { brief, channel: name } = workerData[1] as ThreadData;
const channel = new BroadcastChannel(name);
const post = (message: ThreadMessage) => channel.postMessage(message);
const runner = await JobRunner.create(brief, post);

channel.onmessage = (event) => {
  const { data } = event as { data: ThreadMessage };
  if (data.type !== "ready") runner.hear(data);
};
post({ type: "ready" });

export default (job: Job) => runner.run(job);
