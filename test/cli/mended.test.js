// Inputs that once gave a wrong answer or none. The right values come from enumeration, CBC or HiGHS.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import { formatModel, OpenQuestions, parseModel, readModel, withFlags } from "../../dist/io/index.js";
import { dmethod, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";

const path = scratch();
const fixture = (name) => `test/fixtures/cases/${name}`;
const read = (name, flags = "") => readModel(fixture(name), withFlags({}, flags.split(" ").filter(Boolean)));

async function expectOptimum(model, optimum, options) {
  const result = await solve(model, options);
  expect([result.status, check(model, result.solution).feasible]).toEqual(["optimal", true]);
  expectClose(result.objective, optimum);
}

test.each([
  ["rounded/hours.mps", 360],
  ["rounded/trucks.mps", 1518],
  ["rounded/trucks-continuous.lp", 1518],
  ["rounded/mean.mps", 21],
  ["rounded/team.mps", 5],
  ["rounded/sites-internal-error.mps", 110],
  ["formats/digit-rows.lp", 9],
  ["formats/digit-variables.lp", 5],
  ["formats/semicolon.lp", 5],
  ["formats/semicolon.mps", -14],
  ["formats/semicolon-in-title.mps", -14],
  ["formats/numbered-columns-bv.mps", -6],
  ["formats/empty-sos.mps", -14],
  ["formats/forbidding-cost.lp", 3],
  ["cells/totals-row-of-table.xlsx", 200, "--budget 130"],
  ["cells/float-ids", 290],
  ["cells/float-marks.csv", 105, "--budget 70"],
  ["cells/accounting-negative.csv", 115, "--budget 60"],
  ["cells/german-booleans.csv", 105, "--budget 70"],
  ["cells/lakh-grouping.csv", 2010000, "--budget 1300000"],
  ["cells/zloty.csv", 130, "--budget 60"],
  ["cells/key-not-first", 4075],
  ["cells/hours-with-unit", 4075],
])("%s gives %d", async (name, optimum, flags = "") => expectOptimum(await read(name, flags), optimum));

test.each([
  ["wrong/paper-assignment-unmet.json", 0],
  ["wrong/paper-network-unmet.json", 23.6],
  ["wrong/paper-skipped-tier.json", 0.018],
])("%s gives %d under every bound", async (name, optimum) => {
  for (const bound of ["paper", "priced", "lp"]) await expectOptimum(await read(name), optimum, { bound });
});

test.each([
  ["cells/dot-thousands-euro.tsv", "--budget 25000", '"12.000 €" for "cost" is ambiguous', 35950],
  ["cells/text-numbers.xlsx", "--budget 2000", '"1.200" for "cost" is ambiguous', 3100],
  ["cells/totals-row-other-word.csv", "--budget 130", '"Razem" is the sum of all the other rows', 200],
  ["cells/na-group.csv", "--budget 60", 'is "NA" under "exclusive group" a group', 130],
  ["cells/cost-in-cents", "", '"cost (cents)" is in cents', 7372.95],
])("%s is questioned, and the first answer is right", async (name, flags, question, optimum) => {
  const error = await read(name, flags).catch((error) => error);
  expect([error instanceof OpenQuestions, error.message]).toEqual([true, expect.stringContaining(question)]);
  const options = withFlags({}, [...flags.split(" ").filter(Boolean), ...error.flags]);
  await expectOptimum(await readModel(fixture(name), options), optimum);
});

test.each([
  ["cells/repeated-header.csv", "--budget 60", 'the header "cost" stands twice, in columns B and C'],
  ["cells/one-typo.tsv", "--budget 7000", 'only "30,00" shows a decimal mark, and it may be mistyped (cell B3)'],
  ["cells/header-only-people", "", "people.csv: there are no rows under the header"],
])("%s is refused with its cause", (name, flags, message) => expect(read(name, flags)).rejects.toThrow(message));

test("user cuts are dropped with a note, and a factor with a star is linear", async () => {
  const notes = [];
  const text = "Maximize\n 2 * a + b\nSubject To\n c: a + b <= 3\nUser Cuts\n u: a <= 3\nEnd\n";
  await expectOptimum(await parseModel(text, { onNote: (note) => notes.push(note) }), 6);
  expect(notes.join()).toMatch(/user cut/i);
  await expect(parseModel(text.replace("2 * a", "a * b"))).rejects.toThrow("quadratic");
});

test("exported names carry no control characters", () => {
  const names = { variables: ["a\u001b[2Jb", "c\u0085d"], rows: ["r\u0007"] };
  const model = { kind: "binary-program", profit: [1, 2], usage: [[1, 1]], available: [1], names, name: "t\u001b" };
  for (const format of ["mps", "lp"]) expect(formatModel(model, format)).not.toMatch(/[^\P{Cc}\n]/u);
});

test("an earlier release's search of a rounded model begins its proof again", () => {
  const [model, stored] = [fixture("rounded/hours.mps"), "test/fixtures/v3/hours.checkpoint.json"];
  const { stdout, stderr } = dmethod(["solve", model, "--resume", path("run.json", readFileSync(stored)), "--json"]);
  expect([JSON.parse(stdout).objective, stderr]).toEqual([
    360,
    expect.stringMatching(/rounded numbers as exact.*starts again/),
  ]);
});

const wholeFlows = (weight, capacity) => `Minimize
 obj: 10 x + 100 z + a + b + 5 c + 5 d
Subject To
 one: a + c = 3
 two: b + d = 4
 first: ${weight} a + ${weight} b - ${capacity} x <= 0
 second: ${weight} c + ${weight} d - ${capacity} z <= 0
General
 a b c d
Binary
 x z
End`;

test.each([
  [0.1, 0.7],
  [0.2, 1.4],
])("a capacity of seven whole flows of %d is not cut to six", async (weight, capacity) =>
  expectOptimum(await parseModel(wholeFlows(weight, capacity)), 17),
);

test.each([
  [2.99999999995, 2],
  [3, 3],
])("a count of at most %d opens %d sites", async (upper, sites) => {
  const unitCost = [0, 1, 2, 3].map((site) => [0, 1, 2, 3].map((customer) => (site === customer ? 0 : 100)));
  const model = { kind: "facility-location", capacity: [4, 4, 4, 4], fixedCost: [1, 1, 1, 1], demand: [1, 1, 1, 1] };
  const linear = await parseModel(formatModel({ ...model, unitCost }, "lp"));
  const count = { variables: [0, 1, 2, 3], coefficients: [1, 1, 1, 1], upper };
  await expectOptimum({ ...linear, rows: [...linear.rows, count] }, sites + 100 * (4 - sites));
});

test("a coefficient in a bound makes no new variable", () =>
  expect(parseModel("Maximize\n 10x + 3y\nSubject To\n c: x + y <= 4\nBounds\n 10x <= 20\nEnd\n")).rejects.toThrow(
    "line 6",
  ));

test.each([
  ["0.5 a - y <= -5.55111512313e-17", "100 y - a", 0],
  ["0.5 a - y <= -5.551115123125783e-17", "100 y - a", 0],
  ["0.666666666667 a + 0.333333333333 y <= -4.4408920985e-16", "- y - a", 0],
  ["0.0166666666667 a + 16666666666.7 y <= 16666666666.7", "- 100 y - 5 a", -100],
])("%s is read as it was meant", async (row, objective, optimum) =>
  expectOptimum(await parseModel(`Minimize\n obj: ${objective}\nSubject To\n c: ${row}\nBinary\n a y\nEnd\n`), optimum),
);
