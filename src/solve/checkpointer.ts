import { clamp } from "../model/box.js";
import { at, InputError } from "../model/errors.js";
import type { SearchState } from "../search/state.js";
import { checkpointOf, fingerprintOf, restore, verifyCheckpoint } from "./checkpoint.js";
import type { Host } from "./host.js";
import type { FullOptions } from "./options.js";

/** Seconds between checkpoints: a tenth of the time so far within these limits, and twenty times what one takes. */
const SHORTEST_INTERVAL = 0.1;
const LONGEST_INTERVAL = 30;

/** Resumes a solve and saves it, as its options ask. */
export class Checkpointer {
  private fingerprint = "";
  private dueAt = 0;

  constructor(
    private readonly state: SearchState,
    private readonly options: FullOptions,
    private readonly host: Host,
  ) {}

  /** Restores the state if there is something to resume, and says whether there was. */
  async open(total: bigint | null): Promise<boolean> {
    const { state, host } = this;
    const { checkpoint: target, resume, bound } = this.options;
    if (target === undefined && resume === undefined) return false;
    this.fingerprint = await fingerprintOf(state.problem.model);
    const overwritten = typeof target === "string" && target !== resume ? await host.readCheckpoint(target) : undefined;
    if (overwritten !== undefined)
      await verifyCheckpoint(overwritten, this.fingerprint, `${target}: will not be overwritten`);
    if (resume === undefined) return false;
    const [place, data] = typeof resume === "string" ? [resume, await host.readCheckpoint(resume)] : ["resume", resume];
    if (data === undefined)
      throw new InputError(`${place}: there is no checkpoint to resume; the file is missing or empty`);
    const checkpoint = await verifyCheckpoint(data, this.fingerprint, place);
    at(`${place}: the checkpoint is damaged`, () => restore(state, checkpoint, bound, total));
    return true;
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
    if (target === undefined) return;
    const checkpoint = await checkpointOf(this.state, this.fingerprint, bound);
    await (typeof target === "string" ? this.host.writeCheckpoint(target, checkpoint) : target(checkpoint));
  }
}
