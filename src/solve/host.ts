import type { Hire } from "../parallel/crew.js";
import type { Checkpoint } from "./checkpoint.js";

/** What a solve needs from the platform that it runs on. Each is used only when an option asks for it. */
export interface Host {
  hireThreads(count: number): Hire;
  /** The file's JSON; undefined if it is absent or empty. */
  readCheckpoint(file: string): Promise<unknown>;
  writeCheckpoint(file: string, checkpoint: Checkpoint): Promise<void>;
  /** Workers to use from the start, in place of threads. */
  readonly cluster?: Hire;
}
