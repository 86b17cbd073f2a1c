import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { SILENCE } from "../../dist/cluster/protocol.js";
import { solve } from "../../dist/index.js";
import { launch, scratch, until } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { ENDLESS, LONG } from "../support/long-models.js";
import { startRedis } from "../support/redis.js";
import { startRelay } from "../support/relay.js";

/** Long enough for a worker to give a solve up, and for BullMQ to start reconnecting on its own. */
const LONG_OUTAGE = SILENCE + 4000;
/** A process opens two connections at its start; the later ones belong to a solve's queue. */
const OWN_CONNECTIONS = 2;

const path = scratch();
const endless = path("endless.json", ENDLESS);
const finite = LONG["binary-program"];
const optimum = (await solve(finite)).objective;

/** A Redis of the test's own, a relay to it, and a way to start commands. */
async function setUp({ onTestFinished }) {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const line = await startRelay(redis.port);
  onTestFinished(line.stop);
  function start(...args) {
    const command = launch(args);
    onTestFinished(() => command.child.kill("SIGKILL"));
    return command;
  }
  return { redis, line, start };
}

const joins = (worker) => worker.output.stderr.split("joined solve").length - 1;

async function expectExit({ child, ended, output }, code) {
  await until(() => child.exitCode !== null, 30).catch(() => {});
  expect(child.exitCode, `${child.spawnargs[2]}: ${output.stderr}`).toBe(code);
  await ended;
  expect(output.stderr).not.toMatch(/Unhandled|^\s+at /m);
}

function expectInterruptToEnd(...commands) {
  for (const { child } of commands) child.kill("SIGINT");
  return Promise.all(commands.map((command) => expectExit(command, 130)));
}

describe.for(["dead", "silent"])("when Redis is %s", (failure) => {
  test("from the moment that the queue connects, the solve is proven and the command ends", async (context) => {
    const { line, start } = await setUp(context);
    line.failAt(OWN_CONNECTIONS + 1, failure);
    const coordinator = start("solve", path("finite.json", finite), "--cluster", line.url, "--json");
    await expectExit(coordinator, 0);
    const result = JSON.parse(coordinator.output.stdout);
    expect([line.hasFailed(), result.status]).toEqual([true, "optimal"]);
    expectClose(result.objective, optimum);
    expectWholeLedger(result);
  });

  test("from the moment that a worker joins, Ctrl-C ends the worker", async (context) => {
    const { redis, line, start } = await setUp(context);
    line.failAt(OWN_CONNECTIONS + 1, failure);
    const worker = start("worker", line.url);
    start("solve", endless, "--cluster", redis.url);
    await until(line.hasFailed);
    await expectInterruptToEnd(worker);
  });

  test.for([0, LONG_OUTAGE])("for %i ms in mid-solve, Ctrl-C ends both sides", async (outage, context) => {
    const { line, start } = await setUp(context);
    const worker = start("worker", line.url);
    const coordinator = start("solve", endless, "--cluster", line.url, "--json");
    await until(() => joins(worker) === 1);
    await sleep(1000);
    line.become(failure);
    await sleep(outage);
    await expectInterruptToEnd(coordinator, worker);
    expectWholeLedger(JSON.parse(coordinator.output.stdout));
  });
});

test("a worker that lost Redis joins again, and keeps no connection of a solve that is over", async (context) => {
  const { redis, line, start } = await setUp(context);
  const worker = start("worker", line.url);
  const coordinator = start("solve", endless, "--cluster", redis.url);
  await until(() => joins(worker) === 1);
  line.become("dead");
  await sleep(LONG_OUTAGE);
  line.become("working");
  await until(() => joins(worker) === 2);
  await expectInterruptToEnd(coordinator);
  await until(() => line.clients.size === OWN_CONNECTIONS, 20);
  await expectInterruptToEnd(worker);
});

test("a solve outlives its Redis and ends at its time limit", async (context) => {
  const { redis, start } = await setUp(context);
  const worker = start("worker", redis.url);
  await until(() => worker.output.stderr.includes("waiting for solves"));
  const coordinator = start("solve", endless, "--cluster", redis.url, "--json", "--time-limit", 4);
  await until(() => joins(worker) === 1);
  await redis.stop();
  await expectExit(coordinator, 0);
  const result = JSON.parse(coordinator.output.stdout);
  expect(result.limit).toBe("time");
  expectWholeLedger(result);
  await expectInterruptToEnd(worker);
});
