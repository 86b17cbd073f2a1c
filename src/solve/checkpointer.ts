import { clamp } from "../model/box.js";
import { at, InputError } from "../model/errors.js";
import type { SearchState } from "../search/state.js";
import { type Checkpoint, checkpointOf, fingerprintOf, restore, verifyCheckpoint } from "./checkpoint.js";
import type { Host } from "./host.js";
import type { FullOptions } from "./options.js";

/** Seconds between checkpoints: a tenth of the time so far within these limits, and twenty times what one takes. */
const SHORTEST_INTERVAL = 0.1;
const LONGEST_INTERVAL = 30;

/** Resumes a solve and saves it, as its options ask. */
export class Checkpointer {
  /** Why a checkpoint could not be written, if one could not. The solve goes on all the same. */
  failure: string | undefined;
  private fingerprint = "";
  private dueAt = 0;
  private isBlocked = false;

  constructor(
    private readonly state: SearchState,
    private readonly options: FullOptions,
    private readonly host: Host,
  ) {}

  /** Restores the state if there is something to resume, and says whether there was. */
  async open(total: bigint | null): Promise<boolean> {
    const { state, host } = this;
    const { checkpoint: target, resume } = this.options;
    if (target === undefined && resume === undefined) return false;
    this.fingerprint = await fingerprintOf(state.problem.model);
    const found = typeof target === "string" ? await host.claimCheckpoint(target) : undefined;
    const resumed = resume === undefined ? undefined : await this.resume(resume, total);
    if (typeof target === "string" && found !== undefined) {
      const earlier = await verifyCheckpoint(found, this.fingerprint, `${target}: will not be overwritten`);
      if (earlier.search.open.length > 0 && earlier.checksum !== resumed?.checksum) await this.keep(earlier, target);
    }
    return resumed !== undefined;
  }

  async saveIfDue(seconds: number): Promise<void> {
    if (seconds < this.dueAt) return;
    const began = performance.now();
    await this.save();
    const took = (performance.now() - began) / 1000;
    this.dueAt = seconds + Math.max(clamp(seconds / 10, SHORTEST_INTERVAL, LONGEST_INTERVAL), 20 * took);
  }

  async save(): Promise<void> {
    const { checkpoint: target, bound } = this.options;
    if (target === undefined || this.isBlocked) return;
    const checkpoint = await checkpointOf(this.state, this.fingerprint, bound);
    if (typeof target !== "string") return target(checkpoint);
    await this.host.writeCheckpoint(target, checkpoint).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      if (this.failure !== error.message) this.warn(`${error.message}; the solve goes on`);
      this.failure = error.message;
    });
  }

  private warn(note: string): void {
    (this.options.onNote ?? this.host.warn)(note);
  }

  private async resume(source: string | Checkpoint, total: bigint | null): Promise<Checkpoint> {
    const [place, data] =
      typeof source === "string" ? [source, await this.host.readCheckpoint(source)] : ["resume", source];
    if (data === undefined)
      throw new InputError(`${place}: there is no checkpoint to resume; the file is missing or empty`);
    const checkpoint = await verifyCheckpoint(data, this.fingerprint, place);
    at(`${place}: the checkpoint is damaged`, () => restore(this.state, checkpoint, this.options.bound, total));
    return checkpoint;
  }

  /** An unfinished search that is not being resumed may have taken hours. */
  private async keep(earlier: Checkpoint, file: string): Promise<void> {
    const name = this.host.freeNameBeside(file);
    try {
      await this.host.writeCheckpoint(name, earlier);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error.message;
      this.isBlocked = true;
      return this.warn(`${error.message}; so ${file} keeps its unfinished search, and this solve is not saved`);
    }
    this.warn(`${file} held an unfinished search, now kept as ${name}; to go on with that, pass --resume ${name}`);
  }
}
