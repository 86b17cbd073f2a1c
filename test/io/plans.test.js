import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { check, generate, solve } from "../../dist/index.js";
import { formatModel, formatSolution, parseModel, parseSolution, readModel } from "../../dist/io/index.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

const path = scratch();
const SITES = {
  kind: "facility-location",
  capacity: [3, 3, null],
  fixedCost: [1000, 2000, 90_000],
  demand: [2, 2, 5],
  unitCost: [
    [1, 5, 9],
    [5, 1, 9],
    [9, 9, 9],
  ],
  unmetCost: [null, null, 4],
  names: { sites: ["=1+1", "007", "a\u001b[31m<b>&"], customers: ["@p", " 1,5 ", "東京"] },
};

test("the breakdown adds up to the objective, and the summary leads with it", async () => {
  const { breakdown, objective } = await solve(SITES);
  expect([objective, breakdown.costs]).toEqual([3024, { fixed: 3000, transport: 4, unmet: 20 }]);
  expect(breakdown.sites[1]).toMatchObject({ name: "007", load: 2, capacity: 3, customers: [" 1,5 "] });
  expect(breakdown.unserved).toEqual([{ customer: 2, name: "東京", amount: 5, demand: 5, cost: 20 }]);
  const { stdout } = dmethod(["solve", path("sites.json", SITES), "--alternatives", 2]);
  expect(stdout).toMatch(
    /^Open 2 sites, at a cost of 3,024\. A demand of 5 out of 9 goes unserved\. This plan is proven best\.\n.*unmet demand +20.*東京.*\+ a\?\[31m.*Variants/s,
  );
});

test("rows show their slack, and a stopped solve how far off it can be", async () => {
  const model = {
    kind: "binary-program",
    profit: [5, 4, 1],
    usage: [
      [2, 3, 4],
      [1, 1, 1],
    ],
    available: [5, 3],
  };
  expect((await solve(model)).breakdown.rows).toEqual([
    { name: "row1", use: 5, lower: null, upper: 5, slack: 0, binding: true },
    { name: "row2", use: 2, lower: null, upper: 3, slack: 1, binding: false },
  ]);
  const hard = path("hard.json", generate("binary-program", { variables: 250, rows: 30 }));
  const { stdout } = dmethod(["solve", hard, "--subgraph-limit", 1, "--alternatives", 2]);
  expect(stdout).toMatch(/not proven best .*by at most [\d,]+ \(.*and \d+ more;.*alternatives is not proven/s);
  const explained = dmethod(["solve", hard, "--subgraph-limit", 1, "--explain", "--time-limit", 0.3]).stdout;
  expect(explained).toMatch(/\d+ of 250 reversed decisions are not proven/);
  expect(explained).not.toMatch(/worse by at least 0\s/);
});

test.each(KINDS)("a %s plan comes back from every format", async (kind) => {
  for (let seed = 0; seed < 12; seed++) {
    const model = tinyModel(kind, seed, TAME);
    const result = await solve(model);
    for (const format of result.solution ? ["xlsx", "csv", "sol", "json"] : []) {
      const { solution } = await parseSolution(await formatSolution(model, result, format), model);
      const verdict = check(model, solution);
      expect(verdict.violations, `${format} ${seed}`).toEqual([]);
      expectClose(verdict.objective, result.objective);
    }
  }
});

test("names stay text in the workbook, and --start and check read it", () => {
  const [model, plan] = [path("named.json", SITES), path("plan.xlsx")];
  expect(dmethod(["solve", model, "-o", plan]).status).toBe(0);
  const xml = Object.values(unzipSync(readFileSync(plan)))
    .map((part) => strFromU8(part))
    .join("");
  expect(xml).toMatch(/<t[^>]*>=1\+1<\/t>/);
  expect(xml).toMatch(/<t[^>]*>007<\/t>/);
  expect(xml).not.toContain("<f>");
  expect(xml).toMatch(/name="Summary".*name="Choices".*name="Flows"/s);
  expect(dmethodJson(["check", model, plan])).toEqual({ feasible: true, objective: 3024, violations: [] });
  expect(dmethodJson(["solve", model, "--start", plan]).objective).toBe(3024);
  expect(dmethod(["check", "instances/bakery", plan]).stderr).toMatch(/plan.xlsx#\w+: row 2: the model has no "=1\+1"/);
});

test("an output never replaces a table of the model", () => {
  const table = path("projects.csv", readFileSync("instances/projects.csv"));
  expect(dmethod(["solve", "--projects", table, "--budget", 500, "-o", table]).stderr).toContain(
    "this command reads it",
  );
  expect(readFileSync(table, "utf8")).toBe(readFileSync("instances/projects.csv", "utf8"));
});

test("sweep prints a table, JSON and CSV, with an infeasible step as a row", () => {
  const command = ["sweep", "instances/bakery", "--open", "1..4"];
  expect(dmethod(command)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\n +1 +infeasible.*\n +3 +optimal +4,415.80/s),
  });
  expect(dmethodJson(command)[2]).toMatchObject({ value: 3, status: "optimal", objective: 4415.8 });
  const csv = dmethod(["sweep", "-", "--budget", "cost=300..500:100", "--csv"], {
    input: readFileSync("instances/projects.csv"),
  });
  expect(csv.stdout).toMatch(/^cost,status,objective,difference,changes\n300,optimal,\d+,,"'\+ /);
  expect(dmethod(["sweep", "instances/bakery", "--budget", "0..5000"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the limit is 1000"),
  });
});

test("JSON.stringify of a result is what --json prints", async () => {
  const result = await solve(await readModel("instances/bakery"), { alternatives: 2 });
  const printed = dmethodJson(["solve", "instances/bakery", "--alternatives", 2]);
  expect(JSON.parse(JSON.stringify({ ...result, seconds: 0 }))).toEqual({ ...printed, seconds: 0 });
  expect(JSON.stringify(await solve(SITES, { trace: true }))).toContain('"ledger":[{"fate"');
});

test.each(KINDS)("typed arrays serve for every list of numbers in a %s model", async (kind) => {
  const model = tinyModel(kind, 3, TAME);
  const isList = (value) =>
    Array.isArray(value) && value.length > 0 && value.every((entry) => typeof entry === "number");
  const typed = JSON.parse(JSON.stringify(model), (_, value) => (isList(value) ? Float64Array.from(value) : value));
  expect(formatModel(typed, "json")).toBe(formatModel(model, "json"));
  expect((await solve(typed)).objective).toBe((await solve(model)).objective);
});

test("a model is read from a string or from bytes", async () => {
  const bytes = readFileSync("instances/workshop.lp");
  const model = await readModel("instances/workshop.lp");
  expect([await parseModel(String(bytes)), await parseModel(new Uint8Array(bytes))]).toEqual([model, model]);
  await expect(parseModel("{", { name: "pasted" })).rejects.toThrow("pasted: line 1");
});

test.each([
  [{ ...SITES, kind: "facility_location" }, {}, "facility-location"],
  [{ ...SITES, fixedCost: undefined, fixedCosts: [] }, {}, "fixedCost"],
  [{ ...SITES, rules: [{ variables: [], coefficients: [], uper: 1 }] }, {}, "upper"],
  [SITES, { timelimit: 1 }, "timeLimit"],
  [SITES, { bound: "prices" }, "priced"],
])("a mistyped name gets a suggestion: %#", async (model, options, meant) => {
  await expect(solve(JSON.parse(JSON.stringify(model)), options)).rejects.toThrow(`did you mean "${meant}"?`);
});
