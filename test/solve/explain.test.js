import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { readModel } from "../../dist/io/index.js";
import { withRules } from "../../dist/model/rules/site-rules.js";
import { assignmentAsLinear, assignmentModel } from "../support/assignment-models.js";
import { expectClose } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { manyRuns, runs } from "../support/random.js";
import { serviceModel, serviceOptimum } from "../support/service-models.js";
import { solve } from "../support/solve.js";

/** `optimumWith` gives the best objective with a variable at a value, or something else if there is none. */
async function expectReversals(model, optimumWith, context) {
  const { explanation = [] } = await solve(model, { explain: true });
  for (const { variable, name, value, status, objective, reason } of explanation) {
    const optimum = await optimumWith(variable, 1 - value, name);
    expect([status, typeof reason], `${context} ${name}`).toEqual(
      typeof optimum === "number" ? ["optimal", "undefined"] : ["infeasible", "string"],
    );
    if (status === "optimal") expectClose(objective, optimum, 1e-7, `${context} ${name}`);
  }
  return explanation.length;
}

test("each project reversed gives the optimum of HiGHS", async () => {
  for (let seed = 0; seed < runs(2); seed++) {
    const model = generate(seed % 2 ? "departments" : "portfolio", {
      seed,
      ...(seed % 2 ? { departments: 3, projects: 6, overall: 0.8 } : { projects: 36, years: 1 }),
    });
    const forced = (j, value) =>
      mipOptimum({
        ...model,
        usage: [...model.usage, model.profit.map((_, k) => (k === j ? 1 - 2 * value : 0))],
        available: [...model.available, 0 - value],
      });
    expect(await expectReversals(model, forced, `seed ${seed}`)).toBe(model.profit.length);
  }
});

test("each site reversed gives the optimum of HiGHS, under every objective", async () => {
  let count = 0;
  for (let seed = 0; seed < manyRuns(30); seed++) {
    const { model, plain } = serviceModel(seed);
    const open = plain.open ?? plain.capacity.map(() => null);
    const forced = (site, value) =>
      open[site] === null ? serviceOptimum({ ...plain, open: open.with(site, value === 1) }) : "forced";
    count += await expectReversals(model, forced, `seed ${seed}`);
  }
  expect(count).toBeGreaterThan(30);
});

test("a network's sites and an assignment's agents reversed give the optimum of a solve of their own", async () => {
  const models = [
    await readModel("instances/dairy"),
    generate("network", { plants: 3, depots: 5, customers: 9 }),
    ...[1, 2, 3, 5, 6, 7].map((seed) => assignmentModel(seed)),
  ];
  let count = 0;
  for (const [k, model] of models.entries()) {
    const forced = async (_, value, name) =>
      (await solve(withRules(model, { [value ? "forceOpen" : "forceClosed"]: [name] }))).objective;
    count += await expectReversals(model, forced, `model ${k}`);
  }
  expect(count).toBeGreaterThan(models.length);
});

test("an explanation says what else changes, or why there is no plan", async () => {
  const { explanation } = await solve(await readModel("instances/projects.csv", { budget: 500 }), { explain: true });
  const of = (project) => explanation.find(({ name }) => name === project);
  expect(of("Fire doors")).toMatchObject({ status: "infeasible", objective: null, reason: "it is mandatory" });
  expect(of("Flour silo")).toMatchObject({
    value: 0,
    objective: 715,
    changes: [{ name: "Night shift", from: 1, to: 0 }],
  });
});

test("a linear assignment is explained beside its alternatives, and a tie changes nothing else", async () => {
  const { explanation } = await solve(assignmentAsLinear(assignmentModel(3)), { explain: true, alternatives: 1 });
  expect(explanation.length).toBeGreaterThan(0);
  expect(explanation.every(({ status }) => status === "optimal" || status === "infeasible")).toBe(true);
  const towns = await readModel("instances/towns.csv", { objective: "fewest-sites", within: 6 });
  const result = await solve(towns, { explain: true });
  const added = result.explanation.filter(({ value, objective }) => value === 0 && objective === result.objective + 1);
  expect([added.length > 0, added.flatMap(({ changes }) => changes)]).toEqual([true, []]);
});

test("without time, an explanation has only bounds, and they hold", async () => {
  const model = generate("facility-location", { sites: 20, customers: 40 });
  const [stopped, whole] = [await solve(model, { explain: true, timeLimit: 0 }), await solve(model, { explain: true })];
  expect(stopped.explanation.some(({ status }) => status === "unknown" || status === "feasible")).toBe(true);
  expect(stopped.explanation.some(({ bound }) => bound !== null)).toBe(true);
  for (const [k, { value, bound }] of stopped.explanation.entries())
    expect(bound ?? 0).toBeLessThanOrEqual(
      1e-6 + (value === whole.explanation[k].value ? whole.explanation[k].objective : whole.objective),
    );
});
