// Fields of a problem file that go together, each with the optimum that was worked out by hand.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { readFiles } from "../../dist/io/index.js";

const TABLES = {
  s: "site,region\nA,x\nB,y",
  c: "customer,demand\nP,10",
  l: "site,customer,km\nA,P,1\nB,P,5",
};
const LANES = { table: "l", from: "site", to: "customer", cost: "km" };
const USUAL = { kind: "sites", sites: { table: "s" }, customers: { table: "c", demand: "demand" }, lanes: LANES };

function read({ tables: specs = {}, ...fields }, more = {}, options = {}) {
  const all = Object.entries({ ...TABLES, ...more });
  const tables = Object.fromEntries(all.map(([name]) => [name, { file: `${name}.csv`, ...specs[name] }]));
  const problem = fields.kind === "assignment" ? fields : { ...USUAL, ...fields };
  const content = JSON.stringify({ version: 1, tables, ...problem });
  return readFiles(
    [{ name: "p.json", content }, ...all.map(([name, text]) => ({ name: `${name}.csv`, content: text }))],
    options,
  );
}

const MODES = { l: "site,customer,mode,km,price\nA,P,road,1,5\nA,P,rail,9,1" };
const ADDED = { table: "more", from: "site", to: "customer", adds: true };

test.each([
  [
    "a rate counts once",
    {
      lanes: [
        { ...LANES, cost: undefined },
        { ...ADDED, distance: "km" },
      ],
      rules: { rate: 2 },
    },
    { more: TABLES.l },
    20,
  ],
  ["a surcharge closes no lane", { lanes: [LANES, { adds: true, where: "from.region = 'y'", cost: 3 }] }, {}, 10],
  [
    "charges add up",
    {
      lanes: [
        { ...LANES, charge: 4 },
        { ...ADDED, charge: "km" },
      ],
    },
    { more: TABLES.l },
    15,
  ],
  [
    "a limit on one mode",
    {
      lanes: [
        { ...LANES, mode: "mode", cost: "price" },
        { ...ADDED, mode: "mode", capacity: "most" },
      ],
    },
    { ...MODES, more: "site,customer,mode,most\nA,P,rail,2" },
    42,
  ],
  [
    "the mode that is near enough",
    { lanes: { ...LANES, mode: "mode", cost: "price", distance: "km" }, rules: { within: 2, service: 1 } },
    MODES,
    50,
  ],
  [
    "a closed lane stays closed for service",
    {
      lanes: { ...LANES, distance: "km", cost: "if(site = 'A', unlimited, 1)" },
      rules: { objective: "longest-distance", open: 1 },
    },
    {},
    5,
  ],
  [
    "a total from one tier",
    {
      customers: undefined,
      lanes: undefined,
      sites: { table: "s", handlingCost: "row", capacity: 1 },
      total: { min: 7 },
      rules: { capacity: 5 },
    },
    {},
    16,
  ],
  [
    "pairs of filtered rows",
    {
      tables: { l: { cross: "m" }, m: { where: "ok", columns: { toll: { scale: 10 } } } },
      lanes: { ...LANES, mode: "mode", cost: "km * toll" },
    },
    { m: "mode,toll,ok\nair,1,no\nsea,3,yes" },
    300,
  ],
  [
    "numbers are equal whatever their zeros",
    { lanes: { ...LANES, cost: "if(a = b, 1, 9)" } },
    { l: "site,customer,a,b\nA,P,1.5,1.50" },
    10,
  ],
  [
    "an empty status that means closed",
    { tables: { s: { columns: { state: { empty: 0 } } } }, sites: { table: "s", status: "state" } },
    { s: "site,state\nA,\nB,yes" },
    50,
  ],
  [
    "a number with a name",
    { lanes: { ...LANES, cost: "km * uplift / maxOf(l.km)" }, rules: { set: { uplift: 3 } } },
    {},
    6,
  ],
  [
    "a road distance",
    {
      sites: { table: "s", x: "row", y: 0 },
      customers: { ...USUAL.customers, x: 0, y: 0 },
      lanes: { distance: "1.5 * distance", rate: 1 },
    },
    {},
    30,
  ],
  [
    "teams of at least two",
    { kind: "assignment", agents: { minimum: 2 }, pairs: { table: "l", agent: "team", task: "who", value: "score" } },
    { l: "team,who,score\nA,p,9\nA,q,1\nB,p,2\nB,q,7" },
    10,
  ],
])("%s", async (_, fields, tables, optimum) => {
  const { model, fault } = await read(fields, tables);
  expect(fault).toBeUndefined();
  expect((await solve(model)).objective).toBeCloseTo(optimum, 9);
});

test.each([
  [
    {
      customers: { ...USUAL.customers, product: "good" },
      lanes: { ...LANES, cost: "if(product = 'a', 1, 2)", capacity: 9 },
    },
    { c: "customer,good,demand\nP,a,1\nP,b,1" },
    "lanes.capacity: it is for all products together",
  ],
  [
    { lanes: { ...LANES, between: ["s", "customers"] } },
    { s: "site\n1\n2", c: "customer,demand\n1,1", l: "site,customer,km\n1,1,1\n1,2,1" },
    'unknown customer "2"',
  ],
  [{ lanes: { ...LANES, mode: "mode", use: "km" } }, MODES, '"mode" does not go with "use"'],
  [
    { customers: { table: "c", demand: "sum(o.boxes, o.id = id)" } },
    { c: "id\n01\n1", o: "id,boxes\n1,5" },
    "differ only in their zeros",
  ],
  [
    { sites: { table: "s", distinct: true, x: "x", y: 0 } },
    { s: "site,x\nA,1\nA,2\nB,1" },
    '"x" is "2" here, but "1" in row 2',
  ],
  [{ rules: { set: { uplift: 2 } } }, {}, '--set: no formula of a problem file names "uplift"'],
])("refuses case %#", async (fields, tables, fault) => {
  expect((await read(fields, tables)).fault).toContain(fault);
});

test.each([
  [{ lanes: { ...LANES, where: "from.region <> 'xx'" } }, {}, 'looks for "xx" under "region", and no row has it'],
  [{ groups: [{ by: "region", where: "site = 'A'", count: { min: 1 } }] }, {}, "no site of y passes the filter"],
  [{}, { s: "site\nA\nB\nTotal" }, '"Total" is read as a site'],
  [{ sites: [{ table: "p" }, { table: "s" }] }, { p: "plant\nMill" }, "no lane leads to the tier s"],
])("warns in case %#", async (fields, tables, warning) => {
  expect((await read(fields, tables)).warnings.join("\n")).toContain(warning);
});

test("a flag takes the place of the file's own side or list, or is refused", async () => {
  const costOf = async (fields, options) =>
    (await solve((await read({ sites: { table: "s", fixedCost: 100 }, ...fields }, {}, options)).model)).objective;
  expect(await costOf({ groups: [{ by: "region", count: { min: 1 } }] }, { minimum: { "sites by region": 0 } })).toBe(
    110,
  );
  expect(await costOf({ rules: { forceOpen: ["B"] } }, { forceOpen: ["A"] })).toBe(110);
  expect((await read({ rules: { onlyOpen: ["B"] } }, {}, { open: 2 })).fault).toContain("--open: a stored rule");
});

test.each([
  ["x,,1,Harbour,1\nx,,2,Eastbrook,1", /rules\.csv: row 3: "x" is at most 2 here, but at most 1 in an earlier row/],
  ["x,1,,Harbour,1\n,0,,Eastbrook,1", /rules\.csv: row 3: "x" is at least 0 here, but at least 1/],
  ["x,,1,Harbour,1\nx,,1,harbour,1", /rules\.csv: row 3: "x" lists the site "harbour" twice/],
])("a table of rules that contradicts itself is refused: %#", async (rows, words) => {
  const files = ["sites", "customers", "costs"].map((name) => ({
    name: `${name}.csv`,
    content: readFileSync(`instances/bakery/${name}.csv`),
  }));
  const rules = { name: "rules.csv", content: `rule,at least,at most,site,coefficient\n${rows}\n` };
  expect((await readFiles([...files, rules])).fault).toMatch(words);
});
