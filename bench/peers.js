// Native CBC, HiGHS and SCIP, and HiGHS as WebAssembly, on one thread and with the gap that dmethod proves.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import loadHighs from "highs";
import { formatModel } from "../dist/io/index.js";
import { kindOf } from "../dist/model/kinds/index.js";

const GAP = 1e-7;
const highs = await loadHighs();

/** The formulations to try. Each is a minimisation, as CBC ignores OBJSENSE. */
function formulationsOf(model, only) {
  const names = ["facility-location", "network"].includes(model.kind) ? ["linked", "plain"] : ["plain"];
  return (only ? [only] : names).map((name) => {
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

const finite = (value) => (Math.abs(value) < 1e19 ? value : null);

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

/** How to call each program, and the patterns of what it prints. */
const PROGRAMS = {
  CBC: {
    command: "cbc",
    version: [["quit"], /Version: (\S+)/],
    flags: (file, limit) => [file, "ratioGap", GAP, "timeMode", "elapsed", "seconds", limit, "solve"],
    proof: /Result - Optimal solution found/,
    labels: { objective: "Objective value:", bound: "Lower bound:", seconds: "Time \\(Wallclock seconds\\):" },
  },
  HiGHS: {
    command: "highs",
    version: [["--version"], /version (\S+)/],
    flags(file, limit) {
      writeFileSync(`${file}.options`, `mip_rel_gap=${GAP}\nthreads=1\ntime_limit=${limit}\n`);
      return ["--options_file", `${file}.options`, file];
    },
    proof: /^ +Status +Optimal/m,
    labels: { objective: " +Primal bound", bound: " +Dual bound", seconds: " +Timing" },
  },
  SCIP: {
    command: "scip",
    version: [["--version"], /version (\S+)/],
    flags: (file, limit) => ["-c", `set limits time ${limit} set limits gap ${GAP} read ${file} optimize quit`],
    proof: /^SCIP Status.*(optimal solution found|gap limit reached)/m,
    labels: { objective: "Primal Bound +:", bound: "Dual Bound +:", seconds: "Solving Time \\(sec\\) :" },
  },
};

/** `seconds` is the program's own clock for the solve. `whole` adds starting the process and reading the file. */
function runProgram({ command, flags, proof, labels }, linear, limit) {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-peer-"));
  try {
    const file = join(folder, "model.mps");
    writeFileSync(file, formatModel(linear, "mps"));
    const settings = { cwd: folder, encoding: "utf8", timeout: Math.ceil(1000 * (limit + 5)), maxBuffer: 2 ** 28 };
    const given = flags(file, limit).map(String);
    const began = performance.now();
    const { stdout, stderr } = spawnSync(command, given, { ...settings, killSignal: "SIGKILL" });
    const whole = (performance.now() - began) / 1000;
    const figure = (name) => finite(Number(new RegExp(`^${labels[name]} +(\\S+)`, "m").exec(stdout)?.[1]));
    const [proven, objective] = [proof.test(stdout), figure("objective")];
    // A crash must not count as a time-out.
    if (!proven && whole < 0.5 * limit)
      throw new Error(`${command} ended early without a proof:\n${stdout?.slice(-2000)}${stderr}`);
    const seconds = Math.max(0.005, figure("seconds") ?? limit);
    return { seconds, whole, proven, objective, bound: proven ? objective : figure("bound") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const native = Object.entries(PROGRAMS).flatMap(([peer, program]) => {
  const [flags, pattern] = program.version;
  const version = pattern.exec(spawnSync(program.command, flags, { encoding: "utf8" }).stdout ?? "")?.[1];
  return version ? [[peer, { version, run: (linear, limit) => runProgram(program, linear, limit) }]] : [];
});

/** The opponent of the tables that have only one. The same HiGHS as WebAssembly is slower, so it only stands in. */
export const HIGHS = native.some(([peer]) => peer === "HiGHS") ? "HiGHS" : "HiGHS as WebAssembly";

/** Those that are on the PATH. */
export const PEERS = {
  [HIGHS]: { version: `${highs.version.major}.${highs.version.minor}.${highs.version.patch}`, run: runHighs },
  ...Object.fromEntries(native),
};

/** HiGHS's WebAssembly aborts on the largest linked models. That formulation then has nothing to show. */
function attempt(peer, linear, limit) {
  try {
    return PEERS[peer].run(linear, limit);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return { proven: false, objective: null, bound: null, aborted: true };
  }
}

const gapOf = ({ objective, bound }) => (objective === null || bound === null ? Infinity : Math.abs(objective - bound));

/** By the sooner proof, or else by the smaller gap. */
export const isAhead = (run, other) =>
  !other || (run.proven ? !other.proven || run.whole < other.whole : !other.proven && gapOf(run) < gapOf(other));

/** The peer's better formulation, or `only` that one. A later one only gets the time that the best so far took; a time-out counts as the limit. */
export function solveWithPeer(peer, model, limit, only) {
  let best;
  const aborted = [];
  for (const { name, sign, linear } of formulationsOf(model, only)) {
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
    if (isAhead(result, best)) best = result;
  }
  return aborted.length > 0 ? { ...best, aborted } : best;
}
