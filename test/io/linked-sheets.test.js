import { readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import {
  formatReport,
  formatSolution,
  OpenQuestions,
  parseSolution,
  readModel,
  readSheets,
  withFlags,
} from "../../dist/io/index.js";
import { parseWorkbook } from "../../dist/sheets/xlsx/read.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { laidOutNetwork } from "../support/layouts.js";
import { runs } from "../support/random.js";

const path = scratch();
const fixture = (name) => `test/fixtures/sheets/${name}`;
const flagsOf = (text) => withFlags({}, text.match(/"[^"]*"|\S+/g)?.map((word) => word.replaceAll('"', "")) ?? []);
const read = (files, options) =>
  readSheets(
    Object.entries(files).map(([name, content]) => ({ name, content })),
    options,
  );

/** The model at once, or with the first answers. */
async function offered(files, options = {}) {
  const { model, questions, fault } = await read(files, options);
  expect(fault).toBeUndefined();
  return model ?? (await read(files, withFlags(options, new OpenQuestions(questions).flags))).model;
}

test.each([
  ["roi-is-an-amount.csv", "--budget 90000", 27000],
  ["roi-is-an-amount.csv", "--budget 90000 --column value=ROI", 27000],
  ["exclusion-list.csv", "--budget 8", 12, "exclusive-group=alternatives"],
  ["subtotals.csv", "--budget 140", 205],
  ["inbound-sheet.xlsx", "", 290],
  ["corner-says-customer", "", 290],
  ["half-matrix", "--open 1 --rate 1", 140],
  ["xy-in-degrees", "--rate 0.1 --column longitude=X --column latitude=Y", 288.1],
  ["two-tiers-joined", "", 1140],
  ["demand-by-product", "", 220],
  ["sizes-in-two-files", "", 200],
  ["stray-log-as-costs", "", 220],
  ["demand-id-in-headers", "--rate 1", 220],
  ["sites-taken-for-projects", "--open 1 --rate 1", 220, "demand=Annual_Returns"],
  ["places-with-population.csv", "--open 1 --rate 1", 10007.56, "demand=population"],
  ["repeated-name-unique-id.csv", "--open 1 --rate 1", 10007.56],
  ["requires-by-id.csv", "--budget 70", 120],
  ["id-column-as-budget.csv", "--budget 5", 13, "EFFORT=5"],
  ["true-false-column.xlsx", "--budget cost=70 --minimum green=1", 110],
  ["formula-takes-cost.csv", '--budget 400 --column "value=revenue - cost"', 100],
  ["pivot-header.xlsx", "", 290],
  ["side-by-side.xlsx", "", 4415.8],
  ["minutes", "--rate 1", 290, "distance=minutes"],
  ["quantity.csv", "--budget 90", 150, "max-units=quantity"],
  ["nan-lanes", "", 290],
  ["accounting-zero.csv", "--budget 80", 120],
])("%s %s gives %d", async (name, flags, value, answer) => {
  let options = flagsOf(flags);
  if (answer) {
    const error = await readModel(fixture(name), options).catch((own) => own);
    expect(error.flags).toEqual([expect.any(String), answer]);
    options = withFlags(options, error.flags);
  }
  expect((await solve(await readModel(fixture(name), options))).objective).toBeCloseTo(value, 2);
});

test.each([
  ["numeric-header-typo.xlsx", "", 'unknown customer "104"'],
  ["header-only.csv", "--budget 5", "no rows"],
  ["nan-lanes", "--scale lanes.csv=2", 'no table or column "lanes.csv"'],
  ["nan-lanes", "--ignore lanes.csv", 'no table "lanes.csv"'],
  ["nan-lanes", "--period 2027", "no table has several periods"],
  ["nan-lanes", "--column lanes:cost=2", 'no table "lanes"'],
])("%s %s is refused", async (name, flags, message) => {
  await expect(readModel(fixture(name), flagsOf(flags))).rejects.toThrow(message);
});

test("random networks in random layouts are read at once, as what they are", async () => {
  for (let seed = 0; seed < runs(60); seed++) {
    const { files, model: meant } = laidOutNetwork(seed);
    const { model, warnings } = await read(files);
    // The first only names the columns that were left out.
    expect([model === undefined, warnings.slice(1)], JSON.stringify(files)).toEqual([false, []]);
    expectClose((await solve(model)).objective, (await solve(meant)).objective, 1e-9, seed);
  }
});

const SITES = "site,capacity,fixed cost\nA,100,50\nB,100,60\n";
const DEMAND = "customer,demand\nP,10\nQ,10\n";
const COSTS = "site,P,Q\nA,1,5\nB,5,1\n";
const USUAL = { "sites.csv": SITES, "demand.csv": DEMAND, "costs.csv": COSTS };
const MONTHS = "customer,month,demand\nP,Jan,4\nP,Feb,6\nQ,Jan,7\nQ,Feb,3\n";
const PLACED = {
  "warehouses.csv": "warehouse,fixed cost,x,y\nA,5,0,3\nB,5,0,8\n",
  "demand.csv": "customer,demand,x,y\nP,10,0,9\n",
};

test.each([
  [
    "one table for all",
    {
      "all.csv":
        "plant,market,cost,demand,capacity,fixed cost\nA,P,1,10,15,50\nA,Q,5,10,15,50\nB,P,5,10,100,60\nB,Q,1,10,100,60\n",
    },
    120,
  ],
  ["tables one below the other", { "plan.csv": `${SITES}\n${DEMAND}\nFreight cost\n${COSTS}` }, 110],
  ["a table on its side", { ...USUAL, "sites.csv": ",A,B\ncapacity,100,100\nfixed cost,50,60\n" }, 110],
  ["one row of demands", { ...USUAL, "demand.csv": "P,Q\n10,10\n" }, 110],
  ["a tableau with the sites across", { "plan.csv": ",A,B,Demand\nP,1,5,10\nQ,5,1,10\nFixed cost,50,60,\n" }, 110],
  [
    "costs among the customers' columns",
    { "sites.csv": SITES, "customers.csv": "customer,demand,cost from A,cost from B\nP,10,1,5\nQ,10,5,1\n" },
    110,
  ],
  [
    "nodes with types",
    {
      "nodes.csv": "id,type,demand,fixed cost\nF,plant,,7\nA,depot,,50\nP,customer,10,\n",
      "arcs.csv": "from,to,cost\nF,A,1\nA,P,2\n",
    },
    87,
  ],
  [
    "depots that only the lanes name",
    { "plants.csv": "plant,capacity\nF,30\n", "demand.csv": DEMAND, "first.csv": ",A,B\nF,1,3\n", "second.csv": COSTS },
    60,
  ],
  [
    "a file of lanes for each site",
    {
      "sites.csv": SITES,
      "demand.csv": DEMAND,
      "a.csv": "from,to,cost\nA,P,1\nA,Q,5\n",
      "b.csv": "from,to,cost\nB,P,0\nB,Q,1\n",
    },
    70,
  ],
  ["the parts of a cost", { ...USUAL, "duties.csv": "from,to,duty cost\nA,P,3\nA,Q,3\nB,P,0\nB,Q,0\n" }, 120],
  ["the lanes' capacities as a matrix", { ...USUAL, "capacity.csv": ",P,Q\nA,inf,4\nB,2,\n" }, 130],
  ["modes", { ...USUAL, "costs.csv": "from,to,mode,cost\nA,P,road,3\nA,P,rail,1\nA,Q,road,5\n" }, 110],
  [
    "sizes for every site",
    { ...USUAL, "sites.csv": "site\nA\nB\n", "sizes.csv": "size,capacity,fixed cost\nsmall,10,9\nlarge,20,30\n" },
    38,
  ],
  [
    "a matrix for each product",
    {
      "sites.csv": SITES,
      "demand.csv": "customer,product,demand\nP,Ale,10\nP,Gin,1\nQ,Ale,0\n",
      "costs Ale.csv": COSTS,
      "costs Gin.csv": "site,P,Q\nA,7,7\nB,7,7\n",
    },
    67,
  ],
  [
    "distances among all places",
    { "sites.csv": SITES, "demand.csv": DEMAND, "distances.csv": ",A,B,P,Q\nA,0,1,1,5\nB,,0,5,1\nP,,,0,1\nQ,,,,0\n" },
    110,
  ],
  ["each pair once", { "towns.csv": "town,demand\nP,1\nQ,2\nR,9\n", "km.csv": "from,to,km\nP,Q,4\nP,R,3\nQ,R,2\n" }, 7],
  ["tiers by coordinates", { ...PLACED, "plants.csv": "plant,capacity,x,y\nF,50,4,0\n" }, 104.4427191],
  ["months, summed", { ...USUAL, "demand.csv": MONTHS }, 110],
  ["months across", { ...USUAL, "demand.csv": "customer,Jan,Feb,Mar\nP,4,5,1\nQ,7,2,1\n" }, 110],
  ["orders", { ...USUAL, "demand.csv": "order id,customer,quantity\n71,P,4\n72,Q,10\n73,P,6\n" }, 110],
  [
    "headers in another language",
    {
      "lager.csv": "Lager,Platz,Miete\nA,100,50\nB,100,60\n",
      "kunden.csv": "Kunde,Menge\nP,10\nQ,10\n",
      "wege.csv": "von,nach,Preis\nA,P,1\nA,Q,5\nB,P,5\nB,Q,1\n",
    },
    110,
  ],
  ["a cost of closing", { ...USUAL, "sites.csv": "site,opening cost,closing cost\nA,50,0\nB,0,5\n" }, 55],
])("%s", async (_, files, value) => {
  expectClose((await solve(await offered(files))).objective, value);
});

test.each([
  [{ "wages.csv": "site,2026,2027\nA,1,2\nB,3,4\n" }, /wages\.csv: not used/],
  [{ "stock.csv": "site,product,safety stock\nA,Ale,5\nA,Gin,5\n" }, /stock\.csv.*stock over periods is not modelled/],
  [{ "sites.csv": "site,capacity,fixed cost,yield\nA,100,50,0.9\nB,100,60,0.8\n" }, /a yield is never guessed/],
  [{ "costs.csv": "site,P,Q,North total\nA,1,5,6\nB,5,1,6\n" }, /"North total" is a subtotal/],
  [{ "demand.csv": `${DEMAND}North total,20\n` }, /subtotals are left out: North total/],
  [
    {
      "sites.csv": "id,fixed cost\n1,5\n2,6\n",
      "demand.csv": "id,demand\n1,5\n2,6\n",
      "costs.csv": ",1,2\n1,1,2\n2,3,4\n",
    },
    /rows are taken for sites/,
  ],
])("warns of %o", async (changes, warning) => {
  expect((await read({ ...USUAL, ...changes })).warnings.join("\n")).toMatch(warning);
});

test("a tariff by weight is refused as such, with no command to copy", async () => {
  const { fault } = await read({ ...USUAL, "costs.csv": "from,to,min weight,cost\nA,P,0,3\nA,P,50,2\nB,Q,0,1\n" });
  expect(fault).toContain("weight band");
  for (const [file, text] of Object.entries({ ...USUAL, "demand.csv": "customer,pallets\nP,10\nQ,ten\n" }))
    path(`broken/${file}`, text);
  const { stderr } = dmethod(["solve", path("broken")]);
  expect([stderr.includes('found "ten"'), stderr.includes("the command is")]).toEqual([true, false]);
});

test("ids, postcodes and coordinates are never offered as amounts", async () => {
  const { questions } = await read({
    ...USUAL,
    "demand.csv": "row id,customer,zip code,Latitud,rating,households\n7,P,10115,52.5,4,10\n9,Q,20095,53.6,5,10\n",
  });
  expect(questions.flatMap(({ answers }) => answers.map(({ flags }) => flags[1]))).toEqual([
    "demand=households",
    "demand=rating",
  ]);
});

test("a column's role and unit can be given for one table, and win over a guess", async () => {
  const files = { ...USUAL, "sites.csv": "site,capacity,fixed cost,handling cost\nA,100,50,1\nB,100,60,2\n" };
  const { model, tables } = await read(
    files,
    flagsOf('--column "sites.csv:fixed-cost=handling cost" --scale costs=1/2'),
  );
  expect(model).toMatchObject({
    fixedCost: [1, 2],
    unitCost: [
      [0.5, 2.5],
      [2.5, 0.5],
    ],
  });
  expect(JSON.parse(JSON.stringify(tables))).toEqual(tables);
  expect(tables.find(({ name }) => name === "sites.csv")).toMatchObject({
    parts: ["sites"],
    columns: [
      { roles: ["site"], cells: ["A", "B"] },
      { roles: ["capacity"] },
      { roles: [] },
      { roles: ["fixed-cost"] },
    ],
  });
});

test("places are joined by id and shown by name; rules and stored plans take either", async () => {
  const files = { ...USUAL, "sites.csv": "id,name,fixed cost\nA,Alder,50\nB,Birch,60\n" };
  for (const name of ["B", "birch"])
    expect((await solve((await read(files, { forceOpen: [name] })).model)).solution).toMatchObject({
      names: ["Alder", "Birch"],
      values: [0, 1],
    });
  const model = await readModel("test/fixtures/v2/ids");
  for (const plan of ["plan.json", "plan.xlsx", "plan.csv", "plan.sol"]) {
    const { solution } = await parseSolution(readFileSync(`test/fixtures/v2/ids.${plan}`), model);
    expect(check(model, solution)).toMatchObject({ feasible: true, objective: 110 });
  }
  expect(
    (await solve(model, { resume: JSON.parse(readFileSync("test/fixtures/v2/ids.checkpoint.json")) })).objective,
  ).toBe(110);
});

test("a warning stands before the verdict in the summary and the report, and is in the JSON and the workbook", async () => {
  const [folder, words] = [fixture("stray-log-as-costs"), "shipment_log.csv: not used"];
  expect(dmethod(["solve", folder]).stdout).toMatch(
    /^Warning: The problem.*\nWarning: .*shipment_log\.csv: not used.*\nOpen 1 site.*proven best/,
  );
  const model = await readModel(folder);
  const result = await solve(model);
  const [summary] = parseWorkbook("plan.xlsx", await formatSolution(model, result, "xlsx"), {});
  for (const text of [
    await formatSolution(model, result, "json"),
    summary.rows[2].cells[1],
    /<header>.*<\/header>/.exec(await formatReport(model, result))[0],
  ])
    expect(text).toContain(words);
  expect(await formatReport(model, result)).toMatch(/shipment_log\.csv: not used.*<h1>/s);
});

const PROJECTS =
  "project,department,cost,npv,green\nRoof,Works,40,60,no\nPump,Works,30,50,yes\nShop,Sales,50,20,no\nFair,Sales,20,5,yes\n";

test.each([
  [{}, '--budget "cost by department=50"', 80],
  [{}, '--budget "cost by department=50" --budget "cost in Works=70"', 130],
  [{}, '--budget 70 --minimum "projects by department=1"', 65],
  [{}, '--budget "projects per department=1" --budget cost=200', 80],
  [{}, '--budget 70 --minimum "green in department Sales=1"', 65],
  [{ "budgets.csv": "department,budget\nWorks,35\nSales,70\n" }, "", 75],
  [{ "budgets.csv": "department,budget\nWorks,35\nSales,70\n" }, "--budget 60", 55],
  [{ "targets.csv": "department,min projects\nWorks,0\nSales,2\n" }, "--budget 100", 75],
  [{ "resources.csv": "resource,available\ncost,70\ngreen,0\n" }, "", 60],
  [{ "needs.csv": "project,requires\nRoof,Shop\nRoof,Fair\n" }, "--budget 100", 75],
  [
    { "projects.csv": "project,npv\nRoof,60\nPump,50\n", "costs.csv": "project,cost\nPump,30\nRoof,40\n" },
    "--budget 35",
    50,
  ],
])("projects with %o %s give %d", async (files, flags, value) => {
  const { model, fault, questions } = await read({ "projects.csv": PROJECTS, ...files }, flagsOf(flags));
  expect([fault, questions]).toEqual([undefined, []]);
  expect((await solve(model)).objective).toBe(value);
});

test.each([
  [{ "budgets.csv": "department,budget\nWorks,35\nSails,70\n" }, "", /no project is in "Sails"; did you mean "Sales"/],
  [{}, '--budget "cost by team=5"', /no column or group "team"/],
  [
    { "projects.csv": "project,cost,npv,see also\nRoof,1,2,Pump\nPump,1,2,\n" },
    "--budget 1",
    /"see also" holds the names of other projects/,
  ],
  [
    { "projects.csv": "project,cost,npv\nNorth,70,11\nRoof,40,6\nPump,30,5\nSouth,9,5\nDock,5,3\nGate,4,2\n" },
    "--budget 1",
    /look like subtotals.*North.*South/,
  ],
  [{ "risks.csv": "project,risk\nRoof,1\nPump,2\n" }, "--budget 1", /risks\.csv: not used, though it links/],
])("projects with %o %s are not read in silence", async (files, flags, words) => {
  const { fault, warnings } = await read({ "projects.csv": PROJECTS, ...files }, flagsOf(flags));
  expect(fault ?? warnings.join()).toMatch(words);
});

test.each(["sites", "network", "projects"])("the template for %s solves as it is, and is never overwritten", (kind) => {
  const file = path(`${kind}.xlsx`);
  expect(dmethod(["template", kind, file]).status).toBe(0);
  const result = dmethodJson(["solve", file]);
  expect([result.status, result.warnings?.slice(1) ?? []]).toEqual(["optimal", []]);
  const written = statSync(file).mtimeMs;
  expect([dmethod(["template", kind, file]).status, statSync(file).mtimeMs]).toEqual([2, written]);
});
