// Small models on which simpler solvers go wrong.
import { expect, test } from "vitest";
import { parseModels } from "../../dist/io/parse-model.js";
import { bestOf, bruteForce } from "../support/brute-force.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { list } from "../support/random.js";
import { solve } from "../support/solve.js";

const lp = (text) => parseModels(text.replaceAll(" | ", "\n"))[0];

test.each([1e6, 1e9, 1e12])("a big M of %d lets no flow through a closed switch", async (big) => {
  const result = await solve(
    lp(`min | flow + 500 on + 2000 bought | st | flow + bought >= 0.5 | flow - ${big} on <= 0 | bin | on | end`),
  );
  expect(result).toMatchObject({ status: "optimal", objective: 500.5, solution: { values: [0.5, 1, 0] } });
});

test("a covering model with unbounded integers", async () => {
  const model = lp("min | 7 a + 11 b + 5 c | st | 3 a + 5 b + 2 c >= 47 | 4 a + b + 3 c >= 38 | general | a b c | end");
  expect(await solve(model)).toMatchObject({ status: "optimal", objective: mipOptimum(model), variants: null });
});

test("the ledger of unbounded integers starts from the box that the rows imply", async () => {
  const result = await solve(lp("max | 3 a + 4 b | st | 2 a + 3 b <= 13 | general | a b | end"));
  expect(result).toMatchObject({ objective: 19, variants: { total: 7n * 5n } });
});

test("six integers with right-hand sides near 50,000", async () => {
  const rows =
    "13 a + 29 b + 7 c + 41 d + 3 e + 17 f >= 49999 | 31 a + 5 b + 23 c + 2 d + 37 e + 11 f >= 50021 | 9 a + 19 b + 27 c + 15 d + 8 e + 33 f = 49877";
  const model = lp(`min | 53 a + 52 b + 57 c + 58 d + 49 e + 61 f | st | ${rows} | general | a b c d e f | end`);
  expect(await solve(model, { timeLimit: 60 })).toMatchObject({
    status: "optimal",
    objective: Math.round(mipOptimum(model)),
  });
});

test.each([{}, { threshold: 0 }])("a two-row knapsack with many identical items, with %o", async (options) => {
  const each = (values) => list(120, (j) => values[j % 3]);
  const model = {
    kind: "binary-program",
    profit: each([31, 45, 27]),
    usage: [each([7, 12, 9]), each([11, 13, 5])],
    available: [500, 503],
  };
  const result = await solve(model, { ...options, subgraphLimit: 50_000 });
  expect(result).toMatchObject({ status: "optimal", objective: Math.round(mipOptimum(model)) });
  expect(result.variants.pruned.symmetry).toBeGreaterThan(0n);
  expectWholeLedger(result);
});

test("a lower bound above its upper bound is infeasible, and the variable is named", async () => {
  const { status, reason } = await solve(lp("max | x + width | st | x + width <= 9 | bounds | 5 <= width <= 3 | end"));
  expect([status, reason]).toEqual(["infeasible", "variable width has its lower bound 5 above its upper bound 3"]);
});

test("an unbounded LP with no integer point is infeasible, and with one unbounded", async () => {
  expect((await solve(lp("max | z | st | 2 x - 2 y = 1 | general | x y | end"))).status).toBe("infeasible");
  expect((await solve(lp("max | z | st | 3 x + 5 y = 7 | general | x y | end"))).status).toBe("infeasible");
  expect(await solve(lp("max | z | st | 3 x + 5 y = 8 | general | x y | end"))).toMatchObject({
    status: "unbounded",
    limit: null,
    objective: null,
  });
});

test("a row is met to the last unit among coefficients of 1e9, and 0.1 + 0.2 fits in 0.3", async () => {
  const tight = { kind: "binary-program", profit: [5, 4, 3], usage: [[1e9, 1e9 + 1, 1]], available: [2e9] };
  expect((await solve(tight)).objective).toBe(8);
  expect(
    (await solve({ kind: "binary-program", profit: [1, 1], usage: [[0.1, 0.2]], available: [0.3] })).objective,
  ).toBe(2);
});

test("a tiny site on a tie does not make the transport solver move a large demand in tiny steps", async () => {
  const unitCost = [
    [-8e7, 8e8],
    [-9e4, 0.4],
    [null, -1e7],
    [-500, 0.001],
  ];
  const model = {
    kind: "facility-location",
    capacity: [2e7 + 0.001, 0.005, 80006, 6000.008],
    fixedCost: [0.09, 0, 6e6, 0],
    demand: [0.006, 7e6],
    unitCost,
  };
  const { sign, variants } = bruteForce(model);
  expectClose((await solve(model)).objective, bestOf(sign, variants));
});

test("models without variables, rows, sites or customers", async () => {
  const empty = [
    { kind: "binary-program", profit: [], usage: [], available: [] },
    { kind: "facility-location", capacity: [], fixedCost: [], demand: [], unitCost: [] },
    { kind: "facility-location", capacity: [3], fixedCost: [2], demand: [], unitCost: [[]] },
    { kind: "linear", sense: "min", objective: [1], rows: [] },
  ];
  for (const model of empty)
    for (const bound of ["priced", "paper"]) expectClose((await solve(model, { bound, threshold: 0 })).objective, 0);
});

test("an infeasible facility model says why", async () => {
  const names = { sites: ["A", "B"], customers: ["p", "q", "r"] };
  const base = {
    kind: "facility-location",
    capacity: [5, 50],
    fixedCost: [1, 1],
    demand: [4, 4, 4],
    unitCost: [
      [1, 1, 1],
      [1, 1, 1],
    ],
    names,
  };
  const reasonOf = async (change) => (await solve({ ...base, ...change })).reason;
  expect(await reasonOf({ capacity: [5, 4.5] })).toBe("total capacity 9.5 is short of total demand 12 by 2.5");
  expect(
    await reasonOf({
      unitCost: [
        [1, null, 1],
        [1, null, 1],
      ],
    }),
  ).toBe("these customers cannot be served: q; no site has a lane to them");
  expect(
    await reasonOf({
      unitCost: [
        [1, 1, 1],
        [null, null, 1],
      ],
    }),
  ).toBe("these customers cannot be served: p, q; they need 8 and the sites with a lane to them have 5");
});
