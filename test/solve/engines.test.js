// HiGHS's part in a solve. The oracles are brute force and the D-method alone, and never HiGHS itself.

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { check, generate, solve } from "../../dist/index.js";
import { formatModel, formatReport, parseModel, readModel } from "../../dist/io/index.js";
import { runMip } from "../../dist/mip/run.js";
import { buildProgram } from "../../dist/model/formulation/program.js";
import { bestOf, bruteForce } from "../support/brute-force.js";
import { dmethod, scratch } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { ENDLESS } from "../support/long-models.js";
import { dice, isThorough, list, runs } from "../support/random.js";
import { serviceModel } from "../support/service-models.js";
import { awkwardAssignment, awkwardLocation, awkwardNetwork } from "../support/site-variants.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

const path = scratch();
const stuck = (name) => readModel(`test/fixtures/cases/stuck/${name}`);
const objectivesOf = ({ objective, alternatives = [] }) =>
  objective === null ? [] : [objective, ...alternatives.map((own) => own.objective)];

function expectRanking(result, expected, context) {
  expect([result.limit, objectivesOf(result).length], context).toEqual([null, expected.length]);
  for (const [k, objective] of objectivesOf(result).entries()) expectClose(objective, expected[k], 2e-7, context);
  expectWholeLedger(result, context);
}

/** With a ring of idle variables, which makes it too large for enumeration to be tried first. */
function enlarged(model, idle = 260) {
  const first = model.objective.length;
  const ring = list(idle, (k) => ({
    variables: [first + k, first + ((k + 1) % idle)],
    coefficients: [1, 1],
    lower: 1,
    upper: 3,
  }));
  const more = (field, value) => ({ [field]: [...model[field], ...list(idle, () => value)] });
  return {
    ...model,
    ...more("objective", 0),
    ...more("lower", 0),
    ...more("upper", 2),
    ...more("integer", false),
    rows: [...model.rows, ...ring],
  };
}

test.each(KINDS)("HiGHS ranks the variants of %s models as brute force does, or says that it cannot", async (kind) => {
  for (let seed = 0; seed < runs(40); seed++) {
    const isWide = seed % 4 === 3;
    const model = tinyModel(kind, `highs ${seed}`, isWide ? ["wide"] : TAME);
    const { sign, variants } = bruteForce(model);
    const ranked = variants.flatMap(({ objective }) => objective ?? []).sort((left, right) => sign * (right - left));
    const [alternatives, notes] = [seed % 3, []];
    const result = await solve(model, { engine: "highs", alternatives, onNote: (note) => notes.push(note) });
    if (isWide && result.limit)
      expect([result.limit, notes.join()]).toEqual(["numerics", expect.stringContaining("HiGHS")]);
    else expectRanking(result, ranked.slice(0, alternatives + 1), `seed ${seed} ${JSON.stringify(model)}`);
    expect([result.subgraphs.visited, result.variants.enumerated]).toEqual([0, 0n]);
  }
});

test("auto finds the optimum of brute force on general models, whoever gives the proof", async () => {
  const provers = new Set();
  for (let seed = 0; seed < runs(80); seed++) {
    const model = tinyModel("linear", `auto ${seed}`);
    const { sign, variants } = bruteForce(model);
    const result = await solve(enlarged(model));
    expectRanking(result, [bestOf(sign, variants) ?? []].flat(), `seed ${seed} ${JSON.stringify(model)}`);
    expect(result.variants.pruned.highs > 0n).toBe(result.highs?.gaveProof ?? false);
    if (result.highs) provers.add(result.highs.gaveProof);
  }
  expect(provers).toEqual(new Set([true, false]));
});

test.each([
  ["networks", awkwardNetwork],
  ["facility location", awkwardLocation],
  ["assignments", awkwardAssignment],
  ["service", (seed) => serviceModel(seed).model],
])("HiGHS finishes a stopped search of %s with the D-method's result", async (_, make) => {
  for (let seed = 0; seed < runs(30); seed++) {
    const model = seed % 3 === 0 ? await parseModel(formatModel(make(seed), "mps")) : make(seed);
    const options = { engine: "dmethod", alternatives: 2 * (seed % 2) };
    const saved = [];
    await solve(model, {
      ...options,
      threshold: 0,
      iterations: 1,
      subgraphLimit: 1,
      checkpoint: (data) => saved.push(data),
    });
    const expected = objectivesOf(await solve(model, options));
    for (const resume of [saved.at(-1), undefined])
      expectRanking(await solve(model, { ...options, engine: "highs", resume }), expected, `seed ${seed}`);
  }
});

test("where nothing beats the cutoff, the worse plan that HiGHS calls optimal gives no bound", async () => {
  const bounds = [];
  for (let seed = 1; seed <= 5; seed++) {
    const { profit, usage, available } = generate("binary-program", { variables: 25, rows: 4, seed });
    const { objective } = await solve({ kind: "binary-program", profit, usage, available }, { engine: "dmethod" });
    const rows = usage.map((coefficients, i) => ({ variables: [...profit.keys()], coefficients, upper: available[i] }));
    const program = buildProgram(
      { profit, lower: list(25, () => 0), upper: list(25, () => 1), integer: list(25, () => 1) },
      rows,
    );
    await runMip(
      { program, cutoff: objective + 0.9, tolerance: 1e-6, nodeLimit: Infinity },
      ({ bound, outcome, values }) => {
        expect(bound).toBeGreaterThanOrEqual(objective);
        if (outcome)
          bounds.push([
            outcome,
            values && profit.reduce((total, gain, j) => total + gain * values[j], 0) < objective - 0.5,
          ]);
        return true;
      },
    );
  }
  expect(bounds).toContainEqual(["solved", true]);
  expect(bounds.map(([outcome]) => outcome)).toEqual(list(5, () => "solved"));
});

test("a big M of up to 1e12 does not mislead HiGHS", async () => {
  for (let seed = 0; seed < runs(12); seed++) {
    const [die, big] = [dice(seed), 10 ** (7 + (seed % 6))];
    const [takes, weights] = [list(4, () => die.int(2, 20)), list(4, () => die.int(1, 5))];
    const rows = list(4, (i) => list(i, (k) => [i, k]))
      .flat()
      .flatMap(([i, k], pair) => [
        { variables: [i, k, 4 + pair], coefficients: [1, -1, -big], lower: takes[k] - big },
        { variables: [k, i, 4 + pair], coefficients: [1, -1, big], lower: takes[i] },
      ]);
    const columns = {
      objective: [...weights, ...list(6, () => 0)],
      integer: list(10, (j) => j > 3),
      upper: list(10, (j) => (j > 3 ? 1 : null)),
    };
    // Smith's rule gives the best order.
    const order = list(4, (j) => j).sort((left, right) => takes[left] / weights[left] - takes[right] / weights[right]);
    const startOf = (place) => order.slice(0, place).reduce((total, j) => total + takes[j], 0);
    const optimum = order.reduce((total, j, place) => total + weights[j] * startOf(place), 0);
    expectRanking(
      await solve({ kind: "linear", sense: "min", ...columns, rows }, { engine: "highs" }),
      [optimum],
      `seed ${seed}`,
    );
  }
});

test.each([
  ["tiny-network.json", 3681500],
  ["departments-with-prerequisites.json", 16080],
  ["own-export-longest-distance.lp", 5.79],
])("%s is proven with HiGHS's help, and the same way each time", async (name, optimum) => {
  const model = await stuck(name);
  const { seconds, trace, ...result } = await solve(model, { trace: true });
  expectRanking(result, [optimum]);
  expect([result.highs.gaveProof, result.variants.pruned.highs > 0n]).toEqual([true, true]);
  expect(await formatReport(model, { ...result, seconds, trace })).toContain("settled by HiGHS");
  if (isThorough || name.startsWith("tiny")) expect(await solve(model)).toMatchObject(result);
});

test("a model on which the D-method finds no plan gets one, and a checkpoint keeps who found it", async () => {
  const [model, saved] = [await stuck("tight-minimums.json"), []];
  const result = await solve(model, { gap: 0.2, checkpoint: (data) => saved.push(JSON.stringify(data)) });
  expect([result.limit, result.highs.foundPlan, check(model, result.solution).feasible]).toEqual(["gap", true, true]);
  expectClose(result.objective, 73334.12, 0.05);
  expectWholeLedger(result);
  const resumed = await solve(model, { resume: JSON.parse(saved.at(-1)), gap: 0.2 });
  expect([resumed.objective, resumed.bound >= result.bound, resumed.highs.foundPlan]).toEqual([
    result.objective,
    true,
    true,
  ]);
});

test("an impossible assignment is proven infeasible", async () => {
  expect((await solve(await stuck("impossible-assignment.json"))).status).toBe("infeasible");
});

test("an impossible model is refused with its cause", async () => {
  expect((await solve(await stuck("impossible-service.json"))).reason).toContain(
    "85% of the demand is asked for, and only 81.1% has a lane within 20",
  );
  const text =
    "Minimize\n a + b + c\nSubject To\n idle: a + c <= 90\n shifts: a - b >= 2\n rest: b - c >= 2\n cover: c - a >= -3\nGeneral\n a b c\nEnd";
  const network = generate("network", { plants: 3, depots: 12, customers: 30 });
  const toFirst = network.lanes.to.flatMap((place, lane) => (place === network.capacity.length ? lane : []));
  const flowRules = [{ name: "quota", lanes: toFirst, coefficients: toFirst.map(() => 1), upper: 0.5 }];
  for (const engine of ["auto", "dmethod", "highs"]) {
    expect((await solve(await parseModel(text), { engine })).reason).toMatch(/cannot all hold: shifts; rest; cover$/);
    expect((await solve({ ...network, flowRules }, { engine })).reason).toMatch(/cannot all hold: .*quota/);
  }
});

test("a pure LP goes straight to HiGHS, which may also find it unbounded", async () => {
  const lp = {
    kind: "linear",
    sense: "max",
    objective: [3, 2],
    constant: 7,
    rows: [{ variables: [0, 1], coefficients: [2, 1], upper: 4 }],
  };
  expect(await solve(lp)).toMatchObject({
    objective: 15,
    subgraphs: { visited: 0 },
    variants: { pruned: { highs: 1n } },
  });
  expect(await solve({ ...lp, lower: [null, 0] })).toMatchObject({ status: "unbounded", highs: { gaveProof: true } });
  for (const options of [{ engine: "dmethod" }, { bound: "priced" }, { threshold: "auto" }])
    expect(await solve(lp, options)).toSatisfy(({ objective, highs }) => objective === 15 && highs === undefined);
  await expect(solve(lp, { engine: "highs", bound: "lp" })).rejects.toThrow("do not go with the engine highs");
});

test.runIf(isThorough)("the limits and the signal stop HiGHS, and its plan is kept", async () => {
  const controller = new AbortController();
  const onProgress = ({ objective, bound }) => objective > 0 && bound && controller.abort();
  const results = [
    await solve(ENDLESS, { engine: "highs", signal: controller.signal, onProgress }),
    await solve(generate("binary-program", { variables: 40, rows: 10 }), { engine: "highs", subgraphLimit: 1 }),
    await solve(ENDLESS, { engine: "highs", gap: 0.1 }),
  ];
  expect(results.map(({ status, limit }) => `${status} ${limit}`)).toEqual([
    "feasible interrupt",
    "feasible subgraphs",
    "feasible gap",
  ]);
  for (const result of results) expectWholeLedger(result);
});

test("explanations by HiGHS are those of the D-method", async () => {
  for (const model of [
    generate("facility-location", { sites: 5, customers: 8 }),
    generate("binary-program", { variables: 8, rows: 2 }),
  ]) {
    const [own, others] = await Promise.all(
      ["dmethod", "highs"].map((engine) => solve(model, { engine, explain: true })),
    );
    expect(others.explanation.map(({ status }) => status)).toEqual(own.explanation.map(({ status }) => status));
    for (const [k, { objective }] of own.explanation.entries())
      if (objective !== null) expectClose(others.explanation[k].objective, objective);
    expect([own, others].map(({ explanation }) => explanation.some(({ usedHighs }) => usedHighs))).toEqual([
      false,
      true,
    ]);
  }
});

test.runIf(isThorough)("the command says who did the work", () => {
  const summary = (...flags) => dmethod(["solve", "instances/bakery", ...flags]).stdout;
  expect(summary()).toContain("The D-method gave the proof.");
  expect(summary("--engine", "highs")).toMatch(
    /proven best\. HiGHS found the plan and gave the proof\..*settled by HiGHS/s,
  );
  expect(dmethod(["cbc", "instances/vans.lp", "-engine", "highs", "solve"]).stdout).toContain("HiGHS found the plan");
});

test.runIf(isThorough)("a solve that does not need HiGHS does not load it", () => {
  const spy = path(
    "spy.cjs",
    `const threads = require("node:worker_threads");
const { instantiate } = WebAssembly;
WebAssembly.instantiate = (bytes, ...rest) => (bytes.byteLength > 2e6 && console.error("loaded"), instantiate(bytes, ...rest));
process.on("worker", () => threads.isMainThread && console.error("loaded"));`,
  );
  const errorsOf = (...flags) =>
    spawnSync(process.execPath, [
      "-r",
      spy,
      "dist/cli/launch.cjs",
      "solve",
      "instances/vans.lp",
      "--threads=1",
      ...flags,
    ]).stderr;
  expect(
    [errorsOf(), errorsOf("--engine=highs"), errorsOf("--bound=paper")].map((text) => text.includes("loaded")),
  ).toEqual([false, true, true]);
});

const wideModel = (most) =>
  enlarged({
    ...{
      kind: "linear",
      sense: "min",
      objective: [3, 5, 4],
      lower: [0, 0, 0],
      upper: [most, most, most],
      integer: [true, true, true],
    },
    rows: [
      { variables: [0, 1, 2], coefficients: [2, 3, 1], lower: 17 },
      { variables: [0, 1, 2], coefficients: [1, 4, 3], lower: 19 },
      { variables: [0, 1], coefficients: [1, -1], lower: 0 },
    ],
  });

test.each([100, 1e7, 1e9])("the alternatives are right where integers go up to %d", async (most) => {
  const expected = objectivesOf(await solve(wideModel(100), { engine: "dmethod", alternatives: 4 }));
  expectRanking(await solve(wideModel(most), { alternatives: 4 }), expected);
});

test("a solve in slices that are too short for HiGHS has a bound at once, and comes to an end", async () => {
  const [saved, results] = [[], []];
  do
    results.push(
      await solve(wideModel(100), { timeLimit: 0, resume: saved.at(-1), checkpoint: (data) => saved.push(data) }),
    );
  while (results.at(-1).limit && results.length < 500);
  expect([results[0].bound > 0, results.at(-1).status]).toEqual([true, "optimal"]);
});
