import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Bench } from "tinybench";
import { check, solve } from "../dist/index.js";
import { kindOf } from "../dist/model/kinds/index.js";

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

export const log = (text) => process.stderr.write(`${text}\n`);

/** Runs `action` for `budget` seconds, at least once. It reports its own seconds, so checks are not timed. Gives the median. */
export async function timed(action, budget) {
  const bench = new Bench({ time: 1000 * budget, iterations: 1, warmup: false, throws: true });
  let outcome;
  const run = async () => {
    outcome = await action();
    return { overriddenDuration: 1000 * outcome.seconds };
  };
  bench.add("run", run, { async: true });
  const [task] = await bench.run();
  return { ...outcome, seconds: task.result.latency.p50 / 1000 };
}

/** Whether an objective and a bound, either of which may be missing, leave room for the reference value. */
export function agreesWith({ value, tolerance = 1e-6 * Math.abs(value), status }, model, { objective, bound }) {
  if (value === undefined) return true;
  const sign = kindOf(model).formulate(model).objective.sign;
  const mayBeBeaten = status === "best-known";
  const isReached = objective === null || mayBeBeaten || sign * (objective - value) <= tolerance;
  return isReached && (bound === null || sign * (value - bound) <= tolerance);
}

/** Throws unless the solution is feasible and the result fits the instance's value. */
export function verify(instance, model, result) {
  const verdict = result.solution && check(model, result.solution);
  const isSound =
    !verdict ||
    (verdict.feasible && Math.abs(verdict.objective - result.objective) <= 1e-9 * (1 + Math.abs(result.objective)));
  if (isSound && result.status !== "infeasible" && agreesWith(instance, model, result)) return result;
  throw new Error(
    `${instance.name}: wrong answer ${result.status} ${result.objective}, bound ${result.bound}; expected ${instance.value}`,
  );
}

export const timedSolve = (instance, model, options, budget) =>
  timed(async () => verify(instance, model, await solve(model, options)), budget);

/** Runs a task of isolated.js in a fresh process, as the command would, and adds its peak memory. */
export function isolated(task, timeoutSeconds = 3600) {
  const script = fileURLToPath(new URL("isolated.js", import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, JSON.stringify(task)], {
    encoding: "utf8",
    timeout: 1000 * timeoutSeconds,
  });
  if (status !== 0) throw new Error(`${task.instance.name}: ${stderr || "timed out"}`);
  const outcome = JSON.parse(stdout);
  log(`  ${task.instance.name}: ${outcome.status ?? ""} ${outcome.seconds.toFixed(2)} s`);
  return outcome;
}
