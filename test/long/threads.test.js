import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import { nodeHost } from "../../dist/io/node/host.js";
import { runSolve } from "../../dist/solve/run.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { ENDLESS, LONG } from "../support/long-models.js";

/** Solves on real threads, and counts the pools started and the subgraphs that workers visited. */
async function solveCounting(model, options) {
  const counts = { pools: 0, visited: 0 };
  const threadPool = (count) => async (setup, listener) => {
    const pool = await nodeHost.threadPool(count)(setup, listener);
    const run = async (job) => {
      const result = await pool.run(job);
      counts.visited += result.counts.visited;
      return result;
    };
    counts.pools++;
    return Object.create(pool, { run: { value: run } });
  };
  return { result: await runSolve(model, options, { ...nodeHost, threadPool }), counts };
}

test.each(Object.keys(LONG))("%s: several threads give the same optimum and a whole ledger", async (kind) => {
  const { objective } = await solve(LONG[kind]);
  for (const threads of kind === "facility-location" ? [2, 4] : [3]) {
    const { result, counts } = await solveCounting(LONG[kind], { threads });
    expect([result.status, counts.pools]).toEqual(["optimal", 1]);
    expectClose(result.objective, objective);
    expect(check(LONG[kind], result.solution).violations).toEqual([]);
    expectWholeLedger(result);
  }
});

test.each([100, 0])("a stop with jobs out leaves the ledger whole, with %i MB for the frontier", async (memory) => {
  const { result, counts } = await solveCounting(ENDLESS, { threads: 3, memory, subgraphLimit: 60_000 });
  expect(result.limit).toBe("subgraphs");
  expect(counts.visited).toBeGreaterThan(0);
  expectWholeLedger(result);
});

test("a short solve starts no worker", async () => {
  const { counts } = await solveCounting(
    { kind: "binary-program", profit: [1, 2], usage: [[1, 1]], available: [1] },
    { threads: 4 },
  );
  expect(counts.pools).toBe(0);
});
