import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { readModel } from "../../dist/io/index.js";
import { scratch } from "../support/command.js";
import { dice, dot, list, runs } from "../support/random.js";
import { workbook } from "../support/workbooks.js";

const path = scratch();

async function read(content, options) {
  const notes = [];
  const model = await readModel(path("projects.csv", content), { ...options, onNote: (note) => notes.push(note) });
  return { ...model, notes: notes.join("\n") };
}

test("random sheets with every rule give the optimum of brute force", async () => {
  for (let seed = 0; seed < runs(150); seed++) {
    const die = dice(seed);
    const projects = list(6, (k) => ({
      name: `P, ${k}`,
      npv: die.int(-5, 40),
      costs: [die.int(0, 20), die.int(1, 20)],
      jobs: die.int(0, 5),
      requires: die.chance(0.3) ? [die.int(0, 5), die.int(0, 5)] : [],
      group: die.pick(["", "", "north", "south"]),
      mandatory: die.chance(0.1),
      units: seed % 2 ? die.int(1, 2) : 1,
    }));
    const [budgets, jobs] = [[die.int(10, 60), die.int(10, 60)], seed % 3 ? undefined : die.int(0, 8)];
    const lines = projects.map(({ name, npv, costs, jobs, requires, group, mandatory, units }) =>
      [
        `"${name}"`,
        npv,
        ...costs,
        jobs,
        `"${requires.map((k) => projects[k].name).join("; ")}"`,
        group,
        mandatory ? "yes" : "",
        units,
      ].join(),
    );
    const text = ["Project,NPV,Cost 2027,Cost 2028,Jobs,Requires,Exclusive group,Mandatory,Max units", ...lines].join(
      "\n",
    );
    const { notes: _, ...model } = await read(text, {
      budget: { "cost 2027": budgets[0], "cost 2028": budgets[1] },
      minimum: jobs === undefined ? {} : { jobs },
    });
    const total = (x, pick) => dot(projects.map(pick), x);
    const isAllowed = (x) =>
      budgets.every((budget, t) => total(x, ({ costs }) => costs[t]) <= budget) &&
      total(x, (own) => own.jobs) >= (jobs ?? 0) &&
      projects.every(({ requires, mandatory }, k) =>
        x[k] > 0 ? requires.every((other) => x[other] > 0) : !mandatory,
      ) &&
      ["north", "south"].every((group) => projects.filter((own, k) => own.group === group && x[k] > 0).length <= 1);
    const plans = projects.reduce(
      (all, { units }) => all.flatMap((x) => list(units + 1, (count) => [...x, count])),
      [[]],
    );
    const best = Math.max(...plans.filter(isAllowed).map((x) => total(x, ({ npv }) => npv)));
    expect((await solve(model)).objective ?? -Infinity, text).toBe(best + 0);
  }
});

test.each([
  ["name,cost,return (%)\nA,200,10\nB,50,30\n", {}, [20, 15]],
  ["name;cost;profit\nA;200;10%\nB;50;30,0 %\n", {}, [20, 15]],
  ["name,investment,year 1,year 2\nA,200,110,242\nB,50,,121\n", { discountRate: 0.1 }, [100, 50]],
  ["name,Year 0,Year 1,Year 2\nA,-200,110,242\nB,-50,0,121\n", { discountRate: 0.1 }, [100, 50]],
  ["project,2027,2028,2029\nA,(200),110,242\nB,(50),0,121\n", { discountRate: 0.1 }, [100, 50]],
  ["Capital plan\nid,name,value,cost\n,,k€,k€\n1,A,7,200\n2,B,8,50\nTotal,,15,250\n", {}, [7, 8]],
  [
    workbook({
      Sheet1: [
        ["project", "benefit", "capex"],
        ["A", 7.5, 200],
        ["B", 8, 50],
      ],
    }),
    {},
    [7.5, 8],
  ],
])("reads the values of sheet %#", async (content, options, profit) => {
  expect(await read(content, { budget: 220, ...options })).toMatchObject({
    kind: "binary-program",
    profit: profit.map((value) => expect.closeTo(value, 9)),
    usage: [[200, 50]],
    available: [220],
    names: { variables: ["A", "B"] },
  });
});

test("a row of budgets in the sheet is used, and a large table stays sparse", async () => {
  expect(await read("project,npv,2027,2028\nA,5,3,4\nB,6,2,\nAvailable,,4,3\n")).toMatchObject({
    usage: [
      [3, 2],
      [4, 0],
    ],
    available: [4, 3],
  });
  const chain = list(3000, (k) => `P${k},1,1,${k > 0 ? `P${k - 1}` : ""}`).join("\n");
  expect((await read(`project,npv,cost,requires\n${chain}`, { budget: 9 })).rows).toHaveLength(3000);
});

test("a repeated name and a cost of zero or less are noted with their rows", async () => {
  const { notes, profit, names } = await read("share,cost,return %\nA,10,5\nB,-4,5\nA,20,5\nC,0,5\n", { budget: 9 });
  expect(notes).toMatch(/rows 3, 5 have a cost of zero or less; left out.*repeated names.*A \(row 4\)/s);
  expect([profit, names.variables[2]]).toEqual([[0.5, 0, 1, 0], "A (row 4)"]);
});

test.each([
  [
    "project,npv,cost,requires\nRoof,1,1,\nVan,1,1,Rooof\n",
    { budget: 1 },
    'row 3: "Van" requires "Rooof", which is not in the table; did you mean "Roof"?',
  ],
  ["project,npv,cost,requires\nA,1,1,\nA,1,1,\nB,1,1,A\n", { budget: 1 }, "rows 2 and 3 have that name"],
  ["project,npv,cost,max units\nA,1,1,1.5\n", { budget: 1 }, "row 2: expected a whole number of units"],
  ["project,npv,cost\nA,1,8\n", {}, "what is the budget?"],
  ["project,npv,cost 2027,cost 2028\nA,1,8,9\n", { budget: 5 }, '--budget "cost 2028=5"'],
  ["project,cost,CF1,CF2\nA,1,8,9\n", { budget: 5 }, "--discount-rate"],
  ["project,cost,return\nA,90000,8\nB,70000,12\n", { budget: 5 }, "value=return * cost / 100"],
  ["project,cost,return (%)\nA,90,0.08\nB,70,0.12\n", { budget: 5 }, "10% or 0.1%?"],
  ["project,npv,cost\nA,1,8\n", { budget: 5, singleSource: true }, "--single-source is for sites"],
])("asks or refuses in case %#", async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test("a project whose cost is left empty is named", async () => {
  const { notes, warnings = [] } = await read("project,cost,npv\nRoof,40,60\nPump,,50\nShop,50,20\n", { budget: 60 });
  expect([notes, ...warnings].join()).toMatch(/row 3 has .*an empty cell, which counts as 0/);
});
