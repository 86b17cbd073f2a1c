// HiGHS as a third way to settle variants, beside bounding and enumeration. It gets all that is open, with the incumbent as
// its cutoff. Each of its plans is checked against the model, and its proof counts only if the checked plan is as good as it says.
// For alternatives it runs again without each choice that it has proven, until nothing else would get on the list.

import type { Deadline } from "../lp/solver.js";
import { isUnstructured, variantAt } from "../model/formulation/formulated-model.js";
import { kindOf } from "../model/kinds/index.js";
import { LENIENT, STRICT } from "../model/solutions/check.js";
import type { Vector } from "../model/vectors.js";
import type { Searcher } from "../search/searcher.js";
import type { SearchState } from "../search/state.js";
import { MipChannel, type WorkerSource } from "./channel.js";
import { highsEffort } from "./effort.js";
import { MipForm } from "./form.js";
import type { MipReport } from "./run.js";

/** HiGHS's own, and one for a second try if its best plan leant on that. */
const TOLERANCES = [1e-6, 1e-9];
/** The share of the objective by which a checked plan may fall short of HiGHS's value for it. */
const AGREEMENT = 2e-7;

/** A plan of a MIP that breaks a row by more than this share has leant on the tolerance, so its LP is solved again. */
const NOISE = 2e-11;
/** Beside a coefficient so many times the others, an integer that is not quite whole moves the continuous values noticeably. */
const LEAKY = 1e4;

export interface HighsContext {
  readonly workers: WorkerSource;
  readonly deadline: Deadline;
  /** Of visited subgraphs and HiGHS's nodes together. */
  readonly subgraphLimit: number;
  /** Without a worker, HiGHS may block the thread until it has finished. Otherwise it gets a single short turn. */
  readonly mayBlock: boolean;
}

interface Run {
  readonly channel: MipChannel;
  /** As of the last report. */
  effort: number;
  nodes: number;
  /** The score that it knows it must beat. */
  score: number;
}

export class HighsSearch {
  /** Of all its runs. */
  effort = 0;
  /** It is working towards its next report. */
  isBusy = false;
  run: Run | undefined;
  private ownForm: MipForm | undefined;
  private attempt = 0;
  private hasGained = false;
  /** With alternatives: the plans that are proven best for their choices. */
  private readonly proven: Vector[] = [];

  constructor(
    private readonly state: SearchState,
    private readonly search: Pick<Searcher, "evaluate">,
    private readonly context: HighsContext,
  ) {}

  private get form(): MipForm {
    this.ownForm ??= new MipForm(this.state);
    return this.ownForm;
  }

  /** Waits a moment for the next report, and takes it in. Without a worker the whole run is over by then, so it takes them all. */
  async step(): Promise<void> {
    const run = this.run ?? (await this.start());
    while (run && run === this.run) {
      const report = await run.channel.next();
      this.isBusy = !report;
      if (report) await this.hear(report, run);
      if (run.channel.hasWorker) return;
    }
  }

  private async hear(report: MipReport, run: Run): Promise<void> {
    const { highs } = this.state;
    this.effort += Math.max(0, report.effort - run.effort);
    highs.nodes += Math.max(0, report.nodes - run.nodes);
    Object.assign(run, { effort: report.effort, nodes: report.nodes });
    const before = { ...highs };
    const values = report.values && this.form.tidy(report.values);
    if (values) await this.offer(values);
    if (values) run.score = Math.max(run.score, this.form.scoreAt(values));
    if (this.form.isReliable) highs.bound = Math.min(highs.bound, this.form.scoreOf(report.bound));
    this.noteGain(highs.score > before.score || highs.bound < before.bound);
    if (values && this.becomesReliable()) this.stop();
    else if (report.outcome) this.conclude(report, values);
  }

  /** Ends the run. The next step starts another, from what is known by then. */
  stop(): void {
    this.run?.channel.close();
    this.run = undefined;
  }

  private async start(): Promise<Run | undefined> {
    const { state, context } = this;
    this.run = { channel: new MipChannel(context.workers), effort: 0, nodes: 0, score: state.incumbent.cutoff };
    await this.run.channel.open();
    const task = this.form.taskWithout(this.proven);
    if (!task)
      return this.giveUp("it finds alternatives only where the integer variables have ranges of at most 10,000");
    const nodeLimit = Math.max(1, context.subgraphLimit - state.counts.visited - state.highs.nodes);
    state.highs.hasRun = true;
    this.noteGain(false);
    await this.run.channel.start(
      { ...task, nodeLimit: Math.ceil(nodeLimit), tolerance: TOLERANCES[this.attempt] },
      { effort: context.mayBlock ? Infinity : 1, seconds: context.deadline.secondsLeft() },
    );
    return this.run;
  }

  private noteGain(hasGained: boolean): void {
    this.hasGained ||= hasGained;
    this.state.highs.wasted = this.hasGained ? 0 : Math.max(this.effort, highsEffort(0));
  }

  /** A plan's cost bounds the variables, and so may allow a smaller big M. */
  private becomesReliable(): boolean {
    const form = this.form.isReliable ? undefined : new MipForm(this.state);
    if (form?.isReliable) this.ownForm = form;
    return form?.isReliable === true;
  }

  /** Where x decides the plan, its flows are found anew and exactly. */
  private async offer(values: Vector): Promise<void> {
    const { formulated, incumbent, highs } = this.state;
    const [before, isPlain] = [incumbent.score, isUnstructured(formulated)];
    const point = isPlain
      ? Float64Array.from(values)
      : (formulated.box.lanes || formulated.coverings) && this.pointAt(values);
    const tolerance = formulated.integer.includes(1) ? NOISE : STRICT;
    const isTaken = point && incumbent.offer(point, isPlain ? tolerance : LENIENT) > -Infinity;
    if (!isTaken || (isPlain && this.form.spread > LEAKY))
      await this.search.evaluate(variantAt(formulated, values), this.context.deadline);
    if (incumbent.score > before) highs.score = incumbent.score;
  }

  private conclude({ outcome, bound, error }: MipReport, values: Vector | undefined): void {
    const { state, form } = this;
    const mayGoOn = this.run?.channel.hasWorker || this.context.mayBlock;
    // A run that is stopped at its root has taken that node, so a limit on the nodes ends the solve.
    if (outcome === "stopped" && this.run?.nodes === 0) state.highs.nodes++;
    this.stop();
    if (outcome === "stopped" && mayGoOn) return;
    if (outcome === "stopped") this.giveUp("it has no worker here, and a long run could not be interrupted");
    else if (outcome === "failed") this.giveUp(error ?? "it could not solve the model's LP");
    else if (!form.isReliable) this.giveUp("the model's numbers differ too much in size for its proof to be relied on");
    else if (outcome === "unbounded" && state.formulated.kind === "linear")
      state.unbounded = state.highs.hasSettled = true;
    else if (outcome === "unbounded") this.giveUp("it took the model for unbounded");
    else if (values && form.scoreOf(bound) > state.incumbent.cutoff) this.confirm(values, form.scoreOf(bound));
    // Converting the cutoff there and back may have raised it in its last bit.
    else state.highs.bound = Math.min(state.highs.bound, state.incumbent.cutoff);
  }

  /** HiGHS has proven these values best, at this score. */
  private confirm(values: Vector, score: number): void {
    const { formulated, incumbent, highs } = this.state;
    const point = formulated.isAssignment ? this.pointAt(values) : undefined;
    const checked = incumbent.scoreToBeat(point ?? variantAt(formulated, values));
    const slack = Math.min(
      AGREEMENT * Math.abs(formulated.objective.fromScore(score)) + incumbent.resolution,
      incumbent.step / 2 || Infinity,
    );
    if (checked < score - slack) {
      if (++this.attempt === TOLERANCES.length) this.giveUp("its best plan holds only within its tolerances");
    } else if (incumbent.alternatives > 0) this.proven.push(values);
    else highs.bound = incumbent.score;
  }

  private pointAt(values: Vector): Float64Array | undefined {
    const { model, pointOf } = this.state.formulated;
    return pointOf?.(kindOf(model).fromColumns(model, values));
  }

  private giveUp(obstacle: string): undefined {
    this.stop();
    this.state.highs.obstacle = obstacle;
  }
}
