import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { check, generate } from "../../dist/index.js";
import { bestOf } from "../support/brute-force.js";
import { scratch } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { NETWORK_FIELDS, networkOptimum, networkVariants, tinyNetwork } from "../support/network-models.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const path = scratch();
const COMBINATIONS = 2 ** NETWORK_FIELDS.length;
const SMALL = { mostInTier: 2, mostCustomers: 3 };

function expectOptimum(model, result, optimum, context) {
  expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : "infeasible");
  expectWholeLedger(result, context);
  if (typeof optimum !== "number") return;
  expectClose(result.objective, optimum, 1e-6, context);
  expect(check(model, result.solution), context).toMatchObject({ feasible: true });
}

test("every combination of the fields has HiGHS's optimum, under every kind of setting", async () => {
  const statuses = [];
  for (let run = 0; run < runs(COMBINATIONS); run++) {
    const model = tinyNetwork(run % COMBINATIONS, run);
    const die = dice(run);
    const optimum = networkOptimum(model);
    const other = die.pick([
      { threshold: Infinity },
      { threshold: 0, iterations: die.pick([1, 3, 40]) },
      { threshold: 0, bound: "lp" },
      { threshold: 2, bound: "paper", iterations: 2 },
    ]);
    for (const options of [{}, other])
      expectOptimum(model, await solve(model, options), optimum, `${run} ${JSON.stringify({ options, model })}`);
    statuses.push(typeof optimum);
  }
  expect(statuses.filter((type) => type === "number").length).toBeGreaterThan(statuses.length / 2);
});

test("rules on one customer's flows, such as a mean delivery time, keep HiGHS's optimum", async () => {
  const statuses = new Set();
  for (let run = 0; run < runs(60); run++) {
    const die = dice(`reach ${run}`);
    const plain = tinyNetwork(die.int(0, COMBINATIONS - 1), `reach ${run}`);
    const flowRules = plain.demand.map(([amount], customer) => {
      const own = [...plain.lanes.to.keys()].filter(
        (lane) => plain.lanes.to[lane] === plain.capacity.length + customer && die.chance(0.9),
      );
      const sides = die.pick([
        { upper: 3 * amount },
        { upper: 2.5 * amount },
        { lower: 2 * amount, upper: 4 * amount },
      ]);
      return { lanes: own, products: own.map(() => 0), coefficients: own.map(() => die.int(1, 4)), ...sides };
    });
    const model = { ...plain, flowRules };
    const result = await solve(model);
    expectOptimum(model, result, networkOptimum(model), `${run} ${JSON.stringify(model)}`);
    statuses.add(result.status);
  }
  expect(statuses.size).toBe(2);
});

test("against brute force over the sites: the optimum, the runners-up, and every bound and fixing", async () => {
  const seen = new Set();
  for (let run = 0; run < runs(48); run++) {
    const die = dice(`variants ${run}`);
    const model = tinyNetwork(die.int(0, COMBINATIONS - 1), `variants ${run}`, SMALL);
    const context = `${run} ${JSON.stringify(model)}`;
    const variants = networkVariants(model);
    const costs = variants.flatMap(({ objective }) => objective ?? []).sort((left, right) => left - right);
    expectOptimum(model, await solve(model), costs[0], context);
    if (costs.length === 0) continue;
    const isChoice = model.fixedCost.every((cost) => cost > 0);
    const { alternatives } = await solve(model, { alternatives: 2 });
    if (isChoice) expect(alternatives.length, context).toBe(Math.min(2, costs.length - 1));
    for (const [k, { objective }] of isChoice ? alternatives.entries() : [])
      expectClose(objective, costs[k + 1], 1e-6, context);
    for (const method of ["priced", "lp", "paper"]) {
      const bounder = await createBounder(model, { method });
      const cutoff = die.pick(costs) + 0.01;
      const { bound, fixings, outcome } = bounder.bound({ cutoff, iterations: die.pick([1, 4, 30]) });
      bounder.dispose();
      seen.add(outcome).add(fixings.length > 0 && "fixings");
      expect(bound, context).toBeLessThanOrEqual(costs[0] + 1e-6 * Math.abs(costs[0]) + 1e-8);
      const lost = variants.filter(({ values }) =>
        fixings.some(({ variable, lower, upper }) => values[variable] < lower || values[variable] > upper),
      );
      expect(bestOf(-1, lost) ?? Infinity, context).toBeGreaterThan(cutoff - 1e-4);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(["converged", "fixings"]));
});

test.each([
  { plants: 3, depots: 7, customers: 12, products: 1 },
  { plants: 3, hubs: 3, depots: 5, customers: 8, products: 2, ratio: 1.6 },
])("a generated network of %o has HiGHS's optimum", async (size) => {
  for (let seed = 1; seed <= runs(3); seed++) {
    const model = generate("network", { ...size, seed });
    expectOptimum(model, await solve(model), networkOptimum(model), `seed ${seed}`);
  }
});

test.each([false, true])(
  "two threads allowed, or a checkpoint, give the same optimum; single source: %s",
  async (singleSource) => {
    const size = singleSource ? { plants: 3, depots: 8, customers: 20 } : { plants: 8, depots: 30, customers: 60 };
    const model = { ...generate("network", { ...size, products: 2, seed: 4 }), singleSource };
    const { objective } = await solve(model);
    const checkpoint = path(`network-${singleSource}.checkpoint`);
    const stopped = await solve(model, { subgraphLimit: 2, threshold: 0, iterations: 2, checkpoint });
    expect(stopped.limit).not.toBe(null);
    expectOptimum(model, await solve(model, { resume: checkpoint, threads: 2 }), objective);
  },
);

const PAIR = {
  kind: "network",
  capacity: [500, 500, 400, 400],
  fixedCost: [10, 10, 5, 5],
  tier: ["plant", "plant", "depot", "depot"],
  demand: [
    [100, 240],
    [50, 240],
  ],
  lanes: { from: [0, 0, 1, 1, 2, 2, 3, 3], to: [2, 3, 2, 3, 4, 5, 4, 5], cost: list(8, () => 1) },
  names: { sites: ["P", "Q", "D", "E"], customers: ["York", "Leeds"], products: ["Fresh", "Frozen"] },
};
const lanes = (from, to) => ({ lanes: { from, to, cost: from.map(() => 1) } });

test.each([
  [
    {
      productCapacity: [
        [null, 200],
        [null, 210],
        [null, null],
        [null, null],
      ],
    },
    /plants? .*410 of Frozen, demand is 480/,
  ],
  [{ capacity: [500, 500, 300, 300] }, /depots? .*600, demand is 630/],
  [lanes([0, 1, 2, 2, 3, 3], [2, 3, 0, 4, 1, 5]), /none is a source/],
  [lanes([0, 1, 2, 3], [2, 3, 4, 4]), /no lane leads from a plant to Leeds/],
  [
    { ...lanes([0, 1, 2, 3, 3], [2, 3, 4, 4, 5]), capacity: [500, 200, 400, 400] },
    /deliver along their lanes 440 of Frozen/,
  ],
])("infeasibility is told in the user's words: %#", async (changes, words) => {
  const result = await solve({ ...PAIR, ...changes });
  expect(result.status).toBe("infeasible");
  expect(result.reason).toMatch(words);
});

test.each([
  [{ minimum: [0, 0, 450, 0] }, /D.*450.*400|450.*D.*400/],
  [lanes([0, 2], [2, 9]), /lanes\.to\[1\]/],
  [lanes([0, 2], [2, 2]), /lanes.*itself/],
  [{ count: [{ tier: "truck", max: 1 }] }, /count.*truck/],
])("bad input is refused with its place: %#", async (changes, words) => {
  await expect(solve({ ...PAIR, ...changes })).rejects.toThrow(words);
});
