// Why not that one? For each yes-or-no decision, the best plan with it reversed. The searches share what they can: every
// plan that any of them meets is a start for the decisions that it reverses, and they begin at the first search's
// multipliers. The dearest decisions come first, since one that costs more than a plan in hand need not be tried again.

import { copyBox } from "../model/formulation/box.js";
import { choicesOf, type FormulatedModel, turn } from "../model/formulation/formulated-model.js";
import { withoutClosedSites } from "../model/formulation/lanes.js";
import { kindOf } from "../model/kinds/index.js";
import { changesBetween } from "../model/solutions/changes.js";
import { LENIENT } from "../model/solutions/check.js";
import { whyFixed, whyNoPlan } from "../model/solutions/obstacles.js";
import { memoised } from "../model/vectors.js";
import { searchFor } from "../search/create.js";
import { Scheduler } from "../search/scheduler.js";
import type { SearchSettings } from "../search/settings.js";
import { SearchState } from "../search/state.js";
import type { SearchStatistics } from "../search/statistics.js";
import { subgraphOf } from "../search/subgraph.js";
import type { SearchMaker } from "./engines.js";
import type { Monitor } from "./monitor.js";
import type { Engine } from "./options.js";
import type { Reversal } from "./result.js";

type Answer = Pick<Reversal, "status" | "reason" | "usedHighs">;

interface Plan {
  readonly score: number;
  readonly point: Float64Array;
}

interface Task {
  readonly settings: SearchSettings;
  readonly monitor: Monitor;
  readonly warmStart?: Float64Array;
  readonly seconds?: number;
  readonly steps?: number;
}

/** A decision may take this many times its even share of the time that is left. */
const TIME_SHARE = 3;
/** One that ran out of its share is tried again if it can then have this many times as long. */
const RETRY_GROWTH = 1.5;
const MOST_KEPT = 200;
const CORE = 16;
const CORE_STEPS = 1;

export class Explainer {
  /** The formulated model, which also tells of each plan that it checks. */
  readonly formulated: FormulatedModel;
  private met: Plan[] = [];
  private statistics: SearchStatistics = {};
  private best!: Plan;
  private decisions: number[] = [];
  /** By x: the best plan so far that reverses it, and a bound on all that do. */
  private readonly plans = new Map<number, Plan>();
  private readonly bounds = new Map<number, number>();

  constructor(
    formulated: FormulatedModel,
    private readonly searchFor: SearchMaker,
    private readonly engine: Engine,
  ) {
    const audit: FormulatedModel["audit"] = (point, tolerance) => {
      const verdict = formulated.audit(point, tolerance);
      if (verdict.feasible) this.hear({ score: formulated.objective.toScore(verdict.objective), point: point.slice() });
      return verdict;
    };
    this.formulated = { ...formulated, audit };
  }

  /** `first` is the search that has found the best plan. */
  async explain(
    first: SearchState,
    settings: SearchSettings,
    monitor: Monitor,
    statistics: SearchStatistics = {},
  ): Promise<Reversal[]> {
    const { formulated, plans } = this;
    const { box, columns, simplyOpen = [] } = formulated;
    this.best = first.incumbent.choices[0];
    const isDecision = (j: number) => columns[j] >= 0 && box.lower[j] >= 0 && box.upper[j] <= 1;
    this.decisions = choicesOf(formulated).filter(isDecision);
    for (const plan of this.met.splice(0)) this.hear(plan);
    const waiting = new Set(this.decisions.filter((j) => box.lower[j] < box.upper[j] || simplyOpen.includes(j)));
    const answers = new Map<number, Answer>();
    const scoreOf = (j: number) => plans.get(j)?.score ?? -Infinity;
    const task = { settings, monitor, warmStart: first.rootMultipliers };
    this.statistics = statistics;
    // A short search among the closest calls gives each decision a good plan to beat. Few decisions are each tried alone,
    // since of equal plans the one without other changes explains best.
    const coreSize = waiting.size > 2 * CORE ? CORE : 0;
    const isWorthIt = coreSize === 0 || !this.isOfRows || monitor.secondsLeft() < Infinity;
    for (const j of isWorthIt ? waiting : []) {
      await monitor.breathe();
      if (monitor.secondsLeft() <= 0) break;
      const unsure = [...waiting].filter((own) => plans.has(own)).sort((left, right) => scoreOf(right) - scoreOf(left));
      const core = new Set(unsure.slice(0, coreSize));
      const state = this.stateFor(j, settings.memory, (own) => !core.has(own), coreSize > 0 ? plans.get(j) : undefined);
      if (state.frontier.size > 0 && this.engine !== "highs")
        await this.search(state, j, { ...task, steps: CORE_STEPS });
    }
    const shareAmong = ({ size }: { size: number }) => Math.min(1, TIME_SHARE / size) * monitor.secondsLeft();
    const tooShort = new Map<number, number>();
    /** The decisions whose bound rests on HiGHS, as then does each proof that uses it. */
    const byHighs = new Set<number>();
    while (waiting.size > 0 && monitor.secondsLeft() > 0) {
      const j = [...waiting].reduce((worst, own) => (scoreOf(own) < scoreOf(worst) ? own : worst));
      const [began, seconds] = [monitor.seconds, shareAmong(waiting)];
      // The plan in hand must stay in the box.
      const isSettled = (own: number) =>
        (this.bounds.get(own) ?? Infinity) <= scoreOf(j) && plans.get(j)?.point[own] !== 1 - this.best.point[own];
      if ([...byHighs].some(isSettled)) byHighs.add(j);
      const state = this.stateFor(j, settings.memory, isSettled, plans.get(j));
      state.ceiling = Math.min(first.bound(), this.bounds.get(j) ?? Infinity);
      if (state.bound() > state.incumbent.score) await this.search(state, j, { ...task, seconds });
      if (state.restsOnHighs) byHighs.add(j);
      if (first.restsOnHighs && state.incumbent.score >= first.bound()) byHighs.add(j);
      const isOpen = state.bound() > state.incumbent.score;
      const usedHighs = !isOpen && byHighs.has(j);
      answers.set(j, { ...this.conclude(state, j), ...(usedHighs && { usedHighs }) });
      waiting.delete(j);
      if (isOpen && monitor.seconds > began + seconds) tooShort.set(j, Math.max(seconds, tooShort.get(j) ?? 0));
      else tooShort.delete(j);
      if (waiting.size === 0)
        for (const [own, had] of tooShort) if (shareAmong(tooShort) > RETRY_GROWTH * had) waiting.add(own);
      await monitor.breathe();
    }
    for (const j of waiting) {
      if (answers.has(j)) continue;
      answers.set(j, { status: "unknown" });
      this.bounds.set(j, first.bound());
    }
    return this.report(answers);
  }

  /** There a core of the closest calls seldom has room for a reversal, so each search begins with its own LP's cores. Under a time limit, any plan helps. */
  private get isOfRows(): boolean {
    return this.formulated.structure.type === "rows";
  }

  private hear(plan: Plan): void {
    if (!this.best) this.met = [...this.met.slice(-MOST_KEPT), plan];
    const reversed = this.decisions.filter((j) => plan.point[j] !== this.best.point[j]);
    for (const j of reversed) {
      const { score = -Infinity } = this.plans.get(j) ?? {};
      if (plan.score > score || (plan.score === score && reversed.length === 1)) this.plans.set(j, plan);
    }
  }

  /** With the decision reversed, and those that are settled as they are in the best plan. */
  private stateFor(j: number, megabytes: number, isSettled: (other: number) => boolean, known?: Plan): SearchState {
    const { formulated, best } = this;
    const [box, value] = [copyBox(formulated.box), 1 - best.point[j]];
    for (const other of this.decisions.filter(isSettled)) box.lower[other] = box.upper[other] = best.point[other];
    box.lower[j] = box.upper[j] = value;
    const audit: FormulatedModel["audit"] = (point, tolerance) => {
      const verdict = formulated.audit(point, tolerance);
      return { ...verdict, feasible: verdict.feasible && point[j] === value };
    };
    const lanes = box.lanes && withoutClosedSites(box.lanes, box.upper);
    const state = new SearchState({ ...formulated, audit, box: { ...box, lanes }, searchBox: undefined }, megabytes);
    if (known) state.incumbent.offer(known.point, LENIENT);
    const root = subgraphOf(state.formulated.box, formulated.integer, Infinity);
    if (root.count > 0) state.frontier.add(root);

    return state;
  }

  private async search(
    state: SearchState,
    j: number,
    { settings, monitor, warmStart, seconds = Infinity, steps = Infinity }: Task,
  ): Promise<void> {
    const end = monitor.seconds + seconds;
    const scheduler = new Scheduler(() => monitor.seconds > end || monitor.limit() !== null);
    const own = { ...settings, alternatives: 0 };
    const search = await (steps < Infinity ? searchFor(state, own, monitor) : this.searchFor(state, own));
    try {
      // A plan in hand needs no neighbourhoods at once.
      const { neighbourhoods: _, threshold: _t, progress: _p, age: _a, ...statistics } = this.statistics;
      search.restoreStatistics(statistics);
      const reversed = this.best.point.slice(0, state.formulated.integer.length).with(j, 1 - this.best.point[j]);
      if (!state.incumbent.point) await search.evaluate(search.repair?.(reversed) ?? reversed, monitor);
      const wantsPlans = steps === Infinity && (!state.incumbent.point || this.isOfRows);
      if (wantsPlans || state.formulated.coverings) await search.begin(scheduler);
      const root = state.frontier.take();
      if (root) state.frontier.add({ ...root, warmStart, rounds: 1 });
      for (
        let left = steps;
        left-- > 0 &&
        !scheduler.stopped &&
        !monitor.innerLimit(state) &&
        state.bound() > state.incumbent.score &&
        (await search.step(scheduler));
      )
        if (scheduler.isDue) await scheduler.pause();
      if (steps === Infinity) this.statistics = search.statistics();
    } finally {
      search.dispose();
    }
  }

  private conclude(state: SearchState, j: number): Answer {
    const { score, point } = state.incumbent;
    const isProven = state.bound() <= score;
    this.bounds.set(j, state.bound());
    if (point) this.plans.set(j, { score, point });
    if (point) return { status: isProven ? "optimal" : "feasible" };
    const { model, columns } = this.formulated;
    return isProven
      ? { status: "infeasible", reason: whyNoPlan(model, columns[j], turn(this.formulated, j, 1 - this.best.point[j])) }
      : { status: "unknown" };
  }

  private report(answers: ReadonlyMap<number, Answer>): Reversal[] {
    const { formulated, best } = this;
    const { model, columns, objective } = formulated;
    const [names, before] = [kindOf(model).variableNames(model), formulated.solution(best.point)];
    const changesIn = memoised(({ point }: Plan) =>
      changesBetween({ model, solution: before }, { model, solution: formulated.solution(point) }),
    );
    const known = (score = -Infinity) => (Number.isFinite(score) ? objective.fromScore(score) + 0 : null);
    return this.decisions
      .map((j) => {
        const [plan, variable, value] = [
          answers.has(j) ? this.plans.get(j) : undefined,
          columns[j],
          turn(formulated, j, best.point[j]),
        ];
        const changes = plan ? changesIn(plan).filter(({ name }) => name !== names[variable]) : [];
        const answer = answers.get(j) ?? { status: "infeasible" as const, reason: whyFixed(model, value) };
        return {
          variable,
          name: names[variable],
          value,
          ...answer,
          ...(plan && answer.status === "unknown" && { status: "feasible" as const }),
          objective: known(plan?.score),
          bound: known(this.bounds.get(j)),
          changes,
        };
      })
      .sort((left, right) => left.variable - right.variable);
  }
}
