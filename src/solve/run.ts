// One solve from start to result. The model is validated and formulated, and the state is filled from a start, a checkpoint or the root.
// The search then takes one step after another. Its pauses are where all else happens: limits are checked, progress is reported, subgraphs
// are lent to workers, and checkpoints are written. After the search come the reason for an infeasible model, and the explanations.

import { CallersVariables } from "../embedding/variables.js";
import { NO_DEADLINE } from "../lp/solver.js";
import { conflictIn } from "../mip/conflict.js";
import { entriesOf, highsEffort, searchEffort } from "../mip/effort.js";
import { messageOf } from "../model/errors.js";
import { choicesOf, type FormulatedModel } from "../model/formulation/formulated-model.js";
import { describeForm } from "../model/gates/formulate.js";
import { type KindName, type Model, validateModel } from "../model/kinds/index.js";
import type { RecognitionScope } from "../model/recognition/scope.js";
import type { ModelInput } from "../model/validation/input.js";
import type { Vector } from "../model/vectors.js";
import { Coordinator } from "../parallel/coordinator.js";
import type { PoolFactory, WorkerSetup } from "../parallel/worker-pool.js";
import { Incumbent } from "../search/incumbent.js";
import { Scheduler } from "../search/scheduler.js";
import type { Searcher } from "../search/searcher.js";
import { type SearchSettings, usualIterations } from "../search/settings.js";
import { SearchState } from "../search/state.js";
import { abridged, type SearchStatistics } from "../search/statistics.js";
import { variantsIn } from "../search/stored-snapshot.js";
import { subgraphOf } from "../search/subgraph.js";
import { CallersSteering } from "./callers-steering.js";
import { Checkpointer } from "./checkpointer.js";
import { Clock } from "./clock.js";
import { endlessSearchNote } from "./endless.js";
import { type SearchMaker, searchMaker } from "./engines.js";
import { Explainer } from "./explain.js";
import type { Host } from "./host.js";
import { Monitor } from "./monitor.js";
import { completeOptions, type FullOptions, isSteered, type SolveOptions } from "./options.js";
import { prepare, unpreparedResult } from "./preparation.js";
import {
  belowCutoff,
  type Limit,
  ledgerOf,
  progressOf,
  type Result,
  type ResultFor,
  resultOf,
  withJson,
} from "./result.js";
import { sendToNearest } from "./shortest-lanes.js";
import { applyHint, applyStart } from "./start.js";

/** Seconds of search after which a solve has proved long enough to start threads for. */
const LONG_SOLVE = 0.25;
const SHORTEST_RESUMED_RUN = 0.05;

/** One solve from start to result: the search, and around it the limits, the workers and the checkpoints. */
class Run {
  private readonly state: SearchState;
  private readonly settings: SearchSettings;
  private readonly monitor: Monitor;
  private readonly coordinator: Coordinator;
  private readonly scheduler = new Scheduler(() => this.onPause());
  private readonly explainer: Explainer | undefined;
  private readonly searchFor: SearchMaker;
  private search: Searcher | undefined;
  private threads: PoolFactory | undefined;
  private limit: Limit | null = null;
  private hasSoughtConflict = false;

  private readonly model: Model;
  private readonly preparedAt: number;

  constructor(
    plain: FormulatedModel,
    private readonly options: FullOptions,
    private readonly host: Host,
    private readonly checkpointer: Checkpointer,
    began: number,
  ) {
    const { bound, threshold, warmStart, memory, threads } = options;
    const { alternatives } = checkpointer;
    this.model = plain.model;
    this.searchFor = searchMaker(options, host, new Clock(options, began));
    this.explainer = options.explain ? new Explainer(plain, this.searchFor, options.engine) : undefined;
    const formulated = this.explainer?.formulated ?? plain;
    const { iterations = usualIterations(formulated) } = options;
    const cutoff = checkpointer.cutoffFor(formulated.objective);
    this.settings = { bound, threshold, iterations, warmStart, memory, alternatives, cutoff };
    this.state = new SearchState(formulated, memory, new Incumbent(formulated, alternatives));
    if (isSteered(options)) this.state.steering = new CallersSteering(this.state, options);
    this.monitor = new Monitor(this.state, options, began);
    this.preparedAt = this.monitor.seconds;
    this.coordinator = new Coordinator(this.state);
    this.threads =
      threads > 1 && options.engine !== "highs" && !host.cluster ? host.threadPool(threads - 1) : undefined;
  }

  private get setup(): WorkerSetup {
    return {
      model: this.model,
      scope: this.state.formulated.scope,
      settings: this.settings,
      experience: this.search && abridged(this.search.statistics()),
    };
  }

  async solve(hint?: Vector): Promise<Result> {
    const { state, options, monitor } = this;
    const { box, searchBox = box, integer, contradiction, nearMiss, structure } = state.formulated;
    const total = variantsIn([subgraphOf(box, integer, Infinity)]);
    const form =
      structure.type === "general"
        ? describeForm(structure)
        : nearMiss && `so it is solved as ${state.formulated.kind}`;
    if (form) options.onNote?.(nearMiss ? `${nearMiss}; ${form}` : form);
    const search = contradiction ? undefined : await this.searchFor(state, this.settings);
    this.search = search;
    let statistics: SearchStatistics | undefined;
    try {
      if (search && options.start) await applyStart(options.start, state, search, monitor);
      const evaluate = async (values: Vector, deadline = NO_DEADLINE) =>
        search && applyHint(values, state, search, deadline);
      if (hint) await evaluate(hint, monitor);
      if (!(await this.checkpointer.restore(state, total, evaluate)))
        state.frontier.add(subgraphOf(searchBox, integer, state.formulated.ceiling ?? Infinity));
      state.incumbent.raiseFloor(this.settings.cutoff ?? -Infinity);
      if (search) await this.explore(search, total);
      else state.refute(String(contradiction));
    } finally {
      if (search) this.checkpointer.learnFrom(search);
      if (this.explainer) statistics = search?.statistics();
      search?.dispose();
      await this.coordinator.close();
    }
    await this.checkpointer.save(state);
    if (state.highs.obstacle && state.ownBound() > state.incumbent.cutoff)
      options.onNote?.(
        `HiGHS could not finish: ${state.highs.obstacle}${options.engine === "highs" ? "; the engine auto goes on without it" : ""}`,
      );
    if (state.bound() === -Infinity && !state.reason && !state.unbounded && this.settings.cutoff === undefined)
      await this.findConflict();
    await sendToNearest(state, monitor, (model, inner) =>
      runSolve(model, { ...inner, threads: 1, engine: "dmethod" }, { ...this.host, cluster: undefined }),
    );
    const plain = state.unbounded ? await this.resolveUnbounded(total) : this.conclude(total);
    const explanation = plain.solution && (await this.explainer?.explain(state, this.settings, monitor, statistics));
    if (explanation?.length === 0)
      options.onNote?.("there is nothing to explain: the model has no sites or yes-or-no choices of its own");
    else if (explanation && choicesOf(state.formulated).some((j) => box.upper[j] > 1))
      options.onNote?.(
        "only yes-or-no decisions are explained, and not those that can be more than 1, such as a number of units",
      );
    const sign = state.formulated.objective.sign;
    if (
      plain.limit &&
      explanation?.some(({ objective }) => objective !== null && sign * (objective - Number(plain.objective)) > 0)
    )
      options.onNote?.(
        "the plan is not proven, and some of its decisions reversed give a better one; solve for longer",
      );
    const result = explanation ? { ...plain, explanation, seconds: monitor.seconds } : plain;
    const { failure } = this.checkpointer;
    return failure ? { ...result, checkpointError: failure } : result;
  }

  private conclude(total: bigint | null): Result {
    const { state, options, monitor } = this;
    state.pruneBeaten();
    const isSettled = state.snapshot().open.length === 0;
    const plain = resultOf(state, isSettled ? null : (this.limit ?? "numerics"), total, monitor.seconds);
    const { cutoff } = this.settings;
    const isCutOff = plain.status === "infeasible" && cutoff !== undefined;
    const result = isCutOff ? belowCutoff(plain, state.formulated.objective.fromScore(cutoff), state.reason) : plain;
    const last = progressOf(state, result.seconds);
    options.onProgress?.(last);
    return options.trace
      ? {
          ...result,
          trace: { history: [...monitor.history, last], ledger: ledgerOf(state), work: this.scheduler.work },
        }
      : result;
  }

  private async explore(search: Searcher, total: bigint | null): Promise<void> {
    const { state, scheduler, monitor, coordinator, host } = this;
    search.restoreStatistics(this.checkpointer.statistics ?? {});
    const isUnderWay = total !== null && state.counts.visited > 0 && state.incumbent.point !== undefined;
    if (host.cluster) await coordinator.start(host.cluster, this.setup);
    await this.checkpointer.saveIfDue(state, 0, search);
    if (scheduler.isDue) await scheduler.pause();
    if (this.options.signal?.aborted) this.limit = "interrupt";
    else if (isUnderWay) search.resume?.();
    else await search.begin(scheduler);
    let endless =
      this.options.engine === "highs" ? undefined : endlessSearchNote(state, monitor.secondsLeft() < Infinity);
    // Even past its time limit a solve takes one step, so that it has a bound to show.
    for (let stops = this.limit === "interrupt"; !stops; stops = this.limit !== null || state.unbounded) {
      if (!(await search.step(scheduler))) {
        if (state.lent.size === 0) return;
        await coordinator.recall();
      }
      if (endless && !state.unbounded && state.frontier.size > 0) this.options.onNote?.(endless);
      endless = undefined;
      if (this.isConflictDue()) await this.findConflict();
      monitor.record();
      this.limit ??= monitor.innerLimit() ?? this.outerLimit();
      if (!this.limit && scheduler.isDue) await scheduler.pause();
    }
  }

  /** Under `auto`, HiGHS finds out that there is no plan. The D-method alone looks once it has done about the work of that LP. */
  private isConflictDue(): boolean {
    const { formulated, incumbent, counts } = this.state;
    if (incumbent.point || this.hasSoughtConflict || this.options.engine !== "dmethod") return false;
    return (
      formulated.structure.type !== "rows" &&
      searchEffort(formulated, this.scheduler.work, counts.representative) > 2 * highsEffort(entriesOf(formulated))
    );
  }

  /** If the LP relaxation is infeasible, settles all that is open, and names the rules that conflict. */
  private async findConflict(): Promise<void> {
    const { formulated } = this.state;
    const conflict = this.hasSoughtConflict ? undefined : await conflictIn(formulated, this.monitor);
    this.hasSoughtConflict = true;
    if (conflict) this.state.refute(formulated.whyInfeasible ? `${formulated.whyInfeasible}; ${conflict}` : conflict);
  }

  /** If every run of a resumed solve were stopped within its first bound, none would ever evaluate a plan. */
  private outerLimit(): Limit | null {
    const { monitor, options } = this;
    const isTooEarly = options.resume !== undefined && monitor.seconds < this.preparedAt + SHORTEST_RESUMED_RUN;
    const limit = monitor.limit();
    return limit === "time" && isTooEarly ? null : limit;
  }

  private async onPause(): Promise<boolean> {
    const { monitor, coordinator, threads } = this;
    monitor.reportIfDue();
    this.limit ??= this.outerLimit();
    if (this.limit) return true;
    if (threads && monitor.seconds > this.preparedAt + LONG_SOLVE && this.state.frontier.size > 1) {
      this.threads = undefined;
      await coordinator
        .start(threads, this.setup)
        .catch((error) => (this.options.onNote ?? this.host.warn)(`going on with one thread: ${messageOf(error)}`));
    }
    coordinator.lend();
    if (this.search && !this.state.isMidway)
      await this.checkpointer.saveIfDue(this.state, monitor.seconds, this.search);
    return false;
  }

  /** With rational data, a model whose LP is unbounded is unbounded too if it has any solution. */
  private async resolveUnbounded(total: bigint | null): Promise<Result> {
    const { model, state, monitor } = this;
    if (model.kind !== "linear") throw new Error(`a ${model.kind} model cannot be unbounded`);
    const { timeLimit = Infinity, signal, subgraphLimit, onNote, engine, highsWorker } = this.options;
    const anySolution = { ...model, objective: model.objective.map(() => 0) };
    const found = await runSolve(
      anySolution,
      { timeLimit: Math.max(0, timeLimit - monitor.seconds), signal, subgraphLimit, onNote, engine, highsWorker },
      this.host,
    );
    const { variants, seconds, highs } = resultOf(state, "numerics", total, monitor.seconds);
    const nothing = {
      kind: model.kind,
      objective: null,
      bound: null,
      gap: null,
      solution: null,
      breakdown: undefined,
      ...(highs && { highs: { ...highs, gaveProof: found.highs?.gaveProof || state.highs.hasSettled } }),
      seconds,
    };
    return found.solution
      ? { ...found, ...nothing, status: "unbounded", limit: null, variants }
      : { ...found, ...nothing };
  }
}

/** `hint` is the x of a similar model. Unlike a start, it need not be feasible. */
export async function runSolve<K extends KindName>(
  model: ModelInput<K>,
  options: SolveOptions,
  host: Host,
  hint?: Vector,
): Promise<ResultFor<K>> {
  const began = performance.now();
  const [valid, full] = [validateModel(model), completeOptions(options)];
  const [clock, checkpointer] = [new Clock(full, began), await Checkpointer.open(valid, full, host)];
  // A solve in short slices would never get anywhere if each of them ended before its search.
  const isSliced = full.checkpoint !== undefined || full.resume !== undefined;
  const watch = isSliced ? new Clock({ signal: full.signal }, began) : clock;
  const formulate = async (scope: RecognitionScope) => {
    const usual = await prepare(valid, scope, watch);
    // A caller may split on any integer variable, and the faster cases decide some of them otherwise.
    const hidesVariables = usual && full.strategy?.split && !full.resume && !new CallersVariables(usual).isComplete;
    return hidesVariables ? prepare(valid, { ...scope, keepsVariables: true }, watch) : usual;
  };
  const formulated = await checkpointer.formulatedFor(formulate);
  const result = formulated
    ? await new Run(
        formulated,
        full,
        isSteered(full) ? { ...host, cluster: undefined } : host,
        checkpointer,
        began,
      ).solve(hint)
    : unpreparedResult(valid, full, clock);
  return withJson(result) as ResultFor<K>;
}
