import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compare, solve } from "../../dist/index.js";
import { formatModel, formatReport, parseModel, readModel, readSheets } from "../../dist/io/index.js";
import { planTables } from "../../dist/plans/plan-tables.js";
import { columnFormat } from "../../dist/text/display.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";

const path = scratch();
const table = (name, text) => {
  writeFileSync(path(name), text.replaceAll(" / ", "\n"));
  return path(name);
};

test("the model's own scenarios stand side by side, and growth is what its flag gives", async () => {
  const rows = dmethodJson(["compare", "instances/dairy", "--report", path("c.html"), "--output", path("c.xlsx")]);
  expect(rows.map(({ name, result }) => `${name} ${result.status}`)).toEqual([
    "Today optimal",
    "Best optimal",
    "Two depots optimal",
    "Growth of 20% optimal",
    "Without Heath infeasible",
  ]);
  expect(rows[1].changes).toEqual([{ name: "Crossroads", from: 1, to: 0 }]);
  expectClose(
    rows[3].result.objective,
    (await solve(await readModel("instances/dairy", { demandFactor: 1.2 }))).objective,
  );
  expect(readFileSync(path("c.html"), "utf8")).toContain("Best saves 536.85 (6.79%) against Today.");
});

test("only open takes the place of a count, and projects can be forced", () => {
  const sites = table("s.csv", 'scenario,only open / today,"Harbour, Northgate, Southfield, Old Mill" / best,');
  const opened = dmethodJson(["compare", "instances/bakery", "--scenarios", sites, "--open", "3"]).map(
    ({ result }) => result.breakdown.sites.length,
  );
  expect(opened).toEqual([4, 3]);
  const projects = table("p.csv", "scenario,budget,force closed / base,, / no oven,,Second oven / more,600,");
  const rows = dmethodJson(["compare", "instances/projects.csv", "--scenarios", projects, "--budget", "500"]);
  expect(rows.map(({ result }) => result.objective)).toEqual([770, 615, 900]);
});

test.each([
  ["scenario,demand factr / a,2", /row 1: "demand factr" is nothing that a scenario can change.*demand factor/],
  ["scenario,force closed / a, / b,Harbor", /scenario "b": .*there is no site "Harbor"; the nearest name is "Harbour"/],
  ["scenario,open / a,two", /row 2: open: Expected a whole number/],
  ["scenario,open / a,2 / a,3", /row 3: duplicate scenario "a"/],
])("%s is refused", (text, message) => {
  const { status, stdout, stderr } = dmethod(["compare", "instances/bakery", "--scenarios", table("bad.csv", text)]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});

test("the library refuses a slip in the last scenario before it solves the first", async () => {
  const steps = [];
  const run = compare(await readModel("instances/bakery"), [{ name: "a" }, { name: "b", opne: 2 }], {
    onStep: (step) => steps.push(step),
  });
  await expect(run).rejects.toThrow(/scenario "b": opne: unknown rule/);
  expect(steps).toEqual([]);
});

test("handling and legs are parts of the transport cost, and logic is said in words", async () => {
  const { costs } = (await solve(await readModel("instances/dairy"))).breakdown;
  expect(costs.legs.map(({ from, to }) => `${from} ${to}`)).toEqual(["plant depot", "depot customers"]);
  expectClose(costs.handling + costs.legs[0].cost + costs.legs[1].cost, costs.transport);
  const model = await readModel("instances/projects.csv", { budget: 500 });
  const tables = Object.fromEntries(planTables(model, await solve(model)).map(({ title, rows }) => [title, rows]));
  expect(tables.Limits.map(([name]) => name)).toEqual(["cost"]);
  expect(tables.Rules).toContainEqual(["Fire doors is mandatory", ["Fire doors"]]);
  expect([tables.Chosen[0], tables["Left out"][0]]).toEqual([
    ["Second oven", 410, 260],
    ["Electric vans", 180, 150],
  ]);
});

test("a map of longitudes has outlines and a scale, and a recognised model its flows", async () => {
  const places = "name,latitude,longitude,demand / Jakarta,-6.2,106.8,3 / Medan,3.6,98.7,1 / Makassar,-5.1,119.4,1";
  const model = await readModel(table("towns.csv", places), { open: 1, rate: 1 });
  const result = await solve(model);
  expectClose(result.breakdown.distances.average, result.objective / 5);
  const page = await formatReport(model, result);
  expect([/Natural Earth/.test(page), /\d km<\/text>/.test(page), page.length < 200_000]).toEqual([true, true, true]);
  const linear = await parseModel(formatModel(await readModel("instances/bakery"), "lp"));
  expect(await formatReport(linear, await solve(linear))).toContain("<h2>Flows</h2>");
});

test.each([
  [
    [217292070, 163769251.15],
    ["217,292,070", "163,769,251"],
  ],
  [
    [3500, 3872.95],
    ["3,500.00", "3,872.95"],
  ],
  [
    [0.5, 0.125],
    ["0.500", "0.125"],
  ],
])("the column %j has one number of decimals", (values, texts) => {
  expect(values.map(columnFormat(values))).toEqual(texts);
});

test("a cell overrides its flag, a change is no factor, and a network reports the distances that it lists", async () => {
  const [yes, no] = dmethodJson([
    "compare",
    "instances/bakery",
    "--single-source",
    "--scenarios",
    table("y.csv", "scenario,single source / a,yes / b,no"),
  ]);
  expect([yes.result.objective > 4416, no.result.objective.toFixed(1)]).toEqual([true, "4415.8"]);
  expect(
    dmethod(["compare", "instances/bakery", "--scenarios", table("g.csv", "scenario,demand factor / a,+10%")]).stderr,
  ).toContain("looks like a change");
  const files = {
    "sites.csv": "site,tier,capacity,x,y / P,plant,9,0,0 / D,depot,9,1,0",
    "customers.csv": "customer,demand,x,y / a,1,2,0 / b,3,3,0",
    "costs.csv": "from,to,cost,distance / P,D,1,5 / D,a,1,10 / D,b,1,30",
  };
  const { model } = await readSheets(
    Object.entries(files).map(([name, text]) => ({ name, content: text.replaceAll(" / ", "\n") })),
  );
  expect((await solve(model)).breakdown.distances).toEqual({ average: 25, longest: 30 });
});
