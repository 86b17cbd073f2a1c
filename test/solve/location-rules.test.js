import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { check, generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { bestOf } from "../support/brute-force.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { assignmentCount, locationOptimum, siteVariants, withFields } from "../support/location-models.js";
import { dice, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { TAME, tinyModel } from "../support/tiny-models.js";

const tiny = (seed, styles) => withFields(tinyModel("facility-location", `rules ${seed}`, styles), seed % 32, seed);

function medium(seed) {
  const die = dice(seed);
  const model = generate("facility-location", {
    sites: die.int(5, 8),
    customers: die.int(10, 16),
    ratio: die.pick([1.5, 2, 4]),
    seed,
  });
  const varied = die.pick([
    {},
    {},
    { capacity: model.capacity.map(() => null) },
    { demand: model.demand.map((amount) => amount + die.real(-1, 0)) },
  ]);
  return withFields(
    { ...model, fixedCost: model.fixedCost.map((cost) => Math.round(cost / 4)), ...varied },
    seed % 32,
    seed,
  );
}

function expectOptimum(result, optimum, context) {
  expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : "infeasible");
  if (typeof optimum === "number") expectClose(result.objective, optimum, 1e-7, context);
  expectWholeLedger(result, context);
}

test("every combination of the fields gives the optimum of brute force, under every bound", async () => {
  for (let seed = 0; seed < runs(384); seed++) {
    const model = tiny(seed);
    const variants = siteVariants(model);
    const rare = seed % 7 === 0 ? [{ bound: "paper", threshold: 0, iterations: 3 }] : [];
    for (const options of [
      {},
      { threshold: Infinity },
      { threshold: 0, iterations: 1 + (seed % 3) },
      { threshold: 0, bound: "lp" },
      ...rare,
    ]) {
      const context = `seed ${seed} ${JSON.stringify({ options, model })}`;
      const result = await solve(model, options);
      expectOptimum(result, bestOf(-1, variants), context);
      expect(result.variants.total, context).toBe(BigInt(variants.length) * assignmentCount(model));
    }
  }
});

test("every combination gives HiGHS's optimum, also in legs and from its own solution", async () => {
  for (let seed = 0; seed < runs(64); seed++) {
    const model = medium(seed);
    const [optimum, result] = [locationOptimum(model), await solve(model)];
    expectOptimum(result, optimum, `seed ${seed}`);
    let resume;
    const checkpoint = (data) => {
      resume = JSON.parse(JSON.stringify(data));
    };
    expectWholeLedger(await solve(model, { subgraphLimit: 4, iterations: 2, checkpoint }));
    expectOptimum(await solve(model, { resume, bound: seed % 3 ? "priced" : "lp" }), optimum, `resumed ${seed}`);
    if (!result.solution) continue;
    expectClose(check(model, result.solution).objective, optimum);
    expectClose((await solve(model, { start: result.solution, signal: AbortSignal.abort() })).objective, optimum);
  }
});

test("every combination is recognised in its own export, and keeps its optimum", async () => {
  for (let seed = 0; seed < runs(256); seed++) {
    const model = seed < 64 ? medium(seed) : tiny(seed, TAME);
    const [linear] = parseModels(formatModel(model, seed % 3 ? "mps" : "lp", { links: seed % 5 < 2 }));
    const [direct, found] = [await solve(model), await solve(linear)];
    expectOptimum(found, direct.objective, `seed ${seed} ${JSON.stringify(model)}`);
    if (seed < 64) expect(found.kind, `seed ${seed}`).toBe("facility-location");
    if (found.solution)
      expectClose(
        (await solve(linear, { start: found.solution, signal: AbortSignal.abort() })).objective,
        found.objective,
      );
  }
});

test.each(["priced", "lp"])("no %s bound or fixing with rules loses an optimum", async (method) => {
  for (let seed = 0; seed < runs(160); seed++) {
    const [model, die] = [tiny(seed), dice(seed)];
    const variants = siteVariants(model);
    const optimum = bestOf(-1, variants);
    if (optimum === null) continue;
    const bounder = await createBounder(model, { method });
    const cutoff = optimum + 1e-6 * (1 + Math.abs(optimum));
    const first = bounder.bound({ cutoff, iterations: die.pick([1, 5, 50]) });
    const box = { ...bounder.box, lanes: first.lanes?.allowed };
    const { bound, fixings } = bounder.bound({ box, cutoff, warmStart: first.warmStart.map(() => die.real(-50, 50)) });
    const { values } = variants.find(({ objective }) => objective === optimum);
    expect(Math.max(first.bound, bound), `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-12 * (1 + Math.abs(optimum)));
    expect(
      fixings.filter(({ variable, lower }) => values[variable] !== lower),
      `seed ${seed}`,
    ).toEqual([]);
    bounder.dispose();
  }
});

const TOWNS = {
  kind: "facility-location",
  capacity: [80, 80, 70, 60],
  fixedCost: [10, 20, 30, 40],
  demand: [90, 60, 50],
  unitCost: Array(4).fill([1, 2, 3]),
  names: { sites: ["A", "B", "C", "D"], customers: ["Leeds", "York", "Hull"] },
};

test.each([
  [{ count: { max: 2 } }, "the 2 largest sites hold 160, demand is 200"],
  [{ singleSource: true }, "no site can hold all of Leeds's 90"],
  [{ count: { min: 4 }, open: [false, null, null, null] }, "at least 4 sites must open, but only 3 can"],
  [{ count: { max: 1 }, open: [true, true, null, null] }, "2 sites are forced open, but at most 1 may open"],
  [
    { rules: [{ name: "budget", variables: [0, 1, 2, 3], coefficients: [10, 20, 30, 40], upper: 35 }] },
    "need at least 47.1429 of budget, whose limit is 35",
  ],
  [{ singleSource: true, demand: [75, 75, 75] }, "no choice of sites can serve all the customers, each from one site"],
])("%j is infeasible, in the user's words", async (fields, reason) => {
  expect((await solve({ ...TOWNS, ...fields })).reason).toContain(reason);
});

test("unmet demand is listed by name, and check sees a split customer and a broken count", async () => {
  const model = { ...TOWNS, singleSource: true, unmetCost: [7, null, null], count: { max: 2 } };
  expect((await solve(model)).solution.unmet).toEqual([{ customer: 0, amount: 90, name: "Leeds" }]);
  expect(check(model, (await solve(TOWNS)).solution).violations).toEqual(
    expect.arrayContaining(["the demand of Leeds is split in 2 parts", "open sites is 3, above its limit of 2"]),
  );
});
