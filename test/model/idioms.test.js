// The idioms of modellers, through the whole pipeline and through each reduction alone. HiGHS is the oracle.

import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { viewOf } from "../../dist/model/kinds/linear-view.js";
import { withoutAmounts } from "../../dist/model/presolve/amounts.js";
import { withBounds } from "../../dist/model/presolve/bounds.js";
import { withoutIdleRules } from "../../dist/model/presolve/idle-gates.js";
import { withoutImpliedRows } from "../../dist/model/presolve/implied-rows.js";
import { withFreeTotal } from "../../dist/model/presolve/total.js";
import { turnedRound } from "../../dist/model/presolve/turned.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { IDIOMS, idiomModel } from "../support/idiom-models.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const oracle = (model) => mipOptimum(model, { presolve: "off" });

function expectOptimum(model, result, context) {
  const optimum = oracle(model);
  expect(result.status, context).toBe(typeof optimum === "string" ? optimum : "optimal");
  if (typeof optimum === "string") return;
  expectClose(result.objective, optimum, 1e-6, context);
  expectValidSolution(model, result, context);
}

test.each(Object.keys(IDIOMS))("%s is recognised in any order and at any scaling", async (name) => {
  for (let seed = 0; seed < runs(10); seed++) {
    const model = idiomModel(name, seed);
    expect(formulatedModelOf(model).structure.type, `seed ${seed}`).toBe(IDIOMS[name][0]);
    const result = await solve(model, { engine: seed % 4 === 3 ? "highs" : "dmethod" });
    expectOptimum(model, result, `seed ${seed}`);
    expectWholeLedger(result, `seed ${seed}`);
    if (result.solution) expect(result.breakdown.chosen.length).toBeGreaterThan(0);
  }
});

test.each(Object.keys(IDIOMS))("a near miss of %s keeps its optimum", async (name) => {
  for (let seed = 0; seed < runs(12); seed++) {
    const [model, die] = [idiomModel(name, `near ${seed}`), dice(seed)];
    const [row, j] = [die.pick(model.rows), die.int(0, model.objective.length - 1)];
    die.pick([
      () => row.coefficients.splice(0, 1, die.pick([2, 0.5, -1]) * row.coefficients[0]),
      () => Object.assign(row, { upper: (row.upper ?? 0) + 2 }),
      () => Object.assign(row, die.pick([{ upper: null }, { lower: row.upper }])),
      () => model.rows.splice(model.rows.indexOf(row), 1),
      () => model.upper.splice(j, 1, die.pick([0, 2])),
      () => model.lower.splice(j, 1, 1),
      () => model.integer.splice(j, 1, !model.integer[j]),
      () => model.objective.splice(j, 1, -model.objective[j]),
    ])();
    if (row.lower !== null && row.upper !== null && row.lower > row.upper) continue;
    expectOptimum(model, await solve(model), `seed ${seed}`);
  }
});

test.each([
  ["1 − closed", turnedRound],
  ["overflow", turnedRound],
  ["y = demand · assigned", withoutAmounts],
  ["y ≤ demand · assigned", withoutAmounts],
  ["rows y = 0", withBounds],
  ["a redundant row", withoutImpliedRows],
  ["an index, and sites that open only if used", withoutIdleRules],
  ["a whole total", withFreeTotal],
])(
  "the reduction for %s leaves a model whose best plan is restored to the best of the original",
  async (name, reducer) => {
    let restored = 0;
    for (const seed of list(runs(6), (own) => own)) {
      const stated = idiomModel(name, `alone ${seed}`);
      const model = reducer === withoutIdleRules ? withFreeTotalSubstituted(stated) : stated;
      const [reduction, optimum] = [reducer(viewOf(model)), oracle(model)];
      expect(reduction.model).not.toEqual(model);
      if (typeof optimum === "string") continue;
      const { solution } = await solve(reduction.model, { engine: "highs" });
      const verdict = check(model, { values: reduction.restore(solution.values) });
      expect(verdict.violations).toEqual([]);
      expectClose(verdict.objective, optimum, 1e-6);
      restored++;
    }
    expect(restored).toBeGreaterThan(0);
  },
);

/** A gate's cost shows only in a model whose objective is not one column. */
function withFreeTotalSubstituted(model) {
  const total = model.objective.findIndex(Boolean);
  const row = model.rows.find(({ variables }) => variables.includes(total));
  const weightOf = (j) => row.coefficients[row.variables.indexOf(j)] ?? 0;
  const objective = model.objective.map((_, j) =>
    j === total ? 0 : (-model.objective[total] * weightOf(j)) / weightOf(total) + 0,
  );
  return { ...model, objective, rows: model.rows.filter((own) => own !== row) };
}

test.each(["1 − closed", "a bounded total", "a whole total", "an index, and sites that open only if used"])(
  "with %s, a start, the alternatives and the explanations are in the model's own variables",
  async (name) => {
    let [explained, others] = [0, 0];
    for (let seed = 0; seed < Math.max(2, runs(4)); seed++) {
      const model = idiomModel(name, `explained ${seed}`);
      const { solution, objective, explanation = [] } = await solve(model, { explain: true });
      if (!solution) continue;
      expectClose((await solve(model, { start: solution, signal: AbortSignal.abort() })).objective, objective);
      for (const { variable, value, objective: reversed } of explanation.slice(0, 4)) {
        expect(value).toBe(solution.values[variable]);
        const forced = oracle({
          ...model,
          lower: model.lower.with(variable, 1 - value),
          upper: model.upper.with(variable, 1 - value),
        });
        if (typeof forced === "number") expectClose(reversed, forced, 1e-6, `seed ${seed}`);
        else expect(reversed).toBe(null);
      }
      const { alternatives } = await solve(model, { alternatives: 2 });
      for (const other of alternatives) expectValidSolution(model, other);
      explained += explanation.length;
      others += alternatives.length;
    }
    expect([explained > 0, others > 0]).toEqual([true, true]);
  },
);

test("a bound on the total that the best plan just meets is kept, and one just below it leaves no plan", async () => {
  const model = idiomModel("a bounded total", 0);
  const total = model.objective.findIndex(Boolean);
  const best = (await solve({ ...model, upper: model.upper.with(total, null) })).solution.values[total];
  for (const engine of ["dmethod", "highs"]) {
    const statusAt = async (most) =>
      (await solve({ ...model, upper: model.upper.with(total, most) }, { engine })).status;
    expect([await statusAt(Number(best.toFixed(1))), await statusAt(best - 0.01)]).toEqual(["optimal", "infeasible"]);
  }
});

test.each([
  [700000, [8.3, 1.1], 6580000, null, 10],
  [1e6, [2, 3], 5000010, 0, 0],
  [1e10, [8, 5.5], -3, null, 135000000013],
])(
  "a total beside demands of %d is not moved by the noise of its terms",
  async (demand, costs, baseline, most, best) => {
    for (const isWhole of [true, false]) {
      const model = {
        kind: "linear",
        sense: "min",
        objective: [0, 0, 0, 0, 0, 0, 1],
        lower: [0, 0, 0, 0, 0, 0, null],
        upper: [1, 1, null, null, null, null, most],
        integer: [true, true, false, false, false, false, isWhole],
        rows: [
          ...[2, 3].map((j) => ({ variables: [j, j + 2], coefficients: [1, 1], lower: demand, upper: demand })),
          ...[0, 1].map((i) => ({ variables: [i, 2 + 2 * i, 3 + 2 * i], coefficients: [-2 * demand, 1, 1], upper: 0 })),
          { variables: list(7, (j) => j), coefficients: [10, 20, ...costs, 9, 9, -1], upper: baseline },
        ],
      };
      const { status, objective, solution } = await solve(model);
      expect(status).toBe("optimal");
      for (const value of [objective, solution.values[6]]) expect(value).toBeCloseTo(best, 4);
    }
  },
);

const path = scratch();
const twoSites = (objective, rows, rest = "") =>
  `Minimize\n ${objective}\nSubject To\n a1 + a2 - 50 A <= 0\n b1 + b2 - 50 B <= 0\n${rows}\n${rest}Binary\n A B\nEnd\n`;
const COST = "10 A + 10 B + a1 + a2 + 5 b1 + 5 b2";

test("a file with yields shows no amounts but its own, and takes no flag that would change them", () => {
  const file = path("yields.lp", twoSites(COST, " 0.5 a1 + b1 = 20\n 0.5 a2 + b2 = 20"));
  const { objective, kind, breakdown } = dmethodJson(["solve", file]);
  expect([objective, kind, breakdown.sites]).toEqual([145, "facility-location", undefined]);
  expect(dmethod(["solve", file, "--capacity", 30]).stderr).toContain("--capacity: this file has yields");
  expect(dmethodJson(["solve", file, "--open", 1]).objective).toBe(210);
});

test("behind a whole total the sites can be counted, and its best end is a bound", () => {
  const rows = ` a1 + b1 = 20\n a2 + b2 = 20\n ${COST} - t <= 0`;
  const file = path("total.lp", twoSites("t", rows, "Bounds\n t <= 500\nGeneral\n t\n"));
  expect(dmethodJson(["solve", file, "--open", 2]).objective).toBe(60);
  expect(dmethod(["solve", file, "--capacity", 30]).stderr).toContain("make the change in the file");
  const floored = path("floored.lp", twoSites("t", rows.replace("- t <=", "- t ="), "Bounds\n t >= 75\n"));
  expectClose(dmethodJson(["solve", floored, "--engine", "dmethod"]).objective, 75);
});
