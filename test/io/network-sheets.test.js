import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../../dist/io/index.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { networkOptimum } from "../support/network-models.js";
import { solve } from "../support/solve.js";

const path = scratch();
let folders = 0;

const LANES = "from,to,cost\nP,D,1\nP,E,2\nD,X,1\nD,Y,5\nE,X,5\nE,Y,1\n";
const USUAL = {
  "sites.csv": "site,capacity,fixed cost\nP,100,0\nD,100,30\nE,100,25\n",
  "customers.csv": "customer,demand\nX,10\nY,10\n",
  "costs.csv": LANES,
};
const BY_PRODUCT = { "customers.csv": "customer,product,demand\nX,Fresh,10\nX,Frozen,5\nY,Fresh,10\n" };
const HUB = {
  "sites.csv": "site,tier,fixed cost\nP,plant,7\nX,hub,3\nD,depot,0\n",
  "costs.csv": "from,to,cost\nP,X,1\nX,D,1\nD,X,1\nD,Y,1\n",
};

function folderWith(changes) {
  const folder = `case${folders++}`;
  for (const [file, text] of Object.entries({ ...USUAL, ...changes })) path(`${folder}/${file}`, text);
  return path(folder);
}

test.each([
  ["two tiers", {}, 105],
  ["names and demand alone", { "sites.csv": "site\nP\nD\nE\n" }, 50],
  ["a lane that skips a tier", { "costs.csv": `${LANES}P,Y,1\n` }, 60],
  ["a minimum", { "sites.csv": "site,fixed cost,minimum throughput\nP,0,\nD,30,15\nE,25,15\n" }, 110],
  ["handling costs", { "sites.csv": "site,fixed cost,handling cost\nP,0,1\nD,30,0\nE,25,2\n" }, 130],
  ["a lane's capacity", { "costs.csv": LANES.replace("cost\n", "cost,capacity\n").replace("E,Y,1", "E,Y,1,2") }, 110],
  ["products", BY_PRODUCT, 115],
  [
    "a lane for one product",
    { ...BY_PRODUCT, "costs.csv": "from,to,product,cost\nP,D,Fresh,1\nP,E,,2\nD,X,,1\nD,Y,,5\nE,X,,5\nE,Y,,1\n" },
    140,
  ],
  [
    "what a plant makes",
    { ...BY_PRODUCT, "making.csv": "site,product,capacity,handling cost\nP,Fresh,50,1\nP,Frozen,5,3\n" },
    150,
  ],
  [
    "a minimum in percent",
    { "sites.csv": "site,capacity,fixed cost,minimum throughput\nP,100,0,\nD,30,30,50%\nE,30,25,50%\n" },
    110,
  ],
  ["a hub with a customer's name", HUB, 70],
  ["unmet demand", { "customers.csv": "customer,demand,unmet cost\nX,10,\nY,10,3\n" }, 80],
  [
    "one tier with a minimum",
    { "sites.csv": "site,fixed cost,minimum throughput\nD,5,15\nE,6,15\n", "costs.csv": "site,X,Y\nD,1,5\nE,5,1\n" },
    65,
  ],
])("%s", async (_, changes, optimum) => {
  expect(await solve(await readModel(folderWith(changes)))).toMatchObject({ kind: "network", objective: optimum });
});

test.each([
  [{ "costs.csv": `${LANES}P,Ee,1\n` }, /costs\.csv.*"Ee".*did you mean "E"/],
  [{ "sites.csv": "site,capacity,minimum throughput\nP,100,\nD,100,130\nE,100,\n" }, /sites\.csv.*D.*130.*100/],
  [{ "costs.csv": LANES.replace("P,E,2\n", "") }, /E.*--source/s],
  [{ ...HUB, "sites.csv": "site,fixed cost\nP,7\nX,3\nD,0\n" }, /"X" is both a site and a customer.*"tier"/],
  [
    { "sites.csv": "site,tier\nP,plant\nD,depot\nE,depot\n", "costs.csv": "from,to,cost\nD,X,1\nE,Y,1\n" },
    /no lane leads to a site of the tiers plant.*depot.*tier=none/s,
  ],
  [{ "costs.csv": `${LANES}D,D,1\n` }, /costs\.csv.*itself/],
  [{ "costs.csv": `${LANES}P,D,4\n` }, /costs\.csv.*row 2/],
  [{ ...BY_PRODUCT, "costs.csv": "from,to,product,cost\nP,D,Frsh,1\nD,X,,1\n" }, /"Frsh".*"Fresh"/],
])("sheets that contradict each other are refused: %#", async (changes, words) => {
  await expect(readModel(folderWith(changes))).rejects.toThrow(words);
});

const PLAIN = {
  "sites.csv": "site,capacity,fixed cost\nD,100,30\nE,100,25\n",
  "costs.csv": "from,to,cost\nD,X,1\nD,Y,5\nE,X,5\nE,Y,1\n",
};

test.each(
  [
    [
      "a type that is no tier",
      {
        "sites.csv": "site,type,fixed cost\nD,owned,15\nX,leased,90\nY,leased,90\n",
        "costs.csv": "from,to,cost\nD,X,1\nD,Y,5\nX,X,0\nX,Y,1\nY,Y,0\n",
      },
    ],
    ["a list of stock", { "stock.csv": "site,product,on hand\nD,Ale,5\nD,Gin,3\n" }],
    [
      "one product on all lanes",
      { "costs.csv": "warehouse,city,product,cost\nD,X,Ale,1\nD,Y,Ale,5\nE,X,Ale,5\nE,Y,Ale,1\n" },
    ],
    [
      "goods that no customer names",
      { "costs.csv": "from,to,cost,goods\nD,X,1,Ale\nD,Y,5,Gin\nE,X,5,Ale\nE,Y,1,Gin\n" },
    ],
    ["a remark on a customer's product", { "customers.csv": "customer,demand,product\nX,10,Ale\nY,10,\n" }],
  ].map(([name, files]) => [name, { ...PLAIN, ...files }]),
)("%s leaves it facility location", async (_, files) => {
  expect(await solve(await readModel(folderWith(files)))).toMatchObject({ kind: "facility-location", objective: 75 });
});

test("a site without a lane in is a source if the user says so", () => {
  const folder = folderWith({ "costs.csv": LANES.replace("P,E,2\n", "") });
  expect(dmethodJson(["solve", folder, "--source", "E"]).objective).toBe(85);
});

test.each([
  [{}, {}],
  [{ open: "2" }, { count: [{ tier: "depot", min: 2, max: 2 }] }],
  [
    { open: ["plant=3", "depot=..2"] },
    {
      count: [
        { tier: "plant", min: 3 },
        { tier: "depot", max: 2 },
      ],
    },
  ],
  [{ "single-source": [] }, { singleSource: true }],
  [{ "force-closed": "Brook" }, { open: [null, false, null, null, null, null, null] }],
])("the dairy with %o has HiGHS's optimum", async (flags, fields) => {
  const words = Object.entries(flags).flatMap(([flag, values]) =>
    values.length === 0 ? `--${flag}` : [values].flat().flatMap((value) => [`--${flag}`, value]),
  );
  const optimum = networkOptimum({ ...(await readModel("instances/dairy")), ...fields });
  expectClose(dmethodJson(["solve", "--engine=dmethod", "instances/dairy", ...words]).objective, optimum);
});

test("the dairy's plans are written, checked and taken as a start; its report has a map", () => {
  const plans = ["plan.xlsx", "plan.json", "plan.sol"].map((name) => path(name));
  const outputs = [...plans.flatMap((plan) => ["-o", plan]), "--report", path("plan.html")];
  const { objective } = dmethodJson(["solve", "instances/dairy", ...outputs]);
  for (const plan of plans)
    expect(dmethod(["check", "instances/dairy", plan]).stdout).toContain("feasible, objective 7372.95");
  expectClose(
    dmethodJson(["solve", "instances/dairy", "--start", plans[0], "--subgraph-limit", 1]).objective,
    objective,
  );
  expect(readFileSync(path("plan.html"), "utf8")).toMatch(/aria-label="Map of the plan".*Heath/s);
});
