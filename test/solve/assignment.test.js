import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { check } from "../../dist/index.js";
import { formatModel, formatModelWorkbook, parseModel, readModel, readSheets } from "../../dist/io/index.js";
import { allAssignments, assignmentAsLinear, assignmentModel } from "../support/assignment-models.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

function expectOptimum(model, result, optimum, context) {
  expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : "infeasible");
  expectWholeLedger(result, context);
  if (!result.solution) return;
  expectClose(result.objective, optimum, 1e-7, context);
  expectClose(check(model, result.solution).objective, optimum, 1e-7, context);
}

const MEDIUM = { sites: [3, 5], customers: [10, 16] };

test("every kind of assignment gives the optimum of enumeration, and no bound is below it", async () => {
  for (let seed = 0; seed < runs(120); seed++) {
    const model = assignmentModel(seed);
    const [[optimum], context] = [allAssignments(model), `seed ${seed} ${JSON.stringify(model)}`];
    const bound = seed % 9 === 0 ? "paper" : seed % 3 ? "priced" : "lp";
    for (const options of [{}, { threshold: Infinity }, { threshold: 0, iterations: 3, bound }])
      expectOptimum(model, await solve(model, options), optimum, `${JSON.stringify(options)} ${context}`);
    if (optimum === undefined) continue;
    const bounder = await createBounder(model);
    expect((model.sense === "max" ? 1 : -1) * (bounder.bound().bound - optimum), context).toBeGreaterThan(-1e-6);
    bounder.dispose();
  }
});

test("larger ones give the optimum of HiGHS: as they are, as linear models, resumed, and with demand split", async () => {
  let recognised = 0;
  for (let seed = 0; seed < runs(40); seed++) {
    const model = assignmentModel(seed, MEDIUM);
    const [linear, context] = [assignmentAsLinear(model), `seed ${seed}`];
    const optimum = mipOptimum(linear);
    let resume;
    await solve(model, {
      subgraphLimit: 1,
      iterations: 2,
      checkpoint: (own) => {
        resume = own;
      },
    });
    expectOptimum(model, await solve(model, { resume }), optimum, context);
    const result = await solve(linear);
    recognised += Number(result.kind === "facility-location");
    expectOptimum(linear, result, optimum, context);
    const split = { ...model, singleSource: false };
    if (seed % 2) expectOptimum(split, await solve(split), mipOptimum(assignmentAsLinear(model, true)), context);
  }
  expect(recognised).toBeGreaterThan(runs(40) / 3);
});

test("a linear model that is nearly an assignment keeps its optimum", async () => {
  for (let seed = 0; seed < runs(80); seed++) {
    const { int, pick } = dice(seed);
    const linear = assignmentAsLinear(assignmentModel(seed));
    const row = pick(linear.rows);
    pick([
      () => Object.assign(row, { upper: row.upper + 1 }),
      () => Object.assign(row, { upper: null, lower: row.upper }),
      () => Object.assign(row, { lower: row.upper - 1 }),
      () => Object.assign(row, { coefficients: row.coefficients.map((own, k) => (k === 0 ? int(-2, 2) : own)) }),
      () => linear.rows.push(row),
      () => linear.upper.fill(int(0, 2), 1, 2),
      () => Object.assign(linear, { lower: linear.upper.map((_, k) => Number(k === 2)) }),
    ])();
    expectOptimum(linear, await solve(linear), mipOptimum(linear), `seed ${seed} ${JSON.stringify(linear)}`);
  }
});

test("where no site is a choice, the alternatives are other assignments", async () => {
  for (let seed = 0; seed < runs(30); seed++) {
    const model = assignmentModel(seed);
    if (model.fixedCost.some(Boolean) || model.count || (model.filled.includes(true) && !model.open)) continue;
    for (const own of [model, assignmentAsLinear(model)]) {
      const { objective, alternatives = [] } = await solve(own, { alternatives: 4 });
      const found = objective === null ? [] : [objective, ...alternatives.map((other) => other.objective)];
      expect(found, `seed ${seed} ${own.kind}`).toEqual(allAssignments(model).slice(0, 5));
    }
  }
});

test("an assignment has the same optimum as JSON, as a workbook and as an LP file, and its plan is a start", async () => {
  for (let seed = 1; seed < runs(16); seed++) {
    const model = assignmentModel(seed);
    const { objective, solution } = await solve(model);
    const copies = await Promise.all(
      ["json", "lp"].map((format) => parseModel(formatModel(model, format), { format })),
    );
    if (!model.filled.includes(true))
      copies.push((await readSheets([{ name: "m.xlsx", content: await formatModelWorkbook(model) }])).model);
    for (const copy of copies) expect((await solve(copy)).objective, `seed ${seed}`).toBe(objective);
    if (solution) expect((await solve(model, { start: solution, timeLimit: 0 })).objective).toBe(objective);
  }
});

test("identical bins do not multiply the search", async () => {
  const { int } = dice(3);
  const sizes = list(14, () => int(26, 49));
  const bins = (count) => ({
    kind: "facility-location",
    capacity: list(count, () => 100),
    fixedCost: list(count, () => 1),
    demand: sizes,
    unitCost: list(count, () => sizes.map(() => 0)),
    singleSource: true,
  });
  const [few, many] = [await solve(bins(7)), await solve(bins(40), { subgraphLimit: 2000 })];
  expect([many.status, many.objective]).toEqual(["optimal", few.objective]);
});

test.each([
  ["exact-fit.lp", null],
  ["equal-knapsacks.lp", 370],
])("%s is settled in a few subgraphs", async (file, optimum) => {
  const { limit, objective } = await solve(await readModel(`test/fixtures/models/${file}`), { subgraphLimit: 200 });
  expect([limit, objective]).toEqual([null, optimum]);
});

test("an item that fits no agent is named", async () => {
  const { reason } = await solve({
    kind: "facility-location",
    capacity: [8, 6],
    fixedCost: [0, 0],
    demand: [1, 1],
    unitCost: [
      [1, 1],
      [1, 1],
    ],
    use: [
      [2, 9],
      [3, 7],
    ],
    singleSource: true,
    names: { sites: ["Ada", "Ben"], customers: ["audit", "move"] },
  });
  expect(reason).toBe("move fits nowhere: it takes 9 at Ada, which has 8; 7 at Ben, which has 6");
});

test("a checkpoint of the second release resumes on its rows", async () => {
  const model = await readModel("test/fixtures/models/equal-knapsacks.lp");
  const resume = JSON.parse(readFileSync("test/fixtures/v2/equal-knapsacks.stopped.json", "utf8"));
  const result = await solve(model, { resume, subgraphLimit: resume.search.counts.visited + 100 });
  expect([result.kind, result.objective >= 365, result.bound >= 370]).toEqual(["binary-program", true, true]);
  expectWholeLedger(result);
});

/** The more that a job takes of an agent, the less it costs there. */
function opposed(seed, agents, jobs) {
  const { int } = dice(seed);
  const use = list(agents, () => list(jobs, () => int(1, 100)));
  return {
    kind: "facility-location",
    capacity: use.map((row) => Math.floor((0.8 * row.reduce((total, own) => total + own)) / agents)),
    fixedCost: use.map(() => 0),
    demand: list(jobs, () => 1),
    unitCost: use.map((row) => row.map((own) => 111 - own + int(-10, 10))),
    use,
    singleSource: true,
  };
}

test("a search that was left to enumeration keeps a true bound when it is resumed with the w-bound", async () => {
  for (let seed = 0; seed < runs(6); seed++) {
    const model = opposed(seed, 4, 30);
    let resume;
    await solve(model, {
      threshold: Infinity,
      subgraphLimit: 1,
      checkpoint: (own) => {
        resume = own;
      },
    });
    const [{ bound }, { objective }] = [
      await solve(model, { resume, subgraphLimit: resume.search.counts.visited + 9 }),
      await solve(model),
    ];
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(objective);
  }
});

test("a hard assignment stops at its gap", async () => {
  const { limit, gap } = await solve(opposed(1, 10, 100), { gap: 0.005 });
  expect([limit, gap <= 0.005]).toEqual(["gap", true]);
});

test("sites that are twins at one radius are different runners-up, and a service level keeps the sense", async () => {
  const sites = { kind: "facility-location", capacity: [2, 2, 2], fixedCost: [0, 0, 0], demand: [1, 1, 1] };
  const distance = [
    [1, 2, 6],
    [2, 1, 6],
    [3, 3, 6],
  ];
  const { alternatives } = await solve(
    { ...sites, distance, singleSource: true, count: { min: 2, max: 2 }, objective: "longest-distance" },
    { alternatives: 3 },
  );
  expect(alternatives.map(({ objective }) => objective)).toEqual([6, 6]);
  expect(
    (await solve({ ...sites, distance, unitCost: distance, sense: "max", within: 2, service: 0.5 })).objective,
  ).toBe(-8);
});
