import { existsSync, readFileSync } from "node:fs";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, expect, test } from "vitest";
import { solveOnCluster } from "../../dist/cluster/index.js";
import { PREFIX } from "../../dist/cluster/protocol.js";
import { RedisLink } from "../../dist/cluster/redis-link.js";
import { RedisPool } from "../../dist/cluster/redis-pool.js";
import { generate, solve } from "../../dist/index.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { storeSnapshot } from "../../dist/search/stored-snapshot.js";
import { subgraphOf } from "../../dist/search/subgraph.js";
import { dmethod, launch, scratch, until } from "../support/command.js";
import { examplesOf, expectExampleToRun, playground } from "../support/examples.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { LONG } from "../support/long-models.js";
import { PAGES } from "../support/pages.js";
import { freePort, startRedis } from "../support/redis.js";
import { startRelay } from "../support/relay.js";

const PASSWORD = "s3cret-word";
const SETTINGS = { bound: "priced", threshold: "auto", iterations: 5, warmStart: true, memory: 10 };
const path = scratch();
const server = await startRedis(PASSWORD);
const redis = new Redis(server.url);
const SLOW = generate("binary-program", { variables: 130, rows: 10, seed: 1 });
const slow = { file: path("slow.json", SLOW), optimum: (await solve(SLOW, { threads: 2 })).objective };

let processes = [];

function start(args) {
  processes.push(launch(args));
  return processes.at(-1);
}

async function startWorker() {
  const worker = start(["worker", server.url]);
  await until(() => worker.output.stderr.includes("waiting for solves"));
  return worker;
}

const keys = (pattern = "*") => redis.keys(pattern);
const runningJobs = async () => (await keys("*:job-*:lock")).length;

afterEach(async () => {
  for (const { child } of processes) child.kill("SIGKILL");
  await Promise.all(processes.map(({ ended }) => ended));
  const logs = processes.map(({ output }) => output.stdout + output.stderr).join();
  processes = [];
  await redis.flushall();
  expect(logs).not.toContain(PASSWORD);
});

afterAll(() => {
  redis.disconnect();
  return server.stop();
});

async function expectSlowOptimum({ ended, output }) {
  expect(await ended, output.stderr).toBe(0);
  expect(JSON.parse(output.stdout)).toMatchObject({ status: "optimal", objective: slow.optimum });
  expectWholeLedger(JSON.parse(output.stdout));
  await until(async () => (await keys()).length === 0, 20);
}

/** A pool with one job for a whole tiny model, and the queue that the job waits in. */
async function poolWithJob(notes) {
  const model = generate("binary-program", { variables: 8 });
  const formulated = formulatedModelOf(model);
  const link = await RedisLink.open(server.url, (note) => notes.push(note));
  const pool = new RedisPool(link, { model, settings: SETTINGS }, { hear() {} });
  const part = {
    open: [subgraphOf(formulated.box, formulated.integer, Infinity)],
    settled: [],
    counts: { visited: 0, representative: 0 },
  };
  await until(async () => (await keys("*:setup")).length === 1);
  const solveId = (await keys("*:setup"))[0].split(":")[1];
  const close = () => pool.close().then(() => link.close());
  return { pool, link, formulated, part, solveId, close };
}

test("workers serve one solve after another, of every kind, and no key stays", async () => {
  const worker = await startWorker();
  for (const model of Object.values(LONG)) {
    const result = await solveOnCluster(model, server.url);
    expectClose(result.objective, (await solve(model)).objective);
    expectWholeLedger(result);
    await until(async () => (await keys()).length === 0, 20);
  }
  expect(worker.output.stderr.match(/joined solve/g)).toHaveLength(Object.keys(LONG).length);
  worker.child.kill("SIGINT");
  expect(await worker.ended).toBe(130);
});

test("a worker is killed in mid-job and another joins late", async () => {
  const worker = await startWorker();
  const coordinator = start(["solve", slow.file, "--cluster", server.url, "--json"]);
  await until(async () => (await runningJobs()) > 0);
  worker.child.kill("SIGKILL");
  await startWorker();
  await expectSlowOptimum(coordinator);
});

test("the only worker is killed in mid-job", async () => {
  const worker = await startWorker();
  const coordinator = start(["solve", slow.file, "--cluster", server.url, "--json"]);
  await until(async () => (await runningJobs()) > 0);
  worker.child.kill("SIGKILL");
  await expectSlowOptimum(coordinator);
});

test("the coordinator loses Redis in mid-job and finishes alone", async ({ onTestFinished }) => {
  await startWorker();
  const line = await startRelay(server.port);
  onTestFinished(line.stop);
  const coordinator = start(["solve", slow.file, "--cluster", line.url.replace("//", `//:${PASSWORD}@`), "--json"]);
  await until(async () => (await runningJobs()) > 0);
  line.become("dead");
  await expectSlowOptimum(coordinator);
});

test("the coordinator is killed and resumed", async () => {
  await startWorker();
  const checkpoint = path("coordinator.checkpoint");
  const args = ["solve", slow.file, "--cluster", server.url, "--json", "--checkpoint", checkpoint];
  const first = start(args);
  await until(
    async () =>
      existsSync(checkpoint) &&
      JSON.parse(readFileSync(checkpoint, "utf8")).search.counts.visited > 1e5 &&
      (await runningJobs()) > 0,
  );
  first.child.kill("SIGKILL");
  expect(await first.ended).toBe(null);
  await expectSlowOptimum(start([...args, "--resume", checkpoint]));
});

test("a result that is reported twice counts once, and one that does not add up not at all", async () => {
  const notes = [];
  const { pool, link, formulated, part, solveId, close } = await poolWithJob(notes);
  const alive = setInterval(() => link.announce({ type: "ready", solve: solveId, worker: solveId }), 50);
  await until(() => pool.size === 1);
  const report = (jobId, variants) => {
    const result = storeSnapshot({ ...part, open: [], settled: [{ fate: "prices", bits: 8, variants }] }, formulated);
    return redis.xadd(
      `${PREFIX}:${solveId}:events`,
      "*",
      "event",
      "completed",
      "jobId",
      jobId,
      "returnvalue",
      JSON.stringify(result),
    );
  };
  const [first, second] = [0, 1].map((id) => pool.run({ id, part, depthFirst: false }));
  await report("job-0", 256n);
  await report("job-0", 1n);
  await report("job-1", 255n);
  expect(await first).toMatchObject({ open: [], settled: [{ variants: 256n }] });
  expect(await second).toBe(part);
  expect(notes).toEqual([expect.stringContaining("its variants do not add up")]);
  clearInterval(alive);
  await close();
});

test("a worker refuses a malformed job and goes on", async () => {
  await startWorker();
  const { pool, part, solveId, close } = await poolWithJob([]);
  const queue = new Queue(solveId, { connection: redis, prefix: PREFIX });
  const { id } = await queue.add("explore", { id: 7, part: "everything", depthFirst: false });
  await until(async () => (await queue.getJobState(id)) === "failed");
  expect((await queue.getJob(id)).failedReason).toMatch(/^part: expected Object/);
  await until(() => pool.size === 1);
  expect((await pool.run({ id: 0, part, depthFirst: false })).open).toEqual([]);
  await queue.close();
  await close();
});

test("the docs' examples run", () => {
  const options = playground(path("user"));
  const examples = PAGES.flatMap(examplesOf).filter(({ code }) => code.includes("REDIS_URL"));
  expect(examples).toHaveLength(2);
  for (const example of examples)
    expectExampleToRun(example, { ...options, env: { ...options.env, REDIS_URL: server.url } });
});

test("an unreachable Redis or a wrong password is a clear error without the password", async () => {
  const cases = [
    [`redis://:${PASSWORD}@127.0.0.1:${await freePort()}`, "ECONNREFUSED"],
    [server.url.replace(PASSWORD, `${PASSWORD}x`), "WRONGPASS"],
  ];
  for (const [url, cause] of cases) {
    for (const args of [
      ["worker", url],
      ["solve", "instances/workshop.lp", "--cluster", url],
    ]) {
      const { status, stderr } = dmethod(args, { timeout: 30_000 });
      expect([status, stderr]).toEqual([
        2,
        expect.stringMatching(new RegExp(`cannot use Redis at 127.0.0.1:\\d+: .*${cause}`)),
      ]);
      expect(stderr).not.toContain(PASSWORD);
    }
  }
});
