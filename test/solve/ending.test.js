// Solves that once never ended, or ended without a proof.
import { expect, test, vi } from "vitest";
import { check, generate } from "../../dist/index.js";
import { readModel } from "../../dist/io/index.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { locationOptimum } from "../support/location-models.js";
import { dice, isThorough, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const stored = (name) => readModel(`test/fixtures/models/${name}.json`);

test.each([
  ["single-source-hang", 3_600_000_137.84],
  ["unbounded-integers-numerics", 2818],
  ["wide-range-never-ends", 3.436_666_666_666_666_5],
])("%s is proven at %s", async (name, value) => {
  const { status, objective } = await solve(await stored(name), { timeLimit: 60 });
  expect(status).toBe("optimal");
  expectClose(objective, value);
});

test("runners-up are proven among integers without an upper bound", async () => {
  const { status, objective, alternatives } = await solve(await stored("unbounded-integers-alternatives"), {
    alternatives: 4,
  });
  expect([status, objective, ...alternatives.map((own) => own.objective)]).toEqual(["optimal", 45, 45, 45, 46, 46]);
});

test.each([null, 1e9, 1e15])("staffing models whose ranges end at %s match HiGHS, also when resumed", async (upper) => {
  for (let seed = 0; seed < runs(25); seed++) {
    const die = dice(seed);
    const all = list(die.int(3, 12), (j) => j);
    const rows = list(die.int(3, 8), () => {
      const variables = die.shuffle(all).slice(0, die.int(2, all.length));
      return { variables, coefficients: variables.map(() => die.int(1, 9)), lower: die.int(5, 300) };
    });
    const objective = all.map(() => die.int(2000, 6500) / (seed % 2 ? 100 : 1));
    const model = { kind: "linear", sense: "min", objective, integer: all.map(() => die.chance(0.7)), rows };
    const wide = { ...model, upper: all.map(() => upper) };
    let resume;
    const keep = (own) => {
      resume = own;
    };
    await solve(wide, { subgraphLimit: 2, threshold: Infinity, checkpoint: keep });
    const result = await solve(wide, { resume, timeLimit: 60 });
    expect(result.status, `seed ${seed}`).toBe("optimal");
    expectClose(result.objective, mipOptimum({ ...model, upper: all.map(() => 300) }), 1e-7, `seed ${seed}`);
    if (result.variants) expectWholeLedger(result);
  }
});

test("a slope that nearly cancels still counts over a wide range", async () => {
  const rows = [
    { variables: [0, 1], coefficients: [1, -1], upper: 0 },
    { variables: [2, 3, 4], coefficients: [3, 4, 5], upper: 8 },
  ];
  const columns = {
    objective: [1e6 + 1e-5, -1e6, 4, 5, 7],
    upper: [1e7, 2e7, 1, 1, 1],
    integer: [false, false, true, true, true],
  };
  const { bound } = await solve({ kind: "linear", sense: "max", ...columns, rows }, { subgraphLimit: 100 });
  expect(bound).toBeGreaterThan(110.9);
});

test("a search for assignments ends beside a huge penalty", async () => {
  for (let seed = 0; seed < runs(20); seed++) {
    const die = dice(seed);
    const plain = generate("facility-location", { sites: 6, customers: 40, ratio: 0.9, seed });
    const unitCost = plain.unitCost.map((costs) => costs.map(() => die.int(1, 999) / 100));
    const model = { ...plain, unitCost, singleSource: true, unmetCost: list(40, () => 1e6) };
    expect(check(model, (await solve(model, { subgraphLimit: 20 })).solution).feasible).toBe(true);
  }
});

test("sites with hundreds of customers each match HiGHS", async () => {
  for (let seed = 0; seed < runs(4); seed++) {
    const model = generate("facility-location", { sites: 4, customers: 700, ratio: 1.2, seed });
    expectClose((await solve(model)).objective, locationOptimum(model));
  }
});

test.runIf(isThorough)(
  "one site a customer has a plan from the first subgraph on, however many customers there are",
  async () => {
    for (const size of [
      { sites: 100, customers: 1000 },
      { sites: 3, customers: 20_000, ratio: 1.3 },
    ]) {
      const model = { ...generate("facility-location", size), singleSource: true };
      expect((await solve(model, { subgraphLimit: 1 })).status).toBe("feasible");
    }
  },
);

test("a linear model's LP bound is reported before its first subgraph is done", async () => {
  const die = dice(1);
  const rows = list(300, () => ({
    variables: die.shuffle(list(400, (j) => j)).slice(0, 12),
    coefficients: list(12, () => 1),
    lower: 2,
  }));
  const columns = { objective: list(400, () => die.int(1, 3)), upper: list(400, () => 1) };
  const model = { kind: "linear", sense: "min", ...columns, integer: list(400, () => true), rows };
  // Reports are due by the clock, and a quick machine would be past the root before the first.
  let now = performance.now();
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 200));
  const stop = new AbortController();
  let first;
  const onProgress = (progress) => {
    if (progress.bound !== null) first ??= progress;
    if (first) stop.abort();
  };
  await solve(model, { signal: stop.signal, onProgress }).finally(() => clock.mockRestore());
  expect(first).toMatchObject({
    subgraphs: { visited: 0 },
    bound: Math.ceil(mipOptimum({ ...model, integer: undefined })),
  });
});
