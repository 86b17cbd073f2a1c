// What an MPS or LP file costs: the whole command beside the same from JSON, and reading beside native CBC.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { kindOf } from "../../dist/model/kinds/index.js";
import { solve } from "../../test/support/solve.js";
import { formatSeconds, table, times } from "../markdown.js";
import { PEERS } from "../peers.js";
import { geometricMean, inProcess, median, solveCommandSeconds, wholeProcess } from "../timing.js";

const [SEEDS, RUNS] = [[1, 2, 3], 7];
const REWRITE = `import pulp, sys
_, problem = pulp.LpProblem.fromMPS(sys.argv[1])
problem.writeMPS(sys.argv[2])
problem.writeLP(sys.argv[3])`;

const python = (...args) => spawnSync(process.env.PYTHON ?? "python3", ["-c", ...args]).status === 0;

export const needsData = true;
export const isAvailable = () => "CBC" in PEERS && python("import pulp");

/** The median time of each task. They take turns, so that the machine's drift strikes all alike. */
function inTurns(tasks) {
  const rounds = Array.from({ length: RUNS }, () => Object.values(tasks).map((task) => task()));
  return Object.fromEntries(Object.keys(tasks).map((name, k) => [name, median(rounds.map((round) => round[k]))]));
}

function boundCommandSeconds(file) {
  const { seconds, stdout } = wholeProcess(["dist/cli/launch.cjs", "bound", file]);
  if (!/bound/i.test(stdout)) throw new Error(`${file}: the command printed ${stdout}`);
  return seconds;
}

function written(model, folder, format) {
  const file = join(folder, `model.${format}`);
  writeFileSync(file, formatModel(model, format));
  return file;
}

async function measureSolves(seed, folder) {
  const model = generate("facility-location", { sites: 100, customers: 200, seed });
  const files = Object.fromEntries(
    ["json", "mps", "lp"].map((own) => [own.toUpperCase(), written(model, folder, own)]),
  );
  for (const [name, isLinked] of Object.entries({ "from PuLP": false, "from PuLP, with linking rows": true })) {
    const [mps, lp] = ["mps", "lp"].map((format) => join(folder, `pulp-${isLinked}.${format}`));
    writeFileSync(mps, formatModel(kindOf(model).toLinear(model, isLinked), "mps"));
    if (!python(REWRITE, mps, mps, lp)) throw new Error(`PuLP could not rewrite ${mps}`);
    Object.assign(files, { [`MPS ${name}`]: mps, [`LP ${name}`]: lp });
  }
  const { objective } = await solve(model);
  const solving = (file) => () => solveCommandSeconds(file, objective);
  return inTurns(Object.fromEntries(Object.entries(files).map(([name, file]) => [name, solving(file)])));
}

function measureLarge(folder) {
  const model = generate("facility-location", { sites: 100, customers: 3000 });
  const [json, mps] = ["json", "mps"].map((format) => written(model, folder, format));
  return inTurns({
    "CBC reads the MPS file, as a whole process"() {
      const began = performance.now();
      const { stdout } = spawnSync("cbc", [mps, "quit"], { encoding: "utf8" });
      if (!/read with 0 errors/.test(stdout)) throw new Error(`cbc printed ${stdout}`);
      return (performance.now() - began) / 1000;
    },
    "`readModel` reads it, in a fresh process": () => inProcess("reading-process.js", { path: mps }).seconds,
    "`dmethod bound` from MPS": () => boundCommandSeconds(mps),
    "`dmethod bound` from JSON": () => boundCommandSeconds(json),
  });
}

export async function measure() {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-files-"));
  try {
    const solves = [];
    for (const seed of SEEDS) solves.push(await measureSolves(seed, folder));
    return { solves, large: measureLarge(folder) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each time, and its ratio to the first. */
const withRatios = (entries) =>
  entries.map(([name, seconds]) => [name, formatSeconds(seconds), times(seconds / entries[0][1])]);

export function render({ solves, large }) {
  const means = Object.keys(solves[0]).map((name) => [name, geometricMean(solves.map((run) => run[name]))]);
  return {
    tables: {
      files: table(["100 × 200", "the whole command", "÷ JSON's"], withRatios(means)),
      "large-file": table(["100 × 3,000", "time", "÷ CBC's"], withRatios(Object.entries(large))),
    },
  };
}
