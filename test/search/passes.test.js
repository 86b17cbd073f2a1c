import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { hullOf } from "../../dist/model/formulation/box.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { AspirationSearch, SPARING } from "../../dist/search/aspiration.js";
import { Scheduler } from "../../dist/search/scheduler.js";
import { Search } from "../../dist/search/search.js";
import { SearchState } from "../../dist/search/state.js";
import { subgraphOf } from "../../dist/search/subgraph.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { runs } from "../support/random.js";

const SETTINGS = { bound: "priced", threshold: "auto", iterations: 30, warmStart: true, memory: 100, alternatives: 0 };

async function searchToEnd(search) {
  const scheduler = new Scheduler(() => false);
  while (await search.step(scheduler));
  search.dispose();
}

test.each([
  ["binary-program", { variables: 24, rows: 4 }],
  ["investment-program", { projects: 12 }],
  ["fixed-charge", { variables: 16 }],
])("%s: the passes never lower the bound past HiGHS's optimum, and do lower it", async (kind, parameters) => {
  let lowered = 0;
  for (let seed = 0; seed < runs(24); seed++) {
    const model = generate(kind, { ...parameters, seed });
    const [problem, optimum] = [formulatedModelOf(model), mipOptimum(model)];
    const state = new SearchState(problem, 100);
    const root = subgraphOf(problem.box, problem.integer, 1.02 * optimum);
    const aspiration = new AspirationSearch(state, root, { ...SPARING, firstWork: Infinity });
    for (let pass = aspiration.due; pass; pass = aspiration.due) {
      await searchToEnd(await Search.create(pass, SETTINGS));
      aspiration.record(1);
      expect(state.ceiling, `seed ${seed}`).toBeGreaterThanOrEqual(optimum * (1 - 1e-7));
    }
    lowered += Number(state.ceiling < 1.015 * optimum);
  }
  expect(lowered).toBe(runs(24));
});

test("a pass that aims just below the optimum finds it", async () => {
  for (let seed = 0; seed < runs(24); seed++) {
    const model = generate("investment-program", { projects: 14, seed });
    const [problem, optimum] = [formulatedModelOf(model), mipOptimum(model)];
    const pass = new SearchState(problem, 0, undefined, optimum - 0.5);
    pass.frontier.add(subgraphOf(problem.box, problem.integer, Infinity));
    await searchToEnd(await Search.create(pass, SETTINGS));
    expect(pass.incumbent.score, `seed ${seed}`).toBeCloseTo(optimum, 6);
  }
});

test("the hull of boxes has the ranges and the lanes of each, and changes none of them", () => {
  const box = (lower, upper, bits) => ({
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    lanes: { words: 1, needed: 2, bits: Int32Array.from(bits) },
  });
  const boxes = [box([0, 2], [0, 3], [1, 2]), box([1, 1], [1, 2], [2, 2])];
  expect(hullOf(boxes)).toEqual(box([0, 1], [1, 3], [3, 2]));
  expect(boxes[0]).toEqual(box([0, 2], [0, 3], [1, 2]));
});
