import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { allObjectives, budgetModel } from "../support/budget-models.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { isThorough, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

test("tight budgets, equalities and logic rows on awkward numbers agree with a walk over all variants", async () => {
  const statuses = new Set();
  for (let seed = 0; seed < runs(250); seed++) {
    const { model, whole, scale } = budgetModel(seed);
    const [best] = allObjectives(whole);
    for (const options of [{}, { threshold: Infinity, memory: 0 }, { threshold: 10, iterations: 2 }]) {
      const context = `seed ${seed} ${JSON.stringify(options)}`;
      const result = await solve(model, options);
      statuses.add(result.status);
      expect(result.status, context).toBe(best === undefined ? "infeasible" : "optimal");
      expectWholeLedger(result, context);
      if (best !== undefined) expectClose(result.objective, best / scale, 1e-7, context);
    }
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
});

test.each([
  ["portfolio", { projects: 60 }],
  ["tight-budget", { variables: 30, noise: 3 }],
])("a generated %s agrees with HiGHS", async (recipe, parameters) => {
  for (let seed = 0; seed < runs(4); seed++) {
    const model = generate(recipe, { ...parameters, seed });
    const result = await solve(model);
    expectClose(result.objective, mipOptimum(model), 1e-7, `seed ${seed}`);
    expectValidSolution(model, result);
  }
});

test.runIf(isThorough)(
  "the join agrees with the tree, repeats exactly, and gives a valid bound at every stop",
  async () => {
    for (let seed = 0; seed < runs(2); seed++) {
      const model = generate("binary-program", { variables: 160, rows: 5, seed });
      // A continuous column that nothing uses keeps the join out.
      const forTree = {
        kind: "investment-program",
        profit: [...model.profit, 0],
        lower: [...model.profit, 0].map(() => 0),
        upper: [...model.profit, 0].map(() => 1),
        integer: [...model.profit.map(() => true), false],
        limits: { usage: model.usage.map((row) => [...row, 0]), available: model.available },
      };
      const [joined, again, tree] = [await solve(model), await solve(model), await solve(forTree)];
      expect(joined.objective).toBe(tree.objective);
      expect(joined.subgraphs.visited).toBeLessThan(tree.subgraphs.visited);
      expect({ ...again, seconds: 0 }).toEqual({ ...joined, seconds: 0 });
      for (let subgraphLimit = 1; subgraphLimit < 8; subgraphLimit++) {
        let resume;
        const stopped = await solve(model, {
          subgraphLimit,
          checkpoint: (data) => {
            resume = data;
          },
        });
        expect(stopped.bound).toBeGreaterThanOrEqual(joined.objective);
        expect((await solve(model, { resume })).objective).toBe(joined.objective);
      }
    }
  },
);

test("without WebAssembly every kind is solved to the same optimum", async () => {
  const models = [
    generate("facility-location", { sites: 8, customers: 20 }),
    { ...generate("facility-location", { sites: 6, customers: 14 }), singleSource: true },
    generate("fixed-charge", { variables: 20 }),
    generate("binary-program", { variables: 40, rows: 3 }),
    generate("investment-program", { projects: 20 }),
    generate("network", { plants: 3, depots: 5, customers: 10 }),
    {
      kind: "linear",
      sense: "max",
      objective: [3, 4],
      integer: [true, true],
      rows: [{ variables: [0, 1], coefficients: [2, 3], upper: 13 }],
    },
  ];
  const program = `
    import { readFileSync } from "node:fs";
    import { solve } from "./dist/index.js";
    delete globalThis.WebAssembly;
    for (const model of JSON.parse(readFileSync(0, "utf8"))) console.log((await solve(model)).objective);`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    input: JSON.stringify(models),
  });
  const objectives = String(printed).trim().split("\n").map(Number);
  for (const [k, model] of models.entries()) expectClose(objectives[k], (await solve(model)).objective);
});
