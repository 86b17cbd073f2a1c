// Sheets whose likeliest misreading still gives a plan.

import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { formatModelWorkbook, OpenQuestions, readSheets, withFlags } from "../../dist/io/index.js";

const csv = (text) => text.replaceAll(" / ", "\n");

/** At once, or with the first answers. */
async function modelOf(files, flags = []) {
  const given = Object.entries(files).map(([name, content]) => ({
    name,
    content: content.split ? csv(content) : content,
  }));
  const options = withFlags({}, flags);
  const { model, questions, fault } = await readSheets(given, options);
  expect(fault).toBeUndefined();
  return model ?? (await readSheets(given, withFlags(options, new OpenQuestions(questions).flags))).model;
}

const projects = {
  "projects.csv":
    "project,cost,npv,department,region / A,10,20,IT,Other / B,20,30,IT,North / C,15,28,Other,North / D,10,12,Other,Other",
};
const budgets = (...all) => all.flatMap((own) => ["--budget", own]);
const places = {
  "sites.csv": "site,capacity,fixed cost / A,100,50 / B,100,40",
  "customers.csv": "customer,demand / P,10 / Q,20",
  "costs.csv": "site,customer,cost / A,P,1 / A,Q,2 / B,P,5 / B,Q,4",
};

test.each([
  ["a total beside budgets by group", projects, budgets("30", "cost by department=20"), 48],
  ["the same in the other order", projects, budgets("cost by department=20", "30"), 48],
  ["two columns with a group of one name", projects, budgets("cost by department=10", "cost by region=99"), 32],
  ["a total that is no sum", { ...projects, "budgets.csv": "department,budget / IT,30 / Other,25 / Total,40" }, [], 62],
  ["limits whose labels are roles", { ...projects, "limits.csv": "resource,min,max / cost,0,30" }, [], 50],
  [
    "a flag beside a setting",
    { ...projects, "settings.csv": "setting,value / budget,cost by department=20" },
    budgets("cost=99"),
    58,
  ],
  [
    "outflows by group",
    { "p.csv": "project,cost,npv,team / A,-10,20,X / B,-20,30,X / C,-15,28,Y" },
    budgets("cost by team=15"),
    48,
  ],
  ["types of customers", { ...places, "customers.csv": "customer,type,demand / P,store,10 / Q,warehouse,20" }, [], 100],
  [
    "types of sites",
    { ...places, "sites.csv": "site,type,capacity,fixed cost / A,store,100,50 / B,warehouse,100,40" },
    [],
    100,
  ],
  ["months", { ...places, "customers.csv": "customer,Jan,Feb / P,4,6 / Q,5,15" }, [], 100],
  ["one month", { ...places, "customers.csv": "customer,Jan,Feb / P,4,6 / Q,5,15" }, ["--period", "Jan"], 64],
  ["a column of totals", { ...places, "customers.csv": "customer,apples,pears,total / P,4,6,10 / Q,5,15,20" }, [], 100],
  ["a coordinate as the only number", { ...places, "customers.csv": "customer,X_pos / P,400 / Q,500" }, [], 49],
  [
    "an id that is another's name",
    { ...places, "sites.csv": "id,site,capacity,fixed cost / B,A,100,50 / Z,B,100,40" },
    ["--force-closed", "B"],
    100,
  ],
  [
    "products as bare headers",
    {
      "sites.csv": "warehouse,Apples,Pears / A,5,50 / B,50,50",
      "orders.csv": "order,Apples,Pears / P,10,1 / Q,0,2",
      "costs.csv":
        "warehouse,order,product,cost / A,P,Apples,1 / B,P,Apples,3 / A,P,Pears,1 / A,Q,Pears,1 / B,Q,Pears,2",
    },
    [],
    23,
  ],
])("%s", async (_, files, flags, objective) => {
  expect(await solve(await modelOf(files, flags))).toMatchObject({ status: "optimal", objective });
});

test.each([
  [{ "closed.csv": "site / B" }, /closed.csv: not used/],
  [{ "tolls.csv": "site,customer,toll cost / B,P,1 / B,Q,1 / A,Q,1" }, /1 of its lanes are left out/],
  [
    { "sites.csv": "site,capacity,fixed cost,available / A,100,50,FALSE / B,100,40,TRUE" },
    /"available" looks like a mark/,
  ],
  [{ "sites.csv": "site,capacity,fixed cost,labour / A,100,50,900 / B,100,40,1" }, /"labour" looks like a cost/],
  [{ "sites.csv": "" }, /sites.csv: not used: it is empty/],
  [{ "settings.csv": "setting,value / currency,EUR" }, /"currency" is no setting/],
])("what could change the plan is a warning: %j", async (more, warning) => {
  expect(String((await modelOf({ ...places, ...more })).warnings)).toMatch(warning);
});

test("workbooks read back with limits that are called cost, and with one-way lanes between places of the same names", async () => {
  const names = ["Lyon", "Nice", "Metz"];
  const oneWay = {
    kind: "facility-location",
    capacity: [null, null, null],
    fixedCost: [900, 50, 1],
    demand: [1, 1, 1],
    unitCost: [
      [0, 5, 5],
      [null, 0, 5],
      [null, null, 0],
    ],
    names: { sites: names, customers: names },
  };
  for (const model of [
    await modelOf(projects, budgets("30")),
    await modelOf(projects, budgets("cost by department=20")),
    oneWay,
  ]) {
    const again = await modelOf({ "model.xlsx": await formatModelWorkbook(model) });
    expect((await solve(again)).objective).toBe((await solve(model)).objective);
  }
});
