// How single cells are read, and what is said of those that cannot be.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { readModel, readSheets, withFlags } from "../../dist/io/index.js";
import { parseCsv } from "../../dist/sheets/csv.js";
import { cellIn } from "../../dist/sheets/rows.js";
import { scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { dice, list, runs } from "../support/random.js";

const path = scratch();
const tsv = (rows) => rows.map((cells) => cells.join("\t")).join("\n");
const readProjects = (rows) =>
  readSheets([{ name: "projects.tsv", content: tsv(rows) }], withFlags({}, ["--budget", "100"]));

test.each([
  ["'-10", -10],
  ["$(15.00)", -15],
  ["(€15)", -15],
  ["12 Kč", 12],
  ["12 zł", 12],
  ["R$ 7", 7],
  ["CHF 1'200", 1200],
  ["12 лв.", 12],
  ["300円", 300],
  ["₹ 12,34,567", 1234567],
])("%s is %d", async (cell, value) => {
  const { model } = await readProjects([
    ["project", "cost", "value"],
    ["A", 1, cell],
    ["B", 2, 5],
  ]);
  expect(model.profit).toEqual([value, 5]);
});

test("a column with a bad cell is not missing, and all bad cells are listed at once", async () => {
  const rows = (isBad) => [["project", "cost", "value"], ...list(60, (k) => [`P${k}`, k + 1, isBad(k) ? `${k}o` : k])];
  expect((await readProjects(rows((k) => k === 7))).fault).toMatch(
    /row 9: expected a number for the value, found "7o"$/,
  );
  expect((await readProjects(rows((k) => k % 20 === 7))).fault).toMatch(/found "7o".*C29 \("27o"\), C49 \("47o"\)$/);
  const { fault } = await readProjects(rows((k) => k % 5 < 2));
  expect([fault.match(/\do"/g).length, fault.endsWith("and more")]).toEqual([20, true]);
});

test.each([0, 2, 4])("a row of totals is questioned in place %d", async (place) => {
  const rows = [
    ["A", 10, 25],
    ["B", 20, 45],
    ["C", 30, 50],
    ["D", 35, 80],
  ].toSpliced(place, 0, ["Yhteensä", 95, 200]);
  const { questions } = await readProjects([["project", "cost", "value"], ...rows]);
  expect(questions.map(({ text }) => text)).toEqual([
    expect.stringContaining(`row ${place + 2}: "Yhteensä" is the sum`),
  ]);
});

test("a group called 0 is a group beside empty cells, and one with a single member is named", async () => {
  const rows = [
    ["A", 10, 25, 0],
    ["B", 20, 45, 0],
    ["C", 31, 50, ""],
    ["D", 35, 80, "west"],
  ];
  const { model, warnings } = await readProjects([["project", "cost", "value", "exclusive group"], ...rows]);
  expect((await solve(model)).objective).toBe(175);
  expect(warnings.join()).toContain('"west" has only D (row 5)');
});

test.each([
  ["costs.ods", "PK\u0003\u0004mimetypeapplication/vnd.oasis.opendocument.spreadsheet", /costs\.ods.*\.xlsx/],
  ["costs.numbers", "PK\u0003\u0004Index/Document.iwa", /costs\.numbers.*\.xlsx/],
  ["costs.xls", "<html><table><tr><td>1</td></tr></table></html>", /costs\.xls.*(web page|HTML)/],
])("%s in a folder is named", async (name, content, message) => {
  for (const table of ["sites.csv", "customers.csv"])
    path(`${name}.d/${table}`, `${table.slice(0, -5)},${table[0] === "s" ? "capacity" : "demand"}\n${table[0]}1,5\n`);
  path(`${name}.d/${name}`, content);
  await expect(readModel(path(`${name}.d`))).rejects.toThrow(message);
});

const filesIn = (folder) => readdirSync(`instances/${folder}`).map((file) => `instances/${folder}/${file}`);

test.each([
  ["bakery", filesIn("bakery"), []],
  ["dairy", filesIn("dairy"), []],
  ["team", filesIn("team"), []],
  ["projects", ["instances/projects.csv"], ["--budget", "500"]],
  ["towns", ["instances/towns.csv"], ["--objective", "most-covered", "--within", "5", "--open", "3"]],
])("the order of the columns of %s does not matter", async (_, files, flags) => {
  const tables = files.map((file) => ({
    name: file.split("/").at(-1),
    rows: readFileSync(file, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/)),
  }));
  const optimumWith = async (shuffle) => {
    const given = tables.map(({ name, rows }) => {
      const order = shuffle(list(rows[0].length, (k) => k));
      return { name, content: rows.map((cells) => order.map((k) => cells[k]).join()).join("\n") };
    });
    const { model, questions, fault } = await readSheets(given, withFlags({}, flags));
    expect(model, JSON.stringify([questions, fault, given.map(({ content }) => content.split("\n")[0])])).toBeDefined();
    return (await solve(model)).objective;
  };
  const optimum = await optimumWith((order) => order);
  for (let seed = 0; seed < runs(12); seed++)
    expectClose(await optimumWith(dice(seed).shuffle), optimum, 1e-9, `seed ${seed}`);
});

const withCosts = (costs) =>
  readProjects([["project", "cost", "value"], ...costs.map((cost, k) => [`P${k}`, cost, 7])]);

test.each(["1.5 M€", "K€ 20", "3 MM$", "50¢"])("%s is not read without its scale", async (cell) =>
  expect((await withCosts([2, cell, 3, 9])).fault).toContain(`found "${cell}"`),
);

test.each([[["300,0"]], [["30,00", "40,00"]]])("%s beside thousands is taken for a slip", async (slips) => {
  const { model, questions, fault } = await withCosts(["4,000", ...slips, "2,000"]);
  expect([model, JSON.stringify([questions, fault])]).toEqual([undefined, expect.stringContaining("mistyped")]);
});

test("one forgotten cell does not make a group of every 0", async () => {
  const rows = [0, 0, 0, 1, 1, ""].map((group, k) => [`P${k}`, 10 + k, 7, group]);
  const { questions } = await readProjects([["project", "cost", "value", "exclusive group"], ...rows]);
  expect(JSON.stringify(questions)).toContain("a group, or does it mean none?");
});

test("money with three decimals is questioned, though another column shows the mark", async () => {
  const rows = [
    ["project", "value", "cost"],
    ["A", 5.5, "12.000 €"],
    ["B", 4, "900 €"],
  ];
  const { model, questions, fault } = await readProjects(rows);
  expect([model, JSON.stringify([questions, fault])]).toEqual([undefined, expect.stringContaining("ambiguous")]);
});

test.each([
  ["of rounded cells", [["Portfolio", 146.3, 76.7]]],
  [
    "beside a mean",
    [
      ["Portfolio", 146.2, 76.6],
      ["Usual", 36.55, 19.15],
    ],
  ],
])("a row of totals %s is questioned", async (_, summary) => {
  const rows = [
    ["project", "value", "cost"],
    ["A", 50.3, 10.4],
    ["B", 40.3, 20.4],
    ["C", 30.3, 30.4],
    ["D", 25.3, 15.4],
    ...summary,
  ];
  expect(JSON.stringify((await readProjects(rows)).questions)).toContain("is the sum of all the other rows");
  const options = withFlags({}, ["--budget", "100", "--totals", "drop"]);
  const { model } = await readSheets([{ name: "projects.tsv", content: tsv(rows) }], options);
  expect(model.profit).toEqual([50.3, 40.3, 30.3, 25.3]);
});

test("a CSV text without quotes has the cells that splitting and trimming give", () => {
  for (let seed = 0; seed < 60; seed++) {
    const die = dice(seed);
    const pieces = ["a", "é", "1.5", " ", "\t", "\u00a0", ",", ",", "\n"];
    const text = `sep=,\n${list(die.int(0, 1500), () => die.pick(pieces)).join("")}`;
    const expected = text
      .split("\n")
      .map((line, k) => ({ cells: line.split(",").map((cell) => cell.trim()), number: k + 1 }))
      .filter(({ cells }) => cells.some(Boolean));
    const { rows } = parseCsv("own.csv", text);
    expect(rows.map(({ cells, number }) => ({ cells, number }))).toEqual(expected);
    expect(rows.map((row) => cellIn(row, 1))).toEqual(expected.map(({ cells }) => cells[1] ?? ""));
  }
});

test("a quote that is never closed is refused with its line", () => {
  expect(() => parseCsv("a.csv", 'name,cost\n"Roof",1\n\n"Pump,2\nShop,3\n')).toThrow(
    "a.csv: line 4: a quote is opened",
  );
});

test("the separator is found below many empty lines", () => {
  expect(parseCsv("a.csv", `${"\n".repeat(40)}name;cost\nRoof;1,5\n`).separator).toBe(";");
});
