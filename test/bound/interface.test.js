import { expect, test } from "vitest";
import { createBounder, InputError } from "../../dist/bound/index.js";
import { generate } from "../../dist/index.js";
import { expectClose } from "../support/expectations.js";
import { dice, dot } from "../support/random.js";

const MODELS = [
  generate("facility-location", { sites: 8, customers: 12 }),
  generate("fixed-charge", { variables: 12 }),
  generate("binary-program", { variables: 12 }),
  generate("investment-program", { projects: 12 }),
];

test("the subproblems of P1 at a given w are (7) and (8)", async () => {
  const model = {
    kind: "fixed-charge",
    revenue: [10, 8],
    charge: [3, 1],
    weight: [2, 2],
    budget: 3,
    usage: [[1, 1]],
    available: [1.5],
  };
  const bounder = await createBounder(model, { method: "paper" });
  const { z1, z2, bound, subgradient } = bounder.evaluate([6, 5]);
  bounder.dispose();
  // x = (0, 1) earns 5 − 1, and v = y = (1, ½) earns (10 − 6) + ½·(8 − 5).
  expectClose(z1, 4);
  expectClose(z2, 5.5);
  expectClose(bound, 9.5);
  expect([...subgradient]).toEqual([-1, 0.5]);
});

test("the subproblems of P2 at a given w are (15) and (16), as minima", async () => {
  const model = { kind: "facility-location", capacity: [4, 4], fixedCost: [10, 7], demand: [2], unitCost: [[1], [3]] };
  const bounder = await createBounder(model, { method: "paper" });
  const { z1, z2, subgradient } = bounder.evaluate([2, 2]);
  bounder.dispose();
  // x = (0, 1) costs 7 − 2, and v = (½, 0) costs 2·1 + ½·2.
  expectClose(z1, 5);
  expectClose(z2, 3);
  expect([...subgradient]).toEqual([0.5, -1]);
});

test.each(MODELS)("$kind: subgradients support the bound, and a report's w gives its bound", async (model) => {
  const bounder = await createBounder(model, { method: "paper" });
  const die = dice(1);
  const sign = bounder.sense === "max" ? 1 : -1;
  const report = bounder.bound({ iterations: 30 });
  expectClose(bounder.evaluate(report.w).bound, report.bound);
  for (let trial = 0; trial < 20; trial++) {
    const [w, other] = [0, 1].map(() => [...report.w].map((multiplier) => multiplier + die.real(-200, 200)));
    const { z1, z2, z3 = -Infinity, bound, subgradient } = bounder.evaluate(w);
    expectClose(bound, z1 + Math.max(z2, z3));
    const predicted =
      bound +
      dot(
        other.map((multiplier, j) => multiplier - w[j]),
        subgradient,
      );
    expect(sign * (bounder.evaluate(other).bound - predicted)).toBeGreaterThan(-1e-6);
  }
  bounder.dispose();
});

test.each(MODELS.slice(1, 3))("$kind: the w of priced is as good in the printed subproblems", async (model) => {
  const [priced, paper] = [await createBounder(model), await createBounder(model, { method: "paper" })];
  const { w, bound } = priced.bound();
  expect(paper.evaluate(w).bound).toBeLessThanOrEqual(bound + 1e-6);
  paper.dispose();
});

test("a warm start survives JSON, and the caller's box is left alone", async () => {
  const bounder = await createBounder(MODELS[0]);
  const parent = bounder.bound();
  const box = { lower: [...bounder.box.lower], upper: [...bounder.box.upper] };
  const again = bounder.bound({
    box,
    warmStart: JSON.parse(JSON.stringify([...parent.warmStart])),
    cutoff: parent.bound + 1,
    iterations: 1,
  });
  expectClose(again.bound, parent.bound);
  expect(again.fixings.length).toBeGreaterThan(0);
  expect(box).toEqual({ lower: [...bounder.box.lower], upper: [...bounder.box.upper] });
});

test("misuse is named", async () => {
  await expect(createBounder(MODELS[0], { method: "best" })).rejects.toThrow(/^method: expected/);
  const bounder = await createBounder(MODELS[0]);
  expect(() => bounder.bound({ box: { lower: [0], upper: [1] } })).toThrow("box.lower: expected 8 numbers, found 1");
  expect(() => bounder.bound({ warmStart: [1] })).toThrow(/warmStart: expected \d+ numbers, found 1/);
  expect(() => bounder.bound({ cutoff: Number.NaN })).toThrow("cutoff");
  expect(() => bounder.bound({ iterations: 0 })).toThrow("iterations");
  expect(() => bounder.evaluate(bounder.box.lower)).toThrow('needs the method "paper"');
  bounder.dispose();
  bounder.dispose();
  expect(() => bounder.bound()).toThrow(InputError);
});

test.each(["facility-location", "network", "binary-program"])(
  "%s: a request that is overtaken throws, and the later one is right",
  async (kind) => {
    const model = generate(kind, kind === "facility-location" ? { sites: 100, customers: 300, seed: 4 } : {});
    const method = kind === "facility-location" ? "priced" : "paper";
    const [bounder, fresh] = [await createBounder(model, { method }), await createBounder(model, { method })];
    const box = { lower: bounder.box.lower.with(0, 1), upper: bounder.box.upper.with(1, 0) };
    const overtaken = bounder.steps({ iterations: 200 });
    expect(overtaken.next().done).toBe(false);
    expectClose(bounder.bound({ box, iterations: 60 }).bound, fresh.bound({ box, iterations: 60 }).bound, 2e-3);
    expect(() => overtaken.next()).toThrow("the bounder has begun another one");

    const disposedOf = bounder.steps({ iterations: 200 });
    disposedOf.next();
    for (const own of [bounder, fresh]) own.dispose();
    expect(() => disposedOf.next()).toThrow("disposed");
  },
);
