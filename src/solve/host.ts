import type { WorkerSource } from "../mip/channel.js";
import { InputError } from "../model/errors.js";
import type { PoolFactory } from "../parallel/worker-pool.js";
import type { Checkpoint } from "./checkpoint.js";

/** What a solve needs from the platform that it runs on. Each is used only when an option asks for it. */
export interface Host {
  threadPool(count: number): PoolFactory;
  readonly highsWorker: WorkerSource;
  /** The file's JSON; undefined if it is absent or empty. */
  readCheckpoint(file: string): Promise<unknown>;
  /** The same for a file that is about to be replaced. Throws if it cannot be. */
  claimCheckpoint(file: string): Promise<unknown>;
  freeNameBeside(file: string): string;
  writeCheckpoint(file: string, checkpoint: Checkpoint): Promise<void>;
  /** Tells of trouble where the caller has given no `onNote`. */
  warn(note: string): void;
  /** Workers to use from the start, in place of threads. */
  readonly cluster?: PoolFactory;
}

const refuse = (message: string) => (): never => {
  throw new InputError(message);
};

const refuseFile = refuse("a browser has no files; pass a function as checkpoint and its data as resume");

/** One thread and no files, as in a browser. */
export const BARE_HOST: Host = {
  threadPool: refuse("threads: a browser solve has one thread"),
  highsWorker: () => undefined,
  readCheckpoint: refuseFile,
  claimCheckpoint: refuseFile,
  freeNameBeside: refuseFile,
  writeCheckpoint: refuseFile,
  warn: console.warn,
};
