// The editor behind the web page: what it saves is the problem that it shows.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { amountFor, changed, NO_WORK } from "../../dist/editor/forms.js";
import { openedWork, Session, savedWork } from "../../dist/editor/index.js";
import { solve } from "../../dist/index.js";
import { formatModelWorkbook, readModel } from "../../dist/io/index.js";
import { dmethod, scratch } from "../support/command.js";

const path = scratch();
let lastId = 0;
const workOf = (files, more) => ({ ...NO_WORK, ...more, files: files.map((file) => ({ ...file, id: ++lastId })) });
const filesIn = (folder) => readdirSync(folder).map((name) => ({ name, content: readFileSync(`${folder}/${name}`) }));
const plain = ({ warnings, name, ...model }) => JSON.parse(JSON.stringify(model));

async function saved(work, scenarios = []) {
  const problem = await new Session().problem(work, []);
  return path(`work-${++lastId}.dmethod.json`, await savedWork(problem, work.files, scenarios));
}

test.each(readdirSync("test/fixtures/problems"))(
  "the problem %s is opened and saved without a change",
  async (name) => {
    const folder = `test/fixtures/problems/${name}`;
    const {
      work: { stored },
      files,
    } = await openedWork(filesIn(folder).filter((file) => /\.(csv|xlsx|dmethod\.json)$/.test(file.name)));
    const [work, expected] = [workOf(files, { stored }), plain(await readModel(`${folder}/problem.dmethod.json`))];
    expect(plain(await new Session().model(work))).toEqual(expected);
    expect(plain(await readModel(await saved(work)))).toEqual(expected);
  },
);

test("a workbook and a finished model are saved inside the file, with rules that stay rules", async () => {
  const workbook = await formatModelWorkbook(await readModel("instances/bakery"));
  const json = readFileSync("instances/facility-location.json");
  for (const file of [
    { name: "bakery.xlsx", content: workbook },
    { name: "model.json", content: json },
  ]) {
    const rules = { demandFactor: 0.5, open: [{ max: 4 }] };
    const own = await saved(workOf([file], { rules }), [{ name: "Plain", rules: {} }]);
    const {
      work: { stored },
      files,
    } = await openedWork([{ name: "own.dmethod.json", content: readFileSync(own) }]);
    const view = await new Session().view(workOf(files, { stored }));
    expect([view.rules.demandFactor, view.scenarios]).toEqual([0.5, [{ name: "Plain", rules: {} }]]);
    const [{ result }] = JSON.parse(dmethod(["compare", own, "--json"]).stdout);
    const source = path(file.name, Buffer.from(file.content));
    expect(result.objective).toBe(JSON.parse(dmethod(["solve", source, "--json"]).stdout).objective);
  }
});

test("work that is saved with an open question is refused by the command, and asks it again", async () => {
  const file = await saved(workOf([{ name: "towns.csv", content: readFileSync("instances/towns.csv") }]));
  expect(dmethod(["solve", file])).toMatchObject({ status: 2, stderr: expect.stringContaining("what is wanted?") });
  const { work, files } = await openedWork([{ name: "towns.dmethod.json", content: readFileSync(file) }]);
  const { messages } = await new Session().view(workOf(files, work));
  expect(messages[0].buttons).toHaveLength(4);
});

test.each([
  ["Wer", [8, 8]],
  ["Was", [null, null]],
])("the answer that %s are the people is obeyed", async (header, capacity) => {
  const session = new Session();
  const files = [
    { name: "grid.csv", content: "Wer,Was,Std,cost\nAnn,Audit,6,1\nAnn,Budget,6,1\nBob,Audit,6,5\nBob,Budget,6,7\n" },
    { name: "crew.csv", content: "Wer,Frei\nAnn,8\nBob,8\n" },
  ];
  let work = workOf(files, { answers: { problem: "assignment" } });
  for (const start of [`“${header}” as person`, "“Std” as hours", "“Frei” as hours"]) {
    const { messages, rules } = await session.view(work);
    const button = messages.flatMap(({ buttons }) => buttons).find(({ label }) => label.startsWith(start));
    if (button) work = changed(work, rules, button.change);
  }
  const model = await session.model(work);
  expect([model.capacity, model.names.sites]).toEqual([
    capacity,
    header === "Wer" ? ["Ann", "Bob"] : ["Audit", "Budget"],
  ]);
});

test("a field refuses a number that could be read in two ways", () => {
  const budget = { key: "budget" };
  expect(["300,000", "$500", "1,5", "1.234,5"].map((text) => amountFor(budget, text))).toEqual([
    300000, 500, 1.5, 1234.5,
  ]);
  expect(() => amountFor(budget, "300.000")).toThrow("could be 300 or 300000");
  expect(amountFor({ key: "service" }, "90")).toBe(0.9);
  expect(() => amountFor({ key: "service" }, "0.9")).toThrow("Write 90% or 0.9%");
});

const objectiveOf = async (work, rules) => (await solve(await new Session().model(work, rules))).objective;
const objectivesIn = (file) =>
  JSON.parse(dmethod(["compare", file, "--json"]).stdout).map(({ name, result }) => [name, result.objective]);

test.each([
  [{ objective: "fewest-sites", within: 35 }],
  [{ objective: "most-covered", within: 35, open: [{ max: 4 }] }],
  [{ objective: "longest-distance", open: [{ max: 4 }] }],
])("the rules %j leave the costs to a scenario, and scenarios keep their order", async (rules) => {
  const work = workOf(filesIn("instances/bakery"), { rules });
  const expected = await Promise.all(
    [{}, rules].map(async (own) => (await solve(await readModel("instances/bakery", own))).objective),
  );
  expect([await objectiveOf(work, {}), await objectiveOf(work)]).toEqual(expected);
  const file = await saved(work, [
    { name: "Today", rules: {} },
    { name: "2031", rules },
  ]);
  expect(objectivesIn(file)).toEqual([
    ["Today", expected[0]],
    ["2031", expected[1]],
  ]);
});

const ROADS = [
  { name: "sites.csv", content: "site,fixed cost,x,y\nA,1,0,0\nB,5,1,0\n" },
  { name: "customers.csv", content: "customer,demand,x,y\nC,1,0,1\n" },
  { name: "costs.csv", content: "site,C\nA,1\nB,1\n" },
  { name: "distances.csv", content: "site,C\nA,90\nB,10\n" },
];

test("a scenario has the road distances, though today's rules need none", async () => {
  const work = workOf(ROADS, { rules: {}, usesDistances: true });
  expect([await objectiveOf(work), await objectiveOf(work, { maxDistance: 50 })]).toEqual([2, 6]);
});

test("a rate takes the place of costs only if the user says so", async () => {
  const work = workOf(ROADS, { rules: { rate: 2 } });
  const { messages, rules } = await new Session().view(work);
  const [keep, use] = messages.at(-1).buttons.map(({ change }) => changed(work, rules, change));
  expect([await objectiveOf(keep), await objectiveOf(use)]).toEqual([2, 25]);
});

test("an edit outlasts a title line and a row of limits, and one that is lost gets a question", async () => {
  const list = "project,npv,cost\nA,9,4\nB,10,4\nC,1,4\n";
  const at = (content, more) => workOf([{ name: "p.csv", content }], more);
  const [{ id }] = (await new Session().view(at(list, { answers: { budget: 8 } }))).tables;
  const edits = [{ table: id, type: "formula", role: "value", formula: "npv - cost" }];
  expect(await objectiveOf(at(`Our plans\n\n${list}`, { edits, answers: { budget: 8 } }))).toBe(11);
  expect(await objectiveOf(at(`${list}Available,,8\n`, { edits }))).toBe(11);
  const stray = at(`${list}Available,,8\n`, { edits: [{ ...edits[0], table: "p.csv#@A9" }] });
  await expect(objectiveOf(stray)).rejects.toThrow("no longer there");
});

test("a corrected file is saved so that its old code page does no harm", async () => {
  const answers = { encoding: "windows-1252", budget: 4 };
  const work = workOf([{ name: "p.csv", content: "project,npv,cost\nCafé,9,4\nBar,1,4\n" }], { answers });
  expect(dmethod(["solve", await saved(work)]).stdout).toContain("Café");
});

test.each(["Size", "Hours"])("a task's hours under the header %s hold for anyone who does it", async (header) => {
  const session = new Session();
  const files = [
    { name: "crew.csv", content: "Fitter,Max load\nAnn,8\nBob,8\n" },
    { name: "backlog.csv", content: `Ticket,${header}\nT1,6\nT2,6\n` },
    { name: "quotes.csv", content: ",T1,T2\nAnn,1,1\nBob,5,7\n" },
  ];
  let work = workOf(files, { answers: { problem: "assignment" } });
  for (let asked = 0; asked < 4; asked++) {
    const { messages, rules } = await session.view(work);
    const question = messages.find(({ kind }) => kind === "question");
    if (question) work = changed(work, rules, question.buttons[0].change);
  }
  expect(await objectiveOf(work)).toBe(6);
  expect((await solve(await readModel(await saved(work)))).objective).toBe(6);
});
