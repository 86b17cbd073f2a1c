import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { dmethod, dmethodJson, MAIN, scratch } from "../support/command.js";
import { ENDLESS } from "../support/long-models.js";
import { isThorough } from "../support/random.js";

const path = scratch();
const model = path("model.json", generate("facility-location", { sites: 20, customers: 80 }));
const read = (file) => readFileSync(file, "utf8");
const shell = (script, ...args) =>
  spawnSync("bash", ["-c", script, "bash", process.execPath, MAIN, ...args], { encoding: "utf8", timeout: 60_000 });
const withLittleRoom = (...args) => shell('ulimit -f 1; exec "$@"', ...args);

test("with no room, every old file stays whole, nothing is left behind, and the result is still printed", () => {
  const [plan, page, checkpoint] = [
    path("full/plan.json", "old"),
    path("full/page.html", "old"),
    path("full/run.json", ""),
  ];
  const { status, stdout, stderr } = withLittleRoom(
    "solve",
    model,
    "--json",
    "-o",
    plan,
    "--report",
    page,
    "--checkpoint",
    checkpoint,
  );
  expect([status, JSON.parse(stdout).status]).toEqual([2, "optimal"]);
  for (const file of [plan, page, checkpoint]) expect(stderr).toContain(`${file}: cannot be written: file too large`);
  expect([read(plan), read(page), JSON.parse(read(checkpoint)).format]).toEqual(["old", "old", "dmethod-checkpoint"]);
  expect(withLittleRoom("convert", model, plan).status).toBe(2);
  expect(read(plan)).toBe("old");
  expect(readdirSync(path("full")).sort()).toEqual(["page.html", "plan.json", "run.json"]);
});

test("a short write to standard output is an error too", () => {
  const { status, stderr } = shell(`ulimit -f 1; exec "$@" > ${path("cut.json")}`, "convert", model);
  expect([status, stderr]).toEqual([2, "dmethod: standard output: cannot be written: file too large\n"]);
});

test("/dev/stdout is appended to, not replaced", () => {
  const log = path("log", "earlier\n");
  expect(shell(`"$@" >> ${log}`, "solve", model, "--output", "/dev/stdout").status).toBe(0);
  expect(read(log)).toMatch(/^earlier\n.*optimal.*"values"/s);
});

test("links are followed, even dangling ones, and the target's folder is what must exist", () => {
  mkdirSync(path("real"));
  symlinkSync("real/plan.sol", path("link.sol"));
  symlinkSync("absent/plan.sol", path("lost.sol"));
  expect(dmethod(["solve", model, "-o", path("link.sol")]).status).toBe(0);
  expect([lstatSync(path("link.sol")).isSymbolicLink(), read(path("real/plan.sol")).slice(0, 5)]).toEqual([
    true,
    "=obj=",
  ]);
  expect(dmethod(["solve", model, "-o", path("lost.sol")])).toMatchObject({ status: 2, stdout: "" });
});

test("a read-only file is refused, and any other keeps its mode", () => {
  const [locked, own] = [path("locked.json", "old"), path("own.json", "old")];
  chmodSync(locked, 0o444);
  chmodSync(own, 0o640);
  expect(dmethod(["convert", model, locked]).stderr).toContain("it is read-only");
  expect([read(locked), dmethod(["convert", model, own]).status, statSync(own).mode & 0o777]).toEqual([
    "old",
    0,
    0o640,
  ]);
});

test("a pipe is refused as a checkpoint", () => {
  const { status, stderr } = shell(`mkfifo ${path("pipe")}; exec "$@"`, "solve", model, "--checkpoint", path("pipe"));
  expect([status, stderr]).toEqual([2, expect.stringContaining("it is a pipe")]);
});

test.runIf(isThorough)("repeating a command keeps each unfinished checkpoint, and resuming keeps none", () => {
  const args = ["solve", path("long.json", ENDLESS), "--threads", 1, "--checkpoint", path("legs/run.json", "")];
  const { subgraphs } = dmethodJson([...args, "--subgraph-limit", 3000]);
  const first = read(path("legs/run.json"));
  expect(dmethod([...args, "--subgraph-limit", 1]).stderr).toContain(`--resume ${path("legs/run.earlier-1.json")}`);
  dmethod([...args, "--subgraph-limit", 1]);
  dmethod([...args, "--subgraph-limit", 1, "--resume", path("legs/run.json")]);
  expect(readdirSync(path("legs")).sort()).toEqual(["run.earlier-1.json", "run.earlier-2.json", "run.json"]);
  expect(read(path("legs/run.earlier-1.json"))).toBe(first);
  expect(JSON.parse(first).search.counts).toEqual(subgraphs);
});

test.runIf(isThorough)("no output lands on what the run reads, by any path or link", () => {
  for (const file of readdirSync("instances/bakery")) path(`bakery/${file}`, read(`instances/bakery/${file}`));
  const [bakery, costs, run, start] = ["bakery", "bakery/costs.csv", "kept.json", "start.csv"].map((name) =>
    path(name),
  );
  dmethodJson(["solve", bakery, "--checkpoint", run, "-o", start]);
  symlinkSync(costs, path("soft.csv"));
  linkSync(costs, path("hard.csv"));
  const before = [costs, run, start].map(read);
  for (const args of [
    ["solve", bakery, "-o", costs],
    ["solve", bakery, "-o", path("soft.csv")],
    ["solve", bakery, "-o", path("hard.csv")],
    ["solve", bakery, "--report", `${bakery}/../bakery/costs.csv`],
    ["solve", bakery, "--checkpoint", costs],
    ["solve", bakery, "--start", start, "-o", start],
    ["solve", bakery, "--resume", run, "-o", run],
    ["solve", model, "--checkpoint", run],
    ["sweep", bakery, "--open", "3..4", "--report", costs],
    ["convert", bakery, costs, "--to", "json"],
  ]) {
    const { status, stderr } = dmethod(args);
    expect([status, stderr], args.join(" ")).toEqual([2, expect.stringContaining("will not be overwritten")]);
  }
  expect([costs, run, start].map(read)).toEqual(before);
  expect(dmethod(["solve", bakery, "--resume", run, "--checkpoint", run]).status).toBe(0);
});
