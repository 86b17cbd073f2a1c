// The unit and property tests, on the source. Only the kernel is compiled, and only if it has changed.
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // The tests name the built files, which are what `npm test` runs.
  resolve: { alias: [{ find: /^(?:\.\.\/)+dist\/(.*)\.js$/, replacement: `${resolve("src")}/$1.ts` }] },
  test: {
    globalSetup: "test/support/build-kernel.js",
    include: [
      "test/{knapsack,level,lp,search}/*.test.js",
      "test/bound/multipliers.test.js",
      "test/model/{helpers,network-recognition}.test.js",
      "test/io/{scanning,linear-formats}.test.js",
      "test/solve/brute-force.test.js",
    ],
    env: { PROPERTY_RUNS: process.env.PROPERTY_RUNS ?? "0.05" },
    isolate: false,
    maxWorkers: 2,
    testTimeout: 300_000,
  },
});
