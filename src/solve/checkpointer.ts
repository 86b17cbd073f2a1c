// When checkpoints are read and written. A resumed search must go on in the formulation that its boxes belong to, or have them moved to
// today's. Where neither is sound, its plans are kept and the proof starts again. A file that holds other unfinished work is never lost.

import { at, InputError } from "../model/errors.js";
import { clamp } from "../model/formulation/box.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import type { Objective } from "../model/formulation/objective.js";
import { isRounded } from "../model/formulation/rounding.js";
import type { Model } from "../model/kinds/index.js";
import { RECOGNITION_VERSION, type RecognitionScope } from "../model/recognition/scope.js";
import type { Vector } from "../model/vectors.js";
import type { Searcher } from "../search/searcher.js";
import type { SearchState } from "../search/state.js";
import { abridged, type SearchStatistics } from "../search/statistics.js";
import {
  type Checkpoint,
  checkpointOf,
  fingerprintFor,
  fingerprintOf,
  restore,
  verifyCheckpoint,
} from "./checkpoint.js";
import type { Host } from "./host.js";
import { type Migration, type MovedSearch, migrate } from "./migration.js";
import type { FullOptions } from "./options.js";

/** Seconds between checkpoints: a tenth of the time so far within these limits, and twenty times what one takes. */
const SHORTEST_INTERVAL = 0.1;
const LONGEST_INTERVAL = 30;
/** A resumed solve guesses the cost of a write from that of its read, which a slow disk may have spoilt. */
const LONGEST_FIRST_INTERVAL = 2;

/** `began` is when the last checkpoint began to be written or read. */
const intervalAfter = (seconds: number, began: number) =>
  Math.max(clamp(seconds / 10, SHORTEST_INTERVAL, LONGEST_INTERVAL), (20 * (performance.now() - began)) / 1000);

/** Reads the checkpoint that a solve resumes, and saves it, as its options ask. */
export class Checkpointer {
  /** Why a checkpoint could not be written, if one could not. The solve goes on all the same. */
  failure: string | undefined;
  /** Of the search, as of the last save. */
  statistics: SearchStatistics | undefined;
  private resumed: Checkpoint | undefined;
  private migration: Migration | undefined;
  private fingerprint = "";
  private cutoff: number | undefined;
  private savedAt = 0;
  private interval = 0;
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

  /** The formulation to search in: that of a new search, or one that the resumed search can go on in. */
  async formulatedFor(
    formulate: (scope: RecognitionScope) => Promise<FormulatedModel | undefined>,
  ): Promise<FormulatedModel | undefined> {
    const { resumed, alternatives, options } = this;
    const wanted: RecognitionScope = {
      ...(alternatives > 0 && { keepsChoices: true }),
      // A checkpoint may be resumed for an explanation.
      ...((alternatives > 0 || options.explain || options.checkpoint !== undefined) && { keepsPlans: true }),
      ...(options.bound === "paper" && { withoutService: true }),
    };
    if (!resumed) return formulate(wanted);
    const { recognition: version = 1, scope } = resumed;
    const former = await formulate({ ...scope, version });
    if (former?.model.kind !== "linear" || version === RECOGNITION_VERSION || this.tookRoundedAsExact(former))
      return former;
    this.migration = await migrate(resumed, former, wanted, formulate);
    if (this.migration?.moved || this.migration?.isLost) this.statistics = undefined;
    return this.migration?.formulated;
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

  /** The cutoff as a finite score, if there is one. A search cannot get back what an earlier cutoff has pruned. */
  cutoffFor(objective: Objective): number | undefined {
    const kept = this.resumed?.cutoff;
    const { cutoff = kept } = this.options;
    if (kept !== undefined && objective.toScore(Number(cutoff)) < objective.toScore(kept))
      throw new InputError(
        `${this.source}: this search has used the cutoff ${kept}, so it cannot go on with ${cutoff}; solve anew`,
      );
    if (cutoff === undefined || objective.toScore(cutoff) === -Infinity) return undefined;
    this.cutoff = clamp(cutoff, -Number.MAX_VALUE, Number.MAX_VALUE);
    return objective.toScore(this.cutoff);
  }

  /** Restores the state if there is something to resume, and says whether there was. `evaluate` offers the best plan with these integers. */
  async restore(
    state: SearchState,
    total: bigint | null,
    evaluate: (values: Vector) => Promise<void>,
  ): Promise<boolean> {
    const { resumed, options, migration } = this;
    if (!resumed) return false;
    if (this.tookRoundedAsExact(state.formulated)) return this.keepPlans(state, resumed);
    if (migration?.moved || migration?.isLost) return this.takeOver(state, resumed, migration.moved, evaluate);
    at(`${this.source}: the checkpoint is damaged`, () => restore(state, resumed, options.bound, total));
    return true;
  }

  async saveIfDue(state: SearchState, seconds: number, search: Searcher): Promise<void> {
    const { timeLimit = Infinity } = this.options;
    // The save at the end stands in for one that is due shortly before.
    if (seconds < this.savedAt + this.interval || (this.interval > 0 && timeLimit < seconds + this.interval)) return;
    const began = performance.now();
    this.learnFrom(search);
    await this.save(state);
    [this.savedAt, this.interval] = [seconds, intervalAfter(seconds, began)];
  }

  learnFrom(search: Searcher): void {
    if (this.options.checkpoint !== undefined) this.statistics = abridged(search.statistics());
  }

  async save(state: SearchState): Promise<void> {
    const { checkpoint: target, bound } = this.options;
    const { fingerprint, statistics, cutoff } = this;
    if (target === undefined || this.isBlocked) return;
    const checkpoint = await checkpointOf(state, { fingerprint, bound, experience: statistics, cutoff });
    if (typeof target !== "string") return target(checkpoint);
    await this.host.writeCheckpoint(target, checkpoint).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      if (this.failure !== error.message) this.warn(`${error.message}; the solve goes on`);
      this.failure = error.message;
    });
  }

  private tookRoundedAsExact({ model, isLoosened }: FormulatedModel): boolean {
    return !this.resumed?.rounding && (isLoosened || (model.kind === "linear" && model.rows.some(isRounded)));
  }

  /** The subgraphs that were pruned stay so only if the plans that beat them are found again. */
  private async takeOver(
    state: SearchState,
    { search }: Checkpoint,
    moved: MovedSearch | undefined,
    evaluate: (values: Vector) => Promise<void>,
  ): Promise<boolean> {
    const { incumbent, formulated } = state;
    const plans = moved?.plans.slice(0, incumbent.alternatives + 1) ?? [];
    for (const { values } of plans) await evaluate(values);
    const isFound = ({ objective }: (typeof plans)[0], k: number) =>
      incumbent.choices[k]?.score >= formulated.objective.toScore(objective) - 1e-8 * Math.abs(objective);
    if (moved && plans.every(isFound)) {
      state.absorb(moved.snapshot);
      return true;
    }
    Object.assign(state.counts, search.counts);
    if (search.point || search.counts.visited > 1)
      this.warn(
        `${this.source}: an earlier release began this search, and read the model in another way, so the proof starts again.`,
      );
    return false;
  }

  /** A search that took rounded numbers as exact may have pruned the best plan, so only its plans are of use. */
  private keepPlans(state: SearchState, { search: { point, runnersUp = [], counts } }: Checkpoint): false {
    const size =
      state.formulated.structure.type === "rows" ? state.formulated.structure.program.profit.length : undefined;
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
      const began = performance.now();
      const data = typeof resume === "string" ? await host.readCheckpoint(resume) : resume;
      if (data === undefined)
        throw new InputError(`${source}: there is no checkpoint to resume; the file is missing or empty`);
      this.resumed = await verifyCheckpoint(data, await fingerprintFor(data, model, own), source);
      // The first write shows early that the target can be written. This one has what it would get.
      if (typeof target !== "string" || target === resume)
        this.interval = Math.min(intervalAfter(0, began), LONGEST_FIRST_INTERVAL);
      this.statistics = this.resumed.experience;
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
