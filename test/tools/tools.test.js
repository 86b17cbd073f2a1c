// PuLP and Pyomo, with dmethod-cbc and with the real CBC. PYTHON has PuLP, and PYOMO_PYTHON, if it is set, Pyomo.
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";

const { PYTHON = "python3", PYOMO_PYTHON, PATH } = process.env;
const path = scratch();
symlinkSync(resolve("dist/cli/launch-cbc.cjs"), path("dmethod-cbc"));
const env = { ...process.env, PATH: path("") + delimiter + PATH };
const run = (python, ...words) => execFileSync(python, words, { encoding: "utf8", env });

function outcomesOf(python, script) {
  const outcomes = {};
  beforeAll(() => {
    for (const [own, solver] of Object.entries({ ours: "dmethod-cbc", real: "cbc" }))
      outcomes[own] = JSON.parse(run(python, `test/tools/${script}`, solver));
  });
  return outcomes;
}

describe("PuLP", () => {
  const outcomes = outcomesOf(PYTHON, "with_pulp.py");

  test.each([
    "maximum",
    "minimum with helpers",
    "general",
    "no objective",
    "relaxed",
    "infeasible",
    "unbounded",
    "infeasible start",
  ])("%s: as with CBC", (name) => {
    const [ours, { status, objective, holds }] = [outcomes.ours[name], outcomes.real[name]];
    expect([ours.status, ours.holds]).toEqual([status, holds]);
    if (objective !== null) expectClose(ours.objective, objective);
  });

  test.each([
    ["no whole solution", "Infeasible", "No Solution Exists", null],
    ["stop with a plan", "Optimal", "Solution Found", true],
    ["stop without a plan", "Not Solved", "No Solution Found", null],
    ["warm start", "Optimal", expect.stringContaining("Solution Found"), true],
    ["relative gap", "Optimal", "Optimal Solution Found", true],
    ["absolute gap", "Optimal", "Optimal Solution Found", true],
  ])("%s", (name, status, solution, holds) => {
    expect(outcomes.ours[name]).toMatchObject({ status: [status, solution], holds });
  });

  test.each(["1 Continuous", "-1 Continuous", "1 Integer", "-1 Integer"])("duals %s: as with CBC", (name) => {
    const [ours, real] = [outcomes.ours, outcomes.real].map((own) => own[`duals ${name}`].duals);
    expect([ours.length, real.some(Boolean)]).toEqual([7, true]);
    for (const [k, dual] of real.entries()) expectClose(ours[k], dual, 1e-6, `${ours} beside ${real}`);
  });

  test("the log names the kind", () => {
    const { ours } = outcomes;
    expect(ours["minimum with helpers"].log).toContain("Recognised as facility-location");
    expect(ours.general.log).toContain("is solved as a general model");
    expect(ours["infeasible start"].log).toContain("the warm start is not used");
  });

  test("the guide's example prints what the guide says", () => {
    const output = run(PYTHON, "docs/examples/vans.py").trim().split("\n");
    expect(output).toContain("Recognised as facility-location.");
    expect(readFileSync("docs/how-to/pulp.md", "utf8")).toContain(`\`${output.at(-1)}\``);
  });
});

describe.runIf(PYOMO_PYTHON)("Pyomo", () => {
  const outcomes = outcomesOf(PYOMO_PYTHON, "with_pyomo.py");

  test.each(["maximum", "minimum with helpers", "infeasible", "unbounded"])("%s: as with CBC", (name) => {
    const [ours, { status, objective }] = [outcomes.ours[name], outcomes.real[name]];
    expect(ours.status).toBe(status);
    if (objective !== null) for (const own of [ours.objective, ...ours.range]) expectClose(own, objective);
  });

  test.each([
    ["stop with a plan", "maxTimeLimit"],
    ["warm start", "maxTimeLimit"],
    ["relative gap", "optimal"],
  ])("%s has the plan's objective, and a bound above it", (name, status) => {
    const { objective, range, ...ours } = outcomes.ours[name];
    expect([ours.status, range[0], range[1] > objective]).toEqual([status, objective, true]);
  });

  test("a stop without a plan has none, and a constant and a range leave the kind", () => {
    expect(outcomes.ours["stop without a plan"].status).toBe("intermediateNonInteger");
    expect(outcomes.ours["minimum with helpers"].log).toContain("Recognised as facility-location");
  });
});
