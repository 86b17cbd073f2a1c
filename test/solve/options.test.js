import { expect, test, vi } from "vitest";
import { generate, solve } from "../../dist/index.js";
import { formatModel, parseModel } from "../../dist/io/index.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { ENDLESS, LONG } from "../support/long-models.js";

const MODELS = [
  generate("facility-location", { sites: 50, customers: 120 }),
  generate("fixed-charge", { variables: 60 }),
  generate("binary-program", { variables: 80 }),
  generate("investment-program"),
];

test.each(MODELS)("$kind: a one-thread run repeats exactly, whether or not it is watched", async (model) => {
  const [first, second] = [await solve(model), await solve(model, { onProgress() {}, checkpoint() {} })];
  expect({ ...second, seconds: 0 }).toEqual({ ...first, seconds: 0 });
});

test.each(MODELS)("$kind: every stop leaves the optimum between the solution and the bound", async (model) => {
  const { objective: optimum, solution } = await solve(model);
  const stops = { subgraphs: { subgraphLimit: 1 }, gap: { gap: 0.2 }, time: { timeLimit: 0 } };
  for (const [limit, options] of Object.entries(stops)) {
    const result = await solve(model, { ...options, threshold: 0, start: solution });
    expect(result).toMatchObject({ status: "feasible", limit });
    expectClose(result.objective, optimum);
    expect((model.kind === "facility-location" ? -1 : 1) * (result.bound - optimum)).toBeGreaterThan(0);
    expectClose(result.gap, Math.abs(1 - result.bound / optimum));
    expectWholeLedger(result);
  }
});

test.each(MODELS)("$kind: with no memory to spare the search goes depth first, to the same optimum", async (model) => {
  let widest = 0;
  const watch = ({ search }) => {
    widest = Math.max(widest, search.open.length);
  };
  const result = await solve(model, { memory: 0, threshold: 12, checkpoint: watch });
  expectClose(result.objective, (await solve(model)).objective);
  await solve(model, { memory: 0, threshold: 0, subgraphLimit: 400, checkpoint: watch });
  expect(widest).toBeLessThan(100);
});

test.each([
  [ENDLESS, {}],
  [LONG["facility-location"], { bound: "paper" }],
])("a timer can abort a long solve", async (model, options) => {
  const controller = new AbortController();
  // The timer starts at the first solution, however long loading takes.
  const onProgress = ({ objective }) => objective !== null && setTimeout(() => controller.abort(), 200);
  const result = await solve(model, { ...options, signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: "feasible", limit: "interrupt" });
  expectWholeLedger(result);
});

test("an aborted signal stops a solve before it starts", async () => {
  const result = await solve(ENDLESS, { signal: AbortSignal.abort() });
  expect(result).toMatchObject({
    status: "unknown",
    limit: "interrupt",
    objective: null,
    bound: null,
    solution: null,
    variants: { open: 2n ** 250n },
  });
});

test("progress never moves backwards and ends at the result", async () => {
  const reports = [];
  const controller = new AbortController();
  function onProgress(progress) {
    if (progress.objective !== null && progress.bound !== null) reports.push(progress);
    if (reports.length >= 15) controller.abort();
  }
  const result = await solve(ENDLESS, { signal: controller.signal, onProgress });
  expect(
    reports.slice(1).every(({ objective, bound }, k) => objective >= reports[k].objective && bound <= reports[k].bound),
  ).toBe(true);
  expect(result).toMatchObject({ ...reports.at(-1), limit: "interrupt" });
  expectValidSolution(ENDLESS, result);
});

test("a time limit stops a solve in mid-search, and not early", async () => {
  const result = await solve(ENDLESS, { timeLimit: 0.5 });
  expect(result.limit).toBe("time");
  expect(result.seconds).toBeGreaterThanOrEqual(0.5);
  expectWholeLedger(result);
});

test.each([
  [{ timeLimit: -1 }, "timeLimit: expected a number that is not negative, found -1"],
  [{ gap: Number.NaN }, "gap: expected"],
  [{ timelimit: 3 }, "timelimit: unknown key"],
  [{ threads: 1.5 }, "threads: expected a whole number"],
  [{ threshold: "high" }, "threshold: expected"],
  [{ start: [1] }, "start: values: expected 2 entries"],
  [{ start: [0.5, 0] }, "start: x1 is 0.5, not a whole number from 0 to 1"],
  [{ start: { values: [1, 1] } }, "start: not feasible: row1 is 2, above its limit of 1"],
])("refuses %o", async (options, message) => {
  await expect(
    solve({ kind: "binary-program", profit: [1, 2], usage: [[1, 1]], available: [1] }, options),
  ).rejects.toThrow(message);
});

test("refuses a start whose sites are too few", async () => {
  await expect(solve(MODELS[0], { start: MODELS[0].capacity.map(() => 0) })).rejects.toThrow(/^start: not feasible/);
});

test("seeds that repeat a shorter one have models of their own, and the others keep theirs", () => {
  const profits = (seed) => generate("binary-program", { variables: 6, seed }).profit.join();
  expect(new Set([1, 11, 111, 2, 22, 12, 1212].map(profits)).size).toBe(7);
  expect([1, 12].map(profits)).toEqual(["739,407,594,721,812,951", "816,476,776,1092,798,598"]);
});

test("a solve that is stopped while it prepares says so, and does not go on to recognise the model", async () => {
  const model = await parseModel(formatModel(generate("facility-location", { sites: 100, customers: 600 }), "mps"));
  const clock = vi.spyOn(performance, "now");
  let seconds = 0;
  clock.mockImplementation(() => 1000 * seconds++);
  const result = await solve(model, { timeLimit: 2 }).finally(() => clock.mockRestore());
  expect(result).toMatchObject({ kind: "linear", status: "unknown", limit: "time", bound: null });
});
