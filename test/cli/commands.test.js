import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { readModel, readSolution } from "../../dist/io/index.js";
import { dmethod, dmethodJson, launch, scratch, until } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { ENDLESS } from "../support/long-models.js";
import { isThorough } from "../support/random.js";

const path = scratch();

test("the summary is for people, and --json keeps standard output to the result", () => {
  const { status, stdout, stderr } = dmethod(["solve", "instances/bakery"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('demand = "demand"')]);
  expect(stdout).toMatch(
    /^Open 3 sites, at a cost of 4,415.80.*Old Mill.*Southfield.*Eastbrook.*Status +optimal\nCost +4,415.8\nVariants +32\n/s,
  );
  const result = dmethodJson(["solve", "instances/bakery"]);
  expect(Object.keys(result)).toEqual([
    "kind",
    "sense",
    "status",
    "limit",
    "objective",
    "bound",
    "gap",
    "solution",
    "breakdown",
    "variants",
    "subgraphs",
    "seconds",
  ]);
  expect(result).toMatchObject({ limit: null, gap: 0, variants: { total: "32", open: "0" } });
  expect(result.solution.flows[0]).toMatchObject({ site: 2, from: "Old Mill" });
});

test("reads gzip with a byte-order mark from standard input", () => {
  const input = gzipSync("\ufeffMaximize\n x + y\nSubject To\n x + y <= 3\nEnd\n");
  expect(dmethodJson(["solve", "-"], { input }).objective).toBe(3);
});

test("--all gives a result for each problem, and --index one of them", () => {
  const file = path("two.txt", "2\n2 1 0\n3 4\n1 1\n1\n2 1 0\n5 6\n1 1\n2\n");
  expect(dmethodJson(["solve", file, "--all"]).map(({ index, objective }) => [index, objective])).toEqual([
    [1, 4],
    [2, 11],
  ]);
  expect(dmethod(["solve", file, "--all"]).stdout).toMatch(/\n2 +optimal +11 /);
  expect(dmethodJson(["solve", file, "--index", 2]).objective).toBe(11);
  expect(dmethod(["solve", file, "--index", 3])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("there is no problem 3"),
  });
});

test.each([
  [["solve", "absent.json"], "absent.json: cannot be read: no such file"],
  [["solve", "instances/workshop.lp", "--gap", "1%"], "--gap"],
  [["solve", "instances/workshop.lp", "--capacity", "5"], "--capacity is for facility location"],
  [["solve", "instances/workshop.lp", "--report", "absent/out.html"], "absent/out.html: cannot be written"],
  [
    ["solve", "instances/fixed-charge.json", "-o", "instances/fixed-charge.json"],
    "will not be overwritten: this command reads it",
  ],
  [["solve", "instances/workshop.lp", "--cluster", "http://u:secret@127.0.0.1"], "must look like redis://"],
  [["solve", "redis://u:secret@127.0.0.1"], "***@127.0.0.1"],
  [["generate", "linear"], "unknown command"],
  [[], "Usage"],
])("%j ends with code 2", (args, message) => {
  const { status, stdout, stderr } = dmethod(args);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/secret|\n +at /);
});

test("Ctrl-C prints the best result and ends with code 130", async () => {
  const checkpoint = path("interrupted.checkpoint");
  const { child, output, ended } = launch([
    "solve",
    path("endless.json", ENDLESS),
    "--json",
    "--checkpoint",
    checkpoint,
  ]);
  await until(() => existsSync(checkpoint) && JSON.parse(readFileSync(checkpoint, "utf8")).search.point);
  child.kill("SIGINT");
  expect(await ended).toBe(130);
  expect(JSON.parse(output.stdout)).toMatchObject({ status: "feasible", limit: "interrupt" });
  expectWholeLedger(JSON.parse(output.stdout));
});

test("generate gives the bytes of a bundled instance for its seed, and convert keeps the optimum", () => {
  const { stdout } = dmethod(["generate", "binary-program", "--variables", 40, "--seed", 1]);
  expect(stdout).toBe(readFileSync("instances/binary-program.json", "utf8"));
  expect(dmethod(["convert", "-", path("converted.mps.gz")], { input: stdout }).status).toBe(0);
  const input = dmethod(["convert", path("converted.mps.gz"), "--to", "lp"]).stdout;
  expect(dmethodJson(["solve", "-"], { input })).toMatchObject({
    kind: "binary-program",
    recognised: true,
    objective: 9526,
  });
});

test("bound gives the root bound and its multipliers", () => {
  const [priced, relaxed] = ["priced", "lp"].map((method) =>
    dmethodJson(["bound", "instances/binary-program.json", "--bound", method]),
  );
  expect(priced.w).toHaveLength(40);
  expect([9526 < priced.bound, priced.bound < relaxed.bound]).toEqual([true, true]);
});

test("solutions in every format are read back, and a name like a formula stays text", () => {
  const names = { sites: ["=1+1", "Old Mill"], customers: ["@p", 'q, "r"; s'] };
  const model = path("named.json", {
    kind: "facility-location",
    capacity: [3, 3],
    fixedCost: [1, 2],
    demand: [2, 2],
    unitCost: [
      [1, 5],
      [5, 1],
    ],
    names,
  });
  const files = ["out.json", "out.sol", "out.csv"].map((name) => path(name));
  expect(dmethod(["solve", model, ...files.flatMap((file) => ["-o", file])]).status).toBe(0);
  expect(readFileSync(files[1], "utf8")).toMatch(/^=obj= 7\n=1\+1 1\nOld_Mill 1\n/);
  expect(readFileSync(files[2], "utf8")).toMatch(
    /^variable,value,from,to\n'=1\+1,1,,\nOld Mill,1,,\nflow_=1\+1_@p,2,'=1\+1,'@p\n/,
  );
  for (const file of files)
    expect(dmethodJson(["check", model, file])).toEqual({ feasible: true, objective: 7, violations: [] });
  expect(dmethodJson(["solve", model, "--start", files[2]]).objective).toBe(7);
  const wrong = path("wrong.sol", readFileSync(files[1], "utf8").replace("Old_Mill 1", "Old_Mill 0"));
  expect(dmethod(["check", model, wrong])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^not feasible.*supply from Old Mill is 2.*claims the objective 7/s),
  });
  expect(dmethod(["solve", model, "--start", wrong])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("wrong.sol: not feasible"),
  });
  expect(dmethod(["check", model, path("typo.sol", "Old_Mil 1\n")]).stderr).toContain(
    'typo.sol: line 1: the model has no variable "Old_Mil"',
  );
});

test.each(readdirSync("test/fixtures/v1").filter((file) => /\.(solution\.json|sol|csv)$/.test(file)))(
  "the stored %s still passes",
  async (file) => {
    const stored = (ending) => `test/fixtures/v1/${file.split(".")[0]}${ending}`;
    const model = await readModel(stored(".json"));
    const verdict = check(model, (await readSolution(`test/fixtures/v1/${file}`, model)).solution);
    expect(verdict.violations).toEqual([]);
    expectClose(verdict.objective, JSON.parse(readFileSync(stored(".solution.json"), "utf8")).objective);
  },
);

test.runIf(isThorough)("tradeoff runs every cell to the same optimum and names the fastest", () => {
  const { cells, best, sizes } = dmethodJson(["tradeoff", "test/fixtures/v1/binary-program.json", "--time-limit", 30]);
  expect(new Set(cells.map(({ study }) => study)).size).toBe(4);
  expect(new Set(cells.map(({ status, objective }) => `${status} ${objective}`)).size).toBe(1);
  expect(best.seconds).toBe(Math.min(...cells.map(({ seconds }) => seconds)));
  expect(sizes.length).toBeGreaterThan(0);
});

test("sweep takes a step for the number of sites", async () => {
  const steps = await dmethodJson(["sweep", "instances/bakery", "--open", "3..5:2"]);
  expect(steps.map(({ value, breakdown }) => [value, breakdown.sites.length])).toEqual([
    [3, 3],
    [5, 5],
  ]);
});
