// One run of HiGHS's MIP solver on plain data. It reports at points that depend on its course alone, never on the clock.

import type { CallbackData, Highs, Model as HighsModel } from "highs";
import { loadHighs } from "../lp/highs.js";
import { messageOf } from "../model/errors.js";
import type { Program } from "../model/formulation/program.js";
import { dot } from "../model/vectors.js";
import { highsEffort } from "./effort.js";

export interface MipTask {
  /** It has no gates. */
  readonly program: Program;
  /** Only a profit above this is of interest. */
  readonly cutoff: number;
  readonly start?: Float64Array;
  /** How far a row may be broken, or an integer be from a whole number. */
  readonly tolerance: number;
  readonly nodeLimit: number;
  readonly seconds?: number;
}

export interface MipReport {
  /** Of this run so far. */
  readonly effort: number;
  readonly nodes: number;
  /** No solution has more profit. It is never below the cutoff. */
  readonly bound: number;
  /** A better solution. */
  readonly values?: Float64Array;
  /** In the last report. `unbounded` leaves open whether there is a solution at all. */
  readonly outcome?: "solved" | "unbounded" | "stopped" | "failed";
  readonly error?: string;
}

/** The effort between two reports that bring no solution. */
const PACE = 0.02;

export const failure = (error: unknown): MipReport => ({
  ...{ effort: 0, nodes: 0, bound: Infinity },
  outcome: "failed",
  error: messageOf(error),
});

/** HiGHS gets the cost −profit and no constant, since `objective_bound` is stated for a minimum. */
function passTask(model: HighsModel, { program, cutoff, start, tolerance, nodeLimit, seconds }: MipTask): void {
  const { profit, lower, upper, integer, rowLower, rowUpper, rowStart, column, coefficient } = program;
  const [size, isMip] = [{ numCols: profit.length, numRows: rowLower.length }, integer.includes(1)];
  model.options.set({
    output_flag: false,
    mip_rel_gap: 0,
    mip_abs_gap: 0,
    mip_feasibility_tolerance: tolerance,
    primal_feasibility_tolerance: Math.min(tolerance, 1e-7),
    mip_max_nodes: Math.min(nodeLimit, 2 ** 31 - 1),
    ...(isMip && cutoff > -Infinity && { objective_bound: -cutoff }),
    ...(seconds !== undefined && seconds < Infinity && { time_limit: Math.max(seconds, 1e-3) }),
  });
  model.passModel({
    ...{ ...size, colCost: profit.map((gain) => -gain), colLower: lower, colUpper: upper, rowLower, rowUpper },
    matrix: { format: "csr", ...size, starts: rowStart, indices: column, values: coefficient },
    ...(isMip && { integrality: Int32Array.from(integer) }),
  });
  if (start && isMip) model.setSolution({ colValue: start });
}

function outcomeOf({ constants: { modelStatus: known } }: Highs, status: number): MipReport["outcome"] {
  const isAmong = (...codes: number[]) => codes.includes(status);
  if (isAmong(known.optimal, known.infeasible, known.objectiveBound)) return "solved";
  if (isAmong(known.unbounded, known.unboundedOrInfeasible)) return "unbounded";
  return isAmong(known.solutionLimit, known.timeLimit, known.interrupted) ? "stopped" : "failed";
}

function solve(highs: Highs, model: HighsModel, task: MipTask, hear: (report: MipReport) => boolean): MipReport {
  const { callbackType, modelStatus } = highs.constants;
  const { program, cutoff } = task;
  let [last, calls, goesOn] = [{ effort: 0, nodes: 0, bound: Infinity }, 0, true];
  const reportOf = (data: CallbackData) => ({
    effort: highsEffort(program.column.length, calls, Math.max(0, Number(data.mip_total_lp_iterations ?? 0))),
    nodes: Math.max(last.nodes, Number(data.mip_node_count ?? 0)),
    bound: Math.max(cutoff, -(data.mip_dual_bound ?? -Infinity)),
  });
  passTask(model, task);
  const status = model.run({
    [callbackType.mipImprovingSolution]({ data }) {
      goesOn &&= hear({ ...last, effort: reportOf(data).effort, values: data.mip_solution });
    },
    [callbackType.mipInterrupt](event) {
      calls++;
      const report = reportOf(event.data);
      if (goesOn && report.effort >= last.effort + PACE) {
        last = report;
        goesOn = hear(report);
      }
      if (!goesOn) event.interrupt();
    },
  }).modelStatus;
  const outcome = outcomeOf(highs, status);
  const nodes = Math.max(last.nodes, Number(model.info.get("mip_node_count")));
  const values = status === modelStatus.optimal ? Float64Array.from(model.getSolution().colValue) : undefined;
  // Where nothing beats the cutoff, HiGHS may call a worse solution optimal, and give its value as the bound.
  const best = Math.max(cutoff, values ? dot(program.profit, values) : -Infinity);
  return { effort: last.effort + PACE, nodes, bound: outcome === "solved" ? best : last.bound, values, outcome };
}

/** `hear` gets every report, and returns whether to go on. The call blocks its thread, and never throws. */
export async function runMip(task: MipTask, hear: (report: MipReport) => boolean): Promise<void> {
  try {
    const highs = await loadHighs();
    hear(highs.withModel((model) => solve(highs, model, task, hear)));
  } catch (error) {
    hear(failure(error));
  }
}

/** `granted` counts the reports after which HiGHS may go on. Without it, HiGHS runs ahead and its reports queue up. */
export interface MipRequest {
  readonly task: MipTask;
  readonly granted?: Int32Array;
}

/** A worker's side: it waits after each report, so that HiGHS can take turns and need not start again. */
export function serveMip({ task, granted }: MipRequest, post: (report: MipReport) => void): Promise<void> {
  let sent = 0;
  return runMip(task, (report) => {
    post(report);
    while (granted && !report.outcome && Atomics.load(granted, 0) === sent) Atomics.wait(granted, 0, sent);
    sent++;
    return true;
  });
}
