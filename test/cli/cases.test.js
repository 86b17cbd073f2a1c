import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import { readModel, readSolution } from "../../dist/io/index.js";
import { dmethod, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";

const path = scratch();
const fixture = (name) => `test/fixtures/models/${name}`;

test.each([
  ["zero-optimum.lp", 0],
  ["zero-optimum-binary.lp", 0],
  ["tiny-cost.lp", 100],
  ["tiny-unb.lp", 1e12],
  ["unbounded-equality.lp", "unbounded"],
  ["strip-two-rows.lp", "infeasible"],
  ["parity-two-rows.lp", "infeasible"],
  ["gcd-variable.lp", 2],
  ["bin-packing-20.lp", 10],
  ["uflp-binary-assignment.lp", 45756.4],
  ["p-center.lp", 35.6],
  ["comment-star.lp", 4],
  ["comment-tail.lp", 10],
  ["var-named-gen.lp", 7],
  ["int-section.lp", 5],
  ["lazy-level.lp", 12],
  ["c-comment.lp", 24],
  ["bound-only-col.mps", 4],
  ["dollar.mps", 2],
])("%s gives %s", async (name, value) => {
  const result = await solve(await readModel(fixture(name)), { timeLimit: 60 });
  expect(result.status).toBe(typeof value === "string" ? value : "optimal");
  if (typeof value === "number") expectClose(result.objective, value);
});

test("an infeasible ≥ row is explained as it was written", async () => {
  const { reason } = await solve(await readModel(fixture("ge-row-reason.lp")));
  expect(reason).toBe("row r0 cannot hold: it is at most 2, below its minimum of 3");
});

test("lp_solve's format is named, with the way to convert it", async () => {
  await expect(readModel(fixture("lp-solve-syntax.lp"))).rejects.toThrow(/lp_solve's LP format.*-wfmps/);
});

test.each(["gen", "bin", "int", "st", "end", "bounds", "General", "sos", "semi", "max", "free"])(
  "a variable may be called %s, wherever its line breaks",
  async (name) => {
    const text = `Maximize\nOBJ: 2 solar + 5\n${name}\nSubject To\nc:\n${name} + 2 solar + 1\n${name} <= 9\nBounds\n${name} <= 3.5\nGenerals\n${name}\nsolar\nEnd\n`;
    expect((await solve(await readModel(path("named.lp", text)))).objective).toBe(17);
  },
);

const SOLUTIONS = {
  "objective last": readFileSync(fixture("obj-last.sol"), "utf8"),
  "nearly whole": readFileSync(fixture("near-whole.sol"), "utf8"),
  titled: "Plan 2027\n=obj= 11\nx 3\ny 1\n",
  Gurobi: "# Solution for model t\n# Objective value = 11\nx 3\ny 1\n",
  SCIP: "solution status: optimal solution found\nobjective value:   11\nx   3 \t(obj:3)\ny   1 \t(obj:2)\n",
  HiGHS:
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 11\n# Columns 2\nx 3\ny 1\n# Rows 1\nc 4\n\n# Dual solution values\nNone\n",
  CBC: "Optimal - objective value 11.00000000\n      0 c   4   0\n      0 x   3   3\n      1 y   1   2\n",
  GLPK: "c Problem:\nc\ns mip 1 2 o 11\ni 1 4\nj 1 3\nj 2 1\ne o f\n",
  CPLEX:
    '<?xml version = "1.0"?>\n<CPLEXSolution version="1.2">\n <header\n objectiveValue="11"/>\n <variables>\n <variable name="x" index="0" value="3"/>\n <variable name="y" index="1" value="1"/>\n </variables>\n</CPLEXSolution>\n',
};

test.each(Object.keys(SOLUTIONS))("a .sol file (%s) is taken by check and as a start", async (dialect) => {
  const model = await readModel(fixture("for-solutions.lp"));
  const { solution } = await readSolution(path("plan.sol", SOLUTIONS[dialect]), model);
  expect(check(model, solution)).toMatchObject({ feasible: true, objective: 11 });
  expect((await solve(model, { start: solution, signal: AbortSignal.abort() })).objective).toBe(11);
});

test("a search that may not end says so, and names the variables to bound", () => {
  const rows = "a: 1000003 p - 999983 q + 0.1234567 z >= 1\nb: 1000003 p - 999983 q + 0.7654321 z <= 1.5";
  const file = path("endless.lp", `Minimize\n0 p\nSubject To\n${rows}\nBounds\nz <= 1\nGeneral\np q\nEnd\n`);
  expect(dmethod(["solve", file, "--time-limit", 0.2]).stderr).toMatch(
    /may never end: give p, q a finite lower and upper bound$/m,
  );
  expect(dmethod(["solve", fixture("zero-optimum.lp")]).stderr).toBe("");
});
