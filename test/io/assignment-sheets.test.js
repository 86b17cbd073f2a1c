import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { formatSolution, readSheets, withFlags } from "../../dist/io/index.js";
import { planTables } from "../../dist/plans/plan-tables.js";
import { headline } from "../../dist/plans/sentences.js";

const read = (files, flags = "") =>
  readSheets(
    Object.entries(files).map(([name, content]) => ({ name, content: content.replaceAll(" / ", "\n") })),
    withFlags({}, flags.split(" ").filter(Boolean)),
  );
const pairs = "audit,Ada,5,10 / audit,Ben,4,30 / move,Ada,6,10 / move,Ben,7,15 / web,Ada,3,5 / web,Ben,2,40";
const people = { "people.csv": "person,hours available / Ada,8 / Ben,7" };
const estimates = { "estimates.csv": `task,person,hours,cost / ${pairs}` };
const hours = { "hours.csv": "task,Ada,Ben / audit,5,4 / move,6,7 / web,3,2" };
const CHEAPEST = "Assign 3 tasks to 2 agents, at a cost of 30.";
const BEST = "Assign 3 tasks to 2 agents, for a total of 80.";

test.each([
  [{ ...people, ...estimates }, "", CHEAPEST],
  [
    {
      "people.csv": "name,hours / Ada,8 / Ben,7",
      "tasks.csv": "task,due / audit,May / move,June / web,June",
      ...estimates,
    },
    "",
    CHEAPEST,
  ],
  [
    { "machines.csv": "machine,capacity / Ada,8 / Ben,7", "times.csv": `job,machine,processing time,cost / ${pairs}` },
    "",
    CHEAPEST,
  ],
  [{ ...people, "fit.csv": `task,person,hours,score / ${pairs}` }, "", BEST],
  [{ ...people, ...hours, "costs.csv": "person,audit,move,web / Ada,10,10,5 / Ben,30,15,40" }, "", CHEAPEST],
  [{ ...people, ...hours, "profit.csv": "task,Ada,Ben / audit,10,30 / move,10,15 / web,5,40" }, "", BEST],
  [{ ...people, ...hours, "scores.csv": "task,Ada,Ben / audit,10,30 / move,10,15 / web,5,40" }, "", BEST],
  [
    { ...people, ...hours, "m.csv": "task,Ada,Ben / audit,10,30 / move,10,15 / web,5,40" },
    "--column value=m.csv",
    BEST,
  ],
  [{ ...people, ...hours }, "", "Assign 3 tasks to 2 agents, at a cost of 12."],
  [
    { "people.csv": "person,hours available,hourly rate / Ada,8,10 / Ben,7,20", ...hours },
    "",
    "Assign 3 tasks to 2 agents, at a cost of 180.",
  ],
  [
    { ...people, "t.csv": `task,person,hours,cost per hour / ${pairs}` },
    "",
    "Assign 3 tasks to 2 agents, at a cost of 170.",
  ],
  [
    {
      ...people,
      "tasks.csv": "task,hours / audit,5 / Code,7 / web,3",
      "cost.csv": "task,Ada,Ben / audit,1,2 / Code,3,40 / web,5,6",
    },
    "",
    "Assign 3 tasks to 2 agents, at a cost of 46.",
  ],
  [
    { ...people, "tasks.csv": "task,hours,value / audit,5,9 / move,7,8 / web,4,7" },
    "--unmet-cost 0",
    "Assign 2 of 3 tasks to 2 agents, for a total of 17.",
  ],
  [
    {
      ...people,
      "tasks.csv": "task / audit / Code / web",
      "e.csv": `task,person,hours,cost / ${pairs.replaceAll("move", "Code")}`,
    },
    "",
    CHEAPEST,
  ],
  [{ "people.csv": "person,hours / Ada,20 / Ben,20", ...estimates }, "--open 1", "Open 1 site, at a cost of 25."],
  [estimates, "--capacity 8", CHEAPEST],
  [
    { "fit.csv": `task,person,hours,profit / ${pairs}` },
    "--capacity 4 --unmet-cost 0",
    "Assign 1 of 3 tasks to 1 agent, for a total of 40.",
  ],
  [{ ...people, "t.csv": `task,person,Aufwand,cost / ${pairs}` }, "--column use=Aufwand", CHEAPEST],
])("%j with %s", async (files, flags, sentence) => {
  const { model, fault, questions } = await read(files, flags);
  expect([fault, questions ?? []]).toEqual([undefined, []]);
  expect(headline(await solve(model))).toBe(sentence);
});

test("the plan says who does what, and an alternative what moves", async () => {
  const { model } = await read({ ...people, ...estimates });
  const result = await solve(model, { alternatives: 1 });
  const [agents, alternatives] = planTables(model, result);
  expect(agents.rows).toEqual([
    ["Ada", 8, 8, 100, 15, ["audit", "web"]],
    ["Ben", 7, 7, 100, 15, ["move"]],
  ]);
  expect(alternatives.rows[0][3]).toContain("+ move to Ada");
  expect(await formatSolution(model, result, "csv")).toContain("Ben,move");
});

test.each([
  [
    { "people.csv": "person,hours available / Ada,64 / Ben,56", "t.csv": `task,person,days,cost / ${pairs}` },
    "capacity=hours available / 8",
  ],
  [{ ...people, "t.csv": `task,person,minutes,cost / ${pairs}` }, "capacity=hours available * 60"],
  [{ ...people, "t.csv": `task,person,hours,Punkte / ${pairs}` }, "cost=Punkte"],
  [{ ...people, ...hours, "m.csv": "task,Ada,Ben / audit,10,30 / move,10,15 / web,5,40" }, "cost=m.csv"],
])("%j leaves a question, whose first answer is %s", async (files, answer) => {
  expect((await read(files)).questions.map(({ answers }) => answers[0].flags)).toEqual([["--column", answer]]);
});

test("a pair with a cost needs its use", async () => {
  const files = {
    ...people,
    "hours.csv": "task,Ada,Ben / audit,5,- / move,6,7",
    "costs.csv": "task,Ada,Ben / audit,1,2 / move,3,4",
  };
  expect((await read(files)).fault).toContain('the use of "audit" at "Ben" is missing');
});

test("hours on the road take nothing of a depot's capacity", async () => {
  const { model } = await read({
    "sites.csv": "site,capacity / A,10 / B,10",
    "customers.csv": "customer,demand / P,6 / Q,4",
    "costs.csv": "site,customer,cost,hours / A,P,1,50 / A,Q,1,50 / B,P,2,60 / B,Q,2,8",
  });
  expect([model.use, (await solve(model)).objective]).toEqual([undefined, 10]);
});

test("a budget that is repeated beside each project is offered for its department", async () => {
  const projects =
    "project,department,cost,npv,department budget / A,IT,5,9,6 / B,IT,4,7,6 / C,Ops,8,8,9 / D,Ops,3,4,9";
  const [{ flags }] = (await read({ "p.csv": projects })).questions[0].answers;
  const { model } = await readSheets(
    [{ name: "p.csv", content: projects.replaceAll(" / ", "\n") }],
    withFlags({}, flags),
  );
  expect((await solve(model)).objective).toBe(17);
});
