import { at, InputError } from "../model/errors.js";
import { clamp } from "../model/formulation/box.js";
import { isRounded } from "../model/formulation/rounding.js";
import type { Model } from "../model/kinds/index.js";
import type { Experience } from "../search/experience.js";
import type { Searcher } from "../search/search.js";
import type { SearchState } from "../search/state.js";
import {
  type Checkpoint,
  checkpointOf,
  fingerprintFor,
  fingerprintOf,
  restore,
  verifyCheckpoint,
} from "./checkpoint.js";
import type { Host } from "./host.js";
import type { FullOptions } from "./options.js";

/** Seconds between checkpoints: a tenth of the time so far within these limits, and twenty times what one takes. */
const SHORTEST_INTERVAL = 0.1;
const LONGEST_INTERVAL = 30;

/** Reads the checkpoint that a solve resumes, and saves it, as its options ask. */
export class Checkpointer {
  /** Why a checkpoint could not be written, if one could not. The solve goes on all the same. */
  failure: string | undefined;
  /** Of the search, as of the last save. */
  experience: Experience | undefined;
  private resumed: Checkpoint | undefined;
  private fingerprint = "";
  private dueAt = 0;
  private isBlocked = false;

  static async open(model: Model, options: FullOptions, host: Host): Promise<Checkpointer> {
    const checkpointer = new Checkpointer(options, host);
    if (options.checkpoint !== undefined || options.resume !== undefined) await checkpointer.read(model);
    return checkpointer;
  }

  private constructor(
    private readonly options: FullOptions,
    private readonly host: Host,
  ) {}

  /** A search goes on in the formulation that it began in. */
  get recognitionVersion(): number | undefined {
    return this.resumed && (this.resumed.recognition ?? 1);
  }

  /** A search cannot get back the runners-up that it has pruned. */
  get alternatives(): number {
    const kept = this.resumed && (this.resumed.alternatives ?? 0);
    const { alternatives = kept ?? 0 } = this.options;
    if (kept === undefined || alternatives <= kept) return alternatives;
    throw new InputError(
      `${this.source}: this search has kept ${kept} alternatives, so it cannot give ${alternatives}; solve anew`,
    );
  }

  /** Restores the state if there is something to resume, and says whether there was. */
  restore(state: SearchState, total: bigint | null): boolean {
    const { resumed, options } = this;
    const { model, isLoosened } = state.problem;
    if (resumed && !resumed.rounding && (isLoosened || (model.kind === "linear" && model.rows.some(isRounded))))
      return this.keepPlans(state, resumed);
    if (resumed) at(`${this.source}: the checkpoint is damaged`, () => restore(state, resumed, options.bound, total));
    return resumed !== undefined;
  }

  async saveIfDue(state: SearchState, seconds: number, search: Searcher): Promise<void> {
    if (seconds < this.dueAt) return;
    const began = performance.now();
    this.learnFrom(search);
    await this.save(state);
    const took = (performance.now() - began) / 1000;
    this.dueAt = seconds + Math.max(clamp(seconds / 10, SHORTEST_INTERVAL, LONGEST_INTERVAL), 20 * took);
  }

  learnFrom(search: Searcher): void {
    if (this.options.checkpoint !== undefined) this.experience = search.experience();
  }

  async save(state: SearchState): Promise<void> {
    const { checkpoint: target, bound } = this.options;
    if (target === undefined || this.isBlocked) return;
    const checkpoint = await checkpointOf(state, this.fingerprint, bound, this.experience);
    if (typeof target !== "string") return target(checkpoint);
    await this.host.writeCheckpoint(target, checkpoint).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      if (this.failure !== error.message) this.warn(`${error.message}; the solve goes on`);
      this.failure = error.message;
    });
  }

  /** A search that took rounded numbers as exact may have pruned the best plan, so only its plans are of use. */
  private keepPlans(state: SearchState, { search: { point, runnersUp = [], counts } }: Checkpoint): false {
    const size = state.problem.structure.type === "rows" ? state.problem.structure.program.profit.length : undefined;
    for (const own of point ? [point, ...runnersUp] : []) {
      try {
        if (own.length === (size ?? own.length)) state.incumbent.adopt(Float64Array.from(own));
      } catch {
        // The point is one of another formulation.
      }
    }
    Object.assign(state.counts, counts);
    this.warn(
      `${this.source}: an earlier release began this search, and took the model's rounded numbers as exact. It may have ruled out the best plan, so the proof starts again from the plan that it had found.`,
    );
    return false;
  }

  private warn(note: string): void {
    (this.options.onNote ?? this.host.warn)(note);
  }

  private get source(): string {
    return typeof this.options.resume === "string" ? this.options.resume : "resume";
  }

  private async read(model: Model): Promise<void> {
    const { host, source } = this;
    const { checkpoint: target, resume } = this.options;
    const own = await fingerprintOf(model);
    this.fingerprint = own;
    const found = typeof target === "string" ? await host.claimCheckpoint(target) : undefined;
    if (resume !== undefined) {
      const data = typeof resume === "string" ? await host.readCheckpoint(resume) : resume;
      if (data === undefined)
        throw new InputError(`${source}: there is no checkpoint to resume; the file is missing or empty`);
      this.resumed = await verifyCheckpoint(data, await fingerprintFor(data, model, own), source);
      this.fingerprint = this.resumed.fingerprint;
      this.experience = this.resumed.experience;
    }
    if (typeof target !== "string" || found === undefined) return;
    const earlier = await verifyCheckpoint(
      found,
      await fingerprintFor(found, model, own),
      `${target}: will not be overwritten`,
    );
    if (earlier.search.open.length > 0 && earlier.checksum !== this.resumed?.checksum) await this.keep(earlier, target);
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
