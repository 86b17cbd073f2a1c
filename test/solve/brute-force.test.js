import { describe, expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { bestOf, bruteForce } from "../support/brute-force.js";
import { expectClose, expectValidSolution, expectWholeLedger } from "../support/expectations.js";
import { dice, runs } from "../support/random.js";
import { KINDS, tinyModel } from "../support/tiny-models.js";

function settingsFor(seed) {
  const die = dice(seed);
  const tuning = () => ({
    iterations: die.pick([1, 2, 5, 40]),
    warmStart: die.chance(0.5),
    memory: die.pick([0, 100]),
  });
  return [
    {},
    { threshold: Infinity },
    { threshold: 0, ...tuning() },
    { threshold: die.pick([0, 2, 3]), bound: "lp", ...tuning() },
    ...(seed % 5 === 0
      ? [{ threshold: die.pick([0, 2]), bound: "paper", ...tuning(), iterations: die.pick([1, 3]) }]
      : []),
  ];
}

describe.each(KINDS)("%s", (kind) => {
  test("every setting finds the optimum of brute force, and the ledger adds up", async () => {
    const [statuses, nearlyProven] = [new Set(), new Set()];
    for (let seed = 0; seed < runs(kind === "facility-location" ? 600 : 400); seed++) {
      const model = tinyModel(kind, seed);
      const { sign, variants } = bruteForce(model);
      const optimum = bestOf(sign, variants);
      for (const options of settingsFor(seed)) {
        const context = `seed ${seed} ${JSON.stringify(options)} ${JSON.stringify(model)}`;
        const result = await solve(model, options);
        // Where a row's numbers span eleven powers of ten, the last digits may stay unproven, and the result says so.
        const isNearlyProven = result.limit === "numerics" && result.gap < 1e-6;
        if (isNearlyProven) nearlyProven.add(seed);
        const status = isNearlyProven ? "optimal" : result.status;
        statuses.add(status);
        expect(status, context).toBe(optimum === null ? "infeasible" : "optimal");
        expect(result.variants.total, context).toBe(BigInt(variants.length));
        expectWholeLedger(result, context);
        if (optimum === null) continue;
        expectClose(result.objective, optimum, 1e-7, context);
        expectValidSolution(model, result, context);
      }
      const stopped = await solve(model, { threshold: 0, iterations: 1, subgraphLimit: 1 + (seed % 3) });
      expectWholeLedger(stopped, `stopped, seed ${seed}`);
      if (optimum !== null)
        expect(sign * (stopped.bound - optimum), `seed ${seed}`).toBeGreaterThanOrEqual(
          -1e-7 * Math.abs(optimum) - 1e-8,
        );
    }
    expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
    expect(nearlyProven.size).toBeLessThanOrEqual(runs(1));
  });
});
