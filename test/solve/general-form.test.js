// Linear models that are of no kind, and have gates. The oracles are HiGHS and brute force.

import { expect, test } from "vitest";
import { check, generate } from "../../dist/index.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { blockModel, linkModel } from "../support/block-models.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { locationOptimum } from "../support/location-models.js";
import { list, manyRuns, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const isGeneral = (model) => formulatedModelOf(model).structure.type === "general";
const oracle = (model) => mipOptimum(model, { presolve: "off" });
const SETTINGS = [
  {},
  { threshold: Infinity },
  ...["priced", "lp", "paper"].map((bound) => ({ bound, threshold: 0, iterations: 3 })),
];

test.each([
  ["blocks", blockModel, 50],
  ["links", linkModel, 100],
])("models of %s have HiGHS's optimum under every bound", async (_, make, count) => {
  const statuses = new Set();
  for (const [seed, model] of list(manyRuns(count), (own) => make(own)).entries()) {
    const optimum = isGeneral(model) && oracle(model);
    for (const options of optimum === false ? [] : SETTINGS) {
      const [result, context] = [await solve(model, options), `seed ${seed} ${JSON.stringify(options)}`];
      statuses.add(result.status);
      expect(result.status, context).toBe(optimum === "infeasible" ? optimum : "optimal");
      expectWholeLedger(result, context);
      if (result.solution) expectClose(check(model, result.solution).objective, optimum, 1e-6, context);
    }
  }
  expect(statuses).toEqual(new Set(["optimal", "infeasible"]));
});

/** Each choice of the integers, with the optimum of its LP. */
function variantsOf(model) {
  let choices = [{ lower: model.lower, upper: model.upper }];
  for (const j of [...model.integer.keys()].filter((own) => model.integer[own]))
    choices = choices.flatMap(({ lower, upper }) =>
      list(upper[j] - lower[j] + 1, (k) => ({
        lower: lower.with(j, lower[j] + k),
        upper: upper.with(j, lower[j] + k),
      })),
    );
  return choices.map((choice) => ({
    values: choice.lower,
    objective: oracle({ ...model, ...choice, integer: undefined }),
  }));
}

test("the alternatives and the explanations are those of brute force", async () => {
  const isFew = ({ integer }) => integer.filter(Boolean).length <= 4;
  const models = [128, ...list(manyRuns(20), (seed) => seed)]
    .map((seed) => blockModel(`few ${seed}`))
    .filter((model) => isFew(model) && isGeneral(model));
  expect(models.length).toBeGreaterThan(5);
  for (const model of models) {
    const [variants, sign] = [variantsOf(model), model.sense === "min" ? 1 : -1];
    const ranked = variants
      .filter(({ objective }) => objective !== "infeasible")
      .sort((left, right) => sign * (left.objective - right.objective));
    const { objective, alternatives = [], variants: ledger } = await solve(model, { alternatives: 3 });
    const found = objective === null ? [] : [objective, ...alternatives.map((own) => own.objective)];
    expect([found.length, ledger.total]).toEqual([Math.min(4, ranked.length), BigInt(variants.length)]);
    for (const [k, own] of found.entries()) expectClose(own, ranked[k].objective, 1e-6);
    for (const { variable, value, objective: reversed } of (await solve(model, { explain: true })).explanation ?? []) {
      const best = ranked.find(({ values }) => values[variable] !== value);
      if (best) expectClose(reversed, best.objective, 1e-6);
      else expect(reversed).toBe(null);
    }
  }
});

test("a stopped search goes on from its checkpoint, also by HiGHS, and rows that were divided and rounded change nothing", async () => {
  const rounded = (value) => (value === null ? null : Number((value / 60).toPrecision(12)));
  let stopped = 0;
  for (const model of list(runs(20), (seed) => blockModel(`resumed ${seed}`)).filter(isGeneral)) {
    const [saved, whole] = [[], await solve(model)];
    const { limit } = await solve(model, {
      threshold: 0,
      iterations: 1,
      subgraphLimit: 2,
      checkpoint: (data) => saved.push(JSON.stringify(data)),
    });
    if (limit) stopped++;
    const rows = model.rows.map((row) => ({
      ...row,
      coefficients: row.coefficients.map(rounded),
      lower: rounded(row.lower),
      upper: rounded(row.upper),
    }));
    const results = [await solve({ ...model, rows })];
    for (const engine of ["dmethod", "highs"])
      results.push(await solve(model, { engine, resume: JSON.parse(saved.at(-1)) }));
    expect(results.map(({ status }) => status)).toEqual(results.map(() => whole.status));
    for (const { objective } of whole.solution ? results : []) expectClose(objective, whole.objective, 1e-6);
  }
  expect(stopped).toBeGreaterThan(0);
});

/** Two sites of up to two units, which may make in the first period what they ship in the second. */
function stockModel(demands) {
  const ship = (site, t, j) => 8 + 8 * site + 4 * t + j;
  const [made, kept] = [(site, t) => 2 + 2 * site + t, (site) => 6 + site];
  const ofSite = (site, t) => [
    { variables: [made(site, t), site], coefficients: [1, -10], upper: 0 },
    {
      variables: [...list(4, (j) => ship(site, t, j)), made(site, t), kept(site)],
      coefficients: [1, 1, 1, 1, -1, t === 0 ? 1 : -1],
      ...{ lower: 0, upper: 0 },
    },
  ];
  const demandsIn = (t) =>
    list(4, (j) => ({
      variables: [ship(0, t, j), ship(1, t, j)],
      coefficients: [1, 1],
      lower: demands[t],
      upper: demands[t],
    }));
  return {
    ...{ kind: "linear", sense: "min", objective: list(24, (j) => (j < 2 ? 50 : 1 + (j % 3))) },
    ...{ integer: list(24, (j) => j < 2), upper: list(24, (j) => (j < 2 ? 2 : null)) },
    rows: [0, 1].flatMap((t) => [...ofSite(0, t), ...ofSite(1, t), ...demandsIn(t)]),
  };
}

test.each([
  [[6, 1], 2.4],
  [[1, 6], 1.4],
])(
  "with stock and demands of %j, the covering knapsack asks for %d units, and a note says what was found",
  async (demands, units) => {
    const [model, notes] = [stockModel(demands), []];
    const { tiers, capacity, blocks } = formulatedModelOf(model).structure;
    expectClose(tiers[0].demand / capacity[0], units, 1e-9);
    expect(blocks.every(({ gates }) => gates.length === 1)).toBe(true);
    await solve(model, { onNote: (note) => notes.push(note) });
    expect(notes).toEqual([expect.stringMatching(/2 gates, \d+ blocks, \d+ dualised rows and 1 covering knapsack$/)]);
  },
);

test("independent parts are not taken for one general model", () => {
  const one = stockModel([6, 1]);
  const twice = (field) => ({ [field]: [...one[field], ...one[field]] });
  const moved = one.rows.map((row) => ({ ...row, variables: row.variables.map((j) => j + 24) }));
  const both = { ...one, ...twice("objective"), ...twice("integer"), ...twice("upper"), rows: [...one.rows, ...moved] };
  expect([one, both].map(isGeneral)).toEqual([true, false]);
});

test("facility location whose lanes fall into parts has a covering knapsack for each, and HiGHS's optimum", async () => {
  for (let seed = 0; seed < runs(20); seed++) {
    const plain = generate("facility-location", { sites: 8, customers: 12, ratio: 3, seed });
    const unitCost = plain.unitCost.map((costs, site) => costs.map((cost, j) => (site % 2 === j % 2 ? cost : null)));
    const model = { ...plain, unitCost, coordinates: undefined, singleSource: seed % 3 === 0 };
    expect(formulatedModelOf(model).structure.tiers.map(({ sites }) => sites.length)).toEqual([4, 4]);
    const optimum = locationOptimum(model);
    for (const options of SETTINGS) {
      const { objective } = await solve(model, options);
      if (typeof optimum === "number") expectClose(objective, optimum, 1e-6, `seed ${seed}`);
      else expect(objective).toBe(null);
    }
  }
});

test("amounts of many millions give the same optimum, scaled", async () => {
  let compared = 0;
  for (let seed = 0; seed < runs(60); seed++) {
    const [plain, large] = [1, 1e5].map((scale) => ({ ...blockModel(`large ${seed}`, scale), constant: 0 }));
    if (!isGeneral(large)) continue;
    compared++;
    const [expected, result] = [await solve(plain), await solve(large)];
    expect(result.status, `seed ${seed}`).toBe(expected.status);
    if (expected.solution) expectClose(result.objective / 1e5, expected.objective, 1e-6, `seed ${seed}`);
  }
  expect(compared).toBeGreaterThan(0);
});
