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
    ...{ isRelaxed: false, listing: "all", solution: "o.sol", ignored: [] },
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

test("the file has the rows and the columns, and no duals; tuning is noted", () => {
  const model = path(
    "m.lp",
    "Maximize\n 3 x + 2 y\nSubject To\n c: x + y <= 3.5\nBounds\n x <= 2\nGeneral\n x y\nEnd\n",
  );
  const { status, stdout } = cbc(model, "gomory", "on", "solve", "printi", "all", "solu", path("m.sol"));
  expect([status, stdout]).toEqual([0, expect.stringMatching(/ignored: gomory on.*(Recognised as|No kind)/s)]);
  expect(readFileSync(path("m.sol"), "utf8").replace(/ +/g, " ")).toBe(
    "Optimal - objective value 8\n 0 c 3 nan\n 0 x 2 nan\n 1 y 1 nan\n",
  );
  expect([cbc(model, "cutoff", "1", "solve", "solu", path("none.sol")).status, existsSync(path("none.sol"))]).toEqual([
    2,
    false,
  ]);
});
