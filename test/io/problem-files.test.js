import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import {
  draftProblem,
  formatProblem,
  formatReport,
  formatSolution,
  parseScenarios,
  readFiles,
  readModel,
} from "../../dist/io/index.js";
import { parseWorkbook } from "../../dist/sheets/xlsx/read.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { laidOutNetwork } from "../support/layouts.js";
import { dice, list, runs } from "../support/random.js";

const path = scratch();
const filesOf = (tables) => Object.entries(tables).map(([name, content]) => ({ name, content }));
const read = (problem, tables, options) =>
  readFiles(filesOf({ "p.dmethod.json": JSON.stringify({ version: 1, ...problem }), ...tables }), options);

const RIGHT = {
  "cover-matrix-blanks": 960,
  "crossed-pairs": 3926.2693,
  "demand-assumed-one": 11561.5204,
  "filter-rows": 4365,
  "fixed-co2": 3395,
  "flag-loses": 255.2124,
  "lane-charge-min-lot": 5430,
  "lane-trucks": 4215,
  "load-already-held": 89,
  "lookup-cost": 3498,
  "profit-shared-hours": 1670.4762,
  "quota-country-share": 4290,
  "quota-region": 4130,
  "restricted-lanes": 4170,
  "sites-table-dropped": 2555,
  "start-periods": 1490,
  "total-demand": 3440,
  "word-map": 525,
  "yield-tiers": 3492.5,
};

test.each(readdirSync("test/fixtures/problems"))("the problem %s has its right value", async (folder) => {
  const { status, objective } = await solve(await readModel(`test/fixtures/problems/${folder}/problem.dmethod.json`));
  expect(status).toBe("optimal");
  expectClose(objective, RIGHT[folder], 1e-6);
});

test.each([
  ["restricted-lanes", {}, '"is_restricted" in lanes.csv'],
  ["word-map", { budget: 300 }, '"likelihood" in projects.csv'],
  ["crossed-pairs", { rate: 0.1 }, '"terrain_factor" in customers.csv'],
  ["fixed-co2", { columns: { "fixed-cost": "yearly_outlay" } }, '"fixed_co2" in sites.csv'],
])("a guess at %s first says what it leaves out", async (folder, options, unused) => {
  const { warnings } = await readModel(`test/fixtures/problems/${folder}`, options);
  expect(warnings[0]).toMatch(/^The problem that was solved is to choose among/);
  expect(warnings[0]).toContain(unused);
});

test.each([
  ["lane-trucks", /--column cost=___$/, "cost_per_unit + cost_per_truck"],
  ["lookup-cost", /--rate ___$/, "--rate 1\n"],
  ["demand-assumed-one", /--column demand=residents/, "demand=1"],
  ["fixed-co2", /--column fixed-cost=___$/, "yearly_outlay + fixed_co2"],
])("the command that is offered for %s has only answers with evidence", (folder, offered, never) => {
  const { stderr } = dmethod(["solve", `test/fixtures/problems/${folder}`]);
  expect(stderr.trim().split("\n").at(-1)).toMatch(offered);
  expect(stderr).not.toContain(never);
});

const TABLES = {
  "sites.csv": "site,room,rent,kind\nA,100,50,big\nB,100,60,small\n",
  "shops.csv": "shop,need\nP,10\nQ,20\n",
  "lanes.csv": "site,shop,km\nA,P,1\nA,Q,5\nB,P,5\nB,Q,1\n",
};
const SITES = {
  kind: "sites",
  tables: { sites: { file: "sites.csv" }, shops: { file: "shops.csv" }, lanes: { file: "lanes.csv" } },
  sites: { table: "sites", capacity: "room", fixedCost: "rent" },
  customers: { table: "shops", demand: "need" },
  lanes: { table: "lanes", from: "site", to: "shop", cost: "km" },
};
const withCost = (fixedCost) => ({ ...SITES, sites: { ...SITES.sites, fixedCost } });

test.each([
  ["rent - 2 * 3 ^ 2 / (1 + 2)", [44, 54]],
  ["-rent ^ 2 + 10%", [-2499.9, -3599.9]],
  ["if(kind = 'BIG' and not rent > 50, 1, 2)", [1, 2]],
  ["round(rent / 7, 1) + ceil(0.1 * 3 * 10) + min(1, rent) + max(0, -rent)", [11.1, 12.6]],
  ["sum(lanes.km * shops[lanes.shop].need, lanes.site = site)", [110, 70]],
  ["count(lanes.site = site and lanes.km < rent / 11) + count(shops)", [3, 4]],
  ["default(shops[site].need, 7) + oneOf(kind, 'tiny', 'small')", [7, 8]],
])("the formula %s", async (formula, costs) => {
  expect((await read(withCost(formula), TABLES)).model.fixedCost).toEqual(costs);
});

test.each([
  [{ ...SITES, questions: ["Which column?"] }, /open questions.*\n {2}Which column\?/],
  [{ ...SITES, version: 2 }, /version: the problem has version 2/],
  [{ ...SITES, sites: { ...SITES.sites, capacty: 1 } }, /sites\.capacty.*capacity/],
  [withCost("rnet"), /sites\.fixedCost: sites\.csv has no column "rnet"/],
  [withCost("rent +"), /sites\.fixedCost: the formula ends early/],
  [withCost("rent / (room - 100)"), /sites\.fixedCost: sites\.csv: row 2: .*divides by 0/],
  [withCost("kind"), /sites\.csv: row 2: expected a number for "kind"/],
  [withCost("shops[site].need"), /sites\.csv: row 2: the table shops has no row with shop "A"/],
  [withCost("constructor(1)"), /there is no function or column "constructor"/],
  [withCost(`${"(".repeat(50)}1${")".repeat(50)}`), /nested more than 40 deep/],
  [withCost(`1${"+1".repeat(2000)}`), /too long/],
  [
    {
      ...withCost("a"),
      tables: { ...SITES.tables, sites: { file: "sites.csv", columns: { a: { formula: "b" }, b: { formula: "a" } } } },
    },
    /depends on itself/,
  ],
  [
    { ...SITES, tables: { ...SITES.tables, shops: { file: "shop.csv" } } },
    /tables\.shops: file: there is no file "shop.csv"/,
  ],
  [{ ...SITES, rules: { open: "many" } }, /rules\.open: Expected a whole number/],
  [{ ...SITES, rules: { rate: 2 } }, /--rate prices lanes by their distance/],
])("refuses problem %#", async (problem, fault) => {
  expect((await read(problem, TABLES)).fault).toMatch(fault);
});

test("an empty cell is refused until the file says what it means, and the fault is data", async () => {
  const tables = { ...TABLES, "shops.csv": "shop,need\nP,\nQ,20\n" };
  const { diagnostics } = await read(SITES, tables);
  expect(diagnostics).toMatchObject([
    {
      severity: "error",
      code: "bad-cell",
      place: { table: "shops.csv", row: 2, column: 1, field: "customers.demand" },
    },
  ]);
  const meaning = (empty) => ({
    ...SITES,
    tables: { ...SITES.tables, shops: { file: "shops.csv", columns: { need: { empty } } } },
  });
  expect((await read(meaning(3), tables)).model.demand).toEqual([3, 20]);
  expect((await read(meaning("skip"), tables)).model.demand).toEqual([20]);
});

test("a new column, and a row that no sum reaches, get a warning each", async () => {
  const problem = {
    ...SITES,
    tables: { ...SITES.tables, sites: { file: "sites.csv", unused: [] }, orders: { file: "orders.csv" } },
    customers: { table: "shops", demand: "need + sum(orders.boxes, orders.shop = shop)" },
  };
  const { warnings, model } = await read(problem, { ...TABLES, "orders.csv": "shop,boxes\nP,1\nP,2\nQQ,4\n" });
  expect(model.demand).toEqual([13, 20]);
  expect(warnings.slice(1)).toEqual([
    expect.stringMatching(/sites\.csv: .*nor lists as unused: kind/),
    expect.stringMatching(/orders\.csv: row 4: no formula reads/),
  ]);
});

test("flags go on top of the rules, and scenarios on top of both", async () => {
  const problem = {
    ...SITES,
    rules: { open: 1, forceOpen: ["A"] },
    scenarios: { Both: { open: 2 }, Other: { forceClosed: ["A"] } },
  };
  const costAt = async (options) => (await solve((await read(problem, TABLES, options)).model)).objective;
  const scenarios = await parseScenarios(filesOf({ "p.dmethod.json": JSON.stringify({ version: 1, ...problem }) }), {
    demandFactor: 2,
  });
  expect([
    await costAt(),
    await costAt({ demandFactor: 2 }),
    await costAt(scenarios[0]),
    await costAt(scenarios[1]),
  ]).toEqual([160, 270, 170, 200]);
});

test("projects with starts, staff and prerequisites give the optimum of brute force", async () => {
  for (let seed = 1; seed <= runs(30); seed++) {
    const { int } = dice(seed);
    const projects = list(5, (k) => ({
      value: int(5, 40),
      first: int(1, 9),
      second: int(0, 1) * int(1, 9),
      staff: int(1, 3),
      needs: k > 0 && int(0, 2) === 0 ? int(0, k - 1) : -1,
    }));
    const years = list(3, () => ({ budget: int(6, 16), staff: int(2, 5) }));
    const endOf = (k, start) => start + (projects[k].second > 0 ? 2 : 1);
    const worthOf = (starts) => {
      const chosen = [...starts.keys()].filter((k) => starts[k] < 3);
      const used = (t, amountOf) =>
        chosen.reduce(
          (total, k) => total + (t >= starts[k] && t < endOf(k, starts[k]) ? amountOf(projects[k], t - starts[k]) : 0),
          0,
        );
      const isReady = (k, { needs } = projects[k]) =>
        endOf(k, starts[k]) <= 3 && (needs < 0 || (starts[needs] < 3 && endOf(needs, starts[needs]) <= starts[k]));
      const fits = ({ budget, staff }, t) =>
        used(t, (own, age) => (age === 0 ? own.first : own.second)) <= budget && used(t, (own) => own.staff) <= staff;
      return chosen.every((k) => isReady(k)) && years.every(fits)
        ? chosen.reduce((total, k) => total + projects[k].value - 2 * starts[k], 0)
        : 0;
    };
    const best = Math.max(...list(4 ** 5, (code) => worthOf(list(5, (k) => (code >> (2 * k)) & 3))));
    const { model } = await read(
      {
        kind: "projects",
        tables: { list: { file: "list.csv" }, years: { file: "years.csv" } },
        periods: { table: "years" },
        projects: { table: "list", value: "value - 2 * (start.year - 2030)", requires: "needs" },
        limits: [
          { name: "budget", each: "years", use: ["first", "second"], max: "budget" },
          { name: "staff", each: "years", use: "staff", max: "staff" },
        ],
      },
      {
        "list.csv": [
          "name,value,first,second,staff,needs",
          ...projects.map(
            (own, k) =>
              `P${k},${own.value},${own.first},${own.second},${own.staff},${own.needs < 0 ? "" : `P${own.needs}`}`,
          ),
        ].join("\n"),
        "years.csv": [
          "year,budget,staff",
          ...years.map(({ budget, staff }, t) => `${2030 + t},${budget},${staff}`),
        ].join("\n"),
      },
    );
    expect((await solve(model)).objective, `seed ${seed}`).toBe(best);
  }
});

async function expectDraftToAgree(input, options, output) {
  const { problem } = await draftProblem(input, { ...options, output });
  expect(problem.questions, input).toBeUndefined();
  const [guessed, stated] = [
    await readModel(input, options),
    await readModel(path(output.slice(path("").length), formatProblem(problem))),
  ];
  expect({ ...stated, warnings: undefined }).toEqual({ ...guessed, warnings: undefined });
}

test.each([
  ["instances/bakery", { open: 2 }],
  ["instances/dairy", {}],
  ["instances/team", {}],
  ["instances/projects.csv", { budget: { cost: 500, "staff days": 90 } }],
  ["instances/towns.csv", { objective: "fewest-sites", within: 6 }],
  ["test/fixtures/cases/flags/stored-budget.xlsx", {}],
  ["test/fixtures/cases/flags/available-and-flag.csv", {}],
  ["test/fixtures/problems/filter-rows", { period: ["2031", "dear_fuel"] }],
])("the draft of %s gives the model of the guess", (input, options) =>
  expectDraftToAgree(input, options, path("draft.dmethod.json")),
);

test("so do the drafts of random networks in random layouts", async () => {
  for (let seed = 1; seed <= runs(25); seed++) {
    for (const [name, content] of Object.entries(laidOutNetwork(seed).files)) path(`layout${seed}/${name}`, content);
    await expectDraftToAgree(path(`layout${seed}`), {}, path(`layout${seed}/own.dmethod.json`));
  }
});

test("a draft is refused until its questions are settled, is never overwritten, and runs on next month's data", () => {
  const write = (demand) => path("month/shops.csv", `shop,boxes,crates\n${demand}\nTotal,99,99\n`);
  write("P,10,89\nQ,89,10");
  path("month/sites.csv", "site,capacity,fixed cost\nA,100,50\nB,100,60\n");
  path("month/costs.csv", "site,P,Q\nA,1,5\nB,5,1\n");
  const [file, draft] = [path("month.dmethod.json"), () => dmethod(["draft", path("month"), "--output", file])];
  expect(draft().stdout).toContain("1 open question");
  expect([dmethod(["solve", file]).stderr, draft().stderr]).toEqual([
    expect.stringContaining("no column for demand"),
    expect.stringContaining("will not be overwritten"),
  ]);
  const { questions: _, ...problem } = JSON.parse(readFileSync(file, "utf8"));
  expect(problem.tables.customers).toMatchObject({ file: "month/shops.csv", unused: ["crates"] });
  path("month.dmethod.json", problem);
  write("Q,1,0\nP,30,0");
  expect(dmethodJson(["solve", file]).objective).toBe(85);
});

test("where nothing can be guessed, a draft has the tables and blanks", async () => {
  const { problem } = await draftProblem("test/fixtures/problems/total-demand");
  expect([Object.keys(problem.tables).sort(), problem.sites.capacity]).toEqual([
    ["farms", "lanes", "mills", "target"],
    "___",
  ]);
});

test("the schema describes the fields", () => {
  const schema = JSON.parse(readFileSync("dist/problem.schema.json", "utf8"));
  const [places] = schema.oneOf ?? schema.anyOf;
  expect(places.properties.customers.properties.demand.description).toContain("What it needs");
  expect([places.additionalProperties, places.required]).toEqual([false, ["version", "tables", "kind", "sites"]]);
});

test("the report and the workbook put the warning first, and list the files, rules and formulas", async () => {
  const model = await readModel("instances/freight/plan.dmethod.json", { demandFactor: 1.1 });
  const result = await solve(model);
  const report = await formatReport(model, result);
  expect(report).toMatch(
    /It does not use &#34;CO2 \(t\)&#34;.*<h1>Open.*Assumptions.*shops\.csv.*demand factor.*1\.1.*Rent \+ Staff.*Year = 2031/s,
  );
  const sheets = parseWorkbook("plan.xlsx", await formatSolution(model, result, "xlsx"), {});
  const cellsOf = (title) => sheets.find(({ name }) => name === title).rows.map(({ cells }) => cells.join("|"));
  expect(cellsOf("Summary")[1]).toMatch(/^warning\|The problem that was solved/);
  expect(cellsOf("Assumptions")).toEqual(
    expect.arrayContaining(["file|modes.csv", "customers: demand|Residents / 100"]),
  );
});

test("sites that are idle and cost nothing are not counted as opened", async () => {
  const { model } = await read(
    { ...withCost(0), rules: { open: 2 }, lanes: { ...SITES.lanes, cost: "if(site = 'A', 1, 9)" } },
    TABLES,
  );
  expect(await formatReport(model, await solve(model))).toContain("<h1>Open 1 site, at a cost of 30.");
});
