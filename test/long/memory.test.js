import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("10,000 solves leave the memory flat, WebAssembly's included", () => {
  const [before, after] = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", "test/support/many-solves.js"], { encoding: "utf8" }),
  );
  expect(after.wasm).toBe(before.wasm);
  expect(after.heap - before.heap).toBeLessThan(2e6);
});
