import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { generate } from "../../dist/index.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, dot, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

/** Blocks with one or two rows, some of them targets or equations, and up to three rows across them. */
function blockModel(seed, blocks, size) {
  const { int, chance, pick } = dice(`blocks ${seed}`);
  const [columns, unit, isMixed] = [blocks * size, pick([1, 1, 0.25, 0.1]), seed % 5 === 0];
  const rowOn = (variables, share) => {
    const coefficients = variables.map(() => unit * int(seed % 7 === 0 ? -5 : 1, 30));
    const side = dot(
      coefficients,
      variables.map(() => Number(chance(share))),
    );
    return {
      variables,
      coefficients,
      ...pick([...list(8, () => ({ upper: side })), { lower: side / 2 }, { lower: side - 9 * unit, upper: side }]),
    };
  };
  const own = list(blocks, (k) =>
    list(seed % 3 === 0 ? 2 : 1, () =>
      rowOn(
        list(size, (j) => k * size + j),
        0.5,
      ),
    ),
  );
  const across = list(pick([0, 1, 1, 2]), () =>
    rowOn(
      list(columns, (j) => j),
      0.3,
    ),
  );
  const needs = list(pick([0, 0, 2]), () => ({
    variables: [int(0, size - 1), int(size, columns - 1)],
    coefficients: [1, -1],
    upper: 0,
  }));
  return {
    kind: "linear",
    sense: "max",
    objective: list(columns, () => int(-3, 40) + (seed % 4 === 0 ? int(0, 99) / 97 : 0)),
    upper: list(columns, () => (isMixed ? int(1, 2) : 1)),
    integer: list(columns, (j) => !isMixed || j % 11 !== 0),
    rows: [...own.flat(), ...across, ...needs],
  };
}

test("blocks, coupled or not, give the optimum of HiGHS, also when resumed; and no bound is below it", async () => {
  for (let seed = 0; seed < runs(30); seed++) {
    const [model, context] = [blockModel(seed, 3, 10), `seed ${seed}`];
    const optimum = mipOptimum(model);
    let resume;
    await solve(model, {
      subgraphLimit: 1 + (seed % 4),
      checkpoint: (own) => {
        resume = own;
      },
    });
    for (const options of [{}, { threshold: 8, iterations: 4 }, { resume }]) {
      const result = await solve(model, options);
      expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : optimum);
      expectWholeLedger(result, context);
      if (!result.solution) continue;
      expectClose(result.objective, optimum, 1e-7, context);
      expectValidSolution(model, result, context);
    }
    if (typeof optimum !== "number") continue;
    const bounder = await createBounder(model);
    expect(bounder.bound().bound, context).toBeGreaterThan(optimum - 1e-6);
    bounder.dispose();
  }
});

test("the alternatives of blocks are those of enumeration", async () => {
  for (let seed = 1; seed < runs(15); seed++) {
    const model = blockModel(seed, 2, 8);
    if (seed % 5 === 0) continue;
    const holds = (x) =>
      model.rows.every(({ variables, coefficients, lower = -Infinity, upper = Infinity }) => {
        const use = coefficients.reduce((total, own, k) => total + own * ((x >> variables[k]) & 1), 0);
        return use >= lower - 1e-9 && use <= upper + 1e-9;
      });
    const values = list(2 ** 16, (x) => x)
      .filter(holds)
      .map((x) => model.objective.reduce((total, own, j) => total + own * ((x >> j) & 1), 0));
    const best = values.sort((left, right) => right - left).slice(0, 5);
    const { objective, alternatives = [] } = await solve(model, { alternatives: 4 });
    const found = objective === null ? [] : [objective, ...alternatives.map((own) => own.objective)];
    expect(found.length, `seed ${seed}`).toBe(best.length);
    for (const [k, value] of best.entries()) expectClose(found[k], value, 1e-7, `seed ${seed}`);
  }
});

test.each([
  [{}, 1],
  [{ overall: 0.9 }, 1],
  [{ overall: 0.9, prerequisites: 0.1 }, 200],
  [{ years: 2 }, 5000],
])("twelve departments with %j take at most %i subgraphs", async (parameters, subgraphLimit) => {
  const { status } = await solve(generate("departments", { departments: 12, ...parameters }), { subgraphLimit });
  expect(status).toBe("optimal");
});
