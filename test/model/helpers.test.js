import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { formatModel, parseModel, readModel } from "../../dist/io/index.js";
import { withoutHelpers } from "../../dist/model/presolve/helpers.js";
import { expectClose, expectValidSolution } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, manyRuns, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

/** Each adds helper columns to a linear model, in place. `bounds` gives those of a new column. */
const DISGUISES = {
  constant(model, column) {
    const j = column(7, 3, 3);
    const [row] = model.rows;
    if (row)
      model.rows[0] = {
        ...withTerm(row, j, 2),
        lower: row.lower === null ? null : row.lower + 6,
        upper: row.upper === null ? null : row.upper + 6,
      };
  },
  slack(model, column) {
    const i = model.rows.findLastIndex(({ lower, upper }) => lower === null && upper !== null);
    if (i >= 0) model.rows[i] = { ...withTerm(model.rows[i], column(0, 0, null), 1), lower: model.rows[i].upper };
  },
  "named sum"(model, column, bounds) {
    const i = model.rows.findLastIndex(({ variables }) => variables.length > 2);
    if (i < 0) return;
    const [row, j] = [model.rows[i], column(0, ...bounds())];
    model.rows.push({ ...withTerm(row, j, -2), name: "sum", lower: 0, upper: 0 });
    model.rows[i] = { ...row, variables: [j], coefficients: [2] };
  },
  "total of parts"(model, column, bounds) {
    const parts = [true, false].map((isWhole) => {
      const variables = [...model.objective.keys()].filter(
        (j) => model.objective[j] !== 0 && model.integer[j] === isWhole,
      );
      const j = column(0, ...bounds());
      model.rows.push(
        withTerm({ variables, coefficients: variables.map((own) => model.objective[own]), lower: 0, upper: 0 }, j, -1),
      );
      return j;
    });
    model.objective.fill(0);
    const sides = model.sense === "min" ? { lower: 0, upper: null } : { lower: null, upper: 0 };
    model.rows.push({ variables: [...parts, column(1, ...bounds())], coefficients: [-1, -1, 1], ...sides });
  },
};

const withTerm = (row, j, coefficient) => ({
  ...row,
  variables: [...row.variables, j],
  coefficients: [...row.coefficients, coefficient],
});

async function disguised(model, names, bounds = () => [null, null]) {
  const { names: _, ...linear } = structuredClone(await parseModel(formatModel(model, "mps")));
  linear.rows = linear.rows.map((row) => ({ lower: null, upper: null, ...row }));
  const column = (cost, lower, upper) => {
    for (const [field, value] of Object.entries({ objective: cost, lower, upper, integer: false }))
      linear[field].push(value);
    return linear.objective.length - 1;
  };
  for (const name of names) DISGUISES[name](linear, column, bounds);
  return linear;
}

test.each([
  ["constant-column.lp", 28496],
  ["objective-variable.lp", 27996],
  ["range-slack.lp", 27996],
])("%s is facility location", async (name, value) => {
  const model = await readModel(`test/fixtures/models/${name}`);
  const result = await solve(model);
  expect(result).toMatchObject({ kind: "facility-location", status: "optimal", objective: value });
  expectValidSolution(model, result);
});

test.each([
  generate("facility-location", { sites: 8, customers: 15 }),
  generate("network", { plants: 3, depots: 5, customers: 10 }),
  generate("fixed-charge", { variables: 15 }),
  generate("binary-program", { variables: 20 }),
  generate("investment-program", { projects: 20 }),
])("$kind is recognised under each helper, and under all of them", async (model) => {
  const { objective } = await solve(model);
  for (const names of [...Object.keys(DISGUISES).map((name) => [name]), Object.keys(DISGUISES)]) {
    const linear = await disguised(model, names);
    const result = await solve(linear);
    expect([result.kind, result.status], String(names)).toEqual([model.kind, "optimal"]);
    expectClose(result.objective, objective + (names.includes("constant") ? 21 : 0));
    expectValidSolution(linear, result);
  }
});

test("beside helpers, a budget sets the model's own row, and a forced site stays a site", async () => {
  const model = generate("facility-location", { sites: 5, customers: 8 });
  const linear = await disguised(model, ["constant", "named sum"]);
  linear.rows.push({ name: "budget", variables: [0, 1, 2, 3, 4], coefficients: [1, 1, 1, 1, 1], upper: 0 });
  const result = await solve(await parseModel(JSON.stringify(linear), { budget: 4, forceOpen: ["x2"] }));
  const expected = await solve({ ...model, count: { max: 4 }, open: [null, true, null, null, null] });
  expectClose(result.objective, expected.objective + 21);
  expectClose(result.breakdown.costs.fixed, expected.breakdown.costs.fixed);
});

test("a loose bound on the total leaves the kind", async () => {
  const model = generate("facility-location", { sites: 8, customers: 15 });
  const result = await solve(await disguised(model, ["total of parts"], () => [0, 1e9]));
  expect(result.kind).toBe(model.kind);
  expectClose(result.objective, (await solve(model)).objective);
});

test("selling at most the demand is facility location, with HiGHS's optimum", async () => {
  for (let seed = 0; seed < runs(8); seed++) {
    const linear = await disguised(
      generate("facility-location", { sites: 4, customers: 6, seed }),
      seed % 2 ? ["constant"] : [],
    );
    const price = dice(seed).int(5, 40);
    linear.objective = linear.objective.map((cost, j) => (linear.integer[j] ? 0 : price) - cost);
    linear.sense = "max";
    for (const row of linear.rows) if (row.lower === row.upper) row.lower = null;
    const result = await solve(linear);
    expect(result.kind).toBe("facility-location");
    expectClose(result.objective, mipOptimum(linear), 1e-6);
    expectValidSolution(linear, result);
  }
});

test.each(KINDS)("%s: helpers with bounds that bind keep HiGHS's optimum", async (kind) => {
  let reductions = 0;
  for (let seed = 0; seed < manyRuns(25); seed++) {
    const [die, model] = [dice(seed), tinyModel(kind, seed, TAME.slice(0, 2))];
    if ((model.objective ?? model.profit ?? model.revenue ?? model.capacity).length === 0) continue;
    const names = Object.keys(DISGUISES).filter(() => die.chance(0.6));
    const linear = await disguised(model, names, () => [
      die.pick([null, null, 0, -5, 4]),
      die.pick([null, null, 30, 300]),
    ]);
    const [expected, result] = [mipOptimum(linear), await solve(linear)];
    expect(result.status, `seed ${seed}`).toBe(typeof expected === "string" ? expected : "optimal");
    if (typeof expected === "string") continue;
    expectClose(result.objective, expected, 1e-6, `seed ${seed}`);
    for (const reduced of withoutHelpers(linear)) {
      const { objective, solution } = await solve(reduced.model);
      expectClose(objective, expected, 1e-6, `seed ${seed}`);
      expectValidSolution(
        linear,
        { objective, solution: { values: reduced.restore(solution.values) } },
        `seed ${seed}`,
      );
      reductions++;
    }
  }
  expect(reductions).toBeGreaterThan(3);
});
