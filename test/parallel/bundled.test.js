import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { isThorough } from "../support/random.js";

const path = scratch();
const PROGRAM = `import { generate, solve } from "./dist/index.js";
solve(generate("binary-program", { variables: 250, rows: 30 }), { threads: 2, timeLimit: 1 })
  .then(({ status, limit }) => console.log(status, limit));`;

test.each(["esm", "cjs"])("a program bundled as %s goes on with one thread, and says why", (format) => {
  const outfile = path(format === "esm" ? "program.mjs" : "program.cjs");
  const stdin = { contents: PROGRAM, resolveDir: process.cwd() };
  buildSync({ stdin, bundle: true, platform: "node", format, outfile, logLevel: "error" });
  const { status, stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: "utf8" });
  expect([status, stdout], stderr).toEqual([0, "feasible time\n"]);
  expect(stderr).toContain("going on with one thread: the worker's file is not beside the program");
});

test.runIf(isThorough)("without a worker HiGHS runs on the program's own thread, and keeps to the time limit", () => {
  const contents = `import { generate, solve } from "./dist/index.js";
for (const variables of [15, 250]) {
  const { status, highs } = await solve(generate("binary-program", { variables, rows: 30 }), { engine: "highs", timeLimit: variables > 15 ? 1.5 : undefined });
  console.log(status, highs.foundPlan);
}`;
  const [outfile, stdin] = [path("blocking.mjs"), { contents, resolveDir: process.cwd() }];
  const alias = { highs: resolve("node_modules/highs/build/highs.mjs") };
  buildSync({ stdin, bundle: true, platform: "node", format: "esm", outfile, alias, external: [alias.highs] });
  const { stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: "utf8" });
  expect(stdout, stderr).toBe("optimal true\nfeasible true\n");
});
