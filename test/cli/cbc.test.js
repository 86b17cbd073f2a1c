import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { jobOf } from "../../dist/cli/cbc/arguments.js";
import { scratch } from "../support/command.js";

const path = scratch();
const cbc = (...words) => spawnSync(process.execPath, ["dist/cli/launch-cbc.cjs", ...words], { encoding: "utf8" });

test.each([
  [
    "m.mps max mips s.mst sec 5 ratio 0.1 allow 2 threads 102 timeMode elapsed branch printingOptions all solution o.sol",
  ],
  [
    "-seconds 5 -RatioGap=0.1 --allowableGap 2 -thread 2 -printi all -import m.mps -direction max -mipstart s.mst -stat=1 -solve -solu o.sol",
  ],
])("%s", (line) => {
  expect(jobOf(line.split(" "))).toEqual({
    ...{ model: "m.mps", sense: "max", start: "s.mst", timeLimit: 5, gap: 0.1, absoluteGap: 2, threads: 2 },
    ...{ isRelaxed: false, listing: "all", solutions: [{ file: "o.sol", listing: "all" }], ignored: [] },
  });
});

test.each([
  ["cutoff 5 solve", "cutoff 5 would change the answer"],
  ["integerT 0.1 solve", "would change the answer"],
  ["reverse solve", "No match for reverse"],
  ["-AMPL -stop", "No match for AMPL"],
  ["solve max", "after the solve"],
  ["sec soon", "expected a number"],
  ["sec", "its value is missing"],
])("%s is refused", (line, message) => {
  expect(() => jobOf(["m.lp", ...line.split(" ")])).toThrow(message);
});

test("the file has the rows and the columns, with their duals; tuning is noted", () => {
  const model = path(
    "m.lp",
    "Maximize\n 3 x + 2 y\nSubject To\n c: x + y <= 3.5\nBounds\n x <= 2\nGeneral\n x y\nEnd\n",
  );
  const { status, stdout } = cbc(model, "gomory", "on", "solve", "printi", "all", "solu", path("m.sol"));
  expect([status, stdout]).toEqual([0, expect.stringMatching(/ignored: gomory on.*(Recognised as|No kind)/s)]);
  expect(readFileSync(path("m.sol"), "utf8").replace(/ +/g, " ")).toBe(
    "Optimal - objective value 8\n 0 c 3 0\n 0 x 2 3\n 1 y 1 2\n",
  );
  expect([cbc(model, "cutoff", "1", "solve", "solu", path("none.sol")).status, existsSync(path("none.sol"))]).toEqual([
    2,
    false,
  ]);
});

test("a directory, several solutions, a basis and a list of the integers are taken as by CBC", () => {
  path("own/m.lp", "Minimize\n 3 x + 2 y\nSubject To\n c: x + y >= 2.5\nBounds\n y <= 1\nGeneral\n x\nEnd\n");
  const words =
    "-import m.lp keepNames on solve -basisO m.bas solu a.sol printingOptions integer solu b.sol solu stdout";
  const { status, stdout } = cbc("-directory", path("own"), ...words.split(" "));
  const [all, integers, basis] = ["a.sol", "b.sol", "m.bas"].map((file) => readFileSync(path(`own/${file}`), "utf8"));
  expect([status, stdout]).toEqual([0, expect.stringContaining(integers)]);
  expect(all.replace(/ +/g, " ")).toBe("Optimal - objective value 7\n 0 x 2 1\n 1 y 0.5 0\n");
  expect([integers.includes(" x "), integers.includes(" y ")]).toEqual([true, false]);
  expect(basis).toMatch(/^NAME.*XL +y +c.*ENDATA/s);
});
