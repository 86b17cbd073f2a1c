// Models too large for brute force, against HiGHS's MIP solver.
import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, dot, isThorough, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

async function expectAgreement(model, options, context, optimum = mipOptimum(model, { presolve: "off" })) {
  const result = await solve(model, { timeLimit: 60, ...options });
  expect(result.status, context).toBe(typeof optimum === "string" ? optimum : "optimal");
  if (result.variants && optimum !== "unbounded") expectWholeLedger(result, context);
  if (typeof optimum === "string") return result;
  expectClose(result.objective, optimum, 2e-7, context);
  expectValidSolution(model, result, context);
  return result;
}

test.each(KINDS)("tiny %s models", async (kind) => {
  for (let seed = 0; seed < runs(40); seed++)
    await expectAgreement(tinyModel(kind, `highs ${seed}`, TAME), {}, `seed ${seed}`);
});

const negated = (die, values) => values.map((value) => (die.chance(0.15) ? -value : value));
const MEDIUM = {
  "facility-location": (seed, die) => {
    const model = generate("facility-location", { sites: 10, customers: 18, ratio: die.pick([1.2, 2, 6]), seed });
    return {
      ...model,
      unitCost: model.unitCost.map((costs) => costs.map((cost) => (die.chance(0.25) ? null : 8 * cost))),
    };
  },
  "fixed-charge": (seed, die) => {
    const model = generate("fixed-charge", { variables: 18, rows: 3, tightness: 0.4, seed });
    return seed % 2 ? model : { ...model, charge: negated(die, model.charge), weight: negated(die, model.weight) };
  },
  "binary-program": (seed, die) => {
    const model = generate("binary-program", { variables: 32, rows: 3, seed });
    return { ...model, profit: negated(die, model.profit), usage: model.usage.map((row) => negated(die, row)) };
  },
  "investment-program": (seed) => generate("investment-program", { projects: 13, continuous: 0.3 * (seed % 2), seed }),
};

test.each(Object.keys(MEDIUM))("medium %s models under every bound method", async (kind) => {
  for (let seed = 0; seed < runs(5); seed++) {
    const model = MEDIUM[kind](seed, dice(seed));
    const optimum = mipOptimum(model, { presolve: "off" });
    const settings = [
      {},
      { threshold: 0 },
      { threshold: 6, bound: "lp" },
      { threshold: Infinity },
      { threshold: kind === "investment-program" ? 18 : 8, bound: "paper", iterations: 3 },
    ];
    for (const options of settings)
      await expectAgreement(model, options, `seed ${seed} ${JSON.stringify(options)}`, optimum);
  }
});

test("linear models with free and unbounded variables", async () => {
  const statuses = new Set();
  for (let seed = 0; seed < runs(150); seed++) {
    const die = dice(seed);
    const size = die.int(2, 5);
    const known = list(size, () => die.int(0, 9));
    const rows = list(die.int(2, 6), () => {
      const coefficients = list(size, () => die.int(-4, 9));
      const reached = dot(coefficients, known);
      return {
        variables: list(size, (j) => j),
        coefficients,
        ...die.pick([{ lower: reached - die.int(0, 5) }, { upper: reached + die.int(0, 5) }]),
      };
    });
    const model = {
      kind: "linear",
      sense: die.pick(["min", "max"]),
      objective: list(size, () => die.int(-3, 9) + die.int(1, 99) / 100),
      lower: list(size, () => die.pick([0, 0, null])),
      integer: list(size, () => die.chance(0.6)),
      rows,
    };
    // `known` is feasible, so the model is unbounded just if its LP is.
    const optimum =
      mipOptimum({ ...model, integer: undefined }, { presolve: "off" }) === "unbounded" ? "unbounded" : undefined;
    statuses.add((await expectAgreement(model, {}, `seed ${seed} ${JSON.stringify(model)}`, optimum)).status);
  }
  expect([...statuses].sort()).toEqual(["optimal", "unbounded"]);
});

test.runIf(isThorough)("a model with too many rows for the dense simplex", async () => {
  const die = dice(1);
  const rows = list(260, () => ({
    variables: die.shuffle(list(30, (j) => j)).slice(0, 5),
    coefficients: list(5, () => die.int(1, 3)),
    lower: 1,
  }));
  const model = {
    kind: "linear",
    sense: "min",
    objective: list(30, () => die.int(1, 40)),
    upper: list(30, () => 1),
    integer: list(30, () => true),
    rows,
  };
  for (const options of [{}, { threshold: 26, iterations: 2 }]) await expectAgreement(model, options, "");
});
