import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

// Compiled code lives on the heap too, and would add about 2 MB that is no leak.
const INTERPRETED = ["--no-opt", "--no-maglev", "--no-sparkplug"];

test("10,000 solves leave the memory flat, WebAssembly's included", () => {
  const [before, after] = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", ...INTERPRETED, "test/support/many-solves.js"], {
      encoding: "utf8",
    }),
  );
  expect(after.wasm).toBe(before.wasm);
  expect(after.heap - before.heap).toBeLessThan(1e6);
});
