import { expect, test } from "vitest";
import { check, generate, solve } from "../../dist/index.js";
import { bruteForce } from "../support/brute-force.js";
import { allObjectives, budgetModel } from "../support/budget-models.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { dice, runs } from "../support/random.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

const listOf = ({ objective, solution, alternatives }) => (solution ? [{ objective, solution }, ...alternatives] : []);

function expectRanking(model, result, expected, context) {
  const found = listOf(result);
  expect([result.limit, found.length], context).toEqual([null, expected.length]);
  expect(new Set(found.map(({ solution }) => String(solution.values))).size, context).toBe(found.length);
  for (const [k, { objective, solution }] of found.entries()) {
    expectClose(objective, expected[k], 2e-7, context);
    expectClose(check(model, solution).objective, objective, 1e-7, context);
  }
  expectWholeLedger(result, context);
}

test.each(KINDS)("the runners-up of %s models are those of brute force", async (kind) => {
  for (let seed = 0; seed < runs(200); seed++) {
    const model = tinyModel(kind, `alternatives ${seed}`, TAME);
    const { sign, variants } = bruteForce(model);
    const ranked = variants.flatMap(({ objective }) => objective ?? []).sort((left, right) => sign * (right - left));
    const alternatives = dice(seed).pick([1, 3, 8, 40]);
    for (const options of [{}, { threshold: 0, iterations: 3 }, { threshold: Infinity }]) {
      const result = await solve(model, { alternatives, ...options });
      expectRanking(
        model,
        result,
        ranked.slice(0, alternatives + 1),
        `seed ${seed} ${JSON.stringify({ options, model })}`,
      );
    }
  }
});

test("equal columns, the join and the count of items drop no runner-up", async () => {
  for (let seed = 0; seed < runs(120); seed++) {
    const { whole } = budgetModel(seed);
    expectRanking(
      whole,
      await solve(whole, { alternatives: 6 }),
      [...allObjectives(whole).subarray(0, 7)],
      `seed ${seed}`,
    );
  }
});

test("with one site a customer, each choice of sites is ranked by its best assignment", async () => {
  for (let seed = 0; seed < runs(6); seed++) {
    const model = {
      ...generate("facility-location", { sites: 5, customers: 9, ratio: 2.5, seed }),
      singleSource: true,
    };
    const costs = [];
    for (let mask = 0; mask < 32; mask++) {
      const open = model.capacity.map((_, site) => Boolean((mask >> site) & 1));
      costs.push((await solve({ ...model, open })).objective ?? []);
    }
    const ranked = costs.flat().sort((left, right) => left - right);
    for (const threshold of ["auto", 0, Infinity])
      expectRanking(model, await solve(model, { alternatives: 5, threshold }), ranked.slice(0, 6), `seed ${seed}`);
  }
});

test("a checkpoint keeps the list, and cannot give more than it has kept", async () => {
  const model = generate("binary-program", { variables: 90, rows: 10, seed: 2 });
  const expected = listOf(await solve(model, { alternatives: 4 })).map(({ objective }) => objective);
  let resume;
  const checkpoint = (data) => {
    resume = JSON.parse(JSON.stringify(data));
  };
  const stopped = await solve(model, { alternatives: 4, subgraphLimit: 5000, checkpoint });
  expect([stopped.status, stopped.alternatives.length]).toEqual(["feasible", 4]);
  expectRanking(model, await solve(model, { resume, threads: 2 }), expected);
  await expect(solve(model, { resume, alternatives: 5 })).rejects.toThrow("has kept 4 alternatives");
});
