import { expect, test } from "vitest";
import { expectClose, expectValidSolution } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

function smallModel(seed, integerShare) {
  const die = dice(`open ${seed}`);
  const size = die.int(2, 3);
  const row = () => {
    const [side, factor] = [die.int(-9, 20), die.pick([1, 1, 2, 3])];
    const sides = die.pick([
      { lower: side },
      { upper: side },
      { lower: side, upper: side },
      { lower: side, upper: side + 1 },
    ]);
    return { variables: list(size, (j) => j), coefficients: list(size, () => factor * die.int(-4, 4)), ...sides };
  };
  return {
    kind: "linear",
    sense: die.pick(["min", "max"]),
    objective: list(size, () => die.int(-2, 2)),
    lower: list(size, () => die.pick([0, 0, null])),
    integer: list(size, () => die.chance(integerShare)),
    rows: list(die.int(1, 2), row),
  };
}

const within = (model, radius) => ({
  ...model,
  lower: model.lower.map((least) => least ?? -radius),
  upper: model.lower.map(() => radius),
});

test("small integer models without bounds end, with the answer that ever wider boxes lead to", async () => {
  const statuses = new Set();
  for (let seed = 0; seed < runs(250); seed++) {
    const model = smallModel(seed, 0.9);
    const context = `seed ${seed} ${JSON.stringify(model)}`;
    const [near, far] = [mipOptimum(within(model, 200)), mipOptimum(within(model, 600))];
    const result = await solve(model, { timeLimit: 20 });
    statuses.add(result.status);
    const isStable = Math.abs(near - far) < 1e-6;
    expect(result.status, context).toBe(far === "infeasible" ? far : isStable ? "optimal" : "unbounded");
    if (!isStable) continue;
    expectClose(result.objective, far, 1e-6, context);
    expectValidSolution(model, result, context);
  }
  expect([...statuses].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
});

test("the units of rows, columns and costs do not change a verdict", async () => {
  let settled = 0;
  for (let seed = 0; seed < runs(300); seed++) {
    const [model, die] = [smallModel(seed, 0), dice(seed)];
    const unit = () => 2 ** die.pick([-40, -33, 0, 0, 14]);
    const [columns, money] = [model.objective.map(unit), unit()];
    const rows = model.rows.map((row) => {
      const factor = unit();
      const [lower, upper] = [row.lower, row.upper].map((side) => (side === undefined ? null : side * factor));
      return { ...row, lower, upper, coefficients: row.coefficients.map((entry, j) => entry * factor * columns[j]) };
    });
    const objective = model.objective.map((cost, j) => cost * money * columns[j]);
    const [plain, scaled] = [await solve(model), await solve({ ...model, objective, rows })];
    if (scaled.limit === "numerics") continue;
    settled++;
    expect(scaled.status, `seed ${seed}`).toBe(plain.status);
    if (plain.solution) expectClose(scaled.objective / money, plain.objective, 1e-6, `seed ${seed}`);
  }
  expect(settled).toBeGreaterThan(0.9 * runs(300));
});

test.each([1, 0.01, 1e6])("an optimum of 0 is proven, with penalties of %s", async (penalty) => {
  const die = dice(penalty);
  const [people, days] = [40, 4];
  const rows = list(days, (day) => ({
    variables: [...list(people, (j) => j), people + day],
    coefficients: [...list(people, () => die.int(1, 40)), 1],
    lower: 400,
  }));
  const objective = list(people + days, (j) => (j < people ? 0 : penalty));
  const bounds = { upper: objective.map((cost) => (cost ? 1e9 : 1)), integer: objective.map((cost) => !cost) };
  const result = await solve({ kind: "linear", sense: "min", objective, ...bounds, rows }, { subgraphLimit: 1e5 });
  expect(result).toMatchObject({ status: "optimal", objective: 0, gap: 0 });
});
