// HiGHS's MIP solver, native and as WebAssembly, and native CBC, on one thread and with the gap that dmethod proves.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import loadHighs from "highs";
import { formatModel } from "../dist/io/index.js";
import { kindOf } from "../dist/model/kinds/index.js";

const GAP = 1e-7;
const highs = await loadHighs();

/** The formulations to try. Each is a minimisation, as CBC ignores OBJSENSE. */
function formulationsOf(model) {
  return (["facility-location", "network"].includes(model.kind) ? ["plain", "linked"] : ["plain"]).map((name) => {
    const linear = kindOf(model).toLinear(model, name === "linked");
    const sign = linear.sense === "max" ? -1 : 1;
    const objective = linear.objective.map((cost) => sign * cost);
    const rows = linear.rows.map(({ name: _, ...row }) => row);
    const minimised = {
      ...linear,
      sense: "min",
      objective,
      constant: sign * (linear.constant ?? 0),
      rows,
      names: undefined,
    };
    return { name, sign, linear: minimised };
  });
}

const finite = (value) => (Math.abs(value) < 1e49 ? value : null);

/** Reading the file is not timed. */
function runHighs(linear, limit) {
  return highs.withModel({ format: "mps", data: formatModel(linear, "mps") }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: GAP, time_limit: limit });
    const began = performance.now();
    const { modelStatus } = model.run();
    return {
      seconds: (performance.now() - began) / 1000,
      proven: modelStatus === highs.constants.modelStatus.optimal,
      objective: finite(model.getObjectiveValue()),
      bound: finite(model.info.get("mip_dual_bound")),
    };
  });
}

/** `seconds` is CBC's own clock for the solve. `whole` adds starting the process and reading the file. */
function runCbc(linear, limit) {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-cbc-"));
  try {
    const file = join(folder, "model.mps");
    writeFileSync(file, formatModel(linear, "mps"));
    const flags = [file, "ratioGap", GAP, "timeMode", "elapsed", "seconds", limit, "solve"].map(String);
    const began = performance.now();
    const { stdout } = spawnSync("cbc", flags, {
      encoding: "utf8",
      timeout: Math.ceil(1000 * (limit + 10)),
      maxBuffer: 2 ** 28,
    });
    const whole = (performance.now() - began) / 1000;
    const figure = (label) => finite(Number(new RegExp(`^${label}: +(\\S+)`, "m").exec(stdout)?.[1]));
    const proven = stdout.includes("Result - Optimal solution found");
    const objective = figure("Objective value");
    return {
      seconds: Math.max(0.01, figure("Time \\(Wallclock seconds\\)") ?? limit),
      whole,
      proven,
      objective,
      bound: proven ? objective : figure("Lower bound"),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const cbcVersion = /Version: (\S+)/.exec(spawnSync("cbc", ["quit"], { encoding: "utf8" }).stdout ?? "")?.[1];

const scipy = (args, input) =>
  spawnSync(
    process.env.SCIPY_PYTHON ?? "python3",
    [fileURLToPath(new URL("scipy_peer.py", import.meta.url)), ...args],
    { encoding: "utf8", input },
  );

/** HiGHS may print lines of its own before the outcome. */
function runScipy(linear, limit) {
  const { status, stdout, stderr } = scipy([limit, GAP].map(String), JSON.stringify(linear));
  if (status !== 0) throw new Error(`SciPy failed: ${stderr}`);
  return JSON.parse(stdout.split("\n").find((line) => line.startsWith("{")));
}

const scipyVersion = scipy([]).stdout?.trim();

/** Those that are found here. */
export const PEERS = {
  ...(cbcVersion && { CBC: { version: cbcVersion, run: runCbc } }),
  ...(scipyVersion && { HiGHS: { version: `of SciPy ${scipyVersion}`, run: runScipy } }),
  "HiGHS as WebAssembly": {
    version: `${highs.version.major}.${highs.version.minor}.${highs.version.patch}`,
    run: runHighs,
  },
};

/** The opponent of the tables that have only one. */
export const HIGHS = scipyVersion ? "HiGHS" : "HiGHS as WebAssembly";

/** HiGHS's WebAssembly aborts on the largest linked models. That formulation then has nothing to show. */
function attempt(peer, linear, limit) {
  try {
    return PEERS[peer].run(linear, limit);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return { proven: false, objective: null, bound: null, aborted: true };
  }
}

/** The peer's better formulation. A later one only gets the time that the best so far took; a time-out counts as the limit. */
export function solveWithPeer(peer, model, limit) {
  const gapOf = ({ objective, bound }) =>
    objective === null || bound === null ? Infinity : Math.abs(objective - bound);
  let best;
  const aborted = [];
  for (const { name, sign, linear } of formulationsOf(model)) {
    const run = attempt(peer, linear, best?.proven ? Math.min(limit, best.seconds) : limit);
    if (run.aborted) aborted.push(name);
    const [objective, bound] = [run.objective, run.bound].map((value) => value && sign * value);
    const result = {
      formulation: name,
      proven: run.proven,
      seconds: run.proven ? run.seconds : limit,
      whole: run.proven ? (run.whole ?? run.seconds) : limit,
      objective,
      bound,
    };
    const isBetter = result.proven
      ? !best?.proven || result.seconds < best.seconds
      : !best || (!best.proven && gapOf(result) < gapOf(best));
    if (isBetter) best = result;
  }
  return aborted.length > 0 ? { ...best, aborted } : best;
}
