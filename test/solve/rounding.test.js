// Modelling tools write twelve digits, so 40/60 becomes 0.666666666667. A row that is exactly full must still be met.

import { describe, expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { formatModel, parseModel } from "../../dist/io/index.js";
import { assignmentModel } from "../support/assignment-models.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { withFields } from "../support/location-models.js";
import { tinyNetwork } from "../support/network-models.js";
import { dice, runs } from "../support/random.js";
import { serviceModel } from "../support/service-models.js";
import { solve } from "../support/solve.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

const divider = (divisor, digits = 12) => {
  const divide = (value) =>
    Array.isArray(value) ? value.map(divide) : value && Number((value / divisor).toPrecision(digits));
  return divide;
};
const dividedRow = (row, divide) => ({
  ...row,
  ...{ coefficients: divide(row.coefficients), lower: divide(row.lower), upper: divide(row.upper) },
});
const mapped = (model, keys, change) =>
  Object.fromEntries(keys.filter((key) => model?.[key] !== undefined).map((key) => [key, change(model[key])]));

/** The model in its own kind, with its amounts counted in a unit that is `divisor` times as large. */
function inOtherUnits(model, divisor) {
  const divide = divider(divisor);
  const multiply = (value) => (Array.isArray(value) ? value.map(multiply) : value && value * divisor);
  const rows = (list) => list.map((row) => dividedRow(row, divide));
  const isOfSites = model.kind === "network" || (model.kind === "facility-location" && !model.use);
  return {
    ...model,
    ...mapped(model, ["usage", "available", "weight", "budget", "capacity", "use"], divide),
    ...mapped(model, ["resourceUse", "resourceMin", "resourceMax", "minimum", "productCapacity"], divide),
    ...mapped(model, ["limits", "targets"], (own) => mapped(own, Object.keys(own), divide)),
    ...mapped(model, ["rows", "rules"], rows),
    ...(isOfSites && {
      demand: divide(model.demand),
      ...mapped(model, ["unitCost", "unmetCost", "handlingCost", "productCost", "rate"], multiply),
    }),
    ...(model.kind === "network" && {
      lanes: { ...model.lanes, cost: multiply(model.lanes.cost), capacity: divide(model.lanes.capacity) },
      flowRules: model.flowRules?.map((rule) => ({ ...rule, lower: divide(rule.lower), upper: divide(rule.upper) })),
    }),
  };
}

/** The model as a tool would write it, each row divided by its own number. */
async function asRoundedRows(model, die) {
  const linear = await parseModel(formatModel(model, "mps", { links: die.chance(0.3) }));
  const digits = die.pick([12, 12, 13]);
  return { ...linear, rows: linear.rows.map((row) => dividedRow(row, divider(die.pick([3, 7, 60]), digits))) };
}

const MAKERS = {
  ...Object.fromEntries(KINDS.map((kind) => [kind, (seed) => tinyModel(kind, `rounded ${seed}`, TAME)])),
  "facility location with rules": (seed) =>
    withFields(tinyModel("facility-location", `rounded ${seed}`, ["ties", "whole"]), seed % 32, seed),
  assignment: (seed) => assignmentModel(seed),
  network: (seed) => tinyNetwork(dice(seed).int(0, 511), `rounded ${seed}`, { mostInTier: 2, mostCustomers: 3 }),
  service: (seed) => serviceModel(seed).model,
};
const SETTINGS = [{}, { threshold: 0 }, { threshold: Infinity }, { threshold: 0, bound: "lp" }, { bound: "paper" }];

describe.each(Object.keys(MAKERS))("%s", (kind) => {
  test("dividing the rows by 3, 7 or 60 and keeping twelve digits leaves the optimum as it is", async () => {
    for (let seed = 0; seed < runs(60); seed++) {
      const [model, die] = [MAKERS[kind](seed), dice(`divisors ${seed}`)];
      const exact = await solve(model);
      const forms = [await asRoundedRows(model, die)];
      if (model.objective !== "most-covered") forms.push(inOtherUnits(model, die.pick([3, 7, 60])));
      for (const rounded of model.objective === "longest-distance" ? forms.slice(0, 1) : forms) {
        const options = die.pick(SETTINGS);
        const context = `seed ${seed} ${JSON.stringify({ options, rounded })}`;
        const result = await solve(rounded, { ...options, iterations: 5 });
        expect(result.status, context).toBe(exact.status);
        expectWholeLedger(result, context);
        if (!exact.solution) continue;
        expectClose(result.objective, exact.objective, 2e-7, context);
        expect(check(rounded, result.solution).violations, context).toEqual([]);
      }
    }
  });
});

const knapsack = (weights, side) => ({
  kind: "binary-program",
  profit: weights.map(() => 1),
  usage: [weights],
  available: [side],
});

test.each([
  [[1_000_000_000_001], 1e12, 0],
  [[500_000_000_000, 500_000_000_001], 1e12, 1],
  [[10_000_000_000.01], 1e10, 0],
  [[0.666666666667, 0.333333333334], 0.999999999999, 1],
  [[0.666666666667, 0.666666666667, 0.666666666667], 2, 3],
  [[333333333.333, 333333333.333, 666666666.667], 1333333333.33, 3],
  [[Math.SQRT2, Math.PI].map(divider(1)), divider(1)(Math.SQRT2 + Math.PI), 2],
])("of the weights %j, %d holds %d", async (weights, side, count) => {
  const model = knapsack(weights, side);
  expect((await solve(model)).objective).toBe(count);
  expect(check(model, { values: weights.map(() => 1) }).feasible).toBe(count === weights.length);
});

test.each([1e9, 33333333.3333, 333333333.333])("a big M of %d lets nothing through", async (big) => {
  const model = { kind: "linear", sense: "max", objective: [1000, -1e6], upper: [5, 1], integer: [false, true] };
  const closed = { ...model, rows: [{ variables: [0, 1], coefficients: [0.333333333333, -big], upper: 0 }] };
  expect((await solve(closed)).solution.values).toEqual([0, 0]);
  expect(check(closed, { values: [1e-4, 0] }).feasible).toBe(false);
});

test("a big M beside a decimal side leaves a continuous variable no room", async () => {
  const rows = [{ variables: [0, 1], coefficients: [1, 1e9], upper: 1000000005.25 }];
  const model = { kind: "linear", sense: "max", objective: [1, 0], lower: [0, 1], upper: [9, 1], rows };
  expect((await solve({ ...model, integer: [false, true] })).objective).toBe(5.25);
});

test("a rounded bound, and a rounded service level, are met", async () => {
  const rows = [{ variables: [0, 1], coefficients: [3, -2], upper: 0 }];
  const bounded = { kind: "linear", sense: "min", objective: [0, 1], lower: [6666.66666667, 0], rows };
  const { objective, solution } = await solve({ ...bounded, integer: [false, true] });
  expect([objective, solution.values[0]]).toEqual([10000, 6666.66666667]);

  const distance = [0, 1, 2].map((site) => [0, 1, 2].map((j) => (j === site ? 0 : 9)));
  const sites = { kind: "facility-location", capacity: [null, null, null], fixedCost: [0, 0, 0], demand: [1, 1, 1] };
  const service = { distance, objective: "fewest-sites", within: 1, service: 0.666666666667 };
  expect((await solve({ ...sites, ...service })).objective).toBe(2);
});
