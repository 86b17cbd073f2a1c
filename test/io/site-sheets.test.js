import { spawnSync } from "node:child_process";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { readModel } from "../../dist/io/index.js";
import { dmethod, MAIN, scratch } from "../support/command.js";
import { workbook } from "../support/workbooks.js";

const path = scratch();
let folders = 0;

const USUAL = {
  "sites.csv": "site,capacity,fixed cost\nA,100,50\nB,100,60\n",
  "customers.csv": "customer,demand\nX,10\nY,10\n",
  "costs.csv": "site,X,Y\nA,1,5\nB,5,1\n",
};
const PLAIN = {
  capacity: [100, 100],
  fixedCost: [50, 60],
  demand: [10, 10],
  unitCost: [
    [1, 5],
    [5, 1],
  ],
};

function folderWith(changes) {
  const folder = `case${folders++}`;
  for (const [file, text] of Object.entries({ ...USUAL, ...changes })) if (text) path(`${folder}/${file}`, text);
  return path(folder);
}

test.each([
  ["total-brackets", 130],
  ["per-km-brackets", 260],
  ["unit-in-brackets", 80],
  ["min-throughput", 110, { columns: { capacity: "none" } }],
  ["millions", 1_000_060],
  ["variable-cost", 140],
  ["idle-site", 20],
  ["no-costs-none", 124.03, { rate: 1 }],
  ["no-costs-none", 124.03, { rate: 1, costs: "none" }],
  ["id-or-name", 110],
  ["facilities-are-customers", 110],
  ["workbooks", 110],
  ["projects.csv", 75, { budget: 55 }],
])("%s gives %d", async (name, value, options = {}) => {
  const { objective, solution } = await solve(await readModel(`test/fixtures/tables/${name}`, options));
  expect(objective).toBeCloseTo(value, 2);
  if (name === "idle-site") expect(solution.values).toEqual([1, 0, 0]);
});

test.each([
  [
    "n/a and inf",
    { "costs.csv": "site,X,Y\nA,1,n/a\nB,inf,1\n" },
    {
      unitCost: [
        [1, null],
        [null, 1],
      ],
    },
  ],
  [
    "sums",
    {
      "customers.csv": "customer,demand\nX,10\nY,10\nTotal,20\n",
      "costs.csv": "site,X,Y,Total\nA,1,5,6\nB,5,1,6\nTotal,6,6,12\n",
    },
    {},
  ],
  ["a sum without a name", { "customers.csv": "customer,demand\nX,10\nY,10\n,20\n" }, {}],
  ["a row of units", { "sites.csv": "site,capacity,fixed cost\n,t,k€\nA,100,0.05\nB,100,0.06\n" }, {}],
  ["thousands", { "sites.csv": "site,capacity ('000),Fixed cost [$k]\nA,0.1,0.05\nB,0.1,0.06\n" }, {}],
  ["a cost per 100 units", { "costs.csv": "from,to,cost per 100 units\nA,X,100\nA,Y,500\nB,X,500\nB,Y,100\n" }, {}],
  [
    "miles and a cost per km",
    { "costs.csv": "from,to,miles,cost/km\nA,X,1,1\n" },
    {
      unitCost: [
        [1.609344, null],
        [null, null],
      ],
    },
  ],
  [
    "a utilisation beside the capacity",
    { "sites.csv": "site,Min Capacity,capacity,capacity utilization,fixed cost\nA,5,100,0.8,50\nB,5,100,0.9,60\n" },
    {},
  ],
  ["lanes from customer to site", { "costs.csv": "from,to,cost\nX,A,1\nY,A,5\nX,B,5\nY,B,1\n" }, {}],
  [
    "numbers for names",
    {
      "sites.csv": "id,capacity,fixed cost\n1,100,50\n2,100,60\n",
      "customers.csv": "id,demand\n1,10\n2,10\n",
      "costs.csv": "from,to,cost\n1,1,1\n1,2,5\n2,1,5\n2,2,1\n",
    },
    {},
  ],
  [
    "joined tables",
    {
      "sites.csv": "site,capacity\nA,100\nB,100\n",
      "fixed_costs.csv": "plant,cost\nb,60\na,50\n",
      "map.csv": "name,x,y\nA,0,0\nB,1,1\nX,2,2\nY,3,3\n",
    },
    {
      coordinates: {
        sites: [
          [0, 0],
          [1, 1],
        ],
        customers: [
          [2, 2],
          [3, 3],
        ],
      },
    },
  ],
  [
    "formulas",
    {
      "sites.csv": "site,capacity,rent (k€),staff\nA,100,0.04,10\nB,100,0.03,30\n",
      "customers.csv": "customer,population\nX,500\nY,500\n",
    },
    {},
    { columns: { "fixed-cost": "Rent (k€) + staff", demand: "(population - 0) * 0.02" } },
  ],
  [
    "forced sites",
    { "sites.csv": "site,capacity,fixed cost,status\nA,100,50,\nB,100,60,Open\n" },
    { open: [null, true] },
  ],
  [
    "sites that must open",
    { "sites.csv": "site,capacity,fixed cost,must open\nA,100,50,no\nB,100,60,yes\n" },
    { open: [null, true] },
  ],
  ["penalties", { "customers.csv": "customer,demand,penalty\nX,10,\nY,10,3\n" }, { unmetCost: [null, 3] }],
  [
    "a tableau",
    {
      "sites.csv": null,
      "customers.csv": null,
      "costs.csv": ",X,Y,Supply,Fixed cost\nA,1,5,100,50\nB,5,1,100,60\nDemand,10,10,,\n",
    },
    {},
  ],
  [
    "one table of places",
    { "sites.csv": null, "costs.csv": null, "customers.csv": "town,demand,x,y\nX,10,0,0\nY,10,3,4\n" },
    {
      capacity: [null, null],
      fixedCost: [0, 0],
      unitCost: [
        [0, 5],
        [5, 0],
      ],
      count: { min: 1, max: 1 },
    },
    { open: 1, rate: 1 },
  ],
  [
    "distances beside costs",
    { "distances.csv": "site,X,Y\nA,10,80\nB,30,10\n" },
    {
      unitCost: [
        [1, null],
        [5, 1],
      ],
    },
    { maxDistance: 50 },
  ],
])("reads %s", async (_, changes, expected, options) => {
  expect(await readModel(folderWith(changes), options)).toMatchObject({ ...PLAIN, ...expected });
});

test.each([
  "site,size,capacity,fixed cost\nA,small,10,5\nA,large,12,6\nB,small,10,60\n",
  "site,capacity small,capacity large,fixed cost small,fixed cost large\nA,10,12,5,6\nB,10,,60,\n",
])("at most one size of a site is built", async (sites) => {
  const { objective, solution } = await solve(await readModel(folderWith({ "sites.csv": sites })));
  expect([objective, solution.names, solution.values]).toEqual([
    85,
    ["A (small)", "A (large)", "B (small)"],
    [1, 0, 1],
  ]);
});

test.each([
  [{ "sites.csv": "site,Min Capacity,fixed cost\nA,10,50\nB,10,60\n" }, '"Min Capacity" is no capacity'],
  [{ "sites.csv": "site,capacity utilization,fixed cost\nA,10,50\nB,10,60\n" }, "--column capacity=none"],
  [
    { "sites.csv": "site,capacity (t)\nA,1\nB,1\n", "customers.csv": "customer,demand (kg)\nX,1\nY,1\n" },
    "capacity=capacity (t) * 1000",
  ],
  [{ "sites.csv": "site,capacity,open\nA,100,yes\nB,100,no\n" }, "would leave no site to choose"],
  [{ "costs.csv": "from,to,cost per truck\nA,X,1\n" }, "--total-costs"],
  [
    { "rents.csv": "site,fixed cost\nA,1\n", "sites.csv": "site,capacity\nA,1\nB,1\nC,2\n", "costs.csv": null },
    "could be the sites",
  ],
  [{}, 'no column "demnad"; did you mean "demand"?', { columns: { demand: "demnad * 2" } }],
  [{}, 'demand=process.exit(1): expected +, -, * or / before "(1)"', { columns: { demand: "process.exit(1)" } }],
  [{}, "row 2: the formula for the demand gives Infinity", { columns: { demand: "demand / 0" } }],
])("asks or refuses in case %#", async (changes, message, options) => {
  await expect(readModel(folderWith(changes), options)).rejects.toThrow(message);
});

test("a cost or a limit that is left unused is pointed out", async () => {
  const notes = [];
  const sites = "site,capacity,fixed cost,staff cost,max trucks\nA,100,50,1,2\nB,100,60,1,2\n";
  await readModel(folderWith({ "sites.csv": sites }), { onNote: (note) => notes.push(note) });
  expect(notes.join("\n")).toMatch(
    /"staff cost" looks like a cost, but is not used\n.*"max trucks" looks like a limit/,
  );
});

test("one run asks everything, and its last line is a command with blanks, which works without a folder", () => {
  const sites = path("asked/my sites.csv", "name;room;lease;lat;lon\nA;1.200;50;52;5\nB;100;60;51;4\n");
  const customers = path("asked/towns.csv", "name,Demand 2026,Demand 2027,lat,lon\nX,10,12,52,5\n");
  const { status, stderr } = dmethod(["solve", "--sites", sites, "--customers", customers]);
  expect([status, stderr.split("\n")[0]]).toEqual([2, "dmethod: the tables leave 5 questions open"]);
  expect(stderr).toContain('dmethod draft"');
  const answers = ["2027", "comma", "1"];
  const command = stderr
    .trim()
    .split("\n")
    .at(-1)
    .replaceAll("___", () => answers.shift())
    .replace(/^(npx )?dmethod/, `"${process.execPath}" "${MAIN}"`);
  expect(JSON.parse(spawnSync("bash", ["-c", `${command} --json`], { encoding: "utf8" }).stdout).objective).toBe(50);
});

const book = (capacity) =>
  workbook({
    Notes: [["Draft", { type: "e", xml: "<v>#REF!</v>" }]],
    Plants: [
      ["Plan 2027"],
      [],
      ["plant", "capacity", "fixed cost"],
      ["A", capacity, 50],
      ["B", 100, 60, null, "check this"],
    ],
    Shops: [
      ["shop", "demand"],
      ["X", 10],
      ["Y", "10"],
    ],
    Sheet3: [
      [null, "X", "Y"],
      ["A", 1, 5],
      ["B", 5, 1],
    ],
  });

test("a workbook with a sheet for each table gives its formulas' stored values", async () => {
  const file = path("book.xlsx", book({ xml: "<f>10*10</f><v>100</v>" }));
  expect(await readModel(file)).toMatchObject(PLAIN);
  expect(
    await readModel(undefined, { sites: `${file}#plants`, customers: `${file}#Shops`, costs: `${file}#Sheet3` }),
  ).toMatchObject(PLAIN);
  await expect(readModel(file, { sites: "Plnats" })).rejects.toThrow('did you mean "Plants"?');
});

const compound = (name) => Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from(name, "utf16le")]);

test.each([
  [book({ xml: "<f>10*10</f><v></v>" }), "#Plants: cell B4: its formula has no stored value"],
  [book({ type: "e", xml: "<f>1/0</f><v>#DIV/0!</v>" }), "#Plants: cell B4: it holds the error #DIV/0!"],
  [compound("Workbook"), "an old Excel file (.xls); save it as"],
  [compound("EncryptedPackage"), "encrypted; save a copy without a password"],
  [
    Buffer.from(zipSync({ mimetype: strToU8("application/vnd.oasis.opendocument.spreadsheet") })),
    "OpenDocument file; save it as",
  ],
  [
    Buffer.from(zipSync({ "xl/workbook.xml": new Uint8Array(201 * 2 ** 20) }, { level: 1 })),
    "the unpacked size exceeds the limit",
  ],
  [book(1).subarray(0, 500), "the workbook is damaged"],
])("refuses workbook %#", async (bytes, message) => {
  await expect(readModel(path("refused.xlsx", bytes))).rejects.toThrow(message);
});
