import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Bench } from "tinybench";
import { check } from "../dist/index.js";
import { kindOf } from "../dist/model/kinds/index.js";
import { solve } from "../test/support/solve.js";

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

export function median(values) {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a script of this folder on a task, and returns what it prints. */
export function inProcess(script, task) {
  const file = fileURLToPath(new URL(script, import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [file, JSON.stringify(task)], { encoding: "utf8" });
  if (status !== 0) throw new Error(`${JSON.stringify(task)}: ${stderr}`);
  log(`  ${task.family ?? task.path} ${task.peer ?? task.baseline ?? ""}`);
  return JSON.parse(stdout);
}

/** The wall time of a whole Node process, and what it prints. Extra certificates would add to every start alike. */
export function wholeProcess(args) {
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const began = performance.now();
  const { stdout } = spawnSync(process.execPath, args, { encoding: "utf8", env });
  return { seconds: (performance.now() - began) / 1000, stdout };
}

/** The whole command on one thread, which must prove this objective. */
export function solveCommandSeconds(file, objective) {
  const { seconds, stdout } = wholeProcess([
    "dist/cli/launch.cjs",
    "solve",
    file,
    "--engine",
    "dmethod",
    "--threads",
    "1",
  ]);
  const printed = Number(/^Status +optimal\n\w+ +(\S+)/m.exec(stdout)?.[1].replaceAll(",", ""));
  if (!(Math.abs(printed - objective) <= 1e-6 * Math.abs(objective)))
    throw new Error(`${file}: the command printed ${stdout}`);
  return seconds;
}
