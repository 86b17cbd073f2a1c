import { describe, expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { generate } from "../../dist/index.js";
import { bestOf } from "../support/brute-force.js";
import { expectClose } from "../support/expectations.js";
import { dice, manyRuns, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { FAMILIES, randomBox } from "../support/variant-families.js";

/** The report of a run that is told to wrap up after `pauses` pauses. */
function interrupted(steps, pauses) {
  for (let pause = 0; ; pause++) {
    const { done, value } = steps.next(pause > pauses);
    if (done) return value;
  }
}

describe.each(FAMILIES)("$kind", ({ make, variantsOf, options, share = 1, tolerance = 1e-12 }) => {
  test.each([
    ["priced", 300],
    ["lp", 150],
    ["paper", 60],
  ])("no %s bound or fixing of any box at any iteration loses its optimum", async (method, models) => {
    const seen = new Set();
    for (let seed = 0; seed < manyRuns(Math.max(method === "paper" && share < 1 ? 130 : 40, share * models)); seed++) {
      const die = dice(seed);
      const model = make(seed);
      const { sign, variants } = variantsOf(model);
      if (variants.length === 0) continue;
      const bounder = await createBounder(model, { ...options, method });
      let warmStart;
      for (const iterations of [1, 2, 3, 5, 12, 60]) {
        const box = randomBox(bounder, die);
        const inside = variants.filter(({ values }) =>
          values.every((value, j) => value === null || (value >= box.lower[j] && value <= box.upper[j])),
        );
        const optimum = bestOf(sign, inside);
        const cutoff = die.chance(0.6) ? (die.pick(variants).objective ?? undefined) : undefined;
        const request = { box, warmStart, cutoff, iterations };
        const report = die.chance(0.2) ? interrupted(bounder.steps(request), 1) : bounder.bound(request);
        const context = `seed ${seed}, ${iterations} iterations, ${JSON.stringify({ model, box, cutoff })}`;
        warmStart = die.chance(0.8) ? report.warmStart : report.warmStart.map(() => die.real(-50, 50));
        seen.add(report.outcome).add(report.fixings.length > 0 && "fixings");
        if (optimum === null) continue;
        const slack = tolerance * (1 + Math.abs(optimum));
        expect(sign * (report.bound - optimum), context).toBeGreaterThanOrEqual(-slack);
        if (report.outcome === "cutoff") expect(sign * (cutoff - optimum), context).toBeGreaterThanOrEqual(-slack);
        const lost = inside.filter(({ values }) =>
          report.fixings.some(({ variable, lower, upper }) => values[variable] < lower || values[variable] > upper),
        );
        if (bestOf(sign, lost) !== null)
          expect(sign * (cutoff - bestOf(sign, lost)), context).toBeGreaterThanOrEqual(-slack);
      }
      bounder.dispose();
    }
    expect([...seen]).toEqual(expect.arrayContaining(["cutoff", "infeasible", "converged", "fixings"]));
  });
});

test("rough runs, where many sites are to be chosen, stay below the optimum and lead to it", async () => {
  for (let seed = 0; seed < runs(3); seed++) {
    const model = generate("facility-location", { sites: 80, customers: 120, ratio: 1.5 + seed / 4, seed });
    const { objective } = await solve(model, { bound: "lp" });
    expectClose((await solve(model)).objective, objective, 2e-7);
    const bounder = await createBounder(model);
    for (let round = 0, warmStart; round < 6; round++) {
      const report = bounder.bound({ warmStart, iterations: 25, cutoff: 1.01 * objective });
      expect(report.bound).toBeLessThanOrEqual(objective);
      warmStart = report.warmStart;
    }
    bounder.dispose();
  }
});
