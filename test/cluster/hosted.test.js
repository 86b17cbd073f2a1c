import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:tls";
import { Redis } from "ioredis";
import { afterEach, expect, test } from "vitest";
import { RedisLink } from "../../dist/cluster/redis-link.js";
import { RedisPool } from "../../dist/cluster/redis-pool.js";
import { SolveWorker } from "../../dist/cluster/solve-worker.js";
import { generate } from "../../dist/index.js";
import { launch, scratch, until } from "../support/command.js";
import { ENDLESS } from "../support/long-models.js";
import { freePort, startRedis } from "../support/redis.js";

const path = scratch();
const LEAST_ACL = /ACL SETUSER dmethod on >PASSWORD ([^`]+)```/
  .exec(readFileSync("docs/how-to/cluster.md", "utf8"))[1]
  .trim()
  .split(/\s+/);
let endings = [];

afterEach(async () => {
  for (const end of endings.reverse()) await end();
  endings = [];
});

async function redisWith(...settings) {
  const server = await startRedis(undefined, ...settings);
  const admin = new Redis(server.url);
  endings.push(server.stop, () => admin.disconnect());
  const userUrl = async (name, rules) => {
    await admin.call("ACL", "SETUSER", name, "on", ">e", ...rules);
    return `redis://${name}:e@127.0.0.1:${server.port}`;
  };
  return { url: server.url, admin, userUrl };
}

test("the least ACL of the manual carries a solve, with nothing refused but INFO and nothing printed", async () => {
  const { admin, userUrl } = await redisWith();
  const url = await userUrl("dmethod", LEAST_ACL);
  const worker = launch(["worker", url]);
  const solver = launch(["solve", path("long.json", ENDLESS), "--cluster", url, "--json"]);
  endings.push(() => [worker, solver].map(({ child }) => child.kill("SIGKILL")));
  await until(async () => (await admin.keys("*:events")).length > 0);
  const [events] = await admin.keys("*:events");
  await until(
    async () => (await admin.xrange(events, "-", "+")).filter(([, fields]) => fields[1] === "completed").length > 5,
  );
  solver.child.kill("SIGINT");
  expect([await solver.ended, solver.output.stderr]).toEqual([130, ""]);
  await until(async () => (await admin.keys("*")).length === 0);
  const refused = (await admin.call("ACL", "LOG", 100)).map((entry) =>
    Array.isArray(entry) ? entry[entry.indexOf("object") + 1] : entry.object,
  );
  expect([...new Set(refused)]).toEqual(["info"]);
});

test("a missing permission is named at once, and a short name or password garbles nothing", async () => {
  const { userUrl } = await redisWith();
  const url = await userUrl("s", ["~*", "&*", "+@all", "-eval"]);
  await expect(RedisLink.open(url)).rejects.toThrow(/has no permissions to run the 'eval' command/);
});

test("an eviction policy is a note", async () => {
  const notes = [];
  const { url } = await redisWith("--maxmemory-policy", "allkeys-lru");
  (await RedisLink.open(url, (note) => notes.push(note))).close();
  expect(notes).toEqual([expect.stringContaining("its eviction policy is allkeys-lru")]);
});

test("a Redis Cluster is refused with the cause", async () => {
  const cluster = [
    "--cluster-enabled",
    "yes",
    "--cluster-port",
    await freePort(),
    "--cluster-config-file",
    path("nodes.conf"),
  ];
  const { url, admin } = await redisWith(...cluster);
  await admin.call("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
  await expect(RedisLink.open(url)).rejects.toThrow("it is a Redis Cluster");
});

test("rediss:// sends the server's name", async () => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`no certificate for ${names[names.push(name) - 1]}`));
  const server = createServer({ SNICallback }).listen(0, "localhost");
  endings.push(() => server.close());
  await once(server, "listening");
  await expect(RedisLink.open(`rediss://localhost:${server.address().port}`)).rejects.toThrow("cannot use Redis");
  expect(names[0]).toBe("localhost");
});

test("a worker whose first fetch of the model fails tries again", async () => {
  const { url, admin, userUrl } = await redisWith();
  const notes = [];
  const [own, workers] = [
    await RedisLink.open(url),
    await RedisLink.open(await userUrl("w", ["~*", "&*", "+@all", "-get"]), (note) => notes.push(note)),
  ];
  const settings = { bound: "priced", threshold: "auto", iterations: 5, warmStart: true, memory: 10 };
  const pool = new RedisPool(own, { model: generate("binary-program"), settings }, { hear() {} });
  let worker;
  workers.listen((message) => {
    worker ??= new SolveWorker(workers, message.solve);
    worker.hear(message);
  });
  endings.push(
    () => [own, workers].map((link) => link.close()),
    () => pool.close(),
    () => worker.end(),
  );
  await until(() => notes.length > 0);
  expect([notes[0], pool.size]).toEqual([expect.stringContaining("'get' command"), 0]);
  await userUrl("w", ["+get"]);
  await until(() => pool.size === 1);
  expect(await admin.keys("*:setup")).toHaveLength(1);
});
