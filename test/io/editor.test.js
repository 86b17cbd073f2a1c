// The editor behind the web page: what it saves is the problem that it shows.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { amountFor, changed, NO_WORK } from "../../dist/io/editor/forms.js";
import { openedWork, Session, savedWork } from "../../dist/io/editor/index.js";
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
    const { stored, files } = await openedWork(
      filesIn(folder).filter((file) => /\.(csv|xlsx|dmethod\.json)$/.test(file.name)),
    );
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
    const { stored, files } = await openedWork([{ name: "own.dmethod.json", content: readFileSync(own) }]);
    const view = await new Session().view(workOf(files, { stored }));
    expect([view.rules.demandFactor, view.scenarios]).toEqual([0.5, [{ name: "Plain", rules: {} }]]);
    const [{ result }] = JSON.parse(dmethod(["compare", own, "--json"]).stdout);
    const source = path(file.name, Buffer.from(file.content));
    expect(result.objective).toBe(JSON.parse(dmethod(["solve", source, "--json"]).stdout).objective);
  }
});

test("work that is saved with an open question is refused by the command", async () => {
  const file = await saved(workOf([{ name: "towns.csv", content: readFileSync("instances/towns.csv") }]));
  expect(dmethod(["solve", file])).toMatchObject({ status: 2, stderr: expect.stringContaining("what is wanted?") });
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
  expect((await session.model(work)).capacity).toEqual(capacity);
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
