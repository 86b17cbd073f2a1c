// Counting, evaluating and enumerating, against brute force.
import { describe, expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { check, generate } from "../../dist/index.js";
import { dMethod } from "../../docs/examples/own-search.ts";
import { bestOf } from "../support/brute-force.js";
import { expectClose } from "../support/expectations.js";
import { networkOptimum, PLANNER_FIELDS, plannersNetwork } from "../support/network-models.js";
import { dice, runs } from "../support/random.js";
import { awkwardAssignment } from "../support/site-variants.js";
import { solve } from "../support/solve.js";
import { FAMILIES, randomBox } from "../support/variant-families.js";

const isIn = ({ lower, upper }, integer, values) =>
  integer.every((isInteger, j) => !isInteger || (lower[j] <= values[j] && values[j] <= upper[j]));

function expectPlan(model, plan, objective, context) {
  if (objective === null) return expect(plan, context).toBe(null);
  expectClose(plan?.objective, objective, 1e-6, context);
  const verdict = check(model, plan.solution);
  expect(verdict.feasible, context).toBe(true);
  expectClose(verdict.objective, objective, 1e-6, context);
}

describe.each(FAMILIES)("$kind", ({ make, variantsOf, options, share = 1 }) => {
  test("each variant, each box, and a D-method made of them", async () => {
    let plans = 0;
    for (let seed = 0; seed < runs(60 * Math.max(share, 0.4)); seed++) {
      const [model, die] = [make(seed), dice(`variants ${seed}`)];
      const [{ sign, variants }, context] = [variantsOf(model), `${seed} ${JSON.stringify(model)}`];
      const solved = await solve(model);
      if (variants.length === 0 || solved.limit === "numerics") continue;
      const bounder = await createBounder(model, { ...options, method: die.pick(["priced", "priced", "lp", "paper"]) });
      const { integer } = bounder;
      if (!solved.recognised) expect(bounder.count(), context).toBe(solved.variants.total);
      for (const { values, objective } of die.shuffle(variants).slice(0, 6)) {
        const plan = bounder.evaluateVariant(values.map((value) => value ?? 0));
        expectPlan(model, plan, objective, `${values} ${context}`);
        if (plan) expect(isIn({ lower: values, upper: values }, integer, plan.solution.values), context).toBe(true);
      }
      for (let turn = 0; turn < 4; turn++) {
        const box = randomBox(bounder, die);
        const inside = variants.filter(({ values }) => isIn(box, integer, values));
        const each = bounder.count({
          lower: box.lower,
          upper: box.lower.map((least, j) => (integer[j] ? least : box.upper[j])),
        });
        if (!model.open) expect(bounder.count(box), context).toBe(each * BigInt(inside.length));
        const [best, cutoff] = [bestOf(sign, inside), die.pick([undefined, die.pick(variants).objective ?? undefined])];
        const lead = cutoff === undefined || best === null ? Infinity : sign * (best - cutoff);
        if (lead > 0 && lead < 1e-6 * (1 + Math.abs(best))) continue;
        const warmStart = die.chance(0.5) ? bounder.bound({ box, iterations: 3 }).warmStart : undefined;
        const plan = bounder.enumerate({ box, cutoff, warmStart });
        expectPlan(model, plan, lead > 0 ? best : null, `${JSON.stringify({ box, cutoff })} ${context}`);
        if (plan) expect(isIn(box, integer, plan.solution.values), context).toBe(true);
        plans += Number(plan !== null);
      }
      bounder.dispose();
      const { best, variants: ledger } = await dMethod(model, die.pick([2n, 8n]));
      expectPlan(model, best, bestOf(sign, variants), context);
      expect(ledger.bounded + ledger.fixed + ledger.enumerated, context).toBe(ledger.total);
    }
    expect(plans).toBeGreaterThan(0);
  });
});

test("assignments and planners' networks have the optimum of a solve", async () => {
  for (let seed = 0; seed < runs(40); seed++) {
    const model = seed % 2 ? awkwardAssignment(seed) : plannersNetwork([PLANNER_FIELDS[seed % 9]], seed);
    const optimum = seed % 2 ? (await solve(model)).objective : networkOptimum(model);
    expectPlan(
      model,
      (await dMethod(model, 4n)).best,
      typeof optimum === "number" ? optimum : null,
      JSON.stringify(model),
    );
  }
});

test("a continuous variable keeps to its range in the box", async () => {
  const rows = [{ variables: [0, 1], coefficients: [1, 1], upper: 4.5 }];
  const bounder = await createBounder({
    kind: "linear",
    sense: "max",
    objective: [2, 3],
    upper: [4, 9],
    integer: [true, false],
    rows,
  });
  expect(bounder.enumerate().solution.values).toEqual([0, 4.5]);
  expect(bounder.enumerate({ box: { lower: [0, 0], upper: [4, 1.25] } }).objective).toBe(9.75);
  expect(bounder.evaluateVariant([1, 77]).solution.values).toEqual([1, 3.5]);
  expect(bounder.evaluateVariant([5, 0])).toBe(null);
  expect(() => bounder.evaluateVariant([0.5, 0])).toThrow("x[0]: expected a whole number, found 0.5");
  expect(() => bounder.enumerate({ lower: [0, 0], upper: [1, 1] })).toThrow("belong in its box");
  expect(() => bounder.bound({ cutOff: 3 })).toThrow('write "cutOff" as "cutoff"');
  expect(bounder.count({ lower: [3, 0], upper: [2, 9] })).toBe(0n);
  bounder.dispose();
  expect(() => bounder.enumerate()).toThrow("disposed");
});

test("an endless range is refused until the box closes it", async () => {
  const bounder = await createBounder({ kind: "linear", sense: "min", objective: [1], integer: [true], rows: [] });
  for (const ask of ["count", "enumerate"]) expect(() => bounder[ask]()).toThrow("no finite range");
  expect(bounder.enumerate({ box: { lower: [2], upper: [9] } }).objective).toBe(2);
  bounder.dispose();
});

test("the example solves larger models of every kind", async () => {
  const sites = generate("facility-location", { sites: 8, customers: 16 });
  for (const model of [
    { ...sites, singleSource: true },
    generate("network", { plants: 3, depots: 8, customers: 15, products: 2 }),
    generate("fixed-charge", { variables: 25 }),
    generate("binary-program", { variables: 30 }),
    generate("investment-program", { projects: 12 }),
  ])
    expectPlan(model, (await dMethod(model, 4096n)).best, (await solve(model)).objective, model.kind);
});

test("count says that it takes the box itself", async () => {
  const bounder = await createBounder(generate("binary-program", { variables: 5, rows: 1 }));
  expect(() => bounder.count({ box: bounder.box })).toThrow("count takes the box itself");
  bounder.dispose();
});
