import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { comparePlans, describeDifference, outlineOf, readFiles, readModel, withFlags } from "../../dist/io/index.js";
import { dmethodJson } from "../support/command.js";

const PROJECTS = "instances/projects.csv";
const fileOf = (path) => ({ name: path.replace(/.*\//, ""), content: readFileSync(path) });
const planOf = async (name, path, options) => {
  const model = await readModel(path, options);
  return { name, model, result: await solve(model) };
};

test.each(["instances/vans.lp", "instances/clinics.json", PROJECTS])(
  "%s in memory is read as from the disk",
  async (path) => {
    const { model } = await readFiles([fileOf(path)], { budget: 2000 });
    expect(model).toEqual(await readModel(path, { budget: 2000 }));
  },
);

test("a model among tables is a fault, and gzip may have several members", async () => {
  expect((await readFiles([fileOf("instances/vans.lp"), fileOf(PROJECTS)])).fault).toMatch(
    /^vans.lp: of several files/,
  );
  const content = Buffer.concat(["Maximize\n x\nSubject To\n", " x <= 3\nEnd\n"].map((part) => gzipSync(part)));
  expect((await solve((await readFiles([{ name: "m.lp.gz", content }])).model)).objective).toBe(3);
});

test("two limits with the same amount both hold, in a sweep too", async () => {
  const both = await planOf("", PROJECTS, withFlags({}, ["--budget", "200", "--budget", "staff days=200"]));
  expect([both.result.objective, both.result.warnings]).toEqual([350, undefined]);
  const steps = dmethodJson(["sweep", PROJECTS, "--budget", "staff days=60", "--budget", "300..500:100"]);
  expect(steps.map(({ objective }) => objective)).toEqual([250, 390, 390]);
});

test("a role that the model cannot use is refused", async () => {
  const { fault } = await readFiles([fileOf(PROJECTS)], {
    budget: 500,
    columns: { "projects.csv:distance": "staff days" },
  });
  expect(fault).toContain("distance=staff days: this problem takes no distance");
});

test("an ignored column and an ignored table are previewed, and not read", async () => {
  const ignore = ["projects.csv:mandatory", "towns.csv"];
  const { tables, model } = await readFiles([fileOf(PROJECTS), fileOf("instances/towns.csv")], { budget: 0, ignore });
  expect(tables.map(({ name, columns }) => [name, columns.at(-1).header, columns.at(-1).roles])).toEqual([
    ["projects.csv", "mandatory", []],
    ["towns.csv", "population", []],
  ]);
  expect((await solve(model)).objective).toBe(0);
});

test("lanes between places that are both sites and customers, under headers that say nothing, get a warning", async () => {
  const files = Object.entries({
    "sites.csv": "site,fixed cost,capacity\nA,5,20\nB,5,20\nC,5,20\n",
    "customers.csv": "customer,demand\nA,1\nB,2\nC,3\n",
    "lanes.csv": "Dokąd,Skąd,cost\nA,A,0\nA,B,3\nB,A,9\nB,B,0\nC,A,4\nC,C,0\n",
  }).map(([name, content]) => ({ name, content }));
  expect((await readFiles(files)).warnings.slice(1)).toEqual([
    expect.stringContaining("both its ends could be the sites"),
  ]);
  expect((await readFiles(files, { columns: { from: "Skąd" } })).warnings).toEqual([]);
});

test("the outline of a linear model names its sites by their columns", async () => {
  const model = await readModel("instances/vans.lp");
  const { subject, choices } = outlineOf(model);
  expect([subject, choices.map(({ variable }) => model.names.variables[variable])]).toEqual([
    "sites",
    ["open_East", "open_North", "open_West"],
  ]);
});

test("plans are set side by side, but no saving is made up between unlike ones", async () => {
  const [free, forced, projects] = await Promise.all([
    planOf("today", "instances/dairy"),
    planOf("without Brook", "instances/dairy", { forceClosed: ["Brook"] }),
    planOf("projects", PROJECTS, { budget: 500 }),
  ]);
  expect(describeDifference(free, forced)).toEqual({
    sentence: "This plan costs 130.90 (1.78%) more than today.",
    changes: ["+ Meadow", "− Brook"],
  });
  expect(describeDifference(free, projects)).toBeUndefined();
  expect(comparePlans([free, free])[1].changes).toEqual([]);
});
