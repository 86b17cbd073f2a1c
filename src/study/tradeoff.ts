// Solves one model under many settings of the D-method, and says which of them are fastest as far as the clock can tell.

import { formulatedModelOf } from "../model/formulation/formulated-model.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import type { Solution } from "../model/solutions/solution.js";
import type { ModelInput } from "../model/validation/input.js";
import { bitsOf, countVariants } from "../search/count.js";
import { BARE_HOST } from "../solve/host.js";
import type { SolveOptions } from "../solve/options.js";
import type { Result } from "../solve/result.js";
import { runSolve } from "../solve/run.js";
import { completeStudyOptions, type StudyOptions } from "./options.js";
import { type Convergence, convergenceOf, type DepthShares, sharesByDepth } from "./pruning.js";
import { isAhead, ROUNDS, type Timing, timeInTurns } from "./timing.js";

export type Setting = Pick<SolveOptions, "threshold" | "iterations" | "warmStart" | "bound">;

export interface Cell {
  /** What this cell varies. */
  readonly study: "threshold" | "iterations" | "start" | "method";
  readonly setting: Setting;
}

/** A solve that was stopped is timed once, and has no margin. */
export interface MeasuredCell
  extends Cell,
    Timing,
    Pick<Result, "status" | "objective" | "gap" | "subgraphs" | "variants"> {
  /** The setting as the command's flags. */
  readonly flags: string;
  /** Counted operations. In a solve that has finished they repeat exactly. */
  readonly work: number;
}

export interface Tradeoff {
  readonly cells: readonly MeasuredCell[];
  /** The cell that is ahead of all others by more than the margins, if there is one. */
  readonly winner: MeasuredCell | null;
  /** The fastest cell, and those that it is not ahead of. Empty if no cell has finished. */
  readonly tied: readonly MeasuredCell[];
  readonly depths: readonly DepthShares[];
  readonly convergence: readonly Convergence[];
  /** The best plan that any cell has found. */
  readonly objective: number | null;
  readonly solution: Solution | null;
}

/** A cell that takes this many times as long as the fastest, and at least so many seconds, gets few rounds. */
const SLOW = { times: 3, seconds: 0.1 };
const THRESHOLDS = [4, 8, 16, 24, 32, 48, 64, 96];

/**
 * The threshold from "bound everywhere" to "never bound"; then the settings of the bound, each with
 * every subgraph bounded, since at a high threshold they would make no difference.
 */
export function cellsFor(model: Model): Cell[] {
  const { box, integer } = formulatedModelOf(model);
  const bits = bitsOf(countVariants(box, integer));
  const thresholds = ["auto" as const, 0, ...THRESHOLDS.filter((threshold) => threshold < bits), Infinity];
  return [
    ...thresholds.map((threshold): Cell => ({ study: "threshold", setting: { threshold } })),
    ...[2, 5, 10, 25, 100].map((iterations): Cell => ({ study: "iterations", setting: { threshold: 0, iterations } })),
    { study: "start", setting: { threshold: 0, warmStart: false } },
    { study: "method", setting: { threshold: 0, bound: "lp" } },
    { study: "method", setting: { threshold: 0, bound: "paper" } },
  ];
}

/** A setting as the command's flags. */
export function flagsOf({ threshold, iterations, warmStart, bound }: Setting): string {
  const flags = [`--threshold ${threshold === Infinity ? "never" : threshold}`];
  if (iterations) flags.push(`--iterations ${iterations}`);
  if (warmStart === false) flags.push("--no-warm-start");
  if (bound) flags.push(`--bound ${bound}`);
  return flags.join(" ");
}

export const isProven = ({ status }: Pick<Result, "status">) => status !== "feasible" && status !== "unknown";

/** Settings that count the same work run the same search, so only noise can part them. */
export function tiedCells(cells: readonly MeasuredCell[]): MeasuredCell[] {
  const proven = cells.filter(isProven).sort((left, right) => left.seconds - right.seconds);
  const searchOf = ({ work, subgraphs }: MeasuredCell) => `${work} ${subgraphs.visited}`;
  const close = new Set(proven.filter((cell) => !isAhead(proven[0], cell)).map(searchOf));
  return proven.filter((cell) => close.has(searchOf(cell)));
}

/** Times the settings of `cellsFor` on one thread. If the signal strikes, it gives what it has measured. */
export async function tradeoff(input: ModelInput, options: StudyOptions = {}): Promise<Tradeoff> {
  const [model, { onStep, ...limits }] = [validateModel(input), completeStudyOptions(options)];
  const { signal } = limits;
  const solveWith = (setting: SolveOptions) => runSolve(model, { ...setting, ...limits }, BARE_HOST);
  // The first runs give the counts, and get the code compiled before it is timed.
  const runs: (Cell & { result: Result })[] = [];
  for (const cell of cellsFor(model)) {
    onStep?.(flagsOf(cell.setting));
    const result = await solveWith({ ...cell.setting, trace: true });
    if (signal?.aborted) break;
    runs.push({ ...cell, result });
  }
  const slow = Math.max(SLOW.seconds, SLOW.times * Math.min(...runs.map(({ result }) => result.seconds)));
  const tasks = runs.map(({ setting, result }) => ({
    rounds: isProven(result) ? (result.seconds > slow ? ROUNDS.few : ROUNDS.usual) : 0,
    run: () => solveWith(setting),
  }));
  onStep?.("timing the settings in turns");
  const timings = await timeInTurns(tasks, signal);
  const cells = runs.map(({ study, setting, result }, k): MeasuredCell => {
    const { status, objective, gap, seconds, subgraphs, variants, trace } = result;
    const timing = timings[k] ?? { seconds, margin: null };
    return {
      flags: flagsOf(setting),
      study,
      setting,
      status,
      objective,
      gap,
      ...timing,
      work: trace?.work ?? 0,
      subgraphs,
      variants,
    };
  });
  const [formulated, tied] = [formulatedModelOf(model), tiedCells(cells)];
  const scoreOf = ({ objective }: Result) =>
    objective === null ? -Number.MAX_VALUE : formulated.objective.toScore(objective);
  const [best] = runs.map(({ result }) => result).sort((left, right) => scoreOf(right) - scoreOf(left));
  const hasBound = !formulated.coverings && !signal?.aborted;
  onStep?.("pruning by depth");
  return {
    cells,
    winner: tied.length === 1 && tied[0].margin !== null ? tied[0] : null,
    tied,
    depths: hasBound ? await sharesByDepth(formulated, limits) : [],
    convergence: hasBound ? await convergenceOf(formulated, limits) : [],
    objective: best?.objective ?? null,
    solution: best?.solution ?? null,
  };
}
