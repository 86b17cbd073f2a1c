import * as v from "valibot";
import { BOUND_METHODS } from "../bound/bounder.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { validateModel } from "../model/kinds/index.js";
import { scopeSchema } from "../model/recognition/scope.js";
import * as schema from "../model/validation/schema.js";
import type { Job, WorkerSetup } from "../parallel/worker-pool.js";
import { restoreSnapshot, storedSnapshot, storeSnapshot } from "../search/stored-snapshot.js";

/** Processes of different protocol versions use different names, and so do not meet. */
export const PREFIX = "dmethod3";

/** The version check needs INFO, which an ACL may forbid, and prints its warnings to the console. */
export const QUEUE_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

/** Milliseconds between signs of life, and of silence after which a process is taken for gone. */
export const HEARTBEAT = 250;
export const SILENCE = 5000;
/** Milliseconds of one blocking read. BullMQ's timer for an unanswered one can delay an exit by this and a second. */
export const BLOCK = 1000;

/** Each solve has a queue of its own, so all its keys start alike. */
export const briefKey = (solve: string) => `${PREFIX}:${solve}:setup`;
/** Channels ignore the database number, so it is part of the name. */
export const channelOf = (database: number) => `${PREFIX}:${database}:news`;

const id = v.pipe(v.string(), v.uuid());
const messageShape = v.variant("type", [
  v.strictObject({ type: v.literal("announced"), solve: id }),
  v.strictObject({ type: v.literal("ended"), solve: id }),
  v.strictObject({ type: v.literal("ready"), solve: id, worker: id }),
  v.strictObject({ type: v.literal("leaving"), solve: id, worker: id }),
  v.strictObject({ type: v.literal("solution"), solve: id, point: schema.vector }),
  v.strictObject({ type: v.literal("recall"), solve: id, upTo: schema.number }),
]);
export type Message = v.InferOutput<typeof messageShape>;

/** Undefined for anything that is not one of our messages. */
export function parseMessage(text: string): Message | undefined {
  try {
    return v.parse(messageShape, JSON.parse(text));
  } catch {
    return undefined;
  }
}

const setupShape = v.strictObject({
  model: v.unknown(),
  scope: v.optional(scopeSchema),
  settings: v.strictObject({
    bound: v.picklist(BOUND_METHODS),
    /** JSON turns Infinity into null. */
    threshold: v.union([v.literal("auto"), v.nullable(v.number())]),
    iterations: v.pipe(schema.index, v.minValue(1)),
    warmStart: v.boolean(),
    memory: v.nullable(v.number()),
    alternatives: v.optional(schema.index, 0),
    cutoff: v.optional(v.number()),
  }),
  experience: v.optional(v.record(v.string(), v.array(v.number()))),
});

export function parseSetup(text: string): WorkerSetup {
  const { model, scope, settings, experience } = schema.parse(setupShape, JSON.parse(text), "setup");
  return {
    model: validateModel(model),
    scope,
    experience,
    settings: { ...settings, threshold: settings.threshold ?? Infinity, memory: settings.memory ?? Infinity },
  };
}

const jobShape = v.strictObject({ id: schema.index, part: storedSnapshot, depthFirst: v.boolean() });

export const storeJob = (job: Job, formulated: FormulatedModel) => ({
  ...job,
  part: storeSnapshot(job.part, formulated),
});

export function restoreJob(data: unknown, formulated: FormulatedModel): Job {
  const job = schema.parse(jobShape, data, "job");
  return { ...job, part: restoreSnapshot(job.part, formulated, null) };
}
