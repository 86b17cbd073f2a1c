import type { Model } from "../model/kinds/index.js";
import type { RecognitionScope } from "../model/recognition/scope.js";
import type { SearchSettings } from "../search/settings.js";
import type { Snapshot } from "../search/state.js";
import type { SearchStatistics } from "../search/statistics.js";

/** What a worker needs once for a solve. */
export interface WorkerSetup {
  readonly model: Model;
  readonly scope?: RecognitionScope;
  readonly settings: SearchSettings;
  /** The statistics that steer the search. The field has this name in checkpoints too. */
  readonly experience?: SearchStatistics;
}

/** A few subgraphs to work on for a short while. The result is a snapshot of the same variants. */
export interface Job {
  readonly id: number;
  readonly part: Snapshot;
  /** The coordinator's frontier is full, so the worker must not widen it. */
  readonly depthFirst: boolean;
}

/** Sent to everyone, outside the jobs. Losing one costs time only. */
export type Broadcast =
  | { readonly type: "solution"; readonly point: readonly number[] }
  /** Someone has run dry: hand back the jobs up to this id. */
  | { readonly type: "recall"; readonly upTo: number };

/** Workers, wherever they are. */
export interface WorkerPool {
  /** How many are ready for jobs now. */
  readonly size: number;
  /** Settles once. A job that is lost for good resolves to its own part. */
  run(job: Job): Promise<Snapshot>;
  post(broadcast: Broadcast): void;
  close(): Promise<void>;
}

export interface PoolListener {
  hear(broadcast: Broadcast): void;
  fail(error: unknown): void;
}

export type PoolFactory = (setup: WorkerSetup, listener: PoolListener) => Promise<WorkerPool>;
