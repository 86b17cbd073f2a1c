// Yields, units, resources, ranges of demand, a total, groups, and charges, lots and trucks on lanes.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, solve as solveWithAnyEngine } from "../../dist/index.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { networkOptimum, PLANNER_FIELDS, plannersNetwork } from "../support/network-models.js";
import { dice, isThorough, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const SETTINGS = [
  {},
  {},
  { threshold: Infinity },
  { threshold: 0, iterations: 3 },
  { bound: "lp" },
  { bound: "paper" },
];
const ON_LANES = ["charge", "lot", "trucks"];

test.each(PLANNER_FIELDS)("a network with %s, alone and beside other fields, has HiGHS's optimum", async (field) => {
  let solved = 0;
  for (let run = 0; run < runs(20); run++) {
    const die = dice(`${field} ${run}`);
    const fields = PLANNER_FIELDS.filter((own) => own === field || (run % 2 && die.chance(0.25)));
    const [model, options] = [plannersNetwork(fields, run), die.pick(SETTINGS)];
    const context = `${run} ${JSON.stringify({ options, model })}`;
    const optimum = networkOptimum(model);
    const result = await (ON_LANES.some((own) => fields.includes(own))
      ? solveWithAnyEngine(model)
      : solve(model, options));
    expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : "infeasible");
    expectWholeLedger(result, context);
    if (typeof optimum !== "number") continue;
    solved++;
    expectClose(result.objective, optimum, 1e-6, context);
    const verdict = check(model, result.solution);
    expect(verdict, context).toMatchObject({ feasible: true });
    expectClose(verdict.objective, optimum, 1e-6, context);
    const { costs, margin } = result.breakdown;
    const cost = costs.fixed + costs.transport + costs.unmet;
    expectClose(margin === undefined ? cost : margin - cost, optimum, 1e-6, context);
  }
  expect(solved).toBeGreaterThan(runs(20) / 4);
});

const path = scratch();
const FILE = "test/fixtures/models/creamery.json";
const CREAMERY = JSON.parse(readFileSync(FILE, "utf8"));
const PROFIT = 748.5;

test.runIf(isThorough)("the plan, its files, the report and the export show the same profit", () => {
  const plans = ["plan.xlsx", "plan.json", "plan.csv"].map((name) => path(name));
  const { stdout } = dmethod(["solve", FILE, ...plans.flatMap((plan) => ["-o", plan]), "--report", path("plan.html")]);
  expect(stdout).toContain("for a profit of 748.50");
  expect(stdout).toMatch(/Dairy C +dairy +3 +112.50 +90.00 +120 /);
  expect(readFileSync(path("plan.html"), "utf8")).toContain("for a profit of 748.50");
  for (const plan of plans) expect(dmethod(["check", FILE, plan]).stdout).toBe("feasible, objective 748.5\n");
  expectClose(dmethodJson(["solve", FILE, "--start", plans[0]]).objective, PROFIT);
  dmethod(["convert", FILE, path("creamery.lp")]);
  expectClose(dmethodJson(["solve", path("creamery.lp"), "--engine", "highs"]).objective, PROFIT);
  expect(dmethod(["convert", FILE, path("creamery.xlsx")]).stderr).toContain("no columns for yield, maxUnits");
});

test("alternatives differ in their sites and units, and a stopped solve goes on", async () => {
  const { alternatives } = await solveWithAnyEngine(CREAMERY, { alternatives: 2 });
  expect(alternatives.map(({ solution }) => [...solution.values])).toEqual([
    [1, 1, 2, 0],
    [0, 1, 3, 0],
  ]);
  const checkpoint = path("creamery.checkpoint");
  expect((await solve(CREAMERY, { subgraphLimit: 1, threshold: 0, checkpoint })).limit).not.toBe(null);
  expectClose((await solve(CREAMERY, { resume: checkpoint })).objective, PROFIT);
});

const { lanes } = CREAMERY;
test.each([
  [{ yield: [1, 1, 0.7, 0.9] }, "inflow times the yield less outflow of Milk at Dairy C"],
  [{ maxUnits: [1, 1, 2, 1] }, "Dairy C"],
  [{ resources: [{ name: "cooling", capacity: [null, null, 39, 80], use: [1, 2] }] }, "cooling at Dairy C"],
  [{ groups: [{ name: "north", sites: [1], share: { min: 0.3 } }] }, "flow of north"],
  [{ groups: [{ name: "farms", sites: [0, 1], count: { max: 1 } }] }, "open sites (farms)"],
  [
    {
      minDemand: [
        [10, 0],
        [21, 5],
      ],
    },
    "the unmet demand of Milk of Leeds",
  ],
  [{ total: { max: 89 } }, "total delivered"],
  [{ lanes: { ...lanes, minimum: lanes.minimum.with(2, 31) } }, "the flow from Farm B to Dairy C"],
])("check finds that the plan breaks %j", async (change, words) => {
  const { solution } = await solveWithAnyEngine(CREAMERY);
  const { feasible, violations } = check({ ...CREAMERY, ...change }, solution);
  expect(feasible).toBe(false);
  expect(JSON.stringify(violations)).toContain(words);
});

test.each([
  [{ yield: [0.9, 1, 1, 1] }, "yield[0]: no lane enters Farm A"],
  [{ yield: [1, 1, 0, 1] }, "yield[2]: Dairy C must pass something on"],
  [{ maxUnits: [1, 0, 1, 1] }, "maxUnits[1]: it is at least 1"],
  [{ resources: [{ capacity: [1, 1, 1, 1], use: [1] }] }, "resources[0].use"],
  [{ groups: [{ sites: [1], share: { max: 30 } }] }, "write 30% as 0.3"],
  [{ groups: [{ sites: [1] }] }, "groups[0]: it limits nothing"],
  [
    {
      minDemand: [
        [50, 0],
        [0, 0],
      ],
    },
    "minDemand[0][0]: the minimum 50 is above the maximum 40",
  ],
  [{ objective: "cost" }, "margin: it counts only with"],
  [{ margin: undefined }, "the profit needs a margin"],
  [{ lanes: { ...lanes, truckload: undefined } }, "lanes.truckCost[4]"],
  [{ sizes: [{ name: "Dairy", variables: [2, 3] }] }, "either sizes or several units"],
  [{ sizes: [{ name: "Farm", variables: [0, 0] }] }, "a size belongs to one site"],
])("%j is refused", (change, words) => expect(solve({ ...CREAMERY, ...change })).rejects.toThrow(words));

test("the sizes of a site are stated by a field: one is built, and a flag names them all, whatever they are called", () => {
  const model = {
    kind: "facility-location",
    capacity: [6, 9, 20],
    fixedCost: [1, 2, 50],
    demand: [10],
    unitCost: [[1], [1], [1]],
    names: { sites: ["shed", "hall", "York (old)"] },
  };
  const sized = path("sized.json", { ...model, sizes: [{ name: "Leeds", variables: [0, 1] }] });
  expect(dmethodJson(["solve", path("apart.json", model)]).objective).toBe(13);
  expect(dmethodJson(["solve", sized]).objective).toBe(60);
  expect(dmethodJson(["solve", sized, "--force-open", "Leeds"]).objective).toBe(61);
  // Without the field, a stored model tells of its sizes by their names.
  expect(dmethodJson(["solve", path("apart.json"), "--force-open", "York"]).objective).toBe(60);
});

test("a name that is a site's own does not also mean the sites that begin with it", () => {
  const sites = ["Leeds", "Leeds (north)", "York"];
  const model = {
    kind: "facility-location",
    capacity: [9, 9, 9],
    fixedCost: [1, 2, 50],
    demand: [4],
    unitCost: [[1], [1], [1]],
  };
  expect(
    dmethodJson(["solve", path("names.json", { ...model, names: { sites } }), "--force-closed", "leeds"]).objective,
  ).toBe(6);
});

test("a cycle that would make goods from nothing is refused", async () => {
  const lanes = { from: [0, 1, 1], to: [1, 0, 2], cost: [1, 1, 1] };
  const model = { kind: "network", capacity: [50, 50], fixedCost: [1, 1], yield: [1.5, 1], demand: [[4]], lanes };
  await expect(solve(model)).rejects.toThrow("yield: goods that go round the cycle through site");
  expect((await solve({ ...model, yield: [1.5, 0.6] })).status).toBe("infeasible");
});

test("two lanes in opposite directions are no cycle if they carry different products", async () => {
  const lanes = {
    from: [0, 1, 2, 1, 2],
    to: [1, 2, 1, 3, 3],
    cost: [1, 1, 1, 9, 1],
    product: [null, 0, 1, null, null],
  };
  const sites = { capacity: [50, 50, 50], fixedCost: [1, 1, 1], yield: [1, 1.25, 1] };
  // 8 are sent to become 10. One product goes on by the third site, and the other by the dear lane.
  expectClose((await solve({ kind: "network", ...sites, demand: [[5, 5]], lanes })).objective, 3 + 8 + 10 + 45);
});

test("a cycle that loses goods needs a limit only where getting rid of them could pay", async () => {
  const lanes = { from: [0, 1, 2, 2], to: [1, 2, 1, 3], cost: [1, 1, 1, 1] };
  const model = {
    kind: "network",
    capacity: [100, null, null],
    fixedCost: [0, 10, 10],
    yield: [1, 0.8, 0.5],
    demand: [[20]],
    lanes,
  };
  expectClose((await solve(model)).objective, 20 + 50 + 40 + 20);
  // 80 must leave the plant, so 20 go round once more.
  const wasteful = { ...model, minimum: [80, 0, 0] };
  await expect(solve(wasteful)).rejects.toThrow("lies on a cycle");
  const limited = { ...wasteful, lanes: { ...lanes, capacity: [null, 500, 500, null] } };
  expectClose((await solve(limited)).objective, 20 + 80 + 80 + 20 + 20);
});
