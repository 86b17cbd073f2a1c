// The cutoff, a caller's strategy, and the events of subgraphs.
import { describe, expect, test } from "vitest";
import { generate, InputError, solve as solveWithAnyEngine } from "../../dist/index.js";
import { formatModel, parseModel } from "../../dist/io/index.js";
import { bestOf } from "../support/brute-force.js";
import { dmethod, scratch } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { dice, runs } from "../support/random.js";
import { serviceModel } from "../support/service-models.js";
import { solve } from "../support/solve.js";
import { FAMILIES } from "../support/variant-families.js";

const path = scratch();
const SITES = generate("facility-location", { sites: 25, customers: 50, seed: 4 });

function expectEventsToAddUp(events, { variants }, context) {
  const ledger = { ...variants.pruned, enumerated: variants.enumerated };
  const totalOf = (part) => events.reduce((total, event) => total + (part(event) ?? 0n), 0n);
  for (const [cause, count] of Object.entries(ledger))
    expect(
      totalOf(({ settled }) => settled[cause]),
      context,
    ).toBe(count);
  expect(
    totalOf((event) => event.variants),
    context,
  ).toBe(variants.total - variants.open);
}

/** It splits at random, and knows the exact bound of some boxes. */
function randomStrategy(die, sign, variants) {
  const integers = [...variants[0].values.keys()].filter((j) => variants[0].values[j] !== null);
  return {
    isRepresentative: () => die.pick([true, true, true, false, undefined]),
    split({ box }) {
      const variable = die.pick(integers.filter((j) => box.lower[j] < box.upper[j]));
      return die.chance(0.8) ? { variable, value: die.real(box.lower[variable], box.upper[variable]) } : undefined;
    },
    bound({ box }) {
      const inside = variants.filter(({ values }) =>
        integers.every((j) => box.lower[j] <= values[j] && values[j] <= box.upper[j]),
      );
      const best = bestOf(sign, inside) ?? -sign * Infinity;
      return die.chance(0.3) ? best + (Number.isFinite(best) ? sign * 1e-6 * (1 + Math.abs(best)) : 0) : undefined;
    },
  };
}

async function expectCutoffs(model, sign, best, options, context) {
  const [beaten, met] = [1e-3 * (1 + Math.abs(best)), 0].map((room) => best - sign * room);
  expectClose((await solveWithAnyEngine(model, { ...options, cutoff: beaten })).objective, best, 1e-6, context);
  const none = await solveWithAnyEngine(model, { ...options, cutoff: met });
  expect(none, context).toMatchObject({ status: "cutoff", solution: null, limit: null });
  expectClose(none.bound, met, 1e-9, context);
  expectWholeLedger(none, context);
}

describe.each(FAMILIES)("$kind", ({ make, variantsOf, share = 1 }) => {
  test("any strategy finds the optimum of brute force, its events add up, and a cutoff hides just what is no better", async () => {
    const outcomes = new Set();
    for (let seed = 0; seed < runs(50 * Math.max(share, 0.4)); seed++) {
      const [model, die, events] = [make(seed), dice(`steering ${seed}`), []];
      const [{ sign, variants }, context] = [variantsOf(model), `${seed} ${JSON.stringify(model)}`];
      if (variants.length === 0 || (await solve(model)).limit === "numerics") continue;
      const [strategy, best] = [randomStrategy(die, sign, variants), bestOf(sign, variants)];
      const result = await solve(model, { strategy, iterations: 1, onSubgraph: (event) => events.push(event) });
      expect(result.status, context).toBe(best === null ? "infeasible" : "optimal");
      expectWholeLedger(result, context);
      expectEventsToAddUp(events, result, context);
      for (const { outcome } of events) outcomes.add(outcome);
      if (best === null) continue;
      expectClose(result.objective, best, 1e-6, context);
      const suitsHighs = seed % 8 === 7 && (await solveWithAnyEngine(model, { engine: "highs" })).status === "optimal";
      await expectCutoffs(model, sign, result.objective, { engine: suitsHighs ? "highs" : "dmethod" }, context);
    }
    expect(outcomes.size).toBeGreaterThan(2);
  });
});

test("a cutoff holds for every objective of service", async () => {
  for (let seed = 0; seed < runs(40); seed++) {
    const { model } = serviceModel(seed);
    const { objective, sense } = await solve(model);
    if (objective !== null)
      await expectCutoffs(model, sense === "max" ? 1 : -1, objective, { engine: "dmethod" }, JSON.stringify(model));
  }
});

test("a cutoff stays with a checkpoint, and a worse start is set aside", async () => {
  const [{ objective, solution }, checkpoint] = [await solve(SITES), path("cutoff.checkpoint")];
  const cutoff = objective - 0.5;
  expect((await solve(SITES, { cutoff, start: solution.values, threads: 2 })).status).toBe("cutoff");
  const stopped = await solve(SITES, { cutoff, checkpoint, subgraphLimit: 2, iterations: 2 });
  expect([stopped.status, stopped.limit]).toEqual(["unknown", "subgraphs"]);
  expect(await solve(SITES, { resume: checkpoint })).toMatchObject({
    status: "cutoff",
    reason: expect.stringContaining("no plan is better"),
  });
  await expect(solve(SITES, { resume: checkpoint, cutoff: objective + 1 })).rejects.toThrow("has used the cutoff");
  expect(dmethod(["solve", "instances/bakery", "--cutoff", 4000]).stdout).toContain(
    "No plan is good enough. It is proven that no plan is better than the cutoff of 4000.",
  );
});

test("listening changes nothing, depths follow the splits, and a stopped solve adds up too", async () => {
  const events = [];
  const [quiet, heard] = [
    await solve(SITES),
    await solve(SITES, { strategy: {}, threads: 2, onSubgraph: (event) => events.push(event) }),
  ];
  expect([heard.variants, heard.subgraphs]).toEqual([quiet.variants, quiet.subgraphs]);
  expect(events[0].subgraph).toMatchObject({ depth: 0, variants: 2n ** 25n, bound: -Infinity });
  const splits = events.filter(({ outcome }) => outcome === "split");
  expect(splits.length).toBeGreaterThan(1);
  expect(events.filter(({ subgraph, outcome }) => subgraph.depth > 0 && outcome !== "narrowed")).toHaveLength(
    2 * splits.length,
  );
  const early = [];
  expectEventsToAddUp(early, await solve(SITES, { subgraphLimit: 4, onSubgraph: (event) => early.push(event) }));
});

test("a linear model is split in its own variables, its assignments too", async () => {
  const sites = { ...generate("facility-location", { sites: 3, customers: 5, ratio: 1.5 }), singleSource: true };
  const [model, asked] = [await parseModel(formatModel(sites, "lp"), { format: "lp" }), []];
  const split = ({ box }) => {
    asked.push(box.lower.findLastIndex((least, j) => least < box.upper[j]));
    return { variable: asked.at(-1), value: 0 };
  };
  const result = await solve(model, { threshold: 0, iterations: 1, strategy: { split }, cutoff: 1e9 });
  expectClose(result.objective, (await solve(sites)).objective);
  expect(Math.max(...asked)).toBeGreaterThan(2);
});

const SITES_OPTIMUM = (await solve(SITES)).objective;
const fail = () => {
  throw new RangeError("mine");
};

test.each([
  [{ strategy: { bound: fail } }, "strategy.bound threw an error: mine"],
  [{ onSubgraph: fail }, "onSubgraph threw an error: mine"],
  [{ strategy: { bound: () => Number.NaN } }, "strategy.bound: expected a number or undefined, found NaN"],
  [{ strategy: { bound: async () => 0 } }, "found a promise"],
  [{ strategy: { bound: () => 1e9 } }, "1000000000 is no bound"],
  [{ strategy: { bound: () => 1.02 * SITES_OPTIMUM } }, "is no bound"],
  [{ onSubgraph: async () => fail() }, "onSubgraph: expected a plain value or undefined, found a promise"],
  [{ strategy: { isRepresentative: () => 1 } }, "expected true, false or undefined, found 1"],
  [{ strategy: { split: () => 3 } }, "expected { variable, value } or undefined, found 3"],
  [{ strategy: { split: () => ({ variable: 25, value: 0 }) } }, "there is no variable 25"],
  [
    {
      strategy: {
        split: ({ box }) => ({ variable: box.lower.findIndex((least, j) => least < box.upper[j]), value: 2 }),
      },
    },
    "2 is outside the range",
  ],
  [{ strategy: { split: ({ box }) => ({ variable: box.upper.indexOf(0), value: 0 }) } }, "is fixed at 0"],
  [{ strategy: { spilt: fail } }, 'it has no part "spilt"'],
  [{ strategy: {}, engine: "highs" }, "do not go with the engine highs"],
  [{ cutoff: "low" }, "cutoff"],
])("misuse %# ends the solve with its cause, and the next one is not affected", async (options, words) => {
  const error = await solve(SITES, options).catch((own) => own);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(words);
  expect((await solve(SITES)).status).toBe("optimal");
});
