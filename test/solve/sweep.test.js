import { expect, test } from "vitest";
import { generate, solve, sweep } from "../../dist/index.js";
import { expectClose } from "../support/expectations.js";

const SITES = generate("facility-location", { sites: 8, customers: 20 });

test("each step has the result of a solve of its own, and its changes lead from plan to plan", async () => {
  const heard = [];
  const steps = await sweep(SITES, { parameter: "open", from: 1, to: 9 }, { onStep: ({ value }) => heard.push(value) });
  expect(heard).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect([steps[0], steps[8]].map(({ result }) => result.status)).toEqual(["infeasible", "infeasible"]);
  const open = new Set();
  for (const { value, result, changes } of steps) {
    const own = await solve({ ...SITES, count: { min: value, max: value } });
    expect(result.status).toBe(own.status);
    for (const { name, to } of changes) to ? open.add(name) : open.delete(name);
    if (!own.solution) continue;
    expectClose(result.objective, own.objective);
    expect([...open].sort()).toEqual(result.breakdown.sites.map(({ name }) => name).sort());
  }
});

test.each([
  ["binary-program", "row2", (model, limit) => ({ ...model, available: model.available.with(1, limit) })],
  ["fixed-charge", undefined, (model, budget) => ({ ...model, budget })],
])("the budget of a %s is swept by its row, or by a function", async (kind, row, make) => {
  const model = generate(kind, { variables: 15 });
  const range = { from: 900, to: 0, step: 300 };
  const objectives = (steps) => steps.map(({ result }) => result.objective.toFixed(4));
  const byRow = objectives(await sweep(model, { parameter: "budget", row, ...range }));
  expect(byRow).toEqual(objectives(await sweep((value) => make(model, value), range)));
  expect(byRow[0]).not.toBe(byRow[3]);
});

test("decimal steps land on their values, and a signal keeps the steps so far", async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onStep: ({ value }) => value === 1 && controller.abort() };
  const steps = await sweep(SITES, { parameter: "demandFactor", from: 0.7, to: 1.3, step: 0.1 }, options);
  expect(steps.map(({ value }) => value)).toEqual([0.7, 0.8, 0.9, 1]);
});

test.each([
  [{ parameter: "budget", from: 0, to: 1000 }, "makes 1001 solves; the limit is 1000"],
  [{ parameter: "budget", from: 0, to: 1, step: 0 }, "a step above 0"],
  [{ parameter: "demandFactor", from: 0.8, to: 1.2 }, "longer than the range"],
  [{ parameter: "buget", from: 0, to: 1 }, 'did you mean "budget"?'],
])("%j is refused", async (range, message) => {
  await expect(sweep(SITES, range)).rejects.toThrow(message);
});
